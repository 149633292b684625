// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each controller's commands against its chip model. The panels' modules must
 * be loaded.
 */

#include "bench.h"
#include "random.h"

#define ROUNDS 20

struct panel_case {
	const char *name;
	const char *model;
	const char *driver;
	/* The maker's init, and where the driver departs from it on purpose */
	const char *listing;
	/* Settings that an earlier program may have left behind */
	const char *mess;
	struct property_entry properties[2];
};

#define STEEP_GRAYS "b8 0102030405060708090a0b0c0d0e3f "

#define WEO(remap) "weo012864u", "tinyoled-ssd1357", \
	WEO012864U_INIT WEO012864U_CLEAR "a0 d:" remap "10 af", \
	"a0 d:e100 a1 d:09 a2 d:09 a7 b1 d:11 b3 d:18 b6 d:01 bb d:00 be d:00 c1 d:010203 " \
	"c7 d:00 ca d:3f 96 d:0100000001 9f b8 d:0102030405060708090a0b0c0d0e0f101112131415161718" \
	"191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3eb4 fd d:16"

static const struct panel_case panel_cases[] = {
	{ "SSD1315", "oed042", "tinyoled-ssd1315", OED042_INIT OED042_CLEAR "af",
	  "20 01 55 81 01 a0 a5 a7 a8 1f ad 00 c0 d3 09 d5 11 d9 11 da 22 db 00" },
	{ "SSD1327", "rex128128d", "tinyoled-ssd1327", REX128128D_INIT REX128128D_CLEAR "af",
	  "81 00 a0 06 a1 09 a2 09 a7 a8 1f ab 00 b1 11 b3 11 b6 01 bc 00 be 00 d5 63 "
	  STEEP_GRAYS "fd 16" },
	{ "SSD1357 in gray", WEO("92"), },
	{ "SSD1357 in mono", WEO("12"), { PROPERTY_ENTRY_STRING("solomon,pixel-format", "mono") } },
	{ "SSD1357 in gray565", WEO("52"),
	  { PROPERTY_ENTRY_STRING("solomon,pixel-format", "gray565") } },
	{ "CH1120", "wea160128b", "tinyoled-ch1120", WEA160128B_INIT WEA160128B_CLEAR "af",
	  "20 01 48 00 49 00 4b 00 81 00 93 1f 94 00 a1 a2 09 a5 a7 a8 1f ac 01 ad 07 c0 d3 09 "
	  "d5 00 d8 00 d9 00 da 03 db 01" },
};

KUNIT_ARRAY_PARAM_DESC(panel, panel_cases, name);

static struct bench *case_bench(struct kunit *test)
{
	const struct panel_case *row = test->param_value;

	return bench_create(test, row->model, row->driver, row->properties);
}

static void expect_makers_settings(struct kunit *test, struct bench *bench)
{
	const struct panel_case *row = test->param_value;
	struct script *maker = script_start(test, row->model, "");

	script_run(maker, SETTLE);
	script_run(maker, row->listing);

	KUNIT_EXPECT_STREQ(test, script_settings(bench->script), script_settings(maker));
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void init_test(struct kunit *test)
{
	struct bench *bench = case_bench(test);

	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	expect_makers_settings(test, bench);
}

static void init_without_reset_test(struct kunit *test)
{
	const struct panel_case *row = test->param_value;
	struct bench *bench = case_bench(test);

	script_run(bench->script, row->mess);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	expect_makers_settings(test, bench);
}

static void dark_test(struct kunit *test)
{
	struct bench *bench = case_bench(test);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;

	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_EXPECT_TRUE(test, sim_chip_is_lit(bench->script->chip));
	KUNIT_ASSERT_EQ(test, controller->set_lit(&bench->panel, false), 0);
	KUNIT_EXPECT_FALSE(test, sim_chip_is_lit(bench->script->chip));

	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_ASSERT_EQ(test, controller->init(&bench->panel), 0);
	KUNIT_EXPECT_FALSE(test, sim_chip_is_lit(bench->script->chip));
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void window_test(struct kunit *test)
{
	struct bench *bench = case_bench(test);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	const struct tinyoled_frame *frame = &bench->frame;
	struct tinyoled_window window = tinyoled_whole_frame(frame);
	const unsigned int columns = window.columns, rows = window.rows;
	struct rnd_state random;

	prandom_seed_state(&random, 1327);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);

	for (unsigned int round = 0; round < ROUNDS; round++) {
		size_t before = sim_chip_data_bytes(bench->script->chip);

		bench_scribble(bench, &random, &window);

		KUNIT_ASSERT_EQ(test, controller->write(&bench->panel, frame, &window), 0);
		bench_expect_frame(bench);
		KUNIT_EXPECT_EQ(test, sim_chip_data_bytes(bench->script->chip) - before,
				window.columns * window.rows * tinyoled_cell_size(frame->layout));

		window.column = random_between(&random, 0, columns - 1);
		window.row = random_between(&random, 0, rows - 1);
		window.columns = random_between(&random, 1, columns - window.column);
		window.rows = random_between(&random, 1, rows - window.row);
	}

	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

/* The core can retry only what it hears of. */
static void error_test(struct kunit *test)
{
	struct bench *bench = case_bench(test);
	int transfers;

	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	transfers = -bench->fuse;

	/* Nearly all are rows of a picture, and like one another. */
	bench->mute = true;
	for (int failing = 1; failing <= transfers; failing++) {
		if (failing > 40 && failing < transfers - 3 && failing % 37)
			continue;

		bench->fuse = failing;
		KUNIT_EXPECT_EQ_MSG(test, bench_light(bench), -EIO, "transfer %d", failing);
		KUNIT_EXPECT_EQ_MSG(test, bench->fuse, 0, "it went on after transfer %d", failing);
	}
}

#define PANEL_CASE(name) \
	KUNIT_CASE_PARAM_ATTR(name, panel_gen_params, { .speed = KUNIT_SPEED_SLOW })

static struct kunit_case panel_tests[] = {
	PANEL_CASE(init_test),
	PANEL_CASE(init_without_reset_test),
	PANEL_CASE(dark_test),
	PANEL_CASE(window_test),
	PANEL_CASE(error_test),
	{ }
};

static struct kunit_suite panel_suite = { .name = "panel", .test_cases = panel_tests };

kunit_test_suite(panel_suite);
