# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay parameter changes what it says and nothing else."""

import pytest

from displays import (ACM041B_UART, OED042_I2C, OED042_SPI, OVERLAYS, REX128128D_SPI,
                      WEO012864U_I2C, WEO012864U_SPI)
from harness import devicetree
from harness.host import HarnessError, run
from harness.overrides import parameter_names

ON_I2C, ON_SPI, ON_UART = "/i2c/display@3c", "/spi/display@0", "/serial/display"
SPI_HERTZ = {"oed042": 3333333, "rex128128d": 6250000, "weo012864u": 10000000,
             "wea160128b": 20000000}
STRINGS = "status", "solomon,pixel-format", "amson,bitmap-layout"
PUMP = "solomon,charge-pump-microvolt"

CASES = [
    (OED042_I2C, "address=0x3d", {f"{ON_I2C} reg": None, "/i2c/display@3d reg": "61",
                                  f"{ON_I2C} reset-gpios": None,
                                  "/i2c/display@3d reset-gpios": "25 1"}),
    (OED042_I2C, "speed=400000", {"/i2c clock-frequency": "400000"}),
    (OED042_I2C, "reset_pin=4", {f"{ON_I2C} reset-gpios": "4 1"}),
    (OED042_I2C, "no_reset", {f"{ON_I2C} reset-gpios": None}),
    (OED042_I2C, "no_reset=off", {}),
    (OED042_I2C, "pump=7.5", {f"{ON_I2C} {PUMP}": "7500000"}),
    (OED042_I2C, "pump=8.5", {f"{ON_I2C} {PUMP}": "8500000"}),
    (OED042_SPI, "pump=9", {f"{ON_SPI} {PUMP}": "9000000"}),
    (OED042_SPI, "pump=off", {f"{ON_SPI} {PUMP}": "0"}),
    (REX128128D_SPI, "speed=1000000", {f"{ON_SPI} spi-max-frequency": "1000000"}),
    (REX128128D_SPI, "dc_pin=22", {f"{ON_SPI} dc-gpios": "22 0"}),
    (REX128128D_SPI, "spi0-0", {}),
    (REX128128D_SPI, "spi0-1", {
        "/spi/spidev@0 status": None, "/spi/spidev@1 status": "disabled",
        f"{ON_SPI} reg": None, "/spi/display@1 reg": "1",
        f"{ON_SPI} dc-gpios": None, "/spi/display@1 dc-gpios": "24 0",
        f"{ON_SPI} reset-gpios": None, "/spi/display@1 reset-gpios": "25 1",
        f"{ON_SPI} spi-max-frequency": None, "/spi/display@1 spi-max-frequency": "6250000"}),
    (WEO012864U_I2C, "format=mono", {f"{ON_I2C} solomon,pixel-format": "mono"}),
    (WEO012864U_SPI, "format=gray565", {f"{ON_SPI} solomon,pixel-format": "gray565"}),
    (ACM041B_UART, "layout=pages", {f"{ON_UART} amson,bitmap-layout": "pages"}),
    (ACM041B_UART, "max_brightness=255", {f"{ON_UART} max-brightness": "255"}),
    (ACM041B_UART, "at_mode", {f"{ON_UART} amson,starts-in-at-mode": ""}),
    (ACM041B_UART, "uart0", {}),
    *((ACM041B_UART, f"uart{n}", {"/serial status": "disabled",
                                  f"/more-serial/port-{n} status": "okay"}) for n in range(1, 6)),
]


def wiring(blob, path):
    """The properties at and below a node that tell how things are connected"""
    found = {}
    for name in run("fdtget", "-p", blob, path).split():
        if name not in ("compatible", "phandle") and not name.startswith("#"):
            words = run("fdtget", "-t", "s" if name in STRINGS else "u", blob, path, name).split()
            found[f"{path} {name}"] = " ".join(words[1:] if name.endswith("-gpios") else words)
    for child in run("fdtget", "-l", blob, path).split():
        found |= wiring(blob, f"{path}/{child}")
    return found


@pytest.fixture
def apply(system, tmp_path):
    def apply(*words):
        blob = devicetree.compose(tmp_path, system.overlays, [",".join(words)])
        return {key: value for bus in ("/i2c", "/spi", "/serial", "/more-serial")
                for key, value in wiring(blob, bus).items()}
    return apply


def test_the_defaults(apply, overlay):
    board = {"/i2c clock-frequency": "100000", "/i2c status": "disabled",
             "/serial status": "disabled",
             "/spi status": "disabled", "/spi/spidev@0 reg": "0", "/spi/spidev@1 reg": "1"}
    added = {
        "i2c": {"/i2c status": "okay", f"{ON_I2C} reg": "60", f"{ON_I2C} reset-gpios": "25 1"},
        "spi": {"/spi status": "okay", "/spi/spidev@0 status": "disabled", f"{ON_SPI} reg": "0",
                f"{ON_SPI} dc-gpios": "24 0", f"{ON_SPI} reset-gpios": "25 1",
                f"{ON_SPI} spi-max-frequency": str(SPI_HERTZ.get(overlay.module.name))},
        "uart": {"/serial status": "okay"},
    }
    assert apply(overlay.name) == board | added[overlay.bus]


@pytest.mark.parametrize("overlay, parameter, changes", CASES,
                         ids=[f"{case[0]},{case[1]}" for case in CASES])
def test_a_parameter(apply, overlay, parameter, changes):
    before, after = apply(overlay.name), apply(overlay.name, parameter)
    assert {key: after.get(key) for key in before | after
            if before.get(key) != after.get(key)} == changes


def test_every_parameter_has_a_case(system):
    offered = {(overlay.bus, name) for overlay in OVERLAYS
               for name in parameter_names((system.overlays / f"{overlay.name}.dtbo").read_bytes())}
    shared = {("spi", "reset_pin"), ("spi", "no_reset")}
    assert offered - shared == {(overlay.bus, parameter.partition("=")[0])
                                for overlay, parameter, _ in CASES}


@pytest.mark.parametrize("parameter", ["pump=8", "colour=red", "address=here"])
def test_a_bad_parameter_is_refused(apply, parameter):
    with pytest.raises(HarnessError, match=parameter.partition("=")[0]):
        apply(OED042_I2C.name, parameter)
