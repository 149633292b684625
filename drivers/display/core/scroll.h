/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_SCROLL_H
#define TINYOLED_SCROLL_H

/**
 * enum tinyoled_scroll - the setting "scroll"
 * @TINYOLED_SCROLL_ROWS: the start line may move through all rows of RAM
 * @TINYOLED_SCROLL_NONE: the start line stays at 0, and only the rows on the glass are used.
 *	This is for clones that have less RAM than the chip whose name they carry.
 * @TINYOLED_SCROLL_ALL: the chip may also scroll in the ways that its datasheet lists, but shows
 *	no picture of
 * @TINYOLED_SCROLL_VALUES: how many values there are
 */
enum tinyoled_scroll {
	TINYOLED_SCROLL_ROWS,
	TINYOLED_SCROLL_NONE,
	TINYOLED_SCROLL_ALL,
	TINYOLED_SCROLL_VALUES,
};

#endif
