# SPDX-License-Identifier: GPL-2.0-only
"""Rotation, mirroring and dither."""

import pytest
from PIL import Image, ImageOps

import pictures
from displays import (ACM041B_UART, EACH_BUS, OED042_SPI, REX128128D_SPI, WEA160128B_SPI,
                      WEO012864U_SPI)
from events import TOUCH, UP, Recorder

TURNS = [["rotate=90"], ["rotate=180"], ["rotate=270"], ["hflip"], ["vflip"],
         ["rotate=90", "hflip"], ["rotate=90", "vflip"]]
QUICK = {OED042_SPI: (0, 3), REX128128D_SPI: (1,), WEO012864U_SPI: (2,), WEA160128B_SPI: (0, 4, 5),
         ACM041B_UART: (6,)}


def on_the_glass(image, parameters):
    image = ImageOps.mirror(image) if "hflip" in parameters else image
    image = ImageOps.flip(image) if "vflip" in parameters else image
    # Pillow turns counter-clockwise too.
    return image.rotate(int(parameters[0].partition("=")[2] or 0), expand=True)


@pytest.mark.parametrize("overlay, parameters", [
    pytest.param(overlay, turn, id=f"{overlay},{','.join(turn)}",
                 marks=[] if index in quick else pytest.mark.soak)
    for overlay, quick in QUICK.items() for index, turn in enumerate(TURNS)])
def test_clients_see_an_upright_mode(attach, overlay, parameters):
    display = attach(overlay, *parameters).load()
    size = on_the_glass(display.dark(), parameters).size
    assert display.guest.run("cat /sys/class/graphics/fb0/virtual_size") == "%d,%d" % size

    picture = display.noise(1, size=size)
    changed = picture.with_box(display.noise(2, size=size), (3, 9, 38, 31))
    seen = display.client("kms-client", *display.buffer(picture), "set=0,0", display.look,
                          f"load={display.put(changed)}", "dirty=3,9,38,31", display.look)
    for glass, frame in zip(seen, [picture, changed], strict=True):
        pictures.assert_same(glass, on_the_glass(display.levels(frame), parameters))


@pytest.mark.parametrize("parameters", TURNS[:3] + TURNS[5:6], ids=",".join)
def test_a_touch_lands_on_the_pixel_under_the_finger(round_module, parameters):
    module = round_module(*parameters, "no_knob", touch="max=127")
    dot = Image.new("L", (128, 128))
    dot.putpixel((20, 45), 255)
    module.guest.run(f"cat {module.put(pictures.of_image(dot))} > /dev/fb0")
    glass = module.await_glass(on_the_glass(dot.point(lambda luma: luma // 16), parameters))

    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=%d,%d lift=1" % glass.getbbox()[:2])
    recorder.expect([(20, 45), UP])


def ramp(size):
    return Image.linear_gradient("L").rotate(90).resize(size, Image.Resampling.NEAREST)


@EACH_BUS
def test_dither_shows_a_ramp_at_once_and_in_parts(display):
    width, height = display.module.size
    image = ramp(display.module.size)
    image.paste(0, (0, 0, width, 8))
    image.paste(255, (0, 8, width, 16))
    picture, brightest = pictures.of_image(image), display.module.levels - 1
    display.show(picture)

    display.set("dither", "ordered")
    glass = display.glass()
    assert glass.crop((0, 0, width, 8)).getextrema() == (0, 0)
    assert glass.crop((0, 8, width, 16)).getextrema() == (brightest, brightest)
    means = glass.point(lambda level: level * 255 // brightest).reduce(8)
    assert max(abs(a - b) for a, b in zip(means.getdata(), image.reduce(8).getdata())) <= 6

    spoilt = picture.with_box(display.noise(1), (5, 11, 42, 38))
    seen, = display.client("kms-client", *display.buffer(spoilt), "set=0,0",
                           f"load={display.put(picture)}", "dirty=5,11,42,38", display.look)
    pictures.assert_same(seen, glass)

    display.set("dither", "none")
    display.expect(display.levels(picture))


def test_the_overlay_gives_the_first_settings(attach):
    display = attach(OED042_SPI, "dither=ordered", "refresh_seconds=7", "shift_seconds=800",
                     "idle_seconds=900").load()
    assert display.guest.run(f"cd {display.sysfs}; cat dither *_seconds").split() \
        == ["ordered", "900", "7", "800"]
