# SPDX-License-Identifier: GPL-2.0-only
"""A guest's device tree: QEMU's machine, the virtual board, and overlays."""

from collections.abc import Sequence
from pathlib import Path

from .host import ROOT, run
from .overrides import with_parameters

BOARD = ROOT / "tools/sim/board/board.dtsi"

# One CPU, since guests run side by side and a second would spin on the host.
QEMU_MACHINE = ("qemu-system-aarch64", "-machine", "virt", "-cpu", "cortex-a72", "-smp", "1",
                "-m", "512", "-nodefaults", "-display", "none")


def _compile(source: str, blob: Path) -> Path:
    blob.with_suffix(".dts").write_text(source)
    run("dtc", "-@", "-q", "-o", blob, blob.with_suffix(".dts"))
    return blob


def compose(directory: Path, overlays: Path, lines: Sequence[str], changes: str = "") -> Path:
    """Writes a tree into `directory`, and returns it.

    Each of `lines` is what follows `dtoverlay=` in config.txt. `changes` is
    source that is appended to the result; it may use the overlays' labels.
    """
    blob = directory / "guest.dtb"
    run(*QEMU_MACHINE, "-machine", f"dumpdtb={str(blob).replace(',', ',,')}")
    _compile(run("dtc", "-q", "-O", "dts", blob) + BOARD.read_text(), blob)

    for line in lines:
        name, *parameters = line.split(",")
        overlay = directory / f"{name}.dtbo"
        overlay.write_bytes(with_parameters((overlays / overlay.name).read_bytes(), parameters))
        run("fdtoverlay", "-i", blob, "-o", blob, overlay)

    if changes:
        # Decompiling drops the labels.
        labels = "".join(
            f"{label}: &{{{run('fdtget', blob, '/__symbols__', label).strip()}}} {{ }};\n"
            for label in run("fdtget", "-p", blob, "/__symbols__").split())
        _compile(run("dtc", "-q", "-O", "dts", blob) + labels + changes, blob)
    return blob
