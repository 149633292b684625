// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the step that brings a module closer to what is wanted.
 * Documentation/architecture.md has the diagram.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "state.h"

#define FIRST_RETRY_MS	20U
#define LAST_RETRY_MS	250U

/* Each try holds a stuck bus for its whole timeout, and other devices need that bus too. */
#define FIRST_STUCK_MS	1000U
#define LAST_STUCK_MS	30000U

/* A step, and the earliest time for it */
struct choice {
	enum tinyoled_step step;
	ktime_t due;
};

static const struct choice nothing = { TINYOLED_STEP_WAIT, KTIME_MAX };

static struct choice at_once(enum tinyoled_step step)
{
	return (struct choice){ step, 0 };
}

static struct choice after(const struct tinyoled_state *state, unsigned int ms,
			   enum tinyoled_step step)
{
	return (struct choice){ step, ktime_add_ms(state->actual.stepped, ms) };
}

/* Returns a pause that doubles with each failure in a row. */
static unsigned int back_off(unsigned int failures, unsigned int first_ms, unsigned int last_ms)
{
	return min(first_ms << min(failures - 1, 16U), last_ms);
}

static struct choice retry(const struct tinyoled_state *state, enum tinyoled_step step)
{
	unsigned int failures = state->actual.failures, timeouts = state->actual.timeouts;

	if (timeouts)
		return after(state, back_off(timeouts, FIRST_STUCK_MS, LAST_STUCK_MS), step);
	if (failures)
		return after(state, back_off(failures, FIRST_RETRY_MS, LAST_RETRY_MS), step);

	return at_once(step);
}

static struct choice on_timer(const struct tinyoled_state *state, enum tinyoled_timer timer,
			      enum tinyoled_step step)
{
	u64 ms = (u64)state->wanted.seconds[timer] * MSEC_PER_SEC;

	if (!ms)
		return nothing;

	return (struct choice){ step, ktime_add_ms(state->actual.started[timer], ms) };
}

static struct choice earlier(struct choice a, struct choice b)
{
	return ktime_before(b.due, a.due) ? b : a;
}

static bool has_command(const struct tinyoled_state *state)
{
	return state->wanted.command != state->actual.command;
}

/* Returns the step that a lit glass needs to match what is wanted. */
static enum tinyoled_step catch_up(const struct tinyoled_state *state)
{
	const struct tinyoled_actual *actual = &state->actual;

	if (actual->brightness != state->wanted.brightness ||
	    !tinyoled_same_grays(&actual->grays, &state->wanted.grays))
		return TINYOLED_STEP_BRIGHTNESS;
	if (actual->outdated)
		return TINYOLED_STEP_UPDATE;
	if (actual->place && !state->wanted.seconds[TINYOLED_TIMER_SHIFT])
		return TINYOLED_STEP_SHIFT;

	return TINYOLED_STEP_WAIT;
}

/* Users come before timers, so a frame overtakes a refresh between two slices. */
static struct choice while_lit(const struct tinyoled_state *state)
{
	enum tinyoled_step step = catch_up(state);
	struct choice next;

	if (step != TINYOLED_STEP_WAIT)
		return at_once(step);
	if (has_command(state))
		return at_once(TINYOLED_STEP_COMMAND);
	if (state->actual.row)
		return at_once(TINYOLED_STEP_REFRESH);

	next = on_timer(state, TINYOLED_TIMER_IDLE, TINYOLED_STEP_IDLE);
	next = earlier(next, on_timer(state, TINYOLED_TIMER_SHIFT, TINYOLED_STEP_SHIFT));

	return earlier(next, on_timer(state, TINYOLED_TIMER_REFRESH, TINYOLED_STEP_REFRESH));
}

static struct choice toward_light(const struct tinyoled_state *state)
{
	const struct tinyoled_board *board = &state->board;

	if (state->actual.supplies == TINYOLED_NO_SUPPLY)
		return retry(state, TINYOLED_STEP_LOGIC_ON);

	switch (state->actual.phase) {
	case TINYOLED_LOST:
	case TINYOLED_STUCK:
		return retry(state, board->can_ping ? TINYOLED_STEP_PING : TINYOLED_STEP_INIT);
	case TINYOLED_POWERED:
		return after(state, board->logic_on_ms, TINYOLED_STEP_INIT);
	case TINYOLED_DARK:
	case TINYOLED_UNKNOWN:
		return at_once(TINYOLED_STEP_INIT);
	case TINYOLED_SET_UP:
		return at_once(TINYOLED_STEP_FILL);
	case TINYOLED_FILLED:
		return at_once(TINYOLED_STEP_DRIVE_ON);
	case TINYOLED_DRIVEN:
		return after(state, board->drive_on_ms, TINYOLED_STEP_LIGHT);
	case TINYOLED_LIT:
		return while_lit(state);
	case TINYOLED_ALTERED:
		break;
	}

	/* A refresh or a shift would end the effect that a user has started. */
	if (has_command(state))
		return at_once(TINYOLED_STEP_COMMAND);

	return on_timer(state, TINYOLED_TIMER_IDLE, TINYOLED_STEP_IDLE);
}

static struct choice cut_supplies(const struct tinyoled_state *state)
{
	if (state->actual.supplies == TINYOLED_BOTH_SUPPLIES)
		return at_once(TINYOLED_STEP_DRIVE_OFF);
	if (state->actual.supplies == TINYOLED_NO_SUPPLY)
		return nothing;
	if (state->board.switches_logic)
		return after(state, state->board.drive_off_ms, TINYOLED_STEP_LOGIC_OFF);

	/* A fixed rail may lose its power during suspend, so the next start must wait for it. */
	return state->wanted.stopped ? at_once(TINYOLED_STEP_LOGIC_OFF) : nothing;
}

static struct choice toward_dark(const struct tinyoled_state *state)
{
	bool has_power = state->actual.supplies != TINYOLED_NO_SUPPLY;
	enum tinyoled_step darken = has_power ? TINYOLED_STEP_DARKEN : TINYOLED_STEP_LOGIC_ON;
	struct choice cut = cut_supplies(state);

	switch (state->actual.phase) {
	case TINYOLED_DARK:
		return cut;
	case TINYOLED_STUCK:
		/* Cutting a supply darkens even a chip that does not listen. */
		if (cut.step != TINYOLED_STEP_WAIT || state->wanted.stopped)
			return cut;
		return retry(state, darken);
	case TINYOLED_POWERED:
		return after(state, state->board.logic_on_ms, darken);
	default:
		return at_once(darken);
	}
}

/**
 * tinyoled_next_step - choose what to do now
 * @state: wanted and actual
 * @now: the time
 * @due: receives the time at which to ask again, or %KTIME_MAX for never
 *
 * Return: the step, or %TINYOLED_STEP_WAIT if there is nothing to do before @due.
 */
enum tinyoled_step tinyoled_next_step(const struct tinyoled_state *state, ktime_t now,
				      ktime_t *due)
{
	bool wants_light = tinyoled_state_wants_light(state);
	struct choice next;

	if (has_command(state) && (!wants_light || state->actual.failures))
		next = at_once(TINYOLED_STEP_REFUSE);
	else if (wants_light)
		next = toward_light(state);
	else
		next = toward_dark(state);

	*due = next.due;

	return ktime_before(now, next.due) ? TINYOLED_STEP_WAIT : next.step;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_next_step);

/* Returns whether all that is wanted has been done, so that only timers remain. */
bool tinyoled_state_is_settled(const struct tinyoled_state *state)
{
	if (!tinyoled_state_wants_light(state))
		return toward_dark(state).step == TINYOLED_STEP_WAIT;

	if (state->actual.phase == TINYOLED_LIT)
		return catch_up(state) == TINYOLED_STEP_WAIT;

	return state->actual.phase == TINYOLED_ALTERED;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_state_is_settled);
