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
