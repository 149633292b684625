# SPDX-License-Identifier: GPL-2.0-only
"""The DRM card on each overlay.

Each look at the glass comes straight after an ioctl or an event, with no wait.
"""

import re

import pytest

from displays import EACH_BUS, EACH_CONTROLLER, OED042_SPI, having
from pictures import FORMATS, Picture, assert_all_same, assert_same


def dirty(*boxes):
    return "dirty=" + ",".join(str(number) for box in boxes for number in box)


def test_the_card_describes_the_module(display):
    report = display.guest.run("modetest -M tinyoled")
    entry = display.module.entry
    millimetres, pixels = "{}x{}".format(*entry.size_mm), "{}x{}".format(*entry.size)
    assert re.search(rf"connected\s+\S+\s+{millimetres}\s+1\s", report)
    assert round(float(re.search(rf"#0 {pixels} ([\d.]+) ", report)[1])) == entry.refresh_hz
    assert re.search(r"formats: XR24 RG16 R8 +AR24 R1\s*\n", report)
    assert display.guest.run("cat /sys/class/graphics/fb0/name") == "tinyoleddrmfb"


@EACH_CONTROLLER
@pytest.mark.parametrize("format", [FORMATS[0], *(pytest.param(format, marks=pytest.mark.soak)
                                                  for format in FORMATS[1:])])
def test_dirtyfb_with_and_without_clips(display, format):
    width, height = display.module.size
    frames = [display.noise(1, format), display.noise(2, format)]
    steps = [*display.buffer(frames[0]), "set=0,0", display.look,
             f"load={display.put(frames[1])}", "dirty", display.look]

    for seed, boxes in enumerate([[(3, 5, 36, 21)], [(0, 0, 1, 1)], [(1, 7, 4, 9)],
                                  [(width - 19, height - 3, width, height)],
                                  [(50, 2, 61, 7), (5, 30, 8, 39), (6, 28, 30, 33)]], 3):
        frame = frames[-1]
        for box in boxes:
            frame = frame.with_box(display.noise(seed, format), box)
        frames.append(frame)
        steps += [f"load={display.put(frame)}", dirty(*boxes), display.look]

    assert_all_same(display.client("kms-client", *steps), list(map(display.levels, frames)))


@EACH_CONTROLLER
def test_page_flips_in_each_format(display):
    # A legacy flip cannot change the format, so each starts with a mode set.
    frames, steps = [], []
    for format in FORMATS:
        for action in "set=0,0", "flip", "flip":
            frames.append(display.noise(len(frames), format))
            steps += [*display.buffer(frames[-1]), action, display.look]

    assert_all_same(display.client("kms-client", *steps), list(map(display.levels, frames)))


@EACH_BUS
def test_a_flip_event_waits_for_a_slow_bus(display):
    first, second = display.noise(1), display.noise(2)
    seen, = display.client("kms-client", *display.buffer(first), "set=0,0",
                           *display.buffer(second), f"run=echo 1 > {display.path}/paced", "flip",
                           f"{display.look}; echo 0 > {display.path}/paced")
    assert_same(seen, display.levels(second))


@pytest.mark.parametrize("overlay", having("clip_bytes"), ids=str)
def test_a_clip_sends_only_its_own_cells(display):
    count = f"run=cat {display.path}/data_bytes >> /tmp/counts"
    picture = display.noise(1)
    changed = Picture(picture.format, picture.size, bytes(255 - byte for byte in picture.pixels))
    display.client("kms-client", *display.buffer(picture), "set=0,0",
                   f"load={display.put(changed)}", count, dirty((9, 7, 13, 10)), count)
    before, after = map(int, display.guest.run("cat /tmp/counts; rm /tmp/counts").split())
    assert after - before == display.module.tests["clip_bytes"]


@EACH_BUS
def test_a_larger_buffer_shows_from_its_offset(display):
    width, height = display.module.size
    picture = display.noise(1, size=(width + 30, height + 20))
    box = (2, 3, 40, 30)
    changed = picture.with_box(display.noise(2, size=picture.size), box)
    seen = display.client("kms-client", *display.buffer(picture), "set=7,11", display.look,
                          f"load={display.put(changed)}", dirty(box), display.look,
                          dirty((0, 0, 5, 5)), display.look, "set=30,20", display.look)

    def view(frame, x, y):
        return display.levels(frame).crop((x, y, x + width, y + height))

    assert_all_same(seen, [view(picture, 7, 11), view(changed, 7, 11), view(changed, 7, 11),
                           view(changed, 30, 20)])


@EACH_BUS
def test_a_disabled_crtc_is_dark_and_comes_back(display):
    picture = display.noise(1)
    seen = display.client("kms-client", *display.buffer(picture), "set=0,0", "off", display.look,
                          "set=0,0", display.look)
    assert_all_same(seen, [display.dark(), display.levels(picture)])


def test_a_buffer_may_start_within_its_memory(attach):
    display = attach(OED042_SPI).load()
    picture = display.noise(1)
    seen = display.client("kms-client", "buffer=XR24,72,40,20", f"load={display.put(picture)}",
                          "set=0,0", display.look)
    assert_all_same(seen, [display.levels(picture)])


def test_flips_never_outrun_the_glass(attach):
    display = attach(OED042_SPI).load()
    took = display.guest.run(display.command("kms-client", *display.buffer(display.noise(1)),
                                             "set=0,0", "flip=101", "time"))
    assert int(took) > 100 * 0.99e9 / 150


def test_a_commit_may_follow_a_flip_at_once(attach):
    """The commit frees the flip's state while the flip's worker still runs. KASAN checks that."""
    display = attach(OED042_SPI).load()
    picture = display.noise(1)
    seen, = display.client("kms-client", *display.buffer(picture), "set=0,0",
                           "urgent", *["flip", "set=0,0"] * 20, display.look)
    assert_same(seen, display.levels(picture))
