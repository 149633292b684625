// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder of the IT7259's reports, on seeded random reports.
 */

#include <kunit/test.h>

#include "input/it7259-report.h"
#include "random.h"

#define ROUNDS 2000

/* Returns random bytes in a buffer of the exact size, so that KASAN sees a read beyond it. */
static u8 *random_report(struct kunit *test, struct rnd_state *random, u64 seed)
{
	u8 *bytes = kunit_kmalloc(test, IT7259_REPORT_LEN, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	prandom_seed_state(random, seed);
	prandom_bytes_state(random, bytes, IT7259_REPORT_LEN);

	return bytes;
}

/* The bits that hold neither slots nor positions are random, and must not matter. */
static void contacts_test(struct kunit *test)
{
	struct rnd_state random;
	u8 *bytes = random_report(test, &random, 7259);

	for (unsigned int round = 0; round < ROUNDS; round++) {
		struct it7259_report sent = { .slots = random_between(&random, 0, 7) }, got;

		prandom_bytes_state(&random, bytes, IT7259_REPORT_LEN);
		bytes[0] = (bytes[0] & 8) + sent.slots;
		for (unsigned int slot = 0; slot < IT7259_SLOTS; slot++) {
			unsigned int x = random_between(&random, 0, 4095);
			unsigned int y = random_between(&random, 0, 4095);

			sent.points[slot].x = x;
			sent.points[slot].y = y;
			bytes[2 + 4 * slot] = x % 256;
			bytes[3 + 4 * slot] = x / 256 + y / 256 * 16;
			bytes[4 + 4 * slot] = y % 256;
		}

		got = it7259_decode(bytes);
		KUNIT_ASSERT_EQ(test, got.meaning, IT7259_CONTACTS);
		KUNIT_ASSERT_EQ(test, got.slots, sent.slots);
		KUNIT_ASSERT_MEMEQ(test, got.points, sent.points, sizeof(sent.points));
	}
}

static void taps_test(struct kunit *test)
{
	struct rnd_state random;
	u8 *bytes = random_report(test, &random, 20);

	for (unsigned int round = 0; round < ROUNDS; round++) {
		bool twice = random_between(&random, 0, 1);
		struct it7259_report got;

		prandom_bytes_state(&random, bytes, IT7259_REPORT_LEN);
		bytes[0] = 0x80;
		bytes[1] = twice ? 0x23 : 0x20;

		got = it7259_decode(bytes);
		KUNIT_ASSERT_EQ(test, got.meaning, twice ? IT7259_DOUBLE_TAP : IT7259_TAP);
		KUNIT_ASSERT_EQ(test, got.slots, 1);
		KUNIT_ASSERT_EQ(test, got.points[0].x, bytes[2] + 256 * bytes[3]);
		KUNIT_ASSERT_EQ(test, got.points[0].y, bytes[4] + 256 * bytes[5]);
	}
}

/* Any other first two bytes must not become a touch, nor end one. */
static void noise_test(struct kunit *test)
{
	struct rnd_state random;
	u8 *bytes = random_report(test, &random, 14);

	for (unsigned int start = 0x1000; start <= 0xffff; start++) {
		struct it7259_report got;

		if (start == 0x8020 || start == 0x8023)
			continue;

		bytes[0] = start / 256;
		bytes[1] = start % 256;
		bytes[random_between(&random, 2, IT7259_REPORT_LEN - 1)] += start;

		got = it7259_decode(bytes);
		if (got.meaning != IT7259_NOTHING || got.slots)
			KUNIT_FAIL_AND_ABORT(test, "%14ph means something", bytes);
	}
}

static struct kunit_case it7259_random_tests[] = {
	KUNIT_CASE(contacts_test),
	KUNIT_CASE(taps_test),
	KUNIT_CASE(noise_test),
	{ }
};

static struct kunit_suite it7259_random_suite = {
	.name = "it7259-random",
	.test_cases = it7259_random_tests,
};

kunit_test_suite(it7259_random_suite);
