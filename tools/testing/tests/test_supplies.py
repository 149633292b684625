# SPDX-License-Identifier: GPL-2.0-only
"""Boards on which the driver switches a module's supplies."""

import pytest

from displays import (ACM041B_UART, OED042_I2C, OED042_SPI, REX128128D_SPI, SH1106_SPI, SSD1309_SPI,
                      WEA160128B_SPI, WEO012864U_I2C)

LOGIC_GPIO, DRIVE_GPIO = 20, 21


def switched_supplies(logic, drive):
    def regulator(name, gpio):
        return f"""
            / {{ {name}: regulator-{name} {{
                compatible = "regulator-fixed";
                regulator-name = "{name}";
                gpio = <&gpio {gpio} 0>;
                enable-active-high;
            }}; }};
            &tinyoled_display {{ {name}-supply = <&{name}>; }};"""
    return regulator(logic, LOGIC_GPIO) + (regulator(drive, DRIVE_GPIO) if drive else "")


def supplies_on(guest):
    states = guest.run("cat /sys/class/regulator/*/state 2>/dev/null || true")
    return states.split().count("enabled")


@pytest.mark.parametrize("overlay, logic, drive, other_pins", [
    (OED042_I2C, "vdd", "vbat", "reset=25"),
    pytest.param(OED042_SPI, "vdd", "vcc", "reset=25 vbat=low", marks=pytest.mark.soak),
    (REX128128D_SPI, "vci", "vcc", "reset=25"),
    (WEO012864U_I2C, "vdd", "vcc", "reset=25"),
    (WEA160128B_SPI, "vdd", None, "reset=25"),
    pytest.param(ACM041B_UART, "vdd", None, "", marks=pytest.mark.soak),
    pytest.param(SSD1309_SPI, "vdd", "vcc", "reset=25", marks=pytest.mark.soak),
    pytest.param(SH1106_SPI, "vdd", "vbat", "reset=25", marks=pytest.mark.soak),
], ids=str)
def test_supplies_follow_the_datasheet(attach, overlay, logic, drive, other_pins):
    """The model judges the order and the waits."""
    pins = [f"logic={LOGIC_GPIO}", *([f"{drive}={DRIVE_GPIO}"] if drive else [])]
    display = attach(overlay, changes=switched_supplies(logic, drive),
                     wiring=" ".join([*pins, other_pins])).load()
    guest, picture = display.guest, display.noise(1)
    display.show(picture)
    assert supplies_on(guest) == len(pins)

    guest.run("echo 4 > /sys/class/graphics/fb0/blank")
    assert supplies_on(guest) == 0
    guest.run("echo 0 > /sys/class/graphics/fb0/blank")
    display.expect(display.levels(picture))

    before = int(display.read("data_bytes"))
    guest.suspend()
    display.expect(display.levels(picture))
    assert int(display.read("data_bytes")) > before

    display.unload()
    assert supplies_on(guest) == 0


def test_probe_waits_for_a_supply(attach):
    display = attach(WEA160128B_SPI, changes=switched_supplies("vdd", None),
                     wiring=f"logic={LOGIC_GPIO} reset=25")
    regulator = "echo regulator-vdd > /sys/bus/platform/drivers/reg-fixed-voltage"
    display.guest.run(f"{regulator}/unbind")
    assert display.load().guest.run("ls /sys/class/graphics") == "fbcon"
    display.guest.run(f"{regulator}/bind; until [ -e {display.sysfs}/dither ]; do sleep 0.1; done")
    display.show(display.noise(1))
