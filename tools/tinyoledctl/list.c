// SPDX-License-Identifier: GPL-2.0-only
/*
 * "list", as text or as JSON.
 */

#include "tinyoledctl.h"

static const char *const settings[] = {
	"brightness", "max_brightness", "dither", "refresh_seconds", "shift_seconds",
	"idle_seconds", "invert", "scroll", "scroll_reversed", "grays",
};

static const char *const counters[] = { "frames", "bytes", "errors", "recoveries" };

static const char *separator;

/* No value here needs escapes: they are the kernel's names, and numbers. */
static void field(const char *name, const char *value)
{
	if (!options.json)
		printf("  %-16s %s\n", name, value ?: "-");
	else if (value && value[strspn(value, "0123456789")])
		printf("%s\"%s\": \"%s\"", separator, name, value);
	else
		printf("%s\"%s\": %s", separator, name, value && *value ? value : "null");
	separator = ", ";
}

static void punctuate(const char *json)
{
	if (options.json)
		fputs(json, stdout);
	separator = "";
}

/* Returns the event node of the round module's touch panel or knob. */
static const char *input_node(const struct display *display, const char *device)
{
	const char *event = first_match(format("%s/input/input*/event*", device));

	return event && strstr(display->compatible, "rex128128d") ?
	       format("/dev/input/%s", last_part(event)) : NULL;
}

static void list_display(const struct display *display)
{
	punctuate("{");
	if (options.json)
		field("name", display->name);
	else
		puts(display->name);
	field("module", display->compatible);
	field("driver", display->driver);
	field("bus", display->bus);
	field("width", format("%d", display->width));
	field("height", format("%d", display->height));
	field("rotation",
	      format("%ld", read_cell(format("%s/of_node/rotation", display->path), 0, 0)));
	field("status", read_text(setting_path(display, "status")));

	punctuate(", \"nodes\": {");
	field("fb", display->fb ? format("/dev/%s", display->fb) : NULL);
	field("card", format("/dev/dri/%s", display->card));
	field("touch", input_node(display, "/sys/bus/i2c/drivers/it7259/*"));
	field("knob", input_node(display, "/sys/bus/platform/devices/knob"));

	punctuate("}, \"settings\": {");
	for (size_t i = 0; i < COUNT(settings); i++)
		field(settings[i], read_text(setting_path(display, settings[i])));

	punctuate("}, \"counters\": {");
	for (size_t i = 0; i < COUNT(counters); i++)
		field(counters[i], read_text(format("%s/%s", display->debugfs, counters[i])));
	punctuate("}}");
}

int run_list(char **words)
{
	struct display *displays;
	size_t count = find_displays(&displays);

	punctuate("[");
	for (size_t i = 0; i < count; i++) {
		punctuate(i ? ",\n " : "");
		list_display(&displays[i]);
	}
	punctuate("]\n");

	if (!count)
		warnx("there is no display; tinyoledctl doctor finds out why");
	else if (!options.json && geteuid())
		puts("Only root can read the counters.");

	return count ? DONE : NO_DISPLAY;
}
