# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoledctl show`, on the host. Pillow is the witness."""

import random
import struct
import zlib

import pytest
from PIL import Image, ImageOps, ImageStat

from paper import EACH_GLASS, GRAY, MONO, ROUND, difference, encoded

ORIENTATION = 0x112


def blocks(size, seed=1, block=8):
    """Random blocks in the 16 grays of the glass"""
    small = size[0] // block, size[1] // block
    grays = random.Random(seed).choices(range(0, 256, 17), k=small[0] * small[1])
    return Image.frombytes("L", small, bytes(grays)).resize(size, Image.Resampling.NEAREST)


def png(size, rows=b"", depth=8, colour=0, interlace=0):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))
    header = b"IHDR" + struct.pack(">IIBBBBB", *size, depth, colour, 0, 0, interlace)
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, [header, b"IDAT" + zlib.compress(rows),
                                                       b"IEND"]))


def adam7(image):
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
              (0, 1, 1, 2)]
    return png(image.size, b"".join(
        bytes([0, *(image.getpixel((x, y)) for x in range(left, image.width, across))])
        for left, top, across, down in passes if left < image.width
        for y in range(top, image.height, down)), interlace=1)


def gif(frames, **keywords):
    return encoded(frames[0], "gif", save_all=True, append_images=frames[1:], **keywords)


def show(paper, content, *options, glass=GRAY, **variables):
    return paper("show", "-", *options, glass=glass, stdin=content, **variables)


WRITERS = {
    **{f"{format}-{mode}": lambda image, format=format, mode=mode:
       encoded(image.convert(mode), format)
       for format, modes in [("png", "L LA P RGB RGBA"), ("bmp", "L P RGB RGBA"), ("gif", "L"),
                             ("ppm", "L RGB"), ("jpeg", "L RGB CMYK")] for mode in modes.split()},
    "jpeg-progressive": lambda image: encoded(image.convert("RGB"), "jpeg", progressive=True),
    "png-interlaced": adam7,
    "png-16": lambda image: png(image.size, b"".join(
        bytes([0, *(image.getpixel((x // 2, y)) for x in range(2 * image.width))])
        for y in range(image.height)), depth=16),
    "pgm-text": lambda image: b"P2\n# words\n%d %d\n15\n" % image.size
    + b"".join(b"%d\n" % (gray // 17) for gray in image.tobytes()),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_is_shown_exactly_and_refused_if_cut(paper, kind):
    image = blocks(GRAY.size)
    content = WRITERS[kind](image)
    assert difference(show(paper, content, "--no-dither").frame, image) == 0

    for length in 12, len(content) // 2, len(content) * 9 // 10:
        result = show(paper, content[:length])
        assert (result.status, result.frames) == (1, []), length
        assert result.message.startswith("tinyoledctl: standard input "), result.message


@pytest.mark.parametrize("format", ["png", "bmp", "ppm", "gif"])
def test_one_bit_pictures_keep_every_pixel(paper, format):
    image = blocks(MONO.size, block=1).convert("1")
    assert difference(show(paper, encoded(image, format), glass=MONO).frame,
                      image.convert("L")) == 0


def test_a_file_is_known_by_its_content(paper, tmp_path):
    (tmp_path / "a b.jpg").write_bytes(encoded(blocks(GRAY.size), "png"))
    assert difference(paper("show", tmp_path / "a b.jpg", glass=GRAY).frame, blocks(GRAY.size)) == 0


@pytest.mark.parametrize("format", ["jpeg", "png"])
def test_exif_turns_it_upright(paper, format):
    for orientation in range(1, 9):
        image = blocks(GRAY.size if orientation < 5 else GRAY.size[::-1])
        exif = image.getexif()
        exif[ORIENTATION] = orientation
        content = encoded(image, format, exif=exif)
        image.info["exif"] = exif.tobytes()
        assert difference(show(paper, content, "--no-dither").frame,
                          ImageOps.exif_transpose(image)) == 0, orientation


@pytest.mark.parametrize("content", [
    encoded(Image.new("RGBA", (5, 4), (255, 255, 255, 85)), "png"),
    b"P7\nWIDTH 5\nHEIGHT 4\nDEPTH 2\nMAXVAL 3\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n" + b"\3\1" * 20,
], ids=["png", "pam"])
def test_transparency_is_over_black(paper, content):
    assert show(paper, content).frame.getextrema() == (85, 85)


def test_a_picture_that_lights_nothing_is_explained(paper):
    result = show(paper, encoded(Image.new("L", (9, 9), 255), "png", transparency=255))
    assert result.frames[0].getbbox() is None and "transparent parts" in result.message


@pytest.mark.parametrize("glass", EACH_GLASS, ids=str)
def test_it_is_as_large_as_fits_and_keeps_its_shape(paper, glass):
    for width, height in (1, 1), (3, 2), (400, 1000), (5000, 1):
        frame = show(paper, encoded(Image.new("L", (width, height), 255), "png"), glass=glass).frame
        zoom = (126 / (width ** 2 + height ** 2) ** 0.5 if glass.round
                else min(glass.width / width, glass.height / height))
        left, top, right, bottom = frame.getbbox()
        assert (right - left, bottom - top) == (max(round(width * zoom), 1),
                                                max(round(height * zoom), 1))
        assert (left, top) == ((glass.width - right + left) // 2,
                               (glass.height - bottom + top) // 2)
        assert not glass.hides(frame)


def test_a_picture_made_for_round_glass_is_not_scaled(paper):
    image = blocks(ROUND.size)
    assert difference(show(paper, encoded(image, "png"), glass=ROUND).frame, image) == 0


@pytest.mark.parametrize("format", ["png", "jpeg"])
def test_shrinking_takes_the_mean(paper, format):
    image = blocks((2560, 2048), block=8)
    frame = show(paper, encoded(image, format), "--no-dither").frame
    assert difference(frame, image.reduce(16)) <= 10


@pytest.mark.parametrize("glass", [MONO, GRAY], ids=str)
def test_dither_keeps_the_brightness(paper, glass):
    for gray in 25, 110, 200:
        image = Image.new("L", glass.size, gray)
        film = gif([image, ImageOps.invert(image)])
        for content, tolerance in (encoded(image, "png"), 2), (film, 128 / 16 / (glass.levels - 1)):
            frame = show(paper, content, glass=glass).frames[0]
            assert all(value % (255 // (glass.levels - 1)) == 0 for _, value in frame.getcolors())
            assert abs(ImageStat.Stat(frame).mean[0] - gray) <= tolerance + 1


def test_an_animation_keeps_its_times_and_its_count(paper):
    images = [blocks(GRAY.size)]
    for seed in 2, 3:
        images.append(images[-1].copy())
        images[-1].paste(blocks((16, 16), seed), (20 * seed, 40))

    for keywords, options, plays in [({}, [], 1), ({"loop": 1}, [], 2), ({"loop": 0}, [], 5),
                                     ({"loop": 0}, ["--once"], 1)]:
        result = show(paper, gif(images, duration=[30, 1500, 10], **keywords), *options, HOLDS=14)
        assert (result.status, result.holds) == (0, [30, 1500, 100] * plays)
        assert [frame.tobytes() for frame in result.frames] == [
            image.tobytes() for image in images] * plays


def dots(count, size=(4, 1), disposal=1):
    """A GIF whose frame N is one white pixel at X = N"""
    return (b"GIF89a" + struct.pack("<HHBBB", *size, 0x80, 0, 0) + b"\xff\xff\xff\0\0\0" + b"".join(
        b"\x21\xf9\4%c\5\0\0\0," % (disposal << 2) + struct.pack("<4H", x, 0, 1, 1)
        + b"\0\2\2\x44\1\0" for x in range(count)) + b";")


@pytest.mark.parametrize("disposal, left", [(1, 0), (2, 80), (3, 80)])
def test_a_frame_is_disposed_of_as_it_says(paper, disposal, left):
    assert show(paper, dots(3, disposal=disposal), HOLDS=9).frame.getbbox() == (left, 44, 120, 84)


def with_size(content, marker, offset, size):
    start = content.index(marker) + offset
    return content[:start] + size + content[start + len(size):]


SMALL = blocks((16, 16)).convert("RGB")
REFUSED = {
    "empty": (b"", "is empty"),
    "html": (b"<html>", "is not a PNG, JPEG, GIF, BMP or PNM file"),
    "png": (png((2 ** 31 - 1, 2 ** 31 - 1)), "the limit is 64 million"),
    "png-wide": (png((64_000_000, 1), depth=16, colour=6), "more than 256 MiB"),
    "jpeg": (with_size(encoded(SMALL, "jpeg"), b"\xff\xc0", 5, b"\xf0\0\xf0\0"), "61440x61440"),
    "jpeg-memory": (with_size(encoded(SMALL, "jpeg", progressive=True, subsampling=0),
                              b"\xff\xc2", 5, b"\x1f\0\x1f\0"), "more than 256 MiB"),
    "bmp": (with_size(encoded(SMALL, "bmp"), b"BM", 18, b"\0\x80\0\0" * 2), "32768x32768"),
    "pnm": (b"P5 9000 9000 255\n", "9000x9000"),
    "gif": (dots(1, (65535, 65535)), "65535x65535"),
    "gif-long": (dots(2001), "2001 frames"),
    "gif-large": (dots(201, (1000, 1000)), "200 million pixels"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_refusal_names_its_cause(paper, kind):
    content, cause = REFUSED[kind]
    result = show(paper, content)
    assert (result.status, result.frames) == (1, []) and cause in result.message, result.message


def test_what_is_no_image_file_is_refused(paper, tmp_path):
    for path, cause in [("/dev/zero", "limit of 64 MiB"), (tmp_path, "Is a directory"),
                        (tmp_path / "absent", "No such file")]:
        result = paper("show", path)
        assert result.status == 1 and cause in result.message


def test_damage_at_random_never_crashes_it(paper):
    for seed, write in enumerate([*WRITERS.values()] * 10):
        chance, content = random.Random(seed), bytearray(write(blocks((16, 16))))
        for _ in range(3):
            content[chance.randrange(min(len(content), chance.choice([40, 9999])))] ^= (
                1 << chance.randrange(8))
        result = show(paper, bytes(content), glass=MONO)
        assert (result.status, len(result.frames)) in [(0, 1), (1, 0)], seed
