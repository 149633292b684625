/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_GLASS_H
#define TINYOLED_GLASS_H

#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/workqueue.h>

#include "display/pixel/convert.h"
#include "command.h"
#include "panel.h"
#include "power.h"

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

/**
 * struct tinyoled_glass - a module and the picture that it should show
 * @bus_lock: guards the bus and all that is known of the module. Its holder may take seconds,
 *	so a client only ever tries it, and leaves its frame to @worker if that fails.
 * @panel: the module
 * @power: its supplies
 * @shadow: the cells that RAM holds
 * @retry_ms: the wait before the next attempt
 * @log_limit: keeps a loose wire from filling the log
 * @outage_logged: the log tells of the present outage, so it should tell of its end
 * @lock: guards what the module should show, below; nests inside @bus_lock
 * @frame: the newest picture
 * @damage: the part of @frame that may differ from @shadow
 * @brightness: what a user asked for and the panel has not heard of, or -1
 * @enabled: the CRTC is on
 * @backlight_off: the backlight device is off
 * @state: changes only under both locks
 * @worker: brings the module up to date when a client cannot
 */
struct tinyoled_glass {
	struct mutex bus_lock; /* see above */
	struct tinyoled_panel panel;
	struct tinyoled_power power;
	u8 *shadow;
	unsigned int retry_ms;
	struct ratelimit_state log_limit;
	bool outage_logged;

	struct mutex lock; /* see above */
	struct tinyoled_frame frame;
	struct tinyoled_window damage;
	int brightness;
	bool enabled;
	bool backlight_off;

	enum tinyoled_state state;
	struct delayed_work worker;
};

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

#endif
