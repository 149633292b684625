# SPDX-License-Identifier: GPL-2.0-only
"""The filter that decides which of KCSAN's reports fail a test."""

import pytest

from harness import races

OURS = "tinyoled_flush+0x44/0x90 [tinyoled]"
WORKER = "process_one_work+0x2b0/0x740"


def report(*stacks):
    """Returns a report in the layout of kernel/kcsan/report.c."""
    lines = ["=" * 66, "BUG: KCSAN: data-race in one / other", ""]
    for cpu, stack in enumerate(stacks):
        origin = "race at unknown origin, with " if len(stacks) == 1 else ""
        lines += [f"{origin}read to 0xffff000002f1c0a8 of 4 bytes by task 31 on cpu {cpu}:",
                  *(f" {frame}" for frame in stack), ""]
    return [*lines, "value changed: 0x00000000 -> 0x00000001", "",
            "Reported by Kernel Concurrency Sanitizer on:",
            "CPU: 1 UID: 0 PID: 31 Comm: kworker/1:1 Tainted: G           O       6.12.121 #1",
            "Tainted: [O]=OOT_MODULE", "Hardware name: linux,dummy-virt (DT)",
            "Workqueue: events tinyoled_work [tinyoled]", "=" * 66]


@pytest.mark.parametrize("stacks, ours", [
    ([[OURS, WORKER], [WORKER]], True),
    ([[WORKER], ["it7259_watch+0x10/0x80 [it7259]", WORKER]], True),
    ([[OURS, WORKER]], True),
    ([[WORKER], ["__list_add_valid_or_report+0x8/0xc0", "drm_send_event+0x4/0x50", OURS]], True),
    ([["tick_nohz_handler+0x1c/0x1a0", OURS], ["__mod_timer+0x8/0x400", OURS]], False),
    ([["drm_ioctl+0x8/0x400", "__arm64_sys_ioctl+0x8/0x90"], [WORKER]], False),
], ids=["first", "second", "unknown-origin", "through-helpers", "below-timers", "not-there"])
def test_a_race_is_ours_if_we_made_one_of_its_accesses(stacks, ours):
    others, reports = races.separate(report(*stacks))
    assert (others, len(reports)) == ([], ours)


def test_other_warnings_survive_even_inside_a_report():
    mixed = report([WORKER], [WORKER])
    mixed.insert(5, "oled: retrying")
    kasan = ["=" * 66, "BUG: KASAN: slab-use-after-free in f", "", f" {OURS}", "=" * 66]
    assert races.separate(["before", *mixed, *kasan]) == (["before", "oled: retrying", *kasan], [])
