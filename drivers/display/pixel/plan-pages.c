// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans in page mode. Moving the pointer is cheaper than opening a window, but
 * each row needs a move of its own.
 */

#include <linux/bitmap.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "plan-run.h"

/* The RAM of each chip with page mode is at least this wide. */
#define FEWEST_COLUMNS	128

/* The cells of @row from @column up to @end */
struct piece {
	unsigned int row;
	unsigned int column;
	unsigned int end;
};

/* Those that wait to be written. The order matters, since the pointer is moved in parts. */
struct pieces {
	struct piece list[5];
	unsigned int count;
};

/*
 * The commands that move the pointer to @row and @address. A chip may take the
 * nibble that is not sent from the pointer or from the last command, and the
 * datasheets do not say which. So a nibble is left out only if both agree.
 */
static unsigned int commands_to(const struct tinyoled_pointer *pointer, unsigned int row,
				unsigned int address)
{
	unsigned int differs = (address ^ pointer->column) | (address ^ pointer->sent), set = 0;

	if (!pointer->known)
		return TINYOLED_SET_ROWS | TINYOLED_SET_COLUMNS | TINYOLED_SET_HIGH_NIBBLE;

	if (row != pointer->row)
		set = TINYOLED_SET_ROWS;
	if (address == pointer->column)
		return set;

	if (differs & 0x0f)
		set |= TINYOLED_SET_COLUMNS;
	if (differs & 0xf0)
		set |= TINYOLED_SET_HIGH_NIBBLE;

	return set;
}

static unsigned int move_cost(const struct tinyoled_costs *costs,
			      const struct tinyoled_pointer *pointer, unsigned int row,
			      unsigned int address)
{
	unsigned int set = commands_to(pointer, row, address);

	return tinyoled_bytes_cost(costs, !!(set & TINYOLED_SET_ROWS) +
					  !!(set & TINYOLED_SET_COLUMNS) +
					  !!(set & TINYOLED_SET_HIGH_NIBBLE));
}

/* Writes the cells of @row from @column up to @end. */
void tinyoled_run_page(struct tinyoled_run *run, unsigned int row, unsigned int column,
		       unsigned int end)
{
	const struct tinyoled_costs *costs = &run->changes->costs;
	unsigned int address = costs->first_column + column;
	struct tinyoled_pointer *pointer = &run->pointer;
	struct tinyoled_write write = {
		.set = commands_to(pointer, row, address),
		.paged = true,
		.ranges = { column, row, end - column, 1 },
		.address = address,
		.row = row,
		.cells = end - column,
	};

	run->cost += move_cost(costs, pointer, row, address);
	run->cost += tinyoled_data_cost(costs, write.cells);
	tinyoled_run_write(run, &write);

	if (write.set & (TINYOLED_SET_COLUMNS | TINYOLED_SET_HIGH_NIBBLE))
		pointer->sent = address;
	pointer->row = row;
	pointer->column = address + write.cells;

	/* Chips differ in what follows their last column, and a narrow one may be sold as wide. */
	pointer->known = pointer->column < FEWEST_COLUMNS;
}

/* Returns whether the run from @next to @next_end is best written with that before it. */
static bool should_bridge(const struct tinyoled_costs *costs, unsigned int first, unsigned int end,
			  unsigned int next, unsigned int next_end)
{
	const struct tinyoled_pointer pointer = { true, 0, costs->first_column + end,
						  costs->first_column + first };

	/* Most gaps are decided without the exact costs. */
	if ((next - end) * costs->cell <= costs->transfer)
		return true;

	return tinyoled_data_cost(costs, next_end - first) <=
	       tinyoled_data_cost(costs, end - first) + tinyoled_data_cost(costs, next_end - next) +
	       move_cost(costs, &pointer, 0, costs->first_column + next);
}

/* Writes the waiting piece that is cheapest to reach, and of those the oldest. */
static void write_nearest(struct tinyoled_run *run, struct pieces *pieces)
{
	const struct tinyoled_costs *costs = &run->changes->costs;
	unsigned int least = UINT_MAX;
	struct piece *nearest = NULL;

	for (struct piece *piece = pieces->list; piece < pieces->list + pieces->count; piece++) {
		unsigned int cost = move_cost(costs, &run->pointer, piece->row,
					      costs->first_column + piece->column);

		if (cost < least) {
			least = cost;
			nearest = piece;
		}
	}

	tinyoled_run_page(run, nearest->row, nearest->column, nearest->end);
	pieces->count--;
	memmove(nearest, nearest + 1, (pieces->list + pieces->count - nearest) * sizeof(*nearest));
}

static void add_piece(struct tinyoled_run *run, struct pieces *pieces, struct piece piece)
{
	if (pieces->count == ARRAY_SIZE(pieces->list))
		write_nearest(run, pieces);
	pieces->list[pieces->count++] = piece;
}

static void cover_row(struct tinyoled_run *run, struct pieces *pieces, unsigned int row)
{
	const unsigned long *bits = tinyoled_changed_bits(run->changes, row);
	const struct tinyoled_costs *costs = &run->changes->costs;
	unsigned int first = 0, end = 0;

	/* A run that crosses into the next word counts as two, with a gap that is free. */
	for (unsigned int i = 0; i < run->changes->row_words; i++) {
		unsigned long firsts = bits[i] & ~(bits[i] << 1);
		unsigned long lasts = bits[i] & ~(bits[i] >> 1);

		for (; firsts; firsts &= firsts - 1, lasts &= lasts - 1) {
			unsigned int next = i * BITS_PER_LONG + __ffs(firsts);
			unsigned int next_end = i * BITS_PER_LONG + __ffs(lasts) + 1;

			if (!end) {
				first = next;
			} else if (!should_bridge(costs, first, end, next, next_end)) {
				add_piece(run, pieces, (struct piece){ row, first, end });
				first = next;
			}
			end = next_end;
		}
	}

	if (end)
		add_piece(run, pieces, (struct piece){ row, first, end });
}

void tinyoled_run_pages(struct tinyoled_run *run)
{
	struct pieces pieces = {};

	for (unsigned int row = run->box.row; row < run->box.row + run->box.rows; row++)
		cover_row(run, &pieces, row);

	while (pieces.count)
		write_nearest(run, &pieces);
}
