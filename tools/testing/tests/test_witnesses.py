# SPDX-License-Identifier: GPL-2.0-only
"""Other people's drivers draw the right picture on the chip models.

Where they depart from a datasheet, the model reports exactly that.
"""

import random

import pytest
from PIL import Image

from displays import OED042_I2C, OED042_SPI, REX128128D_I2C, REX128128D_SPI, glasses
from harness.host import ROOT
from pictures import XRGB8888, Picture, assert_same

# The SSD1315 takes the SSD1306's commands.
SSD130X_NODES = {
    "oed042": """
        compatible = "solomon,ssd1306";
        solomon,width = <72>;
        solomon,height = <40>;
        solomon,col-offset = <28>;
        solomon,page-offset = <0>;
        solomon,com-invdir;""",
    "rex128128d": 'compatible = "solomon,ssd1327";',
}

# It lights the glass before it has written all of RAM.
GARBAGE = "garbage: the glass shows unwritten RAM"

SSD130X_VIOLATIONS = {
    "oed042": [
        # Its first window and frame come before its init.
        "state: 21 in page mode",
        "state: 22 in page mode",
        "state: data while the RAM pointer is undefined",
        # An SSD1306 has no internal IREF, and allows a contrast of 0.
        "supply: display on without the internal IREF",
        GARBAGE,
        "argument: 81 00",
    ],
    "rex128128d": [GARBAGE],
}

# Neither witness waits for the chip after power-up.
POWER_UP = "sleep 0.3"


def grays(seed, size):
    """Each driver weighs colours its own way. Mid-level grays mean the same to all."""
    generator = random.Random(seed)
    return Picture(XRGB8888, size, b"".join(bytes([16 * generator.randrange(16) + 8] * 4)
                                            for _ in range(size[0] * size[1])))


@pytest.mark.parametrize("overlay", [OED042_I2C, OED042_SPI, REX128128D_I2C, REX128128D_SPI],
                         ids=str)
def test_ssd130x(attach, overlay):
    # No reset line: its pulse of 4 us is too short for an SSD1327, but may be slowed by the host.
    display = attach(overlay, "no_reset", wiring="",
                     changes=f"&tinyoled_display {{ {SSD130X_NODES[overlay.module.name]} }};")
    display.expected_violations = SSD130X_VIOLATIONS[overlay.module.name]
    display.guest.run(POWER_UP)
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


def test_luma_oled(attach):
    display = attach(REX128128D_I2C, "no_reset", wiring="",
                     changes='&tinyoled_display { status = "disabled"; };')
    # Its gray table has 8 entries, not 15, and so swallows "b3 00 ab 01 b1 f1 bc" but not the 08.
    display.expected_violations = ["argument: b8 01 11 22 32 03 14 25 36 33 00 2b 01 31 31 3c",
                                   "opcode: 08"]
    first = grays(1, display.module.size)
    frames = [first, first.with_box(grays(2, display.module.size), (21, 33, 90, 70))]
    files = [display.guest.put(Image.frombytes("RGB", frame.size, frame.pixels, "raw", "BGRX")
                               .tobytes()) for frame in frames]
    client = display.guest.put((ROOT / "tools/testing/guest/luma_client.py").read_bytes())

    seen = glasses(display.guest.output(
        f"{POWER_UP}; python3 {client} {display.path}/glass {' '.join(files)}"))
    assert_same(seen[0], display.levels(frames[0]))
    assert_same(seen[1], display.levels(frames[1]))
