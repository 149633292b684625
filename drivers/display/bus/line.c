// SPDX-License-Identifier: GPL-2.0-only
/*
 * gpiolib gives a line to one user only, so displays share theirs through this list.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "line.h"

static LIST_HEAD(lines);
static DEFINE_MUTEX(lines_lock);

static struct tinyoled_line *find(const char *name, const struct fwnode_reference_args *source)
{
	struct tinyoled_line *line;

	list_for_each_entry(line, &lines, node) {
		if (source->fwnode && line->source.fwnode == source->fwnode &&
		    !memcmp(line->source.args, source->args, sizeof(source->args)) &&
		    !strcmp(line->name, name))
			return line;
	}

	return NULL;
}

static struct tinyoled_line *get(struct device *dev, const char *name, enum gpiod_flags flags)
{
	struct fwnode_reference_args source = {};
	struct tinyoled_line *line;
	struct gpio_desc *gpio;
	char property[16];

	/* The GPIO controller's node is only compared, and the claimed GPIO keeps it alive. */
	snprintf(property, sizeof(property), "%s-gpios", name);
	if (!fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, 0,
						&source))
		fwnode_handle_put(source.fwnode);

	guard(mutex)(&lines_lock);

	line = find(name, &source);
	if (line) {
		line->users++;
		return line;
	}

	gpio = gpiod_get_optional(dev, name, flags);
	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	*line = (struct tinyoled_line){ .gpio = gpio, .name = name, .source = source, .users = 1 };
	mutex_init(&line->lock);
	list_add(&line->node, &lines);

	return line;
}

static void put(void *data)
{
	struct tinyoled_line *line = data;

	guard(mutex)(&lines_lock);

	if (--line->users)
		return;

	list_del(&line->node);
	gpiod_put(line->gpio);
	mutex_destroy(&line->lock);
	kfree(line);
}

/* Works like devm_gpiod_get_optional(). Only the first user's @flags count. */
struct tinyoled_line *devm_tinyoled_line_get(struct device *dev, const char *name,
					     enum gpiod_flags flags)
{
	struct tinyoled_line *line = get(dev, name, flags);
	int ret;

	if (IS_ERR_OR_NULL(line))
		return line;

	ret = devm_add_action_or_reset(dev, put, line);
	if (ret)
		return ERR_PTR(ret);

	return line;
}
