// SPDX-License-Identifier: GPL-2.0-only
/*
 * The catalogue of modules. "make tool" writes catalogue.inc from the files in catalogue/.
 */

#include "catalogue.h"
#include "tinyoledctl.h"

#include "catalogue.inc"

const size_t module_count = COUNT(modules);

/* Returns NULL if the overlay has no such parameter. */
const struct parameter *find_parameter(const struct overlay *overlay, const char *name)
{
	for (const struct parameter *each = overlay->parameters; each->name; each++) {
		if (!strcmp(each->name, name))
			return each;
	}

	return NULL;
}

const char *look_up(const struct pair *pairs, const char *key)
{
	while (pairs->key && strcmp(pairs->key, key))
		pairs++;

	return pairs->value;
}

static bool fits(const struct glass_kind *glass, const struct pair *given)
{
	for (const char *const *word = glass->words; *word; word++) {
		const char *name = format("%.*s", (int)strcspn(*word, "="), *word);

		if (look_up(glass->values, name) && !look_up(given, name))
			return false;
	}

	for (const struct pair *each = glass->values; each->key; each++) {
		if (strcmp(look_up(given, each->key) ?: each->value, each->value))
			return false;
	}

	return true;
}

/* Returns the glass that these parameters choose, or NULL. A switch is "on" or "off". */
const struct glass_kind *find_glass(const struct overlay *overlay, const struct pair *given)
{
	for (const struct glass_kind *glass = overlay->glasses; glass->width; glass++) {
		if (fits(glass, given))
			return glass;
	}

	return NULL;
}

/* Returns NULL if the driver is newer than this tool. */
const struct module *module_of_compatible(const char *compatible)
{
	for (size_t i = 0; i < module_count; i++) {
		if (!strcmp(modules[i].compatible, compatible))
			return &modules[i];
	}

	return NULL;
}

/* Returns the name of the module's devices on an I2C bus. */
const char *client_name(const struct module *module)
{
	return strchr(module->compatible, ',') + 1;
}

/* Returns the module of the I2C device that has this directory in sysfs, or NULL. */
const struct module *module_of_client(const char *path)
{
	const char *name = read_text(format("%s/name", path)) ?: "";

	for (size_t i = 0; i < module_count; i++) {
		if (!strcmp(name, client_name(&modules[i])))
			return &modules[i];
	}

	return NULL;
}
