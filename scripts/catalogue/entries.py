# SPDX-License-Identifier: GPL-2.0-only
"""What the catalogue holds. Documentation/catalogue.md explains each field."""

from dataclasses import dataclass
from typing import Any

Value = bool | int | str


class CatalogueError(Exception):
    """A mistake in a file of the catalogue. The message names the file and the key."""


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


@dataclass(frozen=True)
class Overlay:
    """A module on one bus"""
    name: str
    bus: str
    hertz: int
    groups: tuple[str, ...]
    parameters: dict[str, Parameter]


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
    sold_as: str
    controllers: tuple[str, ...]
    compatible: str
    driver: str
    page: str
    size: tuple[int, int]
    size_mm: tuple[int, int]
    levels: int
    colour: str
    round: bool
    inputs: tuple[str, ...]
    refresh_hz: int
    brightness: int
    max_brightness: int
    overlays: dict[str, Overlay]
    variants: dict[str, Variant]
    tests: dict[str, Any]

    @property
    def board(self) -> bool:
        """Tells whether it is one of the common boards, which share a page of the manual."""
        return self.page == "boards"
