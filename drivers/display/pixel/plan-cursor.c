// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a series of windows into writes. The chip's ranges need not fit a window
 * closely: rows may reach further down for the window below, a range may be left
 * from an earlier write, and data may stop at the last cell that has changed.
 */

#include <linux/bitmap.h>
#include <linux/limits.h>

#include "plan-run.h"

static unsigned int right_of(const struct tinyoled_window *window)
{
	return window->column + window->columns;
}

static unsigned int bottom_of(const struct tinyoled_window *window)
{
	return window->row + window->rows;
}

static bool keeps_ranges(const struct tinyoled_costs *costs)
{
	return costs->addressing != TINYOLED_WHOLE_WINDOWS;
}

static unsigned int write_cost(const struct tinyoled_costs *costs, unsigned int set,
			       unsigned int cells)
{
	return tinyoled_ranges_cost(costs, !!(set & TINYOLED_SET_COLUMNS) +
					   !!(set & TINYOLED_SET_ROWS)) +
	       tinyoled_data_cost(costs, cells);
}

/*
 * Returns the cheapest write of whole rows that holds @needed, and sets @least to
 * its cost. @bias counts against a write that does not simply use the window again.
 */
static struct tinyoled_write reach(const struct tinyoled_costs *costs,
				   const struct tinyoled_cursor *cursor,
				   const struct tinyoled_window *needed, unsigned int bias,
				   unsigned int *least)
{
	const struct tinyoled_window *had = &cursor->ranges;
	unsigned int must = 0, best = 0;
	struct tinyoled_write write;

	if (!keeps_ranges(costs) || had->column > needed->column ||
	    right_of(had) < right_of(needed))
		must |= TINYOLED_SET_COLUMNS;
	if (!keeps_ranges(costs) || !had->rows || cursor->row > needed->row ||
	    bottom_of(had) < bottom_of(needed))
		must |= TINYOLED_SET_ROWS;

	*least = UINT_MAX;
	for (unsigned int set = must; set <= (TINYOLED_SET_COLUMNS | TINYOLED_SET_ROWS);
	     set = (set + 1) | must) {
		unsigned int columns = (set & TINYOLED_SET_COLUMNS ? needed : had)->columns;
		unsigned int row = set & TINYOLED_SET_ROWS ? needed->row : cursor->row;
		unsigned int cost = write_cost(costs, set, columns * (bottom_of(needed) - row));

		if (set)
			cost += bias;
		if (cost < *least) {
			*least = cost;
			best = set;
		}
	}

	write = (struct tinyoled_write){ .set = best, .ranges = *needed, .row = needed->row };
	if (!(best & TINYOLED_SET_COLUMNS)) {
		write.ranges.column = had->column;
		write.ranges.columns = had->columns;
	}
	if (!(best & TINYOLED_SET_ROWS)) {
		write.ranges.row = had->row;
		write.ranges.rows = had->rows;
		write.row = cursor->row;
	}
	write.cells = write.ranges.columns * (bottom_of(needed) - write.row);

	return write;
}

/**
 * struct ending - a way to end a write
 * @cursor: what it leaves
 * @cells: the length of its data
 * @cost: that of its data, and of what comes after
 */
struct ending {
	struct tinyoled_cursor cursor;
	unsigned int cells;
	unsigned int cost;
};

/*
 * What a cursor will cost the next write. If that belongs to the next frame, it
 * is unknown. It often has the same window, so that is worth about a range.
 */
static unsigned int cost_after(const struct tinyoled_costs *costs,
			       const struct tinyoled_cursor *cursor,
			       const struct tinyoled_window *next)
{
	unsigned int cost;

	if (!keeps_ranges(costs) || (!next && !costs->lasting))
		return 0;

	if (!next) {
		bool at_start = cursor->ranges.columns && cursor->row == cursor->ranges.row;

		return at_start ? 0 : 4 * costs->byte;
	}

	reach(costs, cursor, next, 0, &cost);

	return cost;
}

/* Replaces @best if it is cheaper to stop @write short of @row by @spared cells. */
static void try_ending(struct ending *best, const struct tinyoled_costs *costs,
		       const struct tinyoled_write *write, const struct tinyoled_window *next,
		       unsigned int row, unsigned int spared)
{
	struct ending ending = {
		.cursor = { write->ranges, row },
		.cells = write->ranges.columns * (row - write->row) - spared,
	};

	if (spared) {
		ending.cursor.ranges.columns = 0;
		ending.cursor.row--;
	} else if (row == bottom_of(&write->ranges)) {
		ending.cursor.row = write->ranges.row;
	}

	ending.cost = tinyoled_data_cost(costs, ending.cells);
	if (ending.cost >= best->cost)
		return;

	ending.cost += cost_after(costs, &ending.cursor, next);
	if (ending.cost < best->cost)
		*best = ending;
}

/* The cells at the end of a write's last row that lie past the last change of @needed */
static unsigned int spare_cells(const struct tinyoled_changes *changes,
				const struct tinyoled_write *write,
				const struct tinyoled_window *needed)
{
	const unsigned long *bits = tinyoled_changed_bits(changes, bottom_of(needed) - 1);
	unsigned int last = find_last_bit(bits, right_of(needed));

	if (last == right_of(needed) || last < needed->column)
		last = needed->column;

	return right_of(&write->ranges) - 1 - last;
}

static void write_window(struct tinyoled_run *run, const struct tinyoled_window *needed,
			 const struct tinyoled_window *next)
{
	const struct tinyoled_costs *costs = &run->changes->costs;
	unsigned int bottom = bottom_of(needed), cost, spare;
	struct ending best = { .cost = UINT_MAX };
	struct tinyoled_cursor cursor = run->cursor;
	struct tinyoled_write write;

	/* New rows are needed for the next window anyway, and can serve both. */
	if (next && next->row == bottom && bottom_of(next) > bottom_of(&cursor.ranges))
		cursor.ranges.rows = 0;

	/* A window that has served twice is likely to serve again. */
	write = reach(costs, &cursor, needed, next ? 0 : 2 * costs->byte, &cost);

	/* The pointer runs on into a window below, if the rows stay open that far. */
	if (write.set & TINYOLED_SET_ROWS && next && next->row >= bottom)
		write.ranges.rows = bottom_of(&run->box) - write.row;

	try_ending(&best, costs, &write, next, bottom, 0);
	if (bottom < bottom_of(&write.ranges))
		try_ending(&best, costs, &write, next, bottom_of(&write.ranges), 0);

	spare = spare_cells(run->changes, &write, needed);
	if (spare)
		try_ending(&best, costs, &write, next, bottom, spare);

	write.cells = best.cells;
	/* Data that needs no commands goes on in the same transfer. */
	if (run->cost && !write.set)
		run->cost += write.cells * costs->cell;
	else
		run->cost += write_cost(costs, write.set, write.cells);
	run->cursor = best.cursor;
	tinyoled_run_write(run, &write);
}

/* Gives two windows the same columns if the pointer then runs from one into the other for less. */
static void join_at_wrap(const struct tinyoled_run *run, struct tinyoled_window *lower,
			 struct tinyoled_window *upper)
{
	const struct tinyoled_costs *costs = &run->changes->costs;
	unsigned int column = min(lower->column, upper->column);
	unsigned int columns = max(right_of(lower), right_of(upper)) - column;
	unsigned int extra = (columns - lower->columns) * lower->rows +
			     (columns - upper->columns) * upper->rows;

	if (bottom_of(lower) != bottom_of(&run->cursor.ranges) ||
	    upper->row != run->cursor.ranges.row || bottom_of(upper) > lower->row ||
	    lower->row != run->cursor.row ||
	    extra * costs->cell >= tinyoled_ranges_cost(costs, 1) + costs->transfer)
		return;

	lower->column = column;
	lower->columns = columns;
	upper->column = column;
	upper->columns = columns;
}

/* Adds a window, in which all changed cells must be written. */
void tinyoled_run_window(struct tinyoled_run *run, const struct tinyoled_window *window)
{
	struct tinyoled_window next = *window;

	if (run->waiting.rows) {
		if (keeps_ranges(&run->changes->costs))
			join_at_wrap(run, &run->waiting, &next);
		write_window(run, &run->waiting, &next);
	}
	run->waiting = next;
}

/* Follows the last tinyoled_run_window(). */
void tinyoled_run_end(struct tinyoled_run *run)
{
	write_window(run, &run->waiting, NULL);
}

/* Writes all cells of @rows. The rows below them will need no commands. */
void tinyoled_run_rows(struct tinyoled_run *run, const struct tinyoled_window *rows)
{
	const struct tinyoled_costs *costs = &run->changes->costs;
	struct ending ending = { .cost = UINT_MAX };
	struct tinyoled_write write;
	unsigned int cost;

	write = reach(costs, &run->cursor, rows, 0, &cost);
	if (write.set & TINYOLED_SET_ROWS)
		write.ranges.rows = run->changes->row_count - write.row;

	try_ending(&ending, costs, &write, NULL, bottom_of(rows), 0);
	run->cursor = ending.cursor;
	tinyoled_run_write(run, &write);
}
