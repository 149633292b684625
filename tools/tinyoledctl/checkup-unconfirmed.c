// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cards for "scroll=all": who gets them, and their cures.
 */

#include "checkup.h"

static bool setting_is(const struct checkup *checkup, const char *name, const char *value)
{
	return !strcmp(read_text(setting_path(&checkup->display, name)) ?: "", value);
}

/* "tinyoledctl set scroll=all" lets an owner try the cards before the line has that parameter. */
void adopt_scrolling(struct checkup *checkup)
{
	struct setup *cured = &checkup->cured;

	if (!setting_is(checkup, "scroll", "all") || !cured->module->unconfirmed)
		return;

	if (!setup_is(cured, "scroll", "all"))
		setup_set(cured, "scroll", "all");
	if (setting_is(checkup, "scroll_reversed", "1") != setup_is_on(cured, "scroll_reversed"))
		setup_switch(cured, "scroll_reversed", !setup_is_on(cured, "scroll_reversed"));
}

static bool tries(const struct checkup *checkup, const char *card)
{
	return setup_is(&checkup->cured, "scroll", "all") &&
	       strstr(checkup->running.module->unconfirmed ?: "", card);
}

/* Lower glass has no room between the two bars. */
bool tries_area(const struct checkup *checkup)
{
	return tries(checkup, "area") && checkup->height >= 32;
}

/* On SPI, writing is quicker than the rest that a shift needs. */
bool tries_shift(const struct checkup *checkup)
{
	return tries(checkup, "shift") && !strcmp(checkup->running.overlay->bus, "i2c");
}

bool tries_start_line(const struct checkup *checkup)
{
	return tries(checkup, "start-line");
}

bool tries_start_column(const struct checkup *checkup)
{
	return tries(checkup, "start-column");
}

const char *cure_unconfirmed(struct checkup *checkup, int unused)
{
	setup_set(&checkup->cured, "scroll", NULL);
	setup_switch(&checkup->cured, "scroll_reversed", false);

	return "This chip cannot have scroll=all. To end it now: tinyoledctl set scroll=rows";
}

const char *cure_reversed(struct checkup *checkup, int unused)
{
	bool reversed = !setup_is_on(&checkup->cured, "scroll_reversed");

	setup_switch(&checkup->cured, "scroll_reversed", reversed);

	return format("This chip shifts the other way. To follow it now: tinyoledctl set %s=%d",
		      "scroll_reversed", reversed);
}
