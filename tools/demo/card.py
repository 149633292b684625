# SPDX-License-Identifier: GPL-2.0-only
"""The test card: an outline for the edges, text for the orientation, and a ramp of grays."""

from PIL import Image, ImageDraw, ImageFont

from harness.parts import Module

FONT = "DejaVuSans-Bold.ttf"
GRAYS = 16


def draw_card(module: Module) -> Image.Image:
    width, height = module.size
    card = Image.new("RGB", module.size)
    pen = ImageDraw.Draw(card)
    if module.levels == 2:
        setattr(pen, "fontmode", "1")  # no antialiasing; Pillow's type stubs lack it

    if module.round:
        pen.ellipse((1, 1, width - 2, height - 2), outline="white", width=2)
    else:
        pen.rectangle((0, 0, width - 1, height - 1), outline="white")

    for text, y, pixels in ("tinyoled", 0.30, width // 6), (f"{width}x{height}", 0.80, 10):
        pen.text((width // 2, round(height * y)), text, "white", ImageFont.truetype(FONT, pixels),
                 anchor="mm")

    step = (width - 8) // GRAYS
    left = (width - GRAYS * step) // 2
    for gray in range(GRAYS):
        x = left + gray * step
        pen.rectangle((x, round(height * 0.52), x + step - 1, round(height * 0.62)),
                      fill=(17 * gray,) * 3)
    return card
