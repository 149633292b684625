// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the cheapest cover by rectangles is NP-hard, so the planner tries
 * several strategies and takes the cheapest:
 *
 * - One window around all changes.
 * - Rows first. The changes are cut into horizontal bands, and each band into
 *   vertical strips where it has unchanged columns. Each strip is then cut into
 *   bands and strips once more.
 * - Columns first. The changes are cut into strips, and each strip is covered
 *   rows first.
 * - For a small change on a slow bus, each cut into a left and a right part, with
 *   both covered rows first. That suits the outline of something that has moved.
 */

#include <linux/bitmap.h>
#include <linux/string.h>

#include "plan-bands.h"

/* In a box of at most so many rows, the other strategies seldom beat "rows first". */
#define LOW_ROWS	8

/* Cuts are tried in a box of at most so many cells. */
#define CUT_CELLS	256

/* %FIRST_CUT is after the first column of the box, and each higher value a column further right. */
enum strategy { ONE_WINDOW, ROWS_FIRST, COLUMNS_FIRST, FIRST_CUT };

/**
 * struct run - one pass through a strategy
 * @writes: turns its windows into writes
 * @changes: the changes to cover
 * @top: the next window should reach the top of the box, so that the pointer wraps to there
 * @count: how many windows there have been
 * @windows: the first ones
 */
struct run {
	struct tinyoled_run *writes;
	const struct tinyoled_changes *changes;
	bool top;
	unsigned int count;
	struct tinyoled_planned windows[TINYOLED_PLAN_WINDOWS];
};

/**
 * struct strips - an iterator over the vertical strips of an area
 * @bits: the columns that have changed in any row of the area
 * @next: the first column of the next strip
 * @end: the column after the area
 * @widest_gap: up to this many unchanged columns cost less than a new window
 * @window: the current strip
 * @worth_cutting: whether cutting the current strip into bands may make it cheaper
 */
struct strips {
	const unsigned long *bits;
	unsigned int next;
	unsigned int end;
	unsigned int widest_gap;
	struct tinyoled_window window;
	bool worth_cutting;
};

static void emit(struct run *run, struct tinyoled_window window)
{
	const struct tinyoled_costs *costs = &run->changes->costs;
	unsigned int above = window.row - run->writes->box.row;

	if (run->top && above * window.columns * costs->cell <= 2 * prices_of(costs).new_rows) {
		window.row -= above;
		window.rows += above;
	}
	run->top = false;

	if (run->count < TINYOLED_PLAN_WINDOWS)
		run->windows[run->count] = (struct tinyoled_planned){ window.column, window.columns,
								      window.row, window.rows };
	run->count++;

	tinyoled_run_window(run->writes, &window);
}

/* Moves @band down to the next band of @area. Returns false if there is none. */
static bool next_band(struct tinyoled_window *band, const struct tinyoled_window *area,
		      const u8 *heights)
{
	for (band->row += band->rows; band->row < area->row + area->rows; band->row++) {
		band->rows = heights[band->row];
		if (band->rows)
			return true;
	}

	return false;
}

/* Sets @bits to the columns that have changed in any row of @area, for the words it touches. */
static void merge_rows(const struct tinyoled_changes *changes, const struct tinyoled_window *area,
		       unsigned long *bits)
{
	unsigned int end_word = BITS_TO_LONGS(area->column + area->columns);

	for (unsigned int w = BIT_WORD(area->column); w < end_word; w++) {
		unsigned long word = 0;

		for (unsigned int row = area->row; row < area->row + area->rows; row++)
			word |= tinyoled_changed_bits(changes, row)[w];
		bits[w] = word;
	}
}

static void find_strips(struct strips *strips, const struct tinyoled_changes *changes,
			const struct tinyoled_window *area, enum scratch_row level)
{
	const struct tinyoled_costs *costs = &changes->costs;
	unsigned long *bits = scratch(changes, level);

	merge_rows(changes, area, bits);

	strips->bits = bits;
	strips->end = area->column + area->columns;
	strips->next = find_next_bit(bits, strips->end, area->column);
	strips->widest_gap = prices_of(costs).opening / (area->rows * costs->cell);
	strips->window = *area;
	strips->worth_cutting = false;
}

/* Moves on to the next strip. Returns false if there is none. */
static bool next_strip(struct strips *strips)
{
	unsigned int next = strips->next, end;

	if (next == strips->end)
		return false;

	do {
		end = find_next_zero_bit(strips->bits, strips->end, next);
		next = find_next_bit(strips->bits, strips->end, end);
	} while (next < strips->end && next - end <= strips->widest_gap);

	strips->window.column = strips->next;
	strips->window.columns = end - strips->next;
	strips->next = next;

	/* If an area has only one strip, cutting that again would find the same bands. */
	if (next < strips->end && strips->window.rows > 1)
		strips->worth_cutting = true;

	return true;
}

/* Cuts @area into bands and those into strips, and makes each strip a window. */
static noinline_for_stack void cover_strip(struct run *run, const struct tinyoled_window *area)
{
	u8 heights[TINYOLED_MAX_ROWS];
	struct tinyoled_window band;
	struct strips strips;

	band = tinyoled_find_bands(run->changes, area, heights);
	while (next_band(&band, area, heights)) {
		find_strips(&strips, run->changes, &band, SCRATCH_INNER_STRIPS);
		while (next_strip(&strips))
			emit(run, strips.window);
	}
}

static noinline_for_stack void cover_rows_first(struct run *run, const struct tinyoled_window *area)
{
	u8 heights[TINYOLED_MAX_ROWS];
	struct tinyoled_window band;
	struct strips strips;

	band = tinyoled_find_bands(run->changes, area, heights);
	while (next_band(&band, area, heights)) {
		find_strips(&strips, run->changes, &band, SCRATCH_MIDDLE_STRIPS);
		while (next_strip(&strips)) {
			if (strips.worth_cutting)
				cover_strip(run, &strips.window);
			else
				emit(run, strips.window);
		}
	}
}

static void cover_columns_first(struct run *run, const struct tinyoled_window *area)
{
	struct strips strips;

	find_strips(&strips, run->changes, area, SCRATCH_OUTER_STRIPS);
	while (next_strip(&strips)) {
		if (strips.worth_cutting)
			cover_rows_first(run, &strips.window);
		else
			emit(run, strips.window);
	}
}

/* The smallest window around all changes. At least one cell must have changed. */
struct tinyoled_window tinyoled_bounding_box(const struct tinyoled_changes *changes)
{
	struct tinyoled_window box = { 0, 0, changes->row_words * BITS_PER_LONG };
	unsigned long *bits = scratch(changes, SCRATCH_ROW);
	unsigned int last_row = changes->row_count - 1;

	while (!tinyoled_row_changed(changes, box.row))
		box.row++;
	while (!tinyoled_row_changed(changes, last_row))
		last_row--;
	box.rows = last_row + 1 - box.row;

	merge_rows(changes, &box, bits);
	box.column = find_first_bit(bits, box.columns);
	box.columns = find_last_bit(bits, box.columns) + 1 - box.column;

	return box;
}

/*
 * Covers the @left columns of the box, and then the rest. The second part starts
 * below the row at which the first has ended, as the pointer does, and then wraps.
 */
static void cover_halves(struct run *run, const struct tinyoled_window *box, unsigned int left)
{
	struct tinyoled_window half = { box->column, box->row, left, box->rows };
	const struct tinyoled_window *last = &run->writes->waiting;
	unsigned int above;

	run->top = true;
	cover_rows_first(run, &half);
	above = last->row + last->rows - box->row;

	half = (struct tinyoled_window){ box->column + left, box->row + above, box->columns - left,
					 box->rows - above };
	if (run->changes->costs.addressing == TINYOLED_WHOLE_WINDOWS)
		above = box->rows;
	else if (half.rows)
		cover_rows_first(run, &half);

	half.row = box->row;
	half.rows = above;
	cover_rows_first(run, &half);
}

static void run_strategy(struct run *run, enum strategy strategy)
{
	const struct tinyoled_window *box = &run->writes->box;

	if (strategy == ONE_WINDOW)
		emit(run, *box);
	else if (strategy == ROWS_FIRST)
		cover_rows_first(run, box);
	else if (strategy == COLUMNS_FIRST)
		cover_columns_first(run, box);
	else
		cover_halves(run, box, strategy - FIRST_CUT + 1);

	tinyoled_run_end(run->writes);
}

static noinline_for_stack void try_strategy(struct tinyoled_plan *plan,
					    const struct tinyoled_changes *changes,
					    enum strategy strategy)
{
	const struct tinyoled_costs *costs = &changes->costs;
	struct tinyoled_run writes = { changes, plan->box, .cursor = changes->position.cursor };
	struct run run = { &writes, changes };

	/* No plan with two or more windows costs less than this. */
	if (plan->windows_cost <= changes->cells * costs->cell + prices_of(costs).opening)
		return;

	run_strategy(&run, strategy);
	if (writes.cost >= plan->windows_cost)
		return;

	plan->windows_cost = writes.cost;
	plan->cursor = writes.cursor;
	plan->strategy = strategy;
	plan->count = run.count;
	memcpy(plan->windows, run.windows,
	       min_t(size_t, run.count, TINYOLED_PLAN_WINDOWS) * sizeof(*plan->windows));
}

/* Fills in the windows of a plan that has its box. */
void tinyoled_plan_windows(struct tinyoled_plan *plan, const struct tinyoled_changes *changes)
{
	const struct tinyoled_window *box = &plan->box;
	unsigned int cells = box->rows * box->columns, end = FIRST_CUT;

	/* Where nearly everything has changed, a search costs more than it can find. */
	if (cells - changes->cells <= cells / 128)
		end = ROWS_FIRST;
	else if (!changes->costs.slow && box->rows <= LOW_ROWS)
		end = COLUMNS_FIRST;
	else if (changes->costs.slow && box->rows > LOW_ROWS && cells <= CUT_CELLS)
		end += box->columns - 1;

	for (enum strategy strategy = 0; strategy < end; strategy++)
		try_strategy(plan, changes, strategy);
}

void tinyoled_run_windows(struct tinyoled_run *writes, const struct tinyoled_plan *plan)
{
	if (plan->count > TINYOLED_PLAN_WINDOWS)
		return run_strategy(&(struct run){ writes, writes->changes }, plan->strategy);

	for (unsigned int i = 0; i < plan->count; i++) {
		const struct tinyoled_planned *each = &plan->windows[i];
		struct tinyoled_window window = { each->column, each->row, each->columns,
						  each->rows };

		tinyoled_run_window(writes, &window);
	}
	tinyoled_run_end(writes);
}
