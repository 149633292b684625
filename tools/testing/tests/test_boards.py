# SPDX-License-Identifier: GPL-2.0-only
"""The common boards: their clones, their lack of a reset line, and the kernel's own drivers."""

from dataclasses import replace

import pytest

from displays import (OVERLAYS, SH1106_I2C, SSD1306_32_I2C, SSD1306_I2C, SSD1306_SPI, SSD1309_I2C,
                      SSD1315_I2C, WAVESHARE_I2C, Overlay, quickly_on)
from harness.parts import SSD1309

BOARDS = [overlay for overlay in OVERLAYS if overlay.module.board]
WIDE_SSD1309 = Overlay(replace(SSD1309, model="ssd1309-wide"), "i2c")


@pytest.mark.parametrize("overlay", [SSD1306_32_I2C, SSD1315_I2C], ids=str)
def test_other_glass_under_the_name_of_the_ssd1306(display):
    display.show(display.noise(1))
    assert "reset" not in display.guest.run("cat /sys/kernel/debug/gpio")


@pytest.mark.parametrize("overlay, wiring, cure", [
    (SH1106_I2C, "shift=2", "col_offset=0"), (WIDE_SSD1309, "", "col_offset=2"),
    (SSD1306_I2C, "other_order=1", "com_pins=sequential"),
    (SSD1306_32_I2C, "other_order=1", "com_pins=alternating"),
    (SSD1309_I2C, "swapped=1", "com_lrremap"),
], ids=str)
def test_a_parameter_suits_a_clone(attach, overlay, wiring, cure):
    display = attach(overlay, cure, wiring=wiring).load()
    display.show(display.noise(1))


@pytest.mark.parametrize("overlay, left_behind", [
    (SSD1306_I2C, "a7 20 01 a8 1f 8d 14 af 21 05"), (SSD1309_I2C, "a5 af fd 16 fd"),
    (SH1106_I2C, "a0 c0 d3 09 af 81"), (WAVESHARE_I2C, "a0 06 af b8 01 02"),
], ids=lambda value: value if isinstance(value, str) else str(value))
def test_init_copes_with_an_earlier_program_that_stopped_within_a_command(attach, overlay,
                                                                          left_behind):
    display = attach(overlay)
    message = " ".join(f"0x{byte}" for byte in ["00", *left_behind.split()])
    display.guest.run(f"sleep 0.3; i2ctransfer -y 1 w{len(message.split())}@0x3c {message}")
    display.load().show(display.noise(1))
    display.write("pardon", 1)
    display.guest.run("cd /sys/class/graphics/fb0; echo 4 > blank; echo 0 > blank")
    display.show(display.noise(2))


@quickly_on(SSD1306_I2C, SSD1306_SPI, SH1106_I2C, among=BOARDS)
def test_ours_binds_although_ssd130x_came_first(attach, overlay):
    display = attach(overlay)
    display.guest.run("/sbin/modprobe --all ssd130x_i2c ssd130x_spi")
    display.load().show(display.noise(1))
    assert display.guest.run(f"readlink {display.sysfs}/driver").endswith(display.module.driver)
