/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads and writes single pixels of a frame, following the definition of each
 * layout.
 */
#ifndef TINYOLED_KUNIT_PIXELS_H
#define TINYOLED_KUNIT_PIXELS_H

#include "display/pixel/frame.h"

static inline u8 *cell_at(const struct tinyoled_frame *frame, unsigned int x, unsigned int y)
{
	struct tinyoled_window window = { x / tinyoled_cell_width(frame->layout),
					  y / tinyoled_cell_height(frame->layout) };

	return tinyoled_window_start(frame, &window);
}

static inline unsigned int nibble_shift(const struct tinyoled_frame *frame, unsigned int x)
{
	return x % 2 == (frame->layout == TINYOLED_GRAY4_SWAPPED) ? 4 : 0;
}

static inline void set_pixel(const struct tinyoled_frame *frame, unsigned int x, unsigned int y,
			     unsigned int luma)
{
	unsigned int gray = luma / 16;
	u8 *cell = cell_at(frame, x, y);

	switch (frame->layout) {
	case TINYOLED_MONO_PAGES:
		*cell = (*cell & ~(1 << y % 8)) | (luma >= 128) << y % 8;
		break;
	case TINYOLED_GRAY4:
	case TINYOLED_GRAY4_SWAPPED:
		*cell = (*cell & ~(15 << nibble_shift(frame, x))) | gray << nibble_shift(frame, x);
		break;
	case TINYOLED_MONO_BYTES:
		*cell = luma >= 128 ? 0xff : 0;
		break;
	case TINYOLED_GRAY_BYTES:
		*cell = gray << 4 | gray;
		break;
	}
}

/* From 0 to 1 in pages, and from 0 to 15 otherwise */
static inline u8 level_at(const struct tinyoled_frame *frame, unsigned int x, unsigned int y)
{
	u8 cell = *cell_at(frame, x, y);

	switch (frame->layout) {
	case TINYOLED_MONO_PAGES:
		return cell >> y % 8 & 1;
	case TINYOLED_GRAY4:
	case TINYOLED_GRAY4_SWAPPED:
		return cell >> nibble_shift(frame, x) & 15;
	default:
		return cell >> 4;
	}
}

/* Turns a position in the frame into the position of the same pixel in the client's picture. */
static inline void to_client(const struct tinyoled_frame *frame, unsigned int *x, unsigned int *y)
{
	if (frame->orientation & TINYOLED_FLIP_X)
		*x = frame->width - 1 - *x;
	if (frame->orientation & TINYOLED_FLIP_Y)
		*y = frame->height - 1 - *y;
	if (frame->orientation & TINYOLED_TRANSPOSE)
		swap(*x, *y);
}

static inline void fill_box(const struct tinyoled_frame *frame, unsigned int left, unsigned int top,
			    unsigned int width, unsigned int height, unsigned int luma)
{
	for (unsigned int y = top; y < min(top + height, frame->height); y++) {
		for (unsigned int x = left; x < min(left + width, frame->width); x++)
			set_pixel(frame, x, y, luma);
	}
}

#endif
