# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit suites."""

from harness.host import ROOT
from harness.parts import MODULES

SUITES = sorted(path.name.removesuffix("-test.c") for path in ROOT.glob("kunit/*-test.c"))


def run_suites(guest, effort=1):
    """Gives the results of each suite, and the kernel's complaints."""
    drivers = " ".join(module.driver for module in MODULES)
    guest.run(f"/sbin/modprobe --all {drivers}; /sbin/modprobe tinyoled-kunit effort={effort}")
    # A busy host makes any test look slow.
    complaints = [line for line in guest.take_complaints() if "be marked slow" not in line]
    return {suite: guest.run(f"cat /sys/kernel/debug/kunit/{suite}/results")
            for suite in SUITES} | {"complaints": complaints}
