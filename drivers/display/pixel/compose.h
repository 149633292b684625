/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Puts a client's picture on a black screen, and converts the result.
 */
#ifndef TINYOLED_COMPOSE_H
#define TINYOLED_COMPOSE_H

#include "convert.h"

#define TINYOLED_RAMP_SIZE 256

/**
 * struct tinyoled_ramp_entry - what one value of each channel turns into, from 0 to 0xffff
 * @red: for red
 * @green: for green
 * @blue: for blue
 * @unused: gives the entry the layout that clients use, so that a ramp needs no copy
 */
struct tinyoled_ramp_entry {
	u16 red, green, blue, unused;
};

/**
 * struct tinyoled_layer - a client's picture, and how it is shown
 * @source: its pixels, which need only fill @place
 * @first_bit: for %TINYOLED_R1, how many pixels of each row's first byte are skipped
 * @place: where it is on the screen, as the client sees that. The rest is black.
 * @coverage: the top byte of %TINYOLED_XRGB8888 is an alpha, and the colours lack that factor
 * @ramp: NULL, or %TINYOLED_RAMP_SIZE entries through which the pixels of @place pass
 */
struct tinyoled_layer {
	struct tinyoled_source source;
	unsigned int first_bit;
	struct tinyoled_clip place;
	bool coverage;
	const struct tinyoled_ramp_entry *ramp;
};

bool tinyoled_ramp_is_identity(const struct tinyoled_ramp_entry *ramp);
void tinyoled_compose(const struct tinyoled_frame *frame, const struct tinyoled_layer *layer,
		      const struct tinyoled_window *window);

#endif
