// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds out whether RAM holds much of the new picture already, in other rows.
 * Rows with equal hashes vote for the distance between them. That only suggests
 * a start line: the planner prices it, so a wrong guess costs no byte.
 */

#include <linux/hash.h>
#include <linux/limits.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "shadow.h"

#define ROWS		TINYOLED_MAX_SCROLL_ROWS
#define BUCKETS		128

/* So many equal rows get a vote each, which keeps the time linear. */
#define MAX_CHAIN	16
#define GUESSES		2

/* Hashes each row of pixels in a row of cells. */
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

			/* A product never carries downward, so fold the top back in. */
			hash ^= hash >> BITS_PER_LONG / 2;
			hash = (hash + bits) * GOLDEN_RATIO_PRIME;
		}
		hashes[plane] = hash >> (BITS_PER_LONG - 16);
	}
}

/* Counts, for each distance, the rows of the glass that RAM holds so much further down. */
static noinline_for_stack void vote(u8 *votes, const struct tinyoled_shadow *shadow,
				    const struct tinyoled_view *view)
{
	const struct tinyoled_frame *ram = &shadow->ram;
	unsigned int planes = tinyoled_cell_height(ram->layout), height = ram->height;
	u8 room[TINYOLED_MAX_COLUMNS], heads[BUCKETS] = {}, next[ROWS];
	unsigned int start = shadow->start_line;
	u16 present[ROWS], wanted[8];
	int above = -1;

	for (unsigned int row = 0; row < height / planes; row++)
		hash_rows(present + row * planes, ram->cells + row * tinyoled_frame_pitch(ram),
			  ram);

	/* Of a run of equal rows, such as blank ones, only the first tells anything. */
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
								     y / planes, room), ram);
		hash = wanted[y % planes];
		if (hash == above || (y + height - start) % height >= view->frame.height)
			continue;

		for (link = heads[hash % BUCKETS]; link && left--; link = next[link - 1]) {
			if (present[link - 1] == hash)
				votes[(link - 1 + height - y) % height]++;
		}
	}
}

/* Takes the distance with the most votes out of them. Returns 0 if none beats staying. */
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
 * tinyoled_best_start_line - find the start line by which a view costs least
 * @shadow: RAM of one byte a cell, just compared with @view under its own start line
 * @view: the view
 *
 * Return: the start line. The shadow's changes are then those for it.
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
	while (count < GUESSES && (candidates[count] = take_winner(votes, height))) {
		candidates[count] = (candidates[count] + present) % height;
		count++;
	}

	/* A whole new picture is cheapest where it neither wraps nor straddles pages. */
	if (present && shadow->ram.height > view->frame.height)
		candidates[count++] = 0;

	/* Staying comes last: beside a real scroll it is too dear to be worth a plan. */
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
