# SPDX-License-Identifier: GPL-2.0-only
"""Finds KCSAN's reports in a kernel log, and tells our data races from the kernel's own."""

import re
from collections.abc import Iterable

# The log must hold all of a test's reports. KCSAN watches four times as many accesses as usual.
KERNEL_OPTIONS = "log_buf_len=8M kcsan.skip_watch=1000"
START = "echo on > /sys/kernel/debug/kcsan"

RULE = "=" * 66
TITLE = "BUG: KCSAN: "
REPORT_LINE = re.compile(r"$| \S+( \[\w+\])?$|.* to 0x\w+ of \d+ bytes by |value changed: "
                         r"| bits changed: |Reported by Kernel Concurrency Sanitizer"
                         r"|CPU: |Tainted: |Hardware name: |Workqueue: ")

STACK = re.compile(r"bytes by .*\n((?: .*\n)+)")
OUR_FRAME = re.compile(r"\[(tinyoled\w*|it7259|ec35ah)\]")

# These work on memory that their caller hands them, so a race in them is the caller's.
HELPER = re.compile(r" _*(drm_|fb_|sys_|list_|kfifo_|bitmap_|find_|mem(cpy|set|cmp|move|chr)|str)")


def _is_ours(report: str) -> bool:
    """Whether our code made one of the two accesses, by itself or through a helper.

    The scheduler, the timers and the allocators have races that they tolerate.
    Our code is often further down in those stacks, but cannot prevent them.
    """
    for stack in STACK.findall(report):
        for frame in stack.splitlines():
            if OUR_FRAME.search(frame):
                return True
            if not HELPER.match(frame):
                break
    return False


def separate(log: Iterable[str]) -> tuple[list[str], list[str]]:
    """Returns the lines that belong to no report of KCSAN, and the reports that are ours."""
    others: list[str] = []
    reports: list[str] = []
    inside = False
    for line in log:
        if line.startswith(TITLE):
            if RULE in others[-4:]:
                del others[-1 - others[::-1].index(RULE)]
            reports.append(line + "\n")
            inside = True
        elif inside and line == RULE:
            inside = False
        elif inside and REPORT_LINE.match(line):
            reports[-1] += line + "\n"
        else:
            # The other CPU may also print in the middle of a report.
            others.append(line)
    return others, [report for report in reports if _is_ours(report)]
