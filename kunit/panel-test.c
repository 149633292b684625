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
	struct property_entry properties[3];
};

#define SH1106_LOWER_PAGES \
	"b4 00 10 zeros=132 b5 00 10 zeros=132 b6 00 10 zeros=132 b7 00 10 zeros=132 "
#define CH1120_MORE_MESS "d5 00 d8 00 d9 00 da 03 db 01 dc 01 dd 01 de 00 fd 00 00"
#define STEEP_GRAYS "b8 0102030405060708090a0b0c0d0e3f "

#define BOARD(settings) "d3 00 40 a1 c8 a4 a6 " settings " 20 00 21 00 7f 22 00 07 zeros=1024 af"
#define BOARD_MESS "55 81 01 a0 a5 a7 a8 1f c0 d3 09 d5 11 d9 11 da 02 db 00 "

#define SSD1305(settings) \
	"d5 f0 ad 8e d8 05 a1 c8 da 12 91 3f 3f 3f 3f 81 80 db 34 " settings \
	" 20 00 21 00 83 22 00 07 zeros=1056 af"
#define SH1107_MESS "21 81 01 a1 a5 a7 a8 1f ad 8a c8 d3 09 d5 11 d9 11 db 00 dc 09 e0"
#define SSD1322_MESS \
	"a0 d:0701 a1 d:09 a2 d:09 a4 a8 d:0102 ab d:00 b1 d:33 b3 d:00 b4 d:a2b5 b5 d:0f " \
	"b6 d:01 b8 d:0102030405060708090a0b0c0d0e3f 00 bb d:00 be d:00 c7 d:00 ca d:7f " \
	"d1 d:8220 fd d:16"

#define WEO(remap) "weo012864u", "tinyoled-ssd1357", \
	WEO012864U_INIT WEO012864U_CLEAR "a0 d:" remap "10 af", \
	"a0 d:e100 a1 d:09 a2 d:09 a7 b1 d:11 b3 d:18 b6 d:01 bb d:00 be d:00 c1 d:010203 " \
	"c7 d:00 ca d:3f 96 d:0100000001 9f b8 d:0102030405060708090a0b0c0d0e0f101112131415161718" \
	"191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3eb4 fd d:16"

static const struct panel_case panel_cases[] = {
	{ "SSD1315", "oed042", "tinyoled-ssd1315", OED042_INIT OED042_CLEAR "af",
	  BOARD_MESS "20 01 ad 00 a3 01 09" },
	{ "SSD1306", "ssd1306", "tinyoled-ssd1315", BOARD("d9 f1 db 20 81 cf 8d 14"),
	  BOARD_MESS "20 01 a3 01 09" },
	{ "SSD1306 with 32 rows", "ssd1306-32", "tinyoled-ssd1315",
	  BOARD("a8 1f da 02 d9 f1 db 20 81 cf 8d 14"), BOARD_MESS "da 32",
	  { HEIGHT(32) } },
	{ "SSD1315 on a board", "ssd1315", "tinyoled-ssd1315",
	  BOARD("d5 90 d9 22 db 30 81 b0 8d 14"), BOARD_MESS },
	{ "SSD1315 sold as an SSD1306", "ssd1306-clone", "tinyoled-ssd1315",
	  BOARD("d9 f1 db 20 81 cf 8d 14"), BOARD_MESS },
	{ "SSD1309", "ssd1309", "tinyoled-ssd1315", BOARD("d5 a0 d9 d3 db 20 81 6f"),
	  BOARD_MESS "fd 16" },
	{ "SH1106", "sh1106", "tinyoled-ssd1315",
	  "a1 c8 b0 00 10 zeros=132 b1 00 10 zeros=132 b2 00 10 zeros=132 b3 00 10 zeros=132 "
	  SH1106_LOWER_PAGES "af", BOARD_MESS "30 ad 8a" },
	{ "SSD1327 of Waveshare", "waveshare-1in5", "tinyoled-ssd1327",
	  REX128128D_INIT REX128128D_CLEAR "81 80 bc 08 d5 62 af", "a0 06 a1 09 a7 fd 16" },
	{ "SSD1327", "rex128128d", "tinyoled-ssd1327", REX128128D_INIT REX128128D_CLEAR "af",
	  "81 00 a0 06 a1 09 a2 09 a7 a8 1f ab 00 b1 11 b3 11 b6 01 bc 00 be 00 d5 63 "
	  STEEP_GRAYS "fd 16" },
	{ "SSD1357 in gray", WEO("92"), },
	{ "SSD1357 in mono", WEO("12"), { PROPERTY_ENTRY_STRING("solomon,pixel-format", "mono") } },
	{ "SSD1357 in gray565", WEO("52"),
	  { PROPERTY_ENTRY_STRING("solomon,pixel-format", "gray565") } },
	{ "CH1120", "wea160128b", "tinyoled-ch1120", WEA160128B_INIT WEA160128B_CLEAR "af",
	  "20 01 48 00 49 00 4b 00 81 00 93 1f 94 00 a1 a2 09 a5 a7 a8 1f ac 01 ad 07 c0 d3 09 "
	  CH1120_MORE_MESS },
	{ "SSD1306, 64x48", "ssd1306-64x48", "tinyoled-ssd1315",
	  BOARD("a8 2f d9 f1 db 20 81 cf 8d 14"), BOARD_MESS,
	  { WIDTH(64), HEIGHT(48) } },
	{ "SSD1306, 72x40", "ssd1306-72x40", "tinyoled-ssd1315",
	  BOARD("a8 27 ad 30 d9 22 db 20 81 cf 8d 14"), BOARD_MESS "ad 00",
	  { WIDTH(72), HEIGHT(40) } },
	{ "SSD1306, 96x16", "ssd1306-96x16", "tinyoled-ssd1315",
	  BOARD("a8 0f da 02 d9 f1 db 20 81 cf 8d 14"), BOARD_MESS "da 12",
	  { WIDTH(96), HEIGHT(16) } },
	{ "SSD1316", "ssd1316-32", "tinyoled-ssd1315",
	  "a1 c0 a8 1f da 12 d5 80 d9 22 db 20 81 45 8d 15 20 00 21 00 7f 22 00 04 zeros=640 af",
	  BOARD_MESS "c8 23 30 d6 01", { PROPERTY_ENTRY_BOOL("tinyoled,ssd1316") } },
	{ "SSD1305", "ssd1305", "tinyoled-ssd1315", SSD1305("a8 1f d9 c2"),
	  BOARD_MESS "d8 30 91 1f 1f 1f 1f" },
	{ "SSD1305, 128x64", "ssd1305-64", "tinyoled-ssd1315", SSD1305("d9 f1"), BOARD_MESS,
	  { WIDTH(128), HEIGHT(64) } },
	{ "SH1107", "sh1107", "tinyoled-ssd1315", SH1107_INIT SH1107_CLEAR "af", SH1107_MESS },
	{ "SH1107, 128x64", "sh1107-128x64", "tinyoled-ssd1315",
	  SH1107_INIT SH1107_CLEAR "a8 3f d3 60 af", SH1107_MESS,
	  { WIDTH(128), HEIGHT(64) } },
	{ "SH1107, 80x128", "sh1107-80x128", "tinyoled-ssd1315",
	  SH1107_INIT SH1107_CLEAR "a8 4f d3 68 af", SH1107_MESS,
	  { WIDTH(80), HEIGHT(128) } },
	{ "SH1107, 96x96", "sh1107-96x96", "tinyoled-ssd1315",
	  SH1107_INIT SH1107_CLEAR "a8 5f d3 70 af", SH1107_MESS,
	  { WIDTH(96), HEIGHT(96) } },
	{ "SSD1322", "ssd1322", "tinyoled-ssd1322",
	  SSD1322_USUAL_INIT SSD1322_CLEAR "af",
	  SSD1322_MESS },
	{ "SSD1322, NHD-2.7", "ssd1322-nhd", "tinyoled-ssd1322",
	  SSD1322_INIT("16", "f2", "04") SSD1322_CLEAR "af", "a7",
	  { PROPERTY_ENTRY_STRING("tinyoled,glass", "nhd-2.7") } },
	{ "SSD1325", "ssd1325", "tinyoled-ssd1327", SSD1325_INIT SSD1325_CLEAR "af",
	  "81 00 85 a0 05 a1 09 a2 09 a6 a8 1f b0 08 b1 11 b2 02 b3 11 b4 07 b8 0000000000000000" },
	{ "SSD1362", "ssd1362", "tinyoled-ssd1327", SSD1362_INIT SSD1362_CLEAR "af",
	  "23 30 a0 06 a1 09 a2 09 a3 01 10 a7 a8 1f ab 00 ad 9e b1 11 b3 11 b5 0f b6 01 fd 16" },
	{ "SSD1362, Futaba", "ssd1362-futaba", "tinyoled-ssd1327",
	  SSD1362_INIT SSD1362_CLEAR "81 87 ad 9e b1 11 b3 f0 bc 04 bd 00 be 05 af", "bd 01",
	  { PROPERTY_ENTRY_STRING("tinyoled,glass", "futaba") } },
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

/* The filler is no valid argument of most commands, so the model's reports of that go unread. */
static void init_within_a_command_test(struct kunit *test)
{
	static const u8 opcodes[] = { 0x15, 0x20, 0x21, 0x26, 0x29, 0x2c, 0x81, 0x8d, 0x96, 0xa0,
				      0xa3, 0xab, 0xad, 0xb8, 0xfd };
	struct bench *bench = case_bench(test);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	const char *settings;

	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	settings = script_settings(bench->script);

	for (unsigned int i = 0; i < ARRAY_SIZE(opcodes); i++) {
		script_send_spi(bench->script, SIM_LOW, &opcodes[i], 1);
		KUNIT_ASSERT_EQ(test, controller->init(&bench->panel, TINYOLED_INIT_UNKNOWN), 0);
		KUNIT_ASSERT_EQ(test, tinyoled_bus_flush(&bench->bus), 0);
		KUNIT_EXPECT_FALSE_MSG(test, sim_chip_is_lit(bench->script->chip), "after %02x",
				       opcodes[i]);
		script_run(bench->script, "af");
	}

	sim_chip_pardon(bench->script->chip);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_EXPECT_STREQ(test, script_settings(bench->script), settings);
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void dark_test(struct kunit *test)
{
	struct bench *bench = case_bench(test);
	const struct tinyoled_controller *controller = bench->panel.desc.controller;

	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_EXPECT_TRUE(test, sim_chip_is_lit(bench->script->chip));
	KUNIT_ASSERT_EQ(test, controller->set_lit(&bench->panel, false), 0);
	KUNIT_ASSERT_EQ(test, tinyoled_bus_flush(&bench->bus), 0);
	KUNIT_EXPECT_FALSE(test, sim_chip_is_lit(bench->script->chip));

	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_ASSERT_EQ(test, controller->init(&bench->panel, TINYOLED_INIT_UNKNOWN), 0);
	KUNIT_ASSERT_EQ(test, tinyoled_bus_flush(&bench->bus), 0);
	KUNIT_EXPECT_FALSE(test, sim_chip_is_lit(bench->script->chip));
	KUNIT_EXPECT_STREQ(test, script_violations(bench->script), "");
}

static void write_window(struct kunit *test, struct bench *bench,
			 const struct tinyoled_window *window)
{
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	struct tinyoled_write write = {
		.set = TINYOLED_SET_COLUMNS | TINYOLED_SET_HIGH_NIBBLE | TINYOLED_SET_ROWS,
		.paged = controller->addressing == TINYOLED_PAGES,
		.ranges = *window,
		.address = bench->panel.desc.first_column + window->column,
	};
	unsigned int rows = write.paged ? 1 : window->rows;

	write.cells = window->columns * rows;
	for (write.row = window->row; write.row < window->row + window->rows; write.row += rows)
		KUNIT_ASSERT_EQ(test, controller->write(&bench->panel, &bench->frame, &write), 0);
	KUNIT_ASSERT_EQ(test, tinyoled_bus_flush(&bench->bus), 0);
}

static void window_test(struct kunit *test)
{
	struct bench *bench = case_bench(test);
	const struct tinyoled_frame *frame = &bench->frame;
	struct tinyoled_window window = tinyoled_whole_frame(frame);
	const unsigned int cell_bytes = tinyoled_cell_bytes(&bench->panel.desc);
	const unsigned int columns = window.columns, rows = window.rows;
	const struct panel_case *row = test->param_value;
	/* An address of that chip is two cells wide. */
	const unsigned int unit = strcmp(row->driver, "tinyoled-ssd1322") ? 1 : 2;
	struct rnd_state random;

	prandom_seed_state(&random, 1327);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);

	for (unsigned int round = 0; round < ROUNDS; round++) {
		size_t before = sim_chip_data_bytes(bench->script->chip);
		unsigned int sent_columns = round_up(window.column + window.columns, unit) -
					    round_down(window.column, unit);

		bench_scribble(bench, &random, &window);

		write_window(test, bench, &window);
		bench_expect_frame(bench);
		KUNIT_EXPECT_EQ(test, sim_chip_data_bytes(bench->script->chip) - before,
				sent_columns * window.rows * cell_bytes);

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
	PANEL_CASE(init_within_a_command_test),
	PANEL_CASE(dark_test),
	PANEL_CASE(window_test),
	PANEL_CASE(error_test),
	{ }
};

static struct kunit_suite panel_suite = { .name = "panel", .test_cases = panel_tests };

kunit_test_suite(panel_suite);
