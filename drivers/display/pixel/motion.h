/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Guesses how a picture has moved since RAM was written. Each function needs a
 * shadow that has just been compared with the view at its present scan.
 */
#ifndef TINYOLED_MOTION_H
#define TINYOLED_MOTION_H

#include "shadow.h"

#define TINYOLED_GUESSES 2

/**
 * struct tinyoled_scrolling - a guess at vertical motion
 * @up: by how many rows the picture has moved up, the likeliest first; 0 ends the list
 * @top: for the first of those, the top of the rows that have moved
 * @rows: how many they are, or 0 if the present scroll area suits as well as any
 */
struct tinyoled_scrolling {
	int up[TINYOLED_GUESSES];
	unsigned int top;
	unsigned int rows;
};

/**
 * struct tinyoled_shift - some rows of cells that move sideways
 * @row: the first one
 * @rows: how many they are, or 0 for none
 * @right: by how many columns; to the left if it is negative
 */
struct tinyoled_shift {
	unsigned int row;
	unsigned int rows;
	int right;
};

struct tinyoled_scrolling tinyoled_guess_scrolling(const struct tinyoled_shadow *shadow,
						   const struct tinyoled_view *view,
						   bool in_an_area);
struct tinyoled_shift tinyoled_guess_shift(const struct tinyoled_shadow *shadow,
					   const struct tinyoled_view *view);
struct tinyoled_shift tinyoled_guess_pan(const struct tinyoled_shadow *shadow,
					 const struct tinyoled_view *view);

#endif
