// SPDX-License-Identifier: GPL-2.0-only
/*
 * The touch panel and the knob. Each always has a directory in debugfs. Writing
 * "plug=1" to the file "options" in there connects it to the board.
 */

#define pr_fmt(fmt) "tinyoled-sim: " fmt

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "../models/ec35ah.h"
#include "../models/it7259.h"
#include "board.h"

#define TOUCH_ADDRESS	0x46
#define UNWIRED		SIM_GPIOS

/**
 * struct input_part - what the touch panel and the knob have in common
 * @name: the name of its directory in debugfs
 * @set_option: applies one KEY=VALUE option
 * @violations: the violations that its model has recorded
 * @later: applies @words in the background, even while the system is suspended
 * @words: the line of options for @later
 * @plugged: it is connected
 * @gpios: the interrupt and the reset line, or the contacts
 */
struct input_part {
	const char *name;
	int (*set_option)(const char *key, const char *value);
	struct sim_violations *violations;
	struct work_struct later;
	char *words;
	bool plugged;
	unsigned int gpios[SIM_KNOB_CONTACTS];
};

static struct input_part touch_part, knob_part;
static struct sim_touch touch;
static struct sim_knob knob;

/*
 * When the touch queue was last empty, and the longest time that it took to become
 * empty again. Both are measured in sim_i2c_busy_ns.
 */
static u64 touch_queued_ns, touch_latency_ns;
static u64 touch_transfers;

static void ground_touch_line(void)
{
	bool low = touch_part.plugged && sim_touch_interrupts(&touch);

	sim_gpio_ground(SIM_BY_TOUCH, low && touch_part.gpios[0] != UNWIRED ?
				      BIT(touch_part.gpios[0]) : 0);
}

void sim_inputs_follow_gpios(void)
{
	unsigned int reset = touch_part.gpios[1];

	if (touch_part.plugged && reset != UNWIRED && sim_gpio_level(reset) == SIM_LOW) {
		sim_touch_reset(&touch, ktime_get_ns());
		ground_touch_line();
	}
}

bool sim_touch_answers(const struct i2c_msg *message)
{
	bool waiting = touch.queued, acknowledged;

	if (!touch_part.plugged || message->addr != TOUCH_ADDRESS)
		return false;

	touch_transfers++;
	acknowledged = sim_touch_transfer(&touch, message->flags & I2C_M_RD, message->buf,
					  message->len, ktime_get_ns());
	if (waiting && !touch.queued)
		touch_latency_ns = max(touch_latency_ns, sim_i2c_busy_ns - touch_queued_ns);
	ground_touch_line();

	return acknowledged;
}

/* Returns -ENOENT if @key names none of the part's pins. */
static int set_pin(struct input_part *part, const char *const *pins, const char *key,
		   const char *value)
{
	int pin = match_string(pins, -1, key);

	if (pin < 0)
		return -ENOENT;

	return sim_parse_gpio(value, &part->gpios[pin]);
}

static int touch_set_option(const char *key, const char *value)
{
	static const char *const pins[] = { "int", "reset", NULL };
	int ret;

	guard(mutex)(&sim_lock);

	if (!touch.queued)
		touch_queued_ns = sim_i2c_busy_ns;

	if (!strcmp(key, "plug")) {
		memset(&touch, 0, sizeof(touch));
		sim_touch_power_up(&touch, ktime_get_ns());
		touch_part.gpios[0] = 17;
		touch_part.gpios[1] = UNWIRED;
		ret = kstrtobool(value, &touch_part.plugged);
	} else {
		ret = set_pin(&touch_part, pins, key, value);
	}
	if (ret == -ENOENT)
		ret = sim_touch_set_option(&touch, key, value, ktime_get_ns());
	ground_touch_line();

	return ret;
}

/* Each wait starts at its own edge, so a busy host slows the knob down but skips no state. */
static void hold_contacts(void *unused, u8 closed, unsigned int us)
{
	u32 grounded = 0;

	for (unsigned int i = 0; i < SIM_KNOB_CONTACTS && knob_part.plugged; i++)
		grounded |= (closed >> i & 1) << knob_part.gpios[i];

	scoped_guard(mutex, &sim_lock)
		sim_gpio_ground(SIM_BY_KNOB, grounded);
	if (us)
		usleep_range(us, us + 1);
}

static int knob_set_option(const char *key, const char *value)
{
	static const char *const pins[] = { "a", "b", "c", NULL };
	static const unsigned int usual_gpios[] = { 5, 6, 13 };
	static DEFINE_MUTEX(knob_lock);
	int ret, half_clicks;

	guard(mutex)(&knob_lock);

	if (!strcmp(key, "turn") && !kstrtoint(value, 0, &half_clicks)) {
		for (unsigned int i = 0; i < SIM_KNOB_CONTACTS; i++) {
			guard(mutex)(&sim_lock);

			sim_knob_check_line(&knob, i,
					    sim_gpio_level(knob_part.gpios[i]) != SIM_FLOATING,
					    sim_gpio_is_pulled_up(knob_part.gpios[i]));
		}
		sim_knob_turn(&knob, half_clicks, hold_contacts, NULL);
		return 0;
	}

	if (!strcmp(key, "plug")) {
		sim_knob_init(&knob);
		memcpy(knob_part.gpios, usual_gpios, sizeof(usual_gpios));
		ret = kstrtobool(value, &knob_part.plugged);
	} else {
		ret = set_pin(&knob_part, pins, key, value);
	}
	if (ret == -ENOENT)
		ret = sim_knob_set_option(&knob, key, value);
	hold_contacts(NULL, sim_knob_closed(&knob), 0);

	return ret;
}

static int set_options(struct input_part *part, char *words)
{
	while (words && *words) {
		char *value = strsep(&words, " ");
		const char *key = strsep(&value, "=");
		unsigned int ms;

		if (value && !strcmp(key, "wait_ms") && !kstrtouint(value, 0, &ms)) {
			msleep(ms);
		} else if (!value || part->set_option(key, value)) {
			pr_err("%s: bad option '%s'\n", part->name, key);
			return -EINVAL;
		}
	}

	return 0;
}

static void set_options_work(struct work_struct *work)
{
	struct input_part *part = container_of(work, struct input_part, later);

	set_options(part, strim(part->words + 1));
	kfree(part->words);
}

/* A line that starts with '&' is applied in the background. */
static ssize_t options_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	char *line __free(kfree) = sim_read_line(buf, count);
	struct input_part *part = file->private_data;
	int ret;

	if (IS_ERR(line))
		return PTR_ERR(no_free_ptr(line));

	flush_work(&part->later);
	if (line[0] == '&') {
		part->words = no_free_ptr(line);
		schedule_work(&part->later);
		return count;
	}

	ret = set_options(part, strim(line));
	if (ret)
		return ret;

	return count;
}

static const struct file_operations options_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = options_write,
};

static int violations_show(struct seq_file *file, void *unused)
{
	const struct sim_violations *violations = file->private;

	guard(mutex)(&sim_lock);

	for (unsigned int i = 0; i < violations->count; i++)
		seq_printf(file, "%s\n", violations->list[i].text);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(violations);

static struct dentry *create_directory(struct input_part *part)
{
	struct dentry *directory = debugfs_create_dir(part->name, sim_debugfs);

	INIT_WORK(&part->later, set_options_work);
	debugfs_create_file("options", 0200, directory, part, &options_fops);
	debugfs_create_file("violations", 0444, directory, part->violations, &violations_fops);

	return directory;
}

void sim_inputs_create(void)
{
	struct dentry *directory;

	knob_part = (struct input_part){ "knob", knob_set_option, &knob.violations };
	sim_knob_init(&knob);
	create_directory(&knob_part);

	touch_part = (struct input_part){ "touch", touch_set_option, &touch.violations };
	directory = create_directory(&touch_part);
	debugfs_create_bool("idle", 0444, directory, &touch.idle);
	debugfs_create_u64("transfers", 0444, directory, &touch_transfers);
	debugfs_create_u64("latency_ns", 0644, directory, &touch_latency_ns);
}

void sim_inputs_stop(void)
{
	flush_work(&knob_part.later);
	flush_work(&touch_part.later);
}
