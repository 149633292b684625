/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_GLASS_H
#define TINYOLED_GLASS_H

#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "display/pixel/convert.h"
#include "command.h"
#include "panel.h"
#include "power.h"
#include "ram.h"

/**
 * enum tinyoled_state - what is known of the module
 * @TINYOLED_DARK: dark and unpowered, as far as the board allows
 * @TINYOLED_LIT: it shows the shadow
 * @TINYOLED_ALTERED: lit, but a user's command has changed who knows what
 * @TINYOLED_LOST: nothing; the worker is on it
 */
enum tinyoled_state {
	TINYOLED_DARK,
	TINYOLED_LIT,
	TINYOLED_ALTERED,
	TINYOLED_LOST,
};

enum tinyoled_chore { TINYOLED_REFRESH, TINYOLED_SHIFT, TINYOLED_IDLE, TINYOLED_CHORES };

/* A week; a longer wait would not fit in the jiffies of a 32-bit kernel. */
#define TINYOLED_MAX_SECONDS 604800

/**
 * struct tinyoled_timer - when a chore is due; it runs only while the glass is lit
 * @work: does it
 * @seconds: the period, or 0 for never
 * @since: the start of the present period, in jiffies
 */
struct tinyoled_timer {
	struct delayed_work work;
	unsigned int seconds;
	u64 since;
};

/**
 * struct tinyoled_glass - a module and the picture that it should show
 * @lock: guards all of this, and the bus
 * @lent: somebody uses the bus for a long time, and has let go of @lock so that clients need
 *	not wait. Until @returned is woken, @panel and @power are that one's.
 * @returned: see @lent
 * @panel: the module
 * @power: its supplies
 * @ram: its picture
 * @state: what is known of it
 * @drawn: a client has drawn since the module was last up to date
 * @brightness: what a user asked for and the panel has not heard of, or -1
 * @enabled: the CRTC is on
 * @backlight_off: the backlight device is off
 * @idle: the picture has not changed for too long
 * @detached: the glass is to stay dark for good
 * @worker: brings the module up to date when a client cannot
 * @retry_ms: the wait before its next attempt
 * @log_limit: keeps a loose wire from filling the log
 * @outage_logged: the log tells of the present outage, so it should tell of its end
 * @timers: of the chores
 * @refresh_row: where a refresh goes on, or 0 between two
 * @shift_step: where the picture is on its walk
 * @frames: a count of clients' frames
 * @errors: of attempts that failed
 * @recoveries: of outages that ended
 */
struct tinyoled_glass {
	struct mutex lock; /* see above */
	bool lent;
	wait_queue_head_t returned;

	struct tinyoled_panel panel;
	struct tinyoled_power power;
	struct tinyoled_ram ram;
	enum tinyoled_state state;

	bool drawn;
	int brightness;
	bool enabled;
	bool backlight_off;
	bool idle;
	bool detached;

	struct delayed_work worker;
	unsigned int retry_ms;
	struct ratelimit_state log_limit;
	bool outage_logged;

	struct tinyoled_timer timers[TINYOLED_CHORES];
	unsigned int refresh_row;
	unsigned int shift_step;

	u64 frames;
	u64 errors;
	u64 recoveries;
};

/* glass.c */
int tinyoled_glass_init(struct tinyoled_glass *glass);
int tinyoled_glass_attach(struct tinyoled_glass *glass, struct tinyoled_bus *bus);
void tinyoled_glass_detach(struct tinyoled_glass *glass);

void tinyoled_glass_enable(struct tinyoled_glass *glass);
void tinyoled_glass_disable(struct tinyoled_glass *glass);
void tinyoled_glass_draw(struct tinyoled_glass *glass, const struct tinyoled_source *source,
			 const struct tinyoled_clip *clip);
void tinyoled_glass_clear(struct tinyoled_glass *glass);
void tinyoled_glass_flush(struct tinyoled_glass *glass);
void tinyoled_glass_set_backlight(struct tinyoled_glass *glass, u8 brightness, bool off);
int tinyoled_glass_command(struct tinyoled_glass *glass, const u8 *bytes, size_t len,
			   struct tinyoled_refusal *refusal);
void tinyoled_glass_check(struct tinyoled_glass *glass);
void tinyoled_glass_doubt_power(struct tinyoled_glass *glass);

/* For care.c; these need the lock. */
void tinyoled_glass_catch_up(struct tinyoled_glass *glass);
void tinyoled_glass_conclude(struct tinyoled_glass *glass, int bus_error);

/* care.c */
int tinyoled_care_init(struct tinyoled_glass *glass);
void tinyoled_care_stop(struct tinyoled_glass *glass);
void tinyoled_care_set(struct tinyoled_glass *glass, enum tinyoled_chore chore,
		       unsigned int seconds);

/* Starts a new period, or stops the timer if the glass is dark. Needs the lock. */
void tinyoled_care_restart(struct tinyoled_glass *glass, enum tinyoled_chore chore);

#endif
