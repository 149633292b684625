// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the parameters on a line of ours mean, and whether they fit together.
 */

#include "doctor-config.h"

static bool excludes(const struct parameter *first, const struct parameter *second)
{
	return first != second && (is_among(second->name, first->excludes) ||
				   (first->one_of && !strcmp(first->one_of, second->one_of ?: "")));
}

/* Returns a given parameter as config.txt should have it, or NULL for a switch that is off. */
static const char *word_at(const struct meaning *meaning, size_t index)
{
	const struct parameter *parameter = meaning->given[index];

	if (parameter->type != PARAMETER_SWITCH)
		return format("%s=%s", parameter->name, meaning->values[index]);

	return strcmp(meaning->values[index], "on") ? NULL : parameter->name;
}

static struct problem unknown_parameter(const struct overlay *overlay, const char *name)
{
	const char *close = similar_parameter(overlay, name), *all = overlay->parameters->name;

	for (const struct parameter *each = overlay->parameters + 1; each->name; each++)
		all = format("%s, %s", all, each->name);

	return (struct problem){ format("%s has no parameter '%s'", overlay->name, name),
				 close ? format("Did you mean %s?", close) :
					 format("It has %s.", all) };
}

/* Returns the switch that does without this pin, such as no_reset, or NULL. */
static const struct parameter *opposite(const struct overlay *overlay, const struct parameter *pin)
{
	for (const struct parameter *each = overlay->parameters; each->name; each++) {
		if (pin->type == PARAMETER_GPIO && pin->one_of && excludes(pin, each))
			return each;
	}

	return NULL;
}

static struct problem add_word(struct meaning *meaning, const char *word)
{
	char *typed = format("%s", word);
	const char *name = strsep(&typed, "="), *value = "on";
	const struct parameter *parameter = typed_parameter(meaning->overlay, trim(name, " \t"));
	struct problem problem = {};
	size_t index = 0;

	if (!parameter)
		return unknown_parameter(meaning->overlay, trim(name, " \t"));

	if (opposite(meaning->overlay, parameter) &&
	    has_match(clean_value(typed ?: ""), "^(none|off|-1)$"))
		parameter = opposite(meaning->overlay, parameter);
	else
		problem = understand(parameter, typed, &value);
	if (problem.cause)
		return problem;

	while (index < meaning->count && meaning->given[index] != parameter)
		index++;
	if (index == MOST_PARAMETERS)
		errx(FAILED, "%s has too many parameters", meaning->overlay->name);

	if (index == meaning->count)
		meaning->count++;
	else if (strcmp(meaning->values[index], value))
		problem = (struct problem){ format("%s is given twice, as %s and as %s",
						   parameter->name, meaning->values[index], value),
					    "Leave out one of them." };
	meaning->given[index] = parameter;
	meaning->values[index] = value;

	if (strcmp(name, parameter->name) || !firmware_agrees(parameter, typed, value))
		meaning->misread = meaning->misread ?: word;

	return problem;
}

static struct problem find_contradiction(const struct meaning *meaning)
{
	for (size_t i = 0; i < meaning->count; i++) {
		for (size_t j = 0; j < meaning->count; j++) {
			const struct parameter *first = meaning->given[i];
			const struct parameter *second = meaning->given[j];

			if (excludes(first, second) && word_at(meaning, i) && word_at(meaning, j))
				return (struct problem){ format("%s and %s exclude each other",
								first->name, second->name),
							 "Leave out one of them." };
		}
	}

	return (struct problem){};
}

static struct problem check_glass(const struct meaning *meaning)
{
	const struct overlay *overlay = meaning->overlay;
	long offset = plain_number(given_value(meaning, "col_offset"), 0);
	struct pair given[MOST_PARAMETERS + 1] = {};
	const struct glass_kind *glass;
	const char *words = "";

	for (size_t i = 0; i < meaning->count; i++) {
		given[i] = (struct pair){ meaning->given[i]->name, meaning->values[i] };
		if (look_up(overlay->glasses->values, given[i].key) && word_at(meaning, i))
			words = format("%s%s%s", words, *words ? "," : "", word_at(meaning, i));
	}

	glass = find_glass(overlay, given);
	if (!glass)
		return (struct problem){ format("%s knows no glass with %s", overlay->name, words),
					 overlay->glass_advice };

	if (offset && offset > WIDEST_RAM - glass->width)
		return (struct problem){
			format("col_offset=%ld puts the glass past the chip's last column", offset),
			format("Write a number from 0 to %d.", WIDEST_RAM - glass->width)
		};

	return (struct problem){};
}

/* Returns whether a later parameter takes the default pin of the one at @index. */
static bool is_overruled(const struct meaning *meaning, size_t index)
{
	const struct parameter *earlier = meaning->given[index];

	for (size_t i = index + 1; earlier->yields && i < meaning->count; i++) {
		if (meaning->given[i]->type == PARAMETER_GPIO && !meaning->given[i]->yields &&
		    !strcmp(meaning->values[i], earlier->default_value))
			return true;
	}

	return false;
}

/* The overlay turns a part off when its default pin is taken, unless it is moved later. */
static void put_moved_pins_last(struct meaning *meaning)
{
	for (size_t i = 0; i < meaning->count; i++) {
		while (is_overruled(meaning, i)) {
			const struct parameter *parameter = meaning->given[i];
			const char *value = meaning->values[i];
			size_t last = meaning->count - 1;

			meaning->misread = meaning->misread ?: word_at(meaning, i);
			for (size_t j = i; j < last; j++) {
				meaning->given[j] = meaning->given[j + 1];
				meaning->values[j] = meaning->values[j + 1];
			}
			meaning->given[last] = parameter;
			meaning->values[last] = value;
		}
	}
}

/* The good words count even if there is a bad one, so that a line always has a bus. */
struct meaning meaning_of(const struct entry *entry)
{
	struct meaning meaning = { .overlay = entry->overlay };

	for (char *rest = format("%s", entry->words), *word; (word = strsep(&rest, ","));) {
		struct problem problem;

		if (!*word || (!strcmp(word, DEFAULT_I2C) && !strcmp(entry->overlay->bus, "i2c")))
			continue;

		problem = add_word(&meaning, word);
		if (!meaning.problem.cause)
			meaning.problem = problem;
	}

	if (!meaning.problem.cause)
		meaning.problem = find_contradiction(&meaning);
	if (!meaning.problem.cause)
		meaning.problem = check_glass(&meaning);
	put_moved_pins_last(&meaning);

	return meaning;
}

/* Returns NULL if the parameter is not given. */
const char *given_value(const struct meaning *meaning, const char *name)
{
	for (size_t i = 0; i < meaning->count; i++) {
		if (!strcmp(meaning->given[i]->name, name))
			return meaning->values[i];
	}

	return NULL;
}

/* Returns the value that applies. It is empty if there is none. */
const char *value_of(const struct meaning *meaning, const char *name)
{
	const struct parameter *parameter = find_parameter(meaning->overlay, name);

	if (!parameter)
		return "";

	return given_value(meaning, name) ?: parameter->default_value ?: "";
}

bool is_excluded(const struct meaning *meaning, const struct parameter *parameter)
{
	for (size_t i = 0; i < meaning->count; i++) {
		if (excludes(meaning->given[i], parameter) && word_at(meaning, i))
			return true;
	}

	return false;
}

/* Returns the name of its bus, which on SPI includes the chip select. */
const char *bus_of(const struct meaning *meaning)
{
	const char *bus = DEFAULT_I2C;

	for (const struct parameter *each = meaning->overlay->parameters; each->name; each++) {
		if (!strcmp(each->one_of ?: "", "bus") && each->default_value)
			bus = each->name;
	}

	for (size_t i = 0; i < meaning->count; i++) {
		if (!strcmp(meaning->given[i]->one_of ?: "", "bus"))
			bus = word_at(meaning, i) ?: bus;
	}

	return bus;
}

/* Returns the lines that say it to the firmware, each on a new, indented line. */
const char *lines_of(const struct meaning *meaning)
{
	const char *done = "", *line = format("dtoverlay=%s", meaning->overlay->name);

	for (size_t i = 0; i < meaning->count; i++) {
		const char *word = word_at(meaning, i);

		if (!word)
			continue;

		if (strlen(line) + 1 + strlen(word) <= LONGEST_LINE) {
			line = format("%s,%s", line, word);
		} else {
			done = format("%s\n    %s", done, line);
			line = format("dtparam=%s", word);
		}
	}

	return format("%s\n    %s", done, line);
}
