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

/* How often a suspect module is started afresh before that counts as an error */
#define MAX_RESTARTS	3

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

static bool wanted_lit(const struct tinyoled_glass *glass)
{
	return glass->enabled && !glass->backlight_off;
}

/* Powers and sets up the chip. It needs no picture, so it needs only the bus lock. */
static int prepare(struct tinyoled_glass *glass)
{
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	bool recovering = glass->state == TINYOLED_LOST && controller->recover;
	int ret;

	panel->restarted = !recovering && (panel->suspect || !glass->power.settled);
	panel->suspect = false;

	ret = check_supply(glass, panel->desc.logic_supply, tinyoled_power_logic_on(&glass->power));
	if (ret)
		return ret;

	tinyoled_power_reset(&glass->power);

	ret = (recovering ? controller->recover(panel) : 0) ?: controller->init(panel);

	return ret == -ECANCELED ? ret : check_bus(glass, ret);
}

static bool take_brightness(struct tinyoled_glass *glass)
{
	if (glass->brightness < 0)
		return false;

	glass->panel.brightness = glass->brightness;
	glass->panel.brightness_chosen = true;
	glass->brightness = -1;

	return true;
}

/* RAM holds garbage after power-up, so the picture goes in before the glass is lit. */
static int light(struct tinyoled_glass *glass)
{
	struct tinyoled_window whole = tinyoled_whole_frame(&glass->frame);
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret;

	take_brightness(glass);
	ret = check_bus(glass, controller->set_brightness(panel) ?:
			controller->write(panel, &glass->frame, &whole));
	if (ret)
		return ret;

	ret = check_supply(glass, panel->desc.drive_supply, tinyoled_power_drive_on(&glass->power));
	if (ret)
		return ret;

	return check_bus(glass, controller->set_lit(panel, true));
}

static int update(struct tinyoled_glass *glass)
{
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret = take_brightness(glass) ? controller->set_brightness(panel) : 0;

	if (!ret && glass->damage.rows)
		ret = controller->update ? controller->update(panel, &glass->frame, glass->shadow) :
		      controller->write(panel, &glass->frame, &glass->damage);

	return check_bus(glass, ret);
}

/* @in_step: the chip is known to expect the start of a command. */
static int darken(struct tinyoled_glass *glass, bool in_step)
{
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret = 0;

	if (glass->power.logic.on) {
		/* The next owner of the module should not inherit a user's command. */
		panel->restarted = false;
		if (glass->state == TINYOLED_ALTERED)
			ret = controller->init(panel);
		ret = ret ?: controller->set_lit(panel, false);
		if (!ret && !in_step)
			ret = -EAGAIN;
	}

	/* A chip that does not listen, or is halfway through a command, still obeys reset. */
	if (ret)
		tinyoled_power_reset(&glass->power);
	tinyoled_power_off(&glass->power);
	panel->suspect = false;

	return tinyoled_power_can_darken(&glass->power) ? 0 : ret;
}

/* The bus may be asleep while the system is. */
static void call_worker(struct tinyoled_glass *glass, unsigned int delay_ms)
{
	mod_delayed_work(system_freezable_wq, &glass->worker, msecs_to_jiffies(delay_ms));
}

static void lose(struct tinyoled_glass *glass)
{
	glass->retry_ms = glass->state == TINYOLED_LOST ?
			  min(2 * glass->retry_ms, LAST_RETRY_MS) : FIRST_RETRY_MS;
	glass->state = TINYOLED_LOST;
	call_worker(glass, glass->retry_ms);
}

/* Moves on from an attempt to bring the module up to date. */
static void conclude(struct tinyoled_glass *glass, int error)
{
	for (int i = 0; !error && glass->panel.suspect; i++)
		error = i < MAX_RESTARTS ? prepare(glass) ?: light(glass) : -EAGAIN;

	if (error)
		return lose(glass);

	if (!wanted_lit(glass)) {
		glass->state = TINYOLED_DARK;
		return;
	}

	if (glass->outage_logged)
		dev_info(glass->panel.dev, "the display works again\n");
	glass->outage_logged = false;
	glass->state = TINYOLED_LIT;
	memcpy(glass->shadow, glass->frame.cells, tinyoled_frame_size(&glass->frame));
	glass->damage = (struct tinyoled_window){};
}

/* Needs both locks. */
static void catch_up(struct tinyoled_glass *glass)
{
	if (!wanted_lit(glass)) {
		if (glass->state != TINYOLED_DARK)
			conclude(glass, darken(glass, glass->state != TINYOLED_LOST));
	} else if (glass->state == TINYOLED_LIT) {
		conclude(glass, update(glass));
	} else if (glass->state == TINYOLED_DARK || glass->damage.rows || glass->brightness >= 0) {
		conclude(glass, prepare(glass) ?: light(glass));
	}
}

/* Returns once the module is up to date, or in the hands of the worker. Needs the lock. */
static void catch_up_or_delegate(struct tinyoled_glass *glass)
{
	if (glass->state == TINYOLED_LOST)
		return;

	if (!mutex_trylock(&glass->bus_lock))
		return call_worker(glass, 0);

	catch_up(glass);
	mutex_unlock(&glass->bus_lock);
}

static void work(struct work_struct *worker)
{
	struct tinyoled_glass *glass = container_of(worker, struct tinyoled_glass, worker.work);
	int ret;

	guard(mutex)(&glass->bus_lock);

	scoped_guard(mutex, &glass->lock) {
		if (glass->state == TINYOLED_LOST)
			break;

		if (!READ_ONCE(glass->panel.bus->unprompted))
			return catch_up(glass);

		if (glass->state != TINYOLED_DARK)
			check_bus(glass, -EPROTO);
		return lose(glass);
	}

	ret = prepare(glass);

	guard(mutex)(&glass->lock);

	conclude(glass, ret ?: wanted_lit(glass) ? light(glass) : darken(glass, true));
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
	glass->enabled = true;
}

void tinyoled_glass_disable(struct tinyoled_glass *glass)
{
	WRITE_ONCE(glass->panel.leaving, true);
	guard(mutex)(&glass->bus_lock);
	WRITE_ONCE(glass->panel.leaving, false);

	guard(mutex)(&glass->lock);

	glass->enabled = false;
	catch_up(glass);
}

void tinyoled_glass_clear(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	clear(glass);
}

void tinyoled_glass_draw(struct tinyoled_glass *glass, const struct tinyoled_source *source,
			 const struct tinyoled_clip *clip)
{
	struct tinyoled_window window = tinyoled_clip_to_window(&glass->frame, clip);

	guard(mutex)(&glass->lock);

	tinyoled_convert(&glass->frame, source, &window);
	tinyoled_window_add(&glass->damage, &window);
}

void tinyoled_glass_flush(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	catch_up_or_delegate(glass);
}

void tinyoled_glass_set_backlight(struct tinyoled_glass *glass, u8 brightness, bool off)
{
	guard(mutex)(&glass->lock);

	glass->brightness = brightness;
	glass->backlight_off = off;
	catch_up_or_delegate(glass);
}

/* Sends a user's command. An effect can take many seconds, in which clients go on drawing. */
int tinyoled_glass_command(struct tinyoled_glass *glass, const u8 *bytes, size_t len,
			   struct tinyoled_refusal *refusal)
{
	struct tinyoled_panel *panel = &glass->panel;
	int ret;

	if (mutex_lock_interruptible(&glass->bus_lock))
		return -ERESTARTSYS;

	ret = tinyoled_command_check(panel, bytes, len, refusal);
	if (!ret && (glass->state == TINYOLED_DARK || glass->state == TINYOLED_LOST)) {
		strscpy(refusal->why, glass->state == TINYOLED_DARK ? "the display is off" :
			"the display does not answer");
		ret = -EBUSY;
	}

	if (!ret) {
		ret = check_bus(glass, panel->desc.controller->commands->send(panel, bytes, len));

		scoped_guard(mutex, &glass->lock) {
			if (ret)
				lose(glass);
			else
				glass->state = TINYOLED_ALTERED;
		}
	}
	mutex_unlock(&glass->bus_lock);

	return ret;
}

/* Has the worker look at the bus's news. Any context will do. */
void tinyoled_glass_check(struct tinyoled_glass *glass)
{
	call_worker(glass, 0);
}

/* Makes the next start wait as after power-up, even on a supply that we do not switch. */
void tinyoled_glass_doubt_power(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->bus_lock);

	glass->power.settled = false;
}

/* The caller has filled in the frame's geometry, and the panel but for its bus. */
int tinyoled_glass_init(struct tinyoled_glass *glass)
{
	size_t size = tinyoled_frame_size(&glass->frame);
	struct device *dev = glass->panel.dev;

	glass->frame.cells = devm_kzalloc(dev, size, GFP_KERNEL);
	glass->shadow = devm_kzalloc(dev, size, GFP_KERNEL);
	if (!glass->frame.cells || !glass->shadow)
		return -ENOMEM;

	glass->brightness = -1;
	ratelimit_state_init(&glass->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&glass->log_limit, RATELIMIT_MSG_ON_RELEASE);

	/* A bus may have news before it is attached. */
	INIT_DELAYED_WORK(&glass->worker, work);
	disable_delayed_work(&glass->worker);

	return devm_mutex_init(dev, &glass->bus_lock) ?: devm_mutex_init(dev, &glass->lock);
}

/* Turns the glass off for good. */
void tinyoled_glass_detach(struct tinyoled_glass *glass)
{
	WRITE_ONCE(glass->panel.leaving, true);
	disable_delayed_work_sync(&glass->worker);
	tinyoled_glass_disable(glass);
}

static void detach(void *glass)
{
	tinyoled_glass_detach(glass);
}

int tinyoled_glass_attach(struct tinyoled_glass *glass, struct tinyoled_bus *bus)
{
	int ret = tinyoled_power_init(&glass->power, &glass->panel);

	if (ret)
		return ret;

	glass->panel.bus = bus;
	enable_delayed_work(&glass->worker);

	return devm_add_action_or_reset(glass->panel.dev, detach, glass);
}
