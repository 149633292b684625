# SPDX-License-Identifier: GPL-2.0-only
"""Measures what one frame of each scene costs on the bus."""

import shlex
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops

from harness import peers
from harness.parts import WEA160128B, WEO012864U, Module, Part

from .scenes import FRAMES, Scenes, frames


@dataclass(frozen=True)
class Traffic:
    transfers: float
    bytes: float

    def cost(self, bus: str) -> float:
        """The cost in clocks on I2C, and in bytes on the other buses"""
        return 11 * self.transfers + 9 * self.bytes if bus == "i2c" else self.bytes


def _by_scene(scenes: Scenes, counts: bytes) -> dict[str, Traffic]:
    """Turns the running counts of transfers and bytes after each frame into a mean per scene."""
    numbers = list(map(int, counts.split()))
    assert len(numbers) == 2 * FRAMES * len(scenes), counts
    found = {}
    for index, name in enumerate(scenes):
        scene = numbers[2 * FRAMES * index:][:2 * FRAMES]
        found[name] = Traffic((scene[-2] - scene[0]) / (FRAMES - 1),
                              (scene[-1] - scene[1]) / (FRAMES - 1))
    return found


def through_drm(part: Part, scenes: Scenes, kms_client: Path) -> dict[str, Traffic]:
    """Reports each frame with DIRTYFB, without clips."""
    guest, images = part.guest, frames(part.module.size, scenes)
    steps = ["buffer=XR24,%d,%d" % part.module.size, "set=0,0"]
    for image in images:
        steps += [f"load={guest.put(image.convert('RGB').tobytes('raw', 'BGRX'))}", "dirty",
                  f"print={part.path}/transfers", f"print={part.path}/bytes"]
    return _by_scene(scenes, guest.output(shlex.join([guest.put(kms_client.read_bytes()), *steps])))


def through_luma(part: Part, scenes: Scenes, bus: str) -> dict[str, Traffic]:
    images = frames(part.module.size, scenes)
    return _by_scene(scenes, peers.run_luma(part, bus, images, "transfers", "bytes"))


def changed_cells(module: Module, before: Image.Image, after: Image.Image) -> list[tuple[int, int]]:
    """The column and row of each cell of RAM that differs, if nothing scrolls"""
    cell = (1, 8)
    if module.levels == 16:
        cell = {WEA160128B: (1, 2), WEO012864U: (1, 1)}.get(module, (2, 1))
    old, new = (image.point(lambda luma: luma * module.levels // 256) for image in (before, after))
    cells = ImageChops.difference(old, new).point(lambda step: 255 * bool(step)).reduce(cell)
    return [(index % cells.width, index // cells.width)
            for index, differs in enumerate(cells.tobytes()) if differs]


def floor(module: Module, scenes: Scenes) -> dict[str, Traffic]:
    """The bytes of RAM that change, without scrolling, as if they needed no commands"""
    images, counts, total = frames(module.size, scenes), b"", 0
    for before, after in zip([images[0], *images], images):
        total += len(changed_cells(module, before, after)) * (3 if module == WEO012864U else 1)
        counts += b"0 %d " % total
    return _by_scene(scenes, counts)
