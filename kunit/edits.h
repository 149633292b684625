/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The ways in which programs change a picture, for the tests of the planner.
 */
#ifndef TINYOLED_KUNIT_EDITS_H
#define TINYOLED_KUNIT_EDITS_H

#include <linux/prandom.h>
#include <linux/string.h>

#include "pixels.h"

/* Noise, with one pixel in @sparseness lit */
static inline void speckle(const struct tinyoled_frame *frame, struct rnd_state *random,
			   unsigned int left, unsigned int top, unsigned int width,
			   unsigned int height, unsigned int sparseness)
{
	for (unsigned int y = top; y < min(top + height, frame->height); y++) {
		for (unsigned int x = left; x < min(left + width, frame->width); x++) {
			u32 dice = prandom_u32_state(random);

			set_pixel(frame, x, y, (dice >> 8) % sparseness ? 0 : dice & 255);
		}
	}
}

/* Moves the rows from @top to @end up, or down if @rows is negative, and fills the gap. */
static inline void scroll_between(const struct tinyoled_frame *frame, struct rnd_state *random,
				  unsigned int top, unsigned int end, int rows)
{
	size_t pitch = tinyoled_frame_columns(frame);
	unsigned int kept = end - top - abs(rows);

	/* The lowest glass has no room for some of these edits. */
	if (top + abs(rows) > end)
		return;

	if (frame->layout != TINYOLED_MONO_PAGES)
		memmove(frame->cells + (top + max(-rows, 0)) * pitch,
			frame->cells + (top + max(rows, 0)) * pitch, kept * pitch);

	for (unsigned int i = 0; frame->layout == TINYOLED_MONO_PAGES && i < kept; i++) {
		unsigned int y = rows > 0 ? top + i : end - 1 - i;

		for (unsigned int x = 0; x < frame->width; x++)
			set_pixel(frame, x, y, 255 * level_at(frame, x, y + rows));
	}

	speckle(frame, random, 0, rows > 0 ? top + kept : top, frame->width, abs(rows), 1);
}

static inline void scroll(const struct tinyoled_frame *frame, struct rnd_state *random, int rows)
{
	scroll_between(frame, random, 0, frame->height, rows);
}

/* Moves the rows of cells from @row to @end by one cell, and fills the gap. */
static inline void slide(const struct tinyoled_frame *frame, struct rnd_state *random,
			 unsigned int row, unsigned int end, bool right)
{
	unsigned int width = tinyoled_cell_width(frame->layout);
	unsigned int height = tinyoled_cell_height(frame->layout);
	size_t pitch = tinyoled_frame_columns(frame);

	for (u8 *cells = frame->cells + row * pitch; cells < frame->cells + end * pitch;
	     cells += pitch)
		memmove(cells + right, cells + !right, pitch - 1);

	speckle(frame, random, right ? 0 : frame->width - width, row * height, width,
		(end - row) * height, 1);
}

static inline void swap_light_and_dark(const struct tinyoled_frame *frame)
{
	for (size_t i = 0; i < tinyoled_frame_size(frame); i++)
		frame->cells[i] ^= 0xff;
}

#endif
