# SPDX-License-Identifier: GPL-2.0-only
"""Typical uses of a small display. The first frame of each scene is not counted."""

import math
import random
from collections.abc import Callable

from PIL import Image, ImageChops, ImageDraw, ImageFont

FRAMES = 13
LINE = 8

Size = tuple[int, int]
Scenes = dict[str, Callable[[Size, int], Image.Image]]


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


def _messages(first: int, count: int) -> list[str]:
    words = "link up down eth0 wlan0 usb 1-1 new device mounted ok retry 42 timeout".split()
    return [" ".join(random.Random(line).choices(words, k=8))
            for line in range(first, first + count)]


def _scrolling(size: Size, frame: int) -> Image.Image:
    return _text(size, _messages(frame, size[1] // LINE))


def _creep(size: Size, frame: int) -> Image.Image:
    return _text(size, _messages(20, size[1] // LINE + FRAMES), top=-frame)


def _menu(size: Size, frame: int) -> Image.Image:
    items = ["Now playing", "Albums", "Artists", "Playlists", "Radio", "Volume", "Network", "Off"]
    image = _text(size, items)
    top = LINE * (frame % (size[1] // LINE))
    row = 0, top, size[0], top + LINE
    image.paste(ImageChops.invert(image.crop(row)), row)
    return image


def _alarm(size: Size, frame: int) -> Image.Image:
    image = _text(size, ["Wake up!", "06:30"], 14, 2)
    return ImageChops.invert(image) if frame % 2 else image


def _log(size: Size, frame: int) -> Image.Image:
    return _text(size, ["System log", *_messages(frame, size[1] // LINE - 2), "eth0 up, 2 users"])


def _marquee(size: Size, frame: int) -> Image.Image:
    image = _text(size, ["Now playing"])
    height = size[1] // 2
    title = _text((4 * size[0], height), ["Harbour Lights, live at the Old Mill"], height)
    image.paste(title, (-frame, size[1] // 4))
    return image


def _chart(size: Size, frame: int) -> Image.Image:
    def height(time: int) -> int:
        value = 0.5 + 0.3 * math.sin(time / 9) + 0.2 * random.Random(time).uniform(-1, 1)
        return LINE + round(value * (size[1] - LINE - 1))

    image = _text(size, ["CPU load"])
    ImageDraw.Draw(image).line([(x, height(x + frame)) for x in range(-1, size[0] + 1)], 255)
    return image


def _noise(size: Size, frame: int) -> Image.Image:
    grays = bytes(17 * (byte // 16) for byte in range(256))
    return Image.frombytes("L", size, random.Random(frame).randbytes(size[0] * size[1])
                           .translate(grays))


SCENES: Scenes = {
    "Unchanged": lambda size, frame: _status(size, 0),
    "Clock": _clock,
    "Status": _status,
    "Sprite": _sprite,
    "Scrolling": _scrolling,
    "Noise": _noise,
}

# The menu comes after the creep, which leaves the start line between two pages.
EVERYDAY: Scenes = {
    "Creep": _creep,
    "Menu": _menu,
    "Alarm": _alarm,
    "Log": _log,
    "Marquee": _marquee,
    "Chart": _chart,
}

ALL_SCENES = SCENES | EVERYDAY


def frames(size: Size, scenes: Scenes) -> list[Image.Image]:
    """The frames of all scenes, one scene after the other"""
    return [draw(size, frame) for draw in scenes.values() for frame in range(FRAMES)]
