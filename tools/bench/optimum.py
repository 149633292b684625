# SPDX-License-Identifier: GPL-2.0-only
"""The fewest I2C clocks for each frame, from the state in which the driver has left the chip."""

import re
import shlex
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from harness.host import ROOT, cached, run
from harness.parts import OED042, REX128128D, SH1106, SSD1306, WEO012864U, Part

from .scenes import FRAMES, SCENES, frames
from .wire import changed_cells

SOURCES = ROOT / "tools/bench/solver"

# The search for one frame gives up after this many steps, and then tells a lower bound.
STEPS = 400_000_000

# For each module, the solver's name of its chip, and the column of RAM at which its glass starts
CHIPS = {OED042: ("ssd1306", 28), SSD1306: ("ssd1306", 0), SH1106: ("sh1106", 2),
         REX128128D: ("ssd1327", 0), WEO012864U: ("ssd1357", 0)}
SMALL = "Clock", "Status", "Sprite"

ACROSS, DOWN, WITHIN_PAGE = range(3)


@dataclass(frozen=True)
class Problem:
    chip: str
    cells: tuple[tuple[int, int], ...]
    mode: int = ACROSS
    axes: tuple[int, ...] = ()
    """The first, last and present column, and the same for the row; empty if unknown"""

    def __str__(self) -> str:
        return " ".join(map(str, [self.mode, int(bool(self.axes)), *(self.axes or [0] * 6),
                                  *(number for cell in self.cells for number in cell)]))


def solver() -> Path:
    def build(directory: Path) -> None:
        run("gcc", "-O3", "-Wall", "-Werror", "-o", directory / "solver",
            *sorted(SOURCES.glob("*.c")), "-lglpk")

    return cached("solver", "".join(path.read_text() for path in sorted(SOURCES.iterdir())), build)


def solve(problem: Problem) -> tuple[int, int]:
    """Returns a lower and an upper bound. They are kept, since a hard frame takes half a minute."""
    def search(directory: Path) -> None:
        with open(directory / "bounds", "w") as bounds:
            subprocess.run([home / "solver", problem.chip, str(STEPS)], input=str(problem),
                           text=True, stdout=bounds, check=True)

    home = solver()
    found = cached(f"{home.name}/frame", f"{problem.chip} {STEPS} {problem}", search)
    lower, upper = map(int, (found / "bounds").read_text().split())
    return lower, upper


def problems(part: Part, kms_client: Path) -> dict[str, list[Problem]]:
    """Plays the scenes as the table of the traffic does, and looks at the chip after each frame."""
    guest, module = part.guest, part.module
    chip, first_column = CHIPS[module]
    names = list(SCENES)[:1 + len(SMALL)]
    images = frames(module.size, {name: SCENES[name] for name in names})
    steps = ["buffer=XR24,%d,%d" % module.size, "set=0,0"]
    for image in images:
        steps += [f"load={guest.put(image.convert('RGB').tobytes('raw', 'BGRX'))}", "dirty",
                  f"run=cd {part.path}; cat window pointer; echo settings; cat settings; echo end"]
    states = guest.run(shlex.join([guest.put(kms_client.read_bytes()), *steps])).split("end")

    def problem(index: int) -> Problem:
        place, _, settings = states[index - 1].partition("settings")
        left, right, top, bottom, *pointer = map(int, place.split())
        paged = chip == "sh1106" or (chip == "ssd1306" and re.search("^20 02", settings, re.M))
        cells = changed_cells(module, images[index - 1], images[index])
        return Problem(chip, tuple((first_column + column, row) for column, row in cells),
                       WITHIN_PAGE if paged else ACROSS,
                       (left, right, pointer[0], top, bottom, pointer[1]) if pointer else ())

    return {name: [problem(names.index(name) * FRAMES + frame) for frame in range(1, FRAMES)]
            for name in SMALL}


def describe(clocks: float, bounds: Iterable[tuple[int, int]]) -> str:
    lowers, uppers = zip(*bounds)
    best, exact = sum(lowers) / len(lowers), lowers == uppers
    return f"{'' if exact else 'at least '}{best:.0f} (+{clocks / best - 1:.1%})"
