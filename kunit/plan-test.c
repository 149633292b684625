// SPDX-License-Identifier: GPL-2.0-only
/*
 * Edits and scrolling through the planner, a controller and its chip model.
 */

#include <linux/moduleparam.h>

#include "bench.h"
#include "pixels.h"
#include "random.h"

/* Those of I2C at 100 kHz */
#define CAPACITY	482
#define MESSAGE		20
#define BYTE		9

static unsigned int effort = 1;
module_param(effort, uint, 0444);
MODULE_PARM_DESC(effort, "Multiplies the number of random sequences");

struct module_case {
	const char *name;
	const char *model;
	const char *driver;
	unsigned int sequences;
	/* Messages and bytes of commands before a whole frame, with a start line */
	unsigned int messages;
	unsigned int bytes;
	struct property_entry properties[2];
};

#define SSD1315 "tinyoled-ssd1315"
#define SSD1357 "weo012864u", "tinyoled-ssd1357"

static const struct module_case module_cases[] = {
	{ "72x40", "oed042", SSD1315, 1200, 2, 7 },
	{ "128x32", "ssd1306-32", SSD1315, 300, 2, 7,
	  { PROPERTY_ENTRY_U32("solomon,height", 32) } },
	{ "128x64", "ssd1306", SSD1315, 150, 1, 7 },
	{ "SH1106", "sh1106", SSD1315, 150, 8 + 5, 25 },
	{ "SSD1327", "rex128128d", "tinyoled-ssd1327", 120, 1, 8 },
	{ "CH1120", "wea160128b", "tinyoled-ch1120", 40, 1, 6 },
	{ "SSD1357", SSD1357, 40, 5, 7 },
	{ "SSD1357 in 565", SSD1357, 20, 5, 7,
	  { PROPERTY_ENTRY_STRING("solomon,pixel-format", "gray565") } },
};

KUNIT_ARRAY_PARAM_DESC(module, module_cases, name);

static struct bench *lit_bench(struct kunit *test, const struct module_case *row)
{
	struct bench *bench = bench_create(test, row->model, row->driver, row->properties);

	bench->bus.capacity = min_t(size_t, CAPACITY, tinyoled_frame_size(&bench->frame));
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);

	return bench;
}

/* Returns the clocks that it took. */
static unsigned int update(struct kunit *test, struct bench *bench)
{
	bench->clocks = 0;
	KUNIT_ASSERT_GE(test, tinyoled_ram_update(&bench->ram), 0);
	bench_expect_frame(bench);

	return bench->clocks;
}

/* Noise, with one pixel in @sparseness lit */
static void speckle(const struct tinyoled_frame *frame, struct rnd_state *random, unsigned int left,
		    unsigned int top, unsigned int width, unsigned int height,
		    unsigned int sparseness)
{
	for (unsigned int y = top; y < min(top + height, frame->height); y++) {
		for (unsigned int x = left; x < min(left + width, frame->width); x++) {
			u32 dice = prandom_u32_state(random);

			set_pixel(frame, x, y, (dice >> 8) % sparseness ? 0 : dice & 255);
		}
	}
}

/* Moves the picture up, or down if @rows is negative, and fills the gap. */
static void scroll(const struct tinyoled_frame *frame, struct rnd_state *random, int rows)
{
	unsigned int kept = frame->height - abs(rows);
	size_t pitch = tinyoled_frame_pitch(frame);

	if (frame->layout != TINYOLED_MONO_PAGES)
		memmove(frame->cells + max(-rows, 0) * pitch, frame->cells + max(rows, 0) * pitch,
			kept * pitch);

	for (unsigned int i = 0; frame->layout == TINYOLED_MONO_PAGES && i < kept; i++) {
		unsigned int y = rows > 0 ? i : frame->height - 1 - i;

		for (unsigned int x = 0; x < frame->width; x++)
			set_pixel(frame, x, y, 255 * level_at(frame, x, y + rows));
	}

	speckle(frame, random, 0, rows > 0 ? kept : 0, frame->width, abs(rows), 1);
}

static void random_step(struct bench *bench, struct rnd_state *random)
{
	const struct tinyoled_frame *frame = &bench->frame;
	unsigned int kind = random_between(random, 0, 19), width = frame->width;
	unsigned int x = random_between(random, 0, width - 1), height = frame->height;
	unsigned int y = random_between(random, 0, height - 1);

	if (kind < 5) {
		speckle(frame, random, x, y, random_between(random, 1, 24), 1 + y % 13, 1 + kind);
	} else if (kind < 9) {
		fill_box(frame, x, y, random_between(random, 1, width), 1 + x % 29, kind % 2 * 255);
	} else if (kind < 12) {
		for (unsigned int i = 0; i < x; i++)
			speckle(frame, random, random_between(random, 0, width - 1),
				random_between(random, 0, height - 1), 2, 1, 1);
	} else if (kind < 17) {
		scroll(frame, random, (kind % 2 ? 1 : -1) * (int)(kind < 14 ? 8 : 1 + y / 2));
	} else if (kind < 19) {
		bench->ram.view.right = (int)(x % 3) - 1;
		bench->ram.view.down = (int)(y % 3) - 1;
	} else {
		speckle(frame, random, 0, 0, width, height, x % 2 ? 1 : 40);
	}
}

static void random_test(struct kunit *test)
{
	const struct module_case *row = test->param_value;
	struct bench *bench = lit_bench(test, row);
	size_t size = tinyoled_frame_size(&bench->frame);
	unsigned int full = (size + row->bytes) * BYTE +
			    (DIV_ROUND_UP(size, bench->bus.capacity) + row->messages) * MESSAGE;
	struct rnd_state random;

	/* The newest frame and the bus's buffer come on top of these buffers. */
	KUNIT_EXPECT_LE(test, bench->ram.size + 2 * size, 6 * size);

	prandom_seed_state(&random, 8192);
	for (unsigned int i = 0; i < effort * row->sequences; i++) {
		for (unsigned int steps = random_between(&random, 1, 3); steps; steps--)
			random_step(bench, &random);

		KUNIT_ASSERT_LE_MSG(test, update(test, bench), full, "sequence %u", i);
		KUNIT_ASSERT_EQ(test, tinyoled_ram_update(&bench->ram), 0);
	}

	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

/* Only the new rows travel, at most one more page, and two windows and a start line */
static void scroll_test(struct kunit *test)
{
	static const int moves[] = { 8, 8, 8, 8, 8, 1, 6, 13, -8, -1, -16, 3 };
	const struct module_case *row = test->param_value;
	struct bench *bench = lit_bench(test, row);
	const struct tinyoled_frame *frame = &bench->frame;
	unsigned int cell_height = tinyoled_cell_height(frame->layout);
	struct rnd_state random;

	prandom_seed_state(&random, 64);
	speckle(frame, &random, 0, 0, frame->width, frame->height, 1);
	update(test, bench);

	for (unsigned int i = 0; i < ARRAY_SIZE(moves) && bench->panel.desc.ram_rows; i++) {
		unsigned int rows = DIV_ROUND_UP(abs(moves[i]), cell_height) +
				    (cell_height > 1 && i > 4);

		scroll(frame, &random, moves[i]);
		KUNIT_EXPECT_LE_MSG(test, update(test, bench),
				    rows * tinyoled_frame_pitch(frame) * BYTE + 250, "move %u", i);
	}
}

/* On the SSD1327: a window is two messages, and three bytes for each range that changes. */
static void windows_test(struct kunit *test)
{
	struct bench *bench = lit_bench(test, &module_cases[4]);
	const unsigned int range = 3 * BYTE, window = 2 * MESSAGE + range;
	const struct tinyoled_frame *frame = &bench->frame;

	KUNIT_EXPECT_EQ(test, update(test, bench), 0);

	fill_box(frame, 10, 10, 8, 5, 255);
	KUNIT_EXPECT_EQ(test, update(test, bench), window + range + 20 * BYTE);

	/* The last window again, though a little too large */
	fill_box(frame, 10, 11, 8, 4, 128);
	KUNIT_EXPECT_EQ(test, update(test, bench), MESSAGE + 20 * BYTE);

	/* A small gap is bridged, and a wide one is not. */
	fill_box(frame, 40, 50, 2, 1, 255);
	fill_box(frame, 46, 50, 2, 1, 255);
	fill_box(frame, 100, 50, 2, 1, 255);
	KUNIT_EXPECT_EQ(test, update(test, bench), 2 * window + range + 5 * BYTE);

	/* Side by side, at different heights */
	fill_box(frame, 0, 60, 12, 30, 255);
	fill_box(frame, 80, 75, 12, 30, 255);
	KUNIT_EXPECT_EQ(test, update(test, bench), 2 * (window + range + 180 * BYTE));

	/* An outline is its four sides. */
	fill_box(frame, 20, 20, 40, 20, 255);
	fill_box(frame, 22, 21, 36, 18, 0);
	KUNIT_EXPECT_LE(test, update(test, bench), 4 * (window + range) + (40 + 36) * BYTE);
}

static struct kunit_case plan_tests[] = {
	KUNIT_CASE_SLOW(windows_test),
	KUNIT_CASE_PARAM_ATTR(scroll_test, module_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_PARAM_ATTR(random_test, module_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	{ }
};

static struct kunit_suite plan_suite = { .name = "plan", .test_cases = plan_tests };

kunit_test_suite(plan_suite);
