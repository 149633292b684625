// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the smallest cover by rectangles is NP-hard, so this search is greedy.
 * The changes are grouped into patches, such as the digits of a clock. In each
 * patch, either only the wrong pixels are repainted, or the patch is filled with
 * one colour and then redrawn, whichever is cheaper.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "boxes.h"

/* A patch ends where this many adjacent columns or rows are unchanged. */
#define GAP 3

enum strategy { REPAINT, FILL_DARK, FILL_LIT, STRATEGIES };

struct patch {
	unsigned int left;
	unsigned int end;
	u64 rows;
};

static u64 column(const u8 *pages, const struct tinyoled_frame *frame, unsigned int x)
{
	u64 bits = 0;

	for (unsigned int y = 0; y < frame->height; y += 8, x += frame->width)
		bits |= (u64)pages[x] << y;

	return bits;
}

/* The pixels of a column of the new picture that have a colour */
static u64 in_colour(const struct tinyoled_box_planner *planner, unsigned int x, bool lit)
{
	u64 bits = column(planner->new->cells, planner->new, x);

	return lit ? bits : ~bits;
}

static u64 changes_in(const struct tinyoled_box_planner *planner, unsigned int x)
{
	return column(planner->old, planner->new, x) ^ in_colour(planner, x, true);
}

/* The unbroken run of @bits that contains the single bit @seed, if any */
static u64 run_around(u64 bits, u64 seed)
{
	u64 upward = bits & ~(bits + seed) & -seed;
	unsigned int start = fls64(~bits & (seed - 1));

	return upward ? upward | (seed - BIT_ULL(start)) : 0;
}

static bool append(struct tinyoled_box_list *list, const struct patch *area, bool lit,
		   const struct tinyoled_box_costs *costs)
{
	struct tinyoled_box box = { area->left, __ffs64(area->rows), area->end - 1,
				    fls64(area->rows) - 1, lit };

	list->cost += tinyoled_box_is_pixel(&box) ? costs->pixel : costs->box;
	if (list->cost >= costs->limit || list->count == TINYOLED_MAX_BOXES)
		return false;

	list->boxes[list->count++] = box;

	return true;
}

/* The smallest rectangle around the pixels of @area that must still get the colour @lit */
static struct patch outline(const struct tinyoled_box_planner *planner, struct patch area, bool lit,
			    unsigned int *pixels)
{
	struct patch found = {};

	*pixels = 0;
	for (unsigned int x = area.left; x < area.end; x++) {
		u64 bits = planner->todo[x] & area.rows;

		if (bits)
			bits &= in_colour(planner, x, lit);
		if (!bits)
			continue;

		if (!found.rows)
			found.left = x;
		found.end = x + 1;
		found.rows |= bits;
		*pixels += hweight64(bits);
	}

	if (found.rows)
		found.rows = GENMASK_ULL(fls64(found.rows) - 1, __ffs64(found.rows));

	return found;
}

/* Of the boxes that start in column @left and contain @seed, finds the one that corrects most. */
static struct patch best_box(const struct tinyoled_box_planner *planner, unsigned int left,
			     unsigned int end, u64 seed, bool lit)
{
	struct patch area = { left, left, run_around(in_colour(planner, left, lit), seed) };
	struct patch best = {};
	unsigned int most = 0;

	while (area.rows) {
		u64 next = 0;

		if (++area.end < end)
			next = run_around(in_colour(planner, area.end, lit) & area.rows, seed);

		/* Only consider a box when it cannot grow any wider. */
		if (next != area.rows) {
			unsigned int pixels;
			struct patch box = outline(planner, area, lit, &pixels);

			if (pixels > most) {
				most = pixels;
				best = box;
			}
		}
		area.rows = next;
	}

	return best;
}

static bool try_strategy(struct tinyoled_box_planner *planner, const struct patch *patch,
			 enum strategy strategy, struct tinyoled_box_list *list,
			 const struct tinyoled_box_costs *costs)
{
	for (unsigned int x = patch->left; x < patch->end; x++)
		planner->todo[x] = changes_in(planner, x) & patch->rows;

	if (strategy != REPAINT) {
		bool lit = strategy == FILL_LIT;
		unsigned int pixels;
		struct patch fill = outline(planner, *patch, lit, &pixels);

		if (!pixels || !append(list, &fill, lit, costs))
			return false;

		for (unsigned int x = fill.left; x < fill.end; x++)
			planner->todo[x] = (planner->todo[x] & ~fill.rows) |
					   (in_colour(planner, x, !lit) & fill.rows);
	}

	for (unsigned int x = patch->left; x < patch->end; x++) {
		while (planner->todo[x]) {
			u64 seed = BIT_ULL(__ffs64(planner->todo[x]));
			bool lit = in_colour(planner, x, true) & seed;
			struct patch box = best_box(planner, x, patch->end, seed, lit);

			if (!append(list, &box, lit, costs))
				return false;

			for (unsigned int i = box.left; i < box.end; i++)
				planner->todo[i] &= ~box.rows;
		}
	}

	return true;
}

static noinline_for_stack bool plan_patch(struct tinyoled_box_planner *planner,
					  const struct patch *patch,
					  struct tinyoled_box_costs costs)
{
	const struct tinyoled_box_list before = planner->plan;
	bool found = false;

	for (enum strategy strategy = 0; strategy < STRATEGIES; strategy++) {
		struct tinyoled_box_list list = before;

		if (try_strategy(planner, patch, strategy, &list, &costs)) {
			planner->plan = list;
			costs.limit = list.cost;
			found = true;
		}
	}

	return found;
}

/* Plans the patches that lie above one another in a strip of columns. */
static bool plan_strip(struct tinyoled_box_planner *planner, struct patch strip,
		       const struct tinyoled_box_costs *costs)
{
	u64 changed = strip.rows, bridged = 0;

	for (unsigned int i = 0; i < GAP; i++)
		bridged |= changed << i;

	while (changed) {
		strip.rows = run_around(bridged, BIT_ULL(__ffs64(changed)));
		changed &= ~strip.rows;
		if (!plan_patch(planner, &strip, *costs))
			return false;
	}

	return true;
}

/**
 * tinyoled_plan_boxes - find cheap boxes that turn one picture into another
 * @planner: receives the plan
 * @frame: the new picture, in pages, at most 256 by 64 pixels
 * @shadow: the cells of the old one
 * @costs: what boxes cost
 *
 * Return: whether it found a plan below the limit. If nothing has changed, the plan is empty.
 */
bool tinyoled_plan_boxes(struct tinyoled_box_planner *planner, const struct tinyoled_frame *frame,
			 const u8 *shadow, const struct tinyoled_box_costs *costs)
{
	struct tinyoled_box_costs to_beat = *costs;
	struct patch whole = { 0, frame->width, U64_MAX }, strip = {};
	struct tinyoled_box_list as_one;
	bool found, found_in_patches = true;

	planner->old = shadow;
	planner->new = frame;

	/* First try the whole picture as one patch, so that one box can clear all of it. */
	planner->plan = (struct tinyoled_box_list){};
	found = plan_patch(planner, &whole, to_beat);
	as_one = planner->plan;
	if (found)
		to_beat.limit = as_one.cost;

	planner->plan = (struct tinyoled_box_list){};
	for (unsigned int x = 0; x < frame->width + GAP && found_in_patches; x++) {
		u64 changed = x < frame->width ? changes_in(planner, x) : 0;

		if (changed) {
			if (!strip.rows)
				strip.left = x;
			strip.end = x + 1;
			strip.rows |= changed;
		} else if (strip.rows && x + 1 - strip.end == GAP) {
			found_in_patches = plan_strip(planner, strip, &to_beat);
			strip.rows = 0;
		}
	}

	if (!found_in_patches)
		planner->plan = as_one;

	return found || found_in_patches;
}
EXPORT_SYMBOL_GPL(tinyoled_plan_boxes);
