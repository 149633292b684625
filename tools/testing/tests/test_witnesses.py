# SPDX-License-Identifier: GPL-2.0-only
"""Other people's drivers draw the right picture on the chip models.

Where they depart from a datasheet, the model reports exactly that.
"""

import random

from PIL import Image

from displays import (OED042_I2C, OED042_SPI, REX128128D_I2C, REX128128D_SPI, SH1106_I2C,
                      SH1106_SPI, SSD1306_32_I2C, SSD1306_I2C, SSD1309_I2C, SSD1315_I2C,
                      WAVESHARE_I2C, glasses, quickly_on)
from harness import peers
from pictures import XRGB8888, Picture, assert_same

BOARDS = [SSD1306_I2C, SSD1306_32_I2C, SSD1315_I2C, SSD1309_I2C, SH1106_I2C, SH1106_SPI,
          WAVESHARE_I2C]

# ssd130x lights the glass before it has written all of RAM.
GARBAGE = "garbage: the glass shows unwritten RAM"

# Its first window and frame come before its init.
TOO_EARLY = ["state: 21 in page mode", "state: 22 in page mode",
             "state: data while the RAM pointer is undefined"]

SSD130X_VIOLATIONS = {
    # An SSD1306 has no internal IREF, and allows a contrast of 0.
    "oed042": [*TOO_EARLY, "supply: display on without the internal IREF", GARBAGE,
               "argument: 81 00"],
    "rex128128d": [GARBAGE],
    "waveshare-1in5": [GARBAGE],
    "ssd1306": [*TOO_EARLY, GARBAGE],
    "ssd1306-32": [*TOO_EARLY, GARBAGE],
    "ssd1315": [*TOO_EARLY, GARBAGE, "argument: 81 00"],
    # It sends every chip the SSD1306's pump and addressing; their arguments pass for commands.
    "ssd1309": [*TOO_EARLY, "opcode: 8d", GARBAGE, "state: 10 outside page mode"],
    "sh1106": ["opcode: 8d", "opcode: 20"],
}

# Its gray table has 8 entries, not 15, and so swallows "b3 00 ab 01 b1 f1 bc" but not the 08.
SHORT_GRAYS = ["argument: b8 01 11 22 32 03 14 25 36 33 00 2b 01 31 31 3c", "opcode: 08"]

LUMA_VIOLATIONS = {
    "rex128128d": SHORT_GRAYS,
    "waveshare-1in5": SHORT_GRAYS,
    # A VCOMH that no table lists, and the same habits of the SSD1306
    **dict.fromkeys(["ssd1306", "ssd1306-32", "ssd1315"], ["argument: db 40"]),
    "ssd1309": ["opcode: 8d", "argument: db 40"],
    "sh1106": ["opcode: 20", "opcode: 8d"],
}


def model(overlay):
    return overlay.module.model or overlay.module.name


def grays(seed, size):
    """Each driver weighs colours its own way. Mid-level grays mean the same to all."""
    generator = random.Random(seed)
    return Picture(XRGB8888, size, b"".join(bytes([16 * generator.randrange(16) + 8] * 4)
                                            for _ in range(size[0] * size[1])))


@quickly_on(OED042_I2C, REX128128D_SPI, SSD1306_I2C, SSD1309_I2C, SH1106_I2C,
            among=[OED042_SPI, REX128128D_I2C, *BOARDS])
def test_ssd130x(attach, overlay):
    # No reset line: its pulse of 4 us is too short for an SSD1327, but may be slowed by the host.
    display = attach(overlay, "no_reset", wiring="", changes=peers.ssd130x_changes(model(overlay)))
    display.expected_violations = SSD130X_VIOLATIONS.get(model(overlay), [])
    display.guest.run(peers.POWER_UP)
    display.load()

    first, second = grays(1, display.module.size), grays(2, display.module.size)
    changed = second.with_box(first, (8, 8, 40, 24))
    # It sends its first window before its init, and repeats none. A small one mends that.
    seen = display.client("kms-client", *display.buffer(first), "set=0,0", "dirty=0,0,8,8",
                          f"load={display.put(second)}", "dirty", display.look,
                          f"load={display.put(changed)}", "dirty=8,8,40,24", display.look)
    assert_same(seen[0], display.levels(second))
    assert_same(seen[1], display.levels(changed))
    assert [line for line in display.guest.take_complaints() if "dummy regulator" not in line] == []


@quickly_on(REX128128D_I2C, SSD1306_I2C, SH1106_I2C, among=BOARDS)
def test_luma_oled(attach, overlay):
    display = attach(overlay, "no_reset", wiring="", changes=peers.luma_changes(overlay.bus))
    display.expected_violations = LUMA_VIOLATIONS.get(model(overlay), [])
    first = grays(1, display.module.size)
    frames = [first, first.with_box(grays(2, display.module.size), (21, 3, 90, 30))]
    images = [Image.frombytes("RGB", frame.size, frame.pixels, "raw", "BGRX") for frame in frames]

    seen = glasses(peers.run_luma(display, overlay.bus, images, "glass"))
    assert_same(seen[0], display.levels(frames[0]))
    assert_same(seen[1], display.levels(frames[1]))
