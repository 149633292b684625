/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The planner finds windows that cover a set of changed cells at a low cost.
 */
#ifndef TINYOLED_PLAN_H
#define TINYOLED_PLAN_H

#include <linux/bitops.h>

#include "frame.h"

/* The most rows of cells that RAM may have. A row may have any number of columns. */
#define TINYOLED_MAX_ROWS		160

/* The number of bitmaps, each as wide as a row, that the planner needs for its work */
#define TINYOLED_PLAN_SCRATCH_ROWS	11

/**
 * struct tinyoled_costs - the cost of writing to RAM, in clocks of the bus
 * @cell: for each cell
 * @open: for each window
 * @move: for each window that differs from the previous one
 * @axis: for each range (the columns or the rows) that differs from the previous window's
 * @row: for each row of a window after its first
 * @split: for each further message that the data of a window needs
 * @split_cells: the number of cells that fit in one message
 * @scroll: for setting a new start line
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
 * struct tinyoled_changes - the input of the planner
 * @bits: a bitmap for each row of cells, in which the bits of the changed cells are set
 * @scratch: memory for %TINYOLED_PLAN_SCRATCH_ROWS more such bitmaps
 * @row_words: the length of each bitmap, in words
 * @row_count: the number of rows
 * @cells: the number of changed cells
 * @costs: the costs of the bus and the controller
 * @window: the window that the controller has now; all zero if that is unknown
 */
struct tinyoled_changes {
	unsigned long *bits;
	unsigned long *scratch;
	unsigned int row_words;
	unsigned int row_count;
	unsigned int cells;
	struct tinyoled_costs costs;
	struct tinyoled_window window;
};

static inline unsigned long *tinyoled_changed_bits(const struct tinyoled_changes *changes,
						   unsigned int row)
{
	return changes->bits + row * changes->row_words;
}

static inline bool tinyoled_row_changed(const struct tinyoled_changes *changes, unsigned int row)
{
	const unsigned long *bits = tinyoled_changed_bits(changes, row);

	for (unsigned int i = 0; i < changes->row_words; i++) {
		if (bits[i])
			return true;
	}

	return false;
}

typedef int tinyoled_window_writer(void *context, const struct tinyoled_window *window);

unsigned int tinyoled_plan_cost(const struct tinyoled_changes *changes);
int tinyoled_plan_write(const struct tinyoled_changes *changes, tinyoled_window_writer *write,
			void *context);

#endif
