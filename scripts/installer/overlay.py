# SPDX-License-Identifier: GPL-2.0-only
"""What follows `dtoverlay=`, checked against the overlays' README."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from . import InstallError

README = Path(__file__).resolve().parents[2] / "dts-overlays/README"

# The firmware reads no more of a line.
LONGEST_LINE = 98

# Parameters that choose another device, and those that only say the default
PLACE = re.compile(r"address=.*|(i2c|spi|uart)\d.*")
USUAL_PLACES = {"address=0x3c", "address=60", "spi0-0", "uart0"}


@cache
def known_parameters() -> dict[str, set[str]]:
    """By overlay"""
    entries = re.findall(r"^Name: +(\S+)\n.*?^Params:(.*?)(?:\n\n\n|\Z)", README.read_text(),
                         re.MULTILINE | re.DOTALL)
    return {name: set(re.findall(r"^ {8}(\S+)", " " * 7 + text, re.MULTILINE))
            for name, text in entries}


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
        known = known_parameters()
        if overlay.name not in known:
            guess = "tinyoled-" + overlay.name.removeprefix("tinyoled-")
            raise InstallError(f"there is no overlay '{overlay.name}'. {_hint(guess, known)}")

        for parameter in overlay.parameters:
            name = parameter.partition("=")[0]
            if name not in known[overlay.name]:
                raise InstallError(f"{overlay.name} has no parameter '{name}'. "
                                   + _hint(name, known[overlay.name]))
            if not re.fullmatch(r"[\w-]+(=[\w.]{1,32})?", parameter, re.ASCII):
                raise InstallError(f"{parameter!r} has no value that config.txt can take")
        return overlay

    @property
    def place(self) -> set[str]:
        """Two lines of one overlay are for two displays if this differs."""
        return {word.lower() for word in self.parameters if PLACE.fullmatch(word)} - USUAL_PLACES

    def takes(self, dtparam: str) -> bool:
        """Whether all that follows a `dtparam=` is this overlay's"""
        return all(word.partition("=")[0].strip() in known_parameters().get(self.name, ())
                   for word in dtparam.split(","))

    def lines(self) -> list[str]:
        lines = [f"dtoverlay={self.name}"]
        for parameter in self.parameters:
            if len(f"{lines[-1]},{parameter}") <= LONGEST_LINE:
                lines[-1] += f",{parameter}"
            else:
                lines.append(f"dtparam={parameter}")
        return lines
