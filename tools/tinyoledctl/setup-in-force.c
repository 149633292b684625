// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the setup that a display runs with. Its line in config.txt gives the wiring, which must
 * survive as the owner wrote it. But the file may have changed since the boot, so all that shapes
 * the picture comes from the device tree.
 */

#include <libgen.h>

#include "doctor.h"
#include "setup.h"

#define DEEPEST_INCLUDE 4

static const struct pair touch_properties[] = {
	{ "invx", "touchscreen-inverted-x" },
	{ "invy", "touchscreen-inverted-y" },
	{ "swapxy", "touchscreen-swapped-x-y" },
	{ }
};

/* Returns the device that lies on this display, with or without a driver, or NULL. */
const char *touch_panel_of(const struct display *display)
{
	long phandle = read_cell(format("%s/of_node/phandle", display->path), 0, -1);
	glob_t devices = matches("/sys/bus/i2c/devices/*");

	for (size_t i = 0; i < devices.gl_pathc; i++) {
		const char *device = devices.gl_pathv[i];

		if (read_cell(format("%s/of_node/ite,display", device), 0, -2) == phandle)
			return device;
	}

	return NULL;
}

const char *knob_of(const struct display *display)
{
	if (!strstr(display->compatible, "rex128128d"))
		return NULL;

	return first_match("/sys/bus/platform/devices/knob");
}

/* Returns whether a switch such as "i2c3" or "spi0-1" names the bus of the display. */
static bool is_on_bus(const struct display *display, const char *name)
{
	char *device = format("%s", name);

	if (!strchr(device, '-'))
		return has_label(format("%s/../of_node", display->path), name);

	*strchr(device, '-') = '.';

	return !strcmp(device, display->name);
}

static bool chooses_bus(const struct parameter *parameter)
{
	return parameter->type == PARAMETER_SWITCH && !strcmp(parameter->one_of ?: "", "bus") &&
	       !parameter->default_value;
}

static long address_of(const struct display *display)
{
	return strtol(strchr(display->name, '-') + 1, NULL, 16);
}

static bool is_for(const struct display *display, const struct setup *line)
{
	for (const struct parameter *each = line->overlay->parameters; each->name; each++) {
		if (chooses_bus(each) &&
		    setup_is_on(line, each->name) != is_on_bus(display, each->name))
			return false;
	}

	return !setup_offers(line, "address") ||
	       setup_number(line, "address") == address_of(display);
}

/* A dtparam line may also have parameters that are meant for the Pi itself. */
static void add_words(struct setup *line, char *words)
{
	for (char *word; line->overlay && (word = strsep(&words, ","));)
		setup_add(line, word);
}

/* Changes @found to the last line that is for the display. */
static void search(const struct display *display, const char *path, int depth, struct setup *found)
{
	char *rest = read_text(path);
	bool skipped = false;
	struct setup line = {};

	if (!rest && !depth && options.config)
		fail(path);
	if (rest && !strncmp(rest, "\xef\xbb\xbf", 3))
		rest += 3;

	for (int number = 1; rest; number++) {
		char *text = strsep(&rest, "\n");
		const char *where = format("%s, line %d", path, number);
		bool ends_overlay;

		text += strspn(text, " \t");
		if (*text == '[')
			skipped = !strncasecmp(text, "[none]", 6);
		if (skipped)
			text = "";

		if (!strncmp(text, "include ", 8) && depth < DEEPEST_INCLUDE)
			search(display, format("%s/%s", dirname(format("%s", config_path())),
					       strtok(text + 8, " \t\r") ?: ""), depth + 1, found);

		if (*text)
			text[strcspn(text, " \t\r")] = 0;
		if (line.overlay && !strncmp(text, "dtparam=", 8))
			add_words(&line, text + 8);

		ends_overlay = !strncmp(text, "dtoverlay=", 10);
		if (ends_overlay) {
			if (line.overlay && is_for(display, &line))
				*found = line;

			text += 10;
			line = (struct setup){ .module = found->module, .where = where };
			if (!strcmp(strsep(&text, ",:"), found->overlay->name))
				line.overlay = found->overlay;
			add_words(&line, text);
		}
	}

	if (line.overlay && is_for(display, &line))
		*found = line;
}

static void take_pin(struct setup *setup, const char *node, const char *name)
{
	long pin = read_cell(format("%s/%s-gpios", node, name), 1, -1);

	if (pin >= 0)
		setup_set(setup, format("%s_pin", name), format("%ld", pin));
	else if (*setup_value(setup, format("%s_pin", name)))
		setup_switch(setup, format("no_%s", name), true);
}

static void take_wiring(struct setup *setup, const struct display *display, const char *node)
{
	long hz = read_cell(format("%s/spi-max-frequency", node), 0, 0);

	for (const struct parameter *each = setup->overlay->parameters; each->name; each++) {
		if (chooses_bus(each))
			setup_switch(setup, each->name, is_on_bus(display, each->name));
	}

	if (setup_offers(setup, "address"))
		setup_set(setup, "address", format("0x%02lx", address_of(display)));
	if (hz)
		setup_set(setup, "speed", format("%ld", hz));
	take_pin(setup, node, "dc");
	take_pin(setup, node, "reset");
	setup_switch(setup, "no_touch", !touch_panel_of(display));
	setup_switch(setup, "no_knob", !knob_of(display));
	setup_switch(setup, "keys", first_match("/sys/bus/platform/devices/tinyoled-keys"));
	setup_switch(setup, "no_miso",
		     setup_is(setup, "dc_pin", "9") && !strncmp(display->name, "spi0.", 5));
}

static void take_property(struct setup *setup, const char *name, const char *path)
{
	const struct parameter *parameter = find_parameter(setup->overlay, name);
	bool present = !access(path, F_OK);

	if (!parameter)
		return;

	if (parameter->type == PARAMETER_SWITCH)
		setup_switch(setup, name, present);
	else if (!present)
		setup_set(setup, name, NULL);
	else if (parameter->type == PARAMETER_WORD)
		setup_set(setup, name, read_text(path));
	else
		setup_set(setup, name, format("%ld", read_cell(path, 0, 0)));
}

/* "reverse" exchanges two contacts. For the kernel's own driver, it makes one active high. */
static void take_knob(struct setup *setup, const char *knob)
{
	const char *gpios = format("%s/of_node/gpios", knob);
	bool exchanged = read_cell(gpios, 1, -1) == setup_number(setup, "pin_b");
	bool active_high = !read_cell(gpios, 2, 1);

	setup_switch(setup, "reverse", exchanged || active_high);
}

struct setup setup_in_force(const struct display *display)
{
	const char *node = format("%s/of_node", display->path);
	const char *touch = touch_panel_of(display), *knob = knob_of(display);
	const struct module *module = module_of_compatible(display->compatible);
	struct setup setup = plain_setup(module ? module->name : "", display->bus);

	if (!setup.overlay)
		errx(FAILED, "this tinyoledctl does not know the module of %s; install it again",
		     display->name);

	if (!access(node, F_OK))
		search(display, config_path(), 0, &setup);
	if (!setup.where)
		take_wiring(&setup, display, node);

	for (const struct parameter *each = setup.overlay->parameters; each->name; each++) {
		if (each->traced_property)
			take_property(&setup, each->name,
				      format("%s/%s", node, each->traced_property));
	}
	for (const struct pair *each = touch_properties; each->key && touch; each++)
		take_property(&setup, each->key, format("%s/of_node/%s", touch, each->value));
	if (knob)
		take_knob(&setup, knob);

	return setup;
}
