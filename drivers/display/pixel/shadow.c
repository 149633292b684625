// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays a view over the rows of RAM, and finds the cells that differ.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "shadow.h"

#define LOW_BITS	0x7f7f7f7f7f7f7f7fULL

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
	       tinyoled_frame_size(&ram) + tinyoled_frame_pitch(&ram);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_shadow_size);

/**
 * tinyoled_shadow_init - set up a shadow whose RAM is dark and whose start line is 0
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
EXPORT_SYMBOL_IF_KUNIT(tinyoled_shadow_init);

/* ORs a row of the frame into @dst. Each cell is moved up by @up bits, and masked by @mask. */
static void add_row(u8 *dst, const struct tinyoled_view *view, int row, int up, u8 mask)
{
	int offset = view->right * (int)tinyoled_cell_size(view->frame.layout);
	int pitch = tinyoled_frame_pitch(&view->frame);
	const u8 *src = view->frame.cells + row * pitch;

	if (row < 0 || row >= tinyoled_frame_rows(&view->frame) || !mask)
		return;

	for (int i = max(offset, 0); i < min(pitch, pitch + offset); i++)
		dst[i] |= (src[i - offset] << 8 >> (8 + up)) & mask;
}

/* For a page that starts at row @y of the glass, returns the bits that are on the glass. */
static u8 visible_bits(const struct tinyoled_view *view, int y)
{
	int first = clamp(-y, 0, 8), end = clamp((int)view->frame.height - y, 0, 8);

	return (BIT(end) - 1) & ~(BIT(first) - 1);
}

static void add_page(u8 *dst, const struct tinyoled_view *view, int y)
{
	u8 mask = visible_bits(view, y);
	int from = y - view->down;

	add_row(dst, view, from >> 3, from & 7, mask);
	if (from & 7)
		add_row(dst, view, (from >> 3) + 1, (from & 7) - 8, mask);
}

/**
 * tinyoled_shadow_wanted_row - what a row of cells must hold to show a view
 * @shadow: the RAM; pixels that the glass does not show keep the values that they have here
 * @view: the view
 * @start_line: the start line with which the view will be shown
 * @row: the row of cells
 *
 * Return: the cells. They may be in the shadow's scratch row, which the next call overwrites.
 */
const u8 *tinyoled_shadow_wanted_row(const struct tinyoled_shadow *shadow,
				     const struct tinyoled_view *view, unsigned int start_line,
				     unsigned int row)
{
	bool paged = shadow->ram.layout == TINYOLED_MONO_PAGES;
	size_t pitch = tinyoled_frame_pitch(&shadow->ram);
	const u8 *present = shadow->ram.cells + row * pitch;
	int y = (paged ? 8 * row : row) - start_line, height = shadow->ram.height;
	u8 *wanted = shadow->scratch;
	u8 visible;

	if (y < 0)
		y += height;

	/* A page may wrap from the bottom of RAM to the top of the glass. */
	if (paged)
		visible = visible_bits(view, y) | visible_bits(view, y - height);
	else
		visible = y < view->frame.height ? 0xff : 0;
	if (!visible)
		return present;

	if (!view->right && !view->down && (!paged || y % 8 == 0))
		return view->frame.cells + (paged ? y / 8 : y) * pitch;

	for (size_t i = 0; i < pitch; i++)
		wanted[i] = present[i] & ~visible;

	if (paged) {
		add_page(wanted, view, y);
		add_page(wanted, view, y - height);
	} else {
		add_row(wanted, view, y - view->down, 0, 0xff);
	}

	return wanted;
}

/* Compares eight bytes, and returns a bit for each one that differs. */
static unsigned long differing_bytes(const u8 *a, const u8 *b)
{
	u64 bits = get_unaligned_le64(a) ^ get_unaligned_le64(b);

	bits = (((bits & LOW_BITS) + LOW_BITS) | bits) & ~LOW_BITS;

	return bits * 0x0002040810204081 >> 56;
}

/* Compares at most a word's worth of cells, and returns a bit for each one that differs. */
static unsigned long differing_cells(const u8 *a, const u8 *b, unsigned int count,
				     unsigned int cell_size)
{
	unsigned long bits = 0;
	unsigned int i = 0;

	for (; cell_size == 1 && i + 8 <= count; i += 8)
		bits |= differing_bytes(a + i, b + i) << i;

	/* In a cell of several bytes, the first byte is enough to tell the gray level. */
	for (; i < count; i++)
		bits |= (unsigned long)(a[i * cell_size] != b[i * cell_size]) << i;

	return bits;
}

/*
 * Finds the cells that must change to show @view with @start_line, and stores
 * them as the shadow's changes. Returns whether there are any.
 */
bool tinyoled_shadow_compare(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			     unsigned int start_line)
{
	unsigned int columns = tinyoled_frame_columns(&shadow->ram);
	unsigned int cell_size = tinyoled_cell_size(shadow->ram.layout);
	struct tinyoled_changes *changes = &shadow->changes;
	size_t pitch = columns * cell_size;

	changes->cells = 0;
	memset(changes->bits, 0, changes->row_count * changes->row_words * sizeof(long));

	for (unsigned int row = 0; row < changes->row_count; row++) {
		const u8 *wanted = tinyoled_shadow_wanted_row(shadow, view, start_line, row);
		const u8 *present = shadow->ram.cells + row * pitch;
		unsigned long *bits;

		if (!memcmp(wanted, present, pitch))
			continue;

		bits = tinyoled_changed_bits(changes, row);
		for (unsigned int x = 0; x < columns; x += BITS_PER_LONG, bits++) {
			unsigned int count = min_t(unsigned int, columns - x, BITS_PER_LONG);

			*bits = differing_cells(wanted + x * cell_size, present + x * cell_size,
						count, cell_size);
			changes->cells += hweight_long(*bits);
		}
	}

	return changes->cells;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_shadow_compare);

static void take_row(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
		     unsigned int row)
{
	const u8 *wanted = tinyoled_shadow_wanted_row(shadow, view, shadow->start_line, row);
	size_t pitch = tinyoled_frame_pitch(&shadow->ram);
	u8 *present = shadow->ram.cells + row * pitch;

	if (wanted != present)
		memcpy(present, wanted, pitch);
}

/* Copies the changed rows into the shadow. The last comparison must have had the same arguments. */
void tinyoled_shadow_take(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			  unsigned int start_line)
{
	shadow->start_line = start_line;

	for (unsigned int row = 0; row < shadow->changes.row_count; row++) {
		if (tinyoled_row_changed(&shadow->changes, row))
			take_row(shadow, view, row);
	}
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_shadow_take);

/* Copies all of @view into the shadow, and sets the start line to 0. It needs no comparison. */
void tinyoled_shadow_take_all(struct tinyoled_shadow *shadow, const struct tinyoled_view *view)
{
	shadow->start_line = 0;

	for (unsigned int row = 0; row < shadow->changes.row_count; row++)
		take_row(shadow, view, row);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_shadow_take_all);
