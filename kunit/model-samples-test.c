// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sample code of the datasheets, replayed into the models for which Debian
 * has no other driver.
 */

#include <linux/string.h>

#include "script.h"

/* The makers light the glass without clearing RAM. */
#define GARBAGE		"garbage: the glass shows unwritten RAM"
#define HIDDEN_GARBAGE	"garbage: the rows past the glass are scanned, but not dark"

static void expect_glass(struct kunit *test, struct script *script,
			 u8 (*wanted)(unsigned int x, unsigned int y))
{
	const struct sim_glass *glass = sim_chip_glass(script->chip);
	const u8 *levels = script_glass(script);

	for (unsigned int i = 0; i < glass->width * glass->height; i++) {
		unsigned int x = i % glass->width, y = i / glass->width;

		if (levels[i] != wanted(x, y))
			KUNIT_FAIL_AND_ABORT(test, "pixel %u,%u is %u", x, y, levels[i]);
	}
}

static u8 all_lit(unsigned int x, unsigned int y)
{
	return 15;
}

static u8 ramp(unsigned int x, unsigned int y)
{
	return x / 8;
}

/* Section 6.2, then examples A and B of section 6.3 */
static void weo012864u_test(struct kunit *test)
{
	struct script *script = script_start(test, "weo012864u", "");
	u8 row[3 * 128];

	script_run(script, SETTLE WEO012864U_INIT "af a0 d:1210 15 d:007f 75 d:003f 5c");
	memset(row, 0xff, 128);
	for (unsigned int y = 0; y < 64; y++)
		script_send_spi(script, SIM_HIGH, row, 128);
	expect_glass(test, script, all_lit);

	script_run(script, "a0 d:9210 15 d:007f 75 d:003f 5c");
	for (unsigned int value = 0; value < 64; value += 4)
		memset(row + value / 4 * 8 * 3, value, 8 * 3);
	for (unsigned int y = 0; y < 64; y++)
		script_send_spi(script, SIM_HIGH, row, sizeof(row));
	expect_glass(test, script, ramp);

	/* The maker's examples change the depth on lit glass, which our driver must avoid. */
	KUNIT_EXPECT_STREQ(test, script_violations(script), HIDDEN_GARBAGE "\n" GARBAGE "\n"
			   "state: a change of depth while the display is on");
}

/* A row of RAM is a column of the glass, from the bottom up. */
static u8 gray_stripes(unsigned int x, unsigned int y)
{
	return y % 2 ? x % 16 : 0;
}

static u8 mono_stripes(unsigned int x, unsigned int y)
{
	return (127 - y) % 8 == x % 8 ? 15 : 0;
}

/* Section 6.2 in both of its forms. The windows that it sets must hold exactly the glass. */
static void wea160128b_test(struct kunit *test)
{
	struct script *gray = script_start(test, "wea160128b", "");
	struct script *mono = script_start(test, "wea160128b", "");
	u8 row[64];

	script_run(gray, SETTLE WEA160128B_INIT "af");
	script_run(mono, SETTLE "ae 21 00 1f 22 00 4f a2 00 81 8f ac 01 " WEA160128B_AFTER_DEPTH
		   "af");
	for (unsigned int y = 0; y < 160; y++) {
		script_send_spi(gray, SIM_HIGH, memset(row, y % 16, 64), 64);
		script_send_spi(mono, SIM_HIGH, memset(row, 1 << y % 8, 16), 16);
	}

	expect_glass(test, gray, gray_stripes);
	expect_glass(test, mono, mono_stripes);
	KUNIT_EXPECT_STREQ(test, script_violations(gray), GARBAGE);
	KUNIT_EXPECT_STREQ(test, script_violations(mono), GARBAGE);
}

/* Sends each command of section 9 with its typical times, except for ed and "f6 01". */
static void acm041b_test(struct kunit *test)
{
	static const struct {
		u8 first, last;
		const char *args;
	} rows[] = {
		{ 0x80, 0x80, "010241" }, { 0x81, 0x81, "010248656c6c6f" },
		{ 0x82, 0x82, "02037f" }, { 0x83, 0x83, "02034869" },
		{ 0x84, 0x86, "101009" }, { 0x87, 0x87, "10100c" }, { 0x90, 0x92, "00007f3f01" },
		{ 0x93, 0x9d, "40200a00" }, { 0x9e, 0x9f, "7f3f" }, { 0xa0, 0xab, "14" },
		{ 0xd0, 0xd1, "" }, { 0xd2, 0xd5, "46" }, { 0xd6, 0xd9, "08081f1f14" },
		{ 0xf0, 0xf1, "" }, { 0xf2, 0xf2, "0b" }, { 0xf3, 0xf3, "" }, { 0xf6, 0xf6, "00" },
	};

	for (int counts = 0; counts <= 1; counts++) {
		struct script *script = script_start(test, "acm041b", "");
		char steps[40];

		script_run(script, counts ? "option:counts=1 E bitmap:55 E" : "E bitmap:55 E");
		for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
			for (unsigned int opcode = rows[i].first; opcode <= rows[i].last;
			     opcode++) {
				snprintf(steps, sizeof(steps), "uart:%02x%s E", opcode,
					 rows[i].args);
				script_run(script, steps);
			}
		}

		KUNIT_EXPECT_STREQ(test, script_violations(script), "");
		KUNIT_EXPECT_STREQ(test, script_settings(script),
				   "f1\nf6 00\nf3\nf2 0b\nf2 came 1 times\n");
	}
}

static struct kunit_case model_samples_tests[] = {
	KUNIT_CASE_SLOW(weo012864u_test),
	KUNIT_CASE_SLOW(wea160128b_test),
	KUNIT_CASE_SLOW(acm041b_test),
	{ }
};

static struct kunit_suite model_samples_suite = {
	.name = "model-samples",
	.test_cases = model_samples_tests,
};

kunit_test_suite(model_samples_suite);
