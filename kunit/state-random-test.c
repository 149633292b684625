// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random requests and failures drive the state. A module that knows nothing of
 * the state's own records judges each step.
 */

#include <kunit/test.h>

#include "display/core/state.h"
#include "random.h"

#define RUNS		400
#define EVENTS		300
#define SLICES		3

/* A bound on the steps from any state to the wanted one, once nothing fails any more */
#define MOST_STEPS	24

/**
 * struct module_model - what the hardware really does
 * @logic: the driver holds the logic supply on
 * @drive: the driver holds the supply of the glass on
 * @logic_on: when @logic came on
 * @drive_on: when @drive was last switched on
 * @quiet: when the glass was last darkened or lost its supply
 * @set_up: the registers are right
 * @slices: how many slices of RAM are written
 * @picture: the picture in RAM
 * @brightness: the chip's level
 * @scroll: the setting that it was set up for
 * @lit: the glass may be on
 * @told_off: the last that the driver tried was to turn the glass off
 * @altered: a raw command is in force
 */
struct module_model {
	bool logic;
	bool drive;
	ktime_t logic_on;
	ktime_t drive_on;
	ktime_t quiet;
	bool set_up;
	unsigned int slices;
	unsigned int picture;
	u8 brightness;
	enum tinyoled_scroll scroll;
	bool lit;
	bool told_off;
	bool altered;
};

struct world {
	struct kunit *test;
	struct rnd_state random;
	ktime_t now;
	struct tinyoled_wanted wanted;
	unsigned int picture;
	unsigned int accepted_picture;
	struct tinyoled_state state;
	struct module_model module;
	bool cuts_drive;
};

static bool one_in(struct world *world, unsigned int count)
{
	return !random_between(&world->random, 0, count - 1);
}

static void expect_waited(struct world *world, ktime_t since, unsigned int ms)
{
	KUNIT_ASSERT_GE(world->test, world->now, ktime_add_ms(since, ms));
}

static void forget(struct module_model *module)
{
	module->set_up = false;
	module->slices = 0;
}

/* The rules that hold whether the step then fails or not */
static void check_order(struct world *world, enum tinyoled_step step)
{
	const struct tinyoled_board *board = &world->state.board;
	const struct module_model *module = &world->module;
	struct kunit *test = world->test;

	switch (step) {
	case TINYOLED_STEP_LOGIC_ON:
		KUNIT_ASSERT_FALSE(test, module->logic || module->drive);
		return;
	case TINYOLED_STEP_DRIVE_OFF:
		KUNIT_ASSERT_TRUE(test, module->drive && module->told_off);
		return;
	case TINYOLED_STEP_LOGIC_OFF:
		KUNIT_ASSERT_TRUE(test, module->logic && !module->drive && module->told_off);
		expect_waited(world, module->quiet, board->switches_logic * board->drive_off_ms);
		return;
	case TINYOLED_STEP_IDLE:
	case TINYOLED_STEP_REFUSE:
		return;
	case TINYOLED_STEP_FILL:
		KUNIT_ASSERT_TRUE(test, module->set_up && !module->lit);
		KUNIT_ASSERT_EQ(test, world->state.actual.row, module->slices);
		break;
	case TINYOLED_STEP_LIGHT:
		KUNIT_ASSERT_TRUE(test, module->drive);
		expect_waited(world, module->drive_on, board->drive_on_ms);
		fallthrough;
	case TINYOLED_STEP_DRIVE_ON:
	case TINYOLED_STEP_BRIGHTNESS:
	case TINYOLED_STEP_UPDATE:
	case TINYOLED_STEP_SHIFT:
	case TINYOLED_STEP_REFRESH:
		KUNIT_ASSERT_TRUE(test, module->set_up && !module->altered);
		KUNIT_ASSERT_EQ(test, module->slices, SLICES);
		break;
	case TINYOLED_STEP_COMMAND:
		KUNIT_ASSERT_TRUE(test, module->lit);
		break;
	default:
		break;
	}

	KUNIT_ASSERT_TRUE(test, module->logic);
	expect_waited(world, module->logic_on, board->logic_on_ms);
}

static int succeed(struct world *world, enum tinyoled_step step)
{
	struct module_model *module = &world->module;

	switch (step) {
	case TINYOLED_STEP_LOGIC_ON:
		module->logic = true;
		module->logic_on = world->now;
		forget(module);
		return 0;
	case TINYOLED_STEP_INIT:
		forget(module);
		module->set_up = true;
		module->lit = false;
		module->altered = false;
		module->scroll = world->state.wanted.scroll;
		fallthrough;
	case TINYOLED_STEP_BRIGHTNESS:
		module->brightness = world->state.wanted.brightness;
		return 0;
	case TINYOLED_STEP_FILL:
		if (!module->slices)
			module->picture = world->accepted_picture;
		return ++module->slices % SLICES;
	case TINYOLED_STEP_DRIVE_ON:
		module->drive = true;
		module->drive_on = world->now;
		return 0;
	case TINYOLED_STEP_LIGHT:
		module->lit = true;
		return 0;
	case TINYOLED_STEP_UPDATE:
		module->picture = world->accepted_picture;
		return 0;
	case TINYOLED_STEP_REFRESH:
		return (world->state.actual.row + 1) % SLICES;
	case TINYOLED_STEP_COMMAND:
		if (one_in(world, 3))
			return 0;
		module->altered = true;
		return 1;
	case TINYOLED_STEP_DARKEN:
		module->lit = false;
		forget(module);
		return 0;
	case TINYOLED_STEP_DRIVE_OFF:
		module->drive = false;
		module->lit &= !world->cuts_drive;
		return world->cuts_drive;
	case TINYOLED_STEP_LOGIC_OFF:
		module->logic = false;
		module->lit &= !world->state.board.switches_logic;
		return world->state.board.switches_logic;
	default:
		return 0;
	}
}

static bool can_fail(enum tinyoled_step step)
{
	return step != TINYOLED_STEP_IDLE && step != TINYOLED_STEP_REFUSE &&
	       step != TINYOLED_STEP_DRIVE_OFF && step != TINYOLED_STEP_LOGIC_OFF;
}

/* After a failed transfer, the chip may have taken any of its bytes for a command. */
static int fail(struct world *world, enum tinyoled_step step)
{
	if (step == TINYOLED_STEP_LOGIC_ON || step == TINYOLED_STEP_DRIVE_ON)
		return -EIO;

	forget(&world->module);
	world->module.lit = true;

	if (one_in(world, 8))
		return -ETIMEDOUT;

	return one_in(world, 3) ? -ESTALE : -EIO;
}

/* One turn of the worker. Returns the step, and leaves the time of the next one in @due. */
static enum tinyoled_step turn(struct world *world, bool failing, ktime_t *due)
{
	struct module_model *module = &world->module;
	enum tinyoled_step step;
	int result;

	tinyoled_state_accept(&world->state, &world->wanted,
			      world->picture != world->accepted_picture, world->now);
	world->accepted_picture = world->picture;

	step = tinyoled_next_step(&world->state, world->now, due);
	if (step == TINYOLED_STEP_WAIT) {
		KUNIT_ASSERT_GT(world->test, *due, world->now);
		return step;
	}

	check_order(world, step);
	world->now = ktime_add_us(world->now, random_between(&world->random, 0, 3000));
	result = failing && can_fail(step) ? fail(world, step) : succeed(world, step);

	if (step == TINYOLED_STEP_DARKEN || step == TINYOLED_STEP_DRIVE_OFF)
		module->quiet = world->now;
	if (step == TINYOLED_STEP_DARKEN || step == TINYOLED_STEP_INIT)
		module->told_off = step == TINYOLED_STEP_DARKEN;

	tinyoled_state_record(&world->state, step, result, world->now);

	return step;
}

static void request(struct world *world)
{
	unsigned int kind = random_between(&world->random, 0, 11);
	struct tinyoled_wanted *wanted = &world->wanted;

	if (kind < 3) {
		wanted->frame++;
		world->picture += kind > 0;
	} else if (kind < 5) {
		wanted->enabled = !one_in(world, 3);
		wanted->wakeups += wanted->enabled;
	} else if (kind == 5) {
		wanted->backlight_off = one_in(world, 4);
	} else if (kind == 6) {
		wanted->stopped = one_in(world, 4);
	} else if (kind == 7) {
		wanted->brightness = random_between(&world->random, 0, 3);
		wanted->scroll ^= one_in(world, 3);
	} else if (kind == 8) {
		wanted->command = world->state.actual.command + 1;
	} else {
		wanted->seconds[kind - 9] = random_between(&world->random, 0, 2);
	}
}

static void disturb(struct world *world, unsigned int failure_rate)
{
	ktime_t due;

	if (one_in(world, 5))
		request(world);

	if (one_in(world, 80) && tinyoled_state_lose(&world->state, world->now)) {
		forget(&world->module);
		world->module.lit = true;
	}

	/* The worker is woken early as often as it sleeps its whole time. */
	if (turn(world, one_in(world, failure_rate), &due) != TINYOLED_STEP_WAIT)
		return;

	if (due != KTIME_MAX && one_in(world, 2))
		world->now = due;
	else
		world->now = ktime_add_ms(world->now, random_between(&world->random, 0, 30));
}

/* Runs the worker until it has nothing left to do. All timers must be off. */
static void settle(struct world *world, bool failing)
{
	ktime_t due = 0;

	for (unsigned int steps = 0; due != KTIME_MAX; steps++) {
		KUNIT_ASSERT_LT(world->test, steps, MOST_STEPS);
		if (turn(world, failing, &due) == TINYOLED_STEP_WAIT && due != KTIME_MAX)
			world->now = due;
	}

	KUNIT_ASSERT_TRUE(world->test, tinyoled_state_is_settled(&world->state));
	KUNIT_ASSERT_EQ(world->test, world->state.actual.command, world->wanted.command);
}

static void expect_wanted(struct world *world)
{
	const struct tinyoled_wanted *wanted = &world->wanted;
	const struct module_model *module = &world->module;
	bool lit = wanted->enabled && !wanted->backlight_off;
	struct kunit *test = world->test;

	KUNIT_ASSERT_EQ(test, world->state.actual.failures, 0);
	KUNIT_ASSERT_EQ(test, module->lit, lit);
	KUNIT_ASSERT_EQ(test, module->drive, lit);

	if (!lit) {
		KUNIT_ASSERT_FALSE(test, module->logic && world->state.board.switches_logic);
		return;
	}

	KUNIT_ASSERT_TRUE(test, module->set_up && !module->altered);
	KUNIT_ASSERT_EQ(test, module->picture, world->picture);
	KUNIT_ASSERT_EQ(test, module->brightness, wanted->brightness);
	KUNIT_ASSERT_EQ(test, module->scroll, wanted->scroll);
	KUNIT_ASSERT_EQ(test, world->state.actual.place, 0);
}

static void run(struct kunit *test, unsigned int seed)
{
	struct world world = {
		.test = test,
		.state.board = { 300, 100, 125, seed & 1, seed & 2 },
		.cuts_drive = seed & 4,
	};

	prandom_seed_state(&world.random, seed);
	for (unsigned int i = 0; i < EVENTS; i++)
		disturb(&world, 2 + seed % 29);

	memset(world.wanted.seconds, 0, sizeof(world.wanted.seconds));
	world.wanted.wakeups++;
	world.wanted.stopped = false;
	settle(&world, false);

	/* This frame undoes the last raw command. */
	world.wanted.frame++;
	settle(&world, false);
	expect_wanted(&world);

	/* A stop must end, and leave the supplies off, even if every transfer fails. */
	world.wanted.stopped = true;
	settle(&world, seed & 8);
	KUNIT_ASSERT_FALSE(test, world.module.logic || world.module.drive);
	KUNIT_ASSERT_TRUE(test, seed & 8 || !world.module.lit);
}

static void random_test(struct kunit *test)
{
	for (unsigned int seed = 0; seed < RUNS; seed++)
		run(test, seed);
}

static struct kunit_case state_random_tests[] = {
	KUNIT_CASE_SLOW(random_test),
	{ }
};

static struct kunit_suite state_random_suite = {
	.name = "state-random",
	.test_cases = state_random_tests,
};

kunit_test_suite(state_random_suite);
