# SPDX-License-Identifier: GPL-2.0-only
"""Measures what one frame of each scene costs on the bus."""

import shlex
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops

from harness import peers
from harness.parts import WEA160128B, WEO012864U, Module, Part

from .scenes import FRAMES, SCENES, frames


@dataclass(frozen=True)
class Traffic:
    transfers: float
    bytes: float

    def cost(self, bus: str) -> float:
        """The cost in clocks on I2C, and in bytes on the other buses"""
        return 11 * self.transfers + 9 * self.bytes if bus == "i2c" else self.bytes


def _by_scene(counts: bytes) -> dict[str, Traffic]:
    """Turns the running counts of transfers and bytes after each frame into a mean per scene."""
    numbers = list(map(int, counts.split()))
    assert len(numbers) == 2 * FRAMES * len(SCENES), counts
    found = {}
    for index, name in enumerate(SCENES):
        scene = numbers[2 * FRAMES * index:][:2 * FRAMES]
        found[name] = Traffic((scene[-2] - scene[0]) / (FRAMES - 1),
                              (scene[-1] - scene[1]) / (FRAMES - 1))
    return found


def through_drm(part: Part, kms_client: Path) -> dict[str, Traffic]:
    """Reports each frame with DIRTYFB, without clips."""
    guest, images = part.guest, frames(part.module.size)
    steps = ["buffer=XR24,%d,%d" % part.module.size, "set=0,0"]
    for image in images:
        steps += [f"load={guest.put(image.convert('RGB').tobytes('raw', 'BGRX'))}", "dirty",
                  f"print={part.path}/transfers", f"print={part.path}/bytes"]
    return _by_scene(guest.output(shlex.join([guest.put(kms_client.read_bytes()), *steps])))


def through_luma(part: Part, bus: str) -> dict[str, Traffic]:
    return _by_scene(peers.run_luma(part, bus, frames(part.module.size), "transfers", "bytes"))


def _changed_bytes(module: Module, before: Image.Image, after: Image.Image) -> int:
    cell, size = (1, 8), 1
    if module.levels == 16:
        cell, size = {WEA160128B: ((1, 2), 1), WEO012864U: ((1, 1), 3)}.get(module, ((2, 1), 1))
    old, new = (image.point(lambda luma: luma * module.levels // 256) for image in (before, after))
    cells = ImageChops.difference(old, new).point(lambda step: 255 * bool(step)).reduce(cell)
    return size * (cells.width * cells.height - cells.histogram()[0])


def floor(module: Module) -> dict[str, Traffic]:
    """The bytes of RAM that change, without scrolling, as if they needed no commands"""
    images, counts, total = frames(module.size), b"", 0
    for before, after in zip([images[0], *images], images):
        total += _changed_bytes(module, before, after)
        counts += b"0 %d " % total
    return _by_scene(counts)
