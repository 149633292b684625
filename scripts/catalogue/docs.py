# SPDX-License-Identifier: GPL-2.0-only
"""Writes dts-overlays/README, and the tables that the manual takes from the catalogue."""

import re
import textwrap
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path

from . import hats
from .entries import CatalogueError, Glass, Module, Overlay, Parameter, either

# In a page of the manual, all that stands between these two comments is replaced.
MARKED = re.compile(r"^(<!-- catalogue: (.*?) -->\n).*?^(<!-- end -->)$", re.MULTILINE | re.DOTALL)

README_HEAD = """\
The overlays of tinyoled, in the format of the Raspberry Pi's own README.
Add one to /boot/firmware/config.txt, and reboot:

    dtoverlay=tinyoled-ssd1306-i2c,height=32,rotate=180

A line ends at 98 characters; further parameters go on dtparam= lines below it.

"make docs" writes this file from the catalogue of modules.
"""


def _glass(module: Module, glasses: Iterable[Glass]) -> str:
    shape = either("%dx%d" % glass.size for glass in glasses)
    depth = "1 bit" if module.levels == 2 else f"{module.levels} grays"
    return ", ".join([f"{shape} round" if module.round else shape, depth, *module.inputs])


def _values(parameter: Parameter, quote: str) -> str:
    if parameter.choices:
        mark = quote if parameter.type == "word" else ""
        return either(mark + parameter.spell(choice) + mark for choice in parameter.choices)
    if parameter.range and parameter.type == "clock":
        return f"up to {parameter.range[1]}"
    if parameter.range and parameter.type == "number":
        return f"{parameter.range[0]} to {parameter.range[1]}"
    return ""


def _default(parameter: Parameter, quote: str) -> str:
    mark = quote if parameter.type == "word" else ""
    return parameter.unset or mark + parameter.default_text + mark


def _wrap(head: str, text: str) -> str:
    return textwrap.fill(text, 80, initial_indent=head, subsequent_indent=" " * len(head),
                         break_on_hyphens=False)


def _readme_entry(module: Module, overlay: Overlay) -> str:
    chips = [chip for chip in module.controllers if chip not in module.label]
    info = ", ".join([module.label, *chips, _glass(module, module.glasses)])
    lines = [f"Name:   {overlay.name}",
             _wrap("Info:   ", f"{info}; on {overlay.bus.upper()}"),
             f"Load:   dtoverlay={overlay.name},<param>=<val>"]
    for index, parameter in enumerate(overlay.parameters.values()):
        text = parameter.help
        if values := _values(parameter, '"'):
            text += f": {values}"
        if parameter.type == "switch" and parameter.default:
            text += " (default)"
        elif default := _default(parameter, '"'):
            text += f" (default {default})"
        lines.append(_wrap(f"{'' if index else 'Params:':8}{parameter.name:24}", text))
    return "\n".join(lines) + "\n"


def _readme(modules: Collection[Module]) -> str:
    entries = sorted(_readme_entry(module, overlay) for module in modules
                     for overlay in module.overlays.values())
    return "\n\n".join([README_HEAD, *entries])


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join("|" + "".join(f" {cell} |" if cell else " |" for cell in row) + "\n"
                   for row in [head, ["---"] * len(head), *rows])


def _overlay_names(module: Module) -> str:
    first, *others = module.overlays.values()
    return ", ".join([f"`{first.name}`", *(f"`-{other.bus}`" for other in others)])


def _modules_table(modules: Collection[Module]) -> str:
    """Only the commonest boards get a row, so that the README stays short."""
    listed = [module for module in modules if module.common or not module.board]
    rows = [[f"[{module.label}](Documentation/modules/{module.page}.md)",
             _glass(module, module.glasses[:1]), _overlay_names(module)]
            for module in sorted(listed, key=lambda module: not module.board)]
    others = [module.title for module in modules if module not in listed]
    return _table(["Module and its wiring", "Glass", "Overlay"], rows) + "\n" + textwrap.fill(
        f"The [full list](Documentation/displays.md) has other sizes, Pi HATs by name, and "
        f"boards with an {either(title for title in others if title.isalnum())}.", 100) + "\n"


def _glasses_table(modules: Collection[Module]) -> str:
    rows = [["" if glass.words else f"[{module.title}](modules/{module.page}.md)",
             glass.sold_as, _glass(module, [glass]), "" if glass.words else _overlay_names(module),
             f"`{','.join(glass.words)}`" if glass.words else ""]
            for module in sorted(modules, key=lambda module: not module.board)
            for glass in module.glasses]
    return _table(["Module", "Sold as", "Glass", "Overlay", "Add"], rows)


def _hats_table(modules: Collection[Module]) -> str:
    return _table(["Board", "`OVERLAY=`", "The line that it gets"],
                  ([hat.title, f"`{hat.name}`", f"`{hat.line}`"] for hat in hats()))


def _boards_table(modules: Collection[Module]) -> str:
    return _table(["Board", "Overlay", "Fastest SPI clock"], (
        [module.title, _overlay_names(module), f"{module.overlays['spi'].hertz / 1e6:g} MHz"]
        for module in modules))


def _grays_table(modules: Collection[Module]) -> str:
    limits = {module.controllers[0]: module.grays for module in modules if module.grays}
    return _table(["Controller", "Level 1", "Each step", "Level 15"], (
        [chip, *("%d to %d" % pair for pair in pairs)] for chip, pairs in sorted(limits.items())))


def _clock(overlay: Overlay) -> str:
    if overlay.bus == "spi":
        return f"{overlay.parameters['speed'].default} Hz"
    return f"up to {overlay.hertz} Hz" if overlay.bus == "i2c" else f"{overlay.hertz} baud"


def _clocks(modules: Collection[Module]) -> str:
    return "".join(f"    dtoverlay={overlay.name}   # {_clock(overlay)}\n"
                   for module in modules for overlay in module.overlays.values())


def _cell(users: dict[str, Parameter], describe: Callable[[Parameter, str], str]) -> str:
    """Describes a parameter for all the modules that have it, and names those that differ."""
    titles: dict[str, list[str]] = {}
    for title, parameter in users.items():
        titles.setdefault(describe(parameter, "`"), []).append(title)
    if len(titles) > 1 and all(parameter.type == "clock" for parameter in users.values()):
        return "up to the module's fastest" if describe is _values else "on the module's page"
    usual, *others = sorted(titles, key=lambda text: -len(titles[text]))
    return "; ".join([usual, *(f"{', '.join(titles[text])}: {text}" for text in others)])


def _parameters_table(modules: Collection[Module], groups: Sequence[str]) -> str:
    found: dict[str, dict[str, Parameter]] = {}
    for group in groups:
        if not any(group in overlay.groups for module in modules
                   for overlay in module.overlays.values()):
            raise CatalogueError(f"no module of this page has the group '{group}'")
        for module in modules:
            for overlay in module.overlays.values():
                for name, parameter in overlay.parameters.items():
                    if parameter.group == group:
                        found.setdefault(name, {})[module.title] = parameter

    head = ["Parameter", "Meaning", "Values", "Default"]
    name_the_boards = len(modules) > 1 and all(module.board for module in modules)
    rows = []
    for name, users in found.items():
        first = next(iter(users.values()))
        row = [f"`{name}`" if first.type == "switch" else f"`{name}=`", first.help,
               _cell(users, _values), _cell(users, _default)]
        if name_the_boards:
            row.append("All" if len(users) == len(modules) else ", ".join(users))
        rows.append(row)
    return _table([*head, "Boards"] if name_the_boards else head, rows)


def _page(path: Path, modules: Collection[Module]) -> str:
    """The tables on a module's page cover only the modules of that page."""
    own = [module for module in modules if module.page == path.stem] or modules

    def replace(marked: re.Match[str]) -> str:
        kind, *groups = marked[2].split()
        tables: dict[str, Callable[[Collection[Module]], str]] = {
            "modules": _modules_table, "boards": _boards_table, "clocks": _clocks,
            "glasses": _glasses_table, "hats": _hats_table, "grays": _grays_table,
            "parameters": lambda modules: _parameters_table(modules, groups)}
        if kind not in tables:
            raise CatalogueError(f"there is no table '{kind}'")
        return f"{marked[1]}\n{tables[kind](own)}\n{marked[3]}"

    try:
        return MARKED.sub(replace, path.read_text(encoding="utf-8"))
    except CatalogueError as error:
        raise CatalogueError(f"{path}: {error}") from error


def outdated(root: Path, modules: Collection[Module]) -> dict[Path, str]:
    """Returns the new text of each file that does not agree with the catalogue."""
    texts = {path: _page(path, modules)
             for path in [root / "README.md", *sorted(root.glob("Documentation/**/*.md"))]}
    texts[root / "dts-overlays/README"] = _readme(modules)
    return {path: text for path, text in texts.items()
            if not path.exists() or path.read_text(encoding="utf-8") != text}
