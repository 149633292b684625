# SPDX-License-Identifier: GPL-2.0-only
"""Each wrong setting changes the test card. This also draws the manual's picture of them."""

import pytest
from PIL import Image, ImageDraw, ImageFont

from demo import sheet
from displays import (ACM041B_UART, SH1106_I2C, SSD1306_I2C, SSD1316_I2C, WEO012864U_SPI, Display,
                      checked)
from harness.host import BUILD
from harness.parts import parse_glass
from pictures import of_image

SYMPTOMS = [
    ("Right", SSD1306_I2C, [], ""),
    ("1. Upside down", SSD1306_I2C, ["rotate=180"], ""),
    ("2. Mirrored", SSD1306_I2C, ["hflip"], ""),
    ("3. Shifted, with noise at one edge", SH1106_I2C, ["col_offset=0"], ""),
    ("4. Rows interleaved", SSD1306_I2C, ["com_pins=sequential"], ""),
    ("5. Every second row dark", SSD1306_I2C, ["height=32"], ""),
    ("6. Rows swapped in pairs", SSD1306_I2C, [], "swapped=1"),
    ("7. Scattered dots", ACM041B_UART, [], "pages=1"),
    ("8. Grays backwards", WEO012864U_SPI, [], ""),
    ("9. Garbage after scrolling", SSD1316_I2C, [], ""),
]


def after_scrolling(display):
    """The card has too little to scroll, so this returns the glass after two lines of a log."""
    width, height = display.module.size
    log = Image.new("1", (width, height + 16))
    for line in range(log.height // 8):
        ImageDraw.Draw(log).text((0, 8 * line - 2), f"line {line}: {7 ** (line + 12)}", 1)
    pages = [of_image(log.crop((0, top, width, top + height))) for top in (0, 8, 16)]
    steps = [step for page in pages[1:] for step in (f"load={display.put(page)}", "dirty")]
    glass, = display.client("kms-client", *display.buffer(pages[0]), "set=0,0", *steps,
                            display.look)
    assert glass != display.levels(pages[-1])
    return glass


@pytest.mark.soak
def test_no_two_look_alike(machines, system):
    column, row = sheet.TILE_WIDTH + sheet.MARGIN, sheet.TILE_WIDTH // 2 + sheet.LINE + sheet.MARGIN
    picture = Image.new("RGB", (3 * column + sheet.MARGIN, 4 * row + sheet.MARGIN),
                        sheet.BACKGROUND)
    looks = set()
    for index, (title, overlay, parameters, wiring) in enumerate(SYMPTOMS):
        with (machines.borrow([overlay.line(*parameters)]) as guest,
              checked(Display(guest, overlay, system, wiring=wiring)) as display):
            display.load()
            invert = "echo a7 > /sys/kernel/debug/dri/0/command" if "Grays" in title else ""
            glass = parse_glass(display.guest.output(f"""
                {display.command('tinyoledctl', 'pattern')} > /tmp/said &
                until grep -qs TOP /tmp/said; do sleep 0.05; done
                {invert}
                cat {display.path}/glass; kill $!; wait; rm /tmp/said"""))
            if "scrolling" in title:
                glass = after_scrolling(display)
                display.unload()
            display.write("pardon", 1)

        looks.add(glass.tobytes())
        left, top = sheet.MARGIN + index % 3 * column, sheet.MARGIN + index // 3 * row
        ImageDraw.Draw(picture).text((left, top), title, sheet.INK,
                                     ImageFont.truetype(sheet.FONT, 20))
        picture.paste(sheet.draw_glass(overlay.module, glass), (left, top + sheet.LINE))

    picture.save(BUILD / "symptoms.png")
    assert len(looks) == len(SYMPTOMS)
