# SPDX-License-Identifier: GPL-2.0-only
"""What follows `dtoverlay=`, checked against the catalogue."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass

import catalogue

from . import InstallError

# The firmware ignores the rest of a longer line.
LONGEST_LINE = 98


def _hint(word: str, choices: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(choices), n=1)
    return (f"Did you mean {close[0]}? " if close else "") + "dts-overlays/README lists them."


@dataclass(frozen=True)
class Overlay:
    name: str
    parameters: tuple[str, ...]

    @staticmethod
    def parse(text: str) -> "Overlay":
        name, *parameters = (word.strip() for word in re.split("[,:]", text.strip()))
        return Overlay(name, tuple(filter(None, parameters)))

    @staticmethod
    def checked(text: str) -> "Overlay":
        overlay = Overlay.parse(text.strip().removeprefix("dtoverlay="))
        known = catalogue.overlays()
        if overlay.name not in known:
            guess = "tinyoled-" + overlay.name.removeprefix("tinyoled-")
            raise InstallError(f"there is no overlay '{overlay.name}'. {_hint(guess, known)}")

        for parameter in overlay.parameters:
            name = parameter.partition("=")[0]
            if name not in overlay.known_parameters:
                raise InstallError(f"{overlay.name} has no parameter '{name}'. "
                                   + _hint(name, overlay.known_parameters))
            if not re.fullmatch(r"[\w-]+(=[\w.]{1,32})?", parameter, re.ASCII):
                raise InstallError(f"{parameter!r} has no value that config.txt can take")
        return overlay

    @property
    def known_parameters(self) -> dict[str, catalogue.Parameter]:
        """It is empty for an overlay that is not one of ours."""
        entry = catalogue.overlays().get(self.name)
        return entry.parameters if entry else {}

    @property
    def place(self) -> set[str]:
        """The words that choose another bus, chip select or address than the default.

        Two lines with the same overlay are for two displays if they differ in these words.
        """
        words = set()
        for word in self.parameters:
            name, _, value = word.lower().partition("=")
            known = self.known_parameters.get(name)
            if not known:
                continue
            if known.one_of == "bus" and not known.default:
                words.add(word.lower())
            if known.type == "address" and value not in (known.default_text, str(known.default)):
                words.add(word.lower())
        return words

    def takes(self, dtparam: str) -> bool:
        """Tells whether every parameter after a `dtparam=` belongs to this overlay."""
        return all(word.partition("=")[0].strip() in self.known_parameters
                   for word in dtparam.split(","))

    def lines(self) -> list[str]:
        lines = [f"dtoverlay={self.name}"]
        for parameter in self.parameters:
            if len(f"{lines[-1]},{parameter}") <= LONGEST_LINE:
                lines[-1] += f",{parameter}"
            else:
                lines.append(f"dtparam={parameter}")
        return lines
