/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Describes a change of a 1-bit picture as a few filled rectangles. This is for a
 * controller that can draw rectangles, but cannot write to a window of its RAM.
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
 * struct tinyoled_box_costs - the cost of drawing, in a unit of the caller's choice
 * @pixel: the cost of a box of one pixel
 * @box: the cost of any larger box
 * @limit: a plan must cost less than this
 */
struct tinyoled_box_costs {
	unsigned int pixel;
	unsigned int box;
	unsigned int limit;
};

/**
 * struct tinyoled_box_list - boxes to draw
 * @count: the number of boxes
 * @cost: their total cost
 * @boxes: the boxes in drawing order, which matters since one may paint over another
 */
struct tinyoled_box_list {
	unsigned int count;
	unsigned int cost;
	struct tinyoled_box boxes[TINYOLED_MAX_BOXES];
};

/**
 * struct tinyoled_box_planner - a plan, and the working memory for making it
 * @plan: the result
 * @todo: memory from the caller, with one word for each column. It holds the pixels that are still
 *   wrong; bit 0 is the top one.
 * @old: the cells of the old picture
 * @new: the new picture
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
