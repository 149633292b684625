# SPDX-License-Identifier: GPL-2.0-only
"""Typical uses of a small display. The first frame of each scene is not counted."""

import random
from collections.abc import Callable

from PIL import Image, ImageDraw, ImageFont

FRAMES = 13
LINE = 8

Size = tuple[int, int]


def _text(size: Size, lines: list[str], pixels: int = LINE, top: int = 0) -> Image.Image:
    image = Image.new("L", size)
    font = ImageFont.truetype("DejaVuSansMono.ttf", pixels)
    for row, line in enumerate(lines):
        # As on a console, the text stays inside its line and is not anti-aliased.
        cell = Image.new("1", (size[0], pixels))
        ImageDraw.Draw(cell).text((1, pixels * 7 // 8), line, 1, font, anchor="ls")
        image.paste(cell, (0, top + row * pixels))
    return image


def _clock(size: Size, frame: int) -> Image.Image:
    minutes, seconds = divmod(34 * 60 + 53 + frame, 60)
    return _text(size, [f"12:{minutes:02}:{seconds:02}"], 14, size[1] // 2 - 7)


def _status(size: Size, frame: int) -> Image.Image:
    dice = random.Random(frame)
    load = dice.randrange(20, 60)
    image = _text(size, [f"CPU  {load}%", f"Temp {dice.randrange(46, 49)} C", "192.168.1.20"])
    pen = ImageDraw.Draw(image)
    pen.rectangle((1, 26, 62, 30), outline=255)
    pen.rectangle((1, 26, 1 + load * 61 // 100, 30), fill=255)
    return image


def _sprite(size: Size, frame: int) -> Image.Image:
    image = Image.new("L", size)
    left, top = 3 + 3 * frame, 2 + frame
    pen = ImageDraw.Draw(image)
    pen.ellipse((left, top, left + 11, top + 11), fill=255)
    pen.point([(left + 3, top + 4), (left + 8, top + 4)], fill=0)
    return image


def _scrolling(size: Size, frame: int) -> Image.Image:
    words = "link up down eth0 wlan0 usb 1-1 new device mounted ok retry 42 timeout".split()
    return _text(size, [" ".join(random.Random(line).choices(words, k=8))
                        for line in range(frame, frame + size[1] // LINE)])


def _noise(size: Size, frame: int) -> Image.Image:
    grays = bytes(17 * (byte // 16) for byte in range(256))
    return Image.frombytes("L", size, random.Random(frame).randbytes(size[0] * size[1])
                           .translate(grays))


SCENES: dict[str, Callable[[Size, int], Image.Image]] = {
    "Unchanged": lambda size, frame: _status(size, 0),
    "Clock": _clock,
    "Status": _status,
    "Sprite": _sprite,
    "Scrolling": _scrolling,
    "Noise": _noise,
}


def frames(size: Size) -> list[Image.Image]:
    """The frames of all scenes, one scene after the other"""
    return [draw(size, frame) for draw in SCENES.values() for frame in range(FRAMES)]
