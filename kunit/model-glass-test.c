// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models put each pixel where the datasheets say.
 */

#include <linux/string.h>

#include "script.h"

#define OED	"oed042", SETTLE OED042_INIT OED042_CLEAR "af "
#define REX	"rex128128d", SETTLE REX128128D_INIT REX128128D_CLEAR "af "
#define WEO	"weo012864u", SETTLE WEO012864U_INIT WEO012864U_CLEAR "af "
#define WEA	"wea160128b", SETTLE WEA160128B_INIT WEA160128B_CLEAR "af "
#define S22	"ssd1322", SETTLE SSD1322_USUAL_INIT SSD1322_CLEAR "af "
#define NHD	"ssd1322-nhd", SETTLE SSD1322_INIT("16", "f2", "04") SSD1322_CLEAR "af "
#define S25	"ssd1325", SETTLE SSD1325_INIT SSD1325_CLEAR "af "
#define S62	"ssd1362", SETTLE SSD1362_INIT SSD1362_CLEAR "af "
#define SH7(glass) "sh1107" glass, SETTLE SH1107_INIT SH1107_CLEAR "af "
/* The first answer is the greeting. */
#define ACM	"acm041b", "E uart:d0 E uart:d1 E "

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
	{ "SSD1315: an endless scroll takes its pages and columns only",
	  OED "21 1c 1c 22 00 01 d:0101 27 00 01 07 01 1c 1f 2f us=13000 2e us=99999",
	  "0,0=1 3,8=1" },
	{ "SSD1315: a diagonal scroll", OED "21 1c 1c d:80 29 01 00 07 07 02 00 7f 2f us=13000",
	  "1,5=1" },
	{ "SSD1315: zoom", OED "21 1c 1c d:02 d6 01", "0,2=1 0,3=1" },

	{ "SH1107: the corners", SH7("") "d:01 bf 0f 17 d:80", "0,0=1 127,127=1" },
	{ "SH1107: the column wraps within its page", SH7("") "0f 17 d:0102", "127,0=1 0,1=1" },
	{ "SH1107: the page wraps within its column", SH7("") "21 bf 03 d:0101", "3,0=1 3,120=1" },
	{ "SH1107: the start line moves columns", SH7("") "05 d:01 dc 06", "127,0=1" },
	{ "SH1107: 64x128 in landscape", SH7("-128x64") "a8 3f d3 60 d:02", "1,63=1" },
	{ "SH1107: the same, turned", SH7("-128x64") "a8 3f d3 20 c8 d:02", "1,0=1" },
	{ "SH1107: 96x96 starts at page 2", SH7("-96x96") "a8 5f d3 70 b2 d:01", "0,0=1" },

	{ "SSD1322: the corners", S22 "15 d:1c1c 75 d:0000 5c d:1204 15 d:5b5b 75 d:3f3f 5c d:000f",
	  "0,0=1 1,0=2 3,0=4 255,63=15" },
	{ "SSD1322: turned", S22 "a0 d:0611 " SSD1322_CLEAR "15 d:1c1c 75 d:0000 5c d:1200",
	  "254,63=2 255,63=1" },
	{ "SSD1322: the start line wraps at 128", S22 "15 d:1c1c 75 d:0000 5c d:f000 a1 d:7f",
	  "0,1=15" },
	{ "SSD1322: a byte is a pixel of the NHD-2.7", NHD "15 d:1c1c 75 d:0000 5c d:1122",
	  "0,0=1 1,0=2" },

	{ "SSD1325: the corners", S25 "d:12 15 3f 3f 75 3f 3f d:0f", "0,0=1 1,0=2 127,63=15" },
	{ "SSD1325: the start line wraps at 80", S25 "d:f0 a1 4f", "0,1=15" },
	{ "SSD1325: the init of ssd130x mirrors and shifts",
	  S25 "a0 53 a2 00 a8 4f " SSD1325_CLEAR "75 04 04 d:01", "127,0=1" },

	{ "SSD1362: the corners", S62 "d:12 15 7f 7f 75 3f 3f d:0f", "0,0=1 1,0=2 255,63=15" },
	{ "SSD1362: two swaps cancel", S62 "a0 41 d:12", "0,0=1 1,0=2" },
	{ "SSD1362: turned", S62 "a0 d0 " SSD1362_CLEAR "d:12", "254,63=2 255,63=1" },
	{ "SSD1362: a scroll area", S62 "d:10 75 02 02 15 00 00 d:20 a3 02 04 a1 01",
	  "0,0=1 0,5=2" },

	{ "SSD1327: an endless scroll", REX "d:12 26 00 00 07 7f 00 3f 00 2f us=20000",
	  "2,0=1 3,0=2" },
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

	{ "SSD1357: the corners", WEO "5c d:ff 15 d:7f7f 75 d:3f3f 5c d:ff", "0,0=15 127,63=15" },
	{ "SSD1357: 3 bytes a pixel", WEO "a0 d:9210 5c d:0404043c3c3cc7c7c7",
	  "0,0=1 1,0=15 2,0=1" },
	{ "SSD1357: 2 bytes a pixel", WEO "a0 d:5210 5c d:10828410f79e", "0,0=1 1,0=8 2,0=15" },
	{ "SSD1357: a window wraps by rows", WEO "15 d:0102 75 d:0506 5c d:00ffff",
	  "2,5=15 1,6=15" },
	{ "SSD1357: a window wraps by columns", WEO "a0 d:1310 15 d:0102 75 d:0506 5c d:00ffff00",
	  "2,5=15 1,6=15" },
	{ "SSD1357: an opcode ends the pixels", WEO "5c d:ff e3 d:ff", "0,0=15" },
	{ "SSD1357: a4 is all dark", WEO "5c d:ff a4", "" },
	{ "SSD1357: inverse", WEO "5c d:ff a7", "0,0=0", 15 },
	{ "SSD1357: locked", WEO "fd d:16 5c d:ff a7 fd d:12", "" },
	{ "SSD1357: on I2C", WEO "i2c:0015 i2c:400303 i2c:005c i2c:40ff", "3,0=15" },
	{ "SSD1357: scrolling takes its rows only, and wraps",
	  WEO "15 d:0000 5c d:ffff 96 d:0101010001 9f us=120000", "0,0=15 126,1=15" },
	{ "SSD1357: scrolling stops where it is",
	  WEO "5c d:ff 96 d:4000000002 9f us=240000 9e us=999999", "2,0=15" },

	{ "CH1120: RAM's origin is bottom left", WEA "d:21", "0,126=2 0,127=1" },
	{ "CH1120: RAM's end is top right", WEA "21 3f 3f 22 9f 9f d:f0", "159,0=15" },
	{ "CH1120: beside the glass", WEA "21 40 4f d:ffff", "" },
	{ "CH1120: a window wraps by rows", WEA "21 01 02 22 05 06 d:010203",
	  "5,123=2 5,125=1 6,125=3" },
	{ "CH1120: a window wraps by columns", WEA "20 01 21 01 02 22 05 06 d:010203",
	  "5,123=3 5,125=1 6,125=2" },
	{ "CH1120: unrotated, RAM is landscape", WEA "a3 00 21 00 4f 22 00 7f zeros=10240 d:21",
	  "0,0=1 1,0=2" },
	{ "CH1120: the upward scan needs another offset", WEA "d:01 c0 d3 90", "0,0=1" },
	{ "CH1120: an endless scroll", WEA "d:01 24 00 7f 00 9f 07 2f us=22000", "1,127=1" },
	{ "CH1120: inverse", WEA "d:01 a7", "0,127=14", 15 },
	{ "CH1120: locked", WEA "fd 12 00 d:ff a5", "" },

	{ "ACM041B: a bitmap in rows", ACM "bitmap:01 E uart:d1 E", "7,0=1" },
	{ "ACM041B: a bitmap in pages", ACM "option:pages=1 bitmap:0180 E uart:d1 E",
	  "0,0=1 1,7=1" },
	{ "ACM041B: nothing shows before d1", ACM "bitmap:01 E uart:9e0101 E", "" },
	{ "ACM041B: a bitmap may show at once", ACM "option:shows_at_once=1 bitmap:01 E", "7,0=1" },
	{ "ACM041B: corners are inclusive", ACM "uart:927e3e7f3f01 E uart:9f7e3e E uart:d1 E",
	  "127,62=1 126,63=1 127,63=1" },
	{ "ACM041B: a line", ACM "uart:900304030201 E uart:d1 E", "3,2=1 3,3=1 3,4=1" },
	{ "ACM041B: inverse", ACM "uart:9e0102 E uart:d1 E uart:f3 E", "1,2=0", 1 },
	{ "ACM041B: off", ACM "uart:9e0102 E uart:d1 E uart:f0 E", "" },
	{ "ACM041B: by gaps, a short bitmap is dropped", ACM "uart:01 no-E uart:d1 E", "" },
	{ "ACM041B: by counting, a bitmap swallows commands",
	  ACM "option:counts=1 uart:01 no-E uart:d1 no-E", "" },
	{ "ACM041B: by counting, a pause ends no command",
	  ACM "option:counts=1 uart:9e05 no-E uart:06 E uart:d1 E", "5,6=1" },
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
