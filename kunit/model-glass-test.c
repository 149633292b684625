// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models put each pixel where the datasheets say.
 */

#include <linux/string.h>

#include "script.h"

#define OED	"oed042", SETTLE OED042_INIT OED042_CLEAR "af "
#define REX	"rex128128d", SETTLE REX128128D_INIT REX128128D_CLEAR "af "

struct glass_case {
	const char *name;
	const char *model;
	const char *script;
	/* "x,y=level" for each pixel that differs from the background, in reading order */
	const char *pixels;
	u8 background;
};

static const struct glass_case glass_cases[] = {
	{ "SSD1315: the corners", OED "21 1c 1c d:01 21 63 63 22 04 04 d:80", "0,0=1 71,39=1" },
	{ "SSD1315: beside the glass", OED "21 1b 1b d:ff 21 64 64 d:ff", "" },
	{ "SSD1315: a window wraps by rows", OED "21 1c 1d 22 01 02 d:0102040810",
	  "1,9=1 0,12=1 0,18=1 1,19=1" },
	{ "SSD1315: a window wraps by columns", OED "20 01 21 1c 1d 22 01 02 d:010204",
	  "0,8=1 1,10=1 0,17=1" },
	{ "SSD1315: page mode", OED "20 02 b2 0d 11 d:0101", "1,16=1 2,16=1" },
	{ "SSD1315: the start line wraps at 64", OED "21 1c 1c d:01 7f", "0,1=1" },
	{ "SSD1315: the offset shifts the lines", OED "21 1c 1c d:01 d3 02", "" },
	{ "SSD1315: 64 rows show the last 40", OED "21 1c 1c 22 03 03 d:01 a8 3f", "0,0=1" },
	{ "SSD1315: the scan flips at once", OED "21 1c 1c d:01 c0", "0,39=1" },
	{ "SSD1315: remapping moves only new data", OED "21 1c 1c d:01 a0 21 1c 1c 22 00 00 d:02",
	  "0,0=1 71,1=1" },
	{ "SSD1315: sequential COM pads interleave", OED "21 1c 1c 22 04 04 d:c0 da 02",
	  "0,37=1 0,39=1" },
	{ "SSD1315: inverse", OED "21 1c 1c d:01 a7", "0,0=0", 1 },
	{ "SSD1315: all lit", OED "a5", "", 1 },
	{ "SSD1315: off", OED "21 1c 1c d:ff ae", "" },
	{ "SSD1315: I2C with single bytes, then a stream", OED "i2c:8021801c801dc0014002",
	  "0,0=1 1,1=1" },
	{ "SSD1315: a command split over messages", OED "i2c:0021 i2c:001d1d i2c:4001", "1,0=1" },

	{ "SSD1327: the corners", REX "d:12 15 3f 3f 75 7f 7f d:0f", "0,0=1 1,0=2 127,127=15" },
	{ "SSD1327: swapped nibbles", REX "a0 53 d:12", "0,0=2 1,0=1" },
	{ "SSD1327: turned", REX "a0 42 " REX128128D_CLEAR "d:12", "126,127=2 127,127=1" },
	{ "SSD1327: a window wraps by rows", REX "15 01 02 75 05 06 d:1020304050",
	  "2,5=5 4,5=2 2,6=3 4,6=4" },
	{ "SSD1327: a window wraps by columns", REX "a0 55 15 01 02 75 05 06 d:102030",
	  "2,5=1 4,5=3 2,6=2" },
	{ "SSD1327: the start line wraps at 128", REX "d:f0 a1 78", "0,8=15" },
	{ "SSD1327: unsplit COM pads interleave", REX "75 7e 7f 15 00 00 d:1020 a0 11",
	  "0,125=1 0,127=2" },
	{ "SSD1327: inverse", REX "d:1f a7", "0,0=14 1,0=0", 15 },
	{ "SSD1327: all lit", REX "a5", "", 15 },
	{ "SSD1327: a6 is all dark", REX "d:ff a6", "" },
	{ "SSD1327: locked", REX "fd 16 a7 d:ff fd 12 d:30", "0,0=3" },
};

KUNIT_ARRAY_PARAM_DESC(glass, glass_cases, name);

static void glass_test(struct kunit *test)
{
	const struct glass_case *row = test->param_value;
	struct script *script = script_start(test, row->model, "");
	const struct sim_glass *glass = sim_chip_glass(script->chip);
	char pixels[128] = "";
	const u8 *levels;
	size_t len = 0;

	script_run(script, row->script);
	levels = script_glass(script);
	for (unsigned int i = 0; i < glass->width * glass->height; i++) {
		if (levels[i] != row->background)
			len += scnprintf(pixels + len, sizeof(pixels) - len, "%u,%u=%u ",
					 i % glass->width, i / glass->width, levels[i]);
	}

	KUNIT_EXPECT_STREQ(test, strim(pixels), row->pixels);
}

static void garbage_test(struct kunit *test)
{
	struct script *script = script_start(test, "rex128128d", "");
	const u8 *levels;

	script_run(script, SETTLE REX128128D_INIT "af");
	levels = script_glass(script);
	for (u8 level = 0; level < 16; level++)
		KUNIT_EXPECT_NOT_NULL(test, memchr(levels, level, 128 * 128));
}

static struct kunit_case model_glass_tests[] = {
	KUNIT_CASE_PARAM_ATTR(glass_test, glass_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_SLOW(garbage_test),
	{ }
};

static struct kunit_suite model_glass_suite = {
	.name = "model-glass",
	.test_cases = model_glass_tests,
};

kunit_test_suite(model_glass_suite);
