// SPDX-License-Identifier: GPL-2.0-only
/*
 * The choice of the next step, as a table of states.
 */

#include <kunit/test.h>

#include "display/core/state.h"

#define MS(ms)		((ktime_t)(ms) * NSEC_PER_MSEC)
#define NEVER		KTIME_MAX

#define ON		.enabled = true
#define PHASE(name)	.phase = TINYOLED_##name
#define LOGIC		.supplies = TINYOLED_LOGIC_SUPPLY
#define BOTH		.supplies = TINYOLED_BOTH_SUPPLIES
#define STEP(name)	TINYOLED_STEP_##name

/* The last step ended, and all timers started, at time 0. */
struct step_case {
	const char *name;
	struct tinyoled_wanted wanted;
	struct tinyoled_actual actual;
	enum tinyoled_step step;
	ktime_t due;
	bool settled;
	struct tinyoled_board board;
};

static const struct step_case step_cases[] = {
	{ "a dark display is left alone", {}, {}, STEP(WAIT), NEVER, true },

	{ "logic comes first", { ON }, {}, STEP(LOGIC_ON) },
	{ "init waits for the logic", { ON }, { PHASE(POWERED), LOGIC }, STEP(INIT), MS(300) },
	{ "a fixed rail needs no wait", { ON }, { PHASE(DARK), LOGIC }, STEP(INIT) },
	{ "RAM is filled in the dark", { ON }, { PHASE(SET_UP), LOGIC, .row = 3 }, STEP(FILL) },
	{ "the drive follows the fill", { ON }, { PHASE(FILLED), LOGIC }, STEP(DRIVE_ON) },
	{ "light waits for the drive", { ON }, { PHASE(DRIVEN), BOTH }, STEP(LIGHT), MS(100) },
	{ "a still picture needs nothing", { ON }, { PHASE(LIT), BOTH }, STEP(WAIT), NEVER, true },

	{ "a new frame", { ON }, { PHASE(LIT), BOTH, .outdated = true }, STEP(UPDATE) },
	{ "a new brightness", { ON, .brightness = 7 }, { PHASE(LIT), BOTH }, STEP(BRIGHTNESS) },
	{ "a frame overtakes a refresh", { ON }, { PHASE(LIT), BOTH, .row = 2, .outdated = true },
	  STEP(UPDATE) },
	{ "a refresh goes on", { ON }, { PHASE(LIT), BOTH, .row = 2 }, STEP(REFRESH), 0, true },
	{ "a refresh first", { ON, .seconds = { 1, 2, 3 } }, { PHASE(LIT), BOTH },
	  STEP(REFRESH), MS(1000), true },
	{ "a shift first", { ON, .seconds = { 3, 2, 0 } }, { PHASE(LIT), BOTH },
	  STEP(SHIFT), MS(2000), true },
	{ "a week", { ON, .seconds = { 0, 0, TINYOLED_MAX_SECONDS } }, { PHASE(LIT), BOTH },
	  STEP(IDLE), MS(604800000), true },
	{ "the picture returns to its place", { ON }, { PHASE(LIT), BOTH, .place = 4 },
	  STEP(SHIFT) },

	{ "a command", { ON, .command = 1 }, { PHASE(LIT), BOTH }, STEP(COMMAND), 0, true },
	{ "a command waits for a start", { ON, .command = 1 }, { PHASE(SET_UP), BOTH },
	  STEP(FILL) },
	{ "no command in the dark", { .command = 1 }, {}, STEP(REFUSE), 0, true },
	{ "no command in an outage", { ON, .command = 1 }, { PHASE(LOST), BOTH, .failures = 1 },
	  STEP(REFUSE) },
	{ "only the idle timer ends an effect", { ON, .seconds = { 1, 2, 3 } },
	  { PHASE(ALTERED), BOTH }, STEP(IDLE), MS(3000), true },

	{ "the first retry", { ON }, { PHASE(LOST), BOTH, .failures = 1 }, STEP(INIT), MS(20) },
	{ "the third retry", { ON }, { PHASE(LOST), BOTH, .failures = 3 }, STEP(INIT), MS(80) },
	{ "a late retry", { ON }, { PHASE(LOST), BOTH, .failures = 999 }, STEP(INIT), MS(250) },
	{ "a retry pings if it can", { ON }, { PHASE(LOST), BOTH, .failures = 1 },
	  STEP(PING), MS(20), false, { .can_ping = true } },
	{ "a stuck bus gets a rest", { ON }, { PHASE(LOST), BOTH, .failures = 5, .timeouts = 1 },
	  STEP(PING), MS(1000), false, { .can_ping = true } },
	{ "and then long ones", { ON }, { PHASE(LOST), BOTH, .failures = 99, .timeouts = 99 },
	  STEP(PING), MS(30000), false, { .can_ping = true } },
	{ "also on the way to dark", {}, { PHASE(STUCK), LOGIC, .failures = 6, .timeouts = 6 },
	  STEP(DARKEN), MS(30000) },
	{ "a retry of the supply", { ON }, { .failures = 2 }, STEP(LOGIC_ON), MS(40) },
	{ "a restart needs no pause", { ON }, { PHASE(UNKNOWN), BOTH }, STEP(INIT) },

	{ "blank", {}, { PHASE(LIT), BOTH }, STEP(DARKEN) },
	{ "backlight off", { ON, .backlight_off = true }, { PHASE(LIT), BOTH }, STEP(DARKEN) },
	{ "idle", { ON }, { PHASE(LIT), BOTH, .idle = true }, STEP(DARKEN) },
	{ "stop overtakes a fill", { ON, .stopped = true }, { PHASE(SET_UP), LOGIC, .row = 1 },
	  STEP(DARKEN) },
	{ "a lost chip is darkened at once", {}, { PHASE(LOST), BOTH, .failures = 9 },
	  STEP(DARKEN) },
	{ "the drive goes first", {}, { BOTH }, STEP(DRIVE_OFF) },
	{ "the logic goes later", {}, { LOGIC }, STEP(LOGIC_OFF), MS(125), false,
	  { .switches_logic = true } },
	{ "a fixed rail stays", {}, { LOGIC }, STEP(WAIT), NEVER, true },
	{ "suspend may cut a fixed rail", { .stopped = true }, { LOGIC }, STEP(LOGIC_OFF) },
	{ "a stuck chip loses its drive", {}, { PHASE(STUCK), BOTH, .failures = 1 },
	  STEP(DRIVE_OFF) },
	{ "a stuck chip is retried", {}, { PHASE(STUCK), LOGIC, .failures = 1 },
	  STEP(DARKEN), MS(20) },
	{ "but not after a stop", { .stopped = true }, { PHASE(STUCK), .failures = 1 },
	  STEP(WAIT), NEVER, true },
};

KUNIT_ARRAY_PARAM_DESC(step, step_cases, name);

static void next_step_test(struct kunit *test)
{
	const struct step_case *row = test->param_value;
	struct tinyoled_state state = { row->board, row->wanted, row->actual };
	ktime_t due;

	state.board.logic_on_ms = 300;
	state.board.drive_on_ms = 100;
	state.board.drive_off_ms = 125;

	KUNIT_EXPECT_EQ(test, tinyoled_next_step(&state, row->due, &due), row->step);
	KUNIT_EXPECT_EQ(test, due, row->due);
	KUNIT_EXPECT_EQ(test, tinyoled_state_is_settled(&state), row->settled);

	if (row->due)
		KUNIT_EXPECT_EQ(test, tinyoled_next_step(&state, row->due - 1, &due), STEP(WAIT));
}

static struct kunit_case state_tests[] = {
	KUNIT_CASE_PARAM(next_step_test, step_gen_params),
	{ }
};

static struct kunit_suite state_suite = { .name = "state", .test_cases = state_tests };

kunit_test_suite(state_suite);
