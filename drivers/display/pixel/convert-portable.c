// SPDX-License-Identifier: GPL-2.0-only
/*
 * The inner loops in plain C. They are inlined with a constant format, so each
 * format gets a loop of its own.
 */

#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "convert-area.h"

/* Repeats each channel's top bits below it, so that white stays white. */
static __always_inline u32 rgb565_to_xrgb8888(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3;
	u32 green = (pixel & 0x07e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x0300);
}

static __always_inline u32 luma(const u8 *src, enum tinyoled_format format)
{
	u32 pixel;

	if (format == TINYOLED_R8)
		return *src;

	if (format == TINYOLED_RGB565)
		pixel = rgb565_to_xrgb8888(get_unaligned_le16(src));
	else
		pixel = get_unaligned_le32(src);

	/* Two products put all three weighted channels in the upper half. */
	return ((pixel & 0xff00ff) * (LUMA_BLUE << 16 | LUMA_RED) +
		(pixel & 0x00ff00) * (LUMA_GREEN << 8)) >> 24;
}

static __always_inline void gray4_row(u8 *dst, const u8 *src, unsigned int width,
				      enum tinyoled_format format)
{
	const u8 *end = dst + width / 2;

	for (; dst < end; dst++, src += 2 * format)
		*dst = (luma(src, format) & 0xf0) | luma(src + format, format) >> 4;

	if (width % 2)
		*dst = luma(src, format) & 0xf0;
}

static __always_inline void mono_page(u8 *dst, const u8 *src, size_t pitch, unsigned int width,
				      unsigned int height, enum tinyoled_format format)
{
	const u8 *end = dst + width;

	for (; dst < end; dst++, src += format) {
		unsigned int cell = 0;

		for (unsigned int y = 0; y < height; y++)
			cell |= luma(src + y * pitch, format) >> 7 << y;
		*dst = cell;
	}
}

static __always_inline void convert(struct tinyoled_area area, enum tinyoled_format format)
{
	unsigned int cell_height = tinyoled_cell_height(area.layout);

	for (unsigned int y = 0; y < area.height; y += cell_height, area.dst += area.dst_pitch) {
		const u8 *src = area.src + y * area.src_pitch;

		if (area.layout == TINYOLED_GRAY4)
			gray4_row(area.dst, src, area.width, format);
		else
			mono_page(area.dst, src, area.src_pitch, area.width,
				  min(area.height - y, cell_height), format);
	}
}

void tinyoled_convert_area_portable(const struct tinyoled_area *area)
{
	switch (area->format) {
	case TINYOLED_R8:
		convert(*area, TINYOLED_R8);
		break;
	case TINYOLED_RGB565:
		convert(*area, TINYOLED_RGB565);
		break;
	case TINYOLED_XRGB8888:
		convert(*area, TINYOLED_XRGB8888);
		break;
	}
}
