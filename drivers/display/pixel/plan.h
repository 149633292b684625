/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The planner finds writes that cover a set of changed cells at a low cost.
 */
#ifndef TINYOLED_PLAN_H
#define TINYOLED_PLAN_H

#include <linux/bitops.h>

#include "frame.h"

/* The most rows of cells that RAM may have. A row may have any number of columns. */
#define TINYOLED_MAX_ROWS		160

/* The number of bitmaps, each as wide as a row, that the planner needs for its work */
#define TINYOLED_PLAN_SCRATCH_ROWS	8

/* A plan with more windows than this is worked out again when it is written. */
#define TINYOLED_PLAN_WINDOWS		64

/**
 * enum tinyoled_addressing - how a chip may be told where data goes
 * @TINYOLED_WINDOWS: a command of three bytes sets the range of columns, and one that of rows.
 *	Each moves the pointer to the start of its range, and the pointer wraps within both.
 * @TINYOLED_WHOLE_WINDOWS: the same, but each write needs both ranges and a third command,
 *	and the arguments of a command travel as data
 * @TINYOLED_PAGES: page mode. Commands of one byte set the pointer's row, and each nibble of its
 *	column. The pointer stays within its row.
 * @TINYOLED_WINDOWS_OR_PAGES: a command of two bytes switches between the two
 */
enum tinyoled_addressing {
	TINYOLED_WINDOWS,
	TINYOLED_WHOLE_WINDOWS,
	TINYOLED_PAGES,
	TINYOLED_WINDOWS_OR_PAGES,
};

/**
 * struct tinyoled_costs - the cost of writing to RAM, in clocks of the bus
 * @addressing: the commands that are to be used
 * @first_column: the chip's address of column 0
 * @byte: for each byte
 * @cell: for each cell
 * @transfer: for each transfer
 * @split_cells: the number of cells that fit in one transfer
 * @lasting: what the next update costs depends on where this one leaves the pointer
 * @slow: the bus is so slow that a longer search pays
 * @joins: one or two bytes need no transfer of their own, but count twice
 */
struct tinyoled_costs {
	enum tinyoled_addressing addressing;
	unsigned int first_column;
	unsigned int byte;
	unsigned int cell;
	unsigned int transfer;
	unsigned int split_cells;
	bool lasting;
	bool slow;
	bool joins;
};

/**
 * struct tinyoled_cursor - where data goes in a window
 * @ranges: the window. A range is empty if it is unknown, and so are the columns if the pointer
 *	is not at the first one.
 * @row: the pointer's row
 */
struct tinyoled_cursor {
	struct tinyoled_window ranges;
	unsigned int row;
};

/**
 * struct tinyoled_pointer - where data goes in page mode
 * @known: the other members are valid
 * @row: the pointer's row
 * @column: the chip's address of its column
 * @sent: the address that the last commands have given it
 */
struct tinyoled_pointer {
	bool known;
	unsigned int row;
	unsigned int column;
	unsigned int sent;
};

/**
 * struct tinyoled_position - where the next data would go. All zero is the state after an init.
 * @paged: the chip is in page mode
 * @cursor: that of the chip, or in page mode the one that it would have had with windows
 * @pointer: the same the other way round
 * @missed: what the other mode would have saved lately
 */
struct tinyoled_position {
	bool paged;
	struct tinyoled_cursor cursor;
	struct tinyoled_pointer pointer;
	unsigned int missed;
};

/**
 * struct tinyoled_changes - the input of the planner
 * @bits: a bitmap for each row of cells, in which the bits of the changed cells are set
 * @scratch: memory for %TINYOLED_PLAN_SCRATCH_ROWS more such bitmaps
 * @row_words: the length of each bitmap, in words
 * @row_count: the number of rows
 * @cells: the number of changed cells
 * @costs: the costs of the bus and the controller
 * @position: that of the controller; writing a plan updates it
 */
struct tinyoled_changes {
	unsigned long *bits;
	unsigned long *scratch;
	unsigned int row_words;
	unsigned int row_count;
	unsigned int cells;
	struct tinyoled_costs costs;
	struct tinyoled_position position;
};

/* The commands that a write needs. In page mode, the low nibble is set as the columns are. */
#define TINYOLED_SET_COLUMNS		BIT(0)
#define TINYOLED_SET_ROWS		BIT(1)
#define TINYOLED_SET_HIGH_NIBBLE	BIT(2)
#define TINYOLED_SET_MODE		BIT(3)

/**
 * struct tinyoled_write - some commands, and the data that follows them
 * @set: the commands, as %TINYOLED_SET_COLUMNS and its relatives
 * @paged: the write is in page mode
 * @ranges: the window that the chip has after the commands
 * @address: in page mode, the chip's column of the first cell
 * @row: the row of @ranges at whose start the data begins
 * @cells: the length of the data; it may end in the middle of a row, but does not wrap to the top
 */
struct tinyoled_write {
	unsigned int set;
	bool paged;
	struct tinyoled_window ranges;
	unsigned int address;
	unsigned int row;
	unsigned int cells;
};

/* A window, in little memory */
struct tinyoled_planned {
	u16 column, columns;
	u8 row, rows;
};

/**
 * struct tinyoled_plan - the result of the planner; only @cost is for its users
 * @cost: never more than that of one window around all changes
 * @box: that window
 * @strategy: how @windows were found
 * @count: how many windows there are
 * @windows: the first ones
 * @windows_cost: their cost
 * @cursor: the cursor after them
 * @pages_cost: the cost in page mode
 * @pointer: the pointer after that
 */
struct tinyoled_plan {
	unsigned int cost;
	struct tinyoled_window box;
	unsigned int strategy;
	unsigned int count;
	struct tinyoled_planned windows[TINYOLED_PLAN_WINDOWS];
	unsigned int windows_cost;
	struct tinyoled_cursor cursor;
	unsigned int pages_cost;
	struct tinyoled_pointer pointer;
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

/* The cost of @bytes of commands or of data, after bytes of the other kind */
static inline unsigned int tinyoled_bytes_cost(const struct tinyoled_costs *costs,
					       unsigned int bytes)
{
	if (!bytes || (costs->joins && bytes <= 2))
		return 2 * bytes * costs->byte;

	return costs->transfer + bytes * costs->byte;
}

typedef int tinyoled_writer(void *context, const struct tinyoled_write *write);

void tinyoled_plan(struct tinyoled_plan *plan, const struct tinyoled_changes *changes);
int tinyoled_plan_write(const struct tinyoled_plan *plan, struct tinyoled_changes *changes,
			tinyoled_writer *write, void *context);
int tinyoled_plan_write_rows(struct tinyoled_changes *changes, const struct tinyoled_window *rows,
			     tinyoled_writer *write, void *context);

#endif
