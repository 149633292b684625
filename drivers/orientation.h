/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a picture is turned and mirrored. The displays and the touch panel must
 * agree on it.
 */
#ifndef TINYOLED_ORIENTATION_H
#define TINYOLED_ORIENTATION_H

#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/property.h>

/* An orientation is a set of these steps, which are applied in this order. */
#define TINYOLED_TRANSPOSE	BIT(0)
#define TINYOLED_FLIP_X		BIT(1)
#define TINYOLED_FLIP_Y		BIT(2)

/* The orientation that does @first, and then @second */
static inline unsigned int tinyoled_orientation_then(unsigned int first, unsigned int second)
{
	bool one_flip = !(first & TINYOLED_FLIP_X) != !(first & TINYOLED_FLIP_Y);

	if (second & TINYOLED_TRANSPOSE && one_flip)
		first ^= TINYOLED_FLIP_X | TINYOLED_FLIP_Y;

	return first ^ second;
}

/*
 * Reads from a display's node how a client's picture is turned to fit the glass.
 * Returns the orientation, or -EINVAL if the rotation is not valid.
 */
static inline int tinyoled_read_orientation(const struct fwnode_handle *display)
{
	static const u8 quarter_turns[] = {
		0,
		TINYOLED_TRANSPOSE | TINYOLED_FLIP_Y,
		TINYOLED_FLIP_X | TINYOLED_FLIP_Y,
		TINYOLED_TRANSPOSE | TINYOLED_FLIP_X,
	};
	unsigned int mirror = 0;
	u32 degrees = 0;

	if (fwnode_property_present(display, "rotation") &&
	    (fwnode_property_read_u32(display, "rotation", &degrees) || degrees % 90 ||
	     degrees > 270))
		return -EINVAL;

	if (fwnode_property_read_bool(display, "flip-horizontal"))
		mirror |= TINYOLED_FLIP_X;
	if (fwnode_property_read_bool(display, "flip-vertical"))
		mirror |= TINYOLED_FLIP_Y;

	return tinyoled_orientation_then(mirror, quarter_turns[degrees / 90]);
}

#endif
