# SPDX-License-Identifier: GPL-2.0-only
"""Draws levels as a glass looks, and lays such drawings out as a contact sheet."""

from dataclasses import dataclass

from PIL import Image, ImageDraw, ImageFont

from harness.parts import Module

FONT = "DejaVuSans.ttf"
BACKGROUND, INK = (52, 56, 62), (225, 228, 232)

# A drawing is about this wide, whatever the module.
TILE_WIDTH = 384
MARGIN = 16
LINE = 30


@dataclass(frozen=True)
class Row:
    module: Module
    bus: str
    shots: dict[str, Image.Image]


def _glass_mask(module: Module) -> Image.Image:
    """Which pixels exist. No datasheet draws the rim of the round glass pixel by pixel."""
    width, height = module.size
    return Image.frombytes("L", module.size, bytes(
        255 * (not module.round or (2 * x + 1 - width) ** 2 + (2 * y + 1 - height) ** 2
               <= width ** 2) for y in range(height) for x in range(width)))


def draw_glass(module: Module, levels: Image.Image) -> Image.Image:
    """Returns an enlarged picture in the glass's colour, transparent where there is no glass."""
    bands = [levels.point([min(255, level * full // (module.levels - 1)) for level in range(256)])
             for full in module.colour]
    glass = Image.new("RGBA", module.size)
    glass.paste(Image.merge("RGB", bands), mask=_glass_mask(module))
    zoom = TILE_WIDTH // glass.width
    return glass.resize((zoom * glass.width, zoom * glass.height), Image.Resampling.NEAREST)


def _draw_row(row: Row) -> Image.Image:
    tiles = {title: draw_glass(row.module, levels) for title, levels in row.shots.items()}
    height = max(tile.height for tile in tiles.values())
    strip = Image.new("RGB", (len(tiles) * (TILE_WIDTH + MARGIN) + MARGIN,
                              height + 2 * LINE + 2 * MARGIN), BACKGROUND)
    pen = ImageDraw.Draw(strip)
    size = "x".join(map(str, row.module.size))
    pen.text((MARGIN, MARGIN), f"{row.module.title}, {size}, on {row.bus.upper()} (simulated)",
             INK, ImageFont.truetype(FONT, 20))

    for index, (title, tile) in enumerate(tiles.items()):
        centre = MARGIN + index * (TILE_WIDTH + MARGIN) + TILE_WIDTH // 2
        strip.paste(tile, (centre - tile.width // 2, MARGIN + LINE + 4), tile)
        pen.text((centre, MARGIN + LINE + height + 12), title, INK, ImageFont.truetype(FONT, 17),
                 anchor="ma")
    return strip


def draw_sheet(rows: list[Row]) -> Image.Image:
    strips = [_draw_row(row) for row in rows]
    sheet = Image.new("RGB", (strips[0].width, sum(strip.height for strip in strips)))
    top = 0
    for strip in strips:
        sheet.paste(strip, (0, top))
        top += strip.height
    return sheet
