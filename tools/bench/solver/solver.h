/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds the fewest clocks of I2C that write a set of changed cells to a chip's RAM.
 */
#ifndef SOLVER_H
#define SOLVER_H

#include <stdbool.h>
#include <stdint.h>

#define SIDE		132
#define MAX_CELLS	128
#define UNCHANGED	0xff

/* A byte with its acknowledge, and a message's start, address, control byte and stop */
#define BYTE		9
#define MESSAGE		20

/* The search has this many sets of prices, and takes the highest bound that they give. */
#define PRICE_SETS	8
/* Prices are in this fraction of a clock. */
#define PRICE_SCALE	64

enum axis_name { COLUMN, ROW, AXES };

/* In the first two modes, the pointer moves along the axis of the same number. */
enum mode { ACROSS, DOWN, WITHIN_PAGE, MODES };

/**
 * struct chip - what a datasheet allows
 * @name: as the input gives it
 * @modes: a bit for each mode
 * @cell_bytes: the bytes of a cell on the wire
 * @args_are_data: a command and its arguments are separate messages. The one chip of this kind
 *	defines neither the Co bit nor where a write leaves the pointer.
 */
struct chip {
	const char *name;
	unsigned int modes;
	int cell_bytes;
	bool args_are_data;
};

/**
 * struct problem - one frame
 * @chip: its chip
 * @count: how many cells have changed
 * @index: by column and row, the number of each changed cell, or %UNCHANGED
 * @places: the other way round
 * @changed: for each axis, whether a position has a changed cell
 * @last: for each axis, the last such position
 * @prices: for each cell. No write costs less than the sum of one set over the cells it holds.
 */
struct problem {
	const struct chip *chip;
	int count;
	uint8_t index[SIDE][SIDE];
	int places[MAX_CELLS][AXES];
	bool changed[AXES][SIDE];
	int last[AXES];
	int prices[MAX_CELLS][PRICE_SETS];
};

/* The cost of @bytes of one kind. With the Co bit, each has a control byte and no message. */
static inline int segment_cost(const struct chip *chip, int bytes)
{
	if (bytes <= 2 && !chip->args_are_data)
		return 2 * BYTE * bytes;

	return MESSAGE + BYTE * bytes;
}

static inline int data_cost(const struct chip *chip, int cells)
{
	return segment_cost(chip, cells * chip->cell_bytes);
}

/* The cheapest commands that can stand between two writes */
static inline int least_command_cost(const struct chip *chip, enum mode mode)
{
	if (chip->args_are_data)
		return 3 * segment_cost(chip, 1) + 2 * segment_cost(chip, 2);

	return segment_cost(chip, mode == WITHIN_PAGE ? 1 : 3);
}

/* prices.c */
void find_prices(struct problem *problem);

#endif
