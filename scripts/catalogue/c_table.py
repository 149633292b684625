# SPDX-License-Identifier: GPL-2.0-only
"""Writes the elements of the array `modules` in tools/tinyoledctl/catalogue.c."""

import json
from collections.abc import Collection, Iterator

from .entries import Module, Parameter


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False) if text else "NULL"


def _parameter(parameter: Parameter) -> str:
    least, greatest = parameter.range or (0, 0)
    choices = "".join(f"{_string(parameter.spell(choice))}, " for choice in parameter.choices)
    fields = {"name": _string(parameter.name), "type": f"PARAMETER_{parameter.type.upper()}",
              "least": least, "greatest": greatest,
              "choices": f"(const char *const[]){{ {choices}NULL }}" if choices else "NULL",
              "default_value": _string(parameter.default_text),
              "one_of": _string(parameter.one_of), "help": _string(parameter.help)}
    return ", ".join(f".{name} = {value}" for name, value in fields.items())


def _module(module: Module) -> Iterator[str]:
    yield (f"\t{{ .name = {_string(module.name)}, .compatible = {_string(module.compatible)}, "
           f".driver = {_string(module.driver)}, .overlays = (const struct overlay[]){{")
    for overlay in module.overlays.values():
        yield (f"\t\t{{ .name = {_string(overlay.name)}, .bus = {_string(overlay.bus)}, "
               ".parameters = (const struct parameter[]){")
        for parameter in overlay.parameters.values():
            yield f"\t\t\t{{ {_parameter(parameter)} }},"
        yield "\t\t\t{ NULL } } },"
    yield "\t\t{ NULL } } },"


def source(modules: Collection[Module]) -> str:
    return "".join(f"{line}\n" for module in modules for line in _module(module))
