// SPDX-License-Identifier: GPL-2.0-only
/*
 * Examples of the IT7259's reports, and the mistakes that its model must notice.
 */

#include <linux/hex.h>
#include <linux/time64.h>

#include "input/it7259-report.h"
#include "models/it7259.h"
#include "script.h"

struct report_case {
	const char *name;
	u8 bytes[IT7259_REPORT_LEN];
	struct it7259_report report;
};

static const struct report_case report_cases[] = {
	{ "a finger", { 0x09, 0, 0x64, 0, 0x25, 4 }, { IT7259_CONTACTS, 1, { { 100, 37 } } } },
	{ "12 bits", { 0x09, 0, 0x23, 0x41, 0x56 }, { IT7259_CONTACTS, 1, { { 0x123, 0x456 } } } },
	{ "the third slot", { 0x0c, [10] = 7, 0x10, 8 },
	  { IT7259_CONTACTS, 4, { [2] = { 7, 0x108 } } } },
	{ "a release", { 0x00 }, { IT7259_CONTACTS, 0 } },
	{ "a finger in no slot", { 0x08 }, { IT7259_CONTACTS, 0 } },
	{ "a tap", { 0x80, 0x20, 0x01, 0x02, 0x03, 0x04 },
	  { IT7259_TAP, 1, { { 0x201, 0x403 } } } },
	{ "a double tap", { 0x80, 0x23, 9, 0, 8 }, { IT7259_DOUBLE_TAP, 1, { { 9, 8 } } } },
	{ "a long press", { 0x80, 0x21, 9, 0, 8 } },
	{ "a key", { 0x41, 0x20, 1 } },
	{ "a wake-up", { 0x10 } },
	{ "another wake-up", { 0xc0 } },
	{ "a dead bus", { [0 ... IT7259_REPORT_LEN - 1] = 0xff } },
};

KUNIT_ARRAY_PARAM_DESC(report, report_cases, name);

static void report_test(struct kunit *test)
{
	const struct report_case *row = test->param_value;
	struct it7259_report report = it7259_decode(row->bytes);

	KUNIT_EXPECT_EQ(test, report.meaning, row->report.meaning);
	KUNIT_EXPECT_EQ(test, report.slots, row->report.slots);
	KUNIT_EXPECT_MEMEQ(test, report.points, row->report.points, sizeof(report.points));
}

struct model_case {
	/* Each is a write in hex. A number after a colon is the length of a following read. */
	const char *transfers[3];
	const char *violation;
};

static const struct model_case model_cases[] = {
	{ { "70" }, "opcode: selector 70" },
	{ { "8000" }, "framing: a write to 80" },
	{ { "2007:2" }, "framing: a read of 2 bytes from 20" },
	{ { "2000", "2007" }, "state: a command while busy" },
	{ { "2000", "80:1", "a0:9" }, "state: a reply read while busy" },
	{ { "200700" }, "opcode: command 07 00" },
	{ { "2060" }, "opcode: command 60" },
	{ { "20040002" }, "state: sleep, which only a reset is known to end" },
};

KUNIT_ARRAY_PARAM_DESC(model, model_cases, violation);

static void model_test(struct kunit *test)
{
	struct sim_touch *touch = test_allocate(test, sizeof(*touch));
	const struct model_case *row = test->param_value;

	sim_touch_power_up(touch, 0);
	KUNIT_EXPECT_FALSE(test, sim_touch_transfer(touch, false, NULL, 0, 199 * NSEC_PER_MSEC));

	for (unsigned int i = 0; i < ARRAY_SIZE(row->transfers) && row->transfers[i]; i++) {
		const char *text = row->transfers[i], *colon = strchrnul(text, ':');
		u8 bytes[SIM_TOUCH_REPORT];

		KUNIT_ASSERT_EQ(test, hex2bin(bytes, text, (colon - text) / 2), 0);
		sim_touch_transfer(touch, false, bytes, (colon - text) / 2, NSEC_PER_SEC);
		if (*colon)
			sim_touch_transfer(touch, true, bytes, colon[1] - '0', NSEC_PER_SEC);
	}

	KUNIT_EXPECT_EQ(test, touch->violations.count, 1);
	KUNIT_EXPECT_STREQ(test, &touch->violations.list[0].text[0], row->violation);
}

static struct kunit_case it7259_tests[] = {
	KUNIT_CASE_PARAM(report_test, report_gen_params),
	KUNIT_CASE_PARAM(model_test, model_gen_params),
	{ }
};

static struct kunit_suite it7259_suite = { .name = "it7259", .test_cases = it7259_tests };

kunit_test_suite(it7259_suite);
