/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The shadow is a copy of a controller's RAM. It shows how a new frame differs from RAM.
 */
#ifndef TINYOLED_SHADOW_H
#define TINYOLED_SHADOW_H

#include "plan.h"

/* The most rows of pixels that a start line can move through */
#define TINYOLED_MAX_SCROLL_ROWS 160

/**
 * struct tinyoled_view - what the glass should show
 * @frame: the picture
 * @right: the picture is moved right by this many cells; the uncovered edge is dark
 * @down: the picture is moved down by this many pixels
 * @inverted: light and dark are swapped, also on that edge
 */
struct tinyoled_view {
	struct tinyoled_frame frame;
	int right;
	int down;
	bool inverted;
};

/**
 * struct tinyoled_scan - how a chip brings its RAM to the glass
 * @top: the rows above the scroll area, which stay in place, as do those below it
 * @rows: those of the area. It is all of RAM, or else whole cells of a RAM as tall as the glass.
 * @start_line: the row of the area that shows at its top; the rows below it wrap around
 * @inverted: the chip swaps light and dark
 */
struct tinyoled_scan {
	unsigned int top;
	unsigned int rows;
	unsigned int start_line;
	bool inverted;
};

/**
 * struct tinyoled_shadow - what a controller holds
 * @ram: its RAM; as wide as the frame, and taller if some rows are out of sight
 * @scan: how it shows that
 * @changes: the result of the last comparison
 * @opposite: about how many of those cells had to become their complement
 * @scratch: memory for one row of cells
 */
struct tinyoled_shadow {
	struct tinyoled_frame ram;
	struct tinyoled_scan scan;
	struct tinyoled_changes changes;
	unsigned int opposite;
	u8 *scratch;
};

/**
 * struct tinyoled_wanted_rows - what RAM must hold to show a view
 * @shadow: the RAM; pixels that the glass does not show keep the values that they have here
 * @view: the view
 * @scan: the scan with which it will be shown
 * @columns: the cells in a row
 * @plain: so many rows of the view's frame go to RAM as they are, from the start line on
 */
struct tinyoled_wanted_rows {
	const struct tinyoled_shadow *shadow;
	const struct tinyoled_view *view;
	const struct tinyoled_scan *scan;
	unsigned int columns;
	unsigned int plain;
};

/* Returns the row of RAM that row @y of the glass shows. */
static inline unsigned int tinyoled_scanned_row(const struct tinyoled_scan *scan, unsigned int y)
{
	if (y - scan->top >= scan->rows)
		return y;

	y += scan->start_line;

	return y < scan->top + scan->rows ? y : y - scan->rows;
}

size_t tinyoled_shadow_size(const struct tinyoled_frame *frame, unsigned int ram_rows);
int tinyoled_shadow_init(struct tinyoled_shadow *shadow, const struct tinyoled_frame *frame,
			 unsigned int ram_rows, void *memory);
struct tinyoled_wanted_rows tinyoled_wanted_rows(const struct tinyoled_shadow *shadow,
						 const struct tinyoled_view *view,
						 const struct tinyoled_scan *scan);
const u8 *tinyoled_build_wanted_row(const struct tinyoled_wanted_rows *rows, unsigned int row);
bool tinyoled_shadow_compare(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			     const struct tinyoled_scan *scan);
bool tinyoled_same_cells(const u8 *a, const u8 *b, size_t count);
unsigned int tinyoled_count_differences(const u8 *a, const u8 *b, unsigned int count);
void tinyoled_shadow_take(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			  const struct tinyoled_scan *scan);
void tinyoled_shadow_take_all(struct tinyoled_shadow *shadow, const struct tinyoled_view *view);

/* Returns a row of cells. It may be the shadow's scratch row, which the next call overwrites. */
static inline const u8 *tinyoled_wanted_row(const struct tinyoled_wanted_rows *rows,
					    unsigned int row)
{
	unsigned int start = rows->scan->start_line;
	unsigned int y = row - start + (row < start ? rows->scan->rows : 0);

	if (y < rows->plain)
		return rows->view->frame.cells + y * rows->columns;

	return tinyoled_build_wanted_row(rows, row);
}

#endif
