# SPDX-License-Identifier: GPL-2.0-only
"""What follows `dtoverlay=`, checked against the catalogue. See doctor-words.c for the doctor's."""

import itertools
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import catalogue
from catalogue import Parameter

from . import Refusal, names, values

# The firmware ignores the rest of a longer line.
LONGEST_LINE = 98

# The overlays have no switch for this bus, since they use it by default.
DEFAULT_I2C = "i2c1"

# No chip that has a col_offset has more columns.
WIDEST_RAM = 132


def split(text: str) -> list[str]:
    """Returns the overlay's name and its parameters."""
    name, *rest = re.split(r"[,:; \t]", text.strip(" \t"), maxsplit=1)
    return [name, *split_parameters("".join(rest))]


def split_parameters(text: str) -> list[str]:
    return [word.strip(" \t") for word in re.split("[,:;]", text) if word.strip(" \t")]


def _excludes(first: Parameter, second: Parameter) -> bool:
    return first is not second and (
        second.name in first.excludes or first.one_of != "" and first.one_of == second.one_of)


@dataclass
class Overlay:
    entry: catalogue.Overlay
    given: dict[str, str] = field(default_factory=dict)
    """Each parameter's value as config.txt spells it, in the order of the line"""
    corrections: list[str] = field(default_factory=list, compare=False)
    """A sentence for each word that the firmware would have skipped or misread"""
    hat: catalogue.Hat | None = field(default=None, compare=False)
    """The board that it stands for, if the user has named one"""

    @staticmethod
    def checked(text: str, board: str = "") -> "Overlay":
        text = re.sub(r"(?i)^dtoverlay\s*=|\s#.*", "", text.strip().strip("\"'"))
        name, *words = split(text)
        if hat := names.find_hat(name):
            return Overlay._for_hat(hat, words, board)

        overlay = Overlay.understood(names.find_overlay(name), words, board)
        if overlay.name != name:
            overlay.corrections.insert(0, f"{name} is written as {overlay.name}.")
        return overlay

    @staticmethod
    def _for_hat(hat: catalogue.Hat, words: list[str], board: str) -> "Overlay":
        """The user's words take the place of the HAT's own that they contradict."""
        name, *usual = split(hat.line)
        own = Overlay(catalogue.overlays()[name])
        for word in words:
            own._add(word, board)

        def stays(word: str) -> bool:
            parameter = own._parameter(word.partition("=")[0])
            return parameter.name not in own.given and not any(
                _excludes(each, parameter) or _excludes(parameter, each) for each in own._active())

        overlay = Overlay.understood(own.entry, [*filter(stays, usual), *words], board)
        overlay.hat = hat
        return overlay

    @staticmethod
    def understood(entry: catalogue.Overlay, words: Iterable[str], board: str) -> "Overlay":
        overlay = Overlay(entry)
        for word in words:
            overlay._add(word, board)
        for first, second in itertools.permutations(overlay._active(), 2):
            if _excludes(first, second):
                raise Refusal(f"{first.name} and {second.name} exclude each other",
                              "Leave out one of them.")
        overlay._check_glass()
        overlay._put_moved_pins_last()
        return overlay

    @staticmethod
    def salvaged(entry: catalogue.Overlay, words: Iterable[str]) -> "Overlay":
        """Passes over each bad word, for a line that is in config.txt already."""
        overlay = Overlay(entry)
        for word in words:
            with suppress(Refusal):
                overlay._add(word, "", last_wins=True)
        return overlay

    def _parameter(self, name: str) -> Parameter:
        if parameter := names.find_parameter(self.entry, name):
            return parameter

        close = names.similar_parameter(self.entry, name)
        raise Refusal(f"{self.name} has no parameter '{name}'",
                      f"Did you mean {close}?" if close
                      else f"It has {', '.join(self.entry.parameters)}.")

    def _opposite(self, pin: Parameter) -> Parameter | None:
        """Returns the switch that does without this pin, such as no_reset."""
        return next((each for each in self.entry.parameters.values()
                     if pin.type == "gpio" and pin.one_of and _excludes(pin, each)), None)

    def _add(self, word: str, board: str, last_wins: bool = False) -> None:
        name, equals, rest = word.partition("=")
        typed = rest if equals else None
        if self.entry.bus == "i2c" and word == DEFAULT_I2C:
            return

        parameter = self._parameter(name.strip())
        opposite = self._opposite(parameter)
        if opposite and values.clean(rest) in ("none", "off", "-1"):
            parameter, value = opposite, "on"
        else:
            value = values.understand(parameter, typed, board)

        if self.given.get(parameter.name, value) != value and not last_wins:
            raise Refusal(f"{parameter.name} is given twice, as {self.given[parameter.name]} "
                          f"and as {value}", "Leave out one of them.")
        self.given[parameter.name] = value

        if name != parameter.name or not values.firmware_agrees(parameter, typed, value):
            written = self._word(parameter)
            why = ""
            if parameter.type == "address" and f"{2 * int(value, 0):x}" in rest.lower():
                why = " Boards are marked with twice the address, which includes the write bit."
            self.corrections.append(f"{word} is written as {written}.{why}" if written
                                    else f"{word} is left out.")

    def _check_glass(self) -> None:
        glass = next((each for each in self.entry.glasses if each.fits(self.given)), None)
        if not glass:
            words = [self._word(each) for each in self._active()
                     if each.name in self.entry.glasses[0].values]
            raise Refusal(f"{self.name} knows no glass with {','.join(words)}",
                          self.entry.glass_advice)

        offset, most = int(self.given.get("col_offset", 0)), WIDEST_RAM - glass.size[0]
        if "col_offset" in self.given and offset > most:
            raise Refusal(f"col_offset={offset} puts the glass past the chip's last column",
                          f"Write a number from 0 to {most}.")

    def _put_moved_pins_last(self) -> None:
        """The overlay turns a part off when its default pin is taken, unless it is moved later."""
        for earlier, later in itertools.combinations(self._active(), 2):
            if (earlier.yields and later.type == "gpio" and not later.yields
                    and self.given[later.name] == earlier.default_text):
                self.given[earlier.name] = self.given.pop(earlier.name)
                self.corrections.append(f"{earlier.name} is written after {later.name}, which "
                                        "takes its default pin.")

    def _active(self) -> list[Parameter]:
        """Returns the parameters that are given, without the switches that are off."""
        given = (self.entry.parameters[name] for name in self.given)
        return [each for each in given if self._word(each)]

    def _word(self, parameter: Parameter) -> str:
        value = self.given[parameter.name]
        if parameter.type == "switch":
            return parameter.name if value == "on" else ""
        return f"{parameter.name}={value}"

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(map(self._word, self._active()))

    def value(self, name: str) -> str:
        """Returns the value that applies. It is empty if there is none."""
        parameter = self.entry.parameters.get(name)
        return self.given.get(name, parameter.default_text if parameter else "")

    @property
    def bus(self) -> str:
        """The name of its bus, which on SPI includes the chip select"""
        default = [each for each in self.entry.parameters.values() if each.default]
        chosen = [each.name for each in default + self._active() if each.one_of == "bus"]
        return chosen[-1] if chosen else DEFAULT_I2C

    @property
    def short_text(self) -> str:
        """Its name, and only the parameters that tell it from another display"""
        return ",".join([self.name, *(self._word(each) for each in self._active()
                                      if each.one_of == "bus" or each.type == "address")])

    def pins(self) -> Iterator[tuple[str, int]]:
        """Yields each GPIO that its parameters claim, by default too, with the parameter's name."""
        for name, parameter in self.entry.parameters.items():
            if (parameter.type == "gpio" and self.value(name)
                    and not any(_excludes(each, parameter) for each in self._active())):
                yield name, int(self.value(name))
            if self.value(name) == "on":
                yield from ((name, pin) for pin in parameter.pins)

    def lines(self) -> list[str]:
        lines = [f"dtoverlay={self.name}"]
        for parameter in self.parameters:
            if len(f"{lines[-1]},{parameter}") <= LONGEST_LINE:
                lines[-1] += f",{parameter}"
            else:
                lines.append(f"dtparam={parameter}")
        return lines
