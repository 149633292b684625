# SPDX-License-Identifier: GPL-2.0-only
"""The simulated modules, and one of them plugged into a guest's board."""

import re
import time
from dataclasses import dataclass, replace

from PIL import Image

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
    round: bool = False
    board: bool = False
    """One of the common boards, whose I2C overlay has no reset line"""
    model: str = ""
    """That of the simulator, if it is not `name`"""
    parameters: tuple[str, ...] = ()

    def overlay(self, bus: str) -> str:
        """What follows "dtoverlay=" for the display alone"""
        return ",".join([f"tinyoled-{self.name}-{bus}", *self.parameters])


WHITE, YELLOW = (240, 246, 255), (255, 214, 0)

OED042 = Module("oed042", "Osptek OED042", "tinyoled-ssd1315", ("i2c", "spi"), (72, 40), 2, WHITE)
REX128128D = Module("rex128128d", "Raystar REX128128D", "tinyoled-ssd1327", ("i2c", "spi"),
                    (128, 128), 16, WHITE, round=True, parameters=("no_touch", "no_knob"))
WEO012864U = Module("weo012864u", "Winstar WEO012864U", "tinyoled-ssd1357", ("i2c", "spi"),
                    (128, 64), 16, YELLOW)
WEA160128B = Module("wea160128b", "Winstar WEA160128B", "tinyoled-ch1120", ("spi",), (160, 128), 16,
                    WHITE)
ACM041B = Module("acm041b", "Amson ACM041B", "tinyoled-acm041b", ("uart",), (128, 64), 2, WHITE)


def _board(name: str, title: str, driver: str = "tinyoled-ssd1315",
           size: tuple[int, int] = (128, 64), levels: int = 2) -> Module:
    return Module(name, title, driver, ("i2c", "spi"), size, levels, WHITE, board=True)


SSD1306, SSD1309, SH1106 = (_board(chip.lower(), chip) for chip in ("SSD1306", "SSD1309", "SH1106"))
WAVESHARE = _board("waveshare-1in5", "Waveshare 1.5-inch", "tinyoled-ssd1327", (128, 128), 16)
MODULES = (OED042, REX128128D, WEO012864U, WEA160128B, ACM041B, SSD1306, SSD1309, SH1106, WAVESHARE)

# Other glass for the same overlay
SSD1306_32 = replace(SSD1306, title="SSD1306, 128x32", size=(128, 32), model="ssd1306-32",
                     parameters=("height=32",))
SSD1315 = replace(SSD1306, title="SSD1315", model="ssd1315")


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
            wiring = "" if bus == "uart" or bus == "i2c" and module.board else f"reset={RESET_GPIO}"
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
