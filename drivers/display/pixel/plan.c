// SPDX-License-Identifier: GPL-2.0-only
/*
 * The best cover by rectangles is NP-hard to find. This one cuts the changes
 * into bands of rows, each band into windows where columns are empty, and those
 * into bands once more. It also tries the columns first, and one window around
 * everything, and takes the cheapest of the three.
 *
 * Nothing is stored: a plan is run once for its cost, and again to be written.
 */

#include <linux/bitops.h>
#include <linux/limits.h>

#include "plan.h"

/* So many bands may grow at once, which keeps the time linear. */
#define BEAM 6

enum strategy { ONE_WINDOW, ROWS_FIRST, COLUMNS_FIRST, STRATEGIES };

/**
 * struct run - one pass through a plan
 * @changes: what it covers
 * @write: takes its windows, or is NULL
 * @context: for @write
 * @error: the first of @write
 * @cost: so far
 * @window: the controller's, by now
 */
struct run {
	const struct tinyoled_changes *changes;
	tinyoled_window_writer *write;
	void *context;
	int error;
	unsigned int cost;
	struct tinyoled_window window;
};

struct band {
	struct tinyoled_row_bits bits;
	unsigned int top;
	unsigned int cost_above;
	unsigned int cost;
};

/* The first column from @from on whose bit differs from @skipped's */
static __always_inline unsigned int next_column(const struct tinyoled_row_bits *bits,
						unsigned int from, u64 skipped)
{
	for (; from < TINYOLED_MAX_COLUMNS; from = (from | 63) + 1) {
		u64 rest = (bits->words[from / 64] ^ skipped) >> from % 64;

		if (rest)
			return from + __ffs64(rest);
	}

	return TINYOLED_MAX_COLUMNS;
}

static __always_inline bool is_empty(const struct tinyoled_row_bits *bits)
{
	return !(bits->words[0] | bits->words[1]);
}

static __always_inline void merge(struct tinyoled_row_bits *bits,
				  const struct tinyoled_row_bits *more)
{
	bits->words[0] |= more->words[0];
	bits->words[1] |= more->words[1];
}

static __always_inline struct tinyoled_row_bits within(struct tinyoled_row_bits bits,
						       const struct tinyoled_row_bits *columns)
{
	bits.words[0] &= columns->words[0];
	bits.words[1] &= columns->words[1];

	return bits;
}

static u64 bits_below(int count)
{
	return count <= 0 ? 0 : count >= 64 ? U64_MAX : BIT_ULL(count) - 1;
}

static struct tinyoled_row_bits columns_of(const struct tinyoled_window *area)
{
	int first = area->column, end = first + area->columns;

	return (struct tinyoled_row_bits){ { bits_below(end) & ~bits_below(first),
					     bits_below(end - 64) & ~bits_below(first - 64) } };
}

/* Of one more window beside the last */
static unsigned int opening_cost(const struct tinyoled_costs *costs, unsigned int rows)
{
	return costs->open + costs->move + costs->axis + (rows - 1) * costs->row;
}

/* Each gap is either written, or skipped by a new window. */
static unsigned int band_cost(const struct tinyoled_costs *costs,
			      const struct tinyoled_row_bits *bits, unsigned int rows)
{
	unsigned int opening = opening_cost(costs, rows), column_cost = rows * costs->cell;
	unsigned int cost = opening + costs->axis, first = next_column(bits, 0, 0);

	for (;;) {
		unsigned int end = next_column(bits, first, U64_MAX);

		cost += (end - first) * column_cost;
		first = next_column(bits, end, 0);
		if (first == TINYOLED_MAX_COLUMNS)
			return cost;

		cost += min((first - end) * column_cost, opening);
	}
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

/* A few cells more may be cheaper than telling the controller a new range. */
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
 * Sets @tops, for each changed row of @area, to the top of the last band in the
 * cheapest cover that ends with that row.
 */
static noinline_for_stack void find_bands(const struct tinyoled_changes *changes,
					  const struct tinyoled_window *area, u8 *tops)
{
	const struct tinyoled_row_bits columns = columns_of(area);
	const struct tinyoled_costs *costs = &changes->costs;
	unsigned int count = 0, least = 0, last_alone = 0, last_first = 0;
	struct band beam[BEAM];

	for (unsigned int row = area->row; row < area->row + area->rows; row++) {
		struct tinyoled_row_bits bits = within(changes->rows[row], &columns);
		unsigned int alone, first, best = 0, worst = 0;

		if (is_empty(&bits)) {
			last_alone = 0;
			continue;
		}

		for (unsigned int i = 0; i < count; i++) {
			merge(&beam[i].bits, &bits);
			beam[i].cost = beam[i].cost_above +
				       band_cost(costs, &beam[i].bits, row + 1 - beam[i].top);
			if (beam[i].cost > beam[worst].cost)
				worst = i;
		}

		/* A row that is shaped like the one above is no place for a new band. */
		alone = band_cost(costs, &bits, 1);
		first = next_column(&bits, 0, 0);
		if (alone != last_alone || first != last_first || costs->row)
			beam[count < BEAM ? count++ : worst] =
				(struct band){ bits, row, least, least + alone };
		last_alone = alone;
		last_first = first;

		for (unsigned int i = 1; i < count; i++) {
			if (beam[i].cost < beam[best].cost)
				best = i;
		}
		least = beam[best].cost;
		tops[row] = beam[best].top;

		/* One that is this far behind has little hope of catching up. */
		for (unsigned int i = count; i--;) {
			if (beam[i].cost > least + 4 * opening_cost(costs, 1))
				beam[i] = beam[--count];
		}
	}
}

static void cut_rows(struct run *run, const struct tinyoled_window *area, int depth);

/* Covers @area by windows side by side, and has those cut again while @depth lasts. */
static void cut_columns(struct run *run, const struct tinyoled_window *area, int depth)
{
	const struct tinyoled_row_bits columns = columns_of(area);
	const struct tinyoled_costs *costs = &run->changes->costs;
	unsigned int widest_gap = opening_cost(costs, area->rows) / (area->rows * costs->cell);
	struct tinyoled_window window = *area;
	struct tinyoled_row_bits bits = {};
	bool alone = true;

	for (unsigned int row = area->row; row < area->row + area->rows; row++)
		merge(&bits, &run->changes->rows[row]);
	bits = within(bits, &columns);

	for (unsigned int next = next_column(&bits, 0, 0); next < TINYOLED_MAX_COLUMNS;) {
		unsigned int end;

		window.column = next;
		do {
			end = next_column(&bits, next, U64_MAX);
			next = next_column(&bits, end, 0);
		} while (next < TINYOLED_MAX_COLUMNS && next - end <= widest_gap);
		window.columns = end - window.column;

		/* A lone window has nothing to gain from a second look at its rows. */
		alone &= next == TINYOLED_MAX_COLUMNS;
		if (depth && !alone && window.rows > 1)
			cut_rows(run, &window, depth - 1);
		else
			emit(run, window);
	}
}

static void cut_rows(struct run *run, const struct tinyoled_window *area, int depth)
{
	const struct tinyoled_row_bits columns = columns_of(area);
	struct tinyoled_window band = *area;
	u8 links[TINYOLED_MAX_ROWS];
	int row, top;

	find_bands(run->changes, area, links);

	/* The chain leads upward. Turn it round, so that the glass changes from the top down. */
	for (row = area->row + area->rows - 1; row >= (int)area->row; row = top - 1) {
		struct tinyoled_row_bits bits = within(run->changes->rows[row], &columns);

		top = is_empty(&bits) ? row : links[row];
		links[top] = is_empty(&bits) ? 0 : row + 1 - top;
	}

	for (; band.row < area->row + area->rows; band.row += band.rows ?: 1) {
		band.rows = links[band.row];
		if (band.rows)
			cut_columns(run, &band, depth);
	}
}

static struct tinyoled_window bounds(const struct tinyoled_changes *changes)
{
	struct tinyoled_row_bits bits = {};
	struct tinyoled_window box = {};

	for (unsigned int row = 0; row < changes->row_count; row++) {
		if (is_empty(&changes->rows[row]))
			continue;

		if (!box.rows)
			box.row = row;
		box.rows = row + 1 - box.row;
		merge(&bits, &changes->rows[row]);
	}

	box.column = next_column(&bits, 0, 0);
	box.columns = (bits.words[1] ? 64 + fls64(bits.words[1]) : fls64(bits.words[0])) -
		      box.column;

	return box;
}

static void follow(struct run *run, const struct tinyoled_window *box, enum strategy strategy)
{
	run->window = run->changes->window;

	if (strategy == ONE_WINDOW)
		emit(run, *box);
	else if (strategy == ROWS_FIRST)
		cut_rows(run, box, 1);
	else
		cut_columns(run, box, 2);
}

static enum strategy choose(const struct tinyoled_changes *changes,
			    const struct tinyoled_window *box, unsigned int *least)
{
	const struct tinyoled_costs *costs = &changes->costs;
	unsigned int two_windows = changes->cells * costs->cell + 2 * costs->open + costs->move;
	enum strategy best = ONE_WINDOW;

	*least = UINT_MAX;
	for (enum strategy strategy = 0; strategy < STRATEGIES && *least > two_windows;
	     strategy++) {
		struct run run = { changes };

		follow(&run, box, strategy);
		if (run.cost < *least) {
			*least = run.cost;
			best = strategy;
		}
	}

	return best;
}

/* What tinyoled_plan_write() would spend; never more than one window around all changes */
unsigned int tinyoled_plan_cost(const struct tinyoled_changes *changes)
{
	struct tinyoled_window box = bounds(changes);
	unsigned int cost = 0;

	if (changes->cells)
		choose(changes, &box, &cost);

	return cost;
}

/**
 * tinyoled_plan_write - cover the changes with windows
 * @changes: the changes; @write may update their window
 * @write: is called for each window, which may also hold cells that have not changed
 * @context: for @write
 *
 * Return: 0, or the first error of @write, which is also its last call.
 */
int tinyoled_plan_write(const struct tinyoled_changes *changes, tinyoled_window_writer *write,
			void *context)
{
	struct run run = { changes, write, context };
	struct tinyoled_window box = bounds(changes);
	unsigned int cost;

	if (changes->cells)
		follow(&run, &box, choose(changes, &box, &cost));

	return run.error;
}
