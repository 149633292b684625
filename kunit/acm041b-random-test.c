// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ACM041B's driver on its model, with seeded random answer times and errors.
 */

#include "bench.h"
#include "pixels.h"
#include "random.h"

#define ROUNDS 60

/* A late answer comes last, because only the first fault of a round may be one. */
enum fault { NOT_SENT, CUT_SHORT, ANSWER_LOST, STRAY, RESTART, LATE };

/**
 * struct trial - a bench with an unreliable link
 * @random: the dice
 * @ask: the bench's reliable link
 * @fuse: counts messages down; the one that takes it to 0 meets @fault
 * @fault: what goes wrong
 * @error: what the driver must make of that
 */
struct trial {
	struct rnd_state random;
	int (*ask)(struct acm041b_link *link, size_t len, unsigned int patience_us);
	int fuse;
	enum fault fault;
	int error;
};

static int unreliable_ask(struct acm041b_link *link, size_t len, unsigned int patience_us)
{
	struct script *script = container_of(link, struct bench, link)->script;
	struct trial *trial = script->test->priv;
	int ret;

	if (--trial->fuse) {
		ret = trial->ask(link, len, patience_us);
		return ret < 0 ? ret : ret + random_between(&trial->random, 0, 20000);
	}

	/* The model must not blame the driver for what follows from the fault. */
	script_run(script, "option:disturbed=1");

	switch (trial->fault) {
	case NOT_SENT:
		trial->error = -EIO;
		break;
	case CUT_SHORT:
		script_send_uart(script, link->bus.payload,
				 random_between(&trial->random, 0, len - 1));
		trial->error = -EIO;
		break;
	case ANSWER_LOST:
		trial->ask(link, len, patience_us);
		trial->error = -ETIMEDOUT;
		break;
	case STRAY:
		script_send_uart(script, link->bus.payload, len);
		trial->error = -EPROTO;
		break;
	case RESTART:
		script_run(script, "option:restart_ms=20");
		trial->error = -EPROTO;
		break;
	case LATE:
		/* The module has restarted, and its greeting looks like an answer. */
		script_run(script, "option:restart_ms=0 E");
		trial->error = -ESTALE;
		return random_between(&trial->random, 60000, patience_us);
	}

	return trial->error;
}

static void arm(struct trial *trial, unsigned int most_messages, enum fault last)
{
	trial->fuse = random_between(&trial->random, 1, most_messages);
	trial->fault = random_between(&trial->random, 0, last);
	trial->error = 0;
}

/* Starts the module anew as the core would. Up to three more faults get in the way. */
static void recover(struct kunit *test, struct bench *bench, int error)
{
	struct trial *trial = test->priv;
	int faults = random_between(&trial->random, 0, 3);

	for (int attempt = 0; error; attempt++) {
		KUNIT_ASSERT_LT(test, attempt, faults + 3);
		if (attempt < faults)
			arm(trial, 6, RESTART);
		else
			trial->fuse = -1;

		tinyoled_panel_state_lost(&bench->panel, error);
		error = bench_light(bench);
	}
}

static void change_frame(struct bench *bench, struct rnd_state *random)
{
	if (!random_between(random, 0, 2)) {
		prandom_bytes_state(random, bench->frame.cells, ACM041B_BITMAP);
		return;
	}

	for (unsigned int boxes = random_between(random, 1, 4); boxes; boxes--) {
		unsigned int x = random_between(random, 0, 120), y = random_between(random, 0, 60);

		fill_box(&bench->frame, x, y, 1 + boxes, 3, boxes % 2 * 255);
	}
}

static const struct firmware {
	const char *option;
} firmwares[] = { { "option:counts=0" }, { "option:counts=1" } };

KUNIT_ARRAY_PARAM_DESC(firmware, firmwares, option);

/* An update stops at the first bad answer and names it, and the picture always comes back. */
static void answers_test(struct kunit *test)
{
	struct bench *bench = bench_create(test, "acm041b", "tinyoled-acm041b", NULL);
	struct trial *trial = test_allocate(test, sizeof(*trial));
	const struct firmware *firmware = test->param_value;
	u8 *before = test_allocate(test, ACM041B_BITMAP);
	unsigned int struck = 0;

	script_run(bench->script, firmware->option);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);

	prandom_seed_state(&trial->random, 41);
	trial->ask = bench->link.ask;
	bench->link.ask = unreliable_ask;
	test->priv = trial;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		int ret;

		memcpy(before, bench->frame.cells, ACM041B_BITMAP);
		change_frame(bench, &trial->random);
		arm(trial, 5, LATE);

		ret = bench->panel.desc.controller->update(&bench->panel, &bench->frame, before);
		KUNIT_ASSERT_EQ_MSG(test, ret, trial->error, "round %u", round);
		if (ret) {
			/* Only a late answer has its message sent once more. */
			KUNIT_ASSERT_EQ_MSG(test, trial->fuse, trial->fault == LATE ? -1 : 0,
					    "a message followed the fault");
			struck |= BIT(trial->fault);
			recover(test, bench, ret);
		}

		bench_expect_frame(bench);
		KUNIT_ASSERT_STREQ(test, script_settings(bench->script), "f1\nf6 00\n");
		KUNIT_ASSERT_STREQ_MSG(test, script_violations(bench->script), "", "round %u",
				       round);
	}

	KUNIT_EXPECT_EQ(test, struck, GENMASK(LATE, 0));
}

static struct kunit_case acm041b_random_tests[] = {
	KUNIT_CASE_PARAM_ATTR(answers_test, firmware_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	{ }
};

static struct kunit_suite acm041b_random_suite = {
	.name = "acm041b-random",
	.test_cases = acm041b_random_tests,
};

kunit_test_suite(acm041b_random_suite);
