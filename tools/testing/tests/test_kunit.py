# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, one test for each."""

import re

import pytest

from harness.host import ROOT
from harness.parts import MODULES

pytestmark = [pytest.mark.xdist_group("kunit"), pytest.mark.no_kcsan]

SUITES = sorted(path.name.removesuffix("-test.c") for path in ROOT.glob("kunit/*-test.c"))


def run_suites(machines, effort=1):
    """Runs all suites in one guest. Gives the results of each, and the kernel's complaints."""
    with machines.borrow(options="kunit.enable=1") as guest:
        drivers = " ".join(module.driver for module in MODULES)
        guest.run(f"/sbin/modprobe --all {drivers}; /sbin/modprobe tinyoled-kunit effort={effort}")
        # A busy host makes any test look slow.
        complaints = [line for line in guest.take_complaints() if "be marked slow" not in line]
        return {suite: guest.run(f"cat /sys/kernel/debug/kunit/{suite}/results")
                for suite in SUITES} | {"complaints": complaints}


@pytest.fixture(scope="module")
def reports(machines):
    return run_suites(machines)


@pytest.mark.soak
def test_the_planner_at_length(machines):
    reports = run_suites(machines, effort=8)
    assert "\nok 1 plan" in reports["plan"] and not reports["complaints"]


@pytest.mark.parametrize("suite", SUITES)
def test_suite(reports, suite):
    print(reports[suite])
    assert re.findall(r"not ok .*|.*# SKIP.*", reports[suite]) == []
    assert re.search(rf"^ok 1 {suite}$", reports[suite], re.MULTILINE)


def test_the_kernel_does_not_complain(reports):
    assert not reports["complaints"], "\n".join(reports["complaints"])
