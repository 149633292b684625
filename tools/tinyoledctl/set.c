// SPDX-License-Identifier: GPL-2.0-only
/*
 * "set" and "restore". They check all values before they change anything.
 */

#include "catalogue.h"
#include "set.h"

#define MAX_SECONDS	604800
#define GRAY_LEVELS	15

/* A setting takes one of @words, which @help lists, or a number up to @greatest. */
static const struct kind {
	const char *name;
	long greatest;
	const char *words[5];
	const char *help;
} kinds[] = {
	{ "brightness", 255 },
	{ "console", 0, { "auto", "share", "off" }, "auto, share or off" },
	{ "dither", 0, { "none", "ordered" }, "none or ordered" },
	{ "grays" },
	{ "idle_seconds", MAX_SECONDS },
	{ "invert", 0, { "0", "1", "off", "on" }, "0, 1, off or on" },
	{ "refresh_seconds", MAX_SECONDS },
	{ "scroll", 0, { "rows", "none", "all" }, "rows, none or all" },
	{ "scroll_reversed", 0, { "0", "1", "off", "on" }, "0, 1, off or on" },
	{ "shift_seconds", MAX_SECONDS },
};

static void check_gray(const char *what, const char *part, long value, struct limits limits)
{
	if (value < limits.least || value > limits.greatest)
		errx(BAD_USAGE, "%s: %s is %ld, and this chip takes %d to %d", what, part, value,
		     limits.least, limits.greatest);
}

static const char *check_grays(const struct display *display, const char *what, const char *value)
{
	const struct module *module = display ? module_of_compatible(display->compatible) : NULL;
	char *rest = format("%s", value);
	long widths[GRAY_LEVELS];
	const char *text = "";
	size_t count = 0;

	if (module && !module->grays[2].greatest)
		errx(BAD_USAGE, "%s: %s has no gray table", what, display->compatible);
	if (!strcasecmp(value, "default"))
		return "default";

	while (rest && count < GRAY_LEVELS) {
		widths[count] = parse_number(what, strsep(&rest, ","), 0, 255);
		text = format("%s%s%ld", text, count ? "," : "", widths[count]);
		count++;
	}
	if (rest || count < GRAY_LEVELS)
		errx(BAD_USAGE, "%s takes default, or %d numbers between commas", what,
		     GRAY_LEVELS);
	if (!module)
		return text;

	check_gray(what, "level 1", widths[0], module->grays[0]);
	for (size_t i = 1; i < GRAY_LEVELS; i++)
		check_gray(what, format("the step to level %zu", i + 1), widths[i] - widths[i - 1],
			   module->grays[1]);
	check_gray(what, "level 15", widths[GRAY_LEVELS - 1], module->grays[2]);

	return text;
}

/* Returns the value as sysfs takes it. @display is NULL if the setting is for another one. */
static const char *check_value(const struct display *display, const struct setting *setting)
{
	const char *what = format("%s%s", setting->place, setting->name), *most = NULL;
	const struct kind *kind = kinds;

	while (strcmp(kind->name, setting->name)) {
		if (++kind == kinds + COUNT(kinds))
			errx(BAD_USAGE, "%s'%s' is no setting; see tinyoledctl --help",
			     setting->place, setting->name);
	}

	if (!strcmp(kind->name, "grays"))
		return check_grays(display, what, setting->value);
	if (display && !strcmp(kind->name, "brightness"))
		most = read_text(setting_path(display, "max_brightness"));
	if (kind->greatest)
		return format("%ld", parse_number(what, setting->value, 0,
						  most ? atol(most) : kind->greatest));

	for (const char *const *word = kind->words; *word; word++) {
		if (!strcasecmp(*word, setting->value))
			return *word;
	}

	errx(BAD_USAGE, "%s is '%s', not %s", what, setting->value, kind->help);
}

static bool is_for(const struct display *display, const struct setting *setting)
{
	return !strcasecmp(setting->display, display->name);
}

static void check(const struct display *display, struct setting *settings)
{
	for (struct setting *setting = settings; setting->name; setting++)
		setting->value = check_value(is_for(display, setting) ? display : NULL, setting);

	for (struct setting *setting = settings; setting->name; setting++) {
		const char *path = setting_path(display, setting->name);

		if (!is_for(display, setting) || !access(path, W_OK))
			continue;
		if (errno == ENOENT)
			errx(FAILED, "%sthe loaded driver has no setting %s; %s", setting->place,
			     setting->name, strcmp(setting->name, "grays") ?
			     "after an upgrade, reboot first" :
			     "format=mono has none, and an upgrade needs a reboot first");
		fail(path);
	}
}

static void apply(const struct display *display, const struct setting *settings)
{
	for (const struct setting *setting = settings; setting->name; setting++) {
		if (is_for(display, setting))
			write_text(setting_path(display, setting->name), setting->value);
	}
}

static struct setting *parse_words(const struct display *display, char **words)
{
	struct setting *settings;
	size_t count = 0;

	while (words[count])
		count++;

	settings = allocate(count + 1, sizeof(*settings));
	for (size_t i = 0; i < count; i++) {
		char *value = format("%s", words[i]);
		const char *name = strsep(&value, "=");

		if (!value)
			errx(BAD_USAGE, "'%s' is not NAME=VALUE", name);

		settings[i] = (struct setting){ display->name, name, value, "" };
	}

	return settings;
}

/* A bad line that is there already would keep the new ones from being restored. */
static void save(const char *path, const struct display *display, const struct setting *changes)
{
	for (struct setting *old = read_saved(path); old->name; old++) {
		if (!is_replaced(old, changes))
			check_value(is_for(display, old) ? display : NULL, old);
	}

	write_saved(path, changes);
}

int run_set(char **words)
{
	struct setting *settings;
	struct display display;

	if (!*words)
		errx(BAD_USAGE, "set needs NAME=VALUE; tinyoledctl list shows the present ones");
	if (options.file && !options.save)
		errx(BAD_USAGE, "set takes --file only with --save");

	display = choose_display();
	settings = parse_words(&display, words);
	check(&display, settings);
	if (options.save)
		save(options.file ?: SAVED_PATH, &display, settings);
	apply(&display, settings);

	return DONE;
}

int run_restore(char **words)
{
	const char *path = options.file ?: SAVED_PATH;
	struct display chosen, *displays = &chosen;
	struct setting *settings;
	size_t count = 0;

	if (options.file && access(path, F_OK))
		fail(path);

	if (!options.display)
		count = find_displays(&displays);
	if (!count) {
		chosen = choose_display();
		displays = &chosen;
		count = 1;
	}

	settings = read_saved(path);
	for (size_t i = 0; i < count; i++)
		check(&displays[i], settings);
	for (size_t i = 0; i < count; i++)
		apply(&displays[i], settings);

	return DONE;
}
