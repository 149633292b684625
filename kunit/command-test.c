// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drivers' tables of users' commands against those of the models, which
 * were written apart from them.
 */

#include "bench.h"
#include "display/core/command.h"
#include "random.h"

#define TRIES_PER_OPCODE 6

struct table_case {
	const char *model;
	const char *driver;
	/* How many opcodes the datasheet lists, less those that a module refuses as it starts */
	unsigned int opcodes;
	u8 lengths[8];
};

static const struct table_case table_cases[] = {
	{ "weo012864u", "tinyoled-ssd1357", 27, { 1, 2, 3, 4, 6, 32, 64, 64 } },
	{ "acm041b", "tinyoled-acm041b", 51, { 1, 2, 3, 4, 5, 6, 19, 20 } },
	/* These tables hold only effects, and a scroll cannot start before its setup. */
	{ "oed042", "tinyoled-ssd1315", 11, { 1, 2, 3, 6, 7, 7, 8, 8 } },
	{ "rex128128d", "tinyoled-ssd1327", 9, { 1, 2, 7, 8, 8, 15, 16, 17 } },
	{ "wea160128b", "tinyoled-ch1120", 14, { 1, 2, 3, 5, 6, 16, 17, 17 } },
};

KUNIT_ARRAY_PARAM_DESC(table, table_cases, model);

/* Arguments that rise, that sit on the edges of ranges, or that are small */
static void invent_args(struct rnd_state *random, u8 *args, unsigned int count, unsigned int style)
{
	static const u8 edges[] = { 0, 1, 2, 3, 4, 7, 8, 9, 10, 11, 12, 13, 15, 16, 18, 20, 21, 22,
				    31, 32, 63, 64, 127, 128, 180, 181, 200, 201, 255 };
	u8 base = edges[random_between(random, 0, ARRAY_SIZE(edges) - 1)];

	for (unsigned int i = 0; i < count; i++) {
		u8 edge = edges[random_between(random, 0, ARRAY_SIZE(edges) - 1)];

		if (style % 4 == 0)
			args[i] = base + i;
		else if (style % 4 == 1)
			args[i] = edge;
		else
			args[i] = i >= 2 && style % 4 == 2 ? base : random_between(random, 0, 1);
	}

	/* Some commands begin with a fixed byte. */
	if (count && style % 8 == 4)
		args[0] = 0;
}

static bool has_page_mode(const struct table_case *row)
{
	return !strcmp(row->driver, "tinyoled-ssd1315");
}

/* Whether a new module objects to a command that reaches it without the driver */
static bool model_objects(struct kunit *test, const struct table_case *row, const u8 *bytes,
			  size_t len)
{
	struct script *script = script_start(test, row->model, "");
	const struct sim_violation *violations;
	bool objects;

	script_run(script, SETTLE);
	if (sim_model_has_bus(sim_find_model(row->model), SIM_UART)) {
		script_await_uart(script, 0);
		script_send_uart(script, bytes, len);
		script_await_uart(script, NSEC_PER_SEC);
	} else if (strcmp(row->driver, "tinyoled-ssd1357")) {
		script_send_spi(script, SIM_LOW, bytes, len);
		/* This is a violation if the command still waits for arguments. */
		script_run(script, has_page_mode(row) ? "b0 00 10 d:00" : "d:00");
	} else {
		script_send_spi(script, SIM_LOW, bytes, 1);
		script_send_spi(script, SIM_HIGH, bytes + 1, len - 1);
		script_run(script, "fd d:12");
	}

	objects = sim_chip_violations(script->chip, &violations);
	script_end(script);

	return objects;
}

static void agreement_test(struct kunit *test)
{
	const struct table_case *row = test->param_value;
	struct bench *bench = bench_create(test, row->model, row->driver, NULL);
	unsigned int usable = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1357);
	for (unsigned int opcode = 0; opcode < 256; opcode++) {
		u8 bytes[TINYOLED_MAX_COMMAND] = { opcode };
		unsigned int accepted = 0;

		for (unsigned int i = 0; i < 2000; i++) {
			size_t len = row->lengths[i % 8];
			struct tinyoled_refusal refusal;
			bool refuses;

			invent_args(&random, bytes + 1, len - 1, i / 8);
			refuses = tinyoled_command_check(&bench->panel, bytes, len, &refusal);
			if (refuses && strstr(refusal.why, "effects have no opcode"))
				break;

			if (refuses && strstr(refusal.why, "no opcode")) {
				KUNIT_EXPECT_TRUE_MSG(test, model_objects(test, row, bytes, len),
						      "%02x is refused", opcode);
				break;
			}

			if (refuses || ++accepted > TRIES_PER_OPCODE)
				continue;

			/* Lighting a module that has had no init is a violation of its own. */
			if (opcode != 0xaf && model_objects(test, row, bytes, len))
				KUNIT_FAIL(test, "%*ph is accepted", (int)len, bytes);
		}
		usable += !!accepted;
	}

	KUNIT_EXPECT_EQ(test, usable, row->opcodes);
}

/* Whatever a command changes, the start of the next frame changes back. */
static void restore_test(struct kunit *test)
{
	const struct table_case *row = test->param_value;
	struct bench *bench = bench_create(test, row->model, row->driver, NULL);
	struct tinyoled_window whole = tinyoled_whole_frame(&bench->frame);
	struct tinyoled_panel *panel = &bench->panel;
	struct rnd_state random;
	const char *settings;

	prandom_seed_state(&random, 41);
	bench_scribble(bench, &random, &whole);
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	settings = script_settings(bench->script);

	for (unsigned int opcode = 0; opcode < 256; opcode++) {
		u8 bytes[TINYOLED_MAX_COMMAND] = { opcode };

		/* The ACM041B's first brightness is unknown, and has a test of its own. */
		for (unsigned int i = 0; i < 400 && opcode != 0xf2; i++) {
			size_t len = row->lengths[i % 8];
			struct tinyoled_refusal refusal;

			invent_args(&random, bytes + 1, len - 1, i / 8);
			if (tinyoled_command_check(panel, bytes, len, &refusal))
				continue;

			KUNIT_EXPECT_EQ(test, panel->desc.commands->send(panel, bytes, len), 0);
			KUNIT_EXPECT_EQ(test, tinyoled_bus_flush(panel->bus), 0);
			script_run(bench->script, "us=30000");
			break;
		}
	}
	KUNIT_EXPECT_STRNEQ(test, script_settings(bench->script), settings);

	script_run(bench->script, "us=500000");
	KUNIT_ASSERT_EQ(test, bench_light(bench), 0);
	KUNIT_EXPECT_STREQ(test, script_settings(bench->script), settings);
	bench_expect_frame(bench);
}

static struct kunit_case command_tests[] = {
	KUNIT_CASE_PARAM_ATTR(agreement_test, table_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_PARAM_ATTR(restore_test, table_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	{ }
};

static struct kunit_suite command_suite = { .name = "command", .test_cases = command_tests };

kunit_test_suite(command_suite);
