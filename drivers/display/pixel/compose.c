// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most layers fill the screen and go straight to the conversion. Any other is
 * first turned into lumas, a tile at a time, so that the conversion's inner
 * loops need not know about it.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/unaligned.h>

#include "compose.h"
#include "convert-area.h"

/* In pixels. A tile consists of whole cells in every layout. */
#define TILE_WIDTH	32
#define TILE_HEIGHT	8

/* Clients write the identity as i * 0x100 or as i * 0x101, so only the top byte counts. */
static u8 top_byte(u16 value)
{
	return value >> 8;
}

bool tinyoled_ramp_is_identity(const struct tinyoled_ramp_entry *ramp)
{
	for (unsigned int i = 0; i < TINYOLED_RAMP_SIZE; i++) {
		if (top_byte(ramp[i].red) != i || top_byte(ramp[i].green) != i ||
		    top_byte(ramp[i].blue) != i)
			return false;
	}

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ramp_is_identity);

/* Returns the luma that shows for a pixel in ARGB8888. */
static __always_inline u8 shown_luma(const struct tinyoled_layer *layer, u32 pixel)
{
	u8 red = pixel >> 16 & 0xff, green = pixel >> 8 & 0xff, blue = pixel & 0xff;
	u8 alpha = pixel >> 24;

	if (layer->coverage) {
		red = DIV_ROUND_CLOSEST(red * alpha, 255U);
		green = DIV_ROUND_CLOSEST(green * alpha, 255U);
		blue = DIV_ROUND_CLOSEST(blue * alpha, 255U);
	}

	if (layer->ramp) {
		red = top_byte(layer->ramp[red].red);
		green = top_byte(layer->ramp[green].green);
		blue = top_byte(layer->ramp[blue].blue);
	}

	return (LUMA_RED * red + LUMA_GREEN * green + LUMA_BLUE * blue) >> 8;
}

/* Stores the lumas of the source's row @y, from @x up to @end, at every @step of @dst. */
static void read_row(u8 *__restrict dst, ptrdiff_t step, const struct tinyoled_layer *layer,
		     unsigned int x, unsigned int end, unsigned int y)
{
	const u8 *row = layer->source.pixels + (size_t)y * layer->source.pitch;
	u8 dark, lit;

	switch (layer->source.format) {
	case TINYOLED_R1:
		dark = shown_luma(layer, 0);
		lit = shown_luma(layer, U32_MAX);
		for (x += layer->first_bit, end += layer->first_bit; x < end; x++, dst += step)
			*dst = row[x / 8] << x % 8 & 0x80 ? lit : dark;
		break;
	case TINYOLED_R8:
		for (; x < end; x++, dst += step)
			*dst = shown_luma(layer, row[x] * 0x010101);
		break;
	case TINYOLED_RGB565:
		for (; x < end; x++, dst += step) {
			u32 pixel = get_unaligned_le16(row + 2 * x);

			*dst = shown_luma(layer, tinyoled_rgb565_to_xrgb8888(pixel));
		}
		break;
	case TINYOLED_XRGB8888:
		for (; x < end; x++, dst += step)
			*dst = shown_luma(layer, get_unaligned_le32(row + 4 * x));
		break;
	}
}

/**
 * struct tile - the lumas of a rectangle of the screen
 * @box: the rectangle, as the client sees it
 * @corner: the luma of its top left pixel
 * @right: leads from a luma to that of the pixel on its right
 * @down: leads from a luma to that of the pixel below it
 */
struct tile {
	struct tinyoled_clip box;
	u8 *corner;
	ptrdiff_t right;
	ptrdiff_t down;
};

/* Lays a tile over @lumas in such a way that they are in the order of the frame's pixels. */
static struct tile make_tile(u8 *lumas, const struct tinyoled_frame *frame,
			     const struct tinyoled_window *window)
{
	unsigned int cell_width = tinyoled_cell_width(frame->layout);
	unsigned int cell_height = tinyoled_cell_height(frame->layout);
	unsigned int x = window->column * cell_width;
	unsigned int y = window->row * cell_height;
	unsigned int width = min(window->columns * cell_width, frame->width - x);
	unsigned int height = min(window->rows * cell_height, frame->height - y);
	struct tile tile = { .corner = lumas, .right = 1, .down = TILE_WIDTH };

	if (frame->orientation & TINYOLED_FLIP_X) {
		x = frame->width - x - width;
		tile.corner += width - 1;
		tile.right = -1;
	}
	if (frame->orientation & TINYOLED_FLIP_Y) {
		y = frame->height - y - height;
		tile.corner += (height - 1) * TILE_WIDTH;
		tile.down = -TILE_WIDTH;
	}
	if (frame->orientation & TINYOLED_TRANSPOSE) {
		swap(x, y);
		swap(width, height);
		swap(tile.right, tile.down);
	}
	tile.box = (struct tinyoled_clip){ x, y, x + width, y + height };

	return tile;
}

static void compose_tile(const struct tinyoled_frame *frame, const struct tinyoled_layer *layer,
			 const struct tinyoled_window *window)
{
	const struct tinyoled_clip *place = &layer->place;
	u8 lumas[TILE_HEIGHT * TILE_WIDTH] = {};
	struct tile tile = make_tile(lumas, frame, window);
	unsigned int x1 = max(tile.box.x1, place->x1), x2 = min(tile.box.x2, place->x2);
	unsigned int y1 = max(tile.box.y1, place->y1), y2 = min(tile.box.y2, place->y2);

	for (unsigned int y = y1; y < y2 && x1 < x2; y++) {
		u8 *dst = tile.corner + (int)(x1 - tile.box.x1) * tile.right +
			  (int)(y - tile.box.y1) * tile.down;

		read_row(dst, tile.right, layer, x1 - place->x1, x2 - place->x1, y - place->y1);
	}

	tinyoled_convert_lumas(frame, lumas, TILE_WIDTH, window);
}

static bool is_plain(const struct tinyoled_frame *frame, const struct tinyoled_layer *layer)
{
	const struct tinyoled_clip *place = &layer->place;
	unsigned int width = frame->width, height = frame->height;

	if (layer->source.format == TINYOLED_R1 || layer->coverage || layer->ramp)
		return false;

	if (frame->orientation & TINYOLED_TRANSPOSE)
		swap(width, height);

	return !place->x1 && !place->y1 && place->x2 >= width && place->y2 >= height;
}

/**
 * tinyoled_compose - redraw a window of a frame from a layer
 * @frame: the frame; nothing outside @window is written
 * @layer: the layer; only the pixels of @window are read
 * @window: cells inside @frame
 *
 * Context: Process context.
 */
void tinyoled_compose(const struct tinyoled_frame *frame, const struct tinyoled_layer *layer,
		      const struct tinyoled_window *window)
{
	unsigned int columns = TILE_WIDTH / tinyoled_cell_width(frame->layout);
	unsigned int rows = TILE_HEIGHT / tinyoled_cell_height(frame->layout);

	if (is_plain(frame, layer)) {
		tinyoled_convert(frame, &layer->source, window);
		return;
	}

	for (unsigned int row = 0; row < window->rows; row += rows) {
		for (unsigned int column = 0; column < window->columns; column += columns) {
			struct tinyoled_window tile = {
				.column = window->column + column,
				.row = window->row + row,
				.columns = min(columns, window->columns - column),
				.rows = min(rows, window->rows - row),
			};

			compose_tile(frame, layer, &tile);
		}
	}
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_compose);
