# SPDX-License-Identifier: GPL-2.0-only
"""The virtual board carries mistakes to the models. KUnit covers the models' own rules."""

import pytest

from displays import OED042_I2C, OED042_SPI, REX128128D_SPI
from harness.guest import SIM


@pytest.mark.parametrize("overlay, wiring, violations", [
    (REX128128D_SPI, "reset=25 dc=23", ["dc: D/C has no steady level during a transfer"]),
    (REX128128D_SPI, "reset=25 vcc=low", ["supply: display on without VCC"]),
    (OED042_SPI, "reset=25 vbat_mv=2999", ["supply: the pump needs a VBAT of 3000 mV"]),
    (OED042_I2C, "reset=26", ["state: a transfer before reset"]),
], ids=["dc", "vcc", "vbat", "reset"])
def test_wrong_wiring_is_a_violation(attach, overlay, wiring, violations):
    attach(overlay, wiring=wiring).load().expected_violations = violations


def test_a_module_at_another_address_stays_silent(attach):
    display = attach(OED042_I2C, wiring="address=0x3d").load()
    complaint, = display.guest.take_complaints()
    assert "no answer at I2C address 0x3c" in complaint
    assert display.read("data_bytes") == "0"


@pytest.mark.parametrize("description, cause", [
    ("new ssd9999 i2c", "a known model"),
    ("new oed042", "i2c, spi or uart"),
    ("new wea160128b i2c", "this model has no i2c"),
    ("new oed042 spi reset=28", "bad option 'reset'"),
    ("new oed042 spi colour=red", "bad option 'colour'"),
    ("new oed042 i2c", "its name or its place is taken"),
    ("oled oed042 spi", "its name or its place is taken"),
])
def test_a_bad_part_is_refused(attach, description, cause):
    guest = attach(OED042_I2C).guest
    status, _ = guest.attempt(f"echo {description} > {SIM}/plug")
    assert status
    assert cause in guest.take_complaints()[0]
    assert guest.run(f"ls {SIM}").split() == \
        "buttons knob oled oops plug touch tree unplug".split()


def test_the_uart_loops_back_and_the_board_unloads(boot):
    guest = boot(changes='&uart0 { status = "okay"; };', options="")
    assert guest.run("exec 3<> /dev/ttySIM0; echo hello >&3; head -n 1 <&3") == "hello"
    guest.run(f"echo oled oed042 spi > {SIM}/plug; rmmod tinyoled_sim_board")


def test_a_child_of_the_uart_is_a_serdev_device(boot):
    guest = boot(changes='&uart0 { status = "okay"; part { compatible = "tinyoled,none"; }; };')
    assert "serial0-0" in guest.run("ls /sys/bus/serial/devices").split()
