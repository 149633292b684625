// SPDX-License-Identifier: GPL-2.0-only
/*
 * The eight ways to turn and mirror a picture, and the parameters that stand for them.
 */

#include "checkup.h"

static const unsigned int turns[] = { 0, TURN_90, TURN_180, TURN_270 };

unsigned int orientation_then(unsigned int first, unsigned int second)
{
	bool one_flip = !(first & FLIP_X) != !(first & FLIP_Y);

	if (second & TRANSPOSE && one_flip)
		first ^= FLIP_X | FLIP_Y;

	return first ^ second;
}

/* Only the quarter turns do not undo themselves. */
unsigned int orientation_undone(unsigned int orientation)
{
	if (orientation == TURN_90 || orientation == TURN_270)
		return orientation ^ TURN_180;

	return orientation;
}

/* Moves a spot that is measured from the centre. */
struct spot oriented(struct spot spot, unsigned int orientation)
{
	if (orientation & TRANSPOSE)
		spot = (struct spot){ spot.y, spot.x };
	if (orientation & FLIP_X)
		spot.x = -spot.x;
	if (orientation & FLIP_Y)
		spot.y = -spot.y;

	return spot;
}

static unsigned int flips(const struct setup *setup, const char *x, const char *y)
{
	return (setup_is_on(setup, x) ? FLIP_X : 0) | (setup_is_on(setup, y) ? FLIP_Y : 0);
}

/* Returns how the driver lays a program's picture on the glass. */
unsigned int picture_orientation(const struct setup *setup)
{
	return orientation_then(flips(setup, "hflip", "vflip"),
				turns[setup_number(setup, "rotate") / 90 % COUNT(turns)]);
}

/* Each orientation has two spellings. This takes the shorter one. */
void set_picture_orientation(struct setup *setup, unsigned int orientation)
{
	static const unsigned int mirrors[] = { 0, FLIP_X, FLIP_Y };

	for (size_t turn = 0; turn < COUNT(turns); turn++) {
		for (size_t i = 0; i < COUNT(mirrors); i++) {
			if (orientation_then(mirrors[i], turns[turn]) != orientation)
				continue;

			setup_set(setup, "rotate", format("%zu", 90 * turn));
			setup_switch(setup, "hflip", mirrors[i] == FLIP_X);
			setup_switch(setup, "vflip", mirrors[i] == FLIP_Y);
			return;
		}
	}
}

/* Returns how the kernel lays the panel's grid on the glass. It inverts first, and then swaps. */
unsigned int touch_orientation(const struct setup *setup)
{
	return orientation_then(flips(setup, "invx", "invy"),
				setup_is_on(setup, "swapxy") ? TRANSPOSE : 0);
}

void set_touch_orientation(struct setup *setup, unsigned int orientation)
{
	unsigned int inverted = orientation_then(orientation, orientation & TRANSPOSE);

	setup_switch(setup, "invx", inverted & FLIP_X);
	setup_switch(setup, "invy", inverted & FLIP_Y);
	setup_switch(setup, "swapxy", orientation & TRANSPOSE);
}
