# SPDX-License-Identifier: GPL-2.0-only
"""What everyday screens cost on the wire, and the settings `invert` and `scroll=all`."""

import pytest
from PIL import ImageOps

from bench import scenes
from bench.wire import Traffic
from displays import (ACM041B_UART, EACH_CONTROLLER, OVERLAYS, REX128128D_I2C, SSD1306_I2C,
                      SSD1315_I2C, SSD1322_SPI, SSD1362_I2C, WEA160128B_SPI, WEO012864U_SPI,
                      Overlay, glasses, quickly_on)
from harness.parts import BY_MODEL, parse_glass
from pictures import assert_same, of_image, scrolled

SHIFTING = [overlay for overlay in OVERLAYS
            if "shift" in overlay.module.entry.unconfirmed and overlay.bus == "i2c"]
SLOW = pytest.mark.soak


def play(display, names):
    """Plays scenes and checks their last frame. Returns the last one's cost a frame."""
    size, count = display.module.size, f"run=cat {display.path}/transfers {display.path}/bytes"
    steps = ["buffer=XR24,%d,%d" % size, "set=0,0"]
    for image in scenes.frames(size, {name: scenes.ALL_SCENES[name] for name in names}):
        steps += [f"load={display.put(of_image(image))}", "dirty", count]
    output = display.guest.output(display.command("kms-client", *steps, display.look))
    counts = list(map(int, output[:output.index(b"P")].split()))[-2 * scenes.FRAMES:]
    assert_same(glasses(output)[0], display.levels(of_image(image)))

    transfers, sent = counts[-2] - counts[0], counts[-1] - counts[1]
    return Traffic(transfers, sent).cost(display.overlay.bus) / (scenes.FRAMES - 1)


@pytest.mark.parametrize("overlay, scroll, names, most", [
    (SSD1306_I2C, "rows", ["Creep", "Menu"], 2500),
    (SSD1306_I2C, "rows", ["Alarm"], 200),
    pytest.param(REX128128D_I2C, "rows", ["Alarm"], 200, marks=SLOW),
    (SSD1306_I2C, "all", ["Log"], 1400),
    *((overlay, "all", ["Marquee"], 500) for overlay in SHIFTING),
    *(pytest.param(overlay, "all", ["Chart"], 700, marks=SLOW) for overlay in SHIFTING),
    pytest.param(WEO012864U_SPI, "all", ["Creep"], 0.12 * 24576, marks=SLOW),
    (WEO012864U_SPI, "all", ["Scrolling"], 0.2 * 24576),
    (WEA160128B_SPI, "all", ["Scrolling"], 0.2 * 10240),
    (SSD1322_SPI, "rows", ["Scrolling"], 0.15 * 8192),
    (Overlay(BY_MODEL["sh1107-128x64"], "i2c"), "all", ["Scrolling"], 0.25 * 9 * 1024),
    pytest.param(SSD1362_I2C, "all", ["Log"], 0.15 * 9 * 8192, marks=SLOW),
], ids=str)
def test_cost_of_a_scene(attach, overlay, scroll, names, most):
    display = attach(overlay, f"scroll={scroll}", "refresh_seconds=0")
    display.write("options", f"unconfirmed={int(scroll == 'all')}")
    assert 0 < play(display.load(), names) <= most


@quickly_on(WEA160128B_SPI, among=[WEA160128B_SPI, WEO012864U_SPI, SSD1315_I2C])
def test_scroll_all_comes_and_goes_under_a_picture(attach, overlay):
    display = attach(overlay, "rotate=180")
    display.write("options", "unconfirmed=1")
    display.load()
    for step, setting in enumerate(["all", "rows", "all", "none"]):
        picture = scrolled(display.noise(1), 8 * step)
        display.guest.run(f"cat {display.put(picture)} > /dev/fb0")
        wanted = display.levels(picture).rotate(180)
        display.expect(wanted)
        display.set("scroll", setting)
        assert_same(display.glass(), wanted)


@EACH_CONTROLLER
def test_invert(attach, overlay):
    display = attach(overlay, "invert").load()
    picture, brightest = display.noise(1), display.module.levels - 1
    plain = display.levels(picture)
    inverse = ImageOps.invert(plain).point(lambda level: level - 255 + brightest)

    display.guest.run(f"cat {display.put(picture)} > /dev/fb0")
    display.expect(inverse)
    assert_same(parse_glass(display.guest.output(f"cat {display.sysfs}/screenshot")), inverse)

    for value, wanted in ("off", plain), ("1", inverse):
        before = int(display.read("data_bytes"))
        display.set("invert", value)
        assert_same(display.glass(), wanted)
        if overlay != ACM041B_UART and overlay.module != WEO012864U_SPI.module:
            assert int(display.read("data_bytes")) == before

    assert b"Invalid argument" in display.guest.attempt(f"echo maybe > {display.sysfs}/invert")[1]
    assert display.guest.run(f"cat {display.sysfs}/invert") == "1"
