# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's scenes stay within their budgets of I2C clocks and SPI bytes."""

import pytest

from bench import wire
from bench.scenes import SCENES
from displays import (OED042_I2C, REX128128D_I2C, SH1106_I2C, SH1107_I2C, SSD1305_I2C,
                      SSD1306_16_I2C, SSD1306_32_I2C, SSD1306_I2C, SSD1306_SPI, SSD1362_I2C,
                      WAVESHARE_I2C, WAVESHARE_SPI, WEA160128B_SPI, WEO012864U_SPI)

# What luma.oled sends for a whole frame
LUMA = {SSD1306_I2C: 9310, SH1106_I2C: 9752, WAVESHARE_I2C: 74104, SH1107_I2C: 19504}


def one_bit(whole_frame):
    return {"small": whole_frame / 6, "Scrolling": whole_frame * 0.30, "Noise": whole_frame}


# Shares of what ssd130x sends for any frame, and no more than luma.oled
GRAY = {"small": 1232, "Status": 73922 / 50, "Scrolling": 73922 * 0.12, "Noise": 73922}
BUDGETS = {
    OED042_I2C: one_bit(3260),
    SSD1306_16_I2C: one_bit(1748) | {"Scrolling": 1748 * 0.60},
    SSD1306_32_I2C: one_bit(4628),
    SSD1306_I2C: one_bit(9236),
    SH1106_I2C: one_bit(9236) | {"Noise": LUMA[SH1106_I2C]},
    WAVESHARE_I2C: GRAY,
    SSD1305_I2C: one_bit(4628),
    SSD1362_I2C: GRAY,
    # This chip cannot scroll along its pages.
    SH1107_I2C: one_bit(9236) | dict.fromkeys(["Scrolling", "Noise"], LUMA[SH1107_I2C]),
}

# A planner that spares the processor with fewer, larger windows would exceed these.
SPI_BYTES = {
    SSD1306_SPI: {"Clock": 24, "Status": 39, "Sprite": 44, "Scrolling": 132},
    WAVESHARE_SPI: {"Clock": 53, "Status": 66, "Sprite": 110, "Scrolling": 408},
    WEO012864U_SPI: {"Clock": 251, "Status": 263, "Sprite": 592, "Scrolling": 16754},
    WEA160128B_SPI: {"Clock": 55, "Status": 77, "Sprite": 111, "Scrolling": 9202},
}


def over_budget(display, system, budgets):
    budgets = {"Unchanged": 0} | budgets
    costs = {name: traffic.cost("i2c") for name, traffic
             in wire.through_drm(display, SCENES, system.directory / "kms-client").items()}
    return {name: cost for name, cost in costs.items()
            if cost > budgets.get(name, budgets["small"])}


@pytest.mark.parametrize("overlay", BUDGETS, ids=str)
def test_the_scenes(display, system):
    assert over_budget(display, system, BUDGETS[display.overlay]) == {}
    assert display.counter("bytes") == int(display.read("bytes")) - int(display.read("transfers"))


@pytest.mark.parametrize("overlay", SPI_BYTES, ids=str)
def test_the_scenes_on_spi(display, system):
    budgets = SPI_BYTES[display.overlay]
    display.set("refresh_seconds", 0)
    found = wire.through_drm(display, {name: SCENES[name] for name in budgets},
                             system.directory / "kms-client")
    assert {name: traffic.bytes for name, traffic in found.items()
            if round(traffic.bytes) > budgets[name]} == {}


def test_the_scenes_beside_a_touch_panel(round_module, system):
    display = round_module(overlay=REX128128D_I2C)
    assert over_budget(display, system, GRAY | {"Noise": LUMA[WAVESHARE_I2C] - 1}) == {}


@pytest.mark.parametrize("overlay", LUMA, ids=str)
def test_a_whole_frame_after_a_small_one_costs_no_more_than_with_luma(display):
    def clocks():
        return wire.Traffic(int(display.read("transfers")), int(display.read("bytes"))).cost("i2c")

    display.set("refresh_seconds", 0)
    display.show(display.noise(1))
    display.show(display.noise(1).with_box(display.noise(2), (8, 8, 12, 12)))
    before = clocks()
    display.show(display.noise(3))
    assert 0.9 < (clocks() - before) / LUMA[display.overlay] <= 1
