/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The catalogue of modules. The build makes these tables from the files in catalogue/.
 */
#ifndef CATALOGUE_H
#define CATALOGUE_H

#include <stdbool.h>
#include <stddef.h>

/* No chip that has a col_offset has more columns. */
#define WIDEST_RAM 132

enum parameter_type {
	PARAMETER_SWITCH,
	PARAMETER_NUMBER,
	PARAMETER_WORD,
	PARAMETER_GPIO,
	PARAMETER_ADDRESS,
	PARAMETER_CLOCK,
};

/* A list of these ends with one that has no key. A list of strings ends with NULL. */
struct pair {
	const char *key;
	const char *value;
};

/**
 * struct parameter - a parameter of an overlay
 * @name: its name in config.txt
 * @type: what kind of value it takes
 * @least: the least value, if it takes a range of numbers
 * @greatest: the greatest value of that range
 * @lowest: the least value that works, which for a clock lies outside of the range
 * @highest: the greatest value that works
 * @choices: the values that it takes, ending with NULL; or NULL if it has a range or is a switch
 * @default_value: what applies if it is not given, spelt as in config.txt; or NULL
 * @one_of: parameters that have the same word here exclude each other; or NULL
 * @help: one line that says what it does
 * @advice: what to tell a user who has given it a bad value
 * @aliases: other names that people give it
 * @units: what may follow a number, each with its factor
 * @spellings: other ways to write a value, each with the right one
 * @hints: bad values that have better advice of their own
 * @excludes: the parameters that make no sense beside it
 * @frees: a further bus that the overlay uses unless this switch is on; or NULL
 * @yields: its part is turned off if a later parameter takes its default pin
 * @traced_property: the property of the display that it sets, if that shapes the picture; or NULL
 * @pins: the GPIOs that this switch claims
 */
struct parameter {
	const char *name;
	enum parameter_type type;
	long least;
	long greatest;
	long lowest;
	long highest;
	const char *const *choices;
	const char *default_value;
	const char *one_of;
	const char *help;
	const char *advice;
	const char *const *aliases;
	const struct pair *units;
	const struct pair *spellings;
	const struct pair *hints;
	const char *const *excludes;
	const char *frees;
	bool yields;
	const char *traced_property;
	const char *const *pins;
};

/**
 * struct glass_kind - one kind of glass that an overlay drives
 * @width: in pixels
 * @shape: the answer to the checkup's first card that stands for it; or NULL
 * @looks: the text of that answer; or NULL if another glass has it
 * @words: the parameters that it needs
 * @values: what each parameter that chooses any of the overlay's glass is on this one
 * @defaults: those of other parameters, where they depend on the glass
 */
struct glass_kind {
	int width;
	const char *shape;
	const char *looks;
	const char *const *words;
	const struct pair *values;
	const struct pair *defaults;
};

struct limits {
	int least;
	int greatest;
};

/**
 * struct overlay - a module on one bus
 * @name: what follows "dtoverlay="
 * @bus: "i2c", "spi" or "uart"
 * @glass_advice: what to tell a user whose parameters fit none of its @glasses
 * @glasses: the usual one first, and ending with one that has no width
 * @parameters: its parameters, ending with one that has no name
 */
struct overlay {
	const char *name;
	const char *bus;
	const char *glass_advice;
	const struct glass_kind *glasses;
	const struct parameter *parameters;
};

/**
 * struct module - a kind of display
 * @name: the middle part of its overlays' names
 * @compatible: its compatible string in the device tree
 * @controllers: the chips that it may have
 * @driver: its kernel module
 * @levels: how many grays its glass has
 * @round: whether that glass is round
 * @probable_digits: has bit N set if a status byte that ends in N is good evidence for it
 * @guess_digits: the same for weak evidence
 * @unconfirmed: the names of the checkup's cards for "scroll=all", in one string; or NULL
 * @grays: the limits of the first width of a gray table, of each step, and of the last width;
 *	all zero without such a table
 * @if_dark: the module to try if its glass stays dark; or NULL
 * @if_noise: the module to try if its glass shows random dots; or NULL
 * @overlays: its overlays, ending with one that has no name
 */
struct module {
	const char *name;
	const char *compatible;
	const char *const *controllers;
	const char *driver;
	int levels;
	bool round;
	unsigned int probable_digits;
	unsigned int guess_digits;
	const char *unconfirmed;
	struct limits grays[3];
	const char *if_dark;
	const char *if_noise;
	const struct overlay *overlays;
};

/**
 * struct feature - a bus of the Raspberry Pi, or one of its own overlays
 * @lines: the lines of config.txt that set it up; the first is the one to suggest
 * @boards: a regular expression for the names of the boards that have it
 * @buses: the buses that it gives, as our parameters name them
 * @built_in: it needs none of @lines
 * @above: its line must stand above ours
 * @takes: the bus on which it puts a device; or NULL
 * @address: the default I2C address of that device
 * @pins: its default GPIOs, each under the name of the parameter that moves it
 */
struct feature {
	const char *const *lines;
	const char *boards;
	const char *const *buses;
	bool built_in;
	bool above;
	const char *takes;
	long address;
	const struct pair *pins;
};

/* The last feature has no lines. Each filter comes with a regular expression for its boards. */
extern const struct feature features[];
extern const struct pair *const filters;

/* Each name of a HAT comes with its line. */
extern const struct pair *const hats;

extern const struct module modules[];
extern const size_t module_count;

const struct parameter *find_parameter(const struct overlay *overlay, const char *name);
const char *look_up(const struct pair *pairs, const char *key);
const struct glass_kind *find_glass(const struct overlay *overlay, const struct pair *given);
const struct module *module_of_compatible(const char *compatible);
const char *client_name(const struct module *module);
const struct module *module_of_client(const char *path);

#endif
