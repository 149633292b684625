/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the portable and the NEON inner loops have in common.
 */
#ifndef TINYOLED_CONVERT_AREA_H
#define TINYOLED_CONVERT_AREA_H

#include "convert.h"

/* Rec. 601 in 256ths. They sum to 256, so a gray keeps its value. */
#define LUMA_RED	77
#define LUMA_GREEN	150
#define LUMA_BLUE	29

#define NEON_BLOCK_PIXELS 16

/* @width by @height pixels that start on a cell's top left corner */
struct tinyoled_area {
	u8 *dst;
	const u8 *src;
	size_t dst_pitch;
	size_t src_pitch;
	unsigned int width;
	unsigned int height;
	enum tinyoled_layout layout;
	enum tinyoled_format format;
};

void tinyoled_convert_area_portable(const struct tinyoled_area *area);

/* Takes whole cells only, a block wide or more, after kernel_fpu_begin(). */
void tinyoled_convert_area_neon(const struct tinyoled_area *area);

#endif
