# SPDX-License-Identifier: GPL-2.0-only
"""The refresh against noise, and the shift and the darkness against burn-in."""

from PIL import Image

from displays import (EACH_BUS, EACH_CONTROLLER, OED042_I2C, OED042_SPI, REX128128D_I2C,
                      WEO012864U_SPI)
from pictures import assert_same


def await_bytes(display, count):
    goal = int(display.read("bytes")) + count
    display.guest.run(f"until [ $(cat {display.path}/bytes) -ge {goal} ]; do sleep 0.05; done")


def stop_refreshing(display):
    display.set("refresh_seconds", 0)
    display.guest.run("sleep 0.3")


def test_the_defaults_and_bad_values(attach):
    guest = attach(OED042_SPI).load().guest
    files = "cd /sys/class/graphics/fb0/device; "
    for name in "dither", "refresh_seconds", "shift_seconds", "idle_seconds":
        output = guest.run(files + f"""
            for value in -1 1.5 fast '' '1 2' 604801 99999999999999999999 ordered2; do
                echo "$value" > {name} || true
            done""")
        assert output.count("Invalid argument") == 8
    assert guest.run(files + "cat dither *_seconds status").split() \
        == ["none", "0", "60", "0", "lit"]


@EACH_CONTROLLER
def test_a_refresh_does_not_blink_and_heals_noise_and_a_reset(display):
    picture = display.noise(1)
    display.show(picture)
    settings, blinks = display.settings(), display.read("blinks")

    display.set("refresh_seconds", 1)
    await_bytes(display, display.module.size[0] * display.module.size[1] // 8)
    assert_same(display.glass(), display.levels(picture))
    assert (display.read("blinks"), display.read("violations")) == (blinks, "")

    for fault in "scramble=1", "power_cycle=1":
        # A refresh could heal the fault before the test has seen it.
        stop_refreshing(display)
        display.write("options", fault)
        assert display.glass() != display.levels(picture)
        display.set("refresh_seconds", 1)
        display.expect(display.levels(picture))

    stop_refreshing(display)
    assert set(settings) <= set(display.settings())
    # Until the refresh, the glass shows garbage through no fault of the driver's.
    display.write("pardon", 1)
    display.expect_outage()


def test_a_frame_overtakes_a_refresh(attach):
    display = attach(REX128128D_I2C).load()
    picture = display.noise(1)
    changed = picture.with_box(display.noise(2), (0, 0, 4, 4))
    count = f"$(cat {display.path}/data_bytes)"
    seen, = display.client(
        "kms-client", *display.buffer(picture), "set=0,0", f"load={display.put(changed)}",
        f"run=echo 1 > {display.path}/paced; echo {count} > /tmp/before; "
        f"echo 1 > {display.sysfs}/refresh_seconds; "
        f"until [ {count} != $(cat /tmp/before) ]; do :; done",
        "dirty", f"run=echo $(({count} - $(cat /tmp/before))) > /tmp/sent", display.look,
        f"run=echo 0 > {display.path}/paced")
    assert_same(seen, display.levels(changed))
    assert int(display.guest.run("cat /tmp/sent")) < 8192


def test_without_timers_a_still_picture_leaves_the_bus_alone(attach):
    display = attach(OED042_I2C, "refresh_seconds=0").load()
    display.show(display.noise(1))
    before = display.read("transfers")
    display.guest.run(f"cat {display.put(display.noise(1))} > /dev/fb0; sleep 1.2")
    assert display.read("transfers") == before


def moved(levels, right, down):
    image = Image.new("L", levels.size)
    image.paste(levels, (right, down))
    return image


@EACH_BUS
def test_the_picture_walks_and_comes_home(display):
    picture = display.noise(1)
    display.show(picture)
    places = {moved(display.levels(picture), right, down).tobytes(): (right, down)
              for right in range(-2, 3) for down in range(-2, 3)}

    display.set("shift_seconds", 1)
    visited = set()
    for _ in range(500):
        visited.add(places.get(display.glass().tobytes()))
        if len(visited - {None}) == 3:
            break
        display.guest.run("sleep 0.05")
    assert len(visited - {None, (0, 0)}) == 2

    display.set("shift_seconds", 0)
    display.expect(display.levels(picture))


@EACH_BUS
def test_a_still_picture_goes_dark_until_it_changes(display):
    display.show(display.noise(1))
    display.set("idle_seconds", 1)
    display.expect(display.dark())
    display.guest.run(f"cat {display.put(display.noise(1))} > /dev/fb0; sleep 0.3")
    assert display.guest.run(f"cat {display.sysfs}/status") == "dark"

    seen, = display.client("kms-client", *display.buffer(display.noise(2)), "set=0,0", display.look)
    assert_same(seen, display.levels(display.noise(2)))
    display.expect(display.dark())
    display.set("idle_seconds", 0)
    display.expect(display.levels(display.noise(1)))


def test_a_refresh_leaves_a_users_effect_alone(attach):
    display = attach(WEO012864U_SPI, "refresh_seconds=1").load()
    display.guest.run("echo a7 > /sys/kernel/debug/dri/0/command; sleep 1.5")
    assert "a7" in display.settings()
