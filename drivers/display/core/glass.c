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
#define LAST_RETRY_MS	250U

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

/* Sends what a controller has left queued, unless it failed, and explains an error. */
static int check_bus(struct tinyoled_glass *glass, int error)
{
	error = error ?: tinyoled_bus_flush(glass->panel.bus);
	if (error && error != -ECANCELED && should_log(glass))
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
	return glass->enabled && !glass->backlight_off && !glass->idle && !glass->detached;
}

static void lend_bus(struct tinyoled_glass *glass)
{
	glass->lent = true;
	mutex_unlock(&glass->lock);
}

static void return_bus(struct tinyoled_glass *glass)
{
	mutex_lock(&glass->lock);
	WRITE_ONCE(glass->lent, false);
	wake_up_all(&glass->returned);
}

/* Needs the lock, and lets go of it meanwhile. */
static int await_bus(struct tinyoled_glass *glass, bool interruptible)
{
	int ret = 0;

	while (glass->lent && !ret) {
		mutex_unlock(&glass->lock);
		if (interruptible)
			ret = wait_event_interruptible(glass->returned, !READ_ONCE(glass->lent));
		else
			wait_event(glass->returned, !READ_ONCE(glass->lent));
		mutex_lock(&glass->lock);
	}

	return ret;
}

/* A chip that answers again may have got its power only now, and would miss its init. */
static int await_chip(struct tinyoled_glass *glass)
{
	struct tinyoled_bus *bus = glass->panel.bus;
	int ret;

	if (!bus->ping || !glass->power.settled)
		return 0;

	if (glass->retry_ms > FIRST_RETRY_MS)
		tinyoled_power_reset(&glass->power);

	ret = check_bus(glass, bus->ping(bus));
	if (!ret)
		tinyoled_power_settle(&glass->power);

	return ret;
}

/* Powers and sets up the chip. It needs no picture, so the bus may be lent for it. */
static int prepare(struct tinyoled_glass *glass)
{
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	bool lost = glass->state == TINYOLED_LOST, recovering = lost && controller->recover;
	int ret;

	panel->restarted = !recovering && (panel->suspect || !glass->power.settled);
	panel->suspect = false;

	ret = (lost ? await_chip(glass) : 0) ?:
	      check_supply(glass, panel->desc.logic_supply, tinyoled_power_logic_on(&glass->power));
	if (ret)
		return ret;

	tinyoled_power_reset(&glass->power);

	return check_bus(glass, (recovering ? controller->recover(panel) : 0) ?:
			 controller->init(panel, true));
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
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret;

	take_brightness(glass);
	glass->drawn = false;

	ret = check_bus(glass, controller->set_brightness(panel) ?: tinyoled_ram_fill(&glass->ram));
	if (ret)
		return ret;

	ret = check_supply(glass, panel->desc.drive_supply, tinyoled_power_drive_on(&glass->power));

	return ret ?: check_bus(glass, controller->set_lit(panel, true));
}

static int update(struct tinyoled_glass *glass)
{
	struct tinyoled_panel *panel = &glass->panel;
	int ret = take_brightness(glass) ? panel->desc.controller->set_brightness(panel) : 0;

	ret = ret ?: tinyoled_ram_update(&glass->ram);
	if (ret > 0 && glass->drawn)
		tinyoled_care_restart(glass, TINYOLED_IDLE);
	glass->drawn = false;

	return check_bus(glass, min(ret, 0));
}

/* @prepared: init has just succeeded. */
static int darken(struct tinyoled_glass *glass, bool prepared)
{
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	bool in_step = prepared || glass->state == TINYOLED_LIT;
	int ret = 0;

	/* Init also sees to it that the module's next owner inherits no user's command. */
	if (glass->power.logic.on) {
		panel->restarted = false;
		ret = (in_step ? 0 : controller->init(panel, true)) ?:
		      controller->set_lit(panel, false) ?: tinyoled_bus_flush(panel->bus);
		if (!ret && !prepared && glass->state == TINYOLED_LOST && controller->recover)
			ret = -EAGAIN;
	}
	panel->suspect = false;

	/* A chip that does not listen still obeys reset, and needs power. */
	if (ret && tinyoled_power_reset(&glass->power))
		ret = 0;

	return tinyoled_power_off(&glass->power) ? 0 : ret;
}

/* The bus may be asleep while the system is. */
static void call_worker(struct tinyoled_glass *glass, unsigned int delay_ms)
{
	mod_delayed_work(system_freezable_wq, &glass->worker, msecs_to_jiffies(delay_ms));
}

static void enter(struct tinyoled_glass *glass, enum tinyoled_state state)
{
	if (state == glass->state)
		return;

	if (glass->state == TINYOLED_LOST && state == TINYOLED_LIT)
		glass->recoveries++;
	glass->state = state;
	glass->refresh_row = 0;

	for (enum tinyoled_chore chore = 0; chore < TINYOLED_CHORES; chore++)
		tinyoled_care_restart(glass, chore);
}

static void lose(struct tinyoled_glass *glass)
{
	glass->errors++;
	glass->retry_ms = glass->state == TINYOLED_LOST ?
			  min(2 * glass->retry_ms, LAST_RETRY_MS) : FIRST_RETRY_MS;
	enter(glass, TINYOLED_LOST);
	call_worker(glass, glass->retry_ms);
}

/* Moves on from an attempt to bring the module up to date. */
static void conclude(struct tinyoled_glass *glass, int error)
{
	for (int i = 0; !error && glass->panel.suspect; i++)
		error = i < MAX_RESTARTS ? prepare(glass) ?: light(glass) : -EAGAIN;

	if (error)
		return lose(glass);

	if (!wanted_lit(glass))
		return enter(glass, TINYOLED_DARK);

	if (glass->outage_logged)
		dev_info(glass->panel.dev, "the display works again\n");
	glass->outage_logged = false;
	enter(glass, TINYOLED_LIT);
}

/* Ends a use of the bus while the glass was lit. */
void tinyoled_glass_conclude(struct tinyoled_glass *glass, int bus_error)
{
	conclude(glass, check_bus(glass, bus_error));
}

/* Returns once the module is up to date, or in the hands of the worker or the bus's borrower. */
void tinyoled_glass_catch_up(struct tinyoled_glass *glass)
{
	if (glass->lent || glass->state == TINYOLED_LOST)
		return;

	if (!wanted_lit(glass)) {
		if (glass->state != TINYOLED_DARK)
			conclude(glass, darken(glass, false));
	} else if (glass->state == TINYOLED_LIT) {
		conclude(glass, update(glass));
	} else if (glass->state == TINYOLED_DARK || glass->drawn || glass->brightness >= 0) {
		conclude(glass, prepare(glass) ?: light(glass));
	}
}

static void work(struct work_struct *worker)
{
	struct tinyoled_glass *glass = container_of(worker, struct tinyoled_glass, worker.work);
	int ret;

	guard(mutex)(&glass->lock);

	await_bus(glass, false);
	if (glass->state == TINYOLED_LOST) {
		lend_bus(glass);
		ret = prepare(glass);
		return_bus(glass);
		conclude(glass, ret ?: wanted_lit(glass) ? light(glass) : darken(glass, true));
	} else if (READ_ONCE(glass->panel.bus->unprompted)) {
		if (glass->state != TINYOLED_DARK)
			check_bus(glass, -EPROTO);
		lose(glass);
	}
}

static void clear(struct tinyoled_glass *glass)
{
	memset(glass->ram.view.frame.cells, 0, tinyoled_frame_size(&glass->ram.view.frame));
	glass->drawn = true;
}

/* Asks for a black picture, to be lit by the next flush. */
void tinyoled_glass_enable(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	clear(glass);
	glass->enabled = true;
	glass->idle = false;
}

/* Waits for the bus, and tries even a lost module: the system may be about to stop. */
void tinyoled_glass_disable(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	WRITE_ONCE(glass->panel.leaving, true);
	await_bus(glass, false);
	WRITE_ONCE(glass->panel.leaving, false);

	glass->enabled = false;
	if (glass->state != TINYOLED_DARK)
		conclude(glass, darken(glass, false));
}

void tinyoled_glass_clear(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	clear(glass);
}

void tinyoled_glass_draw(struct tinyoled_glass *glass, const struct tinyoled_source *source,
			 const struct tinyoled_clip *clip)
{
	const struct tinyoled_frame *frame = &glass->ram.view.frame;
	struct tinyoled_window window = tinyoled_clip_to_window(frame, clip);

	guard(mutex)(&glass->lock);

	tinyoled_convert(frame, source, &window);
	glass->drawn = true;
	glass->frames++;
}

void tinyoled_glass_flush(struct tinyoled_glass *glass)
{
	guard(mutex)(&glass->lock);

	if (glass->idle && tinyoled_ram_is_stale(&glass->ram))
		glass->idle = false;
	tinyoled_glass_catch_up(glass);
}

void tinyoled_glass_set_backlight(struct tinyoled_glass *glass, u8 brightness, bool off)
{
	guard(mutex)(&glass->lock);

	glass->brightness = brightness;
	glass->backlight_off = off;
	tinyoled_glass_catch_up(glass);
}

/* Sends a user's command. An effect can take many seconds, in which clients go on drawing. */
int tinyoled_glass_command(struct tinyoled_glass *glass, const u8 *bytes, size_t len,
			   struct tinyoled_refusal *refusal)
{
	struct tinyoled_panel *panel = &glass->panel;
	int ret;

	guard(mutex)(&glass->lock);

	ret = await_bus(glass, true) ?: tinyoled_command_check(panel, bytes, len, refusal);
	if (ret)
		return ret;

	if (glass->state == TINYOLED_DARK || glass->state == TINYOLED_LOST) {
		strscpy(refusal->why, glass->state == TINYOLED_DARK ? "the display is off" :
			"the display does not answer");
		return -EBUSY;
	}

	lend_bus(glass);
	ret = check_bus(glass, panel->desc.controller->commands->send(panel, bytes, len));
	return_bus(glass);

	if (ret)
		lose(glass);
	else
		enter(glass, TINYOLED_ALTERED);
	tinyoled_glass_catch_up(glass);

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
	guard(mutex)(&glass->lock);

	await_bus(glass, false);
	glass->power.settled = false;
}

/* The caller has filled in the panel, but for its bus. */
int tinyoled_glass_init(struct tinyoled_glass *glass)
{
	glass->brightness = -1;
	init_waitqueue_head(&glass->returned);
	ratelimit_state_init(&glass->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&glass->log_limit, RATELIMIT_MSG_ON_RELEASE);

	/* A bus may have news before it is attached. */
	INIT_DELAYED_WORK(&glass->worker, work);
	disable_delayed_work(&glass->worker);

	return tinyoled_ram_init(&glass->ram, &glass->panel) ?: tinyoled_care_init(glass) ?:
	       devm_mutex_init(glass->panel.dev, &glass->lock);
}

/* Turns the glass off for good; a console may still try to unblank it. */
void tinyoled_glass_detach(struct tinyoled_glass *glass)
{
	scoped_guard(mutex, &glass->lock) {
		glass->detached = true;
		WRITE_ONCE(glass->panel.leaving, true);
	}

	tinyoled_care_stop(glass);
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
