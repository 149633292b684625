# SPDX-License-Identifier: GPL-2.0-only
"""The user's image, from whatever Pillow opens to plain RGB in a module's size."""

import math
import struct
import warnings
from array import array
from collections.abc import Iterable
from pathlib import Path

from PIL import Image, ImageOps, UnidentifiedImageError

from harness.host import HarnessError

# This is several times the largest glass, so JPEG's quick scaling loses no visible detail.
DRAFT_SIZE = (1024, 1024)

WHITE_16_BIT = 0xffff
ORIENTATION_TAG = 0x0112


def _guess_range(levels: Iterable[float]) -> tuple[float, float]:
    """Guesses the values of black and white: the first usual range that holds every pixel."""
    finite = list(filter(math.isfinite, levels)) or [0]
    low, high = min(finite), max(finite)
    for white in 1, 255, WHITE_16_BIT:
        if 0 <= low and high <= white:
            return 0, white
    return (low, high) if low < high else (0, abs(high))


def _narrow(image: Image.Image, file_format: str | None) -> Image.Image:
    """Brings gray of more than 8 bits down to 8. Pillow's own conversion would clip it."""
    real = image if image.mode == "F" else image.convert("I").convert("F")
    levels = array("f", real.tobytes())
    is_16_bit = image.mode.startswith("I;16") or image.mode == "I" and file_format in ("PNG", "PPM")
    black, white = (0, WHITE_16_BIT) if is_16_bit else _guess_range(levels)
    scale = 255 / (white - black)
    gray = real.point(lambda level: level * scale + (0.5 - black * scale)).convert("L")
    if (key := image.info.get("transparency")) is not None:
        gray.info.clear()
        gray.putalpha(Image.frombytes("L", image.size,
                                      bytes(255 * (level != key) for level in levels)))
    return gray


def _upright(image: Image.Image) -> Image.Image:
    # Pillow turns a TIFF as it loads it, and before version 10 keeps the tag all the same.
    if image.format == "TIFF":
        return image

    try:
        exif = image.getexif()
    except (SyntaxError, struct.error):
        return image

    # exif_transpose() writes all tags out again, and fails on any that is malformed.
    for tag in set(exif) - {ORIENTATION_TAG}:
        del exif[tag]
    return ImageOps.exif_transpose(image) or image


def _flatten(image: Image.Image) -> Image.Image:
    upright = _upright(image)
    if upright.mode == "F" or upright.mode.startswith("I"):
        upright = _narrow(upright, image.format)
    elif upright.mode == "LAB":
        upright = upright.getchannel("L")

    # Where nothing is drawn, the glass is dark.
    rgba = upright.convert("RGBA")
    flat = Image.new("RGB", rgba.size)
    flat.paste(rgba, mask=rgba)
    return flat


def load(path: Path) -> Image.Image:
    """Returns the first frame, upright and in RGB."""
    # The file is the user's own and may be a panorama, so its size is not limited.
    Image.MAX_IMAGE_PIXELS = None
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path) as image:
            image.draft("RGB", DRAFT_SIZE)
            image.load()
            return _flatten(image)
    except UnidentifiedImageError as error:
        raise HarnessError(f"{path} is not an image, or not in a format that Pillow "
                           "opens, such as PNG or JPEG") from error
    except MemoryError as error:
        raise HarnessError(f"{path} is too large for this machine's memory") from error
    # Pillow's decoders raise many kinds of exception on a damaged file.
    except Exception as error:
        cause = getattr(error, "strerror", None) or error
        raise HarnessError(f"cannot read the image {path}: {cause}") from error


def fit(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Scales the whole image to fill `size` one way, and centres it on black."""
    scale = min(size[0] / image.width, size[1] / image.height)
    # ImageOps.pad() would round a thin image down to nothing.
    width, height = max(1, round(image.width * scale)), max(1, round(image.height * scale))
    # Icons and pixel art stay sharp.
    method = Image.Resampling.NEAREST if scale >= 1 else Image.Resampling.LANCZOS
    fitted = Image.new("RGB", size)
    fitted.paste(image.resize((width, height), method, reducing_gap=3),
                 ((size[0] - width) // 2, (size[1] - height) // 2))
    return fitted
