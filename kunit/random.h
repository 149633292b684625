/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_KUNIT_RANDOM_H
#define TINYOLED_KUNIT_RANDOM_H

#include <linux/prandom.h>

/* Both ends are included. */
static inline unsigned int random_between(struct rnd_state *random, unsigned int low,
					  unsigned int high)
{
	return low + prandom_u32_state(random) % (high - low + 1);
}

#endif
