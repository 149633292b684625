// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads, changes and prints the parameters of an overlay.
 */

#include "setup.h"

/* The firmware reads no more of a line than this. */
#define LONGEST_LINE 98

/* Returns a setup without parameters. Its overlay is NULL if the catalogue has no such one. */
struct setup plain_setup(const char *module, const char *bus)
{
	for (size_t i = 0; i < module_count; i++) {
		for (const struct overlay *each = modules[i].overlays; each->name; each++) {
			if (!strcmp(modules[i].name, module) && !strcmp(each->bus, bus))
				return (struct setup){ .module = &modules[i], .overlay = each };
		}
	}

	return (struct setup){};
}

bool setup_offers(const struct setup *setup, const char *name)
{
	return find_parameter(setup->overlay, name);
}

static bool has_name(const char *word, const char *name)
{
	return strcspn(word, "=") == strlen(name) && !strncmp(word, name, strlen(name));
}

/* Returns the last value given, or NULL. A bare switch has "on". */
const char *setup_given(const struct setup *setup, const char *name)
{
	for (size_t i = setup->count; i--;) {
		const char *equals = strchr(setup->words[i], '=');

		if (has_name(setup->words[i], name))
			return equals ? equals + 1 : "on";
	}

	return NULL;
}

/* Returns NULL if the catalogue has no glass that fits the parameters. */
const struct glass_kind *setup_glass(const struct setup *setup)
{
	struct pair given[SETUP_WORDS + 1] = {}, *next = given;

	for (const struct pair *each = setup->overlay->glasses->values; each->key; each++) {
		if (setup_given(setup, each->key))
			*next++ = (struct pair){ each->key, setup_given(setup, each->key) };
	}

	return find_glass(setup->overlay, given);
}

static const char *default_of(const struct setup *setup, const char *name)
{
	const struct parameter *parameter = find_parameter(setup->overlay, name);
	const struct glass_kind *glass = setup_glass(setup) ?: setup->overlay->glasses;

	if (!parameter)
		return "";

	return look_up(glass->defaults, name) ?: parameter->default_value ?: "";
}

/* Returns the last value given, or else the default, or else "". */
const char *setup_value(const struct setup *setup, const char *name)
{
	return setup_given(setup, name) ?: default_of(setup, name);
}

bool setup_is(const struct setup *setup, const char *name, const char *value)
{
	return !strcmp(setup_value(setup, name), value);
}

long setup_number(const struct setup *setup, const char *name)
{
	return strtol(setup_value(setup, name), NULL, 0);
}

bool setup_is_on(const struct setup *setup, const char *name)
{
	return setup_is(setup, name, "on") || setup_is(setup, name, "yes") ||
	       setup_is(setup, name, "true") || setup_is(setup, name, "y") ||
	       setup_number(setup, name);
}

/* Puts @word in the place of the parameter @name, or at the end. NULL only removes. */
static void replace(struct setup *setup, const char *name, const char *word)
{
	size_t kept = 0;

	for (size_t i = 0; i < setup->count; i++) {
		if (!has_name(setup->words[i], name)) {
			setup->words[kept++] = setup->words[i];
		} else if (word) {
			setup->words[kept++] = word;
			word = NULL;
		}
	}

	if (word && kept == SETUP_WORDS)
		errx(FAILED, "%s has more than %d parameters", setup->overlay->name, SETUP_WORDS);
	if (word)
		setup->words[kept++] = word;
	setup->count = kept;
}

/* Adds NAME or NAME=VALUE as it is, if the overlay has that parameter. */
void setup_add(struct setup *setup, const char *word)
{
	const char *name = format("%.*s", (int)strcspn(word, "="), word);

	if (setup_offers(setup, name))
		replace(setup, name, word);
}

/* NULL stands for the default. A parameter that the overlay lacks is never added. */
void setup_set(struct setup *setup, const char *name, const char *value)
{
	if (!setup_offers(setup, name) || !value || !strcmp(value, default_of(setup, name)))
		replace(setup, name, NULL);
	else
		replace(setup, name, format("%s=%s", name, value));
}

/* Also drops the parameters whose defaults depend on the glass. */
void setup_set_glass(struct setup *setup, const struct glass_kind *glass)
{
	for (const struct pair *each = glass->values; each->key; each++)
		replace(setup, each->key, NULL);
	for (const struct pair *each = glass->defaults; each->key; each++)
		replace(setup, each->key, NULL);
	for (const char *const *word = glass->words; *word; word++)
		setup_add(setup, *word);
}

void setup_switch(struct setup *setup, const char *name, bool on)
{
	if (on != setup_is_on(setup, name))
		replace(setup, name, on && setup_offers(setup, name) ? name : NULL);
}

/* Returns what follows "dtoverlay=", however long that is. */
const char *setup_words(const struct setup *setup)
{
	const char *text = setup->overlay->name;

	for (size_t i = 0; i < setup->count; i++)
		text = format("%s,%s", text, setup->words[i]);

	return text;
}

/* Prints the lines for config.txt. What does not fit on the first goes on in a dtparam line. */
void print_setup(const struct setup *setup)
{
	const char *line = format("dtoverlay=%s", setup->overlay->name);

	for (size_t i = 0; i < setup->count; i++) {
		if (strlen(line) + 1 + strlen(setup->words[i]) <= LONGEST_LINE) {
			line = format("%s,%s", line, setup->words[i]);
			continue;
		}
		printf("    %s\n", line);
		line = format("dtparam=%s", setup->words[i]);
	}
	printf("    %s\n", line);
}
