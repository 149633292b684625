# SPDX-License-Identifier: GPL-2.0-only
"""Boards on which the driver switches a module's supplies."""

import pytest

from displays import SSD1306_I2C, WEA160128B_SPI, Overlay, having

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


def supply_cases():
    for module in (overlay.module for overlay in having("supplies")):
        for case in module.tests["supplies"]:
            overlay = Overlay(module, case["bus"])
            reset = "reset=25" if "reset" in module.entry.overlays[overlay.bus].groups else ""
            yield pytest.param(overlay, case["logic"], case.get("drive"),
                               f"{reset} {case.get('wiring', '')}", id=str(overlay),
                               marks=[] if case.get("quick") else pytest.mark.soak)


@pytest.mark.parametrize("overlay, logic, drive, other_pins", list(supply_cases()))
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


def test_a_supply_that_stays_on_does_not_count_as_darkening(attach):
    always = "&vbat { regulator-always-on; }; &vdd { regulator-always-on; };"
    display = attach(SSD1306_I2C, changes=switched_supplies("vdd", "vbat") + always).load()
    display.show(display.noise(1))
    display.write("failures", 1)
    display.guest.run("echo 4 > /sys/class/graphics/fb0/blank")
    display.expect(display.dark())
    display.expect_outage()
