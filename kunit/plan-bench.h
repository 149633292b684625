/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The modules on which the planner is tested, each on a bus with the costs of I2C.
 */
#ifndef TINYOLED_KUNIT_PLAN_BENCH_H
#define TINYOLED_KUNIT_PLAN_BENCH_H

#include "bench.h"

/* Those of I2C at 100 kHz */
#define CAPACITY	482
#define MESSAGE		20
#define BYTE		9

struct module_case {
	const char *name;
	const char *model;
	const char *driver;
	unsigned int sequences;
	/* The most messages and bytes of commands that a whole frame needs */
	unsigned int messages;
	unsigned int bytes;
	struct property_entry properties[3];
};

enum module_index { OED042, SHORT_GLASS, SSD1306, SSD1315, SH1106, SSD1327, CH1120, SSD1357 };

#define PAGED	"tinyoled-ssd1315"
#define WEO	"weo012864u", "tinyoled-ssd1357"

static const struct module_case module_cases[] = {
	[OED042] = { "72x40", "oed042", PAGED, 1200, 2, 12 },
	[SHORT_GLASS] = { "128x32", "ssd1306-32", PAGED, 300, 2, 12,
			  { HEIGHT(32) } },
	[SSD1306] = { "SSD1306", "ssd1306", PAGED, 150, 1, 12 },
	[SSD1315] = { "SSD1315", "ssd1315", PAGED, 300, 1, 12 },
	[SH1106] = { "SH1106", "sh1106", PAGED, 150, 8 + 5, 25 },
	[SSD1327] = { "SSD1327", "rex128128d", "tinyoled-ssd1327", 120, 1, 8 },
	[CH1120] = { "CH1120", "wea160128b", "tinyoled-ch1120", 60, 2, 8 },
	[SSD1357] = { "SSD1357", WEO, 60, 7, 9 },
	{ "SSD1357 in 565", WEO, 20, 7, 9,
	  { PROPERTY_ENTRY_STRING("solomon,pixel-format", "gray565") } },
	{ "CH1120 in 1 bit", "wea160128b", "tinyoled-ch1120", 30, 1, 6,
	  { PROPERTY_ENTRY_STRING("tinyoled,pixel-format", "mono") } },
	{ "64x48", "ssd1306-64x48", PAGED, 150, 2, 12,
	  { WIDTH(64), HEIGHT(48) } },
	{ "96x16", "ssd1306-96x16", PAGED, 150, 2, 12,
	  { WIDTH(96), HEIGHT(16) } },
	{ "SSD1316", "ssd1316-32", PAGED, 300, 2, 12, { PROPERTY_ENTRY_BOOL("tinyoled,ssd1316") } },
	{ "SSD1305", "ssd1305", PAGED, 150, 2, 12 },
	{ "SH1107", "sh1107", PAGED, 100, 16 + 11, 50 },
	{ "SH1107, 128x64", "sh1107-128x64", PAGED, 150, 16 + 13, 50,
	  { WIDTH(128), HEIGHT(64) } },
	{ "SH1107, 96x96", "sh1107-96x96", PAGED, 100, 12 + 9, 38,
	  { WIDTH(96), HEIGHT(96) } },
	{ "SSD1322", "ssd1322", "tinyoled-ssd1322", 50, 7, 9 },
	{ "SSD1322, NHD-2.7", "ssd1322-nhd", "tinyoled-ssd1322", 40, 7, 9,
	  { PROPERTY_ENTRY_STRING("tinyoled,glass", "nhd-2.7") } },
	{ "SSD1325", "ssd1325", "tinyoled-ssd1327", 80, 2, 8 },
	{ "SSD1362", "ssd1362", "tinyoled-ssd1327", 80, 1, 11 },
};

KUNIT_ARRAY_PARAM_DESC(module, module_cases, name);

/* Starts the module again, as the core does after a failure or for a new setting. */
static inline void restart(struct bench *bench, enum tinyoled_scroll scroll)
{
	bench->panel.scroll = scroll;
	if (scroll == TINYOLED_SCROLL_ALL)
		script_run(bench->script, "option:unconfirmed=1");

	KUNIT_ASSERT_EQ(bench->script->test, bench_light(bench), 0);

	/* With any other setting, the model reports each unconfirmed command. */
	if (scroll != TINYOLED_SCROLL_ALL)
		script_run(bench->script, "option:unconfirmed=0");
}

static inline struct bench *lit_bench(struct kunit *test, const struct module_case *row,
				      enum tinyoled_scroll scroll)
{
	struct bench *bench = bench_create(test, row->model, row->driver, row->properties);
	const struct tinyoled_panel_desc *desc = &bench->panel.desc;

	bench->bus.capacity = min_t(size_t, CAPACITY, tinyoled_longest_write(desc));
	bench->bus.joins = desc->max_i2c_hz && tinyoled_knows_co_bit(desc);
	restart(bench, scroll);

	return bench;
}

/* Returns the clocks that it took. */
static inline unsigned int update(struct bench *bench)
{
	bench->clocks = 0;
	KUNIT_ASSERT_GE(bench->script->test, tinyoled_ram_update(&bench->ram), 0);
	bench_expect_frame(bench);

	return bench->clocks;
}

#endif
