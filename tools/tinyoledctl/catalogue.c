// SPDX-License-Identifier: GPL-2.0-only
/*
 * The catalogue of modules. "make tool" writes catalogue.inc from the files in catalogue/.
 */

#include "catalogue.h"
#include "tinyoledctl.h"

const struct module modules[] = {
#include "catalogue.inc"
};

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
