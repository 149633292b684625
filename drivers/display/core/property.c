// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads properties, and says what is wrong with a bad one.
 */

#include <linux/property.h>
#include <linux/string.h>

#include "panel.h"

/**
 * tinyoled_property_choice - read a string that names one of several choices
 * @panel: the module
 * @name: the property
 * @choices: the strings; the first is the default
 * @count: how many those are
 *
 * Return: an index into @choices, or -EINVAL after a line in the log.
 */
int tinyoled_property_choice(const struct tinyoled_panel *panel, const char *name,
			     const char *const *choices, unsigned int count)
{
	const char *value = "";
	char list[64];
	size_t len = 0;
	int index;

	if (!device_property_present(panel->dev, name))
		return 0;

	device_property_read_string(panel->dev, name, &value);
	index = match_string(choices, count, value);
	if (index >= 0)
		return index;

	for (unsigned int i = 0; i < count; i++)
		len += scnprintf(list + len, sizeof(list) - len, "%s%s",
				 !i ? "" : i + 1 < count ? ", " : " or ", choices[i]);

	return dev_err_probe(panel->dev, -EINVAL, "%s is \"%s\", not %s\n", name, value, list);
}
EXPORT_SYMBOL_GPL(tinyoled_property_choice);

/* Reads a number, which is @fallback if it is absent. Returns -EINVAL after a line in the log. */
int tinyoled_property_number(const struct tinyoled_panel *panel, const char *name, u32 least,
			     u32 greatest, u32 fallback)
{
	u32 value = fallback;

	if (device_property_present(panel->dev, name) &&
	    device_property_read_u32(panel->dev, name, &value))
		return dev_err_probe(panel->dev, -EINVAL, "%s is not a number\n", name);

	if (value < least || value > greatest)
		return dev_err_probe(panel->dev, -EINVAL, "%s is %u, not %u to %u\n", name, value,
				     least, greatest);

	return value;
}
EXPORT_SYMBOL_GPL(tinyoled_property_number);
