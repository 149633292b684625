# SPDX-License-Identifier: GPL-2.0-only
"""The results as Markdown tables and a chart."""

import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from PIL import Image, ImageDraw, ImageFont

from harness.parts import Module

from .scenes import SCENES
from .wire import Traffic

# The traffic of one module, by driver and then by scene
Rivals = Mapping[str, Mapping[str, Traffic]]
Rows = Iterable[Sequence[object]]

UNITS = {"i2c": "I2C clocks", "spi": "SPI bytes", "uart": "UART bytes"}
COLOURS = {"tinyoled": "#1b7f3b", "luma.oled": "#d08c1f", "ssd130x": "#8a8f98"}

# Each guest of a table gets a processor.
pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))


def table(title: str, heads: Sequence[str], rows: Rows) -> str:
    lines = [heads, ["---"] * len(heads), *rows]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def module_table(title: str, heads: Sequence[str], blocks: Iterable[tuple[str, Rows]]) -> str:
    """Takes each module's name and its rows. Modules whose rows are all the same share them."""
    names: dict[tuple[tuple[object, ...], ...], list[str]] = {}
    for name, rows in blocks:
        names.setdefault(tuple(map(tuple, rows)), []).append(name)
    return table(title, ["Module", *heads], (
        ["" if index else " / ".join(modules), *row]
        for rows, modules in names.items() for index, row in enumerate(rows)))


def wire_table(title: str, bus: str, names: Sequence[str], results: Mapping[Module, Rivals]) -> str:
    def rows(rivals: Rivals) -> Rows:
        return [[driver, *(round(scenes[name].cost(bus)) for name in names)]
                for driver, scenes in rivals.items()]

    return module_table(title, ["Driver", *names],
                        ((module.title, rows(rivals)) for module, rivals in results.items()))


def frame_rates(bus: str, hertz: int, scenes: Mapping[str, Traffic]) -> list[str]:
    def seconds(traffic: Traffic) -> float:
        if bus == "uart":
            return traffic.bytes * 10 / hertz + traffic.transfers * 0.0031
        return traffic.cost(bus) * (8 if bus == "spi" else 1) / hertz

    rates = [1 / seconds(scenes[name]) for name in list(SCENES)[1:]]
    return [f"{rate:.1f}" if rate < 10 else f"{rate:.0f}" for rate in rates]


def chart(results: Mapping[Module, Rivals]) -> Image.Image:
    """A group of bars for each scene, and a column of groups for each module"""
    column, bar, label = 430, 15, 85
    group = len(COLOURS) * bar + 12
    image = Image.new("RGB", (column * len(results), 66 + group * len(SCENES)), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.truetype("DejaVuSans.ttf", 13)

    for index, (driver, colour) in enumerate(COLOURS.items()):
        pen.rectangle((10 + 110 * index, 10, 22 + 110 * index, 22), colour)
        pen.text((28 + 110 * index, 9), driver, "black", font)
    for index, (module, rivals) in enumerate(results.items()):
        left = 10 + index * column
        most = max(scenes[name].cost("i2c") for scenes in rivals.values() for name in SCENES)
        pen.text((left, 36), f"{module.title}: I2C clocks a frame, simulated", "black", font)
        for row, name in enumerate(SCENES):
            pen.text((left, 60 + row * group + bar), name, "black", font)
            for place, (driver, colour) in enumerate(COLOURS.items()):
                cost = rivals[driver][name].cost("i2c")
                top, right = 60 + row * group + place * bar, left + label + cost / most * 270
                pen.rectangle((left + label, top + 1, right, top + bar - 2), colour)
                pen.text((right + 5, top - 1), f"{cost:.0f}", "black", font)
    return image
