/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An output that several displays may share, such as D/C or reset.
 */
#ifndef TINYOLED_LINE_H
#define TINYOLED_LINE_H

#include <linux/gpio/consumer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/property.h>

/**
 * struct tinyoled_line - the output
 * @gpio: its GPIO
 * @lock: held by a user for as long as the level matters to it; guards @holders
 * @holders: for reset; how many chips would lose their picture by a pulse
 * @node: in the list of lines
 * @name: its function
 * @source: where the device tree has it
 * @users: how many devices have it
 */
struct tinyoled_line {
	struct gpio_desc *gpio;
	struct mutex lock; /* see above */
	unsigned int holders;

	struct list_head node;
	const char *name;
	struct fwnode_reference_args source;
	unsigned int users;
};

struct tinyoled_line *devm_tinyoled_line_get(struct device *dev, const char *name,
					     enum gpiod_flags flags);

#endif
