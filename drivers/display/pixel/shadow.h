/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A copy of a controller's RAM, and how a new frame differs from it.
 */
#ifndef TINYOLED_SHADOW_H
#define TINYOLED_SHADOW_H

#include "plan.h"

/* The most rows of pixels that a start line can move through */
#define TINYOLED_MAX_SCROLL_ROWS 128

/**
 * struct tinyoled_view - what the glass should show
 * @frame: the picture
 * @right: it is moved by this many cells; what comes into view is dark
 * @down: and by this many pixels
 */
struct tinyoled_view {
	struct tinyoled_frame frame;
	int right;
	int down;
};

/**
 * struct tinyoled_shadow - what a controller holds
 * @ram: its RAM; as wide as the frame, and taller if some rows are out of sight
 * @start_line: the row of @ram at the top of the glass; the rows below it wrap around
 * @changes: from the last comparison
 */
struct tinyoled_shadow {
	struct tinyoled_frame ram;
	unsigned int start_line;
	struct tinyoled_changes changes;
};

/* shadow.c */
const u8 *tinyoled_shadow_wanted_row(const struct tinyoled_shadow *shadow,
				     const struct tinyoled_view *view, unsigned int start_line,
				     unsigned int row, u8 *room);
bool tinyoled_shadow_compare(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			     unsigned int start_line);
void tinyoled_shadow_take(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			  unsigned int start_line);

/* scroll.c */
unsigned int tinyoled_best_start_line(struct tinyoled_shadow *shadow,
				      const struct tinyoled_view *view);

#endif
