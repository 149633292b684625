// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans an update with windows and in page mode, and chooses between the two.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/limits.h>

#include "plan-run.h"

/* The widest page of a chip that has both modes */
#define PAGE_CELLS 132

static struct tinyoled_run start_run(const struct tinyoled_changes *changes,
				     const struct tinyoled_window *box)
{
	return (struct tinyoled_run){
		.changes = changes,
		.box = *box,
		.cursor = changes->position.cursor,
		.pointer = changes->position.pointer,
	};
}

/* Fills in @plan, which stays valid until @changes are altered. */
void tinyoled_plan(struct tinyoled_plan *plan, const struct tinyoled_changes *changes)
{
	enum tinyoled_addressing addressing = changes->costs.addressing;
	struct tinyoled_run run;

	plan->cost = 0;
	if (!changes->cells)
		return;

	plan->box = tinyoled_bounding_box(changes);
	plan->windows_cost = UINT_MAX;
	plan->pages_cost = UINT_MAX;

	if (addressing != TINYOLED_PAGES)
		tinyoled_plan_windows(plan, changes);

	if (addressing == TINYOLED_PAGES || addressing == TINYOLED_WINDOWS_OR_PAGES) {
		run = start_run(changes, &plan->box);
		tinyoled_run_pages(&run);
		plan->pages_cost = run.cost;
		plan->pointer = run.pointer;
	}

	plan->cost = min(plan->windows_cost, plan->pages_cost);
}

/* No datasheet says where a new mode leaves the pointer. */
static void switch_mode(struct tinyoled_run *run, struct tinyoled_position *position)
{
	position->paged = !position->paged;
	position->missed = 0;
	run->set = TINYOLED_SET_MODE;
	run->cursor = (struct tinyoled_cursor){};
	run->pointer = (struct tinyoled_pointer){};
}

/*
 * A switch has its price, and the next frame may call for the first mode again.
 * So it waits until the other mode would have saved as much as that price.
 */
static bool should_switch(struct tinyoled_changes *changes, const struct tinyoled_plan *plan)
{
	struct tinyoled_position *position = &changes->position;
	unsigned int staying = position->paged ? plan->pages_cost : plan->windows_cost;
	unsigned int other = position->paged ? plan->windows_cost : plan->pages_cost;
	bool large = plan->count == 1 && changes->cells > PAGE_CELLS;

	/* Large updates come in series, and in one window only the first needs commands. */
	if (large && position->paged && other < staying)
		return true;

	position->missed = max(position->missed + staying, other) - other;

	return position->missed > 5 * changes->costs.byte;
}

/**
 * tinyoled_plan_write - carry a plan out
 * @plan: the plan
 * @changes: those for which it was made
 * @write: is called for each write, which may also hold cells that have not changed
 * @context: the argument for @write
 *
 * Return: 0, or the first error of @write, which is not called again after an error.
 */
int tinyoled_plan_write(const struct tinyoled_plan *plan, struct tinyoled_changes *changes,
			tinyoled_writer *write, void *context)
{
	enum tinyoled_addressing addressing = changes->costs.addressing;
	struct tinyoled_position *position = &changes->position;
	struct tinyoled_run run;

	if (!changes->cells)
		return 0;

	run = start_run(changes, &plan->box);
	run.write = write;
	run.context = context;

	if (addressing == TINYOLED_WINDOWS_OR_PAGES) {
		if (should_switch(changes, plan))
			switch_mode(&run, position);
		position->cursor = plan->cursor;
		position->pointer = plan->pointer;
	}

	if (addressing == TINYOLED_PAGES || position->paged) {
		tinyoled_run_pages(&run);
		position->pointer = run.pointer;
	} else {
		tinyoled_run_windows(&run, plan);
		position->cursor = run.cursor;
	}

	return run.error;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_plan_write);

/* As tinyoled_plan_write(), but writes all cells of @rows, whether they have changed or not. */
int tinyoled_plan_write_rows(struct tinyoled_changes *changes, const struct tinyoled_window *rows,
			     tinyoled_writer *write, void *context)
{
	struct tinyoled_position *position = &changes->position;
	struct tinyoled_run run = start_run(changes, rows);

	run.write = write;
	run.context = context;

	if (changes->costs.addressing == TINYOLED_PAGES) {
		for (unsigned int row = rows->row; row < rows->row + rows->rows; row++)
			tinyoled_run_page(&run, row, 0, rows->columns);
		position->pointer = run.pointer;

		return run.error;
	}

	if (position->paged)
		switch_mode(&run, position);
	tinyoled_run_rows(&run, rows);
	position->cursor = run.cursor;

	return run.error;
}
