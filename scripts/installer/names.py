# SPDX-License-Identifier: GPL-2.0-only
"""Finds the overlay or the parameter that a typed name stands for."""

import re
from collections.abc import Iterable

import catalogue

from . import Refusal

# A name that is at most this many edits from one of ours counts as a typing error.
NEAR_OVERLAY = 3
NEAR_PARAMETER = 2


def _distance(first: str, second: str) -> int:
    """Returns the Levenshtein distance."""
    row = list(range(len(second) + 1))
    for letter in first:
        above, row = row, [row[0] + 1]
        for index, other in enumerate(second):
            row.append(min(above[index] + (letter != other), above[index + 1] + 1, row[-1] + 1))
    return row[-1]


def _nearest(name: str, choices: Iterable[str], most_edits: int) -> str | None:
    best = min(choices, key=lambda choice: _distance(name, choice))
    return best if _distance(name, best) <= most_edits else None


def squeezed(name: str) -> str:
    return re.sub("[-_. ]", "", name.lower())


def _bare(typed: str) -> str:
    return squeezed(typed.lower().removesuffix(".dtbo")).removeprefix("tinyoled")


def find_hat(typed: str) -> catalogue.Hat | None:
    return next((hat for hat in catalogue.hats()
                 if _bare(typed) in map(squeezed, (hat.name, *hat.aliases))), None)


def _similar_hats(typed: str) -> list[str]:
    """Returns those whose name has the typed word in it, such as a maker's, or is close to it."""
    return [hat.name for hat in catalogue.hats()
            if any(len(_bare(typed)) > NEAR_OVERLAY and _bare(typed) in name
                   or _distance(_bare(typed), name) <= NEAR_PARAMETER
                   for name in map(squeezed, (hat.name, *hat.aliases)))]


def find_overlay(typed: str) -> catalogue.Overlay:
    """A chip's name is refused, since the same chip drives different glass."""
    name = _bare(typed)
    pairs = [(module, overlay) for module in catalogue.modules().values()
             for overlay in module.overlays.values()]
    by_module = [overlay for module, overlay in pairs
                 if name in (squeezed(module.name), squeezed(module.name + overlay.bus))]
    if len(by_module) == 1:
        return by_module[0]

    by_chip = [overlay for module, overlay in pairs for chip in module.controllers
               if name in (squeezed(chip), squeezed(chip + overlay.bus))]
    cause = f"there is no overlay '{typed}'"
    if by_module or by_chip:
        raise Refusal(cause, "Write the one for your module and bus: "
                      + ", ".join(overlay.name for overlay in by_module or by_chip) + ".")

    guess = typed.lower() if typed.lower().startswith("tiny") else f"tinyoled-{typed.lower()}"
    close = _nearest(guess, catalogue.overlays(), NEAR_OVERLAY)
    similar = ", ".join(filter(None, [close, *_similar_hats(typed)]))
    raise Refusal(cause, (f"Did you mean {similar}? " if similar else "")
                  + "Documentation/displays.md lists them, and OVERLAY=auto finds a board on I2C.")


def find_parameter(overlay: catalogue.Overlay, typed: str) -> catalogue.Parameter | None:
    for parameter in overlay.parameters.values():
        if squeezed(typed) in map(squeezed, (parameter.name, *parameter.aliases)):
            return parameter
    return None


def similar_parameter(overlay: catalogue.Overlay, typed: str) -> str | None:
    """Short names and those of buses are left out, as they resemble the Pi's own parameters."""
    return _nearest(typed.lower(), (name for name, each in overlay.parameters.items()
                                    if len(name) > 4 and each.one_of != "bus"), NEAR_PARAMETER)


def is_meant_for(overlay: catalogue.Overlay, word: str) -> bool:
    """Tells whether a word of a dtparam= line is for this overlay, and not for the Pi itself."""
    name = word.partition("=")[0].strip()
    return bool(find_parameter(overlay, name) or similar_parameter(overlay, name))
