// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detects scrolling, where RAM already holds much of the new picture in other
 * rows. Each pair of rows with equal hashes votes for the distance between them.
 * The votes only suggest a start line. The planner then works out its cost, so a
 * wrong guess never makes an update longer.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/hash.h>
#include <linux/limits.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "shadow.h"

#define ROWS		TINYOLED_MAX_SCROLL_ROWS
#define BUCKETS		128

/* A row is compared with at most this many rows of RAM, which keeps the time linear. */
#define MAX_CHAIN	16
#define GUESSES		2

/*
 * Hashes each row of pixels in a row of cells. Bytes after the last whole word
 * are left out, which is good enough for a guess.
 */
static void hash_rows(u16 *hashes, const u8 *cells, const struct tinyoled_frame *ram)
{
	unsigned int planes = tinyoled_cell_height(ram->layout);
	unsigned long mask = planes > 1 ? ULONG_MAX / 0xff : ULONG_MAX;
	const unsigned long *words = (const unsigned long *)cells;
	size_t count = tinyoled_frame_pitch(ram) / sizeof(long);

	for (unsigned int plane = 0; plane < planes; plane++) {
		unsigned long hash = 0;

		for (size_t i = 0; i < count; i++) {
			unsigned long bits = get_unaligned(words + i) >> plane & mask;

			/* Multiplying only moves bits up, so mix the top into the bottom. */
			hash ^= hash >> BITS_PER_LONG / 2;
			hash = (hash + bits) * GOLDEN_RATIO_PRIME;
		}
		hashes[plane] = hash >> (BITS_PER_LONG - 16);
	}
}

/* For each distance, counts the wanted rows that RAM already holds that far further down. */
static noinline_for_stack void vote(u8 *votes, const struct tinyoled_shadow *shadow,
				    const struct tinyoled_view *view)
{
	const struct tinyoled_frame *ram = &shadow->ram;
	unsigned int planes = tinyoled_cell_height(ram->layout), height = ram->height;
	u8 heads[BUCKETS] = {}, next[ROWS];
	unsigned int start = shadow->start_line;
	u16 present[ROWS], wanted[8];
	int above = -1;

	for (unsigned int row = 0; row < height / planes; row++)
		hash_rows(present + row * planes, ram->cells + row * tinyoled_frame_pitch(ram),
			  ram);

	/* In a run of equal rows, such as blank ones, only the first takes part in the vote. */
	for (unsigned int y = 0; y < height; y++) {
		if (y && present[y] == present[y - 1])
			continue;

		next[y] = heads[present[y] % BUCKETS];
		heads[present[y] % BUCKETS] = y + 1;
	}

	for (unsigned int y = 0; y < height; above = wanted[y++ % planes]) {
		unsigned int link, left = MAX_CHAIN;
		u16 hash;

		if (y % planes == 0)
			hash_rows(wanted, tinyoled_shadow_wanted_row(shadow, view, start,
								     y / planes), ram);
		hash = wanted[y % planes];
		if (hash == above || (y + height - start) % height >= view->frame.height)
			continue;

		for (link = heads[hash % BUCKETS]; link && left--; link = next[link - 1]) {
			if (present[link - 1] == hash)
				votes[(link - 1 + height - y) % height]++;
		}
	}
}

/* Returns the distance with the most votes and clears them, or 0 if distance 0 has as many. */
static unsigned int take_winner(u8 *votes, unsigned int height)
{
	unsigned int winner = 0;

	for (unsigned int distance = 1; distance < height; distance++) {
		if (votes[distance] > votes[winner])
			winner = distance;
	}
	if (winner)
		votes[winner] = 0;

	return winner;
}

/**
 * tinyoled_best_start_line - find the start line with which a view costs least
 * @shadow: the shadow, which has just been compared with @view at its present start line
 * @view: the view
 *
 * Return: the start line. The shadow's changes are then the ones for that start line.
 */
unsigned int tinyoled_best_start_line(struct tinyoled_shadow *shadow,
				      const struct tinyoled_view *view)
{
	const unsigned int present = shadow->start_line, staying_cells = shadow->changes.cells;
	unsigned int best = present, compared = present, height = shadow->ram.height;
	const struct tinyoled_changes *changes = &shadow->changes;
	const struct tinyoled_costs *costs = &changes->costs;
	unsigned int candidates[GUESSES + 2], count = 0, least = UINT_MAX;
	u8 votes[ROWS] = {};

	vote(votes, shadow, view);
	while (count < GUESSES) {
		unsigned int distance = take_winner(votes, height);

		if (!distance)
			break;

		candidates[count++] = (present + distance) % height;
	}

	/* A new picture is cheapest at line 0, where it does not wrap and its pages line up. */
	if (present && shadow->ram.height > view->frame.height)
		candidates[count++] = 0;

	/* The present line comes last. After a real scroll, it loses without being planned. */
	if (count)
		candidates[count++] = present;

	for (unsigned int i = 0; i < count; i++) {
		unsigned int cost = candidates[i] == present ? 0 : costs->scroll;

		if (candidates[i] == present && staying_cells * costs->cell > least)
			break;

		compared = candidates[i];
		tinyoled_shadow_compare(shadow, view, compared);
		if (cost + changes->cells * costs->cell > least)
			continue;

		cost += tinyoled_plan_cost(changes);
		if (cost <= least) {
			least = cost;
			best = compared;
		}
	}

	if (compared != best)
		tinyoled_shadow_compare(shadow, view, best);

	return best;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_best_start_line);
