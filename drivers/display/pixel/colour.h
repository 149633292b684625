/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The colour and the luma of a client's pixel.
 */
#ifndef TINYOLED_COLOUR_H
#define TINYOLED_COLOUR_H

#include <linux/compiler.h>
#include <linux/types.h>

/* The Rec. 601 weights, in 256ths. They add up to 256, so a gray pixel keeps its value. */
#define LUMA_RED	77
#define LUMA_GREEN	150
#define LUMA_BLUE	29

/**
 * struct tinyoled_rgb565_shares - what each of the two bytes of an RGB565 pixel adds
 * @colour: to the same pixel in XRGB8888
 * @luma: to a word that has its luma in the top byte
 */
struct tinyoled_rgb565_shares {
	u32 colour[2][256];
	u32 luma[2][256];
};

extern struct tinyoled_rgb565_shares tinyoled_rgb565_shares;

void tinyoled_colour_init(void);

/* Returns the luma of a pixel in XRGB8888, in 256ths. */
static __always_inline u32 tinyoled_weigh(u32 pixel)
{
	return LUMA_RED * (pixel >> 16 & 0xff) + LUMA_GREEN * (pixel >> 8 & 0xff) +
	       LUMA_BLUE * (pixel & 0xff);
}

static __always_inline u32 tinyoled_rgb565_colour(const u8 *pixel)
{
	const struct tinyoled_rgb565_shares *shares = &tinyoled_rgb565_shares;

	return shares->colour[0][pixel[0]] + shares->colour[1][pixel[1]];
}

static __always_inline u32 tinyoled_rgb565_top_luma(const u8 *pixel)
{
	const struct tinyoled_rgb565_shares *shares = &tinyoled_rgb565_shares;

	return shares->luma[0][pixel[0]] + shares->luma[1][pixel[1]];
}

#endif
