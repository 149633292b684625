// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the overlay or the parameter that a typed name stands for.
 */

#include <ctype.h>
#include <limits.h>
#include <regex.h>
#include <sys/param.h>

#include "doctor-config.h"

/* A name that is at most this many edits from a parameter's counts as a typing error. */
#define NEAR_PARAMETER 2

char *lower(const char *text)
{
	char *copy = format("%s", text);

	for (char *each = copy; *each; each++)
		*each = tolower((unsigned char)*each);

	return copy;
}

/* Returns a copy without the @unwanted characters at either end. */
char *trim(const char *text, const char *unwanted)
{
	char *copy = format("%s", text + strspn(text, unwanted));

	for (size_t len = strlen(copy); len && strchr(unwanted, copy[len - 1]); len--)
		copy[len - 1] = 0;

	return copy;
}

bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

bool is_among(const char *text, const char *const *list)
{
	while (*list && strcmp(*list, text))
		list++;

	return *list;
}

/* @pattern is an extended regular expression. */
bool has_match(const char *text, const char *pattern)
{
	regex_t compiled;
	bool found;

	if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB))
		fail("memory");

	found = !regexec(&compiled, text, 0, NULL, 0);
	regfree(&compiled);

	return found;
}

const char *board_name(void)
{
	static const char *name;

	if (!name)
		name = read_text(DEVICE_TREE "/model") ?: "";

	return name;
}

/* Returns whether the board is a Pi that the catalogue knows. */
bool board_is_pi(void)
{
	if (!starts_with(board_name(), "Raspberry Pi"))
		return false;

	for (const struct pair *filter = filters; filter->key; filter++) {
		if (has_match(board_name(), filter->value))
			return true;
	}

	return false;
}

/* Returns a copy in small letters, without what people put between words. */
static const char *squeezed(const char *name)
{
	char *copy = lower(name), *end = copy;

	for (const char *each = copy; *each; each++) {
		if (!strchr("-_. ", *each))
			*end++ = *each;
	}
	*end = 0;

	return copy;
}

/* Returns the Levenshtein distance. @b must have fewer than 64 characters. */
static int distance(const char *a, const char *b)
{
	int len = strlen(b), row[64];

	for (int j = 0; j <= len; j++)
		row[j] = j;

	for (; *a; a++) {
		int diagonal = row[0]++;

		for (int j = 1; j <= len; j++) {
			int replaced = diagonal + (*a != b[j - 1]);

			diagonal = row[j];
			row[j] = MIN(replaced, 1 + MIN(row[j], row[j - 1]));
		}
	}

	return row[len];
}

const struct module *module_of(const struct overlay *overlay)
{
	for (size_t i = 0; i < module_count; i++) {
		for (const struct overlay *each = modules[i].overlays; each->name; each++) {
			if (each == overlay)
				return &modules[i];
		}
	}

	return NULL;
}

/* Returns the overlay whose name is most like @name. */
const struct overlay *nearest_overlay(const char *name, int *edits)
{
	const struct overlay *best = NULL;

	*edits = INT_MAX;
	for (size_t i = 0; i < module_count; i++) {
		for (const struct overlay *each = modules[i].overlays; each->name; each++) {
			if (distance(name, each->name) < *edits) {
				*edits = distance(name, each->name);
				best = each;
			}
		}
	}

	return best;
}

const struct overlay *find_overlay(const char *name)
{
	int edits;
	const struct overlay *nearest = nearest_overlay(name, &edits);

	return edits ? NULL : nearest;
}

static bool is_called(const char *name, const char *stem, const struct overlay *overlay)
{
	return !strcmp(name, squeezed(stem)) ||
	       !strcmp(name, squeezed(format("%s%s", stem, overlay->bus)));
}

static const char *with_line(const char *list, const struct overlay *overlay)
{
	return format("%s%sdtoverlay=%s", list ?: "", list ? " or " : "", overlay->name);
}

/* Returns the lines for the overlays whose module, or else whose chip, has this name; or NULL. */
const char *overlays_called(const char *name)
{
	const char *by_module = NULL, *by_chip = NULL;
	char *bare = lower(name);

	if (has_match(bare, "\\.dtbo$"))
		*strrchr(bare, '.') = 0;
	name = squeezed(bare);
	if (starts_with(name, "tinyoled"))
		name += strlen("tinyoled");

	for (size_t i = 0; i < module_count; i++) {
		for (const struct overlay *each = modules[i].overlays; each->name; each++) {
			if (is_called(name, modules[i].name, each))
				by_module = with_line(by_module, each);

			for (const char *const *chip = modules[i].controllers; *chip; chip++) {
				if (is_called(name, *chip, each))
					by_chip = with_line(by_chip, each);
			}
		}
	}

	return by_module ?: by_chip;
}

/* As find_parameter(), but it also knows other spellings and names. */
const struct parameter *typed_parameter(const struct overlay *overlay, const char *name)
{
	name = squeezed(name);

	for (const struct parameter *each = overlay->parameters; each->name; each++) {
		if (!strcmp(name, squeezed(each->name)))
			return each;

		for (const char *const *alias = each->aliases; *alias; alias++) {
			if (!strcmp(name, squeezed(*alias)))
				return each;
		}
	}

	return NULL;
}

/* Short names and those of buses are left out, as they resemble the Pi's own parameters. */
const char *similar_parameter(const struct overlay *overlay, const char *name)
{
	int least = NEAR_PARAMETER + 1;
	const char *best = NULL;

	name = lower(name);
	for (const struct parameter *each = overlay->parameters; each->name; each++) {
		int edits = distance(name, each->name);

		if (edits < least && strlen(each->name) > 4 && strcmp(each->one_of ?: "", "bus")) {
			least = edits;
			best = each->name;
		}
	}

	return best;
}
