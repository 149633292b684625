/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From the levels of three contacts to clicks.
 *
 * At a detent one contact is closed, and each click moves on to the next.
 * Between detents two are closed, or none. Chatter only alternates between a
 * detent and its border, so it needs no timer.
 */
#ifndef EC35AH_DECODE_H
#define EC35AH_DECODE_H

#include <linux/bitops.h>
#include <linux/types.h>

#define EC35AH_CONTACTS 3

/**
 * struct ec35ah_decoder - where the knob was last seen; a bit for each contact, A lowest
 * @detent: the contact of the last detent, or 0 before the first
 * @overlap: the pair that was closed since then, or 0
 */
struct ec35ah_decoder {
	u8 detent;
	u8 overlap;
};

/* Returns 1 for a click from A to B, B to C or C to A, -1 for one back, and else 0. */
static inline int ec35ah_decode(struct ec35ah_decoder *decoder, u8 closed)
{
	u8 before = decoder->detent, detent = closed;

	if (hweight8(closed) == 2) {
		/* From one overlap to another, the knob has passed a detent unseen. */
		detent = closed & decoder->overlap;
		decoder->overlap = closed;
	} else if (hweight8(closed) == 1) {
		decoder->overlap = 0;
	}

	if (hweight8(detent) != 1)
		return 0;

	decoder->detent = detent;
	if (!before || before == detent)
		return 0;

	return detent == (before == BIT(2) ? BIT(0) : before << 1) ? 1 : -1;
}

#endif
