# SPDX-License-Identifier: GPL-2.0-only
"""The catalogue of modules, which is read from the TOML files in catalogue/."""

import re
from functools import cache
from pathlib import Path

from .entries import CatalogueError, Feature, Hat, Module, Overlay, Parameter, Pi, Variant
from .reader import read, read_hats, read_pi

__all__ = ["ROOT", "CatalogueError", "Feature", "Hat", "Module", "Overlay", "Parameter", "Variant",
           "hats", "is_pi", "modules", "overlays", "pi", "read"]

ROOT = Path(__file__).resolve().parents[2]


@cache
def modules() -> dict[str, Module]:
    """Returns the modules by name, sorted by their key `order`."""
    return {module.name: module for module in read(ROOT / "catalogue")}


@cache
def overlays() -> dict[str, Overlay]:
    """Returns the overlays by name."""
    return {overlay.name: overlay for module in modules().values()
            for overlay in module.overlays.values()}


@cache
def hats() -> list[Hat]:
    return read_hats(ROOT / "catalogue")


@cache
def pi() -> Pi:
    return read_pi(ROOT / "catalogue")


def is_pi(board: str) -> bool:
    """Tells whether the name of a board is that of a Pi which the catalogue knows."""
    return board.startswith("Raspberry Pi") and any(
        re.search(pattern, board) for pattern in pi().filters.values())
