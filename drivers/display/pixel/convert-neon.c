// SPDX-License-Identifier: GPL-2.0-only
/*
 * The inner loops in NEON, 16 pixels at a time. The compiler may use vector
 * registers anywhere in this file, so the caller must claim them first.
 */

/* The kernel's headers must define their limits before the compiler's header does. */
#include "convert-area.h"

#ifdef CONFIG_ARM64
/* The compiler's stdint.h must agree with the kernel, and Linux 7.3 does not correct it. */
#undef __INT64_TYPE__
#define __INT64_TYPE__ long long
#undef __UINT64_TYPE__
#define __UINT64_TYPE__ unsigned long long
#include <asm/neon-intrinsics.h>
#else
/* The compiler's stdint.h must agree with the kernel, which already corrects the other types. */
#undef __INTPTR_TYPE__
#define __INTPTR_TYPE__ long
#include <arm_neon.h>
#endif

#define BLOCK NEON_BLOCK_PIXELS

#ifdef CONFIG_ARM64
/* This is assembly because GCC 12 adds two needless moves when it is written as intrinsics. */
static __always_inline uint8x16_t weigh(uint8x16_t red, uint8x16_t green, uint8x16_t blue)
{
	uint8x16_t lumas, right;

	asm("umull	%0.8h, %2.8b, %5.8b\n"
	    "umull2	%1.8h, %2.16b, %5.16b\n"
	    "umlal	%0.8h, %3.8b, %6.8b\n"
	    "umlal2	%1.8h, %3.16b, %6.16b\n"
	    "umlal	%0.8h, %4.8b, %7.8b\n"
	    "umlal2	%1.8h, %4.16b, %7.16b\n"
	    "uzp2	%0.16b, %0.16b, %1.16b"
	    : "=&w" (lumas), "=&w" (right)
	    : "w" (red), "w" (green), "w" (blue), "w" (vdupq_n_u8(LUMA_RED)),
	      "w" (vdupq_n_u8(LUMA_GREEN)), "w" (vdupq_n_u8(LUMA_BLUE)));

	return lumas;
}
#else
static __always_inline uint8x8_t weigh_half(uint8x8_t red, uint8x8_t green, uint8x8_t blue)
{
	uint16x8_t sum = vmull_u8(red, vdup_n_u8(LUMA_RED));

	sum = vmlal_u8(sum, green, vdup_n_u8(LUMA_GREEN));

	return vshrn_n_u16(vmlal_u8(sum, blue, vdup_n_u8(LUMA_BLUE)), 8);
}

static __always_inline uint8x16_t weigh(uint8x16_t red, uint8x16_t green, uint8x16_t blue)
{
	return vcombine_u8(weigh_half(vget_low_u8(red), vget_low_u8(green), vget_low_u8(blue)),
			   weigh_half(vget_high_u8(red), vget_high_u8(green), vget_high_u8(blue)));
}
#endif

static __always_inline uint8x16_t rgb565_luma(const u8 *src)
{
	uint8x16x2_t bytes = vld2q_u8(src);
	uint8x16_t red = bytes.val[1];
	uint8x16_t green = vsriq_n_u8(vshlq_n_u8(bytes.val[1], 5), bytes.val[0], 3);
	uint8x16_t blue = vshlq_n_u8(bytes.val[0], 3);

	/* Each channel is now at the top of its byte. Repeat its top bits below it. */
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

static __always_inline void store_pairs(u8 *dst, uint8x16_t lumas, bool mirrored,
					enum tinyoled_layout layout)
{
	uint8x8_t left = vmovn_u16(vreinterpretq_u16_u8(lumas));
	uint8x8_t right = vshrn_n_u16(vreinterpretq_u16_u8(lumas), 8), cells;

	if (layout == (mirrored ? TINYOLED_GRAY4_SWAPPED : TINYOLED_GRAY4))
		cells = vsri_n_u8(left, right, 4);
	else
		cells = vsri_n_u8(right, left, 4);

	vst1_u8(dst, mirrored ? vrev64_u8(cells) : cells);
}

static __always_inline void store_pixels(u8 *dst, uint8x16_t lumas, enum tinyoled_layout layout)
{
	if (layout == TINYOLED_MONO_BYTES)
		vst1q_u8(dst, vtstq_u8(lumas, vdupq_n_u8(0x80)));
	else
		vst1q_u8(dst, vsriq_n_u8(lumas, lumas, 4));
}

static __always_inline uint8x16_t mirror(uint8x16_t bytes, bool mirrored)
{
	uint8x16_t halves = vrev64q_u8(bytes);

	return mirrored ? vextq_u8(halves, halves, 8) : bytes;
}

/* The lumas of row @y of a block. @dither is the area's square, repeated to a block's width. */
static __always_inline uint8x16_t level(const u8 *src, ptrdiff_t pitch, const u8 *dither, int y,
					enum tinyoled_layout layout, enum tinyoled_format format)
{
	uint8x16_t lumas = luma(src + y * pitch, format), values;

	if (!dither)
		return lumas;

	values = vld1q_u8(dither + y * BLOCK);

	return tinyoled_is_mono(layout) ? vhaddq_u8(lumas, values) :
					  vaddq_u8(vsubq_u8(lumas, vshrq_n_u8(lumas, 4)), values);
}

/* Writes the row of cells that starts with row @y of a block. */
static __always_inline void block(u8 *dst, const u8 *src, ptrdiff_t pitch, const u8 *dither, int y,
				  bool mirrored, enum tinyoled_layout layout,
				  enum tinyoled_format format)
{
	uint8x16_t cells = level(src, pitch, dither, y, layout, format);

	if (tinyoled_cell_width(layout) == 2)
		return store_pairs(dst, cells, mirrored, layout);

	if (layout != TINYOLED_MONO_PAGES)
		return store_pixels(dst, mirror(cells, mirrored), layout);

	/* Each row's top bit enters at bit 7 and pushes the rows above it down. */
#pragma GCC unroll 7
	for (int bit = 1; bit < 8; bit++)
		cells = vsriq_n_u8(level(src, pitch, dither, y + bit, layout, format), cells, 1);

	vst1q_u8(dst, mirror(cells, mirrored));
}

static __always_inline void convert_rows(struct tinyoled_area area, bool mirrored,
					 enum tinyoled_layout layout, enum tinyoled_format format)
{
	const ptrdiff_t step = mirrored ? -(ptrdiff_t)format : (ptrdiff_t)format;
	int cell_height = tinyoled_cell_height(layout);
	size_t size = tinyoled_bytes_in(BLOCK, layout), last;

	tinyoled_join_rows(&area, layout);
	last = area.width - BLOCK;
	if (mirrored)
		area.src += (BLOCK - 1) * step;

	for (unsigned int y = 0; y < area.height; y += cell_height) {
		const u8 *src = area.src, *last_src = src + (ptrdiff_t)last * step;
		u8 *dst = area.dst;

		/* Unroll four times, except for pages, where one block is already 8 rows. */
		for (size_t left = cell_height == 1 ? last / BLOCK / 4 : 0; left; left--) {
#pragma GCC unroll 4
			for (int i = 0; i < 4; i++) {
				block(dst, src, 0, NULL, 0, mirrored, layout, format);
				src += BLOCK * step;
				dst += size;

				/* This makes the load and the store advance the pointers. */
				OPTIMIZER_HIDE_VAR(src);
				OPTIMIZER_HIDE_VAR(dst);
			}
		}

		for (; mirrored ? src > last_src : src < last_src; src += BLOCK * step, dst += size)
			block(dst, src, area.src_pitch, NULL, 0, mirrored, layout, format);

		/* The last block may overlap the previous one. That is faster than plain C. */
		block(area.dst + tinyoled_bytes_in(last, layout), last_src, area.src_pitch, NULL, 0,
		      mirrored, layout, format);

		area.dst += area.dst_pitch;
		area.src += cell_height * area.src_pitch;
	}
}

static __always_inline void convert_plain(struct tinyoled_area area, enum tinyoled_layout layout,
					  enum tinyoled_format format)
{
	if (area.src_step < 0)
		convert_rows(area, true, layout, format);
	else
		convert_rows(area, false, layout, format);
}

/*
 * All other areas are first copied into a square tile of lumas, which is the right
 * way up. This needs one loop for each format and one for each layout, instead of
 * one for each combination.
 */

static __always_inline void gather_rows(u8 *tile, const u8 *src, ptrdiff_t pitch, bool mirrored,
					enum tinyoled_format format)
{
#pragma GCC unroll 8
	for (int y = 0; y < BLOCK; y++, src += pitch)
		vst1q_u8(tile + y * BLOCK, mirror(luma(src, format), mirrored));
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
#pragma GCC unroll 2
	for (int half = 0; half < BLOCK / DITHER_SIDE; half++, tile += DITHER_SIDE * BLOCK) {
#pragma GCC unroll 8
		for (int y = 0; y < DITHER_SIDE; y += tinyoled_cell_height(layout)) {
			block(dst, tile, BLOCK, dither, y, false, layout, TINYOLED_R8);
			dst += dst_pitch;
			OPTIMIZER_HIDE_VAR(dst);
		}
	}
}

static __always_inline void convert_tiles(struct tinyoled_area area, enum tinyoled_layout layout,
					  u8 *tile, const struct tinyoled_area *whole)
{
	u8 *dither = tile + BLOCK * BLOCK;

	for (int y = 0; area.dither && y < DITHER_SIDE; y++) {
		uint8x8_t values = vld1_u8(area.dither + y * DITHER_SIDE);

		vst1q_u8(dither + y * BLOCK, vcombine_u8(values, values));
	}

	for (int top = 0; top < area.height; top += BLOCK) {
		int y = min_t(int, top, area.height - BLOCK);
		u8 *row = area.dst + (u32)y / tinyoled_cell_height(layout) * area.dst_pitch;

		for (int left = 0; left < area.width; left += BLOCK) {
			int x = min_t(int, left, area.width - BLOCK);
			u8 *dst = row + tinyoled_bytes_in(x, layout);

			gather(tile, area.src + x * area.src_step + y * area.src_pitch, whole);
			if (area.dither)
				pack(dst, area.dst_pitch, tile, dither, layout);
			else
				pack(dst, area.dst_pitch, tile, NULL, layout);
		}
	}
}

static noinline_for_stack void convert_any(const struct tinyoled_area *area)
{
	/* The dither values are stored after the tile. */
	u8 tile[(BLOCK + DITHER_SIDE) * BLOCK] __aligned(16);

	switch (area->layout) {
	case TINYOLED_MONO_PAGES:
		return convert_tiles(*area, TINYOLED_MONO_PAGES, tile, area);
	case TINYOLED_GRAY4:
		return convert_tiles(*area, TINYOLED_GRAY4, tile, area);
	case TINYOLED_GRAY4_SWAPPED:
		return convert_tiles(*area, TINYOLED_GRAY4_SWAPPED, tile, area);
	case TINYOLED_MONO_BYTES:
		return convert_tiles(*area, TINYOLED_MONO_BYTES, tile, area);
	case TINYOLED_GRAY_BYTES:
		return convert_tiles(*area, TINYOLED_GRAY_BYTES, tile, area);
	}
}

void tinyoled_convert_area_neon(const struct tinyoled_area *area)
{
	if (tinyoled_area_is_plain(area))
		tinyoled_specialise(convert_plain, area);
	else
		convert_any(area);
}
