# SPDX-License-Identifier: GPL-2.0-only
"""The simulated modules, and one of them plugged into a guest's board."""

import re
import time
from dataclasses import dataclass, field, replace
from typing import Any

from PIL import Image

import catalogue

from .guest import SIM, Guest

RESET_GPIO = 25


@dataclass(frozen=True)
class Module:
    name: str
    title: str
    driver: str
    buses: tuple[str, ...]
    size: tuple[int, int]
    levels: int
    colour: tuple[int, int, int]
    round: bool
    board: bool
    """It is one of the common boards, whose I2C overlay has no reset line."""
    parameters: tuple[str, ...]
    entry: catalogue.Module = field(compare=False, repr=False)
    tests: dict[str, Any] = field(compare=False, repr=False)
    """What the catalogue tells the tests to try and to expect"""
    model: str = ""
    """The name of the simulator's model, if that is not `name`"""

    def overlay(self, bus: str) -> str:
        """What follows "dtoverlay=" for the display alone"""
        return ",".join([f"tinyoled-{self.name}-{bus}", *self.parameters])


WHITE, YELLOW = (240, 246, 255), (255, 214, 0)


def _module(entry: catalogue.Module) -> Module:
    return Module(name=entry.name, title=entry.title, driver=entry.driver,
                  buses=tuple(entry.overlays), size=entry.size, levels=entry.levels,
                  colour={"white": WHITE, "yellow": YELLOW}[entry.colour], round=entry.round,
                  board=entry.board, parameters=tuple(entry.tests.get("alone", ())), entry=entry,
                  tests=entry.tests)


MODULES = tuple(map(_module, catalogue.modules().values()))

# These are other glass or other chips that the same overlays drive.
VARIANTS = tuple(replace(module, model=variant.name, title=variant.title, size=variant.size,
                         parameters=module.parameters + variant.parameters, tests=variant.tests)
                 for module in MODULES for variant in module.entry.variants.values())

BY_MODEL = {module.model or module.name: module for module in MODULES + VARIANTS}

# Tests use these as examples. A new module needs no such name.
OED042 = BY_MODEL["oed042"]
REX128128D = BY_MODEL["rex128128d"]
WEO012864U = BY_MODEL["weo012864u"]
WEA160128B = BY_MODEL["wea160128b"]
ACM041B = BY_MODEL["acm041b"]
SSD1306 = BY_MODEL["ssd1306"]
SSD1306_32 = BY_MODEL["ssd1306-32"]
SSD1315 = BY_MODEL["ssd1315"]
SH1106 = BY_MODEL["sh1106"]
WAVESHARE = BY_MODEL["waveshare-1in5"]


def parse_glass(pgm: bytes) -> Image.Image:
    """Returns the levels as they are; Pillow's own reader would stretch them to 255."""
    header = re.match(rb"P5\n(\d+) (\d+)\n\d+\n", pgm)
    assert header, f"not a PGM: {pgm[:80]!r}"
    return Image.frombytes("L", (int(header[1]), int(header[2])), pgm[header.end():])


class Part:
    def __init__(self, guest: Guest, module: Module, bus: str,
                 wiring: str | None = None, name: str = "oled") -> None:
        """Plugs a module in. The default wiring is that of the overlays."""
        if wiring is None:
            has_reset = "reset" in module.entry.overlays[bus].groups
            wiring = f"reset={RESET_GPIO}" if has_reset else ""
        self.guest = guest
        self.module = module
        self.name = name
        self.path = f"{SIM}/{name}"
        self.plug = f"echo {name} {module.model or module.name} {bus} {wiring} > {SIM}/plug"
        guest.run(self.plug)

    def unplug(self) -> list[str]:
        """Returns the violations of its whole life."""
        return self.guest.run(f"cat {self.path}/violations; "
                              f"echo {self.name} > {SIM}/unplug").splitlines()

    def read(self, attribute: str) -> str:
        return self.guest.run(f"cat {self.path}/{attribute}")

    def write(self, attribute: str, value: int | str) -> None:
        self.guest.run(f"echo {value} > {self.path}/{attribute}")

    def glass(self) -> Image.Image:
        return parse_glass(self.guest.output(f"cat {self.path}/glass"))

    def await_glass(self, wanted: Image.Image, seconds: float = 10) -> Image.Image:
        """Returns the glass as soon as it shows `wanted`, or as it is after `seconds`."""
        deadline = time.monotonic() + seconds
        while (glass := self.glass()) != wanted and time.monotonic() < deadline:
            time.sleep(0.02)
        return glass


class InputPart:
    """The touch panel or the knob"""

    def __init__(self, guest: Guest, name: str, options: str = "") -> None:
        self.guest = guest
        self.path = f"{SIM}/{name}"
        self.do(f"plug=1 {options}")

    def do(self, words: str) -> None:
        self.guest.run(f"echo '{words}' > {self.path}/options")

    def read(self, attribute: str) -> str:
        return self.guest.run(f"cat {self.path}/{attribute}")

    def unplug(self) -> list[str]:
        """Returns the violations of its whole life."""
        return self.guest.run(f"cat {self.path}/violations; "
                              f"echo plug=0 > {self.path}/options").splitlines()
