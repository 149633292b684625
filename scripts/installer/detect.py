# SPDX-License-Identifier: GPL-2.0-only
"""OVERLAY=auto, which asks `tinyoledctl detect` for the board."""

import subprocess
from pathlib import Path

from . import InstallError
from .overlay import split

DOUBT = {"probable": "It is probably this board, but a clone can answer in the same way.",
         "guess": "The chip does not tell its kind, so this is a guess."}


def is_wanted(text: str) -> bool:
    return split(text)[0].lower() == "auto"


def complete(text: str, tool: Path) -> str:
    """Returns `text` with the board that was found in the place of "auto"."""
    result = subprocess.run([tool, "detect", "--overlay"], stdout=subprocess.PIPE, text=True)
    boards = [line.rpartition(" ")[::2] for line in result.stdout.splitlines()]
    if result.returncode or not boards:
        raise InstallError("OVERLAY=auto found no board, so tinyoled is not installed. Follow the "
                           "advice above, or name an overlay from Documentation/displays.md. "
                           "A board on SPI cannot be found.")

    lines = [",".join([board, *split(text)[1:]]) for board, _ in boards]
    if len(lines) > 1:
        raise InstallError("there are several boards. Install each that you want:" + "".join(
            f"\n    sudo make install OVERLAY={line}" for line in lines))

    board, certainty = boards[0]
    print(f"==> Found {board}. {DOUBT.get(certainty, '')}\n"
          "    If the picture is wrong after the reboot: sudo tinyoledctl checkup")
    return lines[0]
