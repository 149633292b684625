# SPDX-License-Identifier: GPL-2.0-only
"""Writes the tables that tools/tinyoledctl/catalogue.h declares."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping

from .entries import Feature, Glass, Hat, Module, Parameter, Pi


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False) if text else "NULL"


def _strings(texts: Iterable[str]) -> str:
    return "(const char *const[]){ " + "".join(f"{_string(text)}, " for text in texts) + "NULL }"


def _pairs(mapping: Mapping[str, str | int]) -> str:
    pairs = (f"{{ {_string(key)}, {_string(str(value))} }}, " for key, value in mapping.items())
    return "(const struct pair[]){ " + "".join(pairs) + "{ NULL } }"


def _fields(fields: Mapping[str, str | int]) -> str:
    return ", ".join(f".{name} = {value}" for name, value in fields.items())


def _parameter(parameter: Parameter) -> str:
    least, greatest = parameter.range or (0, 0)
    lowest, highest = parameter.tolerated or (least, greatest)
    choices = _strings(map(parameter.spell, parameter.choices)) if parameter.choices else "NULL"
    return _fields({
        "name": _string(parameter.name), "type": f"PARAMETER_{parameter.type.upper()}",
        "least": least, "greatest": greatest, "lowest": lowest, "highest": highest,
        "choices": choices, "default_value": _string(parameter.default_text),
        "one_of": _string(parameter.one_of), "help": _string(parameter.help),
        "advice": _string(parameter.advice), "aliases": _strings(parameter.aliases),
        "units": _pairs(parameter.units), "spellings": _pairs(parameter.spellings),
        "hints": _pairs(parameter.hints), "excludes": _strings(parameter.excludes),
        "frees": _string(parameter.frees), "yields": int(parameter.yields),
        "traced_property": _string(parameter.binding_property if parameter.traced else ""),
        "pins": _strings(map(str, parameter.pins))})


def _glass(glass: Glass) -> str:
    return _fields({
        "width": glass.size[0], "shape": _string(glass.shape), "looks": _string(glass.looks),
        "words": _strings(glass.words), "values": _pairs(glass.values),
        "defaults": _pairs(glass.defaults)})


def _feature(feature: Feature) -> str:
    return _fields({
        "lines": _strings(feature.lines), "boards": _string(feature.boards),
        "buses": _strings(feature.buses), "built_in": int(feature.built_in),
        "above": int(feature.above), "takes": _string(feature.takes), "address": feature.address,
        "pins": _pairs(feature.pins)})


def _module(module: Module) -> Iterator[str]:
    fields = _fields({
        "name": _string(module.name), "compatible": _string(module.compatible),
        "controllers": _strings(module.controllers), "driver": _string(module.driver),
        "levels": module.levels, "round": int(module.round),
        "probable_digits": sum(1 << digit for digit in set(module.probable_digits)),
        "guess_digits": sum(1 << digit for digit in set(module.guess_digits)),
        "unconfirmed": _string(" ".join(module.unconfirmed)),
        "grays": "{ " + "".join("{ %d, %d }, " % limits for limits in module.grays) + "}",
        "if_dark": _string(module.if_dark), "if_noise": _string(module.if_noise)})
    yield f"\t{{ {fields}, .overlays = (const struct overlay[]){{"
    for overlay in module.overlays.values():
        yield (f"\t\t{{ .name = {_string(overlay.name)}, .bus = {_string(overlay.bus)}, "
               f".glass_advice = {_string(overlay.glass_advice)}, "
               ".glasses = (const struct glass_kind[]){")
        for glass in overlay.glasses:
            yield f"\t\t\t{{ {_glass(glass)} }},"
        yield "\t\t\t{ 0 } }, .parameters = (const struct parameter[]){"
        for parameter in overlay.parameters.values():
            yield f"\t\t\t{{ {_parameter(parameter)} }},"
        yield "\t\t\t{ NULL } } },"
    yield "\t\t{ NULL } } },"


def source(modules: Collection[Module], pi: Pi, hats: Iterable[Hat]) -> str:
    lines = {name: hat.line for hat in hats for name in (hat.name, *hat.aliases)}
    return "\n".join([
        "const struct module modules[] = {",
        *(line for module in modules for line in _module(module)), "};",
        f"const struct pair *const filters = {_pairs(pi.filters)};",
        f"const struct pair *const hats = {_pairs(lines)};",
        "const struct feature features[] = {",
        *(f"\t{{ {_feature(feature)} }}," for feature in pi.features), "\t{ NULL } };", ""])
