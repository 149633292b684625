// SPDX-License-Identifier: GPL-2.0-only
/*
 * The inner loops in plain C.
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

static __always_inline u8 gray_pair(u32 left, u32 right, enum tinyoled_layout layout)
{
	return layout == TINYOLED_GRAY4 ? (left & 0xf0) | right >> 4 : (right & 0xf0) | left >> 4;
}

static __always_inline void pair_row(u8 *dst, const u8 *src, ptrdiff_t step, unsigned int width,
				     enum tinyoled_layout layout, enum tinyoled_format format)
{
	const u8 *end = dst + width / 2;

	for (; dst < end; dst++, src += 2 * step)
		*dst = gray_pair(luma(src, format), luma(src + step, format), layout);

	if (width % 2)
		*dst = gray_pair(luma(src, format), 0, layout);
}

static __always_inline void pixel_row(u8 *dst, const u8 *src, ptrdiff_t step, unsigned int width,
				      enum tinyoled_layout layout, enum tinyoled_format format)
{
	const u8 *end = dst + width * tinyoled_cell_size(layout);

	for (; dst < end; dst += tinyoled_cell_size(layout), src += step) {
		u32 gray = luma(src, format) >> 4;

		if (layout == TINYOLED_MONO_BYTES)
			*dst = -(gray >> 3);
		else if (layout == TINYOLED_GRAY_565)
			put_unaligned_be16(gray * 0x1082, dst);
		else
			put_unaligned_le24(gray * 0x040404, dst);
	}
}

static __always_inline void mono_page(const struct tinyoled_area *area, unsigned int height,
				      enum tinyoled_format format)
{
	const u8 *src = area->src;

	for (unsigned int x = 0; x < area->width; x++, src += area->src_step) {
		unsigned int cell = 0;

		for (int y = 0; y < height; y++)
			cell |= luma(src + y * area->src_pitch, format) >> 7 << y;
		area->dst[x] = cell;
	}
}

static __always_inline void convert(struct tinyoled_area area, enum tinyoled_layout layout,
				    enum tinyoled_format format)
{
	int cell_height = tinyoled_cell_height(layout);

	for (int left = area.height; left > 0; left -= cell_height) {
		if (layout == TINYOLED_MONO_PAGES)
			mono_page(&area, min(left, cell_height), format);
		else if (tinyoled_cell_width(layout) == 2)
			pair_row(area.dst, area.src, area.src_step, area.width, layout, format);
		else
			pixel_row(area.dst, area.src, area.src_step, area.width, layout, format);

		area.dst += area.dst_pitch;
		area.src += cell_height * area.src_pitch;
	}
}

void tinyoled_convert_area_portable(const struct tinyoled_area *area)
{
	tinyoled_specialise(convert, area);
}
