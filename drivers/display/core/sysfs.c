// SPDX-License-Identifier: GPL-2.0-only
/*
 * The settings and the status in sysfs.
 */

#include <linux/sysfs.h>

#include "device.h"

struct timer_attribute {
	struct device_attribute attr;
	enum tinyoled_timer timer;
};

static struct tinyoled_display *dev_to_display(struct device *dev)
{
	return &dev_to_tinyoled(dev)->display;
}

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool dither = tinyoled_display_dithers(dev_to_display(dev));

	return sysfs_emit(buf, "%s\n", tinyoled_dither_names[dither]);
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int dither = sysfs_match_string(tinyoled_dither_names, buf);
	struct tinyoled_device *oled = dev_to_tinyoled(dev);
	int ret;

	if (dither < 0)
		return -EINVAL;

	tinyoled_display_set_dither(&oled->display, dither);

	ret = tinyoled_kms_redraw(oled);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(dither);

static ssize_t scroll_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled_wanted wanted = tinyoled_display_wanted(dev_to_display(dev));

	return sysfs_emit(buf, "%s\n", tinyoled_scroll_names[wanted.scroll]);
}

static ssize_t scroll_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int scroll = sysfs_match_string(tinyoled_scroll_names, buf);
	struct tinyoled_device *oled = dev_to_tinyoled(dev);
	int ret;

	if (scroll < 0)
		return -EINVAL;

	if (tinyoled_display_set_scroll(&oled->display, scroll)) {
		ret = tinyoled_kms_redraw(oled);
		if (ret)
			return ret;
	}

	return count;
}
static DEVICE_ATTR_RW(scroll);

static ssize_t store_flag(struct device *dev, const char *buf, size_t count,
			  void (*set)(struct tinyoled_display *display, bool value))
{
	bool value;

	if (kstrtobool(buf, &value))
		return -EINVAL;

	set(dev_to_display(dev), value);

	return count;
}

static ssize_t scroll_reversed_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled_wanted wanted = tinyoled_display_wanted(dev_to_display(dev));

	return sysfs_emit(buf, "%d\n", wanted.scroll_reversed);
}

static ssize_t scroll_reversed_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	return store_flag(dev, buf, count, tinyoled_display_set_reversed);
}
static DEVICE_ATTR_RW(scroll_reversed);

static ssize_t invert_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled_wanted wanted = tinyoled_display_wanted(dev_to_display(dev));

	return sysfs_emit(buf, "%d\n", wanted.inverted);
}

static ssize_t invert_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	return store_flag(dev, buf, count, tinyoled_display_set_inverted);
}
static DEVICE_ATTR_RW(invert);

static ssize_t status_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[TINYOLED_STATUS_DARK] = "dark",
		[TINYOLED_STATUS_LIT] = "lit",
		[TINYOLED_STATUS_LOST] = "lost",
	};

	return sysfs_emit(buf, "%s\n", names[tinyoled_display_status(dev_to_display(dev))]);
}
static DEVICE_ATTR_RO(status);

static ssize_t timer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum tinyoled_timer timer = container_of(attr, struct timer_attribute, attr)->timer;
	struct tinyoled_wanted wanted = tinyoled_display_wanted(dev_to_display(dev));

	return sysfs_emit(buf, "%u\n", wanted.seconds[timer]);
}

static ssize_t timer_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	enum tinyoled_timer timer = container_of(attr, struct timer_attribute, attr)->timer;
	unsigned int seconds;

	if (kstrtouint(buf, 10, &seconds) || seconds > TINYOLED_MAX_SECONDS)
		return -EINVAL;

	tinyoled_display_set_timer(dev_to_display(dev), timer, seconds);

	return count;
}

static struct timer_attribute timer_attrs[] = {
	{ __ATTR(refresh_seconds, 0644, timer_show, timer_store), TINYOLED_TIMER_REFRESH },
	{ __ATTR(shift_seconds, 0644, timer_show, timer_store), TINYOLED_TIMER_SHIFT },
	{ __ATTR(idle_seconds, 0644, timer_show, timer_store), TINYOLED_TIMER_IDLE },
};

static struct attribute *tinyoled_attrs[] = {
	&dev_attr_dither.attr,
	&dev_attr_invert.attr,
	&dev_attr_scroll.attr,
	&dev_attr_scroll_reversed.attr,
	&dev_attr_status.attr,
	&timer_attrs[0].attr.attr,
	&timer_attrs[1].attr.attr,
	&timer_attrs[2].attr.attr,
	NULL
};

static const struct attribute_group tinyoled_group = { .attrs = tinyoled_attrs };

const struct attribute_group *tinyoled_groups[] = {
	&tinyoled_group,
	&tinyoled_grays_group,
	&tinyoled_screenshot_group,
#ifdef CONFIG_DRM_FBDEV_EMULATION
	&tinyoled_console_group,
#endif
	NULL
};
