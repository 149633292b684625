# SPDX-License-Identifier: GPL-2.0-only
"""Other people's drivers draw the right picture on the chip models.

Where they depart from a datasheet, the model reports exactly that.
"""

import random

from PIL import Image

from displays import Overlay, glasses, having, quickly_on
from harness import peers
from pictures import XRGB8888, Picture, assert_same

# The catalogue has these short names for the violations that several modules share.
HABITS = {
    # ssd130x lights the glass before it has written all of RAM.
    "garbage": ["garbage: the glass shows unwritten RAM"],
    # ssd130x sends its first window and frame before its init.
    "too early": ["state: 21 in page mode", "state: 22 in page mode",
                  "state: data while the RAM pointer is undefined"],
    # luma.oled sends 8 entries of a gray table, not 15. The chip takes the next commands,
    # "b3 00 ab 01 b1 f1 bc", as the rest of the table, and then reads 08 as an opcode.
    "short gray table": ["argument: b8 01 11 22 32 03 14 25 36 33 00 2b 01 31 31 3c", "opcode: 08"],
}


def witnessed_by(peer):
    def overlays(key):
        return [Overlay(each.module, bus) for each in having(peer)
                for bus in each.module.tests[peer].get(key, [])]
    return quickly_on(*overlays("quick_on"), among=overlays("runs_on"))


def violations(overlay, peer):
    return [line for name in overlay.module.tests[peer]["violations"]
            for line in HABITS.get(name, [name])]


def model(overlay):
    return overlay.module.model or overlay.module.name


def grays(seed, size):
    """Each driver weighs colours its own way. Mid-level grays mean the same to all."""
    generator = random.Random(seed)
    return Picture(XRGB8888, size, b"".join(bytes([16 * generator.randrange(16) + 8] * 4)
                                            for _ in range(size[0] * size[1])))


@witnessed_by("ssd130x")
def test_ssd130x(attach, overlay):
    # There is no reset line, because the result would depend on the host's speed: the pulse
    # of ssd130x lasts 4 us, which is too short for an SSD1327 unless the host is slow.
    display = attach(overlay, "no_reset", wiring="", changes=peers.ssd130x_changes(model(overlay)))
    display.expected_violations = violations(overlay, "ssd130x")
    display.guest.run(peers.POWER_UP)
    display.load()

    first, second = grays(1, display.module.size), grays(2, display.module.size)
    changed = second.with_box(first, (8, 8, 40, 24))
    # ssd130x sends its first window before its init, and never repeats a window. A small
    # update makes it send a new one.
    seen = display.client("kms-client", *display.buffer(first), "set=0,0", "dirty=0,0,8,8",
                          f"load={display.put(second)}", "dirty", display.look,
                          f"load={display.put(changed)}", "dirty=8,8,40,24", display.look)
    assert_same(seen[0], display.levels(second))
    assert_same(seen[1], display.levels(changed))
    assert [line for line in display.guest.take_complaints() if "dummy regulator" not in line] == []


@witnessed_by("luma")
def test_luma_oled(attach, overlay):
    display = attach(overlay, "no_reset", wiring="", changes=peers.luma_changes(overlay.bus))
    display.expected_violations = violations(overlay, "luma")
    first = grays(1, display.module.size)
    frames = [first, first.with_box(grays(2, display.module.size), (21, 3, 90, 30))]
    images = [Image.frombytes("RGB", frame.size, frame.pixels, "raw", "BGRX") for frame in frames]

    seen = glasses(peers.run_luma(display, overlay.bus, images, "glass"))
    assert_same(seen[0], display.levels(frames[0]))
    assert_same(seen[1], display.levels(frames[1]))
