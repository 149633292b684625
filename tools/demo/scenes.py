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

QUIET_SECONDS = 0.2
PATIENCE_SECONDS = 30


def glass_after(part: Part, command: str) -> Image.Image:
    """Runs a command, and waits until the glass shows a new picture and stays so."""
    before = last = part.glass()
    part.guest.run(command)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        time.sleep(QUIET_SECONDS)
        glass = part.glass()
        if before != glass == last and glass.getbbox():
            return glass
        last = glass
    raise HarnessError(f"{part.module.title} shows no steady picture after '{command}'")


def check_clean(part: Part) -> None:
    if faults := part.guest.take_complaints() + part.read("violations").splitlines():
        raise HarnessError("\n    ".join([f"{part.module.title} did not run cleanly:", *faults]))


def _console(part: Part) -> Image.Image:
    system, release, machine = part.guest.run("uname -srm").split()
    lines = [system, release.partition("+")[0], machine, "on tty1"]
    # The round glass hides the corners of the console.
    top, left = (6, 4) if part.module.round else (0, 0)
    text = "\n" * top + "\n".join(" " * left + line for line in lines)
    glass = glass_after(part, rf"printf '\033[2J\033[H%s' {shlex.quote(text)} > /dev/tty1")
    part.guest.run("echo 0 > /sys/class/vtconsole/vtcon1/bind")
    return glass


def _frame(part: Part, image: Image.Image) -> Image.Image:
    # The user's image may be all dark, so we cannot wait for the glass to change. Instead we
    # unblank, which returns only when the picture has been sent.
    part.guest.run(f"cd /sys/class/graphics/fb0; echo 4 > blank; "
                   f"cat {part.guest.put(image.tobytes('raw', 'BGRX'))} > /dev/fb0; "
                   f"sleep {QUIET_SECONDS}; echo 0 > blank")
    return part.glass()


def _modetest(part: Part) -> Image.Image:
    # modetest keeps its picture until its input ends.
    return glass_after(part, "sleep 600 2>&1 | modetest -M tinyoled -r >/dev/null 2>&1 &")


def play(system: System, module: Module, bus: str,
         photo: Image.Image | None) -> dict[str, Image.Image]:
    """Returns the levels on the glass for each scene."""
    with boot(system, [module.overlay(bus)],
              options="fbcon=font:VGA8x8 vt.global_cursor_default=0") as guest:
        part = Part(guest, module, bus)
        guest.autoload()
        console = _console(part)
        shots = {CARD: _frame(part, draw_card(module)), CONSOLE: console}
        own = {PHOTO: _frame(part, fit(photo, module.size))} if photo else {}
        shots[MODETEST] = _modetest(part)
        check_clean(part)
    return shots | own
