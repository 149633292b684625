// SPDX-License-Identifier: GPL-2.0-only

#include <linux/cache.h>
#include <linux/init.h>

#include "colour.h"

struct tinyoled_rgb565_shares tinyoled_rgb565_shares __ro_after_init;

/* Repeats each channel's top bits below it, so that white stays white. */
static u32 __init widen(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3;
	u32 green = (pixel & 0x07e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x0300);
}

void __init tinyoled_colour_init(void)
{
	for (unsigned int place = 0; place < 2; place++) {
		for (unsigned int byte = 0; byte < 256; byte++) {
			u32 colour = widen(byte << 8 * place);

			tinyoled_rgb565_shares.colour[place][byte] = colour;
			tinyoled_rgb565_shares.luma[place][byte] = tinyoled_weigh(colour) << 16;
		}
	}
}
