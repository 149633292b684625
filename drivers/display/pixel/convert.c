// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works out which pixels a window needs and hands them to the fastest inner
 * loop that can take them.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "compat.h"
#include "convert-area.h"

/* Returns the part of @clip that is in the picture, in the frame's own coordinates. */
static struct tinyoled_clip orient(const struct tinyoled_frame *frame, struct tinyoled_clip clip)
{
	if (frame->orientation & TINYOLED_TRANSPOSE)
		clip = (struct tinyoled_clip){ clip.y1, clip.x1, clip.y2, clip.x2 };

	clip = (struct tinyoled_clip){ min(clip.x1, frame->width), min(clip.y1, frame->height),
				       min(clip.x2, frame->width), min(clip.y2, frame->height) };

	if (frame->orientation & TINYOLED_FLIP_X)
		clip = (struct tinyoled_clip){ frame->width - clip.x2, clip.y1,
					       frame->width - clip.x1, clip.y2 };
	if (frame->orientation & TINYOLED_FLIP_Y)
		clip = (struct tinyoled_clip){ clip.x1, frame->height - clip.y2,
					       clip.x2, frame->height - clip.y1 };

	return clip;
}

/**
 * tinyoled_clip_to_window - find the cells that a rectangle of pixels touches
 * @frame: the frame
 * @clip: the rectangle; it may reach past the picture
 *
 * Return: the window, all zero if no cell is touched.
 */
struct tinyoled_window tinyoled_clip_to_window(const struct tinyoled_frame *frame,
					       const struct tinyoled_clip *clip)
{
	unsigned int cell_width = tinyoled_cell_width(frame->layout);
	unsigned int cell_height = tinyoled_cell_height(frame->layout);
	struct tinyoled_clip box = orient(frame, *clip);
	struct tinyoled_window window = {};

	if (box.x1 < box.x2 && box.y1 < box.y2) {
		window.column = box.x1 / cell_width;
		window.row = box.y1 / cell_height;
		window.columns = DIV_ROUND_UP(box.x2, cell_width) - window.column;
		window.rows = DIV_ROUND_UP(box.y2, cell_height) - window.row;
	}

	return window;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_clip_to_window);

static const u8 bayer_ranks[DITHER_SIDE][DITHER_SIDE] = {
	{  0, 32,  8, 40,  2, 34, 10, 42 },
	{ 48, 16, 56, 24, 50, 18, 58, 26 },
	{ 12, 44,  4, 36, 14, 46,  6, 38 },
	{ 60, 28, 52, 20, 62, 30, 54, 22 },
	{  3, 35, 11, 43,  1, 33,  9, 41 },
	{ 51, 19, 59, 27, 49, 17, 57, 25 },
	{ 15, 47,  7, 39, 13, 45,  5, 37 },
	{ 63, 31, 55, 23, 61, 29, 53, 21 },
};

/* Fills in the dither square whose top left corner is at @x and @y of the frame. */
static void make_dither(u8 *dither, unsigned int x, unsigned int y, bool mono)
{
	const u64 each = 0x0101010101010101;

	for (unsigned int row = 0; row < DITHER_SIDE; row++) {
		u64 ranks = get_unaligned_le64(bayer_ranks[(y + row) % DITHER_SIDE]);

		ranks = ror64(ranks, x % DITHER_SIDE * BITS_PER_BYTE);
		put_unaligned_le64(mono ? 254 * each - 4 * ranks : ranks >> 2 & 15 * each,
				   dither + row * DITHER_SIDE);
	}
}

/*
 * Describes @window for the inner loops. @dither is memory for one dither square.
 * The pattern is aligned to the frame, so it is the same for every window.
 */
static struct tinyoled_area window_area(const struct tinyoled_frame *frame,
					const struct tinyoled_source *source,
					const struct tinyoled_window *window, u8 *dither)
{
	unsigned int cell_width = tinyoled_cell_width(frame->layout);
	unsigned int cell_height = tinyoled_cell_height(frame->layout);
	unsigned int x = window->column * cell_width;
	unsigned int y = window->row * cell_height;
	struct tinyoled_area area = {
		.dst = tinyoled_window_start(frame, window),
		.src = source->pixels,
		.dst_pitch = tinyoled_frame_columns(frame),
		.src_step = source->format,
		.src_pitch = source->pitch,
		.width = min(window->columns * cell_width, frame->width - x),
		.height = min(window->rows * cell_height, frame->height - y),
		.layout = frame->layout,
		.format = source->format,
	};

	if (frame->orientation & TINYOLED_TRANSPOSE)
		swap(area.src_step, area.src_pitch);
	if (frame->orientation & TINYOLED_FLIP_X) {
		area.src += (frame->width - 1) * area.src_step;
		area.src_step = -area.src_step;
	}
	if (frame->orientation & TINYOLED_FLIP_Y) {
		area.src += (frame->height - 1) * area.src_pitch;
		area.src_pitch = -area.src_pitch;
	}
	area.src += (int)x * area.src_step + (int)y * area.src_pitch;

	if (frame->dither) {
		make_dither(dither, x, y, tinyoled_is_mono(frame->layout));
		area.dither = dither;
	}

	return area;
}

/* As tinyoled_convert(), but never with NEON */
void tinyoled_convert_portable(const struct tinyoled_frame *frame,
			       const struct tinyoled_source *source,
			       const struct tinyoled_window *window)
{
	u8 dither[DITHER_SIDE * DITHER_SIDE] __aligned(8);
	struct tinyoled_area area = window_area(frame, source, window, dither);

	tinyoled_convert_area_portable(&area);
}
EXPORT_SYMBOL_GPL(tinyoled_convert_portable);

/* Converts as much of @window as NEON can, from its top left corner. Returns that part. */
static struct tinyoled_window convert_with_neon(const struct tinyoled_frame *frame,
						const struct tinyoled_source *source,
						const struct tinyoled_window *window)
{
	struct tinyoled_window done = {};
#ifdef TINYOLED_NEON
	unsigned int cell_width = tinyoled_cell_width(frame->layout);
	unsigned int cell_height = tinyoled_cell_height(frame->layout);
	u8 dither[DITHER_SIDE * DITHER_SIDE] __aligned(8);
	struct tinyoled_area area = window_area(frame, source, window, dither);
	bool plain = tinyoled_area_is_plain(&area);

	area.width = round_down(area.width, plain ? cell_width : DITHER_SIDE);
	area.height = round_down(area.height, plain ? cell_height : DITHER_SIDE);
	if (area.width < NEON_BLOCK_PIXELS || (!plain && area.height < NEON_BLOCK_PIXELS) ||
	    !tinyoled_neon_available())
		return done;

	tinyoled_neon_begin();
	tinyoled_convert_area_neon(&area);
	tinyoled_neon_end();

	done.columns = area.width / cell_width;
	done.rows = area.height / cell_height;
#endif
	return done;
}

/**
 * tinyoled_convert - redraw a window of a frame from a client's picture
 * @frame: the frame; nothing outside @window is written
 * @source: the picture; only the pixels of @window are read
 * @window: cells inside @frame
 *
 * Context: Process context.
 */
void tinyoled_convert(const struct tinyoled_frame *frame, const struct tinyoled_source *source,
		      const struct tinyoled_window *window)
{
	struct tinyoled_window done = convert_with_neon(frame, source, window);
	struct tinyoled_window beside = { window->column + done.columns, window->row,
					  window->columns - done.columns, done.rows };
	struct tinyoled_window below = { window->column, window->row + done.rows, window->columns,
					 window->rows - done.rows };

	if (beside.columns && beside.rows)
		tinyoled_convert_portable(frame, source, &beside);
	if (below.rows)
		tinyoled_convert_portable(frame, source, &below);
}
EXPORT_SYMBOL_GPL(tinyoled_convert);
