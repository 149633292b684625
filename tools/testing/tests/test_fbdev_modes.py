# SPDX-License-Identifier: GPL-2.0-only
"""The depths and pages of /dev/fb0, and the wait after a clear. No console is bound."""

import random
import struct

import pytest
from PIL import Image

from displays import (OED042_I2C, OED042_SPI, REX128128D_SPI, SSD1306_I2C, Display, checked,
                      quickly_on)
from harness import guest as guests
from pictures import R8, RGB565, XRGB8888, Picture, assert_same, of_image

MONO10, TRUECOLOR, PSEUDOCOLOR = 1, 2, 3
VISUALS = {1: MONO10, 8: PSEUDOCOLOR, 16: TRUECOLOR, 32: TRUECOLOR}
FIELDS = {1: "1/0,1/0,1/0,0/0", 8: "8/0,8/0,8/0,0/0", 16: "5/11,6/5,5/0,0/0",
          32: "8/16,8/8,8/0,0/0"}


def noise(display, seed, depth):
    """Returns random bytes for one screen, and the levels that they must show."""
    if depth > 1:
        picture = display.noise(seed, {8: R8, 16: RGB565, 32: XRGB8888}[depth])
        return picture.pixels, display.levels(picture)
    width, height = display.module.size
    bits = random.Random(seed).randbytes(width * height // 8)
    grays = bytes(255 * (byte >> bit & 1) for byte in bits for bit in range(8))
    return bits, display.levels(Picture(R8, display.module.size, grays))


def mode(display, depth, pages=1, length=None):
    """What the step `info` must print"""
    width, height = display.module.size
    pitch, rows = width * depth // 8, pages * height
    return f"{depth} {VISUALS[depth]} {pitch} {length or pitch * rows} {rows} {FIELDS[depth]}"


def ask(display, *steps):
    return display.guest.run(display.command("fb-client", *steps, "info"))


def until_shown(display, levels):
    """A client's step that fails unless the glass comes to show these levels"""
    wanted = levels.tobytes()
    return (f"run=timeout 20 sh -c 'until tail -c {len(wanted)} {display.path}/glass | "
            f"cmp -s - {display.guest.put(wanted)}; do :; done'")


@quickly_on(OED042_I2C, REX128128D_SPI)
def test_each_depth_shows_and_goes_with_its_program(display):
    first_length = 4 * display.module.size[0] * display.module.size[1]
    for depth in 16, 8, 1:
        pixels, levels = noise(display, depth, depth)
        assert ask(display, f"depth={depth}", f"load={display.guest.put(pixels)}",
                   until_shown(display, levels)) == mode(display, depth, length=first_length)
        assert ask(display) == mode(display, 32)
        display.guest.run("sleep 0.1")
        assert_same(display.glass(), levels)
    display.show(display.noise(1))


def test_the_depth_of_fbset_stays_for_other_programs(attach):
    display = attach(REX128128D_SPI).load()
    for depth in 16, 8, 1, 32:
        display.guest.run(f"/bin/fbset -depth {depth}")
        pixels, levels = noise(display, depth, depth)
        display.guest.run(f"cat {display.guest.put(pixels)} > /dev/fb0")
        display.expect(levels)
        assert display.guest.output("cat /dev/fb0") == pixels
        assert ask(display) == mode(display, depth)


@pytest.mark.parametrize("depth", [1, 8, 16])
def test_the_overlay_gives_the_first_depth(attach, depth):
    display = attach(SSD1306_I2C, f"bpp={depth}").load()
    assert ask(display) == mode(display, depth)
    pixels, levels = noise(display, 1, depth)
    display.guest.run(f"cat {display.guest.put(pixels)} > /dev/fb0")
    display.expect(levels)

    # The memory has room for more. Black and white survive the return to the first depth.
    picture = of_image(display.levels(display.noise(2)).point(lambda level: 255 * level))
    display.client("fb-client", "depth=32", f"load={display.put(picture)}")
    display.expect(display.levels(picture))


def test_other_modes_are_rounded_up_or_refused(attach):
    display = attach(OED042_I2C).load()
    for asked, given in (2, 8), (4, 8), (15, 16), (24, 32):
        assert ask(display, f"depth={asked}").split()[0] == str(given)

    picture = display.noise(1)
    display.show(picture)
    refused = [display.command("fb-client", *steps.split())
               for steps in ("depth=33", "rows=81", "pan=1", "rows=80 map pan=41")]
    for command in *refused, "/bin/fbset -rgba 8/0,8/8,8/16,0/0", "/bin/fbset -nonstd 1":
        status, output = display.guest.attempt(command)
        assert status and b"Invalid argument" in output, command
    assert ask(display) == mode(display, 32)
    assert display.guest.output("cat /dev/fb0") == picture.pixels


def test_a_colour_map_changes_what_is_on_the_glass(attach):
    display = attach(REX128128D_SPI, "bpp=8").load()
    pixels, grays = noise(display, 1, 8)
    parts = random.Random(2).randbytes(3 * 256)
    image = Image.frombytes("P", display.module.size, pixels)
    image.putpalette([parts[256 * part + index] for index in range(256) for part in range(3)])
    colours = display.guest.put(struct.pack("<768H", *(part * 0x101 for part in parts)))
    wanted = display.levels(of_image(image))

    display.client("fb-client", f"load={display.guest.put(pixels)}", until_shown(display, grays),
                   f"colours={colours}", until_shown(display, wanted))
    display.guest.run("sleep 0.1")
    assert_same(display.glass(), wanted)

    # The next program finds the grays again.
    display.guest.run(f"cat {display.guest.put(pixels)} > /dev/fb0")
    display.expect(grays)


@pytest.mark.parametrize("depth, flip", [(32, "pan"), (1, "pan"), (16, "move")])
def test_only_the_page_that_is_panned_to_shows(attach, depth, flip):
    display = attach(REX128128D_SPI, f"bpp={depth}").load()
    height = display.module.size[1]
    pixels, levels = zip(*(noise(display, seed, depth) for seed in range(3)))
    first, second, third = (f"load={display.guest.put(each)}" for each in pixels)
    assert ask(display, f"rows={2 * height}", "map") == mode(display, depth, pages=2)

    seen = display.client(
        "fb-client", f"rows={2 * height}", first, until_shown(display, levels[0]),
        f"at={height}", second, "sleep=100", display.look,
        f"{flip}={height}", until_shown(display, levels[1]),
        "at=0", third, "sleep=100", display.look,
        f"{flip}=0", until_shown(display, levels[2]), f"{flip}={height}")
    assert seen == [levels[0], levels[1]]

    # The program has ended on its second page, which is now the only one.
    display.expect(levels[1])
    assert ask(display) == mode(display, depth)
    assert display.guest.output("cat /dev/fb0") == pixels[1]


def test_a_cleared_mapping_waits_for_its_drawing(system):
    """The guest's time is a count of instructions, so a busy host does not change the result."""
    with (guests.boot(system, [OED042_SPI.line("refresh_seconds=0", "scroll=none")],
                      qemu_options=guests.COUNT_INSTRUCTIONS) as guest,
          checked(Display(guest, OED042_SPI, system)) as display):
        display.load()
        for seed in 0, 1:
            guest.run(f"cp {display.put(display.noise(seed))} /tmp/picture{seed}")
        draw = "load=/tmp/picture0", "load=/tmp/picture1"

        def growth(counter, first, steps):
            count = f"print={display.path}/{counter}"
            before, after = guest.run(display.command(
                "fb-client", first, "sleep=100", count, *steps, count)).split()
            return int(after) - int(before)

        def frames(*steps):
            """How many screens of bytes reach the module's RAM during these steps"""
            return round(growth("data_bytes", draw[0], steps) / 360, 1)

        assert frames(*["fill=0", "sleep=15", draw[0], "sleep=100"] * 5) == 0
        assert frames("fill=255", "sleep=40", draw[0], "sleep=100") == 0

        # Deferred I/O takes up to 8 ms to notice the clear.
        assert frames("fill=0", "sleep=65") == 1
        assert_same(display.glass(), display.dark())

        assert frames("animate=60") >= 59
        assert 58 <= frames(*[step for frame in range(1, 61) for step in
                              ("fill=0", "sleep=8", draw[frame % 2], "sleep=8")], "sleep=9") <= 60

        # Each change between black and white is one command.
        assert growth("transfers", "fill=0",
                      ["fill=255", "sleep=16", "fill=0", "sleep=16"] * 10) == 20
        assert guest.take_complaints() == []
