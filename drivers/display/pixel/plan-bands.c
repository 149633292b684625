// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cuts an area into horizontal bands, each of which is cheap to cover with windows
 * of its own height.
 */

#include <linux/bitmap.h>
#include <linux/limits.h>

#include "plan-bands.h"

/* The search for bands follows at most this many candidates, which keeps its time linear. */
#define BEAM 3

static_assert(SCRATCH_BEAM + BEAM == TINYOLED_PLAN_SCRATCH_ROWS);
static_assert(TINYOLED_MAX_ROWS <= U8_MAX);

/**
 * struct band - a candidate for the band that ends at the current row
 * @bits: the columns that have changed in any of its rows
 * @top: its first row
 * @cost_above: the cost of the cheapest cover of the rows above it
 * @cost: the sum of @cost_above and its own cost
 */
struct band {
	unsigned long *bits;
	unsigned int top;
	unsigned int cost_above;
	unsigned int cost;
};

/* Returns the bits of @gaps at which a run of at least @length starts, a power of two. */
static __always_inline unsigned long long_gaps(unsigned long gaps, unsigned int length)
{
	for (unsigned int shift = 1; shift < length && gaps; shift *= 2)
		gaps &= gaps >> shift;

	return gaps;
}

/*
 * Estimates the cost of a band whose changed columns are @bits. It is written from
 * the first to the last, but a gap is skipped if that saves more than a new window
 * costs. Text has dozens of short gaps, and those are never looked at one by one.
 */
static __always_inline unsigned int band_cost(const struct prices *prices,
					      const unsigned long *bits, unsigned int words,
					      unsigned int rows, unsigned int row_end)
{
	const unsigned int opening = prices->opening, column_cost = rows * prices->cell;
	unsigned int length = 1, first = 0, start = 0, end = 0, saved = 0;

	while (2 * length * column_cost <= opening + column_cost && 2 * length < BITS_PER_LONG)
		length *= 2;

	for (unsigned int base = 0; base < words * BITS_PER_LONG; base += BITS_PER_LONG) {
		unsigned long word = *bits++, gaps;
		unsigned int low, high;

		if (!word)
			continue;

		low = __ffs(word);
		high = __fls(word);
		if (!end) {
			first = base + low;
		} else if ((base + low - end) * column_cost > opening) {
			saved += (base + low - end) * column_cost - opening;
			start = base + low;
		}
		end = base + high + 1;

		gaps = long_gaps(~word & (BIT(high) - BIT(low)), length);
		while (gaps) {
			unsigned int from = __ffs(gaps), gap = __ffs(word >> from);

			gaps &= -BIT(from + gap);
			if (gap * column_cost > opening) {
				saved += gap * column_cost - opening;
				start = base + from + gap;
			}
		}
	}

	return opening + (end - first) * column_cost - saved + (saved ? prices->new_rows : 0) -
	       (end - max(start, row_end)) * prices->spared;
}

/*
 * For each changed row of @area, finds the cheapest cover that ends with that
 * row, and sets @heights[row] to the height of its last band. An unchanged row
 * gets 0. The bitmaps here hold only the words that @area touches.
 */
static noinline_for_stack void search_bands(const struct tinyoled_changes *changes,
					    const struct tinyoled_window *area, u8 *heights)
{
	const unsigned int first_word = BIT_WORD(area->column), end = area->column + area->columns;
	const unsigned int words = BITS_TO_LONGS(end) - first_word;
	const struct prices prices = prices_of(&changes->costs);
	unsigned int count = 0, least = 0, last_alone = 0, last_first = 0;
	unsigned long *mask = scratch(changes, SCRATCH_MASK);
	unsigned long *bits = scratch(changes, SCRATCH_ROW);
	struct band beam[BEAM];

	for (unsigned int i = 0; i < BEAM; i++)
		beam[i].bits = scratch(changes, SCRATCH_BEAM + i);

	bitmap_fill(mask, words * BITS_PER_LONG);
	mask[0] &= BITMAP_FIRST_WORD_MASK(area->column);
	mask[words - 1] &= BITMAP_LAST_WORD_MASK(end);

	for (unsigned int row = area->row; row < area->row + area->rows; row++) {
		const unsigned long *changed = tinyoled_changed_bits(changes, row) + first_word;
		unsigned int alone, first = UINT_MAX, last = 0, best = 0, worst = 0;

		for (unsigned int w = words; w--;) {
			bits[w] = changed[w] & mask[w];
			if (!bits[w])
				continue;

			first = w * BITS_PER_LONG + __ffs(bits[w]);
			last = last ?: w * BITS_PER_LONG + __fls(bits[w]) + 1;
		}

		if (first == UINT_MAX) {
			heights[row] = 0;
			last_alone = 0;
			continue;
		}

		for (unsigned int i = 0; i < count; i++) {
			unsigned int height = row + 1 - beam[i].top;

			for (unsigned int w = 0; w < words; w++)
				beam[i].bits[w] |= bits[w];
			beam[i].cost = beam[i].cost_above +
				       band_cost(&prices, beam[i].bits, words, height, last);
			if (beam[i].cost > beam[worst].cost)
				worst = i;
		}

		/* Starting a new band rarely helps at a row that looks like the row above. */
		alone = band_cost(&prices, bits, words, 1, last);
		if (alone != last_alone || first != last_first) {
			struct band *band = &beam[count < BEAM ? count++ : worst];

			swap(band->bits, bits);
			band->top = row;
			band->cost_above = least + (last_alone ? 0 : prices.new_rows);
			band->cost = band->cost_above + alone;
		}
		last_alone = alone;
		last_first = first;

		for (unsigned int i = 1; i < count; i++) {
			if (beam[i].cost < beam[best].cost)
				best = i;
		}
		least = beam[best].cost;
		heights[row] = row + 1 - beam[best].top;

		/* Drop the candidates that are too far behind the best one to catch up. */
		for (unsigned int i = count; i--;) {
			if (beam[i].cost > least + prices.opening) {
				count--;
				swap(beam[i], beam[count]);
			}
		}
	}
}

/* As search_bands(), for an area that is too small to pay for a second band */
static void one_band(const struct tinyoled_changes *changes, const struct tinyoled_window *area,
		     u8 *heights)
{
	const unsigned int end = area->column + area->columns;
	unsigned int height = 0;

	for (unsigned int row = area->row; row < area->row + area->rows; row++) {
		bool changed = find_next_bit(tinyoled_changed_bits(changes, row), end,
					     area->column) < end;

		height += changed || height;
		heights[row] = changed ? height : 0;
	}
}

/*
 * Cuts @area into bands, and stores the height of each at its first row. The
 * search gives them from the bottom up, but the glass should change from the top
 * down. Returns an empty band at the top of @area.
 */
struct tinyoled_window tinyoled_find_bands(const struct tinyoled_changes *changes,
					   const struct tinyoled_window *area, u8 *heights)
{
	const struct tinyoled_costs *costs = &changes->costs;
	unsigned int end = area->row + area->rows;

	if (area->rows * area->columns * costs->cell < 2 * prices_of(costs).opening)
		one_band(changes, area, heights);
	else
		search_bands(changes, area, heights);

	while (end > area->row) {
		u8 height = heights[end - 1];

		end -= height ?: 1;
		heights[end] = height;
	}

	return (struct tinyoled_window){ area->column, area->row, area->columns, 0 };
}
