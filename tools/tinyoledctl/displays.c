// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the displays in sysfs.
 */

#include "catalogue.h"
#include "tinyoledctl.h"

/* An attached display has no node in the device tree. */
static const char *compatible_of(const char *path)
{
	const struct module *module = module_of_client(path);

	return read_text(format("%s/of_node/compatible", path)) ?: module ? module->compatible : "";
}

static struct display describe(const char *card_path)
{
	const char *path = realpath(format("%s/../..", card_path), NULL) ?: "";
	const char *bus = link_name(format("%s/subsystem", path)) ?: "";
	const char *modes = first_match(format("%s/card*/modes", card_path));
	struct display display = {
		.name = last_part(path),
		.bus = strcmp(bus, "serial") ? bus : "uart",
		.path = path,
		.compatible = compatible_of(path),
		.driver = link_name(format("%s/driver", path)) ?: "",
		.fb = last_part(first_match(format("%s/graphics/fb*", path))),
		.card = last_part(card_path),
		.debugfs = format("/sys/kernel/debug/dri/%s",
				  last_part(card_path) + strlen("card")),
	};

	if (modes && sscanf(read_text(modes) ?: "", "%dx%d", &display.width, &display.height) != 2)
		display.width = 0;

	return display;
}

size_t find_displays(struct display **displays)
{
	glob_t cards = matches("/sys/bus/{i2c,spi,serial}/drivers/tinyoled-*/*/drm/card*");

	*displays = allocate(cards.gl_pathc + 1, sizeof(**displays));

	for (size_t i = 0; i < cards.gl_pathc; i++)
		(*displays)[i] = describe(cards.gl_pathv[i]);

	return cards.gl_pathc;
}

/* Returns the only display, or the one that the user gave by name, by node or by a link to one. */
struct display choose_display(void)
{
	struct display *displays;
	size_t count = find_displays(&displays);
	const char *wanted = options.display;

	if (!count)
		errx(NO_DISPLAY, "there is no display; tinyoledctl doctor finds out why");
	if (!wanted && count > 1)
		errx(BAD_USAGE, "there are %zu displays; choose one, as with -d %s", count,
		     displays[0].name);
	if (!wanted)
		return displays[0];

	if (strchr(wanted, '/'))
		wanted = link_name(wanted) ?: wanted;

	for (size_t i = 0; i < count; i++) {
		if (!strcmp(wanted, displays[i].name) || !strcmp(wanted, displays[i].card) ||
		    (displays[i].fb && !strcmp(wanted, displays[i].fb)))
			return displays[i];
	}

	errx(NO_DISPLAY, "there is no display '%s'; see tinyoledctl list", options.display);
}

/* An attached display has no node in the device tree, and so takes no parameters. */
bool is_attached(const struct display *display)
{
	return access(format("%s/of_node", display->path), F_OK);
}

bool is_lost(const struct display *display)
{
	return !strcmp(read_text(setting_path(display, "status")) ?: "lost", "lost");
}

const char *setting_path(const struct display *display, const char *name)
{
	if (strstr(name, "brightness") || !strcmp(name, "bl_power"))
		return format("/sys/class/backlight/tinyoled-%s/%s", display->name, name);

	return format("%s/%s", display->path, name);
}
