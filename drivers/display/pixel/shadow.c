// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays a view over the rows of RAM, and finds the cells that differ.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/string.h>

#include "shadow.h"
#include "word.h"

#define WORD		TINYOLED_WORD
#define EACH		TINYOLED_EACH

static struct tinyoled_frame ram_frame(const struct tinyoled_frame *frame, unsigned int ram_rows)
{
	struct tinyoled_frame ram = *frame;

	ram.height = ram_rows ?: frame->height;

	return ram;
}

/**
 * tinyoled_shadow_size - the number of bytes that tinyoled_shadow_init() needs
 * @frame: gives the size and the layout of the picture; its cells are not used
 * @ram_rows: the rows of pixels that the start line moves through, or 0 if there is no start line
 *
 * Return: the size of the copy of RAM, the bitmaps of changes and all scratch memory together.
 */
size_t tinyoled_shadow_size(const struct tinyoled_frame *frame, unsigned int ram_rows)
{
	struct tinyoled_frame ram = ram_frame(frame, ram_rows);
	size_t bitmaps = tinyoled_frame_rows(&ram) + TINYOLED_PLAN_SCRATCH_ROWS;

	return bitmaps * BITS_TO_LONGS(tinyoled_frame_columns(&ram)) * sizeof(long) +
	       tinyoled_frame_size(&ram) + tinyoled_frame_columns(&ram);
}
EXPORT_SYMBOL_GPL(tinyoled_shadow_size);

/**
 * tinyoled_shadow_init - set up a shadow whose RAM is dark and whose scan is that after a reset
 * @shadow: the shadow
 * @frame: as for tinyoled_shadow_size()
 * @ram_rows: as for tinyoled_shadow_size()
 * @memory: tinyoled_shadow_size() bytes, aligned for a long; the caller frees them
 *
 * Return: 0, or -EINVAL if RAM has too many rows, or fewer than the frame.
 */
int tinyoled_shadow_init(struct tinyoled_shadow *shadow, const struct tinyoled_frame *frame,
			 unsigned int ram_rows, void *memory)
{
	struct tinyoled_changes *changes = &shadow->changes;

	*shadow = (struct tinyoled_shadow){ .ram = ram_frame(frame, ram_rows) };
	shadow->scan.rows = shadow->ram.height;
	changes->row_count = tinyoled_frame_rows(&shadow->ram);
	changes->row_words = BITS_TO_LONGS(tinyoled_frame_columns(&shadow->ram));
	if (changes->row_count > TINYOLED_MAX_ROWS || ram_rows > TINYOLED_MAX_SCROLL_ROWS ||
	    shadow->ram.height < frame->height)
		return -EINVAL;

	memset(memory, 0, tinyoled_shadow_size(frame, ram_rows));
	changes->bits = memory;
	changes->scratch = changes->bits + changes->row_count * changes->row_words;
	shadow->ram.cells = (u8 *)(changes->scratch +
				   TINYOLED_PLAN_SCRATCH_ROWS * changes->row_words);
	shadow->scratch = shadow->ram.cells + tinyoled_frame_size(&shadow->ram);

	return 0;
}
EXPORT_SYMBOL_GPL(tinyoled_shadow_init);

/* XORs @count cells of @src into @dst. Each is moved up by @up bits, and masked by @mask. */
static void merge(u8 *dst, const u8 *src, int up, u8 mask, unsigned int count)
{
	const unsigned long masks = EACH(mask);
	const u8 *end = src + round_down(count, WORD);

	for (; src < end && up >= 0; src += WORD, dst += WORD)
		tinyoled_store(dst, tinyoled_load(dst) ^ (tinyoled_load(src) >> up & masks));
	for (; src < end; src += WORD, dst += WORD)
		tinyoled_store(dst, tinyoled_load(dst) ^ (tinyoled_load(src) << -up & masks));

	for (unsigned int i = 0; i < count % WORD; i++)
		dst[i] ^= src[i] << 8 >> (8 + up) & mask;
}

/* The same for a row of the frame, which is moved sideways as @view says */
static void add_row(u8 *dst, const struct tinyoled_view *view, int row, int up, u8 mask)
{
	int columns = tinyoled_frame_columns(&view->frame);

	mask &= 0xff00 >> (8 + up);
	if (row < 0 || row >= tinyoled_frame_rows(&view->frame) || !mask)
		return;

	merge(dst + max(view->right, 0), view->frame.cells + row * columns + max(-view->right, 0),
	      up, mask, columns - abs(view->right));
}

/* For a page that starts at row @y, returns the bits of the rows from @first up to @end. */
static u8 bits_between(int y, int first, int end)
{
	return (BIT(clamp(end - y, 0, 8)) - 1) & ~(BIT(clamp(first - y, 0, 8)) - 1);
}

static void add_page(u8 *dst, const struct tinyoled_view *view, int y, u8 mask)
{
	int from = y - view->down;

	add_row(dst, view, from >> 3, from & 7, mask);
	add_row(dst, view, (from >> 3) + 1, (from & 7) - 8, mask);
}

/* The general case of tinyoled_wanted_row() */
const u8 *tinyoled_build_wanted_row(const struct tinyoled_wanted_rows *rows, unsigned int row)
{
	const struct tinyoled_shadow *shadow = rows->shadow;
	const struct tinyoled_view *view = rows->view;
	const struct tinyoled_scan *scan = rows->scan;
	const unsigned int columns = rows->columns;
	const bool paged = shadow->ram.layout == TINYOLED_MONO_PAGES;
	const bool inverted = view->inverted != scan->inverted;
	int y = paged ? 8 * row : row, end = view->frame.height;
	const u8 *present = shadow->ram.cells + row * columns;
	u8 *wanted = shadow->scratch, visible, wrapped = 0;

	if (y - scan->top < scan->rows) {
		y -= scan->start_line;
		if (y < (int)scan->top)
			y += scan->rows;
		end = min_t(int, end, scan->top + scan->rows);

		/* A page may wrap from the bottom of the area to its top. */
		if (paged)
			wrapped = bits_between(y - scan->rows, scan->top, end);
	}

	if (paged)
		visible = bits_between(y, 0, end);
	else
		visible = y < end ? 0xff : 0;

	/* The last page may lack some rows. */
	if (paged && 8 * row + 8 > shadow->ram.height) {
		visible &= bits_between(8 * row, 0, shadow->ram.height);
		wrapped &= bits_between(8 * row, 0, shadow->ram.height);
	}
	if (!visible && !wrapped)
		return present;

	if (visible == 0xff && !inverted && !view->right && !view->down && (!paged || y % 8 == 0))
		return view->frame.cells + (paged ? y / 8 : y) * columns;

	memset(wanted, inverted ? visible | wrapped : 0, columns);
	if ((visible | wrapped) != 0xff)
		merge(wanted, present, 0, ~(visible | wrapped), columns);

	if (paged) {
		add_page(wanted, view, y, visible);
		add_page(wanted, view, y - scan->rows, wrapped);
	} else {
		add_row(wanted, view, y - view->down, 0, 0xff);
	}

	return wanted;
}

struct tinyoled_wanted_rows tinyoled_wanted_rows(const struct tinyoled_shadow *shadow,
						 const struct tinyoled_view *view,
						 const struct tinyoled_scan *scan)
{
	struct tinyoled_wanted_rows rows = { shadow, view, scan };

	rows.columns = tinyoled_frame_columns(&shadow->ram);
	if (tinyoled_cell_height(shadow->ram.layout) == 1 && view->inverted == scan->inverted &&
	    !view->right && !view->down && scan->rows == shadow->ram.height)
		rows.plain = view->frame.height;

	return rows;
}

/* Sets the top bit of each byte that is not 0, and clears all other bits. */
static __always_inline unsigned long mark_bytes(unsigned long word)
{
	const unsigned long low = tinyoled_hidden(EACH(0x7f));

	return (((word & low) + low) | word) & ~low;
}

/* Compares at most a word's worth of cells, and returns a bit for each one that differs. */
static __always_inline unsigned long differing_cells(const u8 *a, const u8 *b, unsigned int count)
{
	const unsigned long gather = tinyoled_hidden(0x0002040810204081ULL & ULONG_MAX);
	unsigned int i = round_down(count, WORD);
	unsigned long bits = 0;

	while (count > i) {
		count--;
		bits = bits << 1 | (a[count] != b[count]);
	}

#pragma GCC unroll 8
	for (; i; i -= WORD) {
		unsigned long word = tinyoled_load(a + i - WORD) ^ tinyoled_load(b + i - WORD);

		bits = bits << WORD | mark_bytes(word) * gather >> (BITS_PER_LONG - WORD);
	}

	return bits;
}

/* The same for a group of as many cells as a word has bits */
static noinline unsigned long differing_group(const u8 *a, const u8 *b)
{
	return differing_cells(a, b, BITS_PER_LONG);
}

static __always_inline bool same_group(const u8 *a, const u8 *b)
{
#pragma GCC unroll 8
	for (unsigned int i = 0; i < BITS_PER_LONG; i += WORD) {
		if (tinyoled_load(a + i) != tinyoled_load(b + i))
			return false;
	}

	return true;
}

/* The kernel's memcmp() takes 20 instructions for each word on an ARMv6. */
bool tinyoled_same_cells(const u8 *a, const u8 *b, size_t count)
{
	for (; count >= BITS_PER_LONG; count -= BITS_PER_LONG) {
		if (!same_group(a + count - BITS_PER_LONG, b + count - BITS_PER_LONG))
			return false;
	}

	return !memcmp(a, b, count);
}

unsigned int tinyoled_count_differences(const u8 *a, const u8 *b, unsigned int count)
{
	unsigned int found = 0, i;

	for (i = 0; i + WORD <= count; i += WORD)
		found += (mark_bytes(tinyoled_load(a + i) ^ tinyoled_load(b + i)) >> 7) * EACH(1) >>
			 (BITS_PER_LONG - 8);
	for (; i < count; i++)
		found += a[i] != b[i];

	return found;
}

/*
 * Finds the cells that must change to show @view with @scan, and stores them as
 * the shadow's changes. Returns whether there are any.
 */
bool tinyoled_shadow_compare(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			     const struct tinyoled_scan *scan)
{
	const struct tinyoled_wanted_rows wanted_rows = tinyoled_wanted_rows(shadow, view, scan);
	const unsigned int columns = wanted_rows.columns, rows = shadow->changes.row_count;
	unsigned long *bits = shadow->changes.bits;
	unsigned int cells = 0, opposite = 0;
	const u8 *present = shadow->ram.cells;

	for (unsigned int row = 0; row < rows; row++, present += columns) {
		const u8 *wanted = tinyoled_wanted_row(&wanted_rows, row);

		for (unsigned int x = 0; x < columns; x += BITS_PER_LONG, bits++) {
			unsigned int count = min_t(unsigned int, columns - x, BITS_PER_LONG);

			if (count < BITS_PER_LONG)
				*bits = differing_cells(wanted + x, present + x, count);
			else if (same_group(wanted + x, present + x))
				*bits = 0;
			else
				*bits = differing_group(wanted + x, present + x);
			if (!*bits)
				continue;

			cells += hweight_long(*bits);
			if ((wanted[x + count / 2] ^ present[x + count / 2]) == 0xff)
				opposite += count;
		}
	}

	shadow->changes.cells = cells;
	shadow->opposite = opposite;

	return cells;
}

static void take_row(struct tinyoled_shadow *shadow, const struct tinyoled_wanted_rows *rows,
		     unsigned int row)
{
	const u8 *wanted = tinyoled_wanted_row(rows, row);
	u8 *present = shadow->ram.cells + row * rows->columns;

	if (wanted != present)
		memcpy(present, wanted, rows->columns);
}

/* Copies the changed rows into the shadow. The last comparison must have had the same arguments. */
void tinyoled_shadow_take(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			  const struct tinyoled_scan *scan)
{
	const struct tinyoled_wanted_rows rows = tinyoled_wanted_rows(shadow, view, scan);

	shadow->scan = *scan;

	for (unsigned int row = 0; row < shadow->changes.row_count; row++) {
		if (tinyoled_row_changed(&shadow->changes, row))
			take_row(shadow, &rows, row);
	}
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_shadow_take);

/* Copies all of @view into the shadow, for the shadow's scan. It needs no comparison. */
void tinyoled_shadow_take_all(struct tinyoled_shadow *shadow, const struct tinyoled_view *view)
{
	const struct tinyoled_wanted_rows rows = tinyoled_wanted_rows(shadow, view, &shadow->scan);

	for (unsigned int row = 0; row < shadow->changes.row_count; row++)
		take_row(shadow, &rows, row);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_shadow_take_all);
