# SPDX-License-Identifier: GPL-2.0-only
"""Test pictures, and what the manual says that a glass makes of them."""

import random
import struct
from dataclasses import dataclass

from PIL import Image, ImageChops

XRGB8888, RGB565, R8 = FORMATS = "XR24", "RG16", "R8"
BYTES_PER_PIXEL = {XRGB8888: 4, RGB565: 2, R8: 1}


def _widen(word):
    red, green, blue = word >> 11, word >> 5 & 63, word & 31
    return red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2


@dataclass(frozen=True)
class Picture:
    format: str
    size: tuple
    pixels: bytes

    @property
    def pitch(self):
        return self.size[0] * BYTES_PER_PIXEL[self.format]

    def colours(self):
        if self.format == R8:
            return [(gray, gray, gray) for gray in self.pixels]
        if self.format == RGB565:
            return [_widen(word) for word, in struct.iter_unpack("<H", self.pixels)]
        return [(red, green, blue) for blue, green, red in struct.iter_unpack("BBBx", self.pixels)]

    def levels(self, count):
        lumas = ((77 * red + 150 * green + 29 * blue) >> 8 for red, green, blue in self.colours())
        return Image.frombytes("L", self.size, bytes(luma * count // 256 for luma in lumas))

    def with_bytes(self, other, start, end):
        return Picture(self.format, self.size,
                       self.pixels[:start] + other.pixels[start:end] + self.pixels[end:])

    def with_box(self, other, box):
        left, top, right, bottom = box
        picture, step = self, BYTES_PER_PIXEL[self.format]
        for y in range(top, bottom):
            row = y * self.pitch
            picture = picture.with_bytes(other, row + left * step, row + right * step)
        return picture


def of_image(image):
    return Picture(XRGB8888, image.size, image.convert("RGB").tobytes("raw", "BGRX"))


def noise(seed, format, size):
    length = size[0] * size[1] * BYTES_PER_PIXEL[format]
    return Picture(format, size, random.Random(seed).randbytes(length))


def black(size):
    return Picture(XRGB8888, size, bytes(size[0] * size[1] * 4))


def scrolled(picture, rows):
    """Returns the picture moved up. The rows that leave come back at the bottom."""
    cut = rows * len(picture.pixels) // picture.size[1]
    return Picture(picture.format, picture.size, picture.pixels[cut:] + picture.pixels[:cut])


def assert_same(glass, wanted):
    assert glass.size == wanted.size
    box = ImageChops.difference(glass, wanted).getbbox()
    assert box is None, f"the glass differs within {box}; its levels span {glass.getextrema()}"


def assert_all_same(seen, wanted):
    assert len(seen) == len(wanted)
    for glass, levels in zip(seen, wanted):
        assert_same(glass, levels)
