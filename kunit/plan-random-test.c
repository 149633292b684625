// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random edits, settings, refreshes and failures through the planner, a controller
 * and its chip model.
 */

#include <linux/moduleparam.h>
#include <linux/sizes.h>

#include "edits.h"
#include "plan-bench.h"
#include "random.h"

static unsigned int effort = 1;
module_param(effort, uint, 0444);
MODULE_PARM_DESC(effort, "Multiplies the number of random sequences");

/* Programs repeat a motion, and only then does the chip get to help with it. */
static void random_edit(struct bench *bench, struct rnd_state *random, u32 habit)
{
	const struct tinyoled_frame *frame = &bench->frame;
	unsigned int kind = random_between(random, 0, 29), width = frame->width;
	unsigned int x = random_between(random, 0, width - 1), height = frame->height;
	unsigned int y = random_between(random, 0, height - 1), rows = tinyoled_frame_rows(frame);

	if (kind < 5) {
		speckle(frame, random, x, y, random_between(random, 1, 24), 1 + y % 13, 1 + kind);
	} else if (kind < 9) {
		fill_box(frame, x, y, random_between(random, 1, width), 1 + x % 29, kind % 2 * 255);
	} else if (kind < 12) {
		for (unsigned int i = 0; i < (kind < 10 ? x : 3); i++)
			speckle(frame, random, random_between(random, 0, width - 1),
				random_between(random, 0, height - 1), 2, 1, 1);
	} else if (kind < 17) {
		scroll(frame, random, (kind % 2 ? 1 : -1) * (int)(kind < 14 ? 8 : 1 + y / 2));
	} else if (kind < 21) {
		scroll_between(frame, random, habit % 2 * 8 + (habit % 7 == 0),
			       height - habit / 2 % 2 * 8, kind < 19 ? 8 : (int)(x % 2) * 4 - 3);
	} else if (kind < 23 && bench->panel.desc.unconfirmed.ram_columns) {
		for (unsigned int step = 0; step <= x / 4; step++)
			slide(frame, random, 0, rows, y % 2);
	} else if (kind < 25) {
		slide(frame, random, habit % 2, rows - habit / 2 % 2, habit / 4 % 2);
	} else if (kind < 26) {
		swap_light_and_dark(frame);
	} else if (kind < 27) {
		bench->ram.view.inverted = x % 2;
	} else if (kind < 29) {
		bench->ram.view.right = kind < 28 ? (int)(x % 3) - 1 : 0;
		bench->ram.view.down = (int)(y % 3) - 1;
	} else {
		speckle(frame, random, 0, 0, width, height, x % 2 ? 1 : 40);
	}
}

/* Takes one slice of a refresh, as the core does. Returns the next row. */
static int refresh(struct kunit *test, struct bench *bench, int row)
{
	if (!row)
		KUNIT_ASSERT_EQ(test, tinyoled_panel_set_up(&bench->panel, TINYOLED_INIT_REFRESH),
				0);
	KUNIT_ASSERT_EQ(test, tinyoled_bus_flush(&bench->bus), 0);
	bench_expect_frame(bench);

	row = tinyoled_ram_resend(&bench->ram, row);
	KUNIT_ASSERT_GE(test, row, 0);
	KUNIT_ASSERT_EQ(test, tinyoled_bus_flush(&bench->bus), 0);
	bench_expect_frame(bench);

	return row;
}

static void change_settings(struct bench *bench, struct rnd_state *random)
{
	static const enum tinyoled_scroll values[] = {
		TINYOLED_SCROLL_ROWS, TINYOLED_SCROLL_ROWS, TINYOLED_SCROLL_NONE,
		TINYOLED_SCROLL_ALL, TINYOLED_SCROLL_ALL, TINYOLED_SCROLL_ALL,
	};

	if (bench->panel.desc.unconfirmed.shifts) {
		bench->panel.scroll_reversed = random_between(random, 0, 1);
		script_run(bench->script, bench->panel.scroll_reversed ? "option:reversed=1" :
									 "option:reversed=0");
	}

	restart(bench, values[random_between(random, 0, ARRAY_SIZE(values) - 1)]);
	bench_expect_frame(bench);
}

static void fail_an_update(struct kunit *test, struct bench *bench, struct rnd_state *random)
{
	int ret;

	bench->fuse = random_between(random, 1, 3);
	ret = tinyoled_ram_update(&bench->ram);
	KUNIT_ASSERT_EQ(test, ret < 0, bench->fuse <= 0);
	bench->fuse = 0;

	/* The model objects to the half of a command or of a pixel that a failure may leave. */
	KUNIT_ASSERT_STREQ(test, script_violations(bench->script), "");
	restart(bench, bench->panel.scroll);
	sim_chip_pardon(bench->script->chip);
}

static void random_test(struct kunit *test)
{
	const struct module_case *row = test->param_value;
	struct bench *bench = lit_bench(test, row, TINYOLED_SCROLL_ALL);
	size_t size = tinyoled_longest_write(&bench->panel.desc);
	unsigned int full = (size + row->bytes) * BYTE +
			    (DIV_ROUND_UP(size, bench->bus.capacity) + row->messages) * MESSAGE;
	struct rnd_state random;
	int refreshed = 0;
	u32 habit = 0;

	/* The newest frame and the bus's buffer come on top of these buffers. */
	KUNIT_EXPECT_LE(test, bench->ram.size + 2 * size, max_t(size_t, 6 * size, SZ_2K));

	prandom_seed_state(&random, 8192);
	for (unsigned int i = 0; i < effort * row->sequences; i++) {
		unsigned int event = random_between(&random, 0, 39);

		if (i % 16 == 0)
			habit = prandom_u32_state(&random);
		for (unsigned int edits = max(random_between(&random, 0, 3), 1); edits; edits--)
			random_edit(bench, &random, habit);

		if (event == 0)
			fail_an_update(test, bench, &random);
		if (event == 1)
			change_settings(bench, &random);
		if (event <= 1)
			refreshed = 0;

		KUNIT_ASSERT_LE_MSG(test, update(bench), full, "sequence %u", i);
		KUNIT_ASSERT_EQ(test, tinyoled_ram_update(&bench->ram), 0);

		if (refreshed || event == 2)
			refreshed = refresh(test, bench, refreshed);
	}

	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static struct kunit_case plan_random_tests[] = {
	KUNIT_CASE_PARAM_ATTR(random_test, module_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	{ }
};

static struct kunit_suite plan_random_suite = {
	.name = "plan-random",
	.test_cases = plan_random_tests,
};

kunit_test_suite(plan_random_suite);
