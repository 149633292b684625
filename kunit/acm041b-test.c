// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ACM041B's driver against each firmware that the datasheet allows.
 */

#include "bench.h"
#include "pixels.h"
#include "random.h"

struct firmware_case {
	const char *name;
	const char *options;
	struct property_entry properties[2];
};

#define IN_PAGES { PROPERTY_ENTRY_STRING("amson,bitmap-layout", "pages") }

static const struct firmware_case firmware_cases[] = {
	{ "gaps, rows", "" },
	{ "gaps, pages", "option:pages=1 option:shows_at_once=1", IN_PAGES },
	{ "counting, rows", "option:counts=1 option:shows_at_once=1" },
	{ "counting, pages", "option:counts=1 option:pages=1", IN_PAGES },
	{ "counting, slow", "option:counts=1 option:slow_us=9000" },
};

KUNIT_ARRAY_PARAM_DESC(firmware, firmware_cases, name);

static struct bench *lit_bench(struct kunit *test)
{
	const struct firmware_case *row = test->param_value;
	struct bench *bench = bench_create(test, "acm041b", "tinyoled-acm041b", row->properties);

	script_run(bench->script, row->options);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);

	return bench;
}

static int write_frame(struct bench *bench)
{
	const struct tinyoled_write whole = { .ranges = tinyoled_whole_frame(&bench->frame) };

	return bench->panel.desc.controller->write(&bench->panel, &bench->frame, &whole);
}

static void expect_clean(struct kunit *test, struct bench *bench)
{
	bench_expect_frame(bench);
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
	KUNIT_EXPECT_STREQ(test, script_settings(bench->script), "f1\nf6 00\n");
}

/* The first two bytes of the bitmap, whichever its layout */
static void set_start(struct bench *bench, bool pages, const u8 *bytes)
{
	for (unsigned int i = 0; i < 16; i++)
		set_pixel(&bench->frame, pages ? i / 8 : i / 8 * 8 + 7 - i % 8, pages ? i % 8 : 0,
			  255 * (bytes[i / 8] >> i % 8 & 1));
}

static void first_bytes_test(struct kunit *test)
{
	static const u8 starts[][2] = {
		{ 0x7f, 0xff }, { 0x80, 0x00 }, { 0x9e, 0x05 }, { 0xd0, 0x00 }, { 0xf6, 0x01 },
		{ 0xff, 0xff }, { 'a', 't' }, { 'A', 'T' }, { 'a', 'T' }, { 'A', 't' },
		{ 0x80 | 'a', 't' }, { 0x80 | 'A', 'T' }, { 'a', 'u' }, { 'E', 'E' },
	};
	const struct firmware_case *row = test->param_value;
	struct bench *bench = lit_bench(test);
	struct rnd_state random;

	prandom_seed_state(&random, 41);
	for (unsigned int i = 0; i < ARRAY_SIZE(starts); i++) {
		prandom_bytes_state(&random, bench->frame.cells, 1024);
		set_start(bench, row->properties[0].name, starts[i]);
		KUNIT_ASSERT_EQ(test, write_frame(bench), 0);
		bench_expect_frame(bench);
	}

	expect_clean(test, bench);
}

/* Returns how long the module's own clock says that it took. */
static u64 update(struct kunit *test, struct bench *bench, u8 *shadow)
{
	u64 started_ns = bench->script->now_ns;

	KUNIT_ASSERT_EQ(test,
			bench->panel.desc.controller->update(&bench->panel, &bench->frame, shadow),
			0);
	memcpy(shadow, bench->frame.cells, 1024);
	bench_expect_frame(bench);

	return bench->script->now_ns - started_ns;
}

static void update_test(struct kunit *test)
{
	const struct firmware_case *row = test->param_value;
	struct bench *bench = lit_bench(test);
	u8 *shadow = test_allocate(test, 1024);
	bool slow = strstr(row->name, "slow");
	struct rnd_state random;
	u64 bitmap_ns;

	prandom_seed_state(&random, 128);
	prandom_bytes_state(&random, bench->frame.cells + 1, 1023);
	bitmap_ns = update(test, bench, shadow);
	KUNIT_EXPECT_EQ(test, update(test, bench, shadow), 0);

	fill_box(&bench->frame, 10, 50, 40, 8, 255);
	KUNIT_EXPECT_LT(test, update(test, bench, shadow) * (slow ? 4 : 12), bitmap_ns);

	for (unsigned int edits = 1; edits < 40; edits += 2) {
		for (unsigned int i = 0; i < edits; i++)
			fill_box(&bench->frame, random_between(&random, 8, 127),
				 random_between(&random, 0, 63), 1 + i % 5, 1 + i % 3, i % 2 * 255);
		if (update(test, bench, shadow) > bitmap_ns)
			KUNIT_EXPECT_TRUE_MSG(test, slow, "%u edits", edits);
	}

	expect_clean(test, bench);
}

/* Starts the module again after an error, as the core does. Returns whether there was one. */
static bool recover(struct kunit *test, struct bench *bench, int error)
{
	int attempts;

	for (attempts = 0; error; attempts++) {
		KUNIT_ASSERT_LT(test, attempts, 3);
		tinyoled_panel_state_lost(&bench->panel, error);
		error = bench_light(bench);
	}

	return attempts;
}

static void fault_test(struct kunit *test)
{
	static const char *const faults[] = {
		"option:mute=1", "option:mute=2", "option:late_ms=100", "option:late_ms=550",
		"option:late_ms=900", "option:stray=1", "option:restart_ms=0",
		"option:restart_ms=40", "option:restart_ms=200", "option:restart_ms=700",
		"option:cut=1", "option:cut=2", "option:cut=500", "option:cut=1022",
		"option:cut=1023", "option:at_mode=1",
	};
	struct bench *bench = lit_bench(test);
	u8 *shadow = test_allocate(test, 1024);
	struct rnd_state random;

	prandom_seed_state(&random, 115200);
	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(faults); i++) {
		const char *fault = faults[i / 2];
		int ret;

		/* Each strikes a bitmap, and then a command if that is long enough to cut. */
		if (i % 2 && strlen(fault) > strlen("option:cut=1") && strstr(fault, "cut"))
			continue;

		memcpy(shadow, bench->frame.cells, 1024);
		if (i % 2)
			fill_box(&bench->frame, 20, 20, 9, 9, 255);
		else
			prandom_bytes_state(&random, bench->frame.cells, 1024);

		script_run(bench->script, fault);
		ret = bench->panel.desc.controller->update(&bench->panel, &bench->frame, shadow);

		KUNIT_EXPECT_TRUE_MSG(test, recover(test, bench, ret), "%s went unnoticed", fault);
		expect_clean(test, bench);
	}
}

/* In this AT mode, an answer proves nothing. */
static void answering_at_mode_test(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_BOOL("amson,starts-in-at-mode"),
		{ }
	};
	struct bench *bench = bench_create(test, "acm041b", "tinyoled-acm041b", properties);

	script_run(bench->script, "option:counts=1 option:at_mode=1 option:answers_text=1");
	fill_box(&bench->frame, 20, 20, 9, 9, 255);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	expect_clean(test, bench);

	script_run(bench->script, "option:restart_ms=0");
	recover(test, bench, -EPROTO);
	expect_clean(test, bench);

	/* It has not restarted, so the escape starts a bitmap. */
	script_run(bench->script, "option:stray=1");
	recover(test, bench, -EPROTO);
	expect_clean(test, bench);
}

static void brightness_test(struct kunit *test)
{
	struct bench *bench = lit_bench(test);

	bench->panel.brightness = 4;
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_EXPECT_STREQ(test, script_settings(bench->script),
			   "f1\nf6 00\nf2 04\nf2 came 1 times\n");

	script_run(bench->script, "option:restart_ms=0");
	recover(test, bench, -EPROTO);
	KUNIT_EXPECT_STREQ(test, script_settings(bench->script),
			   "f1\nf6 00\nf2 04\nf2 came 2 times\n");
}

static const struct firmware_case slow_cases[] = {
	{ "slow to light", "option:light_ms=120" },
	{ "slow with large shapes", "option:pixel_us=20" },
	{ "always slow", "option:slow_us=60000" },
};

KUNIT_ARRAY_PARAM_DESC(slow, slow_cases, name);

/* Neither an update nor a refresh's "display on" is taken for a restart. */
static void slow_commands_test(struct kunit *test)
{
	const struct firmware_case *row = test->param_value;
	struct bench *bench = bench_create(test, "acm041b", "tinyoled-acm041b", NULL);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	u8 *shadow = test_allocate(test, 1024);
	unsigned int restarts;

	script_run(bench->script, row->options);
	restarts = recover(test, bench, bench_light(bench));

	for (unsigned int i = 0; i < 12; i++) {
		memcpy(shadow, bench->frame.cells, 1024);
		fill_box(&bench->frame, 8, 8, i % 2 ? 3 : 100, i % 2 ? 3 : 50, i % 4 % 3 ? 0 : 255);
		restarts += recover(test, bench,
				    controller->update(&bench->panel, &bench->frame, shadow));
		restarts += recover(test, bench, controller->set_lit(&bench->panel, true));
	}

	expect_clean(test, bench);
	KUNIT_EXPECT_EQ(test, restarts, 0);
}

#define FIRMWARE_CASE(name) \
	KUNIT_CASE_PARAM_ATTR(name, firmware_gen_params, { .speed = KUNIT_SPEED_SLOW })

static struct kunit_case acm041b_tests[] = {
	FIRMWARE_CASE(first_bytes_test),
	FIRMWARE_CASE(update_test),
	FIRMWARE_CASE(fault_test),
	FIRMWARE_CASE(brightness_test),
	KUNIT_CASE_PARAM_ATTR(slow_commands_test, slow_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_SLOW(answering_at_mode_test),
	{ }
};

static struct kunit_suite acm041b_suite = { .name = "acm041b", .test_cases = acm041b_tests };

kunit_test_suite(acm041b_suite);
