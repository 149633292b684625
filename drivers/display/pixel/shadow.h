/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The shadow is a copy of a controller's RAM. It shows how a new frame differs from RAM.
 */
#ifndef TINYOLED_SHADOW_H
#define TINYOLED_SHADOW_H

#include "plan.h"

/* The most rows of pixels that a start line can move through */
#define TINYOLED_MAX_SCROLL_ROWS 128

/**
 * struct tinyoled_view - what the glass should show
 * @frame: the picture
 * @right: the picture is moved right by this many cells; the uncovered edge is dark
 * @down: the picture is moved down by this many pixels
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
 * @changes: the result of the last comparison
 * @scratch: memory for one row of cells
 */
struct tinyoled_shadow {
	struct tinyoled_frame ram;
	unsigned int start_line;
	struct tinyoled_changes changes;
	u8 *scratch;
};

/* shadow.c */
size_t tinyoled_shadow_size(const struct tinyoled_frame *frame, unsigned int ram_rows);
int tinyoled_shadow_init(struct tinyoled_shadow *shadow, const struct tinyoled_frame *frame,
			 unsigned int ram_rows, void *memory);
const u8 *tinyoled_shadow_wanted_row(const struct tinyoled_shadow *shadow,
				     const struct tinyoled_view *view, unsigned int start_line,
				     unsigned int row);
bool tinyoled_shadow_compare(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			     unsigned int start_line);
void tinyoled_shadow_take(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			  unsigned int start_line);
void tinyoled_shadow_take_all(struct tinyoled_shadow *shadow, const struct tinyoled_view *view);

/* scroll.c */
unsigned int tinyoled_best_start_line(struct tinyoled_shadow *shadow,
				      const struct tinyoled_view *view);

#endif
