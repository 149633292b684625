# SPDX-License-Identifier: GPL-2.0-only
"""/dev/fb0 on each overlay. No console is bound unless a test says so."""

import pytest
from PIL import Image

from displays import EACH_BUS, EACH_CONTROLLER, OED042_I2C, REX128128D_SPI
from pictures import RGB565, XRGB8888, assert_same

# Longer than the emulation's delay for mmap, so that nothing is still on its way
SETTLE = "sleep 0.2"


@pytest.fixture(params=[XRGB8888, RGB565])
def format(request):
    return request.param


@pytest.fixture
def fb(attach, overlay, format):
    display = attach(overlay)
    if format == RGB565:
        display.guest.run("/sbin/modprobe tinyoled fbdev_bpp=16")
    return display.load()


def test_write_shows_without_console_or_unblank(fb, format):
    for seed in 1, 2:
        fb.show(fb.noise(seed, format))


@EACH_BUS
def test_mmap_shows_while_the_client_runs_and_after_it_exits_at_once(fb, format):
    first, second, last = (fb.noise(seed, format) for seed in (1, 2, 3))
    wanted = fb.guest.put(fb.levels(first).tobytes())
    size = fb.module.size[0] * fb.module.size[1]
    fb.client("fb-client", f"load={fb.put(first)}",
              f"run=timeout 20 sh -c 'until tail -c {size} {fb.path}/glass | cmp -s - {wanted}; "
              "do :; done'",
              f"load={fb.put(second)}")
    fb.expect(fb.levels(second))

    fb.client("fb-client", f"load={fb.put(last)}")
    fb.expect(fb.levels(last))


@EACH_BUS
def test_writes_of_any_size_show(display):
    pitch = display.noise(0).pitch
    for seed, size in enumerate([pitch, pitch // 2, pitch + 4, 61, 4096]):
        picture = display.noise(seed)
        display.guest.run(f"dd if={display.put(picture)} of=/dev/fb0 bs={size} conv=notrunc")
        display.expect(display.levels(picture))


@EACH_BUS
def test_a_lone_write_shows_wherever_it_starts_and_ends(display):
    picture = display.noise(0)
    display.show(picture)
    pitch, end = picture.pitch, len(picture.pixels)
    spans = [(0, pitch), (9 * pitch, 10 * pitch), (17 * pitch + 40, 18 * pitch),
             (25 * pitch, 25 * pitch + 80), (32 * pitch - 61, 32 * pitch + 63), (end - 64, end)]
    for seed, (start, stop) in enumerate(spans, 1):
        before, picture = picture, picture.with_bytes(display.noise(seed), start, stop)
        assert display.levels(picture) != display.levels(before)
        piece = display.guest.put(picture.pixels[start:stop])
        display.guest.run(f"dd if={piece} of=/dev/fb0 bs={stop - start} seek={start} "
                          "oflag=seek_bytes conv=notrunc")
        display.expect(display.levels(picture))


@EACH_BUS
def test_the_picture_stays_after_the_last_client_and_returns_after_a_drm_client(display):
    picture = display.noise(1)
    display.show(picture)
    display.guest.run(f": < /dev/fb0; : < /dev/dri/card0; {SETTLE}")
    assert_same(display.glass(), display.levels(picture))

    other = display.noise(2)
    seen, = display.client("kms-client", *display.buffer(other), "set=0,0", display.look)
    assert_same(seen, display.levels(other))
    display.expect(display.levels(picture))


@EACH_CONTROLLER
def test_blank_is_dark_and_unblank_shows_the_newest_picture(display):
    display.show(display.noise(1))
    display.guest.run("echo 4 > /sys/class/graphics/fb0/blank")
    newest = display.noise(2)
    display.guest.run(f"cat {display.put(newest)} > /dev/fb0; {SETTLE}")
    assert ("f0" if display.overlay.bus == "uart" else "ae") in display.settings()
    assert_same(display.glass(), display.dark())

    display.guest.run("echo 0 > /sys/class/graphics/fb0/blank")
    display.expect(display.levels(newest))


def test_the_last_write_wins_on_a_slow_bus(attach):
    display = attach(OED042_I2C).load()
    display.write("paced", 1)
    frames = [display.noise(seed) for seed in range(8)]
    display.guest.run("; ".join(f"cat {display.put(frame)} > /dev/fb0" for frame in frames))
    display.expect(display.levels(frames[-1]))


def test_a_write_past_the_end_keeps_what_fits(attach):
    display = attach(OED042_I2C).load()
    picture = display.noise(1)
    status, output = display.guest.attempt(
        f"dd if={display.guest.put(picture.pixels + bytes(8192))} of=/dev/fb0 bs=64k conv=notrunc")
    assert status and b"No space left on device" in output
    display.expect(display.levels(picture))


def test_a_depth_that_does_not_exist_is_refused(attach):
    guest = attach(OED042_I2C).guest
    status, _ = guest.attempt("/sbin/modprobe tinyoled fbdev_bpp=24")
    assert status
    assert guest.take_complaints()[0] == "tinyoled: fbdev_bpp must be 32 or 16"


def test_the_console_draws(attach):
    display = attach(REX128128D_SPI, options="fbcon=font:VGA8x8 vt.global_cursor_default=0").load()
    display.guest.run(r"printf '\033[2J\033[3;2H\033[47m  ' > /dev/tty1")
    wanted = Image.new("L", display.module.size)
    wanted.paste(0xa, (8, 16, 24, 24))
    display.expect(wanted)


def test_waiting_for_vsync_takes_a_scan(attach):
    display = attach(OED042_I2C).load()
    assert int(display.guest.run(display.command("fb-client", "vsync=31"))) > 30 * 0.99e9 / 150
