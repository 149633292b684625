# SPDX-License-Identifier: GPL-2.0-only
"""Boots one module, shows each scene on it as a user would, and takes the glass."""

import shlex
import time

from PIL import Image

from harness.guest import boot
from harness.host import HarnessError
from harness.parts import Module, Part
from harness.system import System

from .card import draw_card
from .photo import fit

CARD, CONSOLE, MODETEST, PHOTO = "Test card", "Linux console", "modetest", "Your image"

QUIET_SECONDS = 0.3
PATIENCE_SECONDS = 30


def _glass_after(part: Part, command: str) -> Image.Image:
    """Runs a command, and waits until the bus has carried something and is quiet again."""
    before = last = part.read("data_bytes")
    part.guest.run(command)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        time.sleep(QUIET_SECONDS)
        count = part.read("data_bytes")
        if before != count == last:
            return part.glass()
        last = count
    raise HarnessError(f"{part.module.title} shows no steady picture after '{command}'")


def _console(part: Part) -> Image.Image:
    system, release, machine = part.guest.run("uname -srm").split()
    lines = [system, release.partition("+")[0], machine, "on tty1"]
    # The round glass hides the corners of the console.
    top, left = (6, 4) if part.module.round else (0, 0)
    text = "\n" * top + "\n".join(" " * left + line for line in lines)
    glass = _glass_after(part, rf"printf '\033[2J\033[H%s' {shlex.quote(text)} > /dev/tty1")
    part.guest.run("echo 0 > /sys/class/vtconsole/vtcon1/bind")
    return glass


def _frame(part: Part, image: Image.Image) -> Image.Image:
    return _glass_after(part, f"cat {part.guest.put(image.tobytes('raw', 'BGRX'))} > /dev/fb0")


def _modetest(part: Part) -> Image.Image:
    # It keeps its picture until its input ends.
    return _glass_after(part, "sleep 600 2>&1 | modetest -M tinyoled -r >/dev/null 2>&1 &")


def play(system: System, module: Module, bus: str,
         photo: Image.Image | None) -> dict[str, Image.Image]:
    """Returns the levels on the glass for each scene."""
    with boot(system, [f"tinyoled-{module.name}-{bus}"],
              options="fbcon=font:VGA8x8 vt.global_cursor_default=0") as guest:
        part = Part(guest, module, bus)
        guest.autoload()
        console = _console(part)
        shots = {CARD: _frame(part, draw_card(module)), CONSOLE: console}
        own = {PHOTO: _frame(part, fit(photo, module.size))} if photo else {}
        shots[MODETEST] = _modetest(part)

        if faults := guest.take_complaints() + part.read("violations").splitlines():
            raise HarnessError("\n    ".join([f"{module.title} did not run cleanly:", *faults]))
    return shots | own
