# SPDX-License-Identifier: GPL-2.0-only
"""Which of the drivers' files use which, as their object files show."""

import graphlib

import pytest

from harness import modules
from harness.host import run

FRONT_ENDS = {f"display/core/{name}" for name in (
    "backlight", "debugfs", "fbdev", "fbdev-console", "fbdev-flush", "fbdev-mode", "fbdev-screen",
    "grays", "kms", "plane", "screenshot", "sysfs", "vblank")}


@pytest.fixture(scope="module")
def uses(debug_kernel, make_arguments):
    """For each file, the files whose functions or data it uses"""
    owners, needs = {}, {}
    with modules.build(debug_kernel, *make_arguments) as (directory, _):
        drivers = directory / "drivers"
        for source in drivers.rglob("*.c"):
            if not source.is_symlink():
                continue
            name = str(source.relative_to(drivers).with_suffix(""))
            needs[name] = set()
            for line in run(f"{debug_kernel.architecture.triplet}-nm", "--extern-only",
                            source.with_suffix(".o")).splitlines():
                kind, symbol = line.split()[-2:]
                if kind == "U":
                    needs[name].add(symbol)
                else:
                    owners[symbol] = name
    return {name: {owners[symbol] for symbol in symbols if symbol in owners}
            for name, symbols in needs.items()}


def test_no_files_call_each_other_in_a_circle(uses):
    assert "display/core/steps" in uses["display/core/worker"]
    graphlib.TopologicalSorter(uses).prepare()


def test_only_the_workers_steps_reach_the_hardware(uses):
    assert {name for name in uses if "display/core/steps" in uses[name]} == {"display/core/worker"}
    for name in FRONT_ENDS:
        assert all(used in FRONT_ENDS or used.startswith("display/pixel/") or
                   used.rpartition("/")[2] in ("command", "display", "property")
                   for used in uses[name]), name


def test_the_state_and_the_pixels_need_nothing_else(uses):
    assert not uses["display/core/state"] | uses["display/core/next-step"]
    for name in uses:
        if name.startswith("display/pixel/"):
            assert all(used.startswith("display/pixel/") for used in uses[name]), name
