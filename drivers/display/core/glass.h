/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_GLASS_H
#define TINYOLED_GLASS_H

#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/workqueue.h>

#include "display/pixel/convert.h"
#include "panel.h"
#include "power.h"

/**
 * enum tinyoled_state - how the module relates to the frame
 * @TINYOLED_OFF: dark and unpowered, as far as the board allows
 * @TINYOLED_STARTING: to be lit by the next flush
 * @TINYOLED_LIT: shows the frame, but for the damage
 * @TINYOLED_FAILED: unknown; the retry worker owns the bus
 */
enum tinyoled_state {
	TINYOLED_OFF,
	TINYOLED_STARTING,
	TINYOLED_LIT,
	TINYOLED_FAILED,
};

/**
 * struct tinyoled_glass - a module and the picture that it should show
 * @lock: guards the other members, and the bus
 * @panel: the module
 * @power: its supplies
 * @frame: the newest picture
 * @damage: the part of @frame that is still to be sent
 * @state: see &enum tinyoled_state
 * @retry: starts the module afresh after an error
 * @retry_ms: the wait before the next attempt
 * @log_limit: keeps a loose wire from filling the log
 * @outage_logged: the log tells of the present outage, so it should tell of its end
 */
struct tinyoled_glass {
	struct mutex lock; /* see above */
	struct tinyoled_panel panel;
	struct tinyoled_power power;
	struct tinyoled_frame frame;
	struct tinyoled_window damage;
	enum tinyoled_state state;
	struct delayed_work retry;
	unsigned int retry_ms;
	struct ratelimit_state log_limit;
	bool outage_logged;
};

int tinyoled_glass_init(struct tinyoled_glass *glass);
void tinyoled_glass_enable(struct tinyoled_glass *glass);
void tinyoled_glass_disable(struct tinyoled_glass *glass);
void tinyoled_glass_draw(struct tinyoled_glass *glass, const struct tinyoled_source *source,
			 const struct tinyoled_clip *clip);
void tinyoled_glass_clear(struct tinyoled_glass *glass);
void tinyoled_glass_flush(struct tinyoled_glass *glass);
void tinyoled_glass_doubt_power(struct tinyoled_glass *glass);

#endif
