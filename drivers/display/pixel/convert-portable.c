// SPDX-License-Identifier: GPL-2.0-only
/*
 * The inner loops in plain C.
 */

#include <linux/unaligned.h>

#include "convert-area.h"

static __always_inline u32 luma(const u8 *src, enum tinyoled_format format)
{
	u32 pixel;

	if (format == TINYOLED_R8)
		return *src;

	if (format == TINYOLED_RGB565)
		pixel = tinyoled_rgb565_to_xrgb8888(get_unaligned_le16(src));
	else
		pixel = get_unaligned_le32(src);

	/* Two multiplications add up all three weighted channels in the upper 16 bits. */
	return ((pixel & 0xff00ff) * (LUMA_BLUE << 16 | LUMA_RED) +
		(pixel & 0x00ff00) * (LUMA_GREEN << 8)) >> 24;
}

#define TOP_BITS 0x8000000080000000

/* The lumas of two adjacent pixels, in the top byte of each half */
static __always_inline u64 two_lumas(const u8 *src, enum tinyoled_format format)
{
	u64 pixels, green = LUMA_GREEN << 8;

	if (format != TINYOLED_XRGB8888 || !IS_ENABLED(CONFIG_64BIT))
		return (u64)(luma(src + format, format) << 24) << 32 | luma(src, format) << 24;

	/* This works like luma(). The overflow from one pixel is too small to change the next. */
	pixels = get_unaligned_le64(src);

	/* Hide the constant, or the compiler turns one multiplication into four instructions. */
	OPTIMIZER_HIDE_VAR(green);

	return (pixels & 0x00ff00ff00ff00ff) * (LUMA_BLUE << 16 | LUMA_RED) +
	       (pixels & 0x0000ff000000ff00) * green;
}

/*
 * Writes the cells of two adjacent columns of a plain area. @more means that the
 * next two columns are written afterwards, so this may write into their bytes.
 */
static __always_inline void two_columns(u8 *dst, const u8 *src, ptrdiff_t pitch, bool more,
					enum tinyoled_layout layout, enum tinyoled_format format)
{
	u64 lumas = two_lumas(src, format), bits = lumas & TOP_BITS;
	u64 grays = lumas >> 28 & 0x0000000f0000000f;

	switch (layout) {
	case TINYOLED_MONO_PAGES:
#pragma GCC unroll 7
		for (int y = 1; y < 8; y++)
			bits = bits >> 1 | (two_lumas(src + y * pitch, format) & TOP_BITS);
		dst[0] = bits >> 24;
		dst[1] = bits >> 56;
		break;
	case TINYOLED_GRAY4:
		*dst = (lumas >> 24 & 0xf0) | lumas >> 60;
		break;
	case TINYOLED_GRAY4_SWAPPED:
		*dst = grays | grays >> 28;
		break;
	case TINYOLED_MONO_BYTES:
		dst[0] = (s32)lumas >> 31;
		dst[1] = (s64)lumas >> 63;
		break;
	case TINYOLED_GRAY_565:
		put_unaligned_be32((u32)(grays << 16 | grays >> 32) * 0x1082, dst);
		break;
	case TINYOLED_GRAY_666:
		grays = (u64)(u32)(grays | grays >> 8) * 0x040404;
		if (more) {
			put_unaligned_le64(grays, dst);
		} else {
			put_unaligned_le32(grays, dst);
			put_unaligned_le16(grays >> 32, dst + 4);
		}
		break;
	}
}

/* The area must consist of whole cells, and its width must be a multiple of 8 pixels. */
static __always_inline void convert_plain(struct tinyoled_area area, enum tinyoled_layout layout,
					  enum tinyoled_format format)
{
	size_t size = tinyoled_bytes_in(2, layout);
	int cell_height = tinyoled_cell_height(layout), pairs = cell_height > 1 ? 1 : 4;

	tinyoled_join_rows(&area, layout);

	for (unsigned int y = 0; y < area.height; y += cell_height) {
		const u8 *src = area.src, *end = src + area.width * format;

		for (u8 *dst = area.dst; src < end; src += 2 * pairs * format) {
#pragma GCC unroll 4
			for (int i = 0; i < pairs; i++)
				two_columns(dst + i * size, src + 2 * i * format, area.src_pitch,
					    i < pairs - 1, layout, format);
			dst += pairs * size;
		}

		area.dst += area.dst_pitch;
		area.src += cell_height * area.src_pitch;
	}
}

/* Returns the luma of a pixel after dithering, or 0 for a pixel outside the area. */
static __always_inline u32 level(const struct tinyoled_area *area, int x, int y,
				 enum tinyoled_layout layout, enum tinyoled_format format)
{
	u32 value, dither;

	if (x >= area->width || y >= area->height)
		return 0;

	value = luma(area->src + x * area->src_step + y * area->src_pitch, format);
	if (!area->dither)
		return value;

	dither = area->dither[(u32)y % DITHER_SIDE * DITHER_SIDE + (u32)x % DITHER_SIDE];

	return tinyoled_is_mono(layout) ? (value + dither) / 2 : value - value / 16 + dither;
}

static __always_inline void any_cell(const struct tinyoled_area *area, u8 *dst, int x, int y,
				     enum tinyoled_layout layout, enum tinyoled_format format)
{
	u32 gray = level(area, x, y, layout, format) >> 4, cell = gray >> 3;

	switch (layout) {
	case TINYOLED_MONO_PAGES:
		for (int bit = 1; bit < 8; bit++)
			cell |= level(area, x, y + bit, layout, format) >> 7 << bit;
		*dst = cell;
		break;
	case TINYOLED_GRAY4:
		*dst = gray << 4 | level(area, x + 1, y, layout, format) >> 4;
		break;
	case TINYOLED_GRAY4_SWAPPED:
		*dst = gray | (level(area, x + 1, y, layout, format) & 0xf0);
		break;
	case TINYOLED_MONO_BYTES:
		*dst = -cell;
		break;
	case TINYOLED_GRAY_565:
		put_unaligned_be16(gray * 0x1082, dst);
		break;
	case TINYOLED_GRAY_666:
		put_unaligned_le24(gray * 0x040404, dst);
		break;
	}
}

static __always_inline void convert_any(struct tinyoled_area area, enum tinyoled_layout layout,
					enum tinyoled_format format)
{
	for (int y = 0; y < area.height; y += tinyoled_cell_height(layout)) {
		u8 *dst = area.dst;

		for (int x = 0; x < area.width; x += tinyoled_cell_width(layout)) {
			any_cell(&area, dst, x, y, layout, format);
			dst += tinyoled_cell_size(layout);
		}
		area.dst += area.dst_pitch;
	}
}

void tinyoled_convert_area_portable(const struct tinyoled_area *area)
{
	if (tinyoled_area_is_plain(area) && area->width % 8 == 0 &&
	    area->height % tinyoled_cell_height(area->layout) == 0)
		tinyoled_specialise(convert_plain, area);
	else
		tinyoled_specialise(convert_any, area);
}
