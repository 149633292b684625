# SPDX-License-Identifier: GPL-2.0-only
"""The debugfs file "command". KUnit compares its tables with the models'."""

import time

import pytest

import pictures
from displays import (ACM041B_UART, OED042_I2C, OED042_SPI, REX128128D_SPI, SSD1306_SPI,
                      WEA160128B_SPI, WEO012864U_I2C, WEO012864U_SPI)

COMMAND = "/sys/kernel/debug/dri/0/command"


@pytest.mark.parametrize("overlay, commands", [
    (ACM041B_UART, ["d0", "0x95 0x40 0x20 0x10 0x01", "8100004869", "f3", "a4 01"]),
    (WEO012864U_SPI, ["a7", "96 01 00 3f 00 01", "9f", "b8" + bytes(range(1, 64)).hex()]),
    (WEO012864U_I2C, ["c1 01 02 03", "a5", "fd 16"]),
], ids=["acm041b", "weo012864u-spi", "weo012864u-i2c"])
def test_the_next_frame_undoes_commands(attach, overlay, commands):
    display = attach(overlay).load()
    picture = display.noise(1)
    display.show(picture)
    settings = display.settings()

    for command in commands:
        display.guest.run(f"echo {command} > {COMMAND}")
    assert display.glass() != display.levels(picture)
    assert display.settings() != settings

    display.show(picture)
    assert display.settings() == settings


@pytest.mark.parametrize("overlay, commands, settings", [
    (OED042_I2C, ["scroll-setup left 0 7 4 28 99", "scroll start", "blink 3", "zoom-in",
                  "diagonal-setup right 1 0 7 4 1 0 127", "scroll start"], {"23 33", "d6 01"}),
    (REX128128D_SPI, ["scroll-setup right 0 7 127 0 63", "scroll start",
                      "grays " + " ".join(map(str, range(3, 18)))],
     {"b8 " + bytes(range(3, 18)).hex(" ")}),
    (WEA160128B_SPI, ["scroll-setup up 0 127 0 159 7", "scroll start", "scroll stop",
                      "scroll start", "breathe 2", "linear-grays"],
     {"23 82 01", "b8 " + bytes(range(0, 96, 6)).hex(" ")}),
], ids=["ssd1315", "ssd1327", "ch1120"])
@pytest.mark.parametrize("wiring", ["", pytest.param("reset=25", marks=pytest.mark.soak)],
                         ids=["reset-not-wired", "reset"])
def test_an_effect_runs_until_the_next_frame(attach, overlay, commands, settings, wiring):
    display = attach(overlay, wiring=wiring).load()
    picture = display.noise(1)
    display.show(picture)
    before = display.settings()

    for command in commands:
        display.guest.run(display.command("tinyoledctl", "send", *command.split()))
    assert set(display.settings()) - set(before) == settings | {"2f"}
    first = display.glass()
    time.sleep(0.1)
    assert display.levels(picture) != first != display.glass()

    display.show(picture)
    assert display.settings() == before


def test_a_rectangle_appears(attach):
    display = attach(ACM041B_UART).load()
    display.guest.run(f"echo 92 08 04 17 0b 01 > {COMMAND}")
    wanted = display.dark()
    wanted.paste(1, (8, 4, 24, 12))
    pictures.assert_same(display.glass(), wanted)


@pytest.mark.parametrize("overlay, refusals", [
    (ACM041B_UART, {"c0 01": "the datasheet has no opcode c0",
                    "9e 01": "9e takes 2 arguments, not 1",
                    "9e 80 00": "argument 1 of 9e is 80, not 00 to 7f",
                    "f6 01": "f6: the driver cannot work in AT mode"}),
    (WEO012864U_SPI, {"": "no opcode", "a7 z": "byte 2 is not two hex digits",
                      "15 09 08": "15: the end lies before the start",
                      "b8" * 65: "more than 64 bytes"}),
    (OED042_SPI, {"2f": "2f: the scroll must be set up first",
                  "8d 10": "the chip's effects have no opcode 8d",
                  "26 00 03 00 02 00 7f": "26: the end lies before the start"}),
], ids=["acm041b", "weo012864u", "oed042"])
def test_a_bad_command_is_refused_with_its_reason(attach, overlay, refusals):
    display = attach(overlay).load()
    before = display.read("bytes")
    for command, reason in refusals.items():
        status, output = display.guest.attempt(f"echo {command} > {COMMAND}")
        assert status and b"Invalid argument" in output
        assert display.guest.take_complaints()[0].endswith(f"command refused: {reason}")
    assert display.read("bytes") == before
    assert display.guest.run(f"stat -c %a:%u {COMMAND}") == "200:0"


def test_a_dark_display_takes_no_command(attach):
    guest = attach(WEO012864U_SPI).load().guest
    _, output = guest.attempt(f"echo 4 > /sys/class/graphics/fb0/blank; echo af > {COMMAND}")
    assert b"busy" in output
    assert guest.take_complaints()[0].endswith("the display is off")


def test_a_controller_without_a_table_has_no_file(attach):
    assert "command" not in attach(SSD1306_SPI).load().guest.run("ls /sys/kernel/debug/dri/0/")
