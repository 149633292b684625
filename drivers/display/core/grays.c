// SPDX-License-Identifier: GPL-2.0-only
/*
 * The setting "grays" in sysfs.
 */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "device.h"

#define OWN_TABLE "default"

static ssize_t grays_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled_wanted wanted = tinyoled_display_wanted(&dev_to_tinyoled(dev)->display);
	int len = 0;

	if (!tinyoled_has_own_grays(&wanted.grays))
		return sysfs_emit(buf, OWN_TABLE "\n");

	for (unsigned int i = 0; i < TINYOLED_GRAYS; i++)
		len += sysfs_emit_at(buf, len, "%u%c", wanted.grays.widths[i],
				     i + 1 < TINYOLED_GRAYS ? ',' : '\n');

	return len;
}

/* Reads numbers between commas or blanks. Returns whether there are as many as levels. */
static bool parse(char *text, struct tinyoled_grays *grays)
{
	unsigned int count = 0;
	const char *word;

	while ((word = strsep(&text, ", \t\r\n"))) {
		if (!*word)
			continue;
		if (count == TINYOLED_GRAYS || kstrtou8(word, 10, &grays->widths[count]))
			return false;
		count++;
	}

	return count == TINYOLED_GRAYS;
}

static bool fits(const struct tinyoled_grays *grays, const struct tinyoled_gray_limits *limits)
{
	for (unsigned int i = 1; i < TINYOLED_GRAYS; i++) {
		if (!tinyoled_in_range(grays->widths[i] - grays->widths[i - 1], &limits->step))
			return false;
	}

	return tinyoled_in_range(grays->widths[0], &limits->first) &&
	       tinyoled_in_range(grays->widths[TINYOLED_GRAYS - 1], &limits->last);
}

static ssize_t grays_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	char *text __free(kfree) = kmemdup_nul(buf, count, GFP_KERNEL);
	struct tinyoled_display *display = &dev_to_tinyoled(dev)->display;
	const struct tinyoled_gray_limits *limits = &display->desc->controller->gray_limits;
	struct tinyoled_grays grays = {};

	if (!text)
		return -ENOMEM;

	if (!sysfs_streq(text, OWN_TABLE) && !(parse(text, &grays) && fits(&grays, limits))) {
		dev_err_ratelimited(dev, "grays takes 15 widths from %u-%u to %u-%u, in steps of %u-%u\n",
				    limits->first.min, limits->first.max, limits->last.min,
				    limits->last.max, limits->step.min, limits->step.max);
		return -EINVAL;
	}

	tinyoled_display_set_grays(display, &grays);

	return count;
}
static DEVICE_ATTR_RW(grays);

static umode_t grays_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct tinyoled_panel_desc *desc = dev_to_tinyoled(kobj_to_dev(kobj))->display.desc;

	return desc->controller->set_grays && !tinyoled_is_mono(desc->layout) ? attr->mode : 0;
}

static struct attribute *grays_attrs[] = { &dev_attr_grays.attr, NULL };

const struct attribute_group tinyoled_grays_group = {
	.attrs = grays_attrs,
	.is_visible = grays_is_visible,
};
