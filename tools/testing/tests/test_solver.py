# SPDX-License-Identifier: GPL-2.0-only
"""The solver of `make bench`, against a search that tries each single command and byte."""

import heapq
import random
import subprocess
from itertools import combinations_with_replacement, product

import pytest

from bench.optimum import ACROSS, DOWN, WITHIN_PAGE, Problem, solver

MODES = {"ssd1306": (ACROSS, DOWN, WITHIN_PAGE), "ssd1327": (ACROSS, DOWN),
         "sh1106": (WITHIN_PAGE,)}

# The columns cross from one high nibble into the next.
COLUMNS, ROWS = range(14, 18), range(3)


def commands(chip, mode, column, row):
    """Each command as its length, and the chip after it. None is an unknown axis or nibble."""
    for other in set(MODES[chip]) - {mode}:
        yield 2, other, (None, None) if other == WITHIN_PAGE else None, None
    if mode == WITHIN_PAGE:
        yield from ((1, mode, (column[0], each % 16), row) for each in COLUMNS)
        yield from ((1, mode, (each // 16, column[1]), row) for each in COLUMNS)
        yield from ((1, mode, column, each) for each in ROWS)
    else:
        yield from ((3, mode, (*ends, ends[0]), row)
                    for ends in combinations_with_replacement(COLUMNS, 2))
        yield from ((3, mode, column, (*ends, ends[0]))
                    for ends in combinations_with_replacement(ROWS, 2))


def write(mode, column, row):
    """Returns the cell that a byte goes to and the axes afterwards, or None."""
    if column is None or row is None or None in column:
        return None
    if mode == WITHIN_PAGE:
        at = 16 * column[0] + column[1]
        return ((at, row), divmod(at + 1, 16), row) if at in COLUMNS else None

    axes = [column, row]
    for index in (0, 1) if mode == ACROSS else (1, 0):
        first, last, at = axes[index]
        axes[index] = first, last, first if at == last else at + 1
        if at != last:
            break
    return (column[2], row[2]), *axes


def moves(chip, left, kind, mode, column, row):
    """`kind` is the last control byte, "Co" if another must follow, or None between messages."""
    after = [("00", length, left, *rest) for length, *rest in commands(chip, mode, column, row)]
    if written := write(mode, column, row):
        after.append(("40", 1, left - {written[0]}, mode, *written[1:]))
    for control, length, *rest in after:
        start = 0 if kind == "Co" else 11
        yield start + 18 * length, (rest[0], "Co", *rest[1:])
        yield (0 if kind == control else start + 9) + 9 * length, (rest[0], control, *rest[1:])


def cheapest(problem):
    column, row = problem.axes[:3], problem.axes[3:]
    if problem.mode == WITHIN_PAGE:
        column, row = divmod(column[2], 16), row[2]
    queue = [(0, 0, (frozenset(problem.cells), None, problem.mode, column, row))]
    seen, count = set(), 0
    while True:
        cost, _, state = heapq.heappop(queue)
        if not state[0]:
            return cost
        if state not in seen:
            seen.add(state)
            for step, after in moves(problem.chip, *state):
                count += 1
                if after not in seen:
                    heapq.heappush(queue, (cost + step, count, after))


@pytest.mark.parametrize("chip", MODES)
def test_it_finds_the_optimum(chip):
    dice = random.Random(chip)
    for _ in range(12):
        ends = [sorted(dice.choices(axis, k=3)) for axis in (COLUMNS, ROWS)]
        cells = sorted(dice.sample(list(product(COLUMNS, ROWS)), dice.randrange(1, 7)))
        problem = Problem(chip, tuple(cells), dice.choice(MODES[chip]),
                          tuple(number for first, at, last in ends for number in (first, last, at)))
        bounds = subprocess.run([solver() / "solver", chip, "1000000"], input=str(problem),
                                text=True, capture_output=True, check=True).stdout
        assert bounds.split() == [str(cheapest(problem))] * 2, problem


def test_a_search_that_runs_out_of_steps_says_so():
    problem = Problem("ssd1327", tuple((x, y) for x, y in product(range(9), repeat=2) if x * y % 3))
    lower, upper = subprocess.run([solver() / "solver", "ssd1327", "10"], input=str(problem),
                                  text=True, capture_output=True, check=True).stdout.split()
    assert int(lower) < int(upper)
