# SPDX-License-Identifier: GPL-2.0-only
"""The vblank counter, its timestamps and its timer."""

import re
from collections import namedtuple
from itertools import pairwise

import pytest

from displays import ACM041B_UART, OED042_SPI, quickly_on

# A line of kms-client's trace. The times are in microseconds.
Scan = namedtuple("Scan", "sequence requested stamp answered")

TIMERS = "run=grep -c scan_begins /proc/timer_list || true"
FAR_AWAY = "queue=1000000"


def command(display, *steps):
    return display.command("kms-client", *display.buffer(display.noise(1)), "set=0,0", *steps)


def parse(output):
    return [Scan(*map(int, line.split())) for line in output.splitlines()]


def traced(display, *steps):
    return parse(display.guest.run(command(display, "trace", *steps)))


@quickly_on(OED042_SPI, ACM041B_UART)
def test_counter_and_timestamps_keep_the_rate_of_the_mode(display):
    report = display.guest.run("modetest -M tinyoled -c")
    clock_khz = int(re.search(r"#0 (?:\S+ ){10}(\d+) ", report)[1])
    period = display.module.size[0] * display.module.size[1] * 1000 / clock_khz
    assert round(1e6 / period) == display.module.entry.refresh_hz

    scans = traced(display, "vblank=1,10", "vblank=7", "run=sleep 0.2", "vblank=0", "queue=3",
                   "event")
    for least, (old, new) in zip([1] * 9 + [7, int(0.2e6 / period), 3], pairwise(scans),
                                 strict=True):
        count = new.sequence - old.sequence
        assert count >= least
        assert new.stamp - old.stamp == pytest.approx(count * period, abs=2 + count / 1000)
        assert new.stamp <= new.answered

    # The count is up to date although no timer has run for a while.
    assert scans[-2].stamp >= scans[-2].requested - period - 1


def test_each_flip_has_its_own_number_and_timestamp(attach):
    display = attach(OED042_SPI).load()
    flips = traced(display, "flip=30", "run=sleep 0.05", "flip")
    assert len(flips) == 31
    assert all(old.sequence < new.sequence for old, new in pairwise(flips))
    assert all(flip.stamp <= flip.answered for flip in flips)
    assert all(old.stamp < new.stamp for old, new in pairwise(flips))


@pytest.mark.no_kcsan
def test_a_flip_does_not_wait_for_a_vblank(counted_display):
    vblank, flip, *later = traced(counted_display, "vblank=2", "flip", "flip=5",
                                  *["run=sleep 0.02", "flip"] * 5)
    assert flip.sequence == vblank.sequence
    assert [each.sequence - flip.sequence for each in later[:5]] == [1, 2, 3, 4, 5]
    assert all(each.requested <= each.stamp <= each.answered for each in later)


def test_the_timer_runs_only_while_somebody_waits(attach):
    display = attach(OED042_SPI).load()
    # A reader of the list can miss a timer that moves meanwhile.
    counts = display.guest.run(command(display, TIMERS, "flip=3", TIMERS, "vblank=2", TIMERS,
                                       "queue=2", "event", "run=sleep 0.1", TIMERS,
                                       FAR_AWAY, *[TIMERS] * 5, "off", TIMERS)).split()
    assert counts[:4] == ["0"] * 4 and "1" in counts[4:9] and counts[9:] == ["0"]


def test_turning_the_crtc_off_ends_a_wait_and_the_count_goes_on(attach):
    display = attach(OED042_SPI).load()
    before, ended, after = traced(display, "vblank=1", FAR_AWAY, "off", "event", "set=0,0",
                                  "vblank=1")
    assert before.sequence <= ended.sequence < after.sequence < before.sequence + 100000

    status, output = display.guest.attempt(command(display, "off", "vblank=1"))
    assert status and output.endswith(b"WAIT_VBLANK: Invalid argument\n")


@pytest.mark.two_cpus
def test_unbind_ends_a_wait(attach):
    display = attach(OED042_SPI).load()
    waiter = command(display, FAR_AWAY, "run=touch /tmp/waiting", "vblank=1,1000000")
    output = display.guest.run(f"""
        {waiter} & waiter=$!
        until rm /tmp/waiting 2>/dev/null; do sleep 0.05; done
        {display.binding("unbind")}; wait $waiter || true; cat /proc/timer_list""")
    assert re.search("WAIT_VBLANK: (No such device|Invalid argument)", output)
    assert "scan_begins" not in output


def test_suspend_ends_a_wait_and_keeps_the_ramp(attach):
    display = attach(OED042_SPI).load()
    guest = display.guest
    all_white = guest.put(b"\xff" * 8 * 256)
    waiter = command(display, "trace", f"lut={all_white}", "vblank=0", FAR_AWAY,
                     "run=touch /tmp/waiting", "event", "vblank=1,2", FAR_AWAY, "event")
    program, steps = waiter.split(" ", 1)
    pid = guest.run(f"cp {program} /tmp/waiter; /tmp/waiter {steps} > /tmp/trace 2>&1 & "
                    "until rm /tmp/waiting 2>/dev/null; do sleep 0.05; done; echo $!")
    guest.suspend()
    before, ended, first, second = parse(guest.run(
        f"while grep -qs . /proc/{pid}/cmdline && [ $(wc -l < /tmp/trace) != 4 ]; "
        "do sleep 0.1; done; cat /tmp/trace"))
    glass = display.glass()
    guest.run(f"kill {pid}; wait")
    assert before.sequence <= ended.sequence < first.sequence < second.sequence
    assert glass.getextrema() == (1, 1)
