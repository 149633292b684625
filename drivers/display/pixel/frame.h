/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A picture in the byte order of a controller's RAM.
 */
#ifndef TINYOLED_FRAME_H
#define TINYOLED_FRAME_H

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/types.h>

#include "orientation.h"

/**
 * enum tinyoled_layout - the pixels in a cell, which is the smallest unit that RAM can address
 * @TINYOLED_MONO_PAGES: 8 stacked pixels in a byte, bit 0 on top
 * @TINYOLED_GRAY4: 2 pixels side by side in a byte, the left one in the high nibble
 * @TINYOLED_GRAY4_SWAPPED: the same with the left one in the low nibble
 * @TINYOLED_MONO_BYTES: a pixel in a byte, 0x00 or 0xff
 * @TINYOLED_GRAY_BYTES: a pixel in a byte, with its gray level in both nibbles
 *
 * Each cell is one byte, and its complement shows the inverse of its pixels.
 */
enum tinyoled_layout {
	TINYOLED_MONO_PAGES,
	TINYOLED_GRAY4,
	TINYOLED_GRAY4_SWAPPED,
	TINYOLED_MONO_BYTES,
	TINYOLED_GRAY_BYTES,
};

/**
 * struct tinyoled_frame - a whole picture
 * @cells: rows of cells, top first, without padding
 * @layout: what a cell holds; pixels past @width or @height are dark
 * @width: pixels in a row of RAM
 * @height: pixels in a column of RAM
 * @orientation: how a client's picture is turned to fit RAM; see %TINYOLED_TRANSPOSE
 * @dither: whether conversion imitates the missing gray levels with a fixed pattern
 */
struct tinyoled_frame {
	u8 *cells;
	enum tinyoled_layout layout;
	unsigned int width;
	unsigned int height;
	unsigned int orientation;
	bool dither;
};

/**
 * struct tinyoled_window - a rectangle of a frame, counted in cells
 * @column: the first column
 * @row: the first row
 * @columns: the width
 * @rows: the height
 */
struct tinyoled_window {
	unsigned int column;
	unsigned int row;
	unsigned int columns;
	unsigned int rows;
};

static inline unsigned int tinyoled_cell_width(enum tinyoled_layout layout)
{
	return layout == TINYOLED_GRAY4 || layout == TINYOLED_GRAY4_SWAPPED ? 2 : 1;
}

static inline unsigned int tinyoled_cell_height(enum tinyoled_layout layout)
{
	return layout == TINYOLED_MONO_PAGES ? 8 : 1;
}

static inline bool tinyoled_is_mono(enum tinyoled_layout layout)
{
	return layout == TINYOLED_MONO_PAGES || layout == TINYOLED_MONO_BYTES;
}

static inline unsigned int tinyoled_frame_columns(const struct tinyoled_frame *frame)
{
	return tinyoled_cell_width(frame->layout) == 2 ? DIV_ROUND_UP(frame->width, 2) :
							 frame->width;
}

static inline unsigned int tinyoled_frame_rows(const struct tinyoled_frame *frame)
{
	return tinyoled_cell_height(frame->layout) == 8 ? DIV_ROUND_UP(frame->height, 8) :
							  frame->height;
}

static inline size_t tinyoled_frame_size(const struct tinyoled_frame *frame)
{
	return tinyoled_frame_columns(frame) * tinyoled_frame_rows(frame);
}

static inline struct tinyoled_window tinyoled_whole_frame(const struct tinyoled_frame *frame)
{
	return (struct tinyoled_window){
		.columns = tinyoled_frame_columns(frame),
		.rows = tinyoled_frame_rows(frame),
	};
}

static inline u8 *tinyoled_window_start(const struct tinyoled_frame *frame,
					const struct tinyoled_window *window)
{
	return frame->cells + window->row * tinyoled_frame_columns(frame) + window->column;
}

#endif
