// SPDX-License-Identifier: GPL-2.0-only
/*
 * The settings in sysfs, and the counters in debugfs.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/sysfs.h>

#include "device.h"

const char *const tinyoled_dither_names[2] = { "none", "ordered" };

static ssize_t dither_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	bool dither = tinyoled_of(dev)->glass.ram.view.frame.dither;

	return sysfs_emit(text, "%s\n", tinyoled_dither_names[dither]);
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attribute,
			    const char *text, size_t count)
{
	int dither = sysfs_match_string(tinyoled_dither_names, text);
	struct tinyoled_device *oled = tinyoled_of(dev);

	if (dither < 0)
		return -EINVAL;

	scoped_guard(mutex, &oled->glass.lock)
		oled->glass.ram.view.frame.dither = dither;

	return tinyoled_kms_redraw(oled) ?: count;
}
static DEVICE_ATTR_RW(dither);

static ssize_t status_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	static const char *const names[] = {
		[TINYOLED_DARK] = "dark",
		[TINYOLED_LIT] = "lit",
		[TINYOLED_ALTERED] = "lit",
		[TINYOLED_LOST] = "lost",
	};

	return sysfs_emit(text, "%s\n", names[READ_ONCE(tinyoled_of(dev)->glass.state)]);
}
static DEVICE_ATTR_RO(status);

static struct device_attribute seconds_attributes[TINYOLED_CHORES];

static ssize_t seconds_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	return sysfs_emit(text, "%u\n",
			  tinyoled_of(dev)->glass.timers[attribute - seconds_attributes].seconds);
}

static ssize_t seconds_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t count)
{
	unsigned int seconds;

	if (kstrtouint(text, 10, &seconds) || seconds > TINYOLED_MAX_SECONDS)
		return -EINVAL;

	tinyoled_care_set(&tinyoled_of(dev)->glass, attribute - seconds_attributes, seconds);

	return count;
}

static struct device_attribute seconds_attributes[] = {
	[TINYOLED_REFRESH] = __ATTR(refresh_seconds, 0644, seconds_show, seconds_store),
	[TINYOLED_SHIFT] = __ATTR(shift_seconds, 0644, seconds_show, seconds_store),
	[TINYOLED_IDLE] = __ATTR(idle_seconds, 0644, seconds_show, seconds_store),
};

static struct attribute *attributes[] = {
	&dev_attr_dither.attr,
	&dev_attr_status.attr,
	&seconds_attributes[TINYOLED_REFRESH].attr,
	&seconds_attributes[TINYOLED_SHIFT].attr,
	&seconds_attributes[TINYOLED_IDLE].attr,
	NULL
};

static const struct attribute_group group = { .attrs = attributes };

const struct attribute_group *tinyoled_groups[] = { &group, NULL };

/* DRM removes the directory when the device goes. */
void tinyoled_counters_create(struct tinyoled_device *oled)
{
	struct dentry *directory = oled->drm.debugfs_root;
	struct tinyoled_glass *glass = &oled->glass;

	debugfs_create_u64("frames", 0444, directory, &glass->frames);
	debugfs_create_u64("bytes", 0444, directory, &glass->panel.bus->bytes);
	debugfs_create_u64("errors", 0444, directory, &glass->errors);
	debugfs_create_u64("recoveries", 0444, directory, &glass->recoveries);
	debugfs_create_size_t("memory", 0444, directory, &glass->ram.size);
}
