# SPDX-License-Identifier: GPL-2.0-only
"""`make demo` as a user runs it, which also puts the drivers on Debian's stock kernel."""

import pytest
from PIL import Image, ImageSequence

from demo.sheet import HEADING, MARGIN, ROW, TILE_WIDTH
from harness.host import ROOT, HarnessError, run

WHITE, BLACK = (240, 246, 255, 255), (0, 0, 0, 255)


def make_demo(image, output):
    return run("make", "demo", f"IMAGE={image}", f"DEMO_DIR={output}", cwd=ROOT)


def test_the_image_reaches_the_pngs(stock_kernel, tmp_path):
    image = Image.new("RGB", (128, 128))
    image.paste("white", (0, 0, 64, 64))
    image.paste("red", (64, 64, 128, 128))
    path = tmp_path / "Tom's \"$HOME\" photo.png"
    image.save(path)
    assert f"{tmp_path}/contact-sheet.png" in make_demo(path, tmp_path)

    # The image is centred, 40 pixels square, and each pixel is drawn 5 times as large.
    wanted = Image.new("RGBA", (360, 200), BLACK)
    wanted.paste(WHITE, (80, 0, 180, 100))
    assert Image.open(tmp_path / "oed042.png").tobytes() == wanted.tobytes()

    # Red is level 4 of 15, and the corners of the round glass do not exist.
    round_glass = Image.open(tmp_path / "rex128128d.png")
    places = (191, 191), (192, 191), (192, 192), (0, 0), (0, 191)
    assert list(map(round_glass.getpixel, places)) == [WHITE, BLACK, (64, 65, 68, 255), (0,) * 4,
                                                       WHITE]

    sheet = Image.open(tmp_path / "contact-sheet.png")
    lefts = range(MARGIN + 100, sheet.width, TILE_WIDTH + MARGIN)
    assert len(lefts) == 5
    for left in lefts:
        scenes = [sheet.crop((left, top, left + 180, top + 180)).convert("L")
                  for top in range(HEADING + 100, sheet.height, ROW)]
        assert len({scene.tobytes() for scene in scenes}) == 4
        assert all(high - low > 100 for low, high in (scene.getextrema() for scene in scenes))

    # The dial starts at 0, goes 12 clicks on and 4 back, and a touch resets it.
    gif = Image.open(tmp_path / "dial.gif")
    dial = [frame.convert("L").tobytes() for frame in ImageSequence.Iterator(gif)]
    assert [dial.index(frame) for frame in dial] == [*range(13), 11, 10, 9, 8, 0]
    assert dial[0][100 * 384 + 192] > 200 > dial[12][100 * 384 + 192]


def test_a_file_that_is_no_image_stops_it_and_spares_the_last_result(tmp_path):
    (tmp_path / "contact-sheet.png").write_text("kept")
    with pytest.raises(HarnessError, match="make demo: Makefile is not an image") as error:
        make_demo("Makefile", tmp_path)
    assert "Traceback" not in str(error.value)
    assert (tmp_path / "contact-sheet.png").read_text() == "kept"
