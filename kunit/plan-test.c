// SPDX-License-Identifier: GPL-2.0-only
/*
 * What typical edits cost, through the planner, a controller and its chip model.
 */

#include "edits.h"
#include "plan-bench.h"

#define RANGE	(3 * BYTE)
#define PAGE	(128 * BYTE)

/* The commands and messages of one write, at most */
#define WINDOW	(2 * MESSAGE + 2 * RANGE)

/* A module that shows noise */
static struct bench *busy_bench(struct kunit *test, const struct module_case *row,
				enum tinyoled_scroll scroll, struct rnd_state *random)
{
	struct bench *bench = lit_bench(test, row, scroll);

	prandom_seed_state(random, 64);
	speckle(&bench->frame, random, 0, 0, bench->frame.width, bench->frame.height, 1);
	update(bench);

	return bench;
}

/* Only the new rows travel, at most one more page, and two windows and a start line */
static void check_scrolling(struct kunit *test, enum tinyoled_scroll setting)
{
	static const int moves[] = { 8, 8, 8, 8, 8, -8, -16, 1, 6, 13, -1, -14, 3 };
	struct rnd_state random;
	struct bench *bench = busy_bench(test, test->param_value, setting, &random);
	const struct tinyoled_frame *frame = &bench->frame;
	unsigned int cell_height = tinyoled_cell_height(frame->layout);
	unsigned int row = tinyoled_frame_columns(frame) * tinyoled_cell_bytes(&bench->panel.desc);

	if (!bench->ram.means.scroll)
		return;

	for (unsigned int i = 0; i < ARRAY_SIZE(moves); i++) {
		bool straddles = cell_height > 1 && (i > 6 || bench->ram.shadow.ram.height % 8);
		unsigned int rows = DIV_ROUND_UP(abs(moves[i]), cell_height) + straddles;

		scroll(frame, &random, moves[i]);
		KUNIT_EXPECT_LE_MSG(test, update(bench),
				    rows * row * BYTE + rows * row / CAPACITY * MESSAGE +
				    (row > 128 ? 450 : 250), "move %u", i);
	}
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void scroll_test(struct kunit *test)
{
	check_scrolling(test, TINYOLED_SCROLL_ROWS);
}

static void scroll_all_test(struct kunit *test)
{
	check_scrolling(test, TINYOLED_SCROLL_ALL);
}

/* On the SSD1327: a window is two messages, and three bytes for each range that changes. */
static void windows_test(struct kunit *test)
{
	struct bench *bench = lit_bench(test, &module_cases[SSD1327], TINYOLED_SCROLL_ROWS);
	const struct tinyoled_frame *frame = &bench->frame;

	KUNIT_EXPECT_EQ(test, update(bench), 0);

	fill_box(frame, 10, 10, 8, 5, 255);
	KUNIT_EXPECT_EQ(test, update(bench), WINDOW + 20 * BYTE);

	/* The last window again, though a little too large */
	fill_box(frame, 10, 11, 8, 4, 128);
	KUNIT_EXPECT_EQ(test, update(bench), MESSAGE + 20 * BYTE);

	/* A small gap is bridged, and a wide one is not. */
	fill_box(frame, 40, 50, 2, 1, 255);
	fill_box(frame, 46, 50, 2, 1, 255);
	fill_box(frame, 100, 50, 2, 1, 255);
	KUNIT_EXPECT_EQ(test, update(bench), 2 * WINDOW - RANGE + 5 * BYTE);

	/* Side by side, at different heights */
	fill_box(frame, 0, 60, 12, 30, 255);
	fill_box(frame, 80, 75, 12, 30, 255);
	KUNIT_EXPECT_EQ(test, update(bench), 2 * (WINDOW + 180 * BYTE));

	/* The pointer runs on from each step of a stair into the next. */
	for (unsigned int step = 0; step < 4; step++)
		fill_box(frame, 30 + 20 * step, 110 + 3 * step, 20, 3, 255);
	KUNIT_EXPECT_EQ(test, update(bench), 4 * (WINDOW - RANGE + 30 * BYTE) + RANGE);

	/* The data stops at the last change. */
	fill_box(frame, 70, 0, 24, 3, 255);
	fill_box(frame, 70, 3, 12, 1, 255);
	KUNIT_EXPECT_EQ(test, update(bench), WINDOW + 42 * BYTE);

	/* An outline is its four sides. */
	fill_box(frame, 20, 20, 40, 20, 255);
	fill_box(frame, 22, 21, 36, 18, 0);
	KUNIT_EXPECT_LE(test, update(bench), 4 * WINDOW + (40 + 36) * BYTE);
}

/* With the Co bit, each byte takes a control byte, and all share one message. */
static void pointer_test(struct kunit *test)
{
	struct bench *bench = lit_bench(test, &module_cases[SH1106], TINYOLED_SCROLL_ROWS);
	const struct tinyoled_frame *frame = &bench->frame;

	fill_box(frame, 20, 0, 4, 1, 255);
	KUNIT_EXPECT_EQ(test, update(bench), 2 * MESSAGE + (3 + 4) * BYTE);

	/* Straight on, then only the low nibble, then only the page */
	fill_box(frame, 24, 0, 3, 1, 255);
	KUNIT_EXPECT_EQ(test, update(bench), MESSAGE + 3 * BYTE);
	fill_box(frame, 16, 1, 3, 1, 255);
	KUNIT_EXPECT_EQ(test, update(bench), MESSAGE + (2 + 3) * BYTE);
	fill_box(frame, 19, 40, 3, 1, 255);
	KUNIT_EXPECT_EQ(test, update(bench), MESSAGE + (2 + 3) * BYTE);

	/* The chip may really be an SSD1306, whose pointer does not follow beyond 128 columns. */
	fill_box(frame, 0, 48, 128, 16, 255);
	KUNIT_EXPECT_GE(test, update(bench), 2 * (MESSAGE + PAGE) + MESSAGE + (2 + 3) * BYTE);
}

/* Scattered cells call for page mode, and a tall digit for a window. */
static void mode_test(struct kunit *test)
{
	struct bench *bench = lit_bench(test, &module_cases[SSD1306], TINYOLED_SCROLL_NONE);
	const struct tinyoled_frame *frame = &bench->frame;
	unsigned int clocks = 0;

	for (unsigned int round = 1; round < 4; round++) {
		for (unsigned int page = 0; page < 8; page += 2)
			fill_box(frame, 31 * page / 2, 8 * page, 3, 8, round % 2 * 255);
		clocks = update(bench);
	}
	KUNIT_EXPECT_LE(test, clocks, 4 * (2 * MESSAGE + 6 * BYTE));

	for (unsigned int round = 1; round < 4; round++) {
		fill_box(frame, 110, 8, 10, 24, round % 2 * 255);
		clocks = update(bench);
	}
	KUNIT_EXPECT_EQ(test, clocks, MESSAGE + 30 * BYTE);
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void inverse_test(struct kunit *test)
{
	struct rnd_state random;
	struct bench *bench = busy_bench(test, test->param_value, TINYOLED_SCROLL_ROWS, &random);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	unsigned int most = MESSAGE + BYTE, window = WINDOW;

	if (!controller->set_inverted || controller->update)
		most = UINT_MAX;
	if (controller->addressing == TINYOLED_WHOLE_WINDOWS)
		window = 6 * MESSAGE + 21 * BYTE;

	swap_light_and_dark(&bench->frame);
	KUNIT_EXPECT_LE(test, update(bench), most);

	bench->ram.view.inverted = true;
	KUNIT_EXPECT_LE(test, update(bench), most);

	/* A clock goes on ticking meanwhile. */
	swap_light_and_dark(&bench->frame);
	speckle(&bench->frame, &random, 8, 8, 4, 8, 1);
	KUNIT_EXPECT_LE(test, update(bench), max(most, window + 19 * BYTE));
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

/* Returns the cost of a new second line of text. */
static unsigned int rewrite_line(struct bench *bench, struct rnd_state *random)
{
	speckle(&bench->frame, random, 0, 8, bench->frame.width, 8, 1);

	return update(bench);
}

static void straddle(struct kunit *test, struct bench *bench, struct rnd_state *random)
{
	scroll(&bench->frame, random, 3);
	update(bench);
	KUNIT_ASSERT_GT(test, rewrite_line(bench, random), PAGE + PAGE / 2);
}

static void realign_test(struct kunit *test)
{
	struct rnd_state random;
	struct bench *bench = busy_bench(test, &module_cases[SSD1306], TINYOLED_SCROLL_ROWS,
					 &random);
	unsigned int clocks, total = 0;

	straddle(test, bench, &random);
	speckle(&bench->frame, &random, 0, 0, 128, 40, 1);
	update(bench);
	KUNIT_EXPECT_LE_MSG(test, rewrite_line(bench, &random), PAGE + WINDOW, "after a new page");

	straddle(test, bench, &random);
	KUNIT_EXPECT_EQ(test, tinyoled_ram_resend(&bench->ram, 0), 0);
	KUNIT_EXPECT_EQ(test, tinyoled_bus_flush(&bench->bus), 0);
	bench_expect_frame(bench);
	KUNIT_EXPECT_LE_MSG(test, rewrite_line(bench, &random), PAGE + WINDOW, "after a refresh");

	straddle(test, bench, &random);
	for (unsigned int i = 0; i < 10; i++) {
		clocks = rewrite_line(bench, &random);
		total += clocks;
	}
	KUNIT_EXPECT_LE_MSG(test, clocks, PAGE + WINDOW, "after ten lines");
	KUNIT_EXPECT_LE(test, total, 10 * (PAGE + WINDOW) + 2 * 8 * PAGE);
}

/* A scroll that has become steady is not taken for granted. */
static void end_of_scrolling_test(struct kunit *test)
{
	struct rnd_state random;
	struct bench *bench = lit_bench(test, &module_cases[SSD1327], TINYOLED_SCROLL_ROWS);

	prandom_seed_state(&random, 3);
	speckle(&bench->frame, &random, 0, 0, 2, 128, 1);
	update(bench);
	for (unsigned int i = 0; i < 3; i++) {
		memmove(bench->frame.cells, bench->frame.cells + 8 * 64, 120 * 64);
		KUNIT_EXPECT_LE(test, update(bench), WINDOW + 10 * BYTE);
	}

	fill_box(&bench->frame, 60, 60, 2, 1, 255);
	KUNIT_EXPECT_LE(test, update(bench), WINDOW + BYTE);
}

/* Lines scroll between a title and a status line, and then without the status line. */
static void area_test(struct kunit *test)
{
	struct rnd_state random;
	struct bench *bench = busy_bench(test, &module_cases[SSD1306], TINYOLED_SCROLL_ALL,
					 &random);
	unsigned int clocks;

	for (unsigned int i = 0; i < 8; i++) {
		scroll_between(&bench->frame, &random, 8, 56, 8);
		KUNIT_EXPECT_LE_MSG(test, update(bench), PAGE + WINDOW + 4 * BYTE, "line %u", i);
	}

	for (unsigned int i = 0; i < 10; i++) {
		scroll_between(&bench->frame, &random, 8, 64, 8);
		clocks = update(bench);
	}
	KUNIT_EXPECT_LE(test, clocks, PAGE + WINDOW);
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void shift_test(struct kunit *test)
{
	const struct module_case *row = test->param_value;
	bool shifts = row == &module_cases[OED042] || row == &module_cases[SSD1315];
	struct rnd_state random;
	struct bench *bench = busy_bench(test, row, TINYOLED_SCROLL_ALL, &random);

	for (unsigned int i = 0; i < 4; i++) {
		slide(&bench->frame, &random, 1, 4, i / 2);
		KUNIT_EXPECT_EQ(test, update(bench) <= WINDOW + MESSAGE + (8 + 3) * BYTE, shifts);
	}
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

/* Only the new columns travel, in each page, however often the start column has wrapped. */
static void pan_test(struct kunit *test)
{
	static const int moves[] = { 8, 1, 30, 30, 30, 30, 13, -8, -1, -30, -30, -30, -30 };
	struct rnd_state random;
	struct bench *bench = busy_bench(test, test->param_value, TINYOLED_SCROLL_ALL, &random);
	unsigned int pages = tinyoled_frame_rows(&bench->frame);

	if (!bench->panel.desc.controller->set_start_column)
		return;

	for (unsigned int i = 0; i < ARRAY_SIZE(moves); i++) {
		for (int step = 0; step < abs(moves[i]); step++)
			slide(&bench->frame, &random, 0, pages, moves[i] < 0);
		KUNIT_EXPECT_LE_MSG(test, update(bench),
				    pages * (WINDOW + abs(moves[i]) * BYTE), "move %u", i);
	}
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

#define MODULE_CASE(name) \
	KUNIT_CASE_PARAM_ATTR(name, module_gen_params, { .speed = KUNIT_SPEED_SLOW })

static struct kunit_case plan_tests[] = {
	KUNIT_CASE_SLOW(windows_test),
	KUNIT_CASE_SLOW(pointer_test),
	KUNIT_CASE_SLOW(mode_test),
	KUNIT_CASE_SLOW(realign_test),
	KUNIT_CASE_SLOW(end_of_scrolling_test),
	KUNIT_CASE_SLOW(area_test),
	MODULE_CASE(scroll_test),
	MODULE_CASE(scroll_all_test),
	MODULE_CASE(inverse_test),
	MODULE_CASE(shift_test),
	MODULE_CASE(pan_test),
	{ }
};

static struct kunit_suite plan_suite = { .name = "plan", .test_cases = plan_tests };

kunit_test_suite(plan_suite);
