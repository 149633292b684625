# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit suites."""

import time

from harness.host import ROOT
from harness.parts import MODULES

SUITES = sorted(path.name.removesuffix("-test.c") for path in ROOT.glob("kunit/*-test.c"))
MOST_SECONDS = 900


def run_suites(guest, effort=1):
    """Gives the results of each suite, and the kernel's complaints."""
    guest.run(f"/sbin/modprobe --all {' '.join({module.driver for module in MODULES})}")

    # Together, the suites may take longer than one command is allowed to.
    guest.run(f"(/sbin/modprobe tinyoled-kunit effort={effort} || true; touch /tmp/ran) "
              "> /tmp/said 2>&1 &")
    deadline = time.monotonic() + effort * MOST_SECONDS
    while guest.attempt("test -e /tmp/ran")[0]:
        assert time.monotonic() < deadline, guest.run("dmesg | tail -n 40")
        time.sleep(1)
    assert guest.run("rm /tmp/ran; cat /tmp/said") == ""

    # A busy host makes any test look slow.
    complaints = [line for line in guest.take_complaints() if "be marked slow" not in line]
    return {suite: guest.run(f"cat /sys/kernel/debug/kunit/{suite}/results")
            for suite in SUITES} | {"complaints": complaints}
