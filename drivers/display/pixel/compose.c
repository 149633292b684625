// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most layers fill the screen and go straight to the conversion. Any other is
 * first turned into lumas, a tile at a time, so that the conversion's inner
 * loops need not know about it.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "compose.h"
#include "convert-area.h"
#include "word.h"

/* In the client's pixels. A tile consists of whole cells in every layout and orientation. */
#define TILE_WIDTH	32
#define TILE_HEIGHT	16

/* read_bits() may write past the end of a row. */
#define TILE_PITCH	(TILE_WIDTH + 4)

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

/* The highest of four bits is the leftmost pixel. */
static void make_fours(u32 *fours, u8 dark, u8 lit)
{
	const u32 change = dark ^ lit;

	fours[0] = dark * 0x01010101U;

#pragma GCC unroll 15
	for (unsigned int bits = 1; bits < 16; bits++)
		fours[bits] = fours[bits & (bits - 1)] ^ change << (24 - 8 * __ffs(bits));
}

/*
 * Stores the lumas of @count bits from bit @x of @row on, and then up to a word of
 * zeros. @fours has the lumas for each value of four bits.
 */
static __always_inline void read_bits(u8 *dst, const u8 *row, unsigned int x, unsigned int count,
				      const u32 *fours)
{
	const u8 *first = row + x / 8, *end = row + (x + count + 7) / 8;
	u64 bits = 0;
	u32 left;

	/* Reading from the last byte to the first leaves the first one at the top. */
	while (end > first)
		bits = bits >> 8 | (u64)*--end << 56;
	left = bits << x % 8 >> 32;

	for (unsigned int i = 0; i < count; i += 4, left <<= 4)
		tinyoled_store32(dst + i, fours[left >> 28]);
	tinyoled_store32(dst + count, 0);
}

/* Stores the lumas of @count pixels, from @x and @y of the source on. */
static __always_inline void read_row(u8 *__restrict dst, const struct tinyoled_layer *layer,
				     unsigned int x, unsigned int count, unsigned int y)
{
	const u8 *row = layer->source.pixels + (size_t)y * layer->source.pitch;
	const u8 *end = dst + count;

	switch (layer->source.format) {
	case TINYOLED_R1:
		/* read_tile() does that. */
		break;
	case TINYOLED_R8:
		for (row += x; dst < end; row++)
			*dst++ = shown_luma(layer, *row * 0x010101);
		break;
	case TINYOLED_RGB565:
		for (row += 2 * x; dst < end; row += 2)
			*dst++ = shown_luma(layer, tinyoled_rgb565_colour(row));
		break;
	case TINYOLED_XRGB8888:
		for (row += 4 * x; dst < end; row += 4)
			*dst++ = shown_luma(layer, tinyoled_load32(row));
		break;
	}
}

/* Stores the lumas of @box, which is inside the layer's place, in rows of a tile. */
static void read_tile(u8 *dst, const struct tinyoled_layer *layer, const struct tinyoled_clip *box)
{
	unsigned int x = box->x1 - layer->place.x1, count = box->x2 - box->x1;
	unsigned int y = box->y1 - layer->place.y1, end = box->y2 - layer->place.y1;
	const struct tinyoled_source *source = &layer->source;
	u32 fours[16];

	if (source->format != TINYOLED_R1) {
		for (; y < end; y++, dst += TILE_PITCH)
			read_row(dst, layer, x, count, y);
		return;
	}

	make_fours(fours, shown_luma(layer, 0), shown_luma(layer, U32_MAX));
	for (; y < end; y++, dst += TILE_PITCH)
		read_bits(dst, source->pixels + (size_t)y * source->pitch, x + layer->first_bit,
			  count, fours);
}

/* Returns the pixels of @window, as the client sees them. */
static struct tinyoled_clip client_box(const struct tinyoled_frame *frame,
				       const struct tinyoled_window *window)
{
	unsigned int cell_width = tinyoled_cell_width(frame->layout);
	unsigned int cell_height = tinyoled_cell_height(frame->layout);
	unsigned int x = window->column * cell_width;
	unsigned int y = window->row * cell_height;
	unsigned int width = min(window->columns * cell_width, frame->width - x);
	unsigned int height = min(window->rows * cell_height, frame->height - y);

	if (frame->orientation & TINYOLED_FLIP_X)
		x = frame->width - x - width;
	if (frame->orientation & TINYOLED_FLIP_Y)
		y = frame->height - y - height;
	if (frame->orientation & TINYOLED_TRANSPOSE) {
		swap(x, y);
		swap(width, height);
	}

	return (struct tinyoled_clip){ x, y, x + width, y + height };
}

/* Converts @window from @source, whose first pixel is at the corner of @place. */
static void convert_placed(const struct tinyoled_frame *frame, struct tinyoled_source source,
			   const struct tinyoled_clip *place, const struct tinyoled_window *window)
{
	source.pixels -= (size_t)place->y1 * source.pitch + place->x1 * source.format;
	tinyoled_convert(frame, &source, window);
}

/* Returns whether the conversion can take the pixels of @box straight from the layer. */
static bool is_plain(const struct tinyoled_layer *layer, const struct tinyoled_clip *box)
{
	const struct tinyoled_clip *place = &layer->place;

	if (layer->source.format == TINYOLED_R1 || layer->coverage || layer->ramp)
		return false;

	return place->x1 <= box->x1 && place->y1 <= box->y1 && place->x2 >= box->x2 &&
	       place->y2 >= box->y2;
}

static noinline_for_stack void compose_tile(const struct tinyoled_frame *frame,
					    const struct tinyoled_layer *layer,
					    const struct tinyoled_window *window)
{
	const struct tinyoled_clip box = client_box(frame, window), *place = &layer->place;
	const struct tinyoled_clip shown = { max(box.x1, place->x1), max(box.y1, place->y1),
					     min(box.x2, place->x2), min(box.y2, place->y2) };
	u8 lumas[TILE_HEIGHT * TILE_PITCH] __aligned(8);

	if (is_plain(layer, &box))
		return convert_placed(frame, layer->source, place, window);

	memset(lumas, 0, sizeof(lumas));
	if (shown.x1 < shown.x2 && shown.y1 < shown.y2)
		read_tile(lumas + (shown.y1 - box.y1) * TILE_PITCH + shown.x1 - box.x1, layer,
			  &shown);

	convert_placed(frame, (struct tinyoled_source){ lumas, TILE_PITCH, TINYOLED_R8 }, &box,
		       window);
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
	struct tinyoled_clip box = client_box(frame, window);
	unsigned int columns = TILE_WIDTH, rows = TILE_HEIGHT;

	if (is_plain(layer, &box))
		return convert_placed(frame, layer->source, &layer->place, window);

	if (frame->orientation & TINYOLED_TRANSPOSE)
		swap(columns, rows);
	columns /= tinyoled_cell_width(frame->layout);
	rows /= tinyoled_cell_height(frame->layout);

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
EXPORT_SYMBOL_GPL(tinyoled_compose);
