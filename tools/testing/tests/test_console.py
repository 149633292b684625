# SPDX-License-Identifier: GPL-2.0-only
"""The text console makes way for programs, and comes back."""

from contextlib import ExitStack

import pytest

from displays import REX128128D_SPI, Display, checked
from harness import guest as guests
from harness.guest import SIM
from pictures import R8, RGB565, assert_same

pytestmark = pytest.mark.xdist_group("console")

FONT = "fbcon=font:VGA8x8"

# An empty terminal without a cursor, but for two cells of light gray
BLOCK = r"printf '\033[0m\033[?25l\033[2J\033[3;2H\033[47m  \033[0m'"

# The cursor blinks every 200 ms.
CHATTER = r"printf '\033[?25hlogin: \n' > /dev/tty1; sleep 0.5"


def block(display, level=0xa):
    wanted = display.dark()
    wanted.paste(level, (8, 16, 24, 24))
    return wanted


@pytest.fixture(scope="module")
def guest(system):
    with guests.boot(system, None, options=FONT, cpus=2) as guest:
        yield guest


@pytest.fixture
def attach(guest, system):
    """Gives a display that has the console, with BLOCK on its terminal."""
    with ExitStack() as stack:
        def attach(*parameters):
            guest.fit_board(system, [REX128128D_SPI.line("refresh_seconds=0", *parameters)], "")
            display = stack.enter_context(checked(Display(guest, REX128128D_SPI, system))).load()
            guest.run(f"chvt 1; {BLOCK} > /dev/tty1")
            return display
        yield attach
    assert guest.take_complaints() == []
    assert not guest.races, "\n".join(guest.races)


def assert_stays(display, picture, command):
    """Checks that a command neither changes the glass nor causes any traffic."""
    display.expect(display.levels(picture))
    before = display.read("data_bytes")
    display.guest.run(f"{command}; sleep 0.2")
    assert_same(display.glass(), display.levels(picture))
    assert display.read("data_bytes") == before


def press(display):
    return display.command("tty-client", "key=1", "key=0")


@pytest.mark.parametrize("how", ["write", "map"])
def test_it_makes_way_until_a_key_is_pressed(attach, how):
    display = attach()
    guest = display.guest
    display.expect(block(display))
    assert guest.run(f"cat {display.sysfs}/console") == "auto"

    picture = display.noise(1)
    guest.run(CHATTER)
    if how == "write":
        display.show(picture)
    else:
        display.client("fb-client", f"load={display.put(picture)}")
    assert_stays(display, picture, f"{CHATTER}; {BLOCK} > /dev/tty1")
    assert_stays(display, picture, f"{press(display)} 3< /dev/fb0")

    guest.run(press(display))
    display.expect(block(display))


def test_the_key_that_started_a_program_does_not_bring_it_back(attach):
    display = attach()
    picture = display.noise(1)
    display.client("tty-client", "key=1", f"run=cat {display.put(picture)} > /dev/fb0", "key=2",
                   "key=0")
    assert_stays(display, picture, CHATTER)


def test_a_mapping_alone_sends_it_away_but_reading_does_not(attach):
    display = attach()
    display.guest.run(r"cat /dev/fb0 > /dev/null; printf '\033[2J' > /dev/tty1")
    display.expect(display.dark())

    display.client("fb-client", "map")
    display.guest.run(f"{BLOCK} > /dev/tty1; sleep 0.2")
    assert_same(display.glass(), display.dark())


def test_a_switch_of_terminals_brings_it_back(attach):
    display = attach()
    display.show(display.noise(1))
    display.guest.run(f"{BLOCK} > /dev/tty2; chvt 2")
    display.expect(block(display))

    # A program that goes on drawing into its mapping has the last word.
    picture = display.noise(2)
    display.client("fb-client", "map", "run=chvt 1", "sleep=500", f"load={display.put(picture)}")
    assert_stays(display, picture, CHATTER)


def test_the_return_to_text_mode_brings_it_back(attach):
    display = attach()
    draw = display.command("fb-client", "depth=16", f"load={display.put(display.noise(1, RGB565))}")
    display.client("tty-client", "graphics", f"run={draw}")
    display.expect(display.levels(display.noise(1, RGB565)))
    display.client("tty-client", "text")
    display.expect(block(display))


def test_console_on_brings_it_back_to_share_the_display(attach):
    display = attach()
    display.show(display.noise(1))
    display.guest.run(display.command("tinyoledctl", "console", "on"))
    display.expect(block(display))
    assert display.guest.run(f"cat {display.sysfs}/console") == "share"

    display.show(display.noise(2))
    display.guest.run(f"{BLOCK} > /dev/tty1")
    display.expect(block(display))


def test_the_parameter_share_lets_it_draw_over_a_picture(attach):
    display = attach("console=share")
    display.show(display.noise(1))
    display.guest.run(f"{BLOCK} > /dev/tty1")
    display.expect(block(display))

    display.set("console", "auto")
    display.show(display.noise(2))
    assert_stays(display, display.noise(2), CHATTER)


def test_the_parameter_off_keeps_it_away(attach):
    display = attach("console=off")
    display.guest.run("sleep 0.2")
    assert_same(display.glass(), display.dark())

    picture = display.noise(1)
    display.show(picture)
    assert_stays(display, picture, "; ".join([
        CHATTER, press(display), "chvt 2", display.command("tty-client", "graphics", "text")]))


def test_the_setting_off_erases_its_text_but_not_a_picture(attach):
    display = attach()
    display.expect(block(display))
    display.set("console", "off")
    display.expect(display.dark())
    display.set("console", "auto")
    display.expect(block(display))

    display.show(display.noise(1))
    assert_stays(display, display.noise(1), f"echo off > {display.sysfs}/console")

    status, output = display.guest.attempt(f"echo on > {display.sysfs}/console")
    assert status and b"Invalid argument" in output
    assert display.guest.run(f"cat {display.sysfs}/console") == "off"


def test_it_draws_at_each_depth_and_spoils_no_grays(attach):
    display = attach()
    for depth in 16, 8:
        display.guest.run(f"/bin/fbset -depth {depth}; {BLOCK} > /dev/tty1")
        display.expect(block(display))
    display.show(display.noise(1, R8))

    # A console without colours has only reverse video.
    display.guest.run(f"/bin/fbset -depth 1; {press(display)}; sleep 0.2; "
                      f"{BLOCK.replace('47m', '7m')} > /dev/tty1")
    display.expect(block(display, 0xf))


def test_it_returns_in_its_own_mode_after_a_program_is_killed(attach):
    display = attach()
    picture = display.noise(1, RGB565)
    display.guest.attempt(display.command("fb-client", "depth=16", "rows=256", "at=128",
                                          f"load={display.put(picture)}", "pan=128",
                                          "run=kill -9 $PPID"))
    assert_stays(display, picture, CHATTER)
    display.guest.run(f"{BLOCK} > /dev/tty1; {press(display)}")
    display.expect(block(display))
    assert "geometry 128 128 128 128 32" in display.guest.run("/bin/fbset")


def test_an_oops_brings_it_back(system):
    with guests.boot(system, [REX128128D_SPI.line()], options=f"{FONT} console=tty1") as guest:
        display = Display(guest, REX128128D_SPI, system).load()
        display.show(display.noise(1))
        guest.attempt(f"echo 1 > {SIM}/oops")
        assert "Oops" in "\n".join(guest.take_complaints())
        guest.run(f"{BLOCK} > /dev/tty1")
        display.expect(block(display))
        assert guest.take_complaints() == []
