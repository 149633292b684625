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
LINE = 34
HEADING = MARGIN + 2 * LINE + 4
ROW = TILE_WIDTH + LINE + MARGIN


@dataclass(frozen=True)
class Column:
    module: Module
    bus: str
    shots: dict[str, Image.Image]


def _glass_mask(module: Module) -> Image.Image:
    """Returns a mask of the pixels that exist. No datasheet gives the exact rim of round glass."""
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


def draw_sheet(columns: list[Column]) -> Image.Image:
    """Puts the modules side by side, with a row for each scene."""
    scenes = list(columns[0].shots)
    sheet = Image.new("RGB", (len(columns) * (TILE_WIDTH + MARGIN) + MARGIN,
                              HEADING + len(scenes) * ROW), BACKGROUND)
    pen = ImageDraw.Draw(sheet)
    large, small = ImageFont.truetype(FONT, 26), ImageFont.truetype(FONT, 20)

    for index, column in enumerate(columns):
        centre = MARGIN + index * (TILE_WIDTH + MARGIN) + TILE_WIDTH // 2
        size = "x".join(map(str, column.module.size))
        pen.text((centre, MARGIN), column.module.title, INK, large, anchor="ma")
        pen.text((centre, MARGIN + LINE), f"{size} on {column.bus.upper()}, simulated", INK, small,
                 anchor="ma")
        for row, scene in enumerate(scenes):
            tile = draw_glass(column.module, column.shots[scene])
            top = HEADING + row * ROW + (TILE_WIDTH - tile.height) // 2
            sheet.paste(tile, (centre - tile.width // 2, top), tile)
            pen.text((centre, top + tile.height + 6), scene, INK, small, anchor="ma")
    return sheet
