/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A change of a 1-bit picture as a few filled rectangles, for a controller
 * that can draw those but has no windows.
 */
#ifndef TINYOLED_BOXES_H
#define TINYOLED_BOXES_H

#include "frame.h"

#define TINYOLED_MAX_BOXES 36

/**
 * struct tinyoled_box - a filled rectangle; its edges are part of it
 * @left: in pixels
 * @top: in pixels
 * @right: in pixels
 * @bottom: in pixels
 * @lit: whether it lights its pixels or clears them
 */
struct tinyoled_box {
	u8 left, top, right, bottom;
	bool lit;
};

/**
 * struct tinyoled_box_costs - what drawing takes, in any one unit
 * @pixel: a box of one pixel
 * @box: any other
 * @limit: a plan must cost less than this
 */
struct tinyoled_box_costs {
	unsigned int pixel;
	unsigned int box;
	unsigned int limit;
};

/**
 * struct tinyoled_box_list - boxes to draw
 * @count: how many
 * @cost: of all together
 * @boxes: in order, since one may paint over another
 */
struct tinyoled_box_list {
	unsigned int count;
	unsigned int cost;
	struct tinyoled_box boxes[TINYOLED_MAX_BOXES];
};

/**
 * struct tinyoled_box_planner - a plan, and the room to make it
 * @plan: the result
 * @todo: the caller's room for a word a column: the pixels that are still wrong, bit 0 on top
 * @old: the cells before
 * @new: the picture after
 */
struct tinyoled_box_planner {
	struct tinyoled_box_list plan;
	u64 *todo;
	const u8 *old;
	const struct tinyoled_frame *new;
};

static inline bool tinyoled_box_is_pixel(const struct tinyoled_box *box)
{
	return box->left == box->right && box->top == box->bottom;
}

bool tinyoled_plan_boxes(struct tinyoled_box_planner *planner, const struct tinyoled_frame *frame,
			 const u8 *shadow, const struct tinyoled_box_costs *costs);

#endif
