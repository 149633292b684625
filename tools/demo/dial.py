# SPDX-License-Identifier: GPL-2.0-only
"""Runs examples/dial.c on the round module, turns its knob and touches it."""

from pathlib import Path

from PIL import Image

from harness.guest import boot
from harness.host import ROOT
from harness.parts import REX128128D, InputPart, Part
from harness.programs import build_program
from harness.system import System

from .scenes import check_clean, glass_after
from .sheet import BACKGROUND, draw_glass

MOVES = [("knob", "turn=2")] * 12 + [("knob", "turn=-2")] * 4 + [("touch", "finger=75,75 lift=1")]
FRAME_MS, PAUSE_MS = 120, 900


def play(system: System) -> list[Image.Image]:
    """Returns the levels on the glass at the start, and after each move."""
    program = build_program(system, "dial", ROOT / "examples/dial.c")
    with boot(system, ["tinyoled-rex128128d-spi"]) as guest:
        part = Part(guest, REX128128D, "spi")
        inputs = {name: InputPart(guest, name) for name in ("touch", "knob")}
        guest.autoload()
        guest.run("/sbin/modprobe --quiet evdev || true")
        frames = [glass_after(part, f"{guest.put(program.read_bytes())} >/dev/null 2>&1 &")]
        frames += [glass_after(part, f"echo {words} > {inputs[name].path}/options")
                   for name, words in MOVES]
        check_clean(part)
    return frames


def write_gif(frames: list[Image.Image], path: Path) -> None:
    pictures = []
    for levels in frames:
        glass = draw_glass(REX128128D, levels)
        pictures.append(Image.new("RGB", glass.size, BACKGROUND))
        pictures[-1].paste(glass, mask=glass)
    pictures[0].save(path, save_all=True, append_images=pictures[1:], loop=0,
                     duration=[FRAME_MS] * (len(frames) - 2) + [PAUSE_MS] * 2)
