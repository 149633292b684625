# SPDX-License-Identifier: GPL-2.0-only
"""Somebody who answers the checkup by looking at the glass, and who knows nothing of its faults."""

import re
from itertools import groupby, pairwise

from PIL import Image, ImageOps

Turn = Image.Transpose

# "Ignore the very edges for now."
EDGE = 4

TOP = ["###..#..##.",
       ".#..#.#.#.#",
       ".#..#.#.##.",
       ".#..#.#.#..",
       ".#...#..#.."]


def dotted_box(gap):
    """An outline, with this many dark pixels between it and a dot"""
    side, dark = "#" * (2 * gap + 5), "." * gap
    return [side, *gap * [f"#{dark}...{dark}#"], *3 * [f"#{dark}###{dark}#"],
            *gap * [f"#{dark}...{dark}#"], side]


def turned(image, turn):
    return image if turn is None else image.transpose(turn)


def rows(image):
    """The picture as text, where # is lit"""
    text = "".join("#" if level else "." for level in image.tobytes())
    return [text[start:start + image.width] for start in range(0, len(text), image.width)]


def middle(image):
    return image.crop((EDGE, 0, image.width - EDGE, image.height))


def runs(values):
    return sum(1 for value, _ in groupby(values) if value)


def has_square(lines):
    """Tells whether the solid square is on the left."""
    return "#" * 9 in lines[len(lines) // 2][EDGE:30]


def reads_top(image):
    box = image.getbbox()
    return box and rows(image.crop(box).resize((11, 5), Image.Resampling.NEAREST)) == TOP


class Owner:
    """Each method is named after a card. `held` and `panel` say how glass and touch panel lie."""

    def __init__(self, display, held=None, panel=None):
        self.display, self.held, self.panel = display, held, panel
        self.round = display.module.round

    def answer(self, card):
        return getattr(self, card.replace("-again", "").replace("-", "_"))(self.display.glass())

    def shape(self, glass):
        """The owner can see the glass's size, and knows where it was bought."""
        module = self.display.module
        return next((each.shape for each in module.entry.glasses
                     if each.words == module.parameters and each.shape), "wide")

    def columns(self, glass):
        line = rows(glass)[glass.height // 2]
        return {1: "one", 2: "two"}[runs(pixel == "#" for pixel in line)]

    def light(self, glass):
        lines = rows(middle(glass))
        barred = [line for line in lines if re.fullmatch(r"#{9,}\.{5,}#{9,}", line)]
        dark = [line for line in lines if "#" not in line]
        if len(barred) == len(lines) and "." not in lines[0][len(lines[0]) // 2]:
            return "aside"
        if all(re.fullmatch(r"(#?\.)+#{50,}(\.#?)+", line) for line in lines):
            return "ends"
        if len(barred) == len(lines):
            return "dim" if self.display.read("dim") == "1" else "right"
        if len(dark) == len(lines):
            return "dark"
        if len(barred) + len(dark) == len(lines):
            return "gaps"
        if all(re.fullmatch(r"\.+#+\.+", line) for line in lines):
            return "inverse"
        if runs(pixel == "#" for pixel in lines[2]) > 8 and len(dark) > len(lines) // 2:
            return "text"
        return "noise" if len(set(lines)) > len(lines) // 2 else "pattern"

    def rows(self, glass):
        lines = rows(middle(glass))
        if not all(re.fullmatch(r"\.*#*\.*", line) for line in lines):
            return "old" if self.light(glass) == "right" else "pattern"
        lengths = [line.count("#") for line in lines if "#" in line]
        if len(lengths) < len(lines) // 2:
            return "old"
        drops = [before - after for before, after in pairwise(lengths)
                 if before - after > glass.width // 8]
        if len(drops) != 1:
            return "striped" if drops else "right"
        return "twice" if lengths[0] < glass.width // 8 else "halves"

    def pairs(self, glass):
        return {1: "one", 2: "two"}[runs("#" in line for line in rows(middle(glass)))]

    def _word(self, glass):
        """The glass as it is held, without a stripe of noise at its edge"""
        return turned(ImageOps.expand(middle(glass), (EDGE, 0)), self.held)

    def mirror(self, glass):
        word = self._word(glass)
        turns = None, Turn.ROTATE_90, Turn.ROTATE_180, Turn.ROTATE_270
        if any(reads_top(turned(word, turn)) for turn in turns):
            return "right"
        assert any(reads_top(turned(ImageOps.mirror(word), turn)) for turn in turns)
        return "mirrored"

    def turn(self, glass):
        word = self._word(glass)
        left, top, right, bottom = word.getbbox()
        if right - left > bottom - top:
            return "top" if top + bottom < word.height else "bottom"
        return "left-side" if left + right < word.width else "right-side"

    def border(self, glass):
        lines = rows(glass)
        if self.round:
            ends = [line[0] + line[-1] for line in (lines[64], [line[64] for line in lines])]
            return "right" if ends == ["##", "##"] else "other"
        for side, word in (lines, "square"), ([line[::-1] for line in lines], "hollow"):
            if all("#" not in line[:EDGE + 1] for line in side[1:-1]):
                assert has_square(side) == (word == "square")
                return word
        whole = all(line[0] == line[-1] == "#" for line in lines)
        return "right" if whole and "." not in lines[0] + lines[-1] else "other"

    def dashes(self, glass):
        if not has_square(rows(glass)):
            glass = ImageOps.mirror(glass)
        count = runs("#" in line[:EDGE + 1] for line in rows(glass))
        return ["one", "two", "three", "four", "other"][count - 1]

    def grays(self, glass):
        glass = turned(glass, self.held)
        band = glass.crop(glass.getbbox())
        steps = [level for level, _ in groupby(band.tobytes()[:band.width])]
        if len(steps) == 8 and steps == sorted(steps):
            return "right"
        return "backwards" if steps == sorted(steps, reverse=True) else "mixed"

    def update(self, glass):
        half_width, half_height = glass.width // 2, glass.height // 2
        for left in 0, half_width:
            for top in 0, half_height:
                quarter = glass.crop((left, top, left + half_width, top + half_height))
                if rows(quarter.crop(quarter.getbbox())) not in (dotted_box(4), dotted_box(1)):
                    return "astray"
        return "right"

    def scroll(self, glass):
        lines = rows(glass)
        slanted = all(upper[:-1] == lower[1:] for upper, lower in pairwise(lines))
        return "right" if slanted and all("#" in line for line in lines) else "broken"

    def area(self, glass):
        lines = rows(glass)
        bars = all("." not in line for line in lines[:6] + lines[-6:])
        return self.scroll(glass.crop((0, 8, glass.width, glass.height - 8))) if bars else "broken"

    def shift(self, glass):
        lines = rows(glass)
        block = lines[12].find("#." * 11 + "#") + 11
        places = {lines[3].find("#" * 7) + 3: "solid", lines[3].rfind("#.....#") + 3: "hollow"}
        return places.get(block, "broken")

    def start_line(self, glass):
        inside = turned(glass.crop((1, 1, glass.width - 1, glass.height - 1)), self.held)
        upright = reads_top(inside) and inside.getbbox()[1] < 8
        lines = rows(glass)
        framed = all(line[0] == line[-1] == "#" for line in lines)
        return "right" if upright and framed and "." not in lines[0] + lines[-1] else "broken"

    start_column = start_line

    def press(self, spot):
        """Touches the one lit pixel, or the middle of the lit ones, of a picture of the glass."""
        left, top, right, bottom = turned(spot, self.panel).getbbox()
        x, y = (150 * (low + high) // 256 for low, high in ((left, right), (top, bottom)))
        self.display.touch.do(f"finger={x},{y} wait_ms=100 lift=1 wait_ms=100")

    def touch(self, glass):
        self.press(glass)
        return "done"

    def knob(self, glass):
        self.display.knob.do("turn=-12 turn=12 wait_ms=100")
        return "done"
