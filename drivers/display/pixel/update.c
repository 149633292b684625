// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans an update for each scan that looks promising, and takes the cheapest.
 */

#include <linux/export.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "update.h"

#define SHIFT_COMMAND_BYTES	8
#define PAN_COMMAND_BYTES	2

/**
 * struct choice - the search for the cheapest update
 * @shadow: the RAM
 * @view: what the glass should show
 * @means: what the chip may be asked to do
 * @best: the cheapest update so far
 * @cost: its cost
 * @compared: the scan to which the shadow's changes belong; all zero at first
 */
struct choice {
	struct tinyoled_shadow *shadow;
	const struct tinyoled_view *view;
	const struct tinyoled_means *means;
	struct tinyoled_update *best;
	unsigned int cost;
	struct tinyoled_scan compared;
};

static bool same_area(const struct tinyoled_scan *a, const struct tinyoled_scan *b)
{
	return a->top == b->top && a->rows == b->rows;
}

static bool same_scan(const struct tinyoled_scan *a, const struct tinyoled_scan *b)
{
	return same_area(a, b) && a->start_line == b->start_line && a->inverted == b->inverted;
}

static struct tinyoled_scan moved_up(struct tinyoled_scan scan, int up)
{
	scan.start_line = (scan.start_line + scan.rows + up % (int)scan.rows) % scan.rows;

	return scan;
}

static unsigned int frame_cost(const struct choice *choice)
{
	return tinyoled_frame_size(&choice->view->frame) * choice->shadow->changes.costs.cell;
}

static void compare(struct choice *choice, const struct tinyoled_scan *scan)
{
	if (!same_scan(scan, &choice->compared))
		tinyoled_shadow_compare(choice->shadow, choice->view, scan);
	choice->compared = *scan;
}

/* Plans the shadow's changes, and takes them if they cost at most @limit with their @commands. */
static noinline_for_stack bool try_changes(struct choice *choice, unsigned int commands,
					   unsigned int limit)
{
	const struct tinyoled_changes *changes = &choice->shadow->changes;
	unsigned int cost = tinyoled_bytes_cost(&changes->costs, commands);
	struct tinyoled_plan plan;

	if (cost + changes->cells * changes->costs.cell > limit)
		return false;

	tinyoled_plan(&plan, changes);
	if (cost + plan.cost > limit)
		return false;

	choice->cost = cost + plan.cost;
	choice->best->scan = choice->compared;
	choice->best->plan = plan;

	return true;
}

static bool try_scan(struct choice *choice, struct tinyoled_scan scan, unsigned int limit)
{
	const struct tinyoled_scan *present = &choice->shadow->scan;

	compare(choice, &scan);

	return try_changes(choice, 3 * !same_area(&scan, present) +
				   (scan.start_line != present->start_line) +
				   (scan.inverted != present->inverted), limit);
}

/* The whole glass flashes until the rest is written, so that rest must be small. */
static void try_inverse(struct choice *choice, unsigned int staying_cells)
{
	const struct tinyoled_changes *changes = &choice->shadow->changes;
	struct tinyoled_scan scan = choice->shadow->scan;

	scan.inverted = !scan.inverted;
	compare(choice, &scan);
	if (2 * changes->cells < staying_cells)
		try_scan(choice, scan, choice->cost);
}

/*
 * A start line between two pages makes each later write taller, and a scroll area
 * that does not fit makes each scroll longer. Leaving either costs up to a frame.
 * That is paid when the update costs half of it anyway, or the debt has grown to it.
 */
static void try_better_scan(struct choice *choice, const struct tinyoled_scrolling *guess,
			    unsigned int *debt)
{
	const struct tinyoled_scan *present = &choice->shadow->scan;
	unsigned int within_page = tinyoled_cell_height(choice->shadow->ram.layout) - 1;
	struct tinyoled_scan better = choice->best->scan;
	unsigned int moved = better.start_line - present->start_line;
	bool whole = 8 * choice->cost > 7 * frame_cost(choice);
	bool in_debt = guess->rows || (better.start_line & within_page && !(moved & within_page));

	if (guess->rows) {
		better = (struct tinyoled_scan){ guess->top, guess->rows, 0, better.inverted };
		better = moved_up(better, guess->up[0]);
	} else if (in_debt || (better.start_line & within_page && whole)) {
		better.start_line = 0;
	} else if (choice->means->area && better.start_line && (!moved || whole)) {
		/* From line 0, any scroll area can be had for free. */
		better.start_line = 0;
	} else {
		return;
	}

	if (try_scan(choice, better, 2 * choice->cost + *debt))
		*debt = 0;
	else if (in_debt)
		*debt += choice->cost / 3;
}

/* Moves the rows of @shift by @right columns. The cells that drop out come in at the other end. */
static void rotate(struct tinyoled_shadow *shadow, const struct tinyoled_shift *shift, int right)
{
	unsigned int columns = tinyoled_frame_columns(&shadow->ram);
	unsigned int wrapping = right < 0 ? columns + right : right;
	u8 *cells = shadow->ram.cells + shift->row * columns;

	for (unsigned int row = 0; row < shift->rows; row++, cells += columns) {
		memcpy(shadow->scratch, cells + columns - wrapping, wrapping);
		memmove(cells + wrapping, cells, columns - wrapping);
		memcpy(cells, shadow->scratch, wrapping);
	}
}

/* What comes into the vacated columns is unknown, so they count as changed. */
static void vacate(struct tinyoled_shadow *shadow, const struct tinyoled_shift *shift)
{
	unsigned int columns = tinyoled_frame_columns(&shadow->ram);
	unsigned int first = shift->right < 0 ? columns + shift->right : 0;
	struct tinyoled_changes *changes = &shadow->changes;

	for (unsigned int row = shift->row; row < shift->row + shift->rows; row++) {
		unsigned long *bits = tinyoled_changed_bits(changes, row);

		for (unsigned int column = first; column < first + abs(shift->right); column++)
			changes->cells += !__test_and_set_bit(column, bits);
	}
}

/* The chip has to rest after a shift, so that is worth it only if it spares half of the cost. */
static void try_shift(struct choice *choice, const struct tinyoled_shift *shift)
{
	struct tinyoled_shadow *shadow = choice->shadow;
	bool pans = choice->means->pan;

	rotate(shadow, shift, shift->right);
	tinyoled_shadow_compare(shadow, choice->view, &shadow->scan);
	choice->compared = shadow->scan;
	vacate(shadow, shift);

	/* A pan changes the addresses, and with them the commands by a few bytes. */
	if (try_changes(choice, pans ? PAN_COMMAND_BYTES : SHIFT_COMMAND_BYTES,
			pans ? choice->cost - choice->cost / 8 : choice->cost / 2)) {
		choice->best->shift = *shift;
		return;
	}

	rotate(shadow, shift, -shift->right);
	tinyoled_shadow_compare(shadow, choice->view, &choice->best->scan);
	choice->compared = choice->best->scan;
}

/* Returns whether more than @cells would have to be written if the scan stayed. */
static bool staying_needs_more(const struct choice *choice, unsigned int cells)
{
	const struct tinyoled_shadow *shadow = choice->shadow;
	struct tinyoled_wanted_rows rows;
	unsigned int found = 0;

	rows = tinyoled_wanted_rows(shadow, choice->view, &shadow->scan);
	for (unsigned int row = 0; row < shadow->changes.row_count && found <= cells; row++)
		found += tinyoled_count_differences(tinyoled_wanted_row(&rows, row),
						    shadow->ram.cells + row * rows.columns,
						    rows.columns);

	return found > cells;
}

/* A steady scroll needs no search, if moving on as before leaves little more than the new rows. */
static bool keeps_scrolling(struct choice *choice, int up)
{
	const struct tinyoled_shadow *shadow = choice->shadow;
	unsigned int rows = DIV_ROUND_UP(abs(up), tinyoled_cell_height(shadow->ram.layout)) + 1;
	unsigned int cell = shadow->changes.costs.cell;
	unsigned int limit = rows * tinyoled_frame_columns(&shadow->ram) * cell;

	return try_scan(choice, moved_up(shadow->scan, up), min(limit, frame_cost(choice) / 2)) &&
	       staying_needs_more(choice, choice->cost / cell);
}

/* Returns whether the view differs from what the glass shows. */
static bool search(struct choice *choice, unsigned int *debt)
{
	const struct tinyoled_means *means = choice->means;
	const struct tinyoled_view *view = choice->view;
	struct tinyoled_shadow *shadow = choice->shadow;
	struct tinyoled_scan scan = shadow->scan;
	struct tinyoled_scrolling guess = {};
	struct tinyoled_shift shift = {};
	unsigned int staying_cells;

	compare(choice, &scan);
	staying_cells = shadow->changes.cells;
	if (!staying_cells)
		return false;

	if (means->shift)
		shift = tinyoled_guess_shift(shadow, view);
	if (means->pan)
		shift = tinyoled_guess_pan(shadow, view);
	if (means->scroll)
		guess = tinyoled_guess_scrolling(shadow, view, means->area);

	if (means->invert && 4 * shadow->opposite > tinyoled_frame_size(&view->frame))
		try_inverse(choice, staying_cells);

	for (unsigned int i = 0; i < TINYOLED_GUESSES && guess.up[i]; i++)
		try_scan(choice, moved_up(scan, guess.up[i]), choice->cost);

	/* After a real scroll, the present scan loses without being planned. It wins a tie. */
	if (staying_cells * shadow->changes.costs.cell <= choice->cost)
		try_scan(choice, scan, choice->cost);

	/* A new picture is cheapest at line 0, where it does not wrap and its pages line up. */
	if (scan.start_line && scan.rows > view->frame.height &&
	    4 * choice->cost > frame_cost(choice)) {
		scan.start_line = 0;
		try_scan(choice, scan, choice->cost - 1);
	}

	try_better_scan(choice, &guess, debt);
	if (shift.rows)
		try_shift(choice, &shift);

	return true;
}

static void remember(struct tinyoled_history *history, const struct tinyoled_scan *old,
		     const struct tinyoled_scan *scan)
{
	int rows = scan->rows, up = scan->start_line - old->start_line;

	if (2 * abs(up) > rows)
		up += up > 0 ? -rows : rows;

	history->up[1] = history->up[0];
	history->up[0] = up;
}

/**
 * tinyoled_choose_update - find the cheapest way to show a view
 * @update: receives it
 * @shadow: afterwards it is shifted as @update says, and its changes are those of @update
 * @view: the view
 * @means: what the chip may be asked to do
 * @history: all zero at first; this update is added to it
 *
 * Return: false if the glass shows the view already.
 */
bool tinyoled_choose_update(struct tinyoled_update *update, struct tinyoled_shadow *shadow,
			    const struct tinyoled_view *view, const struct tinyoled_means *means,
			    struct tinyoled_history *history)
{
	struct choice choice = { shadow, view, means, update, UINT_MAX };
	/* Only the search can tell that another scroll area would be better. */
	bool steady = history->up[0] && history->up[0] == history->up[1] && !means->area;

	update->shift = (struct tinyoled_shift){};
	if (steady && keeps_scrolling(&choice, history->up[0]))
		try_better_scan(&choice, &(struct tinyoled_scrolling){}, &history->debt);
	else if (!search(&choice, &history->debt))
		return false;

	compare(&choice, &update->scan);
	remember(history, &shadow->scan, &update->scan);

	return true;
}
EXPORT_SYMBOL_GPL(tinyoled_choose_update);
