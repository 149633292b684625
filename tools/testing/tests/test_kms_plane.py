# SPDX-License-Identifier: GPL-2.0-only
"""What the plane makes of alpha, single bits, a position, a gamma ramp and a dma-buf."""

import random
import struct

import pytest
from PIL import Image

import pictures
from displays import (ACM041B_UART, EACH_CONTROLLER, EACH_MODEL, OED042_SPI, REX128128D_SPI,
                      WEA160128B_SPI, quickly_on)
from pictures import Picture, assert_all_same

WITH_GRAYS = pytest.mark.parametrize("overlay", [WEA160128B_SPI], ids=str)

# The values of the property "pixel blend mode"
PREMULTIPLIED, COVERAGE, NO_BLENDING = range(3)

IDENTITY = [list(range(256))] * 3


def image_of(picture):
    return Image.frombytes("RGB", picture.size, picture.pixels, "raw", "BGRX")


def levels(display, image):
    return display.levels(pictures.of_image(image))


def on_black(display, image, position):
    screen = Image.new("RGB", display.module.size)
    screen.paste(image, position)
    return levels(display, screen)


def bits(seed, size):
    """Pillow packs a 1-bit image just as R1 does."""
    return Image.frombytes("1", size, random.Random(seed).randbytes((size[0] + 7) // 8 * size[1]))


def put_ramp(display, ramp):
    return display.guest.put(b"".join(struct.pack("<3Hxx", *(value * 0x101 for value in entry))
                                      for entry in zip(*ramp)))


def through(ramp, picture):
    return image_of(picture).point([value for channel in ramp for value in channel])


@WITH_GRAYS
def test_argb_shows_over_black(display):
    picture = display.noise(1)
    covered = Picture(picture.format, picture.size, bytes(
        round(value * alpha / 255) for *colours, alpha in struct.iter_unpack("4B", picture.pixels)
        for value in (*colours, 0)))
    seen = display.client(
        "kms-client", *display.buffer(Picture("AR24", picture.size, picture.pixels)), "set=0,0",
        display.look, f"blend={COVERAGE}", display.look, f"blend={NO_BLENDING}", display.look,
        f"blend={COVERAGE}", *display.buffer(picture), "set=0,0", display.look,
        f"blend={PREMULTIPLIED}")
    assert_all_same(seen, list(map(display.levels, [picture, covered, picture, picture])))


def check_bits(display, degrees=0):
    """The view starts in the middle of a byte, and so does the damage."""
    width, height = display.dark().rotate(degrees, expand=True).size
    size, box = (width + 13, height + 4), (11, 5, 30, 21)
    first, second = bits(1, size), bits(1, size)
    second.paste(bits(2, size).crop(box), box)
    seen = display.client(
        "kms-client", *display.buffer(Picture("R1", size, first.tobytes())), "set=0,0",
        display.look, "set=13,3", display.look, "set=5,1",
        f"load={display.guest.put(second.tobytes())}", "dirty=%d,%d,%d,%d" % box, display.look)
    assert_all_same(seen, [
        levels(display, image.crop((x, y, x + width, y + height)).rotate(degrees, expand=True))
        for image, x, y in [(first, 0, 0), (first, 13, 3), (second, 5, 1)]])


@EACH_CONTROLLER
def test_r1_is_exact(display):
    check_bits(display)


@pytest.mark.soak
@pytest.mark.parametrize("degrees", [90, 180, 270])
@pytest.mark.parametrize("overlay", EACH_MODEL, ids=str)
def test_r1_is_exact_when_turned(attach, overlay, degrees):
    check_bits(attach(overlay, f"rotate={degrees}").load(), degrees)


@quickly_on(OED042_SPI, among=[REX128128D_SPI, ACM041B_UART])
def test_r1_is_exact_when_turned_and_dithered(attach, overlay):
    display = attach(overlay, "rotate=90").load()
    display.set("dither", "ordered")
    check_bits(display, 90)


@quickly_on(OED042_SPI, WEA160128B_SPI)
def test_a_small_plane_shows_at_its_position(display):
    width, height = display.module.size
    whole, first = display.noise(1), display.noise(2, size=(37, 21))
    second = first.with_box(display.noise(3, size=first.size), (4, 3, 20, 11))
    steps = [*display.buffer(whole), "set=0,0", *display.buffer(first), "plane=9,5,37,21",
             display.look, f"load={display.put(second)}", "dirty=4,3,20,11", display.look,
             "plane=3,2,20,10,15,7", display.look]
    wanted = [on_black(display, image_of(first), (9, 5)),
              on_black(display, image_of(second), (9, 5)),
              on_black(display, image_of(second).crop((15, 7, 35, 17)), (3, 2))]

    # Over two corners, then wholly outside, and back
    for position in (-7, -3), (width - 11, height - 5), (width, 0), (0, 0):
        steps += ["plane=%d,%d,37,21" % position, display.look]
        wanted.append(on_black(display, image_of(second), position))

    display.show(whole)
    assert_all_same(display.client("kms-client", *steps), wanted)
    display.expect(display.levels(whole))


@WITH_GRAYS
@pytest.mark.parametrize("call", ["gamma", "lut"])
def test_a_ramp_applies_at_once_and_to_later_frames(display, call):
    first, second = display.noise(1), display.noise(2)
    ramp = [random.Random(seed).randbytes(256) for seed in range(3)]
    apply = f"{call}={put_ramp(display, ramp)}"
    seen = display.client(
        "kms-client", *display.buffer(first), "set=0,0", apply, display.look,
        *display.buffer(second), "flip", display.look,
        f"{call}={put_ramp(display, IDENTITY)}", display.look,
        "off", apply, "set=0,0", display.look, "lut", display.look)
    assert_all_same(seen, [levels(display, through(*each)) for each in [
        (ramp, first), (ramp, second), (IDENTITY, second), (ramp, second), (IDENTITY, second)]])


@pytest.mark.no_kcsan
def test_the_identity_costs_nothing(counted_display):
    """The picture is black with each ramp, so nothing is sent."""
    display, halving = counted_display, [[value // 2 for value in range(256)]] * 3
    steps = [step for ramp in ("lut", f"gamma={put_ramp(display, IDENTITY)}",
                               f"gamma={put_ramp(display, halving)}")
             for step in (ramp, *["dirty", "time"] * 5)]
    counts = list(map(int, display.guest.run(
        display.command("kms-client", "buffer=XR24,72,40", "set=0,0", *steps, "lut")).split()))
    without, identity, other = (min(counts[start:start + 5]) for start in (0, 5, 10))
    assert identity - without < (other - without) / 4


def test_the_ramp_comes_before_the_dither(attach):
    display = attach(OED042_SPI).load()
    display.set("dither", "ordered")
    white = pictures.of_image(Image.new("L", display.module.size, 255))
    quarter = [[value // 4 for value in range(256)]] * 3
    glass, = display.client("kms-client", *display.buffer(white), "set=0,0",
                            f"gamma={put_ramp(display, quarter)}", display.look)
    assert glass.histogram()[:2] == [72 * 40 * 3 // 4, 72 * 40 // 4]


@pytest.mark.parametrize("call", ["gamma", "lut"])
def test_a_short_ramp_is_refused(attach, call):
    display = attach(OED042_SPI).load()
    status, output = display.guest.attempt(
        display.command("kms-client", f"{call}={put_ramp(display, [range(255)] * 3)}"))
    assert status and output.endswith(b": Invalid argument\n")


@quickly_on(OED042_SPI, REX128128D_SPI, among=[ACM041B_UART])
def test_an_imported_buffer_shows_and_outlives_the_display(display):
    first, second = display.noise(1), display.noise(2)
    create = "import=XR24,%d,%d" % first.size
    seen = display.client(
        "kms-client", create, f"load={display.put(first)}", "set=0,0", display.look,
        f"load={display.put(second)}", "dirty", display.look,
        create, f"load={display.put(first)}", "flip", display.look,
        f"run={display.binding('unbind')}")
    assert_all_same(seen, list(map(display.levels, [first, second, first])))

    # The last reference to a file is dropped a little later.
    none_left = "grep -q '^Total 0 ' /sys/kernel/debug/dma_buf/bufinfo"
    display.guest.run(f"for _ in $(seq 100); do {none_left} && break; sleep 0.1; done; {none_left}")
