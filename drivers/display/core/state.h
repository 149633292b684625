/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What users want of a display, what the module actually does, and which step
 * brings the two closer. Nothing here touches a device, a lock or a clock.
 */
#ifndef TINYOLED_STATE_H
#define TINYOLED_STATE_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "grays.h"
#include "scroll.h"

enum tinyoled_timer {
	TINYOLED_TIMER_REFRESH,
	TINYOLED_TIMER_SHIFT,
	TINYOLED_TIMER_IDLE,
	TINYOLED_TIMERS,
};

/* One week. A longer wait would not fit in the jiffies of a 32-bit kernel. */
#define TINYOLED_MAX_SECONDS	604800

/* The shift against burn-in moves the picture through this many places. Place 0 is its own. */
#define TINYOLED_PLACES		9

/**
 * struct tinyoled_wanted - what users want
 * @frame: the number of the newest frame
 * @command: the number of the newest raw command
 * @wakeups: counts the requests that restart the idle timer
 * @enabled: the CRTC is on
 * @backlight_off: the backlight device is off
 * @stopped: the device is suspended, shut down or removed. The glass gets one
 *	attempt to turn it off, and after that the bus is not used.
 * @brightness: that of the backlight device
 * @grays: the gray table
 * @inverted: light and dark are swapped
 * @scroll: how far the chip's own scrolling may be used
 * @scroll_reversed: the chip shifts its columns the other way
 * @seconds: the period of each timer, or 0 if it is off
 */
struct tinyoled_wanted {
	unsigned long frame;
	unsigned long command;
	unsigned long wakeups;
	bool enabled;
	bool backlight_off;
	bool stopped;
	u8 brightness;
	struct tinyoled_grays grays;
	bool inverted;
	enum tinyoled_scroll scroll;
	bool scroll_reversed;
	unsigned int seconds[TINYOLED_TIMERS];
};

/**
 * enum tinyoled_phase - what is known about the chip
 * @TINYOLED_DARK: the glass is off, and the chip needs its init before it is used again
 * @TINYOLED_POWERED: it may have got its power only now, and needs time to start
 * @TINYOLED_UNKNOWN: it answers, but its registers and RAM are unknown
 * @TINYOLED_SET_UP: its registers are set and the glass is off; RAM is being filled
 * @TINYOLED_FILLED: RAM holds a picture
 * @TINYOLED_DRIVEN: the supply of the glass is on, and needs time to rise
 * @TINYOLED_LIT: the glass shows the picture
 * @TINYOLED_ALTERED: the glass is on. After a raw command, registers and RAM are unknown.
 * @TINYOLED_LOST: a step has failed, so nothing is known
 * @TINYOLED_STUCK: an attempt to turn the glass off has failed, so it may still be on
 */
enum tinyoled_phase {
	TINYOLED_DARK,
	TINYOLED_POWERED,
	TINYOLED_UNKNOWN,
	TINYOLED_SET_UP,
	TINYOLED_FILLED,
	TINYOLED_DRIVEN,
	TINYOLED_LIT,
	TINYOLED_ALTERED,
	TINYOLED_LOST,
	TINYOLED_STUCK,
};

/* The supplies that we have switched on. A rail that is wired to power counts as switched. */
enum tinyoled_supplies {
	TINYOLED_NO_SUPPLY,
	TINYOLED_LOGIC_SUPPLY,
	TINYOLED_BOTH_SUPPLIES,
};

/**
 * struct tinyoled_actual - what the module does
 * @phase: what is known about the chip
 * @supplies: those that are on
 * @stepped: when the last step that used the hardware ended; waits count from here
 * @outdated: RAM holds an older picture than the newest frame
 * @brightness: the level that the chip has
 * @grays: its gray table
 * @command: the number of the last raw command that was sent or refused
 * @row: the row of RAM at which a fill or a refresh goes on, or 0 outside of one
 * @place: where the shift has moved the picture
 * @idle: the idle timer has run out
 * @started: when the present period of each timer began
 * @failures: how many steps have failed in the present outage
 * @timeouts: how many of the last failures in a row found the bus stuck
 * @restarts: how often the chip has lost its state since it was last lit or dark
 */
struct tinyoled_actual {
	enum tinyoled_phase phase;
	enum tinyoled_supplies supplies;
	ktime_t stepped;
	bool outdated;
	u8 brightness;
	struct tinyoled_grays grays;
	unsigned long command;
	unsigned int row;
	unsigned int place;
	bool idle;
	ktime_t started[TINYOLED_TIMERS];
	unsigned int failures;
	unsigned int timeouts;
	unsigned int restarts;
};

/**
 * struct tinyoled_board - the facts about module and wiring that decide the order of steps
 * @logic_on_ms: the wait from the logic supply to the first command
 * @drive_on_ms: the wait from the supply of the glass to lighting it
 * @drive_off_ms: the wait from cutting that supply to cutting the logic supply
 * @switches_logic: the logic supply has a regulator
 * @can_ping: the bus can tell whether the chip is there, so a timeout means that it is stuck
 */
struct tinyoled_board {
	unsigned int logic_on_ms;
	unsigned int drive_on_ms;
	unsigned int drive_off_ms;
	bool switches_logic;
	bool can_ping;
};

/**
 * struct tinyoled_state - all that the next step depends on, besides the time
 * @board: fixed at probe
 * @wanted: a copy, as of the last tinyoled_state_accept()
 * @actual: as of the last tinyoled_state_record()
 */
struct tinyoled_state {
	struct tinyoled_board board;
	struct tinyoled_wanted wanted;
	struct tinyoled_actual actual;
};

/**
 * enum tinyoled_step - one piece of work
 * @TINYOLED_STEP_WAIT: nothing is due yet
 * @TINYOLED_STEP_LOGIC_ON: switch the logic supply on
 * @TINYOLED_STEP_PING: see whether a lost chip answers again
 * @TINYOLED_STEP_INIT: reset the chip, and set its registers with the glass off
 * @TINYOLED_STEP_FILL: write a slice of RAM. The result is the next row, or 0 after the last.
 * @TINYOLED_STEP_DRIVE_ON: switch the supply of the glass on
 * @TINYOLED_STEP_LIGHT: turn the glass on
 * @TINYOLED_STEP_BRIGHTNESS: send the brightness, and the gray table if that is new
 * @TINYOLED_STEP_UPDATE: send what has changed in the picture
 * @TINYOLED_STEP_SHIFT: move the picture to its next place
 * @TINYOLED_STEP_REFRESH: send a slice of registers and RAM again. The result is as for a fill.
 * @TINYOLED_STEP_IDLE: note that the idle timer has run out
 * @TINYOLED_STEP_COMMAND: check and send a raw command. The result is 1 if it was sent.
 * @TINYOLED_STEP_REFUSE: refuse a raw command, because the glass is not lit
 * @TINYOLED_STEP_DARKEN: turn the glass off
 * @TINYOLED_STEP_DRIVE_OFF: switch the supply of the glass off. The result is 1 if that cuts it.
 * @TINYOLED_STEP_LOGIC_OFF: switch the logic supply off. The result is 1 if that cuts it.
 *
 * A negative result of any step is an error. %-ESTALE means that the chip
 * answers but has lost its state, so it is set up again without an outage.
 */
enum tinyoled_step {
	TINYOLED_STEP_WAIT,
	TINYOLED_STEP_LOGIC_ON,
	TINYOLED_STEP_PING,
	TINYOLED_STEP_INIT,
	TINYOLED_STEP_FILL,
	TINYOLED_STEP_DRIVE_ON,
	TINYOLED_STEP_LIGHT,
	TINYOLED_STEP_BRIGHTNESS,
	TINYOLED_STEP_UPDATE,
	TINYOLED_STEP_SHIFT,
	TINYOLED_STEP_REFRESH,
	TINYOLED_STEP_IDLE,
	TINYOLED_STEP_COMMAND,
	TINYOLED_STEP_REFUSE,
	TINYOLED_STEP_DARKEN,
	TINYOLED_STEP_DRIVE_OFF,
	TINYOLED_STEP_LOGIC_OFF,
};

static inline bool tinyoled_state_wants_light(const struct tinyoled_state *state)
{
	const struct tinyoled_wanted *wanted = &state->wanted;

	return wanted->enabled && !wanted->backlight_off && !wanted->stopped &&
	       !state->actual.idle;
}

static inline bool tinyoled_state_is_lit(const struct tinyoled_state *state)
{
	return state->actual.phase == TINYOLED_LIT || state->actual.phase == TINYOLED_ALTERED;
}

/* Returns whether the chip's registers are as its init has left them. */
static inline bool tinyoled_state_is_set_up(const struct tinyoled_state *state)
{
	return state->actual.phase >= TINYOLED_SET_UP && state->actual.phase <= TINYOLED_LIT;
}

static inline unsigned int tinyoled_state_next_place(const struct tinyoled_state *state)
{
	if (!state->wanted.seconds[TINYOLED_TIMER_SHIFT])
		return 0;

	return (state->actual.place + 1) % TINYOLED_PLACES;
}

/* next-step.c */
enum tinyoled_step tinyoled_next_step(const struct tinyoled_state *state, ktime_t now,
				      ktime_t *due);
bool tinyoled_state_is_settled(const struct tinyoled_state *state);

/* state.c */
void tinyoled_state_accept(struct tinyoled_state *state, const struct tinyoled_wanted *wanted,
			   bool picture_changed, ktime_t now);
void tinyoled_state_record(struct tinyoled_state *state, enum tinyoled_step step, int result,
			   ktime_t now);
bool tinyoled_state_lose(struct tinyoled_state *state, ktime_t now);

#endif
