// SPDX-License-Identifier: GPL-2.0-only
/*
 * Supplies and reset, with the datasheet's waits between them.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/regulator/consumer.h>
#include <linux/time64.h>

#include "display/bus/line.h"
#include "power.h"

/* msleep() counts jiffies, and ends early if they were behind when it began. */
static void wait_at_least(unsigned int ms)
{
	if (ms)
		usleep_range(ms * USEC_PER_MSEC, (ms + 1) * USEC_PER_MSEC);
}

static int supply_get(struct tinyoled_supply *supply, struct device *dev, const char *name)
{
	struct regulator *regulator;

	if (!name)
		return 0;

	/* A dummy regulator would hide that the rail is fixed and needs no waits. */
	regulator = devm_regulator_get_optional(dev, name);
	if (!IS_ERR(regulator))
		supply->regulator = regulator;
	else if (PTR_ERR(regulator) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s-supply\n", name);

	return 0;
}

static int supply_on(struct tinyoled_supply *supply)
{
	int ret = 0;

	if (supply->regulator && !supply->on)
		ret = regulator_enable(supply->regulator);
	supply->on = !ret;

	return ret;
}

static void supply_off(struct tinyoled_supply *supply)
{
	/* A regulator that fails to go off says so itself, and stays ours. */
	if (supply->regulator && supply->on && regulator_disable(supply->regulator))
		return;

	supply->on = false;
}

int tinyoled_power_init(struct tinyoled_power *power, const struct tinyoled_panel *panel)
{
	struct device *dev = panel->dev;
	int ret;

	power->panel = panel;

	ret = supply_get(&power->logic, dev, panel->desc.logic_supply);
	if (ret)
		return ret;

	ret = supply_get(&power->drive, dev, panel->desc.drive_supply);
	if (ret)
		return ret;

	/* RES# is low while the chip has no power, lest it feed the chip through the pin. */
	power->reset = devm_tinyoled_line_get(dev, "reset", power->logic.regulator ?
					      GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	if (IS_ERR(power->reset))
		return dev_err_probe(dev, PTR_ERR(power->reset),
				     "cannot claim the reset line (reset-gpios)\n");

	return 0;
}

/* Waits as after power-up. */
void tinyoled_power_settle(struct tinyoled_power *power)
{
	wait_at_least(power->panel->desc.timing.logic_on_ms);
	power->settled = true;
}

int tinyoled_power_logic_on(struct tinyoled_power *power)
{
	int ret = supply_on(&power->logic);

	if (!ret && !power->settled)
		tinyoled_power_settle(power);

	return ret;
}

/* Returns whether no other display would suffer from a reset. Needs the line's lock. */
static bool hold_reset(struct tinyoled_power *power, bool hold)
{
	power->reset->holders += hold - power->holds_reset;
	power->holds_reset = hold;

	return power->reset->holders == hold;
}

/* Returns whether there was a pulse. Init does without one while another display is lit. */
bool tinyoled_power_reset(struct tinyoled_power *power)
{
	unsigned int pulse_us = power->panel->desc.timing.reset_us;

	if (!power->reset)
		return false;

	guard(mutex)(&power->reset->lock);

	if (!hold_reset(power, true))
		return false;

	gpiod_set_value_cansleep(power->reset->gpio, 1);
	fsleep(pulse_us);
	gpiod_set_value_cansleep(power->reset->gpio, 0);
	fsleep(pulse_us);

	return true;
}

static void let_go_of_reset(struct tinyoled_power *power, bool assert)
{
	if (!power->reset)
		return;

	guard(mutex)(&power->reset->lock);

	if (hold_reset(power, false) && assert)
		gpiod_set_value_cansleep(power->reset->gpio, 1);
}

int tinyoled_power_drive_on(struct tinyoled_power *power)
{
	int ret = supply_on(&power->drive);

	if (ret)
		return ret;

	wait_at_least(power->panel->desc.timing.drive_on_ms);

	return 0;
}

/* Returns whether that is enough to darken the glass. */
bool tinyoled_power_off(struct tinyoled_power *power)
{
	bool cuts_logic;

	supply_off(&power->drive);

	/* The logic supply must never go first. */
	cuts_logic = !power->drive.on && power->logic.on && power->logic.regulator;
	if (cuts_logic) {
		wait_at_least(power->panel->desc.timing.drive_off_ms);
		power->settled = false;
	}
	let_go_of_reset(power, cuts_logic);
	if (!power->drive.on)
		supply_off(&power->logic);

	return power->drive.regulator || power->logic.regulator;
}
