// SPDX-License-Identifier: GPL-2.0-only
/*
 * Switches a module's supplies and its reset line.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "display/bus/line.h"
#include "power.h"

/*
 * The length of the reset pulse, and of the pause after it. The chips need only
 * microseconds, but many boards have a capacitor on RES#.
 */
#define RESET_US	10000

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

/* A regulator may be always on, or have other users, so only it knows whether the rail is off. */
static bool supply_is_cut(const struct tinyoled_supply *supply)
{
	return supply->regulator && !regulator_is_enabled(supply->regulator);
}

/* Returns whether that has cut the rail. */
static bool supply_off(struct tinyoled_supply *supply)
{
	/* A regulator that fails to go off logs that itself, and we keep our hold on it. */
	if (supply->regulator && supply->on && regulator_disable(supply->regulator))
		return false;

	supply->on = false;

	return supply_is_cut(supply);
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

	/* RES# stays low while the chip has no power, so that the pin cannot feed the chip. */
	power->reset = devm_tinyoled_line_get(dev, "reset", supply_is_cut(&power->logic) ?
					      GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	if (IS_ERR(power->reset))
		return dev_err_probe(dev, PTR_ERR(power->reset),
				     "cannot claim the reset line (reset-gpios)\n");

	return 0;
}

int tinyoled_power_logic_on(struct tinyoled_power *power)
{
	return supply_on(&power->logic);
}

int tinyoled_power_drive_on(struct tinyoled_power *power)
{
	return supply_on(&power->drive);
}

/* Returns whether that has cut the rail. */
bool tinyoled_power_drive_off(struct tinyoled_power *power)
{
	return supply_off(&power->drive);
}

/* Sets the level of the reset line, unless another display on it is in use. */
static void set_idle_reset(struct tinyoled_power *power, bool asserted)
{
	if (!power->reset)
		return;

	guard(mutex)(&power->reset->lock);

	if (!power->reset->holders)
		gpiod_set_value_cansleep(power->reset->gpio, asserted);
}

/* Returns whether that has cut the rail. */
bool tinyoled_power_logic_off(struct tinyoled_power *power)
{
	/* The logic supply must never go first, even if the other regulator is broken. */
	if (power->drive.on)
		return false;

	if (!power->logic.regulator)
		return supply_off(&power->logic);

	set_idle_reset(power, true);
	if (supply_off(&power->logic))
		return true;

	/* The chip still has power, and a touch panel on the same line must go on working. */
	set_idle_reset(power, false);

	return false;
}

/*
 * Pulses the reset line, unless there is none or another display on it is in
 * use. Returns whether there was a pulse. From now on, other displays on the
 * line do not pulse it.
 */
bool tinyoled_power_reset(struct tinyoled_power *power)
{
	struct tinyoled_line *reset = power->reset;

	if (!reset)
		return false;

	guard(mutex)(&reset->lock);

	if (!power->holds_reset)
		reset->holders++;
	power->holds_reset = true;

	if (reset->holders > 1)
		return false;

	gpiod_set_value_cansleep(reset->gpio, 1);
	fsleep(RESET_US);
	gpiod_set_value_cansleep(reset->gpio, 0);
	fsleep(RESET_US);

	return true;
}

/* Lets other displays on the reset line pulse it again. */
void tinyoled_power_release_reset(struct tinyoled_power *power)
{
	if (!power->holds_reset)
		return;

	guard(mutex)(&power->reset->lock);

	power->reset->holders--;
	power->holds_reset = false;
}
