# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's scenes stay within their budgets of I2C clocks."""

import pytest

from bench import wire
from displays import OED042_I2C, REX128128D_I2C, SH1106_I2C, SSD1306_32_I2C, SSD1306_I2C


def one_bit(whole_frame, noise=1.03):
    return {"small": whole_frame / 6, "Scrolling": whole_frame * 0.30, "Noise": whole_frame * noise}


# Shares of what ssd130x sends for any frame; for noise, no more than luma.oled
BUDGETS = {
    OED042_I2C: one_bit(3260),
    SSD1306_32_I2C: one_bit(4628) | {"Noise": 4702},
    SSD1306_I2C: one_bit(9236) | {"Noise": 9310},
    SH1106_I2C: one_bit(9236) | {"Noise": 9752},
    REX128128D_I2C: {"small": 1232, "Status": 73922 / 50, "Scrolling": 73922 * 0.12,
                     "Noise": 74103},
}


@pytest.mark.parametrize("overlay", BUDGETS, ids=str)
def test_the_scenes(display, system):
    budgets = {"Unchanged": 0} | BUDGETS[display.overlay]
    costs = {name: traffic.cost("i2c") for name, traffic
             in wire.through_drm(display, system.directory / "kms-client").items()}
    assert {name: cost for name, cost in costs.items()
            if cost > budgets.get(name, budgets["small"])} == {}
    assert display.counter("bytes") == int(display.read("bytes")) - int(display.read("transfers"))
