// SPDX-License-Identifier: GPL-2.0-only
/*
 * The inner loops in NEON, 16 pixels at a time. The compiler may use vector
 * registers anywhere in this file, so claiming them is the caller's job.
 */

/* The kernel's limits must come before those of the compiler's header. */
#include "convert-area.h"

#ifdef CONFIG_ARM64
#include <asm/neon-intrinsics.h>
#else
#include <arm_neon.h>

/* Here each half of a register is one of its own. */
#define vmull_high_u8(a, b) vmull_u8(vget_high_u8(a), vget_high_u8(b))
#define vmlal_high_u8(sum, a, b) vmlal_u8(sum, vget_high_u8(a), vget_high_u8(b))
#endif

#define BLOCK NEON_BLOCK_PIXELS

static __always_inline uint8x16_t weigh(uint8x16_t red, uint8x16_t green, uint8x16_t blue)
{
	uint16x8_t left = vmull_u8(vget_low_u8(red), vdup_n_u8(LUMA_RED));
	uint16x8_t right = vmull_high_u8(red, vdupq_n_u8(LUMA_RED));

	left = vmlal_u8(left, vget_low_u8(green), vdup_n_u8(LUMA_GREEN));
	right = vmlal_high_u8(right, green, vdupq_n_u8(LUMA_GREEN));
	left = vmlal_u8(left, vget_low_u8(blue), vdup_n_u8(LUMA_BLUE));
	right = vmlal_high_u8(right, blue, vdupq_n_u8(LUMA_BLUE));

	/* The high byte of each sum */
	return vuzpq_u8(vreinterpretq_u8_u16(left), vreinterpretq_u8_u16(right)).val[1];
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
	uint8x16_t gray = vshrq_n_u8(lumas, 4), channel = vshlq_n_u8(gray, 2);
	uint8x16x3_t channels = { { channel, channel, channel } };
	uint8x16x2_t word = { { vsraq_n_u8(vshlq_n_u8(gray, 4), gray, 1),
				vmulq_u8(gray, vdupq_n_u8(0x82)) } };

	if (layout == TINYOLED_MONO_BYTES)
		vst1q_u8(dst, vtstq_u8(lumas, vdupq_n_u8(0x80)));
	else if (layout == TINYOLED_GRAY_565)
		vst2q_u8(dst, word);
	else
		vst3q_u8(dst, channels);
}

/* The lumas of row @y of a block; see &struct tinyoled_area for @dither */
static __always_inline uint8x16_t level(const u8 *src, ptrdiff_t pitch, const u8 *dither, int y,
					enum tinyoled_layout layout, enum tinyoled_format format)
{
	uint8x16_t lumas = luma(src + y * pitch, format), values;

	if (!dither)
		return lumas;

	values = vreinterpretq_u8_u64(vld1q_dup_u64((const void *)(dither + y * DITHER_SIDE)));

	return tinyoled_is_mono(layout) ? vhaddq_u8(lumas, values) :
					  vaddq_u8(vsubq_u8(lumas, vshrq_n_u8(lumas, 4)), values);
}

/* Writes the row of cells that starts with row @y of a block. */
static __always_inline void block(u8 *dst, const u8 *src, ptrdiff_t pitch, const u8 *dither, int y,
				  enum tinyoled_layout layout, enum tinyoled_format format)
{
	uint8x16_t cells = level(src, pitch, dither, y, layout, format);

	if (tinyoled_cell_width(layout) == 2)
		return store_pairs(dst, cells, layout);

	if (layout != TINYOLED_MONO_PAGES)
		return store_pixels(dst, cells, layout);

	/* Each row's top bit enters at bit 7 and pushes the rows above it down. */
#pragma GCC unroll 7
	for (int bit = 1; bit < 8; bit++)
		cells = vsriq_n_u8(level(src, pitch, dither, y + bit, layout, format), cells, 1);

	vst1q_u8(dst, cells);
}

static __always_inline size_t bytes_in(size_t pixels, enum tinyoled_layout layout)
{
	return pixels / tinyoled_cell_width(layout) * tinyoled_cell_size(layout);
}

static __always_inline void convert_plain(struct tinyoled_area area, enum tinyoled_layout layout,
					  enum tinyoled_format format)
{
	int cell_height = tinyoled_cell_height(layout);
	size_t last = area.width - BLOCK;

	for (unsigned int y = 0; y < area.height; y += cell_height) {
		const u8 *src = area.src, *last_src = src + last * format;
		u8 *dst = area.dst;

		/* A block of pages is long enough as it is. */
		for (size_t left = cell_height == 1 ? last / BLOCK / 4 : 0; left; left--) {
#pragma GCC unroll 4
			for (int i = 0; i < 4; i++) {
				block(dst, src, 0, NULL, 0, layout, format);
				src += BLOCK * format;
				dst += bytes_in(BLOCK, layout);
			}
		}

		for (; src < last_src; src += BLOCK * format, dst += bytes_in(BLOCK, layout))
			block(dst, src, area.src_pitch, NULL, 0, layout, format);

		/* Overlapping the block before it is cheaper than a scalar tail. */
		block(area.dst + bytes_in(last, layout), last_src, area.src_pitch, NULL, 0, layout,
		      format);

		area.dst += area.dst_pitch;
		area.src += cell_height * area.src_pitch;
	}
}

/*
 * All other areas go through a square tile of lumas, the right way up. That
 * takes one loop for each format and one for each layout, not one for each pair.
 */

static __always_inline void gather_rows(u8 *tile, const u8 *src, ptrdiff_t pitch, bool mirrored,
					enum tinyoled_format format)
{
#pragma GCC unroll 4
	for (int y = 0; y < BLOCK; y++, src += pitch) {
		uint8x16_t lumas = luma(src, format), halves = vrev64q_u8(lumas);

		vst1q_u8(tile + y * BLOCK, mirrored ? vextq_u8(halves, halves, 8) : lumas);
	}
}

static __always_inline void gather_columns(u8 *tile, ptrdiff_t tile_pitch, const u8 *src,
					   ptrdiff_t step, enum tinyoled_format format)
{
	uint8x16_t lines[BLOCK];

#pragma GCC unroll 16
	for (int x = 0; x < BLOCK; x++, src += step)
		lines[x] = luma(src, format);

	/* Interleaving lines that are 8, 4, 2 and then 1 apart is a transposition. */
#pragma GCC unroll 4
	for (int round = 3; round >= 0; round--) {
#pragma GCC unroll 16
		for (int i = 0; i < BLOCK; i++) {
			uint8x16x2_t pair = vzipq_u8(lines[i], lines[i | 1 << round]);

			if (i >> round & 1)
				continue;

			lines[i] = pair.val[0];
			lines[i | 1 << round] = pair.val[1];
		}
	}

#pragma GCC unroll 16
	for (int y = 0; y < BLOCK; y++, tile += tile_pitch)
		vst1q_u8(tile, lines[y]);
}

static __always_inline void gather_as(u8 *tile, const u8 *src, ptrdiff_t step, ptrdiff_t pitch,
				      enum tinyoled_format format)
{
	const ptrdiff_t forward = format, span = (BLOCK - 1) * forward;

	if (step == forward)
		gather_rows(tile, src, pitch, false, format);
	else if (step == -forward)
		gather_rows(tile, src - span, pitch, true, format);
	else
		gather_columns(pitch < 0 ? tile + (BLOCK - 1) * BLOCK : tile,
			       pitch < 0 ? -BLOCK : BLOCK, pitch < 0 ? src - span : src, step,
			       format);
}

static noinline void gather(u8 *tile, const u8 *src, const struct tinyoled_area *area)
{
	if (area->format == TINYOLED_XRGB8888)
		gather_as(tile, src, area->src_step, area->src_pitch, TINYOLED_XRGB8888);
	else if (area->format == TINYOLED_RGB565)
		gather_as(tile, src, area->src_step, area->src_pitch, TINYOLED_RGB565);
	else
		gather_as(tile, src, area->src_step, area->src_pitch, TINYOLED_R8);
}

static __always_inline void pack(u8 *dst, size_t dst_pitch, const u8 *tile, const u8 *dither,
				 enum tinyoled_layout layout)
{
	for (int half = 0; half < BLOCK / DITHER_SIDE; half++, tile += DITHER_SIDE * BLOCK) {
#pragma GCC unroll 8
		for (int y = 0; y < DITHER_SIDE; y += tinyoled_cell_height(layout)) {
			block(dst, tile, BLOCK, dither, y, layout, TINYOLED_R8);
			dst += dst_pitch;
		}
	}
}

static __always_inline void convert_tiles(struct tinyoled_area area, enum tinyoled_layout layout,
					  u8 *tile, const struct tinyoled_area *whole)
{
	for (int top = 0; top < area.height; top += BLOCK) {
		int y = min_t(int, top, area.height - BLOCK);
		u8 *row = area.dst + (u32)y / tinyoled_cell_height(layout) * area.dst_pitch;

		for (int left = 0; left < area.width; left += BLOCK) {
			int x = min_t(int, left, area.width - BLOCK);
			u8 *dst = row + bytes_in(x, layout);

			gather(tile, area.src + x * area.src_step + y * area.src_pitch, whole);
			if (area.dither)
				pack(dst, area.dst_pitch, tile, area.dither, layout);
			else
				pack(dst, area.dst_pitch, tile, NULL, layout);
		}
	}
}

void tinyoled_convert_area_neon(const struct tinyoled_area *area)
{
	u8 tile[BLOCK * BLOCK] __aligned(16);

	if (tinyoled_area_is_plain(area))
		return tinyoled_specialise(convert_plain, area);

	switch (area->layout) {
	case TINYOLED_MONO_PAGES:
		return convert_tiles(*area, TINYOLED_MONO_PAGES, tile, area);
	case TINYOLED_GRAY4:
		return convert_tiles(*area, TINYOLED_GRAY4, tile, area);
	case TINYOLED_GRAY4_SWAPPED:
		return convert_tiles(*area, TINYOLED_GRAY4_SWAPPED, tile, area);
	case TINYOLED_MONO_BYTES:
		return convert_tiles(*area, TINYOLED_MONO_BYTES, tile, area);
	case TINYOLED_GRAY_565:
		return convert_tiles(*area, TINYOLED_GRAY_565, tile, area);
	case TINYOLED_GRAY_666:
		return convert_tiles(*area, TINYOLED_GRAY_666, tile, area);
	}
}
