# SPDX-License-Identifier: GPL-2.0-only
"""What the demo makes of the user's file."""

import io
import random

import pytest
from PIL import Image

from demo import photo
from harness.host import HarnessError

ORIENTATION = 0x0112


def strip(mode, *pixels):
    image = Image.new(mode, (len(pixels), 1))
    for x, pixel in enumerate(pixels):
        image.putpixel((x, 0), pixel)
    return image


def palette(*indices):
    image = strip("P", *indices)
    image.putpalette([255, 255, 255, 90, 90, 90, 200, 200, 200])
    return image


@pytest.fixture
def reload(tmp_path):
    def reload(image, suffix, **options):
        image.save(tmp_path / f"image.{suffix}", **options)
        return photo.load(tmp_path / f"image.{suffix}")
    return reload


@pytest.mark.parametrize("image, suffix, options, grays", [
    (strip("1", 0, 1), "png", {}, [0, 255]),
    (strip("L", 7, 200), "bmp", {}, [7, 200]),
    (strip("L", 7, 200), "png", {"transparency": 200}, [7, 0]),
    (strip("LA", (200, 255), (200, 51), (200, 0)), "png", {}, [200, 40, 0]),
    (strip("RGBA", (255, 255, 255, 0), (100, 100, 100, 255)), "png", {}, [0, 100]),
    (strip("RGB", (9, 9, 9), (80, 80, 80)), "png", {"transparency": (80, 80, 80)}, [9, 0]),
    (palette(0, 1, 2), "png", {}, [255, 90, 200]),
    (palette(0, 1, 2), "png", {"transparency": bytes([51, 255, 0])}, [51, 90, 0]),
    (palette(0, 1, 2), "gif", {"transparency": 0}, [0, 90, 200]),
    (strip("L", 10, 20), "gif", {"save_all": True, "append_images": [strip("L", 1, 2)]}, [10, 20]),
    (strip("CMYK", (0, 0, 0, 0), (0, 0, 0, 255)), "tiff", {}, [255, 0]),
    (strip("LAB", (0, 0, 0), (255, 0, 0)), "tiff", {}, [0, 255]),
    (strip("I;16", 0, 0x4040, 0xffff), "png", {}, [0, 64, 255]),
    (strip("I;16", 0, 200), "png", {}, [0, 1]),
    (strip("I", 0x4040, 0x8080), "png", {"transparency": 0x8080}, [64, 0]),
    (strip("I;16", 0, 0x4040, 0xffff), "tiff", {}, [0, 64, 255]),
    (strip("I;16B", 0, 0x40ff, 0xffff), "tiff", {}, [0, 65, 255]),
    (strip("I", 0, 0x4040, 0xffff), "pgm", {}, [0, 64, 255]),
    (strip("I", 0, 64, 200), "tiff", {}, [0, 64, 200]),
    (strip("I", -1000, 0, 4000), "tiff", {}, [0, 51, 255]),
    (strip("F", 0, 0.2, 1), "tiff", {}, [0, 51, 255]),
    (strip("F", float("nan"), 0.2, float("inf")), "tiff", {}, [0, 51, 255]),
], ids=lambda value: getattr(value, "mode", value if isinstance(value, str) else ""))
def test_each_kind_of_pixel(reload, image, suffix, options, grays):
    assert list(reload(image, suffix, **options).getdata()) == [(gray,) * 3 for gray in grays]


@pytest.mark.parametrize("suffix", ["jpg", "png", "tiff", "webp"])
@pytest.mark.parametrize("orientation, size, corner", [
    (1, (48, 32), (0, 0)), (2, (48, 32), (47, 0)), (3, (48, 32), (47, 31)), (4, (48, 32), (0, 31)),
    (5, (32, 48), (0, 0)), (6, (32, 48), (31, 0)), (7, (32, 48), (31, 47)), (8, (32, 48), (0, 47)),
])
def test_exif_orientation(reload, suffix, orientation, size, corner):
    image, exif = Image.new("RGB", (48, 32)), Image.Exif()
    image.paste("white", (0, 0, 16, 16))
    exif[ORIENTATION] = orientation
    upright = reload(image, suffix, exif=exif)
    assert upright.size == size
    corners = [(x, y) for x in (0, size[0] - 1) for y in (0, size[1] - 1)]
    assert [place for place in corners if upright.getpixel(place)[0] > 128] == [corner]


def test_a_damaged_exif_block_does_not_cost_the_picture(reload):
    image = Image.new("RGB", (8, 8), "white")
    for suffix in "jpg", "png", "webp":
        assert reload(image, suffix, exif=b"Exif\0\0nonsense").getextrema()[0] == (255, 255)


def test_pillows_limit_on_pixels_does_not_apply(reload, monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    assert reload(Image.new("1", (100, 100)), "png").size == (100, 100)


@pytest.mark.parametrize("size, box", [
    ((72, 40), (0, 0, 72, 40)), ((1, 1), (16, 0, 56, 40)), ((3000, 1000), (0, 8, 72, 32)),
    ((20000, 1), (0, 19, 72, 20)), ((1, 20000), (35, 0, 36, 40)),
])
def test_any_size_fits_whole_and_centred(size, box):
    fitted = photo.fit(Image.new("RGB", size, "white"), (72, 40))
    assert fitted.size == (72, 40)
    assert fitted.getbbox() == box
    assert fitted.crop(box).getextrema() == ((255, 255),) * 3


def half_a_png():
    file = io.BytesIO()
    Image.frombytes("L", (64, 64), random.Random(1).randbytes(4096)).save(file, "png")
    return file.getvalue()[:2000]


@pytest.mark.parametrize("content, cause", [
    (b"a shopping list\n", "is not an image"), (b"", "is not an image"),
    (half_a_png(), "truncated"), (None, "No such file"),
], ids=["text", "empty", "cut-short", "missing"])
def test_a_bad_file_is_named_with_the_cause(tmp_path, content, cause):
    path = tmp_path / "photo.png"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(HarnessError, match=cause) as error:
        photo.load(path)
    assert str(path) in str(error.value)
