// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each controller's commands against its chip model. The panels' modules must
 * be loaded.
 */

#include <kunit/device.h>

#include "display/core/panel.h"
#include "random.h"
#include "script.h"

#define ROUNDS 40

struct panel_case {
	const char *model;
	const char *driver;
	/* The maker's init, and where the driver departs from it on purpose */
	const char *listing;
	/* Settings that an earlier program may have left behind */
	const char *mess;
};

#define STEEP_GRAYS "b8 0102030405060708090a0b0c0d0e3f "

static const struct panel_case panel_cases[] = {
	{ "oed042", "tinyoled-ssd1315", OED042_INIT OED042_CLEAR "af",
	  "20 01 55 81 01 a0 a5 a7 a8 1f ad 00 c0 d3 09 d5 11 d9 11 da 22 db 00" },
	{ "rex128128d", "tinyoled-ssd1327", REX128128D_INIT REX128128D_CLEAR "af",
	  "81 00 a0 06 a1 09 a2 09 a7 a8 1f ab 00 b1 11 b3 11 b6 01 bc 00 be 00 d5 63 "
	  STEEP_GRAYS "fd 16" },
};

KUNIT_ARRAY_PARAM_DESC(panel, panel_cases, model);

struct bench {
	struct tinyoled_panel panel;
	struct tinyoled_bus bus;
	struct tinyoled_frame frame;
	struct script *script;
	/* Counts down; the transfer that takes it to 0 fails. */
	int fuse;
	/* Short and odd, so that commands and rows are split over transfers */
	u8 payload[13];
};

static int bench_send(struct tinyoled_bus *bus, enum tinyoled_channel channel, size_t len)
{
	struct bench *bench = container_of(bus, struct bench, bus);
	struct sim_spi_format format = {
		.hz = bench->panel.desc.max_spi_hz,
		.dc = channel == TINYOLED_DATA ? SIM_HIGH : SIM_LOW,
	};

	if (!--bench->fuse)
		return -EIO;

	sim_chip_spi_write(bench->script->chip, &format, bus->payload, len, bench->script->now_ns);

	return 0;
}

static struct bench *bench_create(struct kunit *test)
{
	const struct panel_case *row = test->param_value;
	const struct device_driver *driver = driver_find(row->driver, &spi_bus_type);
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);
	const struct tinyoled_panel_desc *desc;

	KUNIT_ASSERT_NOT_NULL_MSG(test, driver, "%s is not loaded", row->driver);
	KUNIT_ASSERT_NOT_NULL(test, bench);
	desc = driver->of_match_table[0].data;

	bench->script = script_start(test, row->model, "");
	script_run(bench->script, SETTLE);

	bench->bus.send = bench_send;
	bench->bus.payload = bench->payload;
	bench->bus.capacity = sizeof(bench->payload);

	bench->frame = (struct tinyoled_frame){ NULL, desc->layout, desc->width, desc->height };
	bench->frame.cells = kunit_kzalloc(test, tinyoled_frame_size(&bench->frame), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, bench->frame.cells);

	bench->panel.bus = &bench->bus;
	bench->panel.desc = *desc;
	bench->panel.dev = kunit_device_register(test, row->model);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench->panel.dev);
	if (desc->controller->configure)
		KUNIT_ASSERT_EQ(test, desc->controller->configure(&bench->panel), 0);

	return bench;
}

static int light(struct bench *bench)
{
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	struct tinyoled_window whole = tinyoled_whole_frame(&bench->frame);

	return controller->init(&bench->panel) ?:
	       controller->write(&bench->panel, &bench->frame, &whole) ?:
	       controller->set_lit(&bench->panel, true);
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
	struct bench *bench = bench_create(test);

	KUNIT_ASSERT_EQ(test, light(bench), 0);
	expect_makers_settings(test, bench);
}

static void init_without_reset_test(struct kunit *test)
{
	const struct panel_case *row = test->param_value;
	struct bench *bench = bench_create(test);

	script_run(bench->script, row->mess);
	KUNIT_ASSERT_EQ(test, light(bench), 0);
	expect_makers_settings(test, bench);
}

static void dark_test(struct kunit *test)
{
	struct bench *bench = bench_create(test);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;

	KUNIT_ASSERT_EQ(test, light(bench), 0);
	KUNIT_EXPECT_TRUE(test, sim_chip_is_lit(bench->script->chip));
	KUNIT_ASSERT_EQ(test, controller->set_lit(&bench->panel, false), 0);
	KUNIT_EXPECT_FALSE(test, sim_chip_is_lit(bench->script->chip));

	KUNIT_ASSERT_EQ(test, light(bench), 0);
	KUNIT_ASSERT_EQ(test, controller->init(&bench->panel), 0);
	KUNIT_EXPECT_FALSE(test, sim_chip_is_lit(bench->script->chip));
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void expect_frame_on_glass(struct kunit *test, struct bench *bench)
{
	const struct tinyoled_frame *frame = &bench->frame;
	const u8 *levels = script_glass(bench->script);

	for (unsigned int y = 0; y < frame->height; y++) {
		for (unsigned int x = 0; x < frame->width; x++) {
			unsigned int shift = x % 2 ? 0 : 4;
			u8 level = frame->layout == TINYOLED_GRAY4 ?
				   frame->cells[(y * frame->width + x) / 2] >> shift & 15 :
				   frame->cells[y / 8 * frame->width + x] >> y % 8 & 1;

			if (levels[y * frame->width + x] != level)
				KUNIT_FAIL_AND_ABORT(test, "pixel %u,%u is not %u", x, y, level);
		}
	}
}

static void window_test(struct kunit *test)
{
	struct bench *bench = bench_create(test);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	const struct tinyoled_frame *frame = &bench->frame;
	struct tinyoled_window window = tinyoled_whole_frame(frame);
	const unsigned int columns = window.columns, rows = window.rows;
	struct rnd_state random;

	prandom_seed_state(&random, 1327);
	KUNIT_ASSERT_EQ(test, light(bench), 0);

	for (unsigned int round = 0; round < ROUNDS; round++) {
		size_t before = sim_chip_data_bytes(bench->script->chip);

		for (unsigned int row = 0; row < window.rows; row++)
			prandom_bytes_state(&random,
					    tinyoled_window_start(frame, &window) + row * columns,
					    window.columns);

		KUNIT_ASSERT_EQ(test, controller->write(&bench->panel, frame, &window), 0);
		expect_frame_on_glass(test, bench);
		KUNIT_EXPECT_EQ(test, sim_chip_data_bytes(bench->script->chip) - before,
				window.columns * window.rows);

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
	struct bench *bench = bench_create(test);
	int transfers;

	KUNIT_ASSERT_EQ(test, light(bench), 0);
	transfers = -bench->fuse;

	/* Between the first and the last few, all are rows of the picture. */
	for (int failing = 1; failing <= transfers; failing++) {
		if (failing > 10 && failing < transfers - 3)
			continue;

		bench->fuse = failing;
		KUNIT_EXPECT_EQ_MSG(test, light(bench), -EIO, "transfer %d", failing);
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
