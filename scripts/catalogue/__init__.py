# SPDX-License-Identifier: GPL-2.0-only
"""The catalogue of modules, which is read from the TOML files in catalogue/."""

from functools import cache
from pathlib import Path

from .entries import CatalogueError, Module, Overlay, Parameter, Variant
from .reader import read

__all__ = ["ROOT", "CatalogueError", "Module", "Overlay", "Parameter", "Variant", "modules",
           "overlays", "read"]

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
