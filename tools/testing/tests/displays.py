# SPDX-License-Identifier: GPL-2.0-only
"""A module, its overlay and its driver in a guest."""

import re
import shlex
from contextlib import contextmanager
from dataclasses import dataclass, replace

import pytest

import pictures
from harness import parts
from harness.parts import MODULES, VARIANTS, Module, Part, parse_glass


@dataclass(frozen=True)
class Overlay:
    module: Module
    bus: str

    @property
    def name(self):
        return f"tinyoled-{self.module.name}-{self.bus}"

    def line(self, *parameters):
        """Returns what follows `dtoverlay=` for the display without its inputs."""
        return ",".join([self.module.overlay(self.bus), *parameters])

    def __str__(self):
        return f"{self.module.model or self.module.name}-{self.bus}"


OVERLAYS = [Overlay(module, bus) for module in MODULES for bus in module.buses]

# Each module and each variant once, on its first bus
EACH_MODEL = [Overlay(module, module.buses[0]) for module in MODULES + VARIANTS]

# Tests use these as examples. A new module needs no such name.
OED042_I2C, OED042_SPI = Overlay(parts.OED042, "i2c"), Overlay(parts.OED042, "spi")
REX128128D_I2C, REX128128D_SPI = Overlay(parts.REX128128D, "i2c"), Overlay(parts.REX128128D, "spi")
WEO012864U_I2C, WEO012864U_SPI = Overlay(parts.WEO012864U, "i2c"), Overlay(parts.WEO012864U, "spi")
WEA160128B_SPI = Overlay(parts.WEA160128B, "spi")
ACM041B_UART = Overlay(parts.ACM041B, "uart")
SSD1306_I2C, SSD1306_SPI = Overlay(parts.SSD1306, "i2c"), Overlay(parts.SSD1306, "spi")
SSD1306_32_I2C, SSD1315_I2C = Overlay(parts.SSD1306_32, "i2c"), Overlay(parts.SSD1315, "i2c")
SSD1306_16_I2C = Overlay(parts.BY_MODEL["ssd1306-96x16"], "i2c")
SSD1316_I2C = Overlay(replace(parts.SSD1306_32, model="ssd1316"), "i2c")
SH1106_I2C, SH1106_SPI = Overlay(parts.SH1106, "i2c"), Overlay(parts.SH1106, "spi")
SH1107_I2C, SSD1305_I2C, SSD1362_I2C = (Overlay(parts.BY_MODEL[name], "i2c")
                                        for name in ("sh1107", "ssd1305", "ssd1362"))
SSD1322_SPI = Overlay(parts.BY_MODEL["ssd1322"], "spi")
WAVESHARE_I2C, WAVESHARE_SPI = Overlay(parts.WAVESHARE, "i2c"), Overlay(parts.WAVESHARE, "spi")


def having(key):
    """Returns the models whose entry in the catalogue has this key in its table [tests]."""
    found = [overlay for overlay in EACH_MODEL if key in overlay.module.tests]
    assert found, f"no entry of the catalogue has {key}"
    return found


def quickly_on(*quick, among=OVERLAYS):
    """Runs a test on some overlays in `make test`, and on the others in `make soak`."""
    return pytest.mark.parametrize("overlay", [
        pytest.param(overlay, id=str(overlay), marks=[] if overlay in quick else pytest.mark.soak)
        for overlay in dict.fromkeys([*among, *quick])])


EACH_CONTROLLER = quickly_on(OED042_I2C, REX128128D_SPI, WEO012864U_I2C, WEA160128B_SPI,
                             ACM041B_UART, SH1106_I2C, SH1107_I2C, SSD1322_SPI)
EACH_BUS = quickly_on(OED042_I2C, WEA160128B_SPI, ACM041B_UART)


class Display(Part):
    def __init__(self, guest, overlay, system, **keywords):
        super().__init__(guest, overlay.module, overlay.bus, **keywords)
        self.overlay = overlay
        self.expected_violations = []
        self._programs = system.directory

    def load(self):
        self.guest.autoload()
        return self

    def unload(self):
        """Unloads every driver."""
        self.guest.run("""
            while read -r name _; do
                case $name in tinyoled_sim_*) ;; *) newest_first="$newest_first $name" ;; esac
            done < /proc/modules
            for name in $newest_first; do
                case $name in tinyoled*|ssd130x*|it7259|ec35ah|rotary_encoder) rmmod $name ;; esac
            done""")

    @property
    def device(self):
        return {"i2c": "1-003c", "spi": "spi0.0", "uart": "serial0-0"}[self.overlay.bus]

    def binding(self, action):
        """The command that binds or unbinds the driver"""
        bus = self.overlay.bus.replace("uart", "serial")
        return f"echo {self.device} > /sys/bus/{bus}/drivers/{self.module.driver}/{action}"

    @property
    def sysfs(self):
        return f"/sys/bus/{self.overlay.bus.replace('uart', 'serial')}/devices/{self.device}"

    def set(self, setting, value):
        self.guest.run(f"echo {value} > {self.sysfs}/{setting}")

    def counter(self, name):
        return int(self.guest.run(f"cat /sys/kernel/debug/dri/0/{name}"))

    def expect_outage(self):
        """Checks that the log has only retries, and the SPI core's reports of failed transfers."""
        assert [line for line in self.guest.take_complaints()
                if not re.search("retrying$|SPI transfer failed|^spi_master", line)] == []

    def settings(self):
        return self.read("settings").splitlines()

    def noise(self, seed, format=pictures.XRGB8888, size=None):
        return pictures.noise(seed, format, size or self.module.size)

    def levels(self, picture):
        return picture.levels(self.module.levels)

    def dark(self):
        return self.levels(pictures.black(self.module.size))

    def put(self, picture):
        return self.guest.put(picture.pixels)

    def show(self, picture):
        """Writes a picture to /dev/fb0, and checks that it appears."""
        self.guest.run(f"cat {self.put(picture)} > /dev/fb0")
        self.expect(self.levels(picture))

    def expect(self, levels):
        pictures.assert_same(self.await_glass(levels), levels)

    @property
    def look(self):
        """A client's step that takes the glass as it is at that very moment"""
        return f"run=cat {self.path}/glass"

    def command(self, name, *steps):
        """Returns the command that runs a program from guest/."""
        return shlex.join([self.guest.put((self._programs / name).read_bytes()), *steps])

    def client(self, name, *steps):
        """Runs a program from guest/, and returns what its `look` steps saw."""
        return glasses(self.guest.output(self.command(name, *steps)))

    def buffer(self, picture):
        """The steps of kms-client that put a picture into a new buffer"""
        width, height = picture.size
        return f"buffer={picture.format},{width},{height}", f"load={self.put(picture)}"


def glasses(output):
    """Splits PGMs that were printed in a row. No pixel's level is as high as the code of 'P'."""
    return [parse_glass(b"P" + pgm) for pgm in output.split(b"P")[1:]]


@contextmanager
def checked(display):
    try:
        yield display
        if not display.guest.stopped:
            display.unload()
    finally:
        violations = [] if display.guest.stopped else display.unplug()
    assert violations == display.expected_violations, "\n".join(violations)
