# SPDX-License-Identifier: GPL-2.0-only
"""The tables of what travels on the bus."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from harness import peers
from harness.guest import boot
from harness.parts import MODULES, REX128128D, SSD1306, SSD1306_32, VARIANTS, Module, Part
from harness.system import System

from . import optimum, report, wire
from .report import UNITS, Rivals, pool
from .scenes import ALL_SCENES, EVERYDAY, SCENES

WIRED = [(module, bus) for module in (*MODULES, SSD1306_32) for bus in module.buses]

# Other glass is measured where another driver can stand beside it.
WIRED += [(module, module.buses[0]) for module in VARIANTS
          if module != SSD1306_32 and module.tests.keys() & {"luma", "ssd130x"}]


@contextmanager
def _started(system: System, module: Module, bus: str, changes: str = "",
             scroll: str = "rows") -> Iterator[Part]:
    line = module.overlay(bus) + ("" if bus == "uart" else ",no_reset")
    with boot(system, [f"{line},refresh_seconds=0,scroll={scroll}"], changes) as guest:
        part = Part(guest, module, bus, wiring="")
        guest.run(peers.POWER_UP)
        guest.autoload()
        yield part


def _is_usual(module: Module, bus: str) -> bool:
    """Each module plays the everyday scenes, and tries scroll=all, on its first bus only."""
    return module in MODULES and bus == module.buses[0] != "uart"


def _traffic(system: System, module: Module, bus: str) -> tuple[Rivals, int]:
    """Returns the traffic of each driver on this module, and the clock of the bus."""
    model, found, hertz = module.model or module.name, {}, 115200
    scenes = ALL_SCENES if _is_usual(module, bus) else SCENES
    client = system.directory / "kms-client"

    with _started(system, module, bus) as part:
        found["tinyoled"] = wire.through_drm(part, scenes, client)
        if bus == "spi":
            hertz = int.from_bytes(part.guest.output(
                "cat /sys/bus/spi/devices/spi0.0/of_node/spi-max-frequency"), "big")
    if module.entry.unconfirmed and _is_usual(module, bus):
        with _started(system, module, bus, scroll="all") as part:
            found["with `scroll=all`"] = wire.through_drm(part, scenes, client)
    if model in peers.SSD130X:
        with _started(system, module, bus, peers.ssd130x_changes(model)) as part:
            found["ssd130x"] = wire.through_drm(part, scenes, client)
    if model in peers.LUMA:
        with _started(system, module, bus, peers.luma_changes(bus)) as part:
            found["luma.oled"] = wire.through_luma(part, scenes, bus)
    return {**found, "floor": wire.floor(module, scenes)}, hertz


def _optimum_table(system: System, traffic: Mapping[Module, Rivals]) -> str:
    def problems(module: Module) -> dict[str, list[optimum.Problem]]:
        with _started(system, module, "i2c") as part:
            return optimum.problems(part, system.directory / "kms-client")

    return report.table("The optimum for small changes", ["Module", *optimum.SMALL], (
        [module.title, *(optimum.describe(traffic[module]["tinyoled"][name].cost("i2c"),
                                          pool.map(optimum.solve, frames))
                         for name, frames in scenes.items())]
        for module, scenes in zip(optimum.CHIPS, list(pool.map(problems, optimum.CHIPS)))))


def wire_tables(system: System, chart: Path) -> list[str]:
    results = dict(zip(WIRED, pool.map(lambda wired: _traffic(system, *wired), WIRED)))
    on = {bus: {module: rivals for (module, its_bus), (rivals, _) in results.items()
                if its_bus == bus} for bus in UNITS}
    report.chart({module: on["i2c"][module] for module in (SSD1306, REX128128D)}).save(chart)

    tables = [report.wire_table(f"{UNITS[bus]} a frame", bus, list(SCENES), on[bus])
              for bus in UNITS]
    tables += [report.wire_table(f"Everyday screens, in {UNITS[bus]}", bus, list(EVERYDAY),
                                 {module: rivals for module, rivals in on[bus].items()
                                  if _is_usual(module, bus)}) for bus in ("i2c", "spi")]
    rates = ((module.title, [[f"{bus.upper()} {hertz / 1000:.0f} kHz",
                              *report.frame_rates(bus, hertz, rivals["tinyoled"])]])
             for (module, bus), (rivals, own) in results.items() if module in MODULES
             for hertz in ((100000, 400000) if bus == "i2c" else (own,)))
    return [*tables, _optimum_table(system, on["i2c"]),
            report.module_table("Frames a second that the bus allows",
                                ["Bus", *list(SCENES)[1:]], rates)]
