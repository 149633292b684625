/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the parts of the planner have in common.
 */
#ifndef TINYOLED_PLAN_RUN_H
#define TINYOLED_PLAN_RUN_H

#include "plan.h"

/**
 * struct tinyoled_run - one pass through a plan, for its cost or to write it
 * @changes: the changes to cover
 * @box: a window around all of them
 * @write: is called for each write; NULL if only the cost is wanted
 * @context: the argument for @write
 * @error: the first error that @write returned
 * @set: a command that the next write must have
 * @cost: the cost of the writes so far
 * @cursor: that of the chip at this point
 * @pointer: the same in page mode
 * @waiting: the last window, whose write depends on the next one; empty if there is none
 */
struct tinyoled_run {
	const struct tinyoled_changes *changes;
	struct tinyoled_window box;
	tinyoled_writer *write;
	void *context;
	int error;
	unsigned int set;
	unsigned int cost;
	struct tinyoled_cursor cursor;
	struct tinyoled_pointer pointer;
	struct tinyoled_window waiting;
};

static inline unsigned int tinyoled_data_cost(const struct tinyoled_costs *costs,
					      unsigned int cells)
{
	if (cells > costs->split_cells)
		return cells * costs->cell +
		       DIV_ROUND_UP(cells, costs->split_cells) * costs->transfer;

	if (costs->joins && cells <= 2)
		return 2 * cells * costs->cell;

	return cells * costs->cell + costs->transfer;
}

/* The cost of the commands that set this many @ranges of a window */
static inline unsigned int tinyoled_ranges_cost(const struct tinyoled_costs *costs,
						unsigned int ranges)
{
	if (costs->addressing == TINYOLED_WHOLE_WINDOWS)
		return 5 * costs->transfer + 7 * costs->byte;

	return tinyoled_bytes_cost(costs, 3 * ranges);
}

static inline void tinyoled_run_write(struct tinyoled_run *run, struct tinyoled_write *write)
{
	write->set |= run->set;
	run->set = 0;
	if (run->write && !run->error)
		run->error = run->write(run->context, write);
}

/* plan-cursor.c */
void tinyoled_run_window(struct tinyoled_run *run, const struct tinyoled_window *window);
void tinyoled_run_end(struct tinyoled_run *run);
void tinyoled_run_rows(struct tinyoled_run *run, const struct tinyoled_window *rows);

/* plan-pages.c */
void tinyoled_run_page(struct tinyoled_run *run, unsigned int row, unsigned int column,
		       unsigned int end);
void tinyoled_run_pages(struct tinyoled_run *run);

/* plan-windows.c */
struct tinyoled_window tinyoled_bounding_box(const struct tinyoled_changes *changes);
void tinyoled_plan_windows(struct tinyoled_plan *plan, const struct tinyoled_changes *changes);
void tinyoled_run_windows(struct tinyoled_run *run, const struct tinyoled_plan *plan);

#endif
