# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, one test for each."""

import re

import pytest

from harness.host import ROOT
from harness.parts import MODULES

pytestmark = pytest.mark.xdist_group("kunit")

SUITES = sorted(path.name.removesuffix("-test.c") for path in ROOT.glob("kunit/*-test.c"))


@pytest.fixture(scope="module")
def reports(machines):
    """Runs all suites in one guest. Gives the results of each, and the kernel's complaints."""
    with machines.borrow(options="kunit.enable=1") as guest:
        drivers = " ".join(module.driver for module in MODULES)
        guest.run(f"/sbin/modprobe --all {drivers} tinyoled-kunit")
        return {suite: guest.run(f"cat /sys/kernel/debug/kunit/{suite}/results")
                for suite in SUITES} | {"complaints": guest.take_complaints()}


@pytest.mark.parametrize("suite", SUITES)
def test_suite(reports, suite):
    print(reports[suite])
    assert re.findall(r"not ok .*|.*# SKIP.*", reports[suite]) == []
    assert re.search(rf"^ok 1 {suite}$", reports[suite], re.MULTILINE)


def test_the_kernel_does_not_complain(reports):
    assert not reports["complaints"], "\n".join(reports["complaints"])
