// SPDX-License-Identifier: GPL-2.0-only
/*
 * The inner loops in NEON, 16 pixels at a time. The compiler may use vector
 * registers anywhere in this file, so kernel_fpu_begin() is the caller's job.
 */

/* The kernel's limits must come before those of the compiler's header. */
#include "convert-area.h"

#include <asm/neon-intrinsics.h>

static __always_inline uint8x8_t weigh_half(uint8x8_t red, uint8x8_t green, uint8x8_t blue)
{
	uint16x8_t sum = vmull_u8(red, vdup_n_u8(LUMA_RED));

	sum = vmlal_u8(sum, green, vdup_n_u8(LUMA_GREEN));
	sum = vmlal_u8(sum, blue, vdup_n_u8(LUMA_BLUE));

	return vshrn_n_u16(sum, 8);
}

static __always_inline uint8x16_t weigh(uint8x16_t red, uint8x16_t green, uint8x16_t blue)
{
	return vcombine_u8(weigh_half(vget_low_u8(red), vget_low_u8(green), vget_low_u8(blue)),
			   weigh_half(vget_high_u8(red), vget_high_u8(green), vget_high_u8(blue)));
}

static __always_inline uint8x16_t rgb565_luma(const u8 *src)
{
	uint8x16x2_t bytes = vld2q_u8(src);
	uint8x16_t red = bytes.val[1];
	uint8x16_t green = vsriq_n_u8(vshlq_n_u8(bytes.val[1], 5), bytes.val[0], 3);
	uint8x16_t blue = vshlq_n_u8(bytes.val[0], 3);

	/* Each channel now leads its byte; repeat its top bits below it. */
	return weigh(vsriq_n_u8(red, red, 5), vsriq_n_u8(green, green, 6),
		     vsriq_n_u8(blue, blue, 5));
}

static __always_inline uint8x16_t luma(const u8 *src, enum tinyoled_format format)
{
	uint8x16x4_t bytes;

	if (format == TINYOLED_R8)
		return vld1q_u8(src);

	if (format == TINYOLED_RGB565)
		return rgb565_luma(src);

	bytes = vld4q_u8(src);

	return weigh(bytes.val[2], bytes.val[1], bytes.val[0]);
}

static __always_inline void store_pairs(u8 *dst, uint8x16_t lumas, enum tinyoled_layout layout)
{
	uint8x8_t left = vmovn_u16(vreinterpretq_u16_u8(lumas));
	uint8x8_t right = vshrn_n_u16(vreinterpretq_u16_u8(lumas), 8);

	if (layout == TINYOLED_GRAY4)
		vst1_u8(dst, vsri_n_u8(left, right, 4));
	else
		vst1_u8(dst, vsri_n_u8(right, left, 4));
}

static __always_inline void store_pixels(u8 *dst, uint8x16_t lumas, enum tinyoled_layout layout)
{
	uint8x16_t gray = vandq_u8(lumas, vdupq_n_u8(0xf0));
	uint8x16_t channel = vshrq_n_u8(gray, 2);
	uint8x16x3_t channels = { { channel, channel, channel } };
	uint8x16x2_t word = { { vsriq_n_u8(gray, gray, 5),
				vsraq_n_u8(vshlq_n_u8(gray, 3), gray, 3) } };

	if (layout == TINYOLED_MONO_BYTES)
		vst1q_u8(dst, vtstq_u8(lumas, vdupq_n_u8(0x80)));
	else if (layout == TINYOLED_GRAY_565)
		vst2q_u8(dst, word);
	else
		vst3q_u8(dst, channels);
}

static __always_inline void mono_block(u8 *dst, const u8 *src, ptrdiff_t pitch,
				       enum tinyoled_format format)
{
	uint8x16_t cells = luma(src, format);

	/* Each row's top bit enters at bit 7 and pushes the rows above it down. */
#pragma GCC unroll 7
	for (int y = 1; y < 8; y++)
		cells = vsriq_n_u8(luma(src + y * pitch, format), cells, 1);

	vst1q_u8(dst, cells);
}

static __always_inline void block(u8 *dst, const u8 *src, ptrdiff_t pitch, size_t x,
				  enum tinyoled_layout layout, enum tinyoled_format format)
{
	if (layout == TINYOLED_MONO_PAGES)
		mono_block(dst + x, src + x * format, pitch, format);
	else if (tinyoled_cell_width(layout) == 2)
		store_pairs(dst + x / 2, luma(src + x * format, format), layout);
	else
		store_pixels(dst + x * tinyoled_cell_size(layout), luma(src + x * format, format),
			     layout);
}

static __always_inline void convert(struct tinyoled_area area, enum tinyoled_layout layout,
				    enum tinyoled_format format)
{
	int cell_height = tinyoled_cell_height(layout);
	size_t last = area.width - NEON_BLOCK_PIXELS;

	for (unsigned int y = 0; y < area.height; y += cell_height) {
		for (size_t x = 0; x < last; x += NEON_BLOCK_PIXELS)
			block(area.dst, area.src, area.src_pitch, x, layout, format);

		/* Overlapping the block before it is cheaper than a scalar tail. */
		block(area.dst, area.src, area.src_pitch, last, layout, format);

		area.dst += area.dst_pitch;
		area.src += cell_height * area.src_pitch;
	}
}

void tinyoled_convert_area_neon(const struct tinyoled_area *area)
{
	tinyoled_specialise(convert, area);
}
