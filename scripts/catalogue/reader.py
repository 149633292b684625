# SPDX-License-Identifier: GPL-2.0-only
"""Reads the files of the catalogue, and refuses any entry that makes no sense."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from .entries import (CatalogueError, Feature, Glass, Hat, Module, Overlay, Parameter, Pi, Value,
                      Variant)
from .table import Table, open_table

BUSES = "i2c", "spi", "uart"
TYPES = "switch", "number", "word", "gpio", "address", "clock"
COLOURS = "white", "yellow"

# The header of a Pi has GPIO 0 to 27, and some Compute Modules bring out more.
GPIOS = 0, 53

# What may follow a number, and the factor that it stands for
UNITS: dict[str, dict[str, int]] = {
    "": {}, "degrees": {"deg": 1, "degrees": 1},
    "hertz": {"hz": 1, "k": 1000, "khz": 1000, "m": 1000000, "mhz": 1000000},
    "seconds": {"s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}}

# The keys of [tests], and their types
TEST_KEYS = {"alone": list, "brightness_7": str, "checkups": list, "clip_bytes": int,
             "clones": list, "close_relative": bool, "detected": str, "left_behind": str,
             "luma": dict, "ssd130x": dict, "supplies": list}

# scripts/overlay-source.awk reads these keys, and understands only these spellings.
AWK_KEY = re.compile(r"\s*(\[\s*buses|(buses|compatible|groups|(default_)?hertz)\s*[=.])")
AWK_LINE = re.compile(r'\[buses\.\w+\]|compatible = "[\w,-]+"|groups = \[("[\w-]+"(, )?)*\]'
                      r"|(default_)?hertz = \d+")


def _parameter(name: str, group: str, table: Table, hertz: int,
               default_hertz: int | None) -> Parameter:
    kind = table.take("type", str)
    if kind not in TYPES:
        table.refuse(f"'type' must be one of {', '.join(TYPES)}")

    limits = {"gpio": GPIOS, "clock": (1, hertz)}.get(kind)
    if "range" in table.content:
        limits = table.pair("range")
    default = table.content.pop("default", default_hertz if kind == "clock" else None)
    unset = table.take("unset", str, "")
    unit = table.take("unit", str, "")
    if unit not in UNITS:
        table.refuse(f"the unit '{unit}' is unknown")
    parameter = Parameter(
        name=name, group=group, type=kind, help=table.take("help", str), range=limits,
        choices=tuple(table.take("choices", list, [])), default=None if unset else default,
        unset=unset, one_of=table.take("one_of", str, ""),
        binding_property=table.take("property", str, ""), aliases=table.words("aliases"),
        units=UNITS[unit], spellings=table.mapping("spellings", str),
        hints=table.mapping("hints", str), excludes=table.words("excludes"),
        tolerated=table.pair("tolerated") if "tolerated" in table.content else None,
        frees=table.take("frees", str, ""), yields=table.take("yields", bool, False),
        traced=table.take("traced", bool, False), own_advice=table.take("advice", str, ""),
        chooses_glass=table.take("chooses_glass", bool, False),
        pins=tuple(table.take("pins", list, [])))
    table.finish()

    if bool(limits) + bool(parameter.choices) != (kind != "switch"):
        table.refuse("a switch has no values, and any other type has either 'range' or 'choices'")
    if not all(isinstance(choice, str if kind == "word" else int) for choice in parameter.choices):
        table.refuse(f"the choices do not suit the type {kind}")
    if default is None and not unset and kind != "switch":
        table.refuse("it needs either 'default' or 'unset'")
    if default is not None and not parameter.allows(default):
        table.refuse(f"the default {default!r} is not one of its values")
    return parameter


def _overlay(module: str, bus: str, table: Table, own_groups: tuple[str, ...],
             shared: dict[str, dict[str, Table]], changes: dict[str, Table]) -> Overlay:
    if bus not in BUSES:
        table.refuse(f"a bus must be one of {', '.join(BUSES)}")
    hertz = table.take("hertz", int)
    default_hertz = table.content.pop("default_hertz", hertz) if bus == "spi" else None
    groups = (*own_groups, bus, *table.words("groups"), "picture")
    table.finish()

    parameters = {}
    for group in groups:
        if group not in shared:
            table.refuse(f"parameters.toml has no group '{group}'")
        for name, common in shared[group].items():
            if name in parameters:
                table.refuse(f"two groups have the parameter '{name}'")
            change = changes.get(name, common)
            merged = Table(change.where, common.content | change.content)
            parameters[name] = _parameter(name, group, merged, hertz, default_hertz)
    for parameter in parameters.values():
        for name in set(parameter.excludes) - set(parameters):
            table.refuse(f"{parameter.name} excludes '{name}', which is no parameter")
    return Overlay(f"tinyoled-{module}-{bus}", bus, hertz, groups, parameters)


def _tests(table: Table) -> dict[str, Any]:
    tests: dict[str, Any] = {key: table.take(key, kind) for key, kind in TEST_KEYS.items()
                             if key in table.content}
    table.finish()
    return tests


def _glass(table: Table, size: tuple[int, int], words: tuple[str, ...] = ()) -> Glass:
    defaults = {name: str(value) for name, value in table.take("defaults", dict, {}).items()}
    return Glass(table.take("sold_as", str, ""), size, table.take("shape", str, ""),
                 table.take("looks", str, ""), defaults, words, {})


def _with_glasses(overlay: Overlay, glasses: list[Glass]) -> Overlay:
    """A glass inherits the defaults of the first, and gets a value for each choosing parameter."""
    usual = {name: parameter.default_text or "off"
             for name, parameter in overlay.parameters.items() if parameter.chooses_glass}

    def completed(glass: Glass) -> Glass:
        own = dict(zip(("width", "height"), map(str, glass.size)))
        own |= {word.partition("=")[0]: word.partition("=")[2] or "on" for word in glass.words}
        return replace(glass, defaults=glasses[0].defaults | glass.defaults,
                       values={name: own.get(name, value) for name, value in usual.items()})

    first, *others = map(completed, glasses)
    return replace(overlay, glasses=(first, *(glass for glass in others
                                              if glass.values != first.values)))


def _gray_limits(table: Table) -> tuple[tuple[int, int], ...]:
    limits = tuple(map(table.pair, ("first", "step", "last"))) if table.content else ()
    table.finish()
    return limits


def _variant(name: str, table: Table, size: tuple[int, int],
             overlays: dict[str, Overlay]) -> tuple[Variant, Glass]:
    variant = Variant(name, table.take("title", str), table.pair("size", size),
                      table.words("parameters"), _tests(table.table("tests")))
    glass = _glass(table, variant.size, variant.parameters)
    table.finish()

    for word in variant.parameters:
        key, has_value, text = word.partition("=")
        for overlay in overlays.values():
            if key not in overlay.parameters:
                table.refuse(f"{overlay.name} has no parameter '{key}'")
            parameter = overlay.parameters[key]
            is_number = parameter.type != "word" and re.fullmatch(r"0|[1-9]\d*|0x[\da-f]+", text)
            value: Value = int(text, 0) if is_number else text
            if not parameter.allows(value if has_value else True):
                table.refuse(f"'{word}' is not a value that {key} takes")
    return variant, glass


def _module(path: Path, shared: dict[str, dict[str, Table]]) -> Module:
    table = open_table(path)
    for line in re.sub(r'(?s)""".*?"""', "", path.read_text(encoding="utf-8")).splitlines():
        if AWK_KEY.match(line) and not AWK_LINE.fullmatch(line):
            table.refuse(f"'{line}' must be written on one line exactly as in the other entries, "
                         "because awk reads it too")

    groups, changes = table.words("groups"), dict(table.table("parameters").tables())
    overlays = {bus: _overlay(path.stem, bus, entry, groups, shared, changes)
                for bus, entry in table.table("buses").tables()}
    if not overlays:
        table.refuse("it has no bus")
    for name, change in changes.items():
        if not any(name in overlay.parameters for overlay in overlays.values()):
            change.refuse("no group of this module has that parameter")

    title, size = table.take("title", str), table.pair("size")
    variants = [_variant(name, entry, size, overlays)
                for name, entry in table.table("variants").tables()]
    glasses = [_glass(table, size), *(glass for _, glass in variants)]
    overlays = {bus: _with_glasses(overlay, glasses) for bus, overlay in overlays.items()}
    module = Module(
        name=path.stem, order=table.take("order", int), title=title,
        label=table.take("label", str, title), common=table.take("common", bool, False),
        controllers=table.words("controllers"), compatible=table.take("compatible", str),
        driver=table.take("driver", str), page=table.take("page", str), size=size,
        size_mm=table.pair("size_mm"), levels=table.take("levels", int),
        colour=table.take("colour", str, "white"), round=table.take("round", bool, False),
        inputs=table.words("inputs"), refresh_hz=table.take("refresh_hz", int),
        brightness=table.take("brightness", int), max_brightness=table.take("max_brightness", int),
        probable_digits=table.digits("probable_digits"), guess_digits=table.digits("guess_digits"),
        unconfirmed=table.words("unconfirmed"), grays=_gray_limits(table.table("grays")),
        if_dark=table.take("if_dark", str, ""), if_noise=table.take("if_noise", str, ""),
        overlays=overlays, tests=_tests(table.table("tests")),
        variants={variant.name: variant for variant, _ in variants})
    table.finish()
    if module.colour not in COLOURS:
        table.refuse(f"'colour' must be one of {', '.join(COLOURS)}")
    return module


def _check_against(path: Path, module: Module, others: list[Module]) -> None:
    digits = {*module.probable_digits, *module.guess_digits}
    for other in others:
        if digits & {*other.probable_digits, *other.guess_digits}:
            raise CatalogueError(f"{path}: {other.name} has the same digit for detect")

    for name in set(module.unconfirmed) - {"area", "shift", "start-column", "start-line"}:
        raise CatalogueError(f"{path}: the checkup has no card for the unconfirmed '{name}'")

    fitting = [other.name for other in others if set(other.overlays) >= set(module.overlays)]
    for name in module.if_dark, module.if_noise:
        if name and name not in fitting:
            raise CatalogueError(f"{path}: '{name}' is no other module with the same buses")


def read(directory: Path) -> list[Module]:
    shared = {group: dict(table.tables())
              for group, table in open_table(directory / "parameters.toml").tables()}
    modules: dict[str, Module] = {}
    for path in sorted(directory.glob("modules/*.toml")):
        module = _module(path, shared)
        if other := modules.get(module.compatible):
            raise CatalogueError(f"{path}: {other.name} has the same compatible")
        modules[module.compatible] = module
    for module in modules.values():
        _check_against(directory / f"modules/{module.name}.toml", module,
                       [other for other in modules.values() if other is not module])
    return sorted(modules.values(), key=lambda module: module.order)


def _feature(table: Table, filters: dict[str, str]) -> Feature:
    models = table.words("models")
    for model in set(models) - set(filters):
        table.refuse(f"there is no filter '{model}'")
    feature = Feature(
        lines=table.words("lines"), buses=table.words("buses"), pins=table.mapping("pins", int),
        boards=table.take("boards", str, "|".join(filters[model] for model in models) or "."),
        built_in=table.take("built_in", bool, False), above=table.take("above", bool, False),
        takes=table.take("takes", str, ""), address=table.take("address", int, 0))
    table.finish()
    if not feature.lines and not feature.built_in:
        table.refuse("it needs 'lines' unless it is built in")
    return feature


def read_pi(directory: Path) -> Pi:
    table = open_table(directory / "pi.toml")
    filters = table.mapping("filters", str)
    features = tuple(_feature(Table(f"{table.where}, feature {number}", content), filters)
                     for number, content in enumerate(table.take("features", list), 1))
    table.finish()
    return Pi(filters, features)


def read_hats(directory: Path) -> list[Hat]:
    hats = []
    for name, table in open_table(directory / "hats.toml").tables():
        hats.append(Hat(name, table.take("title", str), table.take("line", str),
                        table.words("aliases"), table.take("note", str, "")))
        table.finish()
    return hats
