/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Turns the levels of the knob's three contacts into clicks.
 *
 * At a detent one contact is closed, and each click moves on to the next contact.
 * Between detents, two contacts are closed, or none. A bouncing contact only
 * alternates between a detent and the state next to it, so no debounce timer is
 * needed.
 */
#ifndef EC35AH_DECODE_H
#define EC35AH_DECODE_H

#include <linux/bitops.h>
#include <linux/types.h>

#define EC35AH_CONTACTS 3

/**
 * struct ec35ah_decoder - the last known position, as a bit for each contact with A in bit 0
 * @detent: the contact of the last detent, or 0 before the first
 * @overlap: the pair of contacts that has been closed since then, or 0
 */
struct ec35ah_decoder {
	u8 detent;
	u8 overlap;
};

/* Returns 1 for a click from A to B, B to C or C to A, -1 for the other way, and 0 for none. */
static inline int ec35ah_decode(struct ec35ah_decoder *decoder, u8 closed)
{
	u8 before = decoder->detent, detent = closed;

	if (hweight8(closed) == 2) {
		/* If the pair has changed, the knob passed the contact that both pairs share. */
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
