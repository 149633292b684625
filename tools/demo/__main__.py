# SPDX-License-Identifier: GPL-2.0-only
"""Shows the drivers on simulated modules, and writes what their glass shows as PNG."""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PIL import Image

from harness.host import HarnessError, step
from harness.kernel import stock_kernel
from harness.parts import MODULES
from harness.system import assemble

from . import dial, photo, scenes, sheet

SHOWN = [(module, module.buses[-1]) for module in MODULES if not module.board]


def _run_guests(image_path: Path | None) -> tuple[list[sheet.Column], list[Image.Image]]:
    # The image is read first, so that a bad file is refused before any download.
    image = photo.load(image_path) if image_path else None
    kernel = stock_kernel()
    with tempfile.TemporaryDirectory(prefix="tinyoled-demo-") as directory:
        system = assemble(kernel, Path(directory), ["libdrm-dev"], ["evdev"])
        with step(f"Booting Linux {kernel.release} for each module"), ThreadPoolExecutor() as pool:
            plays = [pool.submit(scenes.play, system, module, bus, image) for module, bus in SHOWN]
            dial_frames = dial.play(system)
            return ([sheet.Column(*shown, play.result()) for shown, play in zip(SHOWN, plays)],
                    dial_frames)


def _write(columns: list[sheet.Column], dial_frames: list[Image.Image], directory: Path) -> None:
    drawings = {"contact-sheet": sheet.draw_sheet(columns)}
    for column in columns:
        levels = column.shots.get(scenes.PHOTO, column.shots[scenes.CARD])
        drawings[column.module.name] = sheet.draw_glass(column.module, levels)
        if not levels.getbbox():
            print(f"Note: the image is too dark to light any pixel of the {column.module.title}. "
                  "Transparent parts count as black.")

    print("==> What the simulated glass shows:")
    directory.mkdir(parents=True, exist_ok=True)
    for name, drawing in drawings.items():
        drawing.save(directory / f"{name}.png")
        print(f"    {directory / name}.png")
    dial.write_gif(dial_frames, directory / "dial.gif")
    print(f"    {directory}/dial.gif")


def main() -> int:
    parser = argparse.ArgumentParser(prog="demo", description=__doc__)
    # make passes IMAGE=~/photo.png on as it is under some shells.
    parser.add_argument("--image", type=lambda text: Path(os.path.expanduser(text)),
                        help="a picture of your own to show")
    parser.add_argument("--output", type=Path, required=True, help="the directory for the PNGs")
    arguments = parser.parse_args()
    try:
        _write(*_run_guests(arguments.image), arguments.output)
    except (HarnessError, OSError) as error:
        print(f"make demo: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
