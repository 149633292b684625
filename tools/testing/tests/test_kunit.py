# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, one test for each."""

import re

import pytest

from suites import SUITES, run_suites

pytestmark = [pytest.mark.xdist_group("kunit"), pytest.mark.no_kcsan]


@pytest.fixture(scope="module")
def reports(machines):
    with machines.borrow(options="kunit.enable=1") as guest:
        return run_suites(guest)


@pytest.mark.soak
def test_the_planner_at_length(machines):
    with machines.borrow(options="kunit.enable=1") as guest:
        reports = run_suites(guest, effort=8)
    assert "\nok 1 plan-random" in reports["plan-random"] and not reports["complaints"]


@pytest.mark.parametrize("suite", SUITES)
def test_suite(reports, suite):
    print(reports[suite])
    assert re.findall(r"not ok .*|.*# SKIP.*", reports[suite]) == []
    assert re.search(rf"^ok 1 {suite}$", reports[suite], re.MULTILINE)


def test_the_kernel_does_not_complain(reports):
    assert not reports["complaints"], "\n".join(reports["complaints"])
