# SPDX-License-Identifier: GPL-2.0-only
"""A guest's device tree: QEMU's machine, the virtual board, and overlays."""

import re
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import libfdt

from .architecture import ARM64
from .host import ROOT, run
from .overrides import properties, with_parameters

BOARD = ROOT / "tools/sim/board/board.dtsi"
PHANDLE = r"\tphandle = <(0x\w+)>"


def _compile(source: str, blob: Path) -> Path:
    blob.with_suffix(".dts").write_text(source)
    run("dtc", "-@", "-q", "-o", blob, blob.with_suffix(".dts"))
    return blob


@cache
def machine(qemu: tuple[str, ...] = ARM64.qemu) -> str:
    """Returns the source of the tree that QEMU makes for this command line."""
    with tempfile.TemporaryDirectory() as directory:
        run(*qemu, "-machine", "dumpdtb=machine.dtb", cwd=Path(directory))
        return run("dtc", "-q", "-O", "dts", Path(directory, "machine.dtb"))


def bare(directory: Path, base: str) -> Path:
    """Writes a tree without the board."""
    return _compile(base, directory / "guest.dtb")


def compose(directory: Path, overlays: Path, lines: Sequence[str], changes: str = "",
            base: str | None = None) -> Path:
    """Writes a tree into `directory`, and returns it.

    Each of `lines` is what follows `dtoverlay=` in config.txt. `changes` is
    source that is appended to the result; it may use the overlays' labels.
    """
    blob = _compile((base or machine()) + BOARD.read_text(), directory / "guest.dtb")

    for line in lines:
        name, *parameters = line.split(",")
        overlay = directory / f"{name}.dtbo"
        overlay.write_bytes(with_parameters((overlays / overlay.name).read_bytes(), parameters))
        run("fdtoverlay", "-i", blob, "-o", blob, overlay)

    if changes:
        # Decompiling drops the labels.
        labels = "".join(f"{label}: &{{{path[:-1].decode()}}} {{ }};\n" for label, path
                         in properties(libfdt.Fdt(blob.read_bytes()), "/__symbols__").items())
        _compile(run("dtc", "-q", "-O", "dts", blob) + labels + changes, blob)
    return blob


def compose_live(directory: Path, overlays: Path, lines: Sequence[str], changes: str,
                 base: str) -> bytes:
    """As compose(), but returns the board alone, as an overlay for a guest that runs on `base`."""
    blob = compose(directory, overlays, lines, changes, base="/dts-v1/;")
    run("fdtput", "-r", blob, "/aliases", "/__symbols__")
    nodes = run("dtc", "-q", "-O", "dts", blob).partition("/ {")[2]

    # The kernel adds `step` to each phandle of an overlay, but cannot find the references to
    # them in this one. Subtracting it here keeps the references right.
    step = 1 + max(int(number, 16) for number in re.findall(PHANDLE, base))
    nodes = re.sub(PHANDLE, lambda old: f"phandle = <{(int(old[1], 16) - step) % 2 ** 32}>", nodes)
    return _compile(f'/dts-v1/; / {{ fragment {{ target-path = "/"; __overlay__ {{ {nodes} }}; }};',
                    blob).read_bytes()
