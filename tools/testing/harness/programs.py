# SPDX-License-Identifier: GPL-2.0-only
"""Builds C programs for a guest whose root has libdrm-dev."""

from pathlib import Path

from .host import run
from .system import System


def build_program(system: System, name: str, *sources: Path | str) -> Path:
    usr, triplet = system.root / "usr", system.kernel.architecture.triplet
    run(f"{triplet}-gcc", "-O2", "-Wall", "-Wextra", "-Wno-unused-parameter",
        "-Wno-missing-field-initializers", "-Werror",
        "-I", usr / "include/libdrm", "-idirafter", usr / "include",
        "-o", system.directory / name, *sources, usr / f"lib/{triplet}/libdrm.so.2", "-lm")
    return system.directory / name
