# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, one test for each."""

import re

import pytest

from harness.host import ROOT

SUITES = sorted(path.name.removesuffix("-test.c") for path in ROOT.glob("kunit/*-test.c"))


@pytest.fixture(scope="module")
def guest(machines):
    with machines.borrow(options="kunit.enable=1") as guest:
        guest.run("/sbin/modprobe --all tinyoled-ssd1315 tinyoled-ssd1327 tinyoled-kunit")
        yield guest


@pytest.mark.parametrize("suite", SUITES)
def test_suite(guest, suite):
    results = guest.run(f"cat /sys/kernel/debug/kunit/{suite}/results")
    print(results)
    assert re.findall(r"not ok .*|.*# SKIP.*", results) == []
    assert re.search(rf"^ok 1 {suite}$", results, re.MULTILINE)
