/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Chooses how a new picture gets to the glass: what the chip does itself, and what is written.
 */
#ifndef TINYOLED_UPDATE_H
#define TINYOLED_UPDATE_H

#include "motion.h"

/**
 * struct tinyoled_means - what may be asked of a chip, besides writing
 * @scroll: to move its start line
 * @area: to do so within a scroll area
 * @shift: to move rows of its RAM by a column
 * @pan: to move all of them by any number of columns; no chip can also @shift
 * @invert: to swap light and dark
 */
struct tinyoled_means {
	bool scroll;
	bool area;
	bool shift;
	bool pan;
	bool invert;
};

/**
 * struct tinyoled_history - what earlier updates say about the next one
 * @debt: about what the present start line and scroll area have cost, beyond better ones
 * @up: by how many rows the last two updates have moved the start line, the newer one first
 */
struct tinyoled_history {
	unsigned int debt;
	int up[2];
};

/**
 * struct tinyoled_update - the way to a new picture
 * @scan: the chip's new scan
 * @shift: the rows that it shifts or pans; the writes are for their new place
 * @plan: the writes
 */
struct tinyoled_update {
	struct tinyoled_scan scan;
	struct tinyoled_shift shift;
	struct tinyoled_plan plan;
};

bool tinyoled_choose_update(struct tinyoled_update *update, struct tinyoled_shadow *shadow,
			    const struct tinyoled_view *view, const struct tinyoled_means *means,
			    struct tinyoled_history *history);

#endif
