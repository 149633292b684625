/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the search for bands shares with the strategies that use it.
 */
#ifndef TINYOLED_PLAN_BANDS_H
#define TINYOLED_PLAN_BANDS_H

#include "plan-run.h"

/* The uses of the scratch bitmaps. Strips are nested three deep, and each level has its own. */
enum scratch_row {
	SCRATCH_OUTER_STRIPS,
	SCRATCH_MIDDLE_STRIPS,
	SCRATCH_INNER_STRIPS,
	SCRATCH_MASK,
	SCRATCH_ROW,
	SCRATCH_BEAM,
};

/**
 * struct prices - the costs as the search estimates them
 * @cell: for each cell
 * @opening: for a window beside the previous one
 * @new_rows: what a window costs beyond that if it needs its own rows
 * @spared: what is saved for each cell of a band's last row that lies past its last change
 */
struct prices {
	unsigned int cell;
	unsigned int opening;
	unsigned int new_rows;
	unsigned int spared;
};

static inline unsigned long *scratch(const struct tinyoled_changes *changes, unsigned int row)
{
	return changes->scratch + row * changes->row_words;
}

static inline struct prices prices_of(const struct tinyoled_costs *costs)
{
	return (struct prices){
		.cell = costs->cell,
		.opening = tinyoled_ranges_cost(costs, 1) + costs->transfer,
		.spared = costs->addressing == TINYOLED_WHOLE_WINDOWS ? costs->cell : 0,
		.new_rows = tinyoled_ranges_cost(costs, 2) - tinyoled_ranges_cost(costs, 1),
	};
}

struct tinyoled_window tinyoled_find_bands(const struct tinyoled_changes *changes,
					   const struct tinyoled_window *area, u8 *heights);

#endif
