// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parts: how they are described, plugged in, and found by their bus.
 */

#define pr_fmt(fmt) "tinyoled-sim: " fmt

#include <linux/cleanup.h>
#include <linux/console.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/reboot.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "board.h"

#define DEFAULT_ADDRESS	0x3c
#define DEFAULT_DC_GPIO	24

static LIST_HEAD(parts);

static const char *const bus_names[] = {
	[SIM_I2C] = "i2c",
	[SIM_SPI] = "spi",
	[SIM_UART] = "uart",
};

static const char *const pin_keys[] = {
	[SIM_PIN_LOGIC] = "logic",
	[SIM_PIN_VCC] = "vcc",
	[SIM_PIN_VBAT] = "vbat",
	[SIM_PIN_RESET] = "reset",
};

int sim_parse_gpio(const char *value, unsigned int *gpio)
{
	if (kstrtouint(value, 0, gpio) || *gpio >= SIM_GPIOS)
		return -EINVAL;

	return 0;
}

static int parse_pin(struct sim_part *part, enum sim_pin pin, const char *value)
{
	if (!strcmp(value, "low"))
		part->wiring.pins[pin] = SIM_TIED_LOW;
	else if (!strcmp(value, "high"))
		part->wiring.pins[pin] = SIM_TIED_HIGH;
	else if (!sim_parse_gpio(value, &part->gpios[pin]))
		part->wiring.pins[pin] = SIM_SWITCHED;
	else
		return -EINVAL;

	return 0;
}

static int parse_option(struct sim_part *part, const char *key, const char *value)
{
	int pin = match_string(pin_keys, ARRAY_SIZE(pin_keys), key);

	if (pin >= 0)
		return parse_pin(part, pin, value);
	if (!strcmp(key, "address"))
		return kstrtouint(value, 0, &part->address);
	if (!strcmp(key, "dc"))
		return sim_parse_gpio(value, &part->dc_gpio);
	if (!strcmp(key, "vbat_mv"))
		return kstrtouint(value, 0, &part->wiring.vbat_mv);

	return -ENOENT;
}

/*
 * Parses "NAME MODEL BUS [KEY=VALUE]...", and returns the model or NULL. The
 * options that are not about wiring are copied to @for_model, which must be at
 * least as long as @words.
 */
static const struct sim_model *parse(struct sim_part *part, char *words, char *for_model)
{
	const char *name = strsep(&words, " ");
	const char *model_name = strsep(&words, " ");
	const char *bus_name = strsep(&words, " ");
	const struct sim_model *model = sim_find_model(model_name ?: "");
	int bus = match_string(bus_names, ARRAY_SIZE(bus_names), bus_name ?: "");

	if (strscpy(part->name, name) <= 0 || !model || bus < 0) {
		pr_err("a part needs a short name, a known model, and i2c, spi or uart\n");
		return NULL;
	}

	if (!sim_model_has_bus(model, bus)) {
		pr_err("%s: this model has no %s\n", name, bus_names[bus]);
		return NULL;
	}

	part->bus = bus;
	part->address = bus == SIM_I2C ? DEFAULT_ADDRESS : 0;
	part->dc_gpio = DEFAULT_DC_GPIO;
	part->wiring = sim_usual_wiring(model);

	while (words) {
		char *value = strsep(&words, " ");
		const char *key = strsep(&value, "=");
		int ret = value ? parse_option(part, key, value) : -EINVAL;

		if (ret == -ENOENT) {
			for_model += sprintf(for_model, "%s=%s ", key, value);
		} else if (ret) {
			pr_err("%s: bad option '%s'\n", name, key);
			return NULL;
		}
	}

	return model;
}

struct sim_part *sim_part_at(enum sim_bus bus, unsigned int address)
{
	struct sim_part *part;

	lockdep_assert_held(&sim_lock);

	list_for_each_entry(part, &parts, node) {
		if (part->bus == bus && part->address == address)
			return part;
	}

	return NULL;
}

static struct sim_part *part_named(const char *name)
{
	struct sim_part *part;

	list_for_each_entry(part, &parts, node) {
		if (!strcmp(part->name, name))
			return part;
	}

	return NULL;
}

/* Delivers all UART bytes that have arrived by now, and returns the time to give to a model. */
u64 sim_now(void)
{
	u64 now_ns = ktime_get_ns();

	sim_uart_advance(now_ns);

	return now_ns;
}

static void follow_gpios(struct sim_part *part, u64 now_ns)
{
	for (enum sim_pin pin = 0; pin < SIM_PINS; pin++) {
		enum sim_level level = sim_gpio_level(part->gpios[pin]);

		/* RES# has a pull-up; the switch of a supply has a pull-down. */
		bool high = level == SIM_FLOATING ? pin == SIM_PIN_RESET : level == SIM_HIGH;

		if (part->wiring.pins[pin] == SIM_SWITCHED)
			sim_chip_set_pin(part->chip, pin, high, now_ns);
	}
}

void sim_parts_follow_gpios(void)
{
	struct sim_part *part;

	lockdep_assert_held(&sim_lock);

	list_for_each_entry(part, &parts, node)
		follow_gpios(part, sim_now());
	sim_uart_wake();
}

/* Gives the model each KEY=VALUE of @words. */
int sim_part_set_options(struct sim_part *part, char *words)
{
	lockdep_assert_held(&sim_lock);

	while (words && *words) {
		char *value = strsep(&words, " ");
		const char *key = strsep(&value, "=");

		if (!value || sim_chip_set_option(part->chip, key, value, sim_now())) {
			pr_err("%s: bad option '%s'\n", part->name, key);
			return -EINVAL;
		}
	}
	sim_uart_wake();

	return 0;
}

/* Counts a transfer. If it is meant to fail, shortens @len and returns true. */
bool sim_part_fails(struct sim_part *part, size_t *len)
{
	part->transfers++;
	part->bytes += *len;

	if (part->spared) {
		part->spared--;
		return false;
	}

	if (!part->failures)
		return false;

	part->failures--;
	*len = *len ? min_t(u64, part->partial, *len - 1) : 0;

	return true;
}

void sim_spend_bus_time(enum sim_bus bus, unsigned int address, u64 clocks, u32 hz)
{
	unsigned long us = div_u64(clocks * USEC_PER_SEC, hz);

	scoped_guard(mutex, &sim_lock) {
		struct sim_part *part = sim_part_at(bus, address);

		if (!part || !part->paced)
			return;
	}

	usleep_range(us, us + 1);
}

/* Serialises plugging. That creates and removes debugfs files, which sim_lock must not cover. */
static DEFINE_MUTEX(plug_lock);

static int add(struct sim_part *part, const struct sim_model *model, char *options)
{
	u64 now_ns = ktime_get_ns();

	guard(mutex)(&sim_lock);

	if (part_named(part->name) || sim_part_at(part->bus, part->address)) {
		pr_err("%s: its name or its place is taken\n", part->name);
		return -EBUSY;
	}

	part->chip = sim_chip_create(model, &part->wiring, now_ns);
	if (!part->chip)
		return -ENOMEM;

	if (sim_part_set_options(part, options)) {
		sim_chip_destroy(part->chip);
		return -EINVAL;
	}

	/* It may join in the middle of anything. */
	if (part->bus == SIM_UART && sim_uart_is_open())
		sim_chip_set_option(part->chip, "disturbed", "1", now_ns);

	follow_gpios(part, now_ns);
	list_add_tail(&part->node, &parts);

	return 0;
}

int sim_plug(char *description)
{
	char *options __free(kfree) = kzalloc(strlen(description) + 1, GFP_KERNEL);
	const struct sim_model *model;
	struct sim_part *part;
	int ret = -EINVAL;

	if (!options)
		return -ENOMEM;

	part = kzalloc(sizeof(*part), GFP_KERNEL);
	if (!part)
		return -ENOMEM;

	guard(mutex)(&plug_lock);

	model = parse(part, description, options);
	if (model)
		ret = add(part, model, options);
	if (ret)
		kfree(part);
	else
		sim_part_create_files(part);

	return ret;
}

static void destroy(struct sim_part *part)
{
	debugfs_remove(part->directory);

	scoped_guard(mutex, &sim_lock)
		list_del(&part->node);

	sim_chip_destroy(part->chip);
	kfree(part);
}

int sim_unplug(const char *name)
{
	struct sim_part *part;

	guard(mutex)(&plug_lock);

	part = part_named(name);
	if (!part)
		return -ENOENT;

	destroy(part);

	return 0;
}

void sim_unplug_all(void)
{
	struct sim_part *part, *next;

	guard(mutex)(&plug_lock);

	list_for_each_entry_safe(part, next, &parts, node)
		destroy(part);
}

/* At power-off no program is left to read debugfs, so print the final state of each part. */
static int report_last_state(struct sys_off_data *unused)
{
	const struct sim_violation *violations;
	struct sim_part *part;

	list_for_each_entry(part, &parts, node)
		pr_emerg("%s ends %s, with %u violations\n", part->name,
			 sim_chip_is_lit(part->chip) ? "lit" : "dark",
			 sim_chip_violations(part->chip, &violations));

	/* Flush the console, since its present owner might not run again before power-off. */
	console_lock();
	console_unlock();

	return NOTIFY_DONE;
}

int sim_report_at_power_off(struct device *dev)
{
	int ret;

	ret = devm_register_sys_off_handler(dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
					    SYS_OFF_PRIO_DEFAULT, report_last_state, NULL);
	if (ret)
		return ret;

	return devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, report_last_state, NULL);
}
