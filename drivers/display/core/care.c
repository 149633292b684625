// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chores that the datasheets advise: resending against noise, and moving
 * or darkening a still picture against burn-in.
 */

#include <linux/cleanup.h>

#include "glass.h"

#define DEFAULT_REFRESH_SECONDS 60

/* Once around the picture's own place, a step at a time */
static const s8 walk[][2] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 },
	{ -1, 0 }, { -1, -1 }, { 0, -1 }, { 1, -1 },
};

static void schedule_chore(struct tinyoled_glass *glass, enum tinyoled_chore chore)
{
	struct tinyoled_timer *timer = &glass->timers[chore];
	s64 left = timer->since + (u64)timer->seconds * HZ - get_jiffies_64();

	/* An effect that a user has started is left alone, but for going dark. */
	if (timer->seconds && (glass->state == TINYOLED_LIT ||
			       (glass->state == TINYOLED_ALTERED && chore == TINYOLED_IDLE)))
		mod_delayed_work(system_freezable_wq, &timer->work, max(left, 0));
	else if (chore != TINYOLED_REFRESH || !glass->refresh_row)
		cancel_delayed_work(&timer->work);
}

void tinyoled_care_restart(struct tinyoled_glass *glass, enum tinyoled_chore chore)
{
	glass->timers[chore].since = get_jiffies_64();
	schedule_chore(glass, chore);
}

/* A timer may have fired just as it was put off. */
static bool is_due(const struct tinyoled_timer *timer)
{
	return timer->seconds && get_jiffies_64() - timer->since >= (u64)timer->seconds * HZ;
}

/*
 * Settings, then RAM, then "display on": a chip that has been reset shows no
 * garbage. It goes a slice at a time, so that clients get their turns.
 */
static void refresh(struct work_struct *work)
{
	struct tinyoled_glass *glass = container_of(work, struct tinyoled_glass,
						    timers[TINYOLED_REFRESH].work.work);
	struct tinyoled_panel *panel = &glass->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret = 0;

	guard(mutex)(&glass->lock);

	if (glass->state != TINYOLED_LIT || glass->lent || glass->detached)
		return;

	if (!glass->refresh_row) {
		panel->restarted = false;
		ret = controller->init(panel, false) ?: controller->set_brightness(panel);
	}

	ret = ret ?: tinyoled_ram_resend(&glass->ram, &glass->refresh_row);
	if (ret > 0) {
		mod_delayed_work(system_freezable_wq, to_delayed_work(work), 1);
	} else {
		ret = ret ?: controller->set_lit(panel, true);
		glass->refresh_row = 0;
		tinyoled_care_restart(glass, TINYOLED_REFRESH);
	}

	tinyoled_glass_conclude(glass, min(ret, 0));
}

static void walk_to(struct tinyoled_glass *glass, unsigned int step)
{
	glass->shift_step = step % ARRAY_SIZE(walk);
	glass->ram.view.right = walk[glass->shift_step][0];
	glass->ram.view.down = walk[glass->shift_step][1];
}

static void shift(struct work_struct *work)
{
	struct tinyoled_glass *glass = container_of(work, struct tinyoled_glass,
						    timers[TINYOLED_SHIFT].work.work);

	guard(mutex)(&glass->lock);

	if (glass->state != TINYOLED_LIT || !is_due(&glass->timers[TINYOLED_SHIFT]))
		return schedule_chore(glass, TINYOLED_SHIFT);

	walk_to(glass, glass->shift_step + 1);
	tinyoled_care_restart(glass, TINYOLED_SHIFT);
	tinyoled_glass_catch_up(glass);
}

static void idle(struct work_struct *work)
{
	struct tinyoled_glass *glass = container_of(work, struct tinyoled_glass,
						    timers[TINYOLED_IDLE].work.work);

	guard(mutex)(&glass->lock);

	if (!is_due(&glass->timers[TINYOLED_IDLE]))
		return schedule_chore(glass, TINYOLED_IDLE);

	glass->idle = true;
	tinyoled_glass_catch_up(glass);
}

/* A shorter period counts from the last time too, so it may be over already. */
void tinyoled_care_set(struct tinyoled_glass *glass, enum tinyoled_chore chore,
		       unsigned int seconds)
{
	guard(mutex)(&glass->lock);

	glass->timers[chore].seconds = seconds;
	if (chore == TINYOLED_REFRESH)
		return schedule_chore(glass, chore);

	if (chore == TINYOLED_IDLE)
		glass->idle = false;
	else if (!seconds)
		walk_to(glass, 0);

	tinyoled_care_restart(glass, chore);
	tinyoled_glass_catch_up(glass);
}

int tinyoled_care_init(struct tinyoled_glass *glass)
{
	static const struct {
		const char *property;
		work_func_t work;
		u32 seconds;
	} chores[] = {
		[TINYOLED_REFRESH] = { "tinyoled,refresh-sec", refresh, DEFAULT_REFRESH_SECONDS },
		[TINYOLED_SHIFT] = { "tinyoled,shift-sec", shift },
		[TINYOLED_IDLE] = { "tinyoled,idle-sec", idle },
	};

	for (unsigned int i = 0; i < TINYOLED_CHORES; i++) {
		int seconds = tinyoled_property_number(&glass->panel, chores[i].property, 0,
						       TINYOLED_MAX_SECONDS, chores[i].seconds);

		if (seconds < 0)
			return seconds;

		glass->timers[i].seconds = seconds;
		INIT_DELAYED_WORK(&glass->timers[i].work, chores[i].work);
	}

	return 0;
}

void tinyoled_care_stop(struct tinyoled_glass *glass)
{
	for (unsigned int i = 0; i < TINYOLED_CHORES; i++)
		disable_delayed_work_sync(&glass->timers[i].work);
}
