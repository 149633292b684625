// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the cheapest cover by rectangles is NP-hard, so the planner tries
 * three strategies and takes the cheapest:
 *
 * - One window around all changes.
 * - Rows first. The changes are cut into horizontal bands, and each band into
 *   vertical strips where it has unchanged columns. Each strip is then cut into
 *   bands and strips once more.
 * - Columns first. The changes are cut into strips, and each strip is covered
 *   rows first.
 *
 * A plan is not stored. It is run once for its cost, and again to be written.
 */

#include <kunit/visibility.h>
#include <linux/bitmap.h>
#include <linux/export.h>
#include <linux/limits.h>

#include "plan.h"

/* The search for bands follows at most this many candidates, which keeps its time linear. */
#define BEAM 6

enum strategy { ONE_WINDOW, ROWS_FIRST, COLUMNS_FIRST, STRATEGIES };

/* The uses of the scratch bitmaps. Strips are nested three deep, and each level has its own. */
enum scratch_row {
	SCRATCH_OUTER_STRIPS,
	SCRATCH_MIDDLE_STRIPS,
	SCRATCH_INNER_STRIPS,
	SCRATCH_MASK,
	SCRATCH_ROW,
	SCRATCH_BEAM,
};

static_assert(SCRATCH_BEAM + BEAM == TINYOLED_PLAN_SCRATCH_ROWS);
static_assert(TINYOLED_MAX_ROWS <= U8_MAX);

/**
 * struct run - one pass through a plan
 * @changes: the changes to cover
 * @write: is called for each window; NULL if only the cost is wanted
 * @context: the argument for @write
 * @error: the first error that @write returned
 * @cost: the cost of the windows so far
 * @window: the window that the controller has at this point
 */
struct run {
	const struct tinyoled_changes *changes;
	tinyoled_window_writer *write;
	void *context;
	int error;
	unsigned int cost;
	struct tinyoled_window window;
};

/**
 * struct band - a candidate for the band that ends at the current row
 * @bits: the columns that have changed in any of its rows
 * @top: its first row
 * @cost_above: the cost of the cheapest cover of the rows above it
 * @cost: the sum of @cost_above and its own cost
 */
struct band {
	unsigned long *bits;
	unsigned int top;
	unsigned int cost_above;
	unsigned int cost;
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

static unsigned long *scratch(const struct tinyoled_changes *changes, unsigned int row)
{
	return changes->scratch + row * changes->row_words;
}

/* The cost of opening one more window beside the previous one */
static unsigned int opening_cost(const struct tinyoled_costs *costs, unsigned int rows)
{
	return costs->open + costs->move + costs->axis + (rows - 1) * costs->row;
}

/*
 * Estimates the cost of a band whose changed columns are @bits. Each gap between
 * two runs of changed columns is written too, or skipped by opening a new window.
 * A run that crosses into the next word counts as two, with a gap that is free.
 */
static __always_inline unsigned int band_cost(const struct tinyoled_costs *costs,
					      const unsigned long *bits, unsigned int words,
					      unsigned int rows)
{
	unsigned int opening = opening_cost(costs, rows), column_cost = rows * costs->cell;
	unsigned int cost = costs->axis, end = 0;

	for (unsigned int i = 0; i < words; i++) {
		unsigned long firsts = bits[i] & ~(bits[i] << 1);
		unsigned long lasts = bits[i] & ~(bits[i] >> 1);

		for (; firsts; firsts &= firsts - 1, lasts &= lasts - 1) {
			unsigned int first = i * BITS_PER_LONG + __ffs(firsts);

			cost += end ? min((first - end) * column_cost, opening) : opening;
			end = i * BITS_PER_LONG + __ffs(lasts) + 1;
			cost += (end - first) * column_cost;
		}
	}

	return cost;
}

static unsigned int window_cost(const struct tinyoled_costs *costs,
				const struct tinyoled_window *last,
				const struct tinyoled_window *window)
{
	unsigned int axes = !tinyoled_same_columns(last, window) +
			    !tinyoled_same_rows(last, window);
	unsigned int cells = window->columns * window->rows;

	return costs->open + !!axes * costs->move + axes * costs->axis + cells * costs->cell +
	       (window->rows - 1) * costs->row + (cells - 1) / costs->split_cells * costs->split;
}

/*
 * Adds a window to the plan. It keeps the columns or the rows of the previous
 * window if the extra cells cost less than sending a new range.
 */
static void emit(struct run *run, struct tinyoled_window window)
{
	const struct tinyoled_window *last = &run->window, needed = window;
	const struct tinyoled_costs *costs = &run->changes->costs;
	bool columns_fit = last->column <= needed.column &&
			   last->column + last->columns >= needed.column + needed.columns;
	bool rows_fit = last->row <= needed.row &&
			last->row + last->rows >= needed.row + needed.rows;
	unsigned int least = window_cost(costs, last, &needed);

	for (unsigned int kept = 1; kept < 4; kept++) {
		const struct tinyoled_window *across = kept & 1 && columns_fit ? last : &needed;
		const struct tinyoled_window *down = kept & 2 && rows_fit ? last : &needed;
		struct tinyoled_window wider = { across->column, down->row, across->columns,
						 down->rows };
		unsigned int cost = window_cost(costs, last, &wider);

		if (cost < least) {
			least = cost;
			window = wider;
		}
	}

	run->cost += least;
	run->window = window;
	if (run->write && !run->error)
		run->error = run->write(run->context, &window);
}

/*
 * For each changed row of @area, finds the cheapest cover that ends with that
 * row, and sets @heights[row] to the height of its last band. An unchanged row
 * gets 0. The bitmaps here hold only the words that @area touches.
 */
static noinline_for_stack void search_bands(const struct tinyoled_changes *changes,
					    const struct tinyoled_window *area, u8 *heights)
{
	const unsigned int first_word = BIT_WORD(area->column), end = area->column + area->columns;
	const unsigned int words = BITS_TO_LONGS(end) - first_word;
	const struct tinyoled_costs costs = changes->costs;
	unsigned int count = 0, least = 0, last_alone = 0, last_first = 0;
	unsigned long *mask = scratch(changes, SCRATCH_MASK);
	unsigned long *bits = scratch(changes, SCRATCH_ROW);
	struct band beam[BEAM];

	for (unsigned int i = 0; i < BEAM; i++)
		beam[i].bits = scratch(changes, SCRATCH_BEAM + i);

	bitmap_fill(mask, words * BITS_PER_LONG);
	mask[0] &= BITMAP_FIRST_WORD_MASK(area->column);
	mask[words - 1] &= BITMAP_LAST_WORD_MASK(end);

	for (unsigned int row = area->row; row < area->row + area->rows; row++) {
		const unsigned long *changed = tinyoled_changed_bits(changes, row) + first_word;
		unsigned int alone, first = UINT_MAX, best = 0, worst = 0;

		for (unsigned int w = words; w--;) {
			bits[w] = changed[w] & mask[w];
			if (bits[w])
				first = w * BITS_PER_LONG + __ffs(bits[w]);
		}

		if (first == UINT_MAX) {
			heights[row] = 0;
			last_alone = 0;
			continue;
		}

		for (unsigned int i = 0; i < count; i++) {
			unsigned int height = row + 1 - beam[i].top;

			for (unsigned int w = 0; w < words; w++)
				beam[i].bits[w] |= bits[w];
			beam[i].cost = beam[i].cost_above +
				       band_cost(&costs, beam[i].bits, words, height);
			if (beam[i].cost > beam[worst].cost)
				worst = i;
		}

		/* Starting a new band rarely helps at a row that looks like the row above. */
		alone = band_cost(&costs, bits, words, 1);
		if (alone != last_alone || first != last_first || costs.row) {
			struct band *band = &beam[count < BEAM ? count++ : worst];

			swap(band->bits, bits);
			band->top = row;
			band->cost_above = least;
			band->cost = least + alone;
		}
		last_alone = alone;
		last_first = first;

		for (unsigned int i = 1; i < count; i++) {
			if (beam[i].cost < beam[best].cost)
				best = i;
		}
		least = beam[best].cost;
		heights[row] = row + 1 - beam[best].top;

		/* Drop the candidates that are too far behind the best one to catch up. */
		for (unsigned int i = count; i--;) {
			if (beam[i].cost > least + 4 * opening_cost(&costs, 1)) {
				count--;
				swap(beam[i], beam[count]);
			}
		}
	}
}

/*
 * Cuts @area into bands, and stores the height of each at its first row. The
 * search gives them from the bottom up, but the glass should change from the top
 * down. Returns the position from which next_band() starts.
 */
static struct tinyoled_window find_bands(const struct tinyoled_changes *changes,
					 const struct tinyoled_window *area, u8 *heights)
{
	unsigned int end = area->row + area->rows;

	search_bands(changes, area, heights);

	while (end > area->row) {
		u8 height = heights[end - 1];

		end -= height ?: 1;
		heights[end] = height;
	}

	return (struct tinyoled_window){ area->column, area->row, area->columns, 0 };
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
	strips->widest_gap = opening_cost(costs, area->rows) / (area->rows * costs->cell);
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

	band = find_bands(run->changes, area, heights);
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

	band = find_bands(run->changes, area, heights);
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
static struct tinyoled_window bounding_box(const struct tinyoled_changes *changes)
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

static void run_strategy(struct run *run, const struct tinyoled_window *box, enum strategy strategy)
{
	run->window = run->changes->window;

	if (strategy == ONE_WINDOW)
		emit(run, *box);
	else if (strategy == ROWS_FIRST)
		cover_rows_first(run, box);
	else
		cover_columns_first(run, box);
}

/* Returns the cheapest strategy, and sets @least to its cost. */
static enum strategy choose_strategy(const struct tinyoled_changes *changes,
				     const struct tinyoled_window *box, unsigned int *least)
{
	const struct tinyoled_costs *costs = &changes->costs;
	/* No plan with two or more windows costs less than this, so the search can stop there. */
	unsigned int two_windows = changes->cells * costs->cell + 2 * costs->open + costs->move;
	enum strategy best = ONE_WINDOW;

	*least = UINT_MAX;
	for (enum strategy strategy = 0; strategy < STRATEGIES && *least > two_windows;
	     strategy++) {
		struct run run = { changes };

		run_strategy(&run, box, strategy);
		if (run.cost < *least) {
			*least = run.cost;
			best = strategy;
		}
	}

	return best;
}

/* What tinyoled_plan_write() would cost. That is never more than one window around all changes. */
unsigned int tinyoled_plan_cost(const struct tinyoled_changes *changes)
{
	struct tinyoled_window box;
	unsigned int cost;

	if (!changes->cells)
		return 0;

	box = bounding_box(changes);
	choose_strategy(changes, &box, &cost);

	return cost;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_plan_cost);

/**
 * tinyoled_plan_write - cover the changes with windows
 * @changes: the changes; @write may update their window
 * @write: is called for each window, which may also hold cells that have not changed
 * @context: the argument for @write
 *
 * Return: 0, or the first error of @write, which is not called again after an error.
 */
int tinyoled_plan_write(const struct tinyoled_changes *changes, tinyoled_window_writer *write,
			void *context)
{
	struct run run = { changes, write, context };
	struct tinyoled_window box;
	enum strategy strategy;
	unsigned int cost;

	if (!changes->cells)
		return 0;

	box = bounding_box(changes);
	strategy = choose_strategy(changes, &box, &cost);
	run_strategy(&run, &box, strategy);

	return run.error;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_plan_write);
