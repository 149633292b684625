// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converts between the memory of /dev/fbN, at its depth, and the plane's XRGB8888 buffer.
 */

#include <linux/string.h>

#include "fbdev.h"

#define WHITE 0xffffff

u8 tinyoled_fbdev_luma(u32 colour)
{
	u8 red = colour >> 16, green = colour >> 8, blue = colour;

	return (77 * red + 150 * green + 29 * blue) >> 8;
}

/* The top bits of each part repeat at its bottom, so that white stays white. */
static u32 from_rgb565(u32 pixel)
{
	u32 colour = (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;

	return colour | (colour >> 5 & 0x070007) | (colour >> 6 & 0x000300);
}

static u16 to_rgb565(u32 colour)
{
	return (colour >> 8 & 0xf800) | (colour >> 5 & 0x07e0) | (colour >> 3 & 0x001f);
}

static void *memory_row(const struct tinyoled_fbdev_screen *screen, u32 y)
{
	return screen->memory + (screen->top + y) * screen->pitch;
}

/* Returns a row of the visible page as XRGB8888. */
static const u32 *read_row(struct tinyoled_fbdev_screen *screen, u32 y)
{
	const u16 *words = memory_row(screen, y);
	const u8 *bytes = memory_row(screen, y);
	u32 *row = screen->row;

	switch (screen->bpp) {
	case 1:
		for (u32 x = 0; x < screen->width; x++)
			row[x] = bytes[x / 8] & BIT(x % 8) ? WHITE : 0;
		return row;
	case 8:
		for (u32 x = 0; x < screen->width; x++)
			row[x] = screen->palette[bytes[x]];
		return row;
	case 16:
		for (u32 x = 0; x < screen->width; x++)
			row[x] = from_rgb565(words[x]);
		return row;
	default:
		return memory_row(screen, y);
	}
}

/* Copies the visible rows from @first to before @end, and tells whether the buffer has changed. */
bool tinyoled_fbdev_to_buffer(struct tinyoled_fbdev_screen *screen, u32 first, u32 end)
{
	size_t size = screen->width * sizeof(u32);
	bool changed = false;

	for (u32 y = first; y < end; y++) {
		u32 *to = screen->buffer + y * screen->stride;
		const u32 *from = read_row(screen, y);

		/* A program or the console may draw meanwhile. */
		changed = changed || data_race(memcmp(to, from, size));
		/* The damage of that drawing then has the row copied again. */
		data_race(memcpy(to, from, size));
	}

	return changed;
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
