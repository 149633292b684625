# SPDX-License-Identifier: GPL-2.0-only
"""The tables of what the processor does."""

from harness.guest import COUNT_INSTRUCTIONS, boot
from harness.parts import ACM041B, OED042, REX128128D, SSD1306, WEA160128B, WEO012864U
from harness.system import System

from . import cpu, report
from .report import pool
from .scenes import ALL_SCENES

LAYOUTS = {"pages": "1 bit in pages", "pairs": "16 grays in pairs",
           "swapped": "16 grays in swapped pairs", "bytes": "1 bit in bytes",
           "grays": "16 grays in bytes"}
SOURCES = {"R1": "DRM, R1", "R8": "DRM, R8", "RGB565": "DRM, RGB565",
           **{f"fb{bits}": f"`/dev/fb0` at depth {bits}, to XRGB8888" for bits in (1, 8, 16, 32)}}
DRIVERS = "tinyoled", "ssd130x"
PORTABLE, FASTEST = 0, 1
HALF_TURN = 6


def _functions(system: System) -> cpu.Functions:
    with boot(system, qemu_options=COUNT_INSTRUCTIONS) as guest:
        return cpu.functions(guest)


def _conversion_table(arm64: cpu.Functions, armv6: cpu.Functions) -> str:
    def row(found: cpu.Functions, picture: str, code: int, layout: str) -> list[str]:
        cost = {(turn, dither): found.conversions[picture, layout, turn, dither][code]
                for turn in range(8) for dither in range(2)}
        helper = found.sources["mono-helper" if layout in ("pages", "bytes") else "gray-helper"]
        figures = (cost[0, 0], cost[HALF_TURN, 0], max(cost[turn, 0] for turn in range(8)),
                   max(cost.values()), helper)
        return [LAYOUTS[layout], *(f"{figure:.2f}" for figure in figures)]

    kinds = {"arm64, NEON": (arm64, "colour", FASTEST),
             "arm64, portable": (arm64, "colour", PORTABLE),
             "ARMv6, gray pixels": (armv6, "gray", PORTABLE),
             "ARMv6, coloured pixels": (armv6, "colour", PORTABLE)}
    return report.table("Instructions a pixel", [
        "Code", "To", "Plain", "`rotate=180`", "Any turn", "With dither", "DRM's helper"], (
        ["" if index else name, *row(*kind, layout)]
        for name, kind in kinds.items() for index, layout in enumerate(LAYOUTS)))


def _source_table(arm64: cpu.Functions, armv6: cpu.Functions) -> str:
    return report.table("Other formats and depths", ["From", "arm64", "ARMv6"], (
        [title, *(f"{found.sources[name]:.2f}" for found in (arm64, armv6))]
        for name, title in SOURCES.items()))


def _planning_table(found: cpu.Functions) -> str:
    return report.table("Planning time and size", [
        "Layout", "Changed cells", "128 pixels wide", "1280 pixels wide", "Ratio"], (
        [LAYOUTS[layout], f"{1 / sparseness:.0%}", round(took / 1000),
         round((wide := found.plans[layout, 1280, sparseness]) / 1000), f"{wide / took:.1f}"]
        for (layout, width, sparseness), took in sorted(found.plans.items()) if width == 128))


def commit_table(title: str, system: System) -> str:
    timed = [*((module, driver, "") for module in (OED042, SSD1306, REX128128D)
               for driver in DRIVERS),
             *((module, "tinyoled", scroll) for module in (WEO012864U, WEA160128B)
               for scroll in ("", ",scroll=all"))]
    commits = pool.map(lambda each: cpu.commits(system, *each), timed)
    return report.table(title, ["Module", "Driver", *ALL_SCENES], (
        [module.title, "with `scroll=all`" if scroll else driver,
         *(round(count / 1000) for count in scenes.values())]
        for (module, driver, scroll), scenes in zip(timed, commits)))


def cpu_tables(arm64: System, armv6: System) -> list[str]:
    lost = [(OED042, "i2c", 100), (REX128128D, "i2c", 100), (WEO012864U, "i2c", 100),
            (WEO012864U, "i2c", 400), (WEO012864U, "spi", 0), (WEA160128B, "spi", 0),
            (ACM041B, "uart", 0)]
    functions = list(pool.map(_functions, (arm64, armv6)))
    rates = pool.map(lambda driver: cpu.rates(arm64, driver), DRIVERS)
    recoveries = pool.map(lambda wired: cpu.recovery(arm64, *wired), lost)

    return [
        _conversion_table(*functions),
        _source_table(*functions),
        commit_table("Thousands of instructions a commit, arm64", arm64),
        commit_table("Thousands of instructions a commit, ARMv6", armv6),
        _planning_table(functions[0]),
        report.table("Frames a second", ["Driver", "A mapping, drawn at 60", "A page-flip loop"], (
            [driver, *(round(rate) for rate in pair)] for driver, pair in zip(DRIVERS, rates))),
        report.table("Recovery and memory", ["Module", "Bus", "Seconds", "Bytes of buffers"], (
            [module.title, f"I2C {khz} kHz" if khz else bus.upper(), f"{seconds:.2f}", memory]
            for (module, bus, khz), (seconds, memory) in zip(lost, recoveries))),
    ]
