# SPDX-License-Identifier: GPL-2.0-only
"""The common boards: their clones, their lack of a reset line, and the kernel's own drivers."""

import pytest

from displays import EACH_MODEL, OVERLAYS, SH1106_I2C, SSD1306_I2C, SSD1306_SPI, having, quickly_on
from harness.parts import VARIANTS

BOARDS = [overlay for overlay in OVERLAYS if overlay.module.board]


@pytest.mark.parametrize("overlay", [each for each in EACH_MODEL if each.module in VARIANTS],
                         ids=str)
def test_a_variant_works_with_the_same_overlay(display):
    display.show(display.noise(1))
    if display.module.board and display.overlay.bus == "i2c":
        assert "reset" not in display.guest.run("cat /sys/kernel/debug/gpio")


@pytest.mark.parametrize("overlay, wiring, cure", [
    (overlay, clone["wiring"], clone["cure"])
    for overlay in having("clones") for clone in overlay.module.tests["clones"]
], ids=str)
def test_a_parameter_suits_a_clone(attach, overlay, wiring, cure):
    display = attach(overlay, cure, wiring=wiring).load()
    display.show(display.noise(1))


@pytest.mark.parametrize("overlay", having("left_behind"), ids=str)
def test_init_copes_with_an_earlier_program_that_stopped_within_a_command(attach, overlay):
    left_behind = overlay.module.tests["left_behind"]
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
