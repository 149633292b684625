// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converts between the memory of /dev/fbN, at its depth, and the plane's XRGB8888 buffer.
 */

#include <linux/export.h>
#include <linux/string.h>

#include "display/pixel/colour.h"
#include "fbdev.h"

#define WHITE 0xffffff

u8 tinyoled_fbdev_luma(u32 colour)
{
	return tinyoled_weigh(colour) >> 8;
}

static u16 to_rgb565(u32 colour)
{
	return (colour >> 8 & 0xf800) | (colour >> 5 & 0x07e0) | (colour >> 3 & 0x001f);
}

static void *memory_row(const struct tinyoled_fbdev_screen *screen, u32 y)
{
	return screen->memory + (screen->top + y) * screen->pitch;
}

static void expand_bits(u32 *to, const u8 *bytes, u32 width)
{
	static const u32 pairs[][2] = { { 0, 0 }, { WHITE, 0 }, { 0, WHITE }, { WHITE, WHITE } };

	for (u32 i = 0; i < width / 8; i++, to += 8) {
		u8 byte = bytes[i];

#pragma GCC unroll 4
		for (unsigned int bit = 0; bit < 8; bit += 2)
			memcpy(to + bit, pairs[byte >> bit & 3], sizeof(pairs[0]));
	}

	for (u32 bit = 0; bit < width % 8; bit++)
		to[bit] = bytes[width / 8] & BIT(bit) ? WHITE : 0;
}

/* Returns @to. */
static u32 *expand_row(u32 *__restrict to, const struct tinyoled_fbdev_screen *screen, u32 y)
{
	const u8 *bytes = memory_row(screen, y);
	const u32 *palette = screen->palette;
	const u32 width = screen->width;

	switch (screen->bpp) {
	case 1:
		expand_bits(to, bytes, width);
		break;
	case 8:
#pragma GCC unroll 8
		for (u32 x = 0; x < width; x++)
			to[x] = palette[bytes[x]];
		break;
	case 16:
#pragma GCC unroll 8
		for (u32 x = 0; x < width; x++, bytes += 2)
			to[x] = tinyoled_rgb565_colour(bytes);
		break;
	default:
		memcpy(to, bytes, width * sizeof(u32));
	}

	return to;
}

/* Stores a row of the visible page as XRGB8888. */
static void read_row(u32 *to, const struct tinyoled_fbdev_screen *screen, u32 y)
{
	/* If somebody draws meanwhile, the damage of that has the row read again. */
	data_race(expand_row(to, screen, y));
}

/* Copies the visible rows from @first to before @end. */
void tinyoled_fbdev_to_buffer(struct tinyoled_fbdev_screen *screen, u32 first, u32 end)
{
	for (u32 y = first; y < end; y++)
		read_row(screen->buffer + y * screen->stride, screen, y);
}
EXPORT_SYMBOL_GPL(tinyoled_fbdev_to_buffer);

/* Tells whether the buffer holds the picture of the visible page. */
bool tinyoled_fbdev_is_in_buffer(struct tinyoled_fbdev_screen *screen)
{
	for (u32 y = 0; y < screen->height; y++) {
		read_row(screen->row, screen, y);
		if (memcmp(screen->buffer + y * screen->stride, screen->row,
			   screen->width * sizeof(u32)))
			return false;
	}

	return true;
}

static u8 nearest_index(const u32 *palette, int luma)
{
	int least = INT_MAX;
	u8 nearest = 0;

	for (unsigned int i = 0; i < TINYOLED_FBDEV_COLOURS; i++) {
		int distance = abs(tinyoled_fbdev_luma(palette[i]) - luma);

		if (distance < least) {
			least = distance;
			nearest = i;
		}
	}

	return nearest;
}

/* Makes the memory hold the buffer's picture and nothing else, as well as its depth allows. */
void tinyoled_fbdev_from_buffer(struct tinyoled_fbdev_screen *screen)
{
	u8 index_of_luma[256];

	if (screen->bpp == 8) {
		for (unsigned int luma = 0; luma < ARRAY_SIZE(index_of_luma); luma++)
			index_of_luma[luma] = nearest_index(screen->palette, luma);
	}

	memset(screen->memory, 0, screen->size);

	for (u32 y = 0; y < screen->height; y++) {
		const u32 *from = screen->buffer + y * screen->stride;
		void *to = memory_row(screen, y);

		for (u32 x = 0; x < screen->width; x++) {
			u8 luma = tinyoled_fbdev_luma(from[x]);

			if (screen->bpp == 1)
				((u8 *)to)[x / 8] |= (luma >> 7) << x % 8;
			else if (screen->bpp == 8)
				((u8 *)to)[x] = index_of_luma[luma];
			else if (screen->bpp == 16)
				((u16 *)to)[x] = to_rgb565(from[x]);
			else
				((u32 *)to)[x] = from[x];
		}
	}
}

/* Counts the pixels at the start of the buffer that have the colour of the first. */
u32 tinyoled_fbdev_count_plain(const struct tinyoled_fbdev_screen *screen)
{
	for (u32 y = 0; y < screen->height; y++) {
		const u32 *row = screen->buffer + y * screen->stride;

		for (u32 x = 0; x < screen->width; x++) {
			if ((row[x] ^ screen->buffer[0]) & WHITE)
				return y * screen->width + x;
		}
	}

	return screen->width * screen->height;
}
