// SPDX-License-Identifier: GPL-2.0-only
/*
 * "set". It checks all words before it changes anything.
 */

#include "tinyoledctl.h"

#define MAX_SECONDS 604800

/* Returns the value as sysfs takes it. */
static const char *check(const struct display *display, const char *name, const char *value)
{
	const char *most = read_text(setting_path(display, "max_brightness"));

	if (!strcmp(name, "brightness"))
		return format("%ld", parse_number(name, value, 0, atol(most ?: "255")));

	if (!strcmp(name, "refresh_seconds") || !strcmp(name, "shift_seconds") ||
	    !strcmp(name, "idle_seconds"))
		return format("%ld", parse_number(name, value, 0, MAX_SECONDS));

	if (strcmp(name, "dither"))
		errx(BAD_USAGE, "'%s' is no setting; see tinyoledctl --help", name);
	if (strcmp(value, "none") && strcmp(value, "ordered"))
		errx(BAD_USAGE, "dither is '%s', not none or ordered", value);

	return value;
}

int run_set(char **words)
{
	struct display display;

	if (!*words)
		errx(BAD_USAGE, "set needs NAME=VALUE; tinyoledctl list shows the present ones");

	display = choose_display();
	for (int writing = 0; writing < 2; writing++) {
		for (char **word = words; *word; word++) {
			char *value = format("%s", *word);
			const char *name = strsep(&value, "="), *checked;

			if (!value)
				errx(BAD_USAGE, "'%s' is not NAME=VALUE", name);

			checked = check(&display, name, value);
			if (writing)
				write_text(setting_path(&display, name), checked);
		}
	}

	return DONE;
}
