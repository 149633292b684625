# SPDX-License-Identifier: GPL-2.0-only
"""Counts what the drivers cost in the simulator, beside ssd130x and luma.oled."""

import os
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import peers
from harness.guest import COUNT_INSTRUCTIONS, boot
from harness.host import BUILD, ROOT, HarnessError, run, step
from harness.kernel import kernel_source, stock_kernel
from harness.parts import (ACM041B, MODULES, OED042, REX128128D, SSD1306, SSD1306_32, WEA160128B,
                           WEO012864U, Module, Part)
from harness.programs import build_program
from harness.system import System, assemble

from . import cpu, report, wire
from .scenes import SCENES

OUTPUT = BUILD / "bench"
WIRED = [(module, bus) for module in (*MODULES, SSD1306_32) for bus in module.buses]
LAYOUTS = {"pages": "1 bit in pages", "pairs": "16 grays in pairs",
           "swapped": "16 grays in swapped pairs", "bytes": "SSD1357 `mono`",
           "565": "SSD1357 `gray565`", "666": "SSD1357 `gray`"}

pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))


def _assemble(directory: Path) -> System:
    kernel = stock_kernel()
    with step("Building ssd130x, which Debian's kernel leaves out"):
        rival = shutil.copytree(kernel_source() / "drivers/gpu/drm/solomon", directory / "ssd130x")
        run(*kernel.architecture.make, "-C", kernel.kdir, f"M={rival}",
            "CONFIG_DEBUG_INFO_BTF_MODULES=",
            *(f"CONFIG_DRM_SSD130X{part}=m" for part in ("", "_I2C", "_SPI")))
    system = assemble(kernel, directory, ["libdrm-dev", "python3-luma.oled"], ["i2c_dev"],
                      ["TINYOLED_BENCH=m"], list(rival.glob("*.ko")))
    for name in "fb-client", "kms-client":
        build_program(system, name, ROOT / f"tools/testing/guest/{name}.c")
    return system


def _traffic(system: System, module: Module, bus: str) -> tuple[report.Rivals, int]:
    """Returns the traffic of each driver on this module, and the clock of the bus."""
    model, found, hertz = module.model or module.name, {}, 115200
    rivals = {"tinyoled": ""}
    if model in peers.SSD130X:
        rivals["ssd130x"] = peers.ssd130x_changes(model)
    if model in peers.LUMA:
        rivals["luma.oled"] = peers.luma_changes(bus)

    for driver, changes in rivals.items():
        line = module.overlay(bus) + ("" if bus == "uart" else ",no_reset") + ",refresh_seconds=0"
        with boot(system, [line], changes) as guest:
            part = Part(guest, module, bus, wiring="")
            guest.run(peers.POWER_UP)
            guest.autoload()
            found[driver] = (wire.through_luma(part, bus) if driver == "luma.oled" else
                             wire.through_drm(part, system.directory / "kms-client"))
            if bus == "spi" and driver == "tinyoled":
                hertz = int.from_bytes(guest.output(
                    "cat /sys/bus/spi/devices/spi0.0/of_node/spi-max-frequency"), "big")
    return {**found, "floor": wire.floor(module)}, hertz


def _wire_tables(system: System) -> list[str]:
    results = dict(zip(WIRED, pool.map(lambda wired: _traffic(system, *wired), WIRED)))
    report.chart({module: results[module, "i2c"][0] for module in (SSD1306, REX128128D)}
                 ).save(OUTPUT / "chart.png")

    tables = [report.wire_table(bus, {module: rivals for (module, its_bus), (rivals, _)
                                      in results.items() if its_bus == bus})
              for bus in report.UNITS]
    rates = ((module.title, [[f"{bus.upper()} {hertz / 1000:.0f} kHz",
                              *report.frame_rates(bus, hertz, rivals["tinyoled"])]])
             for (module, bus), (rivals, own) in results.items()
             for hertz in ((100000, 400000) if bus == "i2c" else (own,)))
    return [*tables, report.module_table("Frames a second that the bus allows",
                                         ["Bus", *list(SCENES)[1:]], rates)]


def _conversion_table(system: System) -> str:
    with boot(system, qemu_options=COUNT_INSTRUCTIONS) as guest:
        found = cpu.conversions(guest)

    def row(layout: str) -> list[str]:
        others = [found[layout, str(turn), str(dither)] for turn in range(8) for dither in range(2)]
        figures = [found["helper", "0", "0"][layout in ("pages", "bytes")],
                   *found[layout, "0", "0"], *map(max, zip(*others))]
        return [LAYOUTS[layout], *(f"{figure:.2f}" for figure in figures)]

    return report.table("Instructions a pixel", [
        "To", "DRM's helper", "Portable", "NEON", "Portable, turned or dithered",
        "NEON, turned or dithered"], map(row, LAYOUTS))


def _cpu_tables(system: System) -> list[str]:
    drivers = "tinyoled", "ssd130x"
    timed = [*((module, driver) for module in (OED042, SSD1306, REX128128D) for driver in drivers),
             (WEO012864U, "tinyoled"), (WEA160128B, "tinyoled")]
    lost = [(OED042, "i2c", 100), (REX128128D, "i2c", 100), (WEO012864U, "i2c", 100),
            (WEO012864U, "i2c", 400), (WEO012864U, "spi", 0), (WEA160128B, "spi", 0),
            (ACM041B, "uart", 0)]
    commits = pool.map(lambda pair: cpu.commits(system, *pair), timed)
    rates = pool.map(lambda driver: cpu.rates(system, driver), drivers)
    recoveries = pool.map(lambda wired: cpu.recovery(system, *wired), lost)

    return [
        _conversion_table(system),
        report.table("Thousands of instructions a commit", ["Module", "Driver", *SCENES], (
            [module.title, driver, *(round(count / 1000) for count in scenes.values())]
            for (module, driver), scenes in zip(timed, commits))),
        report.table("Frames a second", ["Driver", "A mapping, drawn at 60", "A page-flip loop"], (
            [driver, *(round(rate) for rate in pair)] for driver, pair in zip(drivers, rates))),
        report.table("Recovery and memory", ["Module", "Bus", "Seconds", "Bytes of buffers"], (
            [module.title, f"I2C {khz} kHz" if khz else bus.upper(), f"{seconds:.2f}", memory]
            for (module, bus, khz), (seconds, memory) in zip(lost, recoveries))),
    ]


def main() -> int:
    OUTPUT.mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory(prefix="tinyoled-bench-") as directory:
            system = _assemble(Path(directory))
            with step("Counting instructions"):
                tables = _cpu_tables(system)
            with step("Counting bytes"):
                tables = _wire_tables(system) + tables
    except HarnessError as error:
        print(f"make bench: {error}", file=sys.stderr)
        return 1

    (OUTPUT / "results.md").write_text("\n".join(tables))
    print("\n".join(tables), f"==> Written to {OUTPUT}/results.md, with chart.png", sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
