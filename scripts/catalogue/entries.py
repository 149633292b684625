# SPDX-License-Identifier: GPL-2.0-only
"""What the catalogue holds. Documentation/catalogue.md explains each field."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

Value = bool | int | str


class CatalogueError(Exception):
    """A mistake in a file of the catalogue. The message names the file and the key."""


def either(words: Iterable[str]) -> str:
    *first, last = dict.fromkeys(words)
    return f"{', '.join(first)} or {last}" if first else last


@dataclass(frozen=True)
class Parameter:
    name: str
    group: str
    type: str
    help: str
    range: tuple[int, int] | None
    choices: tuple[Value, ...]
    default: Value | None
    unset: str
    one_of: str
    binding_property: str
    traced: bool
    chooses_glass: bool
    own_advice: str
    aliases: tuple[str, ...]
    units: dict[str, int]
    spellings: dict[str, str]
    hints: dict[str, str]
    tolerated: tuple[int, int] | None
    excludes: tuple[str, ...]
    frees: str
    yields: bool
    pins: tuple[int, ...]

    def spell(self, value: Value) -> str:
        """Returns a value as it is written in config.txt."""
        if self.type == "switch":
            return "on" if value else "off"
        return f"{value:#04x}" if self.type == "address" else str(value)

    @property
    def default_text(self) -> str:
        """It is empty if there is no fixed default."""
        return "" if self.default is None else self.spell(self.default)

    def allows(self, value: Value) -> bool:
        if self.type == "switch":
            return isinstance(value, bool)
        if isinstance(value, bool):
            return False
        if self.range:
            return isinstance(value, int) and self.range[0] <= value <= self.range[1]
        return value in self.choices

    def tolerates(self, number: int) -> bool:
        """A clock may go beyond its range, since the driver obeys it with a warning."""
        if self.tolerated:
            return self.tolerated[0] <= number <= self.tolerated[1]
        return self.allows(number)

    @property
    def advice(self) -> str:
        """What to tell a user who has given it a bad value"""
        if self.own_advice:
            return self.own_advice
        if self.type == "switch":
            return f"Write {self.name} alone, or leave it out."
        if not self.range:
            words = (f"{self.name}={self.spell(choice)}" for choice in self.choices)
            return f"Write {either(words)}."
        if self.type == "gpio":
            return f"Write the GPIO's number, not its place on the header, as in {self.name}=22."
        least, greatest = (self.tolerated or self.range)[0], self.range[1]
        return f"Write a number from {least} to {greatest}, as in {self.name}={greatest}."


@dataclass(frozen=True)
class Glass:
    """One kind of glass that a module's overlays drive"""
    sold_as: str
    size: tuple[int, int]
    shape: str
    looks: str
    defaults: dict[str, str]
    words: tuple[str, ...]
    """The parameters that it needs"""
    values: dict[str, str]
    """What each parameter that chooses any of the module's glass is on this one"""

    def fits(self, given: Mapping[str, str]) -> bool:
        needed = {word.partition("=")[0] for word in self.words}
        return all(given[name] == value if name in given else name not in needed
                   for name, value in self.values.items())


@dataclass(frozen=True)
class Overlay:
    """A module on one bus"""
    name: str
    bus: str
    hertz: int
    groups: tuple[str, ...]
    parameters: dict[str, Parameter]
    glasses: tuple[Glass, ...] = ()

    @property
    def glass_advice(self) -> str:
        """What to tell a user whose parameters fit none of its glasses"""
        usual, *others = self.glasses
        lines = "; ".join(",".join(glass.words) for glass in others)
        return "Without them, it drives %dx%d. For other glass, write one of: %s." % (*usual.size,
                                                                                      lines)


@dataclass(frozen=True)
class Variant:
    """Another glass or chip that the module's overlays drive, given these parameters"""
    name: str
    title: str
    size: tuple[int, int]
    parameters: tuple[str, ...]
    tests: dict[str, Any]


@dataclass(frozen=True)
class Module:
    name: str
    order: int
    title: str
    label: str
    controllers: tuple[str, ...]
    compatible: str
    driver: str
    page: str
    size: tuple[int, int]
    size_mm: tuple[int, int]
    levels: int
    colour: str
    round: bool
    common: bool
    grays: tuple[tuple[int, int], ...]
    """The limits of the first width of a gray table, of each step, and of the last width"""
    inputs: tuple[str, ...]
    refresh_hz: int
    brightness: int
    max_brightness: int
    probable_digits: tuple[int, ...]
    guess_digits: tuple[int, ...]
    unconfirmed: tuple[str, ...]
    if_dark: str
    if_noise: str
    overlays: dict[str, Overlay]
    variants: dict[str, Variant]
    tests: dict[str, Any]

    @property
    def board(self) -> bool:
        """Tells whether it is one of the common boards, which share a page of the manual."""
        return self.page == "boards"

    @property
    def glasses(self) -> tuple[Glass, ...]:
        return next(iter(self.overlays.values())).glasses


@dataclass(frozen=True)
class Hat:
    """A board for the Pi whose wiring is known"""
    name: str
    title: str
    line: str
    aliases: tuple[str, ...]
    note: str


@dataclass(frozen=True)
class Feature:
    """A bus of the Raspberry Pi, or one of its own overlays"""
    lines: tuple[str, ...]
    boards: str
    buses: tuple[str, ...]
    built_in: bool
    above: bool
    takes: str
    address: int
    pins: dict[str, int]


@dataclass(frozen=True)
class Pi:
    filters: dict[str, str]
    features: tuple[Feature, ...]
