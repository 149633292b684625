# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoledctl text`, on the host."""

import gzip
import io
import random
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageFont, PcfFontFile

from paper import EACH_GLASS, GRAY, MONO, ROUND, difference

SENTENCE = "Grüße: the quick brown fox jumps"


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    """Gives the witness: it has Pillow draw lines of the font 5x8 from the top left corner."""
    path = tmp_path_factory.mktemp("font") / "5x8.pil"
    pcf = gzip.decompress(Path("/usr/share/fonts/X11/misc/5x8-ISO8859-1.pcf.gz").read_bytes())
    PcfFontFile.PcfFontFile(io.BytesIO(pcf)).save(str(path))

    def typed(*lines):
        image = Image.new("L", MONO.size)
        for row, line in enumerate(lines):
            ImageDraw.Draw(image).text((0, 8 * row), line, 255, ImageFont.load(str(path)))
        return image
    return typed


def follow(paper, content, *options, **keywords):
    return paper("text", "-", *options, stdin=content, **keywords).frame


def test_words_wrap_at_spaces_and_at_line_ends(paper, typed):
    frame = paper("text", "--size", "8", "--align", "left", "-5", "°C and a long line of words",
                  "\n\nend", "--", "--size").frame
    assert difference(frame, typed("", "", "-5 °C and a long line of", "words", "",
                                   "end --size")) == 0


@pytest.mark.parametrize("glass", EACH_GLASS, ids=str)
def test_text_is_as_large_as_fits(paper, glass):
    for words in "12:34", SENTENCE:
        frame = paper("text", words, glass=glass).frame
        left, top, right, bottom = frame.getbbox()
        assert not glass.hides(frame)
        assert right - left > 0.7 * glass.width or bottom - top > 0.6 * glass.height
        assert glass.levels > 2 or len(frame.getcolors()) == 2

    # Nothing is cut off: larger glass shows the same pixels at that size.
    frame = paper("text", "j0j", "--size", "16", glass=glass).frame
    whole = paper("text", "j0j", "--size", "16", glass=GRAY if glass.levels > 2 else MONO).frame
    assert frame.crop(frame.getbbox()).tobytes() == whole.crop(whole.getbbox()).tobytes()


def test_alignment(paper):
    boxes = [paper("text", "HH", "--size=10", "--align", side).frame.getbbox()[::2]
             for side in ("left", "center", "right")]
    assert boxes == [(0, 11), (58, 69), (116, 127)]
    assert not ROUND.hides(paper("text", SENTENCE, "--align=left", glass=ROUND).frame)


def test_a_font_is_a_name_or_a_file(paper):
    named, filed, plain = (paper("text", "Hi", *font).frame for font in (
        ["--font=DejaVuSerif"], ["--font=/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf"], []))
    assert difference(named, filed) == 0 < difference(named, plain)
    assert difference(paper("text", "Hi", "--font=6x13").frame,
                      paper("text", "Hi", "--size=13").frame) == 0


def test_other_scripts_have_letters_of_their_own(paper):
    assert len({paper("text", letter).frame.tobytes() for letter in "éЖΩ日本한→"}) == 7
    assert "U+10FFFD" in paper("text", "\U0010fffd").message


def test_too_much_text_shows_its_start_and_fails(paper):
    for font in [], ["--font=6x13"]:
        result = paper("text", "word " * 20000, *font)
        assert result.status == 1 and "does not fit" in result.message
        assert result.frames[0].getbbox()[3] > 50


@pytest.mark.parametrize("words, status, cause", [
    ([], 2, "needs words"), (["a", "--size=5"], 2, "from 6"), (["a", "--size=65"], 2, "only 64"),
    (["a", "--align=top"], 2, "not left"), (["a", "--font=Absent"], 2, "no font 'Absent'"),
    (["a", "--font=9x15", "--size=8"], 2, "no size of 8"), (["a", "--font=/dev/zero"], 1, "64 MiB"),
    (["a", f"--font={__file__}"], 1, "not a font")])
def test_bad_options_change_nothing(paper, words, status, cause):
    result = paper("text", *words)
    assert (result.status, result.frames) == (status, []) and cause in result.message


@pytest.mark.parametrize("content, lines", [
    (b"one\n\ntwo\r\nthree", ["one", "", "two", "three"]),
    (b"10 percent\r99\r", ["99"]),
    (b"".join(b"%d\n" % n for n in range(9000)), [str(n) for n in range(8992, 9000)]),
    (b"a" * 25 + b"\n" + b"b" * 26, ["a" * 25, "b" * 25, "b"]),
    (b"\xef\xbb\xbfa\x1b[2J\x1b]0;b\7\0\t%s%n", ["a^[[2J^[]0;b^G^@ %s%n"]),
    (b"\n" * 16383 + "ü".encode(), [""] * 7 + ["ü"]),
], ids=["line-ends", "progress", "scroll", "wrap", "escapes", "split-character"])
def test_following_standard_input(paper, typed, content, lines):
    assert difference(follow(paper, content), typed(*lines)) == 0


def test_broken_utf8_loses_no_good_character(paper):
    assert difference(follow(paper, b"a\xc3b\xffc\xc2\x9b"),
                      follow(paper, "a\ufffdb\ufffdc\ufffd".encode())) == 0


@pytest.mark.parametrize("glass", EACH_GLASS, ids=str)
def test_noise_is_only_text(paper, glass):
    noise = random.Random(1).randbytes(3000) + "\u0301".encode() * 300 + b"M" * 200
    frame = follow(paper, noise, glass=glass)
    assert frame.getbbox() and not glass.hides(frame)
    assert paper("text", "--", noise.replace(b"\0", b""), glass=glass).status == 1
