/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The module logs how long some of the drivers' functions take. Under QEMU's
 * -icount shift=0, a nanosecond is an instruction.
 */
#ifndef TINYOLED_BENCH_H
#define TINYOLED_BENCH_H

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/timekeeping.h>

/* The fastest of several rounds counts, which leaves out the time spent in interrupts. */
#define fastest(call) ({					\
	u64 least = U64_MAX;					\
								\
	for (int round = 0; round < 9; round++) {		\
		u64 started = ktime_get_ns();			\
								\
		(call);						\
		least = min(least, ktime_get_ns() - started);	\
	}							\
	least;							\
})

int bench_planning(void);

#endif
