// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the state up to date with users' requests and with the results of steps.
 */

#include <kunit/visibility.h>
#include <linux/errno.h>
#include <linux/export.h>

#include "state.h"

/* A chip that loses its state more often than this in a row counts as failing. */
#define MAX_RESTARTS 3

static void enter(struct tinyoled_actual *actual, enum tinyoled_phase phase)
{
	actual->phase = phase;
	actual->row = 0;
}

static void end_outage(struct tinyoled_actual *actual, enum tinyoled_phase phase)
{
	enter(actual, phase);
	actual->failures = 0;
	actual->timeouts = 0;
	actual->restarts = 0;
}

static void restart_timers(struct tinyoled_actual *actual, ktime_t now)
{
	for (unsigned int timer = 0; timer < TINYOLED_TIMERS; timer++)
		actual->started[timer] = now;
}

/**
 * tinyoled_state_accept - take over what users want now
 * @state: the state
 * @wanted: what they want
 * @picture_changed: the newest frame differs from the one that was accepted last
 * @now: the time
 */
void tinyoled_state_accept(struct tinyoled_state *state, const struct tinyoled_wanted *wanted,
			   bool picture_changed, ktime_t now)
{
	const struct tinyoled_wanted *old = &state->wanted;
	struct tinyoled_actual *actual = &state->actual;

	if (wanted->inverted != old->inverted)
		picture_changed = true;

	if (picture_changed)
		actual->outdated = true;

	if (picture_changed || wanted->wakeups != old->wakeups) {
		actual->idle = false;
		actual->started[TINYOLED_TIMER_IDLE] = now;
	}

	if (wanted->seconds[TINYOLED_TIMER_SHIFT] != old->seconds[TINYOLED_TIMER_SHIFT])
		actual->started[TINYOLED_TIMER_SHIFT] = now;

	/* Any frame undoes raw commands, even one that repeats the last. */
	if (actual->phase == TINYOLED_ALTERED &&
	    (wanted->frame != old->frame || wanted->brightness != old->brightness ||
	     !tinyoled_same_grays(&wanted->grays, &old->grays)))
		enter(actual, TINYOLED_UNKNOWN);

	/* Another setting uses other rows of RAM, and a wrong one has damaged the present ones. */
	if ((wanted->scroll != old->scroll || wanted->scroll_reversed != old->scroll_reversed) &&
	    (tinyoled_state_is_set_up(state) || actual->phase == TINYOLED_ALTERED))
		enter(actual, TINYOLED_UNKNOWN);

	/* This is the last chance to turn the glass off, so try without the pause of a retry. */
	if (actual->phase == TINYOLED_STUCK && wanted->stopped && !old->stopped)
		enter(actual, TINYOLED_LOST);

	state->wanted = *wanted;

	/* A logic supply that would not come on is no longer an outage once nobody needs it. */
	if (actual->phase == TINYOLED_DARK && !tinyoled_state_wants_light(state))
		end_outage(actual, TINYOLED_DARK);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_state_accept);

static void record_error(struct tinyoled_state *state, enum tinyoled_step step, int error)
{
	struct tinyoled_actual *actual = &state->actual;

	if (error == -ESTALE && actual->restarts < MAX_RESTARTS) {
		actual->restarts++;
		enter(actual, TINYOLED_UNKNOWN);
		return;
	}

	actual->failures++;
	if (state->board.can_ping && (error == -ETIMEDOUT || error == -EBUSY))
		actual->timeouts++;
	else
		actual->timeouts = 0;

	/* A dark chip that has got no power is still dark. */
	if (step == TINYOLED_STEP_LOGIC_ON && actual->phase == TINYOLED_DARK)
		return;

	enter(actual, tinyoled_state_wants_light(state) ? TINYOLED_LOST : TINYOLED_STUCK);
}

static void record_success(struct tinyoled_state *state, enum tinyoled_step step, int result,
			   ktime_t now)
{
	struct tinyoled_actual *actual = &state->actual;

	switch (step) {
	case TINYOLED_STEP_LOGIC_ON:
		actual->supplies = TINYOLED_LOGIC_SUPPLY;
		enter(actual, TINYOLED_POWERED);
		break;
	case TINYOLED_STEP_PING:
		/* The module may have been plugged in a moment ago. */
		enter(actual, TINYOLED_POWERED);
		break;
	case TINYOLED_STEP_INIT:
		enter(actual, TINYOLED_SET_UP);
		fallthrough;
	case TINYOLED_STEP_BRIGHTNESS:
		actual->brightness = state->wanted.brightness;
		actual->grays = state->wanted.grays;
		break;
	case TINYOLED_STEP_FILL:
		/* All slices come from the frame that was the newest at the first one. */
		if (!actual->row)
			actual->outdated = false;
		actual->row = result;
		if (!result)
			enter(actual, TINYOLED_FILLED);
		break;
	case TINYOLED_STEP_DRIVE_ON:
		actual->supplies = TINYOLED_BOTH_SUPPLIES;
		enter(actual, TINYOLED_DRIVEN);
		break;
	case TINYOLED_STEP_LIGHT:
		end_outage(actual, TINYOLED_LIT);
		restart_timers(actual, now);
		break;
	case TINYOLED_STEP_UPDATE:
		actual->outdated = false;
		actual->started[TINYOLED_TIMER_IDLE] = now;
		break;
	case TINYOLED_STEP_SHIFT:
		actual->place = tinyoled_state_next_place(state);
		actual->started[TINYOLED_TIMER_SHIFT] = now;
		break;
	case TINYOLED_STEP_REFRESH:
		actual->row = result;
		actual->started[TINYOLED_TIMER_REFRESH] = now;
		break;
	case TINYOLED_STEP_IDLE:
		actual->idle = true;
		break;
	case TINYOLED_STEP_COMMAND:
		if (result && actual->phase == TINYOLED_LIT) {
			enter(actual, TINYOLED_ALTERED);
			restart_timers(actual, now);
		}
		break;
	case TINYOLED_STEP_DARKEN:
		end_outage(actual, TINYOLED_DARK);
		break;
	case TINYOLED_STEP_DRIVE_OFF:
	case TINYOLED_STEP_LOGIC_OFF:
		actual->supplies--;
		if (result)
			end_outage(actual, TINYOLED_DARK);
		break;
	case TINYOLED_STEP_REFUSE:
	case TINYOLED_STEP_WAIT:
		break;
	}
}

/**
 * tinyoled_state_record - note the end of a step
 * @state: the state from which the step was chosen
 * @step: the step
 * @result: see &enum tinyoled_step
 * @now: the time
 */
void tinyoled_state_record(struct tinyoled_state *state, enum tinyoled_step step, int result,
			   ktime_t now)
{
	if (step == TINYOLED_STEP_COMMAND || step == TINYOLED_STEP_REFUSE)
		state->actual.command = state->wanted.command;

	if (step != TINYOLED_STEP_REFUSE)
		state->actual.stepped = now;

	if (result < 0)
		record_error(state, step, result);
	else
		record_success(state, step, result, now);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_state_record);

/**
 * tinyoled_state_lose - note that the chip has lost its state between two steps
 * @state: the state
 * @now: the time
 *
 * Return: whether that is news. It is not if the chip is about to be set up anyway.
 */
bool tinyoled_state_lose(struct tinyoled_state *state, ktime_t now)
{
	const struct tinyoled_actual *actual = &state->actual;

	if (state->wanted.stopped || actual->supplies == TINYOLED_NO_SUPPLY)
		return false;

	if (actual->phase != TINYOLED_DARK && actual->phase != TINYOLED_ALTERED &&
	    !tinyoled_state_is_set_up(state))
		return false;

	state->actual.failures++;
	state->actual.stepped = now;
	enter(&state->actual, TINYOLED_LOST);

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_state_lose);
