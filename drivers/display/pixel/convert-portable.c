// SPDX-License-Identifier: GPL-2.0-only
/*
 * The inner loops in plain C. They take a unit of 8 pixels at a time, which lie
 * along a cell, and then step across to the next unit. Both steps are variables,
 * so a turned picture takes the same loops.
 */

#include <linux/string.h>
#include <linux/swab.h>

#include "convert-area.h"
#include "word.h"

#define UNIT		8U

static_assert(UNIT == DITHER_SIDE);

/**
 * struct strip - a series of units
 * @src: the first pixel of the first unit
 * @along: leads from a pixel to the next one of its unit
 * @across: leads from a unit to the next one
 * @dst: the cells of the first unit
 * @dst_step: leads to those of the next one
 * @count: how many units are left
 */
struct strip {
	const u8 *src;
	ptrdiff_t along;
	ptrdiff_t across;
	u8 *dst;
	ptrdiff_t dst_step;
	unsigned int count;
};

struct weights {
	unsigned long red_blue_mask;
	unsigned long red_blue;
	unsigned long all;
};

static __always_inline struct weights hidden_weights(void)
{
	return (struct weights){
		.red_blue_mask = tinyoled_hidden(ULONG_MAX / 0x101),
		.red_blue = tinyoled_hidden((LUMA_BLUE << 16) + LUMA_RED - (LUMA_GREEN << 8)),
		.all = tinyoled_hidden(LUMA_GREEN << 8),
	};
}

/*
 * Puts the luma of each 32 bits of @pixels into their top byte. The first product
 * gives all channels the weight of green, and the second corrects red and blue.
 * What overflows from one pixel is too small to change the next.
 */
static __always_inline unsigned long weigh(unsigned long pixels, struct weights weights)
{
	return pixels * weights.all + (pixels & weights.red_blue_mask) * weights.red_blue;
}

/* Returns the luma of a pixel in the top byte. The lower bytes mean nothing. */
static __always_inline u32 top_luma(const u8 *src, struct weights weights,
				    enum tinyoled_format format)
{
	if (format == TINYOLED_R8)
		return (u32)*src << 24;

	if (format == TINYOLED_RGB565)
		return tinyoled_rgb565_top_luma(src);

	return weigh(tinyoled_load32(src), weights);
}

/* 32-bit ARM steps a pointer for free while it loads, and has no registers for eight offsets. */
static __always_inline const u8 *step(const u8 *src, ptrdiff_t distance)
{
	src += distance;
	if (IS_ENABLED(CONFIG_ARM))
		OPTIMIZER_HIDE_VAR(src);

	return src;
}

/* Shifts the top @bits of @value into the bottom of @word. */
static __always_inline u32 push(u32 word, u32 value, unsigned int bits)
{
	return word << bits | value >> (32 - bits);
}

/* The same for the upper half of @pair */
static __always_inline u32 push_upper(u64 word, u64 pair, unsigned int bits)
{
	word = word << bits | pair >> (64 - bits);

	/* That is one instruction, unless the compiler sees that half of it is not needed. */
	if (IS_ENABLED(CONFIG_64BIT))
		OPTIMIZER_HIDE_VAR(word);

	return word;
}

static __always_inline unsigned int pixel_bits(enum tinyoled_layout layout)
{
	return BITS_PER_BYTE / tinyoled_cell_width(layout) / tinyoled_cell_height(layout);
}

/* Returns the pixels in each word that store_unit() takes. */
static __always_inline unsigned int word_pixels(enum tinyoled_layout layout)
{
	return min(32 / pixel_bits(layout), UNIT);
}

/* The one mask that the bytes of a word need, to keep their top bit or their top four */
static __always_inline unsigned long top_mask(enum tinyoled_layout layout)
{
	return tinyoled_hidden(TINYOLED_EACH(tinyoled_is_mono(layout) ? 0x80 : 0xf0));
}

/* Turns a word of lumas into cells that have a byte for each pixel. */
static __always_inline unsigned long spread(unsigned long lumas, unsigned long mask,
					    enum tinyoled_layout layout)
{
	lumas &= mask;
	if (layout == TINYOLED_MONO_BYTES)
		return (lumas << 1) - (lumas >> 7);

	return lumas | lumas >> 4;
}

/* Stores the words into which a unit's pixels were pushed, from the last pixel to the first. */
static __always_inline void store_unit(u8 *dst, const u32 *words, unsigned long mask,
				       enum tinyoled_layout layout)
{
	if (pixel_bits(layout) == 1) {
		*dst = words[0];
	} else if (layout == TINYOLED_GRAY4_SWAPPED) {
		tinyoled_store32(dst, words[0]);
	} else if (layout == TINYOLED_GRAY4) {
		/* This layout is pushed from the first pixel to the last. */
		tinyoled_store32(dst, swab32(words[0]));
	} else if (IS_ENABLED(CONFIG_64BIT)) {
		tinyoled_store(dst, spread((u64)words[0] << 32 | words[1], mask, layout));
	} else {
		tinyoled_store32(dst, spread(words[1], mask, layout));
		tinyoled_store32(dst + 4, spread(words[0], mask, layout));
	}
}

/* Makes the strip start each unit at its last pixel. */
static __always_inline struct strip backwards(struct strip strip)
{
	strip.src += (int)(UNIT - 1) * strip.along;
	strip.along = -strip.along;

	return strip;
}

/* Returns the units from @first on that have the same place in the dither square. */
static __always_inline struct strip every_eighth(struct strip strip, int first)
{
	strip.src += first * strip.across;
	strip.dst += first * strip.dst_step;
	strip.across *= DITHER_SIDE;
	strip.dst_step *= DITHER_SIDE;
	strip.count = (strip.count + DITHER_SIDE - 1 - first) / DITHER_SIDE;

	return strip;
}

/* @after is one step past the present unit. */
static __always_inline void next_unit(struct strip *strip, const u8 *after)
{
	if (IS_ENABLED(CONFIG_ARM))
		strip->src = step(after, strip->across - (int)UNIT * strip->along);
	else
		strip->src += strip->across;
	strip->dst += strip->dst_step;
}

static __always_inline void convert_exact(struct strip strip, enum tinyoled_layout layout,
					  enum tinyoled_format format)
{
	const struct weights weights = hidden_weights();
	const unsigned long mask = top_mask(layout);

	if (layout != TINYOLED_GRAY4)
		strip = backwards(strip);

	for (; strip.count; strip.count--) {
		const u8 *src = strip.src;
		u32 words[2] = {};

#pragma GCC unroll 8
		for (int i = 0; i < UNIT; i++) {
			u32 *word = &words[i / word_pixels(layout)];

			*word = push(*word, top_luma(src, weights, format), pixel_bits(layout));
			src = step(src, strip.along);
		}

		store_unit(strip.dst, words, mask, layout);
		next_unit(&strip, src);
	}
}

/* Returns the word of a dithered unit that takes a pixel. Pairs are split between the two. */
static __always_inline unsigned int word_of(unsigned int pixel, enum tinyoled_layout layout)
{
	return tinyoled_cell_width(layout) == 2 ? pixel % 2 : pixel / 4;
}

/* Sorts the dither values as the lumas of each unit are sorted. 1-bit layouts get their halves. */
static __always_inline void sort_dither(u32 (*sorted)[2], const u8 *dither,
					enum tinyoled_layout layout)
{
	bool paged = layout == TINYOLED_MONO_PAGES;

	for (unsigned int unit = 0; unit < DITHER_SIDE; unit++) {
		u32 words[2] = {};

#pragma GCC unroll 8
		for (int i = UNIT - 1; i >= 0; i--) {
			u32 *word = &words[word_of(i, layout)];

			*word = *word << 8 | dither[paged ? i * UNIT + unit : unit * UNIT + i];
		}

		sorted[unit][0] = words[0] >> tinyoled_is_mono(layout);
		sorted[unit][1] = words[1] >> tinyoled_is_mono(layout);
	}
}

static __always_inline u32 add_dither(u32 lumas, u32 values, u32 mask, enum tinyoled_layout layout)
{
	if (tinyoled_is_mono(layout))
		return (lumas >> 1 & ~mask) + values;

	return lumas - ((lumas & mask) >> 4) + values;
}

static __always_inline void store_dithered(u8 *dst, u32 first, u32 second, unsigned long mask,
					   enum tinyoled_layout layout)
{
	const u32 words[] = { second, first };

	if (pixel_bits(layout) == 8)
		return store_unit(dst, words, mask, layout);

	first &= mask;
	second &= mask;
	if (layout == TINYOLED_MONO_PAGES)
		*dst = (first >> 4 | second) * (u32)tinyoled_hidden(0x00204081) >> 24;
	else if (layout == TINYOLED_GRAY4)
		tinyoled_store32(dst, first | second >> 4);
	else
		tinyoled_store32(dst, second | first >> 4);
}

/* All units of @strip have the same dither @values. */
static __always_inline void convert_dithered(struct strip strip, const u32 *values,
					     enum tinyoled_layout layout,
					     enum tinyoled_format format)
{
	const struct weights weights = hidden_weights();
	const unsigned long mask = top_mask(layout);

	for (strip = backwards(strip); strip.count; strip.count--) {
		const u8 *src = strip.src;
		u32 words[2] = {};

#pragma GCC unroll 8
		for (int i = UNIT - 1; i >= 0; i--) {
			u32 *word = &words[word_of(i, layout)];

			*word = push(*word, top_luma(src, weights, format), 8);
			src = step(src, strip.along);
		}

		store_dithered(strip.dst, add_dither(words[0], values[0], mask, layout),
			       add_dither(words[1], values[1], mask, layout), mask, layout);
		next_unit(&strip, src);
	}
}

/*
 * If red, green and blue agree in their top bits, the luma has those bits too. So
 * this makes the cells of each channel at once, and stops at the first unit in
 * which they differ. Returns the rest of the strip.
 */
static __always_inline struct strip grays_to(struct strip strip, enum tinyoled_layout layout)
{
	unsigned int bits = tinyoled_is_mono(layout) ? 1 : 4, pixels = 8 / pixel_bits(layout);
	u32 mask = tinyoled_hidden(0x010101 * (u8)(0xff00 >> bits));

	for (; strip.count; strip.count--) {
		const u8 *src = strip.src;
		u32 differences = 0;

#pragma GCC unroll 4
		for (unsigned int cell = 0; cell < UNIT / pixels; cell++) {
			u32 channels = 0;

#pragma GCC unroll 8
			for (unsigned int i = 0; i < pixels; i++) {
				u32 top = tinyoled_load32(src) & mask;

				if (layout == TINYOLED_GRAY4)
					channels |= top >> i * bits;
				else
					channels = channels >> bits | top;
				src = step(src, strip.along);
			}

			strip.dst[cell] = channels;
			differences |= channels ^ channels >> 8;
		}

		if (differences << 16)
			break;

		next_unit(&strip, src);
	}

	return strip;
}

/* In a function of their own, these loops find enough registers on 32-bit ARM. */
static noinline void convert_grays(struct strip *strip, enum tinyoled_layout layout)
{
	if (layout == TINYOLED_MONO_PAGES)
		*strip = grays_to(*strip, TINYOLED_MONO_PAGES);
	else if (layout == TINYOLED_GRAY4)
		*strip = grays_to(*strip, TINYOLED_GRAY4);
	else
		*strip = grays_to(*strip, TINYOLED_GRAY4_SWAPPED);
}

/* Hidden, or the compiler loads the pair again for each of its two uses. */
static __always_inline u64 load_pair(const u8 *src)
{
	return tinyoled_hidden(tinyoled_load(src));
}

/* For a 64-bit processor, and @count columns of a page that follow each other in the source */
static noinline void convert_column_pairs(u8 *dst, const u8 *src, ptrdiff_t pitch,
					  unsigned int count)
{
	const struct weights weights = hidden_weights();
	ptrdiff_t offsets[UNIT];

	/* With an offset for each row in a register, only one pointer has to move. */
#pragma GCC unroll 8
	for (int i = 0; i < UNIT; i++)
		offsets[i] = tinyoled_hidden(i * pitch);

	for (const u8 *end = dst + count; dst < end; dst += 2, src += sizeof(u64)) {
		u64 bits = 0;

#pragma GCC unroll 8
		for (int i = 0; i < UNIT; i++) {
			u64 pair = load_pair(src + offsets[i]);

			bits = bits >> 1 | (weigh(pair, weights) & 0x8000000080000000);
		}

		dst[0] = bits >> 24;
		dst[1] = bits >> 56;
	}
}

/* For a 64-bit processor, and other layouts whose pixels follow each other in the source */
static __always_inline void convert_pairs(struct strip strip, enum tinyoled_layout layout)
{
	const struct weights weights = hidden_weights();
	const unsigned int bits = pixel_bits(layout);
	const unsigned long mask = top_mask(layout);
	const u8 *end = strip.src + strip.count * UNIT * TINYOLED_XRGB8888;

#pragma GCC unroll 4
	for (; strip.src < end; strip.src += UNIT * TINYOLED_XRGB8888) {
		u32 words[2] = {};

#pragma GCC unroll 4
		for (int i = 0; i < UNIT / 2; i++) {
			int index = layout == TINYOLED_GRAY4 ? i : UNIT / 2 - 1 - i;
			u64 pair = load_pair(strip.src + index * sizeof(pair));
			u32 *word = &words[2 * i / word_pixels(layout)];

			pair = weigh(pair, weights);
			if (layout == TINYOLED_GRAY4)
				*word = push_upper(push(*word, pair, bits), pair, bits);
			else
				*word = push(push_upper(*word, pair, bits), pair, bits);
		}

		store_unit(strip.dst, words, mask, layout);
		strip.dst += tinyoled_bytes_in(UNIT, layout);
	}
}

static __always_inline void convert_strip(struct strip strip, enum tinyoled_layout layout,
					  enum tinyoled_format format)
{
	bool paged = layout == TINYOLED_MONO_PAGES;
	bool in_pairs = IS_ENABLED(CONFIG_64BIT) && format == TINYOLED_XRGB8888;

	if (in_pairs && paged && strip.across == format && strip.count % 2 == 0)
		return convert_column_pairs(strip.dst, strip.src, strip.along, strip.count);
	if (in_pairs && !paged && strip.along == format)
		return convert_pairs(strip, layout);

	if (!IS_ENABLED(CONFIG_64BIT) && format == TINYOLED_XRGB8888 && pixel_bits(layout) < 8)
		convert_grays(&strip, layout);
	convert_exact(strip, layout, format);
}

/* The area must consist of whole units. */
static __always_inline void convert_units(struct tinyoled_area area, enum tinyoled_layout layout,
					  enum tinyoled_format format)
{
	const unsigned int cell_height = tinyoled_cell_height(layout);
	const bool paged = layout == TINYOLED_MONO_PAGES;
	u32 dither[DITHER_SIDE][2];
	struct strip strip;

	if (area.dither)
		sort_dither(dither, area.dither, layout);
	else
		tinyoled_join_rows(&area, layout);

	strip = (struct strip){
		.src = area.src,
		.along = paged ? area.src_pitch : area.src_step,
		.across = paged ? area.src_step : (int)UNIT * area.src_step,
		.dst = area.dst,
		.dst_step = paged ? 1 : tinyoled_bytes_in(UNIT, layout),
		.count = paged ? area.width : area.width / UNIT,
	};

	for (unsigned int y = 0; y < area.height; y += cell_height) {
		if (!area.dither)
			convert_strip(strip, layout, format);
		else if (!paged)
			convert_dithered(strip, dither[y % DITHER_SIDE], layout, format);

		for (unsigned int x = 0; area.dither && paged && x < DITHER_SIDE; x++)
			convert_dithered(every_eighth(strip, x), dither[x], layout, format);

		strip.src += (int)cell_height * area.src_pitch;
		strip.dst += area.dst_pitch;
	}
}

static noinline void convert_whole_units(const struct tinyoled_area *area)
{
	tinyoled_specialise(convert_units, area);
}

/* Converts a square at the edge of an area, which is filled up with black. */
static noinline void convert_edge(const struct tinyoled_area *area, int left, int top)
{
	unsigned int width = min(area->width - left, UNIT), height = min(area->height - top, UNIT);
	unsigned int cell_width = tinyoled_cell_width(area->layout);
	unsigned int cell_height = tinyoled_cell_height(area->layout);
	u8 *dst = area->dst + top / cell_height * area->dst_pitch + left / cell_width;
	u8 lumas[UNIT][UNIT] = {}, cells[UNIT][UNIT];
	const struct tinyoled_area square = {
		.dst = cells[0],
		.src = lumas[0],
		.dither = area->dither,
		.dst_pitch = UNIT,
		.src_step = 1,
		.src_pitch = UNIT,
		.width = UNIT,
		.height = UNIT,
		.layout = area->layout,
		.format = TINYOLED_R8,
	};

	for (int y = 0; y < height; y++) {
		const u8 *src = area->src + (top + y) * area->src_pitch + left * area->src_step;

		for (int x = 0; x < width; x++, src += area->src_step)
			lumas[y][x] = top_luma(src, hidden_weights(), area->format) >> 24;
	}

	convert_whole_units(&square);

	for (unsigned int row = 0; row < DIV_ROUND_UP(height, cell_height); row++)
		memcpy(dst + row * area->dst_pitch, cells[row], DIV_ROUND_UP(width, cell_width));
}

void tinyoled_convert_area_portable(const struct tinyoled_area *area)
{
	struct tinyoled_area whole = *area;

	if (area->layout == TINYOLED_MONO_PAGES)
		whole.height = round_down(area->height, UNIT);
	else
		whole.width = round_down(area->width, UNIT);

	convert_whole_units(&whole);

	for (unsigned int x = 0; whole.height < area->height && x < area->width; x += UNIT)
		convert_edge(area, x, whole.height);

	for (unsigned int y = 0; whole.width < area->width && y < area->height; y += UNIT)
		convert_edge(area, whole.width, y);
}
