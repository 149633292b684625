# SPDX-License-Identifier: GPL-2.0-only
"""The commands of tinyoledctl. test_doctor.py has the doctor."""

import json
import shlex

import pytest
from PIL import Image, ImageOps

from displays import (ACM041B_UART, OED042_I2C, OED042_SPI, REX128128D_SPI, WEA160128B_SPI,
                      WEO012864U_SPI)
from harness.guest import NO_CONSOLE
from harness.parts import parse_glass
from pictures import assert_same


def ctl(display, words):
    status, output = display.guest.attempt(display.command("tinyoledctl", *shlex.split(words)))
    return status, output.decode()


def test_list(round_module):
    module = round_module("rotate=90")
    module.guest.run(f"cat {module.put(module.noise(1))} > /dev/fb0")
    module.expect(module.levels(module.noise(1)).rotate(90))
    status, output = ctl(module, "list --json")
    listed, = json.loads(output)
    assert status == 0 and listed.pop("counters")["bytes"] == module.counter("bytes") > 16384
    nodes = listed.pop("nodes")
    assert (nodes["fb"], nodes["card"]) == ("/dev/fb0", "/dev/dri/card0")
    assert {nodes["touch"], nodes["knob"]} == {"/dev/input/event0", "/dev/input/event1"}
    assert listed == {
        "name": "spi0.0", "module": "raystar,rex128128d", "driver": "tinyoled-ssd1327",
        "bus": "spi",
        "width": 128, "height": 128, "rotation": 90, "status": "lit",
        "settings": {"brightness": 155, "max_brightness": 255, "dither": "none",
                     "refresh_seconds": 60, "shift_seconds": 0, "idle_seconds": 0,
                     "invert": 0, "scroll": "rows", "scroll_reversed": 0, "grays": "default"}}
    assert "refresh_seconds  60" in ctl(module, "list")[1]


def test_exit_codes_without_a_display(attach):
    display = attach(OED042_SPI)
    for words, code, text in [
            ("--help", 0, "Usage"), ("", 2, "a command is missing"),
            ("lst", 2, "'lst' is no command"),
            ("list --seconds 3", 2, "list has no option --seconds"), ("list --json", 3, "[]"),
            ("pattern now", 2, "takes no argument"), ("pattern", 3, "there is no display"),
            ("doctor --config /absent", 1, "/absent: No such file")]:
        status, output = ctl(display, words)
        assert (status, text in output) == (code, True), (words, output)


def test_set_changes_all_or_nothing(attach):
    display = attach(OED042_I2C).load()
    assert ctl(display, "-d fb0 set brightness=9 dither=ordered idle_seconds=500") == (0, "")
    assert "81 09" in display.settings()

    for words, code in [("set dither=none brightness=256", 2), ("set dither=none dither=yes", 2),
                        ("set dither=none colour=red", 2), ("set idle_seconds=-1", 2),
                        ("set dither", 2), ("-d fb7 set dither=none", 3)]:
        assert ctl(display, words)[0] == code, words
    assert display.guest.run(f"cd {display.sysfs}; cat dither idle_seconds") == "ordered\n500"


@pytest.mark.parametrize("overlay", [OED042_I2C, WEA160128B_SPI], ids=str)
def test_the_pattern_tells_every_turn_and_mirror(display):
    glass = parse_glass(display.guest.output(f"""
        {display.command('tinyoledctl', 'pattern')} > /tmp/said &
        until grep -qs TOP /tmp/said; do sleep 0.05; done
        cat {display.path}/glass; kill $!; wait; rm /tmp/said"""))
    brightest = display.module.levels - 1
    assert ImageOps.expand(ImageOps.crop(glass, 1), 1, brightest) == glass
    assert len(glass.getcolors()) == display.module.levels
    assert all(glass.transpose(turn).tobytes() != glass.tobytes() for turn in Image.Transpose)


@pytest.mark.parametrize("overlay, size, cell", [
    (OED042_I2C, "18 columns and 6 lines", (4, 6)),
    (REX128128D_SPI, "16 columns and 16 lines", (8, 8))], ids=["oed042", "rex128128d"])
def test_the_console_comes_and_goes(attach, overlay, size, cell):
    display = attach(overlay, options=f"{NO_CONSOLE} vt.global_cursor_default=0").load()
    status, output = ctl(display, "console on")
    assert status == 0 and size in output
    display.guest.run(r"printf '\033[2J\033[2;2H\033[47m ' > /dev/tty1")
    wanted = display.dark()
    wanted.paste(0xaa * display.module.levels // 256, (*cell, 2 * cell[0], 2 * cell[1]))
    display.expect(wanted)

    assert ctl(display, "console off") == (0, "")
    display.guest.run("echo more > /dev/tty1; sleep 0.2")
    assert_same(display.glass(), display.dark())


def test_send_to_the_acm041b(attach):
    display = attach(ACM041B_UART).load()
    assert "circle outline|filled X Y RADIUS LIT\n" in ctl(display, "send")[1]
    assert ctl(display, "send rectangle filled 8 4 23 11 1") == (0, "")
    wanted = display.dark()
    wanted.paste(1, (8, 4, 24, 12))
    assert_same(display.glass(), wanted)
    assert ctl(display, "send text 4 0 'Hi there'") == (0, "")
    assert display.glass().crop((0, 32, 128, 40)).getbbox()

    for words, cause in [("circle filled 1 2", "usage: "), ("scroll sideways 9", "not one of up|"),
                         ("fly", "no command of"), ("pixel on 128 0", "argument 1 of 9e is 80")]:
        status, output = ctl(display, f"send {words}")
        assert status == 2 and cause in output
    assert len(display.guest.take_complaints()) == 1


def test_a_long_text_is_split_and_wraps(attach):
    display = attach(ACM041B_UART).load()
    text = "The quick brown fox jumps over the lazy dog"
    assert ctl(display, f"send text 1 3 '{text}'") == (0, "")
    assert ctl(display, f"send large-text 4 0 '{text[:30]}'") == (0, "")

    # The model draws a block for each character.
    wanted = display.dark()
    for top, first, part, cell, block in (8, 3, text, (6, 8), (5, 7)), \
            (32, 0, text[:30], (8, 16), (8, 16)):
        for place, letter in enumerate(part, first):
            line, column = divmod(place, 128 // cell[0])
            x, y = column * cell[0], top + line * cell[1]
            wanted.paste(letter != " ", (x, y, x + block[0], y + block[1]))
    assert_same(display.glass(), wanted)

    for words, cause in [(f"7 0 '{text}'", "43 characters, and 21 fit"),
                         (f"0 0 '{text}\N{DEGREE SIGN}'", "ASCII"), (f"0 21 '{text}'", "COLUMN")]:
        status, output = ctl(display, f"send text {words}")
        assert status == 2 and cause in output
    assert_same(display.glass(), wanted)


def test_send_to_the_ssd1357(attach):
    display = attach(WEO012864U_SPI).load()
    for words in "scroll-setup 1 0 63 2", "scroll start", "mode inverse":
        assert ctl(display, f"send {words}") == (0, "")
    assert {"9f", "a7"} <= set(display.settings())


def test_report(attach):
    display = attach(OED042_I2C).load()
    config = display.guest.put(b"dtoverlay=tinyoled-oed042-i2c\n# my secret\n")
    status, output = ctl(display, f"report --config {config}")
    assert status == 0 and "secret" not in output
    for text in ("Linux 6.", "dtoverlay=tinyoled-oed042-i2c", "tinyoled_ssd1315", "|reset",
                 "Initialized tinyoled", "osptek,oed042", "Fault: "):
        assert text in output
