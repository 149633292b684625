/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A picture in the byte order of a controller's RAM.
 */
#ifndef TINYOLED_FRAME_H
#define TINYOLED_FRAME_H

#include <linux/math.h>
#include <linux/types.h>

/**
 * enum tinyoled_layout - which pixels one byte of RAM, a "cell", holds
 * @TINYOLED_MONO_PAGES: 8 stacked pixels, bit 0 on top
 * @TINYOLED_GRAY4: 2 pixels side by side, the left one in the high nibble
 */
enum tinyoled_layout {
	TINYOLED_MONO_PAGES,
	TINYOLED_GRAY4,
};

/**
 * struct tinyoled_frame - a whole picture
 * @cells: rows of cells, top first, without padding
 * @layout: what a cell holds; pixels past @width or @height are dark
 * @width: in pixels
 * @height: in pixels
 */
struct tinyoled_frame {
	u8 *cells;
	enum tinyoled_layout layout;
	unsigned int width;
	unsigned int height;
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
	return layout == TINYOLED_GRAY4 ? 2 : 1;
}

static inline unsigned int tinyoled_cell_height(enum tinyoled_layout layout)
{
	return layout == TINYOLED_MONO_PAGES ? 8 : 1;
}

static inline unsigned int tinyoled_frame_columns(const struct tinyoled_frame *frame)
{
	return DIV_ROUND_UP(frame->width, tinyoled_cell_width(frame->layout));
}

static inline unsigned int tinyoled_frame_rows(const struct tinyoled_frame *frame)
{
	return DIV_ROUND_UP(frame->height, tinyoled_cell_height(frame->layout));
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
