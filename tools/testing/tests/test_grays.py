# SPDX-License-Identifier: GPL-2.0-only
"""The setting `grays`"""

import itertools
import time

import pytest

from displays import EACH_MODEL, OED042_SPI, WEA160128B_SPI, quickly_on
from harness.parts import MODULES

GRAY = [each for each in EACH_MODEL if each.module in MODULES and each.module.levels > 2]
EACH_TABLE = quickly_on(*{overlay.module.entry.controllers: overlay for overlay in GRAY}.values(),
                        among=GRAY)


def chips_table(display):
    """The pulse widths of the levels 1 to 15, from the arguments that the model has got"""
    args, = (bytes.fromhex(line)[1:] for line in display.settings() if line.startswith("b8 "))
    if len(args) == 8:
        steps = [nibble + 1 for byte in args[1:] for nibble in (byte & 15, byte >> 4)]
        return list(itertools.accumulate([args[0], *steps]))
    return list(args[3::4] if len(args) == 63 else args[-15:])


def table(first, least_step, greatest_step, last):
    """Starts with the least steps, and ends with the greatest."""
    widths = [last]
    for level in range(13, -1, -1):
        widths.insert(0, max(first + level * least_step, widths[0] - greatest_step))
    return widths


def text(widths):
    return ",".join(map(str, widths))


def set_by_tool(display, value):
    status, said = display.guest.attempt(display.command("tinyoledctl", "set", f"grays={value}"))
    return status, said.decode()


@EACH_TABLE
def test_a_table_lasts(attach, overlay):
    display = attach(overlay, "no_reset", wiring="").load()
    first, step, last = overlay.module.entry.grays
    wanted = table(first[0] + 1, *step, last[1] - 1)
    display.show(display.noise(1))
    usual, blinks = display.settings(), display.read("blinks")

    assert set_by_tool(display, text(wanted)) == (0, "")
    assert display.guest.run(f"cat {display.sysfs}/grays") == text(wanted)
    display.show(display.noise(2))
    assert (chips_table(display), display.read("blinks")) == (wanted, blinks)

    # Only the refresh can notice this.
    display.write("options", "power_cycle=1")
    time.sleep(0.3)
    display.set("refresh_seconds", 1)
    display.expect(display.levels(display.noise(2)))
    display.set("refresh_seconds", 0)
    assert chips_table(display) == wanted

    display.guest.run("cd /sys/class/graphics/fb0; echo 4 > blank; echo 0 > blank")
    assert chips_table(display) == wanted

    display.set("grays", "default")
    assert display.settings() == usual

    display.set("grays", f"'{' '.join(map(str, wanted))}'")
    display.unload()
    assert [line for line in usual if line.startswith("b8 ")][0] in display.settings()


@EACH_TABLE
def test_the_tool_the_driver_and_the_chip_agree_on_the_limits(display):
    first, step, last = display.module.entry.grays
    good = [table(first[0], *step, last[0]), table(first[0], *step, last[1]),
            table(first[1], *step, last[1] if step[1] < 20 else first[1] + 14 * step[0])]
    for widths in good:
        assert set_by_tool(display, text(widths)) == (0, ""), widths
        assert chips_table(display) == widths

    flat = [*good[1][:7], good[1][6] + step[0] - 1, *good[1][8:]]
    for widths in ([first[0] - 1, *good[0][1:]], flat, [*good[1][:-1], last[1] + 1],
                   [*good[0][:-1], last[0] - 1], good[0][1:], [*good[0], 255], ["x"]):
        status, said = set_by_tool(display, text(widths))
        assert status == 2 and "grays" in said, widths
        assert display.guest.attempt(f"echo {text(widths)} > {display.sysfs}/grays")[0], widths
    assert "grays takes 15 widths from %d-%d" % first in display.guest.take_complaints()[0]
    assert chips_table(display) == good[-1]


@pytest.mark.parametrize("overlay, parameters, cause", [
    (OED042_SPI, [], "has no gray table"), (WEA160128B_SPI, ["format=mono"], "format=mono has none")
], ids=["1-bit glass", "format=mono"])
def test_a_display_without_grays_says_so(attach, overlay, parameters, cause):
    status, said = set_by_tool(attach(overlay, *parameters).load(), "default")
    assert status and cause in said
