// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the knob's decoder with fixed sequences, and with sequences from the model.
 */

#include "input/ec35ah-decode.h"
#include "models/ec35ah.h"
#include "random.h"
#include "script.h"

struct sequence_case {
	const char *name;
	/* A digit for each sample: 1 is A, 2 is B, 4 is C */
	const char *closed;
	const char *steps;
};

static const struct sequence_case sequence_cases[] = {
	{ "overlapping", "1326451", "..+.+.+" },
	{ "gapped, backwards", "1040201", "..-.-.-" },
	{ "half a click and back", "13151", "....." },
	{ "a reversal", "13231", "..+.-" },
	{ "chatter", "131323232", "....+...." },
	{ "a start between detents", "3264", "...+" },
	{ "all three closed", "1717", "...." },
	{ "a detent that is never sampled", "1364", "..++" },
};

KUNIT_ARRAY_PARAM_DESC(sequence, sequence_cases, name);

static void sequence_test(struct kunit *test)
{
	const struct sequence_case *row = test->param_value;
	char *steps = test_allocate(test, strlen(row->closed) + 1);
	struct ec35ah_decoder decoder = {};

	for (unsigned int i = 0; row->closed[i]; i++)
		steps[i] = "-.+"[1 + ec35ah_decode(&decoder, row->closed[i] - '0')];

	KUNIT_EXPECT_STREQ(test, steps, row->steps);
}

struct tally {
	struct ec35ah_decoder decoder;
	int sum;
	int count;
};

static void count_step(void *context, u8 closed, unsigned int us)
{
	struct tally *tally = context;
	int step = ec35ah_decode(&tally->decoder, closed);

	tally->sum += step;
	tally->count += abs(step);
}

static void random_turns_test(struct kunit *test)
{
	struct sim_knob *knob = test_allocate(test, sizeof(*knob));
	struct rnd_state random;

	sim_knob_init(knob);
	prandom_seed_state(&random, 30);
	for (unsigned int round = 0; round < 240; round++) {
		int at = 0, detent = 0, clicks = 0;
		struct tally tally = {};

		knob->gaps = round % 2;
		knob->chatter_us = round / 2 % 2 * 5000;
		knob->dropout_us = round / 4 % 2 * 5000;
		knob->position = round % 3 * 2;
		count_step(&tally, sim_knob_closed(knob), 0);

		for (unsigned int move = 0; move < 20; move++) {
			int way = random_between(&random, 0, 1) ? 1 : -1;

			for (int left = random_between(&random, 1, 9); left; left--) {
				sim_knob_turn(knob, way, count_step, &tally);
				at += way;
				if (at % 2)
					continue;

				clicks += at != detent;
				detent = at;
				KUNIT_ASSERT_EQ_MSG(test, tally.sum, at / 2, "round %u", round);
			}
		}

		/* A dropout during an overlap looks like a click there and back. */
		if (knob->gaps || !knob->dropout_us)
			KUNIT_ASSERT_EQ_MSG(test, tally.count, clicks, "round %u", round);
	}
}

static struct kunit_case ec35ah_tests[] = {
	KUNIT_CASE_PARAM(sequence_test, sequence_gen_params),
	KUNIT_CASE_SLOW(random_turns_test),
	{ }
};

static struct kunit_suite ec35ah_suite = { .name = "ec35ah", .test_cases = ec35ah_tests };

kunit_test_suite(ec35ah_suite);
