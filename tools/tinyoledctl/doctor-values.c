// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a parameter's value as people write it.
 */

#include "doctor-config.h"

#define ON		"on|true|yes|y|1"
#define OFF		"off|false|no|n|0"
#define DIGITS		"0123456789"

/* The header of a Pi has no higher GPIO. */
#define LAST_ON_HEADER	27

static const char *read_switch(const char *text)
{
	if (has_match(text, "^(" ON "|enabled?)$"))
		return "on";

	return has_match(text, "^(" OFF "|disabled?|none)$") ? "off" : NULL;
}

/* A parameter with two choices, one of which means off, may be written as a switch. */
static const char *read_word(const struct parameter *parameter, const char *text)
{
	const char *state = read_switch(text) ?: "", *found = NULL;

	if (is_among(text, parameter->choices))
		return text;

	for (const char *const *choice = parameter->choices; *choice; choice++) {
		if (strcmp(read_switch(*choice) ?: "on", state))
			continue;
		if (found)
			return NULL;
		found = *choice;
	}

	return found;
}

/* i2cdetect leaves out the 0x, and boards are marked with the address and its write bit. */
static const char *read_address(const struct parameter *parameter, const char *text)
{
	for (const char *const *choice = parameter->choices; *choice; choice++) {
		long number = plain_number(*choice, 0);

		if (has_match(text, format("^((0x)?0*(%lx|%lx)h?|%ld|%ld)$", number, 2 * number,
					   number, 2 * number)))
			return *choice;
	}

	return NULL;
}

/* Returns the number with its unit applied, or -1 if @text is no whole number. */
static long long read_decimal(const struct parameter *parameter, const char *text)
{
	const char *unit = text + strspn(text, DIGITS);
	long long factor = 1, part = 0, scale = 1;

	if (!has_match(text, "^[0-9]{1,10}(\\.[0-9]{1,6})?[a-z]*$"))
		return -1;

	if (*unit == '.') {
		part = atoll(++unit);
		for (; *unit && strchr(DIGITS, *unit); unit++)
			scale *= 10;
	}
	if (*unit)
		factor = atoll(look_up(parameter->units, unit) ?: "0");

	/* Without a larger unit, a point may as well set off the thousands. */
	if (!factor || (scale > 1 && factor == 1) || part * factor % scale)
		return -1;

	return atoll(text) * factor + part * factor / scale;
}

static const char *read_number(const struct parameter *parameter, const char *typed)
{
	char *text = format("%s", typed), *end = text;
	long long number;

	for (; *typed; typed++) {
		if (!strchr(" _", *typed))
			*end++ = *typed;
	}
	*end = 0;

	if (parameter->type == PARAMETER_GPIO && has_match(text, "^(gpio|bcm)"))
		text += *text == 'g' ? strlen("gpio") : strlen("bcm");

	if (has_match(text, "^0x[0-9a-f]{1,8}$"))
		number = strtoll(text, NULL, 16);
	else
		number = read_decimal(parameter, text);

	text = format("%lld", number);
	if (parameter->choices)
		return is_among(text, parameter->choices) ? text : NULL;

	return number >= parameter->lowest && number <= parameter->highest ? text : NULL;
}

const char *clean_value(const char *typed)
{
	return lower(trim(typed, " \t\"'"));
}

/* Sets @value to what config.txt should say. @typed is NULL for a name without "=". */
struct problem understand(const struct parameter *parameter, const char *typed, const char **value)
{
	const char *text = typed ? clean_value(typed) : "on", *name = parameter->name;

	text = look_up(parameter->spellings, text) ?: text;
	if (parameter->type == PARAMETER_SWITCH)
		*value = read_switch(text);
	else if (parameter->type == PARAMETER_WORD)
		*value = read_word(parameter, text);
	else if (parameter->type == PARAMETER_ADDRESS)
		*value = read_address(parameter, text);
	else
		*value = read_number(parameter, text);

	if (!*value)
		return (struct problem){ typed ? format("'%s' is no value for %s", typed, name) :
						 format("%s needs a value", name),
					 look_up(parameter->hints, text) ?: parameter->advice };

	if (parameter->type == PARAMETER_GPIO && atoi(*value) > LAST_ON_HEADER && board_is_pi() &&
	    !strstr(board_name(), "Compute Module"))
		return (struct problem){ format("the header of this Pi has no GPIO %s", *value),
					 parameter->advice };

	return (struct problem){};
}

/* Reads a number that the firmware is sure to read in the same way. A leading zero is octal. */
long plain_number(const char *text, long fallback)
{
	if (!text || !has_match(text, "^(0|[1-9][0-9]*|0[xX][0-9a-fA-F]+)$"))
		return fallback;

	return strtol(text, NULL, 0);
}

/* Returns whether the firmware, too, reads @typed as @value. */
bool firmware_agrees(const struct parameter *parameter, const char *typed, const char *value)
{
	if (!typed)
		return parameter->type == PARAMETER_SWITCH;

	/* An alternative such as spi0-1 is chosen by its name, whatever value follows. */
	if (parameter->type == PARAMETER_SWITCH)
		return has_match(typed, parameter->one_of ? "^(" ON ")$" : "^(" ON "|" OFF ")$");

	if (parameter->type == PARAMETER_WORD)
		return !strcmp(typed, value);

	return plain_number(typed, -1) == plain_number(value, -2);
}
