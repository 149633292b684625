// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the glass showing the newest frame: start-up, updates, shutdown, and
 * starting over after an error.
 */

#include <linux/cleanup.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>
#include <linux/string.h>

#include "glass.h"

#define FIRST_RETRY_MS	20U
#define LAST_RETRY_MS	500U

#define LOG_INTERVAL	(60 * HZ)
#define LOG_BURST	3

/* Logs the first error of an outage only. Returns whether the caller should. */
static bool should_log(struct tinyoled_glass *glass)
{
	if (glass->outage_logged || !__ratelimit(&glass->log_limit))
		return false;

	glass->outage_logged = true;

	return true;
}

static int check_bus(struct tinyoled_glass *glass, int error)
{
	if (error && should_log(glass))
		glass->panel.bus->explain(glass->panel.bus, error);

	return error;
}

static int check_supply(struct tinyoled_glass *glass, const char *name, int error)
{
	if (error && should_log(glass))
		dev_err(glass->panel.dev, "cannot switch on %s-supply (%pe); retrying\n", name,
			ERR_PTR(error));

	return error;
}

/* RAM holds garbage after power-up, so the picture goes in before the glass is lit. */
static int start(struct tinyoled_glass *glass)
{
	struct tinyoled_window whole = tinyoled_whole_frame(&glass->frame);
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret;

	ret = check_supply(glass, panel->desc.logic_supply, tinyoled_power_logic_on(&glass->power));
	if (ret)
		return ret;

	tinyoled_power_reset(&glass->power);

	ret = check_bus(glass, controller->init(panel));
	if (ret)
		return ret;

	ret = check_bus(glass, controller->write(panel, &glass->frame, &whole));
	if (ret)
		return ret;

	ret = check_supply(glass, panel->desc.drive_supply, tinyoled_power_drive_on(&glass->power));
	if (ret)
		return ret;

	return check_bus(glass, controller->set_lit(panel, true));
}

static void stop(struct tinyoled_glass *glass)
{
	struct tinyoled_panel *panel = &glass->panel;

	/* A chip that does not listen, or is halfway through a command, still obeys reset. */
	if (glass->power.logic.on &&
	    (panel->desc.controller->set_lit(panel, false) || glass->state == TINYOLED_FAILED))
		tinyoled_power_reset(&glass->power);

	tinyoled_power_off(&glass->power);
}

/* Moves on from an attempt to bring the module up to date. */
static void conclude(struct tinyoled_glass *glass, int error)
{
	glass->damage = (struct tinyoled_window){};

	if (error) {
		glass->retry_ms = glass->state == TINYOLED_FAILED ?
				  min(2 * glass->retry_ms, LAST_RETRY_MS) : FIRST_RETRY_MS;
		glass->state = TINYOLED_FAILED;
		schedule_delayed_work(&glass->retry, msecs_to_jiffies(glass->retry_ms));
		return;
	}

	if (glass->outage_logged)
		dev_info(glass->panel.dev, "the display works again\n");
	glass->outage_logged = false;
	glass->state = TINYOLED_LIT;
}

static void retry(struct work_struct *work)
{
	struct tinyoled_glass *glass = container_of(work, struct tinyoled_glass, retry.work);

	guard(mutex)(&glass->lock);

	if (glass->state == TINYOLED_FAILED)
		conclude(glass, start(glass));
}

static void clear(struct tinyoled_glass *glass)
{
	memset(glass->frame.cells, 0, tinyoled_frame_size(&glass->frame));
	glass->damage = tinyoled_whole_frame(&glass->frame);
}

/* Asks for a black picture, to be lit by the next flush. */
void tinyoled_glass_enable(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	clear(glass);
	glass->state = TINYOLED_STARTING;
}

void tinyoled_glass_disable(struct tinyoled_glass *glass)
{
	mutex_lock(&glass->lock);
	if (glass->state != TINYOLED_OFF)
		stop(glass);
	glass->state = TINYOLED_OFF;
	mutex_unlock(&glass->lock);

	cancel_delayed_work_sync(&glass->retry);
}

void tinyoled_glass_clear(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	clear(glass);
}

/* Updates the frame. Each call needs a flush before the next. */
void tinyoled_glass_draw(struct tinyoled_glass *glass, const struct tinyoled_source *source,
			 const struct tinyoled_clip *clip)
{
	guard(mutex)(&glass->lock);

	glass->damage = tinyoled_clip_to_window(&glass->frame, clip);
	tinyoled_convert(&glass->frame, source, &glass->damage);
}

/* Returns once the frame is on the glass, or in the hands of the retry worker. */
void tinyoled_glass_flush(struct tinyoled_glass *glass)
{
	struct tinyoled_panel *panel = &glass->panel;
	int ret;

	guard(mutex)(&glass->lock);

	if (glass->state == TINYOLED_STARTING) {
		conclude(glass, start(glass));
	} else if (glass->state == TINYOLED_LIT && glass->damage.rows) {
		ret = panel->desc.controller->write(panel, &glass->frame, &glass->damage);
		conclude(glass, check_bus(glass, ret));
	}
}

/* Makes the next start wait as after power-up, even on a supply that we do not switch. */
void tinyoled_glass_doubt_power(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	glass->power.settled = false;
}

static void release(void *glass)
{
	tinyoled_glass_disable(glass);
}

/* The caller has filled in the panel and the frame's geometry. */
int tinyoled_glass_init(struct tinyoled_glass *glass)
{
	struct device *dev = glass->panel.dev;
	int ret;

	glass->frame.cells = devm_kzalloc(dev, tinyoled_frame_size(&glass->frame), GFP_KERNEL);
	if (!glass->frame.cells)
		return -ENOMEM;

	ret = devm_mutex_init(dev, &glass->lock);
	if (ret)
		return ret;

	ret = tinyoled_power_init(&glass->power, &glass->panel);
	if (ret)
		return ret;

	INIT_DELAYED_WORK(&glass->retry, retry);
	ratelimit_state_init(&glass->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&glass->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return devm_add_action_or_reset(dev, release, glass);
}
