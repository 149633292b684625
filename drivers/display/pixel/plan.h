/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The windows that cover a set of changed cells at the least cost.
 */
#ifndef TINYOLED_PLAN_H
#define TINYOLED_PLAN_H

#include "frame.h"

/* The largest RAM, in cells */
#define TINYOLED_MAX_COLUMNS	128
#define TINYOLED_MAX_ROWS	160

/* A bit for each cell of a row, the first column lowest */
struct tinyoled_row_bits {
	u64 words[TINYOLED_MAX_COLUMNS / 64];
};

/**
 * struct tinyoled_costs - what writing takes, in clocks of the bus
 * @cell: each cell
 * @open: each window
 * @move: a window that is not the last one again
 * @axis: each of its two ranges that differs from the last one's
 * @row: each of its rows but the first
 * @split: each time that its data fills a message
 * @split_cells: how many cells that takes
 * @scroll: a new start line
 */
struct tinyoled_costs {
	unsigned int cell;
	unsigned int open;
	unsigned int move;
	unsigned int axis;
	unsigned int row;
	unsigned int split;
	unsigned int split_cells;
	unsigned int scroll;
};

/**
 * struct tinyoled_changes - what is to be planned
 * @rows: the changed cells
 * @row_count: how many rows there are
 * @cells: how many bits they have set
 * @costs: those of the bus and the controller
 * @window: the one that the controller has now; all zero if that is unknown
 */
struct tinyoled_changes {
	struct tinyoled_row_bits *rows;
	unsigned int row_count;
	unsigned int cells;
	struct tinyoled_costs costs;
	struct tinyoled_window window;
};

typedef int tinyoled_window_writer(void *context, const struct tinyoled_window *window);

unsigned int tinyoled_plan_cost(const struct tinyoled_changes *changes);
int tinyoled_plan_write(const struct tinyoled_changes *changes, tinyoled_window_writer *write,
			void *context);

#endif
