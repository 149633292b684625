// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detects motion, where RAM already holds much of the new picture in another
 * place. These are only guesses. The planner then works out what each costs, so a
 * wrong one never makes an update longer.
 */

#include <linux/bitmap.h>
#include <linux/hash.h>

#include "motion.h"
#include "word.h"

#define ROWS		TINYOLED_MAX_SCROLL_ROWS
#define BUCKETS		128
#define PAGE_ROWS	8

/* A row is compared with at most this many rows of RAM, which keeps the time linear. */
#define MAX_CHAIN	16

#define MIN_PANNED_CELLS 4

/**
 * struct hashes - a hash for each row of pixels on the glass
 * @height: how many those are
 * @shown: of what it shows now
 * @wanted: of what it should show
 */
struct hashes {
	unsigned int height;
	u16 shown[ROWS];
	u16 wanted[ROWS];
};

/* In both hashes, bytes after the last whole word are left out. That is good enough for a guess. */
static __always_inline u16 hash_row(const u8 *cells, unsigned int columns)
{
	const unsigned long factor = tinyoled_hidden(GOLDEN_RATIO_PRIME);
	unsigned long hash = 0;

#pragma GCC unroll 8
	for (unsigned int i = 0; i < columns / TINYOLED_WORD; i++)
		hash = hash * factor + tinyoled_load(cells + i * TINYOLED_WORD);

	return hash_long(hash ^ hash >> BITS_PER_LONG / 2, 16);
}

/* Hashes the 8 rows of a page at once. Shifts by whole bytes keep their bits apart. */
static void hash_page(u16 *hashes, const u8 *cells, unsigned int columns)
{
	u32 a = 0, b = 0, c = 0, d = 0;

#pragma GCC unroll 4
	for (unsigned int i = 0; i < columns / sizeof(u32); i++) {
		u32 mixed = a ^ a << 8;

		a = b;
		b = c;
		c = d;
		d ^= d >> 16 ^ mixed ^ mixed >> 8 ^ tinyoled_load32(cells + i * sizeof(u32));
	}

	for (unsigned int row = 0; row < PAGE_ROWS; row++) {
		const u32 mask = tinyoled_hidden(0x01010101);

		hashes[row] = hash_32((a >> row & mask) | (b >> row & mask) << 1 |
				      (c >> row & mask) << 2 | (d >> row & mask) << 3, 16);
	}
}

/* What moves leaves changes where it was and where it is, so the other rows may all count as 0. */
static void hash_rows(struct hashes *hashes, const struct tinyoled_wanted_rows *rows)
{
	const struct tinyoled_shadow *shadow = rows->shadow;

	for (unsigned int y = 0; y < hashes->height; y++) {
		unsigned int row = tinyoled_scanned_row(&shadow->scan, y);

		if (!tinyoled_row_changed(&shadow->changes, row))
			continue;

		hashes->shown[y] = hash_row(shadow->ram.cells + row * rows->columns, rows->columns);
		hashes->wanted[y] = hash_row(tinyoled_wanted_row(rows, row), rows->columns);
	}
}

/* The same in pages. A page that wraps at the end of the area is hashed for each of its parts. */
static void hash_pages(struct hashes *hashes, const struct tinyoled_wanted_rows *rows,
		       bool unchanged_too)
{
	const struct tinyoled_shadow *shadow = rows->shadow;
	const unsigned int end = shadow->scan.top + shadow->scan.rows;
	u16 shown[PAGE_ROWS], wanted[PAGE_ROWS];

	for (unsigned int y = 0, count; y < hashes->height; y += count) {
		unsigned int line = tinyoled_scanned_row(&shadow->scan, y);
		unsigned int page = line / PAGE_ROWS, first = line % PAGE_ROWS;

		count = min3(PAGE_ROWS - first, hashes->height - y, y < end ? end - y : PAGE_ROWS);
		if (!unchanged_too && !tinyoled_row_changed(&shadow->changes, page))
			continue;

		hash_page(shown, shadow->ram.cells + page * rows->columns, rows->columns);
		hash_page(wanted, tinyoled_wanted_row(rows, page), rows->columns);
		for (unsigned int i = 0; i < count; i++) {
			hashes->shown[y + i] = shown[first + i];
			hashes->wanted[y + i] = wanted[first + i];
		}
	}
}

/*
 * Looks in the changed rows for details that stay in place. A scroll would have to
 * write each of them twice, so a few are enough to rule it out for a small change.
 */
static bool is_anchored(const struct tinyoled_shadow *shadow)
{
	const unsigned int columns = tinyoled_frame_columns(&shadow->ram);
	const struct tinyoled_changes *changes = &shadow->changes;
	unsigned int details = 0;

	if (changes->cells >= columns || changes->row_count < 2)
		return false;

	for (unsigned int row = 0; row < changes->row_count; row++) {
		const unsigned long *bits = tinyoled_changed_bits(changes, row);
		const u8 *cells = shadow->ram.cells + row * columns;
		const u8 *other = row ? cells - columns : cells + columns;

		if (!tinyoled_row_changed(changes, row))
			continue;

		for (unsigned int x = 0; x + 4 <= columns; x += 4) {
			if (tinyoled_load32(cells + x) != tinyoled_load32(other + x) &&
			    !(bits[BIT_WORD(x)] >> x % BITS_PER_LONG & 0xf) &&
			    ++details > changes->cells / 2)
				return true;
		}
	}

	return false;
}

/* In a run of equal rows, such as blank ones, only the first one counts. */
static bool counts(const u16 *hashes, unsigned int y)
{
	return !y || hashes[y] != hashes[y - 1];
}

/*
 * For each distance up, modulo @wrap, counts the changed rows that the glass has
 * that far away. Returns how many rows have had a vote.
 */
static unsigned int vote(u8 *votes, const struct hashes *hashes, unsigned int wrap)
{
	u8 heads[BUCKETS] = {}, next[ROWS];
	unsigned int voters = 0;

	for (unsigned int y = 0; y < hashes->height; y++) {
		if (!counts(hashes->shown, y))
			continue;

		next[y] = heads[hashes->shown[y] % BUCKETS];
		heads[hashes->shown[y] % BUCKETS] = y + 1;
	}

	for (unsigned int y = 0; y < hashes->height; y++) {
		unsigned int link, left = MAX_CHAIN;
		u16 hash = hashes->wanted[y];

		if (hash == hashes->shown[y] || !counts(hashes->wanted, y))
			continue;

		voters++;
		for (link = heads[hash % BUCKETS]; link && left--; link = next[link - 1]) {
			if (hashes->shown[link - 1] == hash)
				votes[link - 1 >= y ? link - 1 - y : link - 1 + wrap - y]++;
		}
	}

	return voters;
}

/* A distance needs a fair share of the votes, and the second half as many as the first. */
static noinline_for_stack void find_distances(int *up, const struct hashes *hashes,
					      unsigned int wrap)
{
	u8 votes[ROWS] = {};

	votes[0] = vote(votes, hashes, wrap) / 8;

	for (unsigned int i = 0; i < TINYOLED_GUESSES; i++) {
		unsigned int winner = 0, most = votes[0];

		for (unsigned int distance = 1; distance < wrap; distance++) {
			if (votes[distance] > most) {
				most = votes[distance];
				winner = distance;
			}
		}
		if (!winner)
			return;

		up[i] = 2 * winner > wrap ? winner - wrap : winner;
		votes[0] = max_t(unsigned int, votes[0], most / 2);
		votes[winner] = 0;
	}
}

/* How many more rows are right once those from @top to @end have moved @up */
static int gain_of(const u8 *moved, const u8 *same, int top, int end, int up)
{
	if (end - top <= abs(up))
		return 0;

	return moved[end - max(up, 0)] - moved[top - min(up, 0)] - (same[end] - same[top]);
}

/* Finds the pages that gain most by moving. Of equal areas, the tallest is likeliest to last. */
static noinline_for_stack void find_area(struct tinyoled_scrolling *guess,
					 const struct hashes *hashes,
					 const struct tinyoled_scan *scan)
{
	const int height = hashes->height, up = guess->up[0];
	/* How many rows above each one are right after moving, and how many as they are */
	u8 moved[ROWS + 1] = {}, same[ROWS + 1] = {};
	int best, changed = 0;

	for (int y = 0; y < height; y++) {
		u16 hash = hashes->wanted[y];
		bool inside = y + up >= 0 && y + up < height;

		moved[y + 1] = moved[y];
		same[y + 1] = same[y];
		if (counts(hashes->wanted, y)) {
			moved[y + 1] += inside && hash == hashes->shown[y + up];
			same[y + 1] += hash == hashes->shown[y];
			changed += hash != hashes->shown[y];
		}
	}

	/* Another area must explain a good part of the change, and more than one further row. */
	best = max(gain_of(moved, same, scan->top, scan->top + scan->rows, up) + 1, changed / 3);

	for (int rows = round_down(height, PAGE_ROWS); rows; rows -= PAGE_ROWS) {
		for (int top = 0; top + rows <= height; top += PAGE_ROWS) {
			int gain = gain_of(moved, same, top, top + rows, up);

			if (gain > best) {
				best = gain;
				guess->top = top;
				guess->rows = rows;
			}
		}
	}
}

/* Each pair of rows with equal hashes votes for the distance between them. */
struct tinyoled_scrolling tinyoled_guess_scrolling(const struct tinyoled_shadow *shadow,
						   const struct tinyoled_view *view,
						   bool in_an_area)
{
	const struct tinyoled_wanted_rows rows = tinyoled_wanted_rows(shadow, view, &shadow->scan);
	struct tinyoled_scrolling guess = {};
	struct hashes hashes = { view->frame.height };

	if (!in_an_area && is_anchored(shadow))
		return guess;

	if (shadow->ram.layout == TINYOLED_MONO_PAGES)
		hash_pages(&hashes, &rows, in_an_area);
	else
		hash_rows(&hashes, &rows);

	find_distances(guess.up, &hashes, shadow->ram.height);
	if (in_an_area && guess.up[0])
		find_area(&guess, &hashes, &shadow->scan);

	return guess;
}

/* Finds the adjacent rows of cells in which a shift leaves the fewest cells to be written. */
struct tinyoled_shift tinyoled_guess_shift(const struct tinyoled_shadow *shadow,
					   const struct tinyoled_view *view)
{
	const struct tinyoled_wanted_rows rows = tinyoled_wanted_rows(shadow, view, &shadow->scan);
	struct tinyoled_shift best = {}, bands[] = { { .right = -1 }, { .right = 1 } };
	unsigned int columns = tinyoled_frame_columns(&shadow->ram);
	int gains[ARRAY_SIZE(bands)] = {};
	/* A shift must spare at least half of the cells. */
	int most = shadow->changes.cells / 2;

	for (unsigned int row = 0; row < shadow->changes.row_count; row++) {
		const u8 *wanted = tinyoled_wanted_row(&rows, row);
		const u8 *present = shadow->ram.cells + row * columns;
		int staying = bitmap_weight(tinyoled_changed_bits(&shadow->changes, row), columns);

		for (unsigned int right = 0; right < ARRAY_SIZE(bands); right++) {
			if (gains[right] <= 0) {
				gains[right] = 0;
				bands[right].row = row;
			}
			if (!gains[right] && !staying)
				continue;

			gains[right] += staying - 1;
			gains[right] -= tinyoled_count_differences(wanted + right, present + !right,
								   columns - 1);
			bands[right].rows = row + 1 - bands[right].row;
			if (gains[right] > most) {
				most = gains[right];
				best = bands[right];
			}
		}
	}

	return best;
}

/* Returns how many cells of a row are right if it moves to the right by @right columns. */
static unsigned int matches_after(const u8 *wanted, const u8 *present, int columns, int right)
{
	unsigned int overlap = columns - abs(right);

	return overlap - tinyoled_count_differences(wanted + max(right, 0),
						    present + max(-right, 0), overlap);
}

/* Finds how far the whole picture has moved sideways, from the row that has changed most. */
struct tinyoled_shift tinyoled_guess_pan(const struct tinyoled_shadow *shadow,
					 const struct tinyoled_view *view)
{
	const struct tinyoled_wanted_rows rows = tinyoled_wanted_rows(shadow, view, &shadow->scan);
	const struct tinyoled_changes *changes = &shadow->changes;
	unsigned int busiest = 0, most_changed = 0, best;
	struct tinyoled_shift pan = {};
	int columns = rows.columns;
	const u8 *wanted;

	/* A pan takes a write in each row, which a few changes cannot pay for. */
	if (changes->cells < MIN_PANNED_CELLS * changes->row_count)
		return pan;

	for (unsigned int row = 0; row < changes->row_count; row++) {
		unsigned int changed = bitmap_weight(tinyoled_changed_bits(changes, row), columns);

		if (changed > most_changed) {
			most_changed = changed;
			busiest = row;
		}
	}

	wanted = tinyoled_wanted_row(&rows, busiest);
	best = columns - most_changed + most_changed / 4;
	for (int right = -columns / 2; right <= columns / 2; right++) {
		unsigned int matches = matches_after(wanted, shadow->ram.cells + busiest * columns,
						     columns, right);

		if (matches > best) {
			best = matches;
			pan = (struct tinyoled_shift){ .rows = changes->row_count, .right = right };
		}
	}

	return pan;
}
