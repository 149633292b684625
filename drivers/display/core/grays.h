/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A gray table says for how many of its clocks a chip drives a pixel of each level.
 */
#ifndef TINYOLED_GRAYS_H
#define TINYOLED_GRAYS_H

#include <linux/string.h>
#include <linux/types.h>

/* Level 0 is always dark. */
#define TINYOLED_GRAYS 15

/* The pulse widths of the levels 1 to 15. All zero stands for the module's own table. */
struct tinyoled_grays {
	u8 widths[TINYOLED_GRAYS];
};

struct tinyoled_range {
	u8 min;
	u8 max;
};

/**
 * struct tinyoled_gray_limits - the tables that a chip takes
 * @first: the width of level 1
 * @step: what each further level adds
 * @last: the width of level 15
 */
struct tinyoled_gray_limits {
	struct tinyoled_range first;
	struct tinyoled_range step;
	struct tinyoled_range last;
};

static inline bool tinyoled_in_range(int value, const struct tinyoled_range *range)
{
	return value >= range->min && value <= range->max;
}

static inline bool tinyoled_has_own_grays(const struct tinyoled_grays *grays)
{
	return grays->widths[TINYOLED_GRAYS - 1];
}

static inline bool tinyoled_same_grays(const struct tinyoled_grays *a,
				       const struct tinyoled_grays *b)
{
	return !memcmp(a, b, sizeof(*a));
}

#endif
