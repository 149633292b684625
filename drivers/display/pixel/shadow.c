// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays a view over the rows of RAM, and finds the cells that differ.
 */

#include <linux/bitops.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "shadow.h"

#define LONGEST_ROW	(3 * TINYOLED_MAX_COLUMNS)
#define LOW_BITS	0x7f7f7f7f7f7f7f7fULL

/* Adds a row of the frame's cells to @dst, each moved @up by some bits and cut to @mask. */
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

/* The bits of a page that starts at row @y of the glass and that the glass shows */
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
 * @shadow: the RAM; what is out of sight stays as it is there
 * @view: the view
 * @start_line: the one to show it by
 * @row: the row of cells
 * @room: space for a row
 *
 * Return: the cells, in @room or wherever they lie ready.
 */
const u8 *tinyoled_shadow_wanted_row(const struct tinyoled_shadow *shadow,
				     const struct tinyoled_view *view, unsigned int start_line,
				     unsigned int row, u8 *room)
{
	bool paged = shadow->ram.layout == TINYOLED_MONO_PAGES;
	size_t pitch = tinyoled_frame_pitch(&shadow->ram);
	const u8 *present = shadow->ram.cells + row * pitch;
	int y = (paged ? 8 * row : row) - start_line, height = shadow->ram.height;
	u8 visible;

	if (y < 0)
		y += height;

	/* A page may wrap from the bottom of RAM to the top of the glass. */
	visible = paged ? visible_bits(view, y) | visible_bits(view, y - height) :
			  y < view->frame.height ? 0xff : 0;
	if (!visible)
		return present;

	if (!view->right && !view->down && (!paged || y % 8 == 0))
		return view->frame.cells + (paged ? y / 8 : y) * pitch;

	for (size_t i = 0; i < pitch; i++)
		room[i] = present[i] & ~visible;

	if (paged) {
		add_page(room, view, y);
		add_page(room, view, y - height);
	} else {
		add_row(room, view, y - view->down, 0, 0xff);
	}

	return room;
}

/* A bit for each of eight bytes that differs */
static u64 differing_bytes(const u8 *a, const u8 *b)
{
	u64 bits = get_unaligned_le64(a) ^ get_unaligned_le64(b);

	bits = (((bits & LOW_BITS) + LOW_BITS) | bits) & ~LOW_BITS;

	return bits * 0x0002040810204081 >> 56;
}

static void compare_row(struct tinyoled_row_bits *bits, const u8 *a, const u8 *b,
			unsigned int columns, unsigned int cell_size)
{
	unsigned int column = 0;

	for (; cell_size == 1 && column + 8 <= columns; column += 8)
		bits->words[column / 64] |= differing_bytes(a + column, b + column) << column % 64;

	/* In a larger cell, the first byte tells the gray. */
	for (; column < columns; column++)
		bits->words[column / 64] |= (u64)(a[column * cell_size] != b[column * cell_size])
					    << column % 64;
}

/* Sets the shadow's changes to those that @view needs under @start_line. Returns whether any. */
bool tinyoled_shadow_compare(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			     unsigned int start_line)
{
	unsigned int columns = tinyoled_frame_columns(&shadow->ram);
	unsigned int cell_size = tinyoled_cell_size(shadow->ram.layout);
	struct tinyoled_changes *changes = &shadow->changes;
	size_t pitch = columns * cell_size;
	u8 room[LONGEST_ROW];

	changes->cells = 0;
	for (unsigned int row = 0; row < changes->row_count; row++) {
		const u8 *wanted = tinyoled_shadow_wanted_row(shadow, view, start_line, row, room);
		const u8 *present = shadow->ram.cells + row * pitch;
		struct tinyoled_row_bits bits = {};

		if (memcmp(wanted, present, pitch)) {
			compare_row(&bits, wanted, present, columns, cell_size);
			changes->cells += hweight64(bits.words[0]) + hweight64(bits.words[1]);
		}
		changes->rows[row] = bits;
	}

	return changes->cells;
}

/* Makes the changes of the last comparison, which had the same arguments. */
void tinyoled_shadow_take(struct tinyoled_shadow *shadow, const struct tinyoled_view *view,
			  unsigned int start_line)
{
	size_t pitch = tinyoled_frame_pitch(&shadow->ram);
	u8 room[LONGEST_ROW];

	for (unsigned int row = 0; row < shadow->changes.row_count; row++) {
		const struct tinyoled_row_bits *bits = &shadow->changes.rows[row];

		if (bits->words[0] | bits->words[1])
			memcpy(shadow->ram.cells + row * pitch,
			       tinyoled_shadow_wanted_row(shadow, view, start_line, row, room),
			       pitch);
	}

	shadow->start_line = start_line;
}
