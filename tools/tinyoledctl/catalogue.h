/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The catalogue of modules. The build makes these tables from the files in catalogue/.
 */
#ifndef CATALOGUE_H
#define CATALOGUE_H

#include <stddef.h>

enum parameter_type {
	PARAMETER_SWITCH,
	PARAMETER_NUMBER,
	PARAMETER_WORD,
	PARAMETER_GPIO,
	PARAMETER_ADDRESS,
	PARAMETER_CLOCK,
};

/**
 * struct parameter - a parameter of an overlay
 * @name: its name in config.txt
 * @type: what kind of value it takes
 * @least: the least value, if it takes a range of numbers
 * @greatest: the greatest value of that range
 * @choices: the values that it takes, ending with NULL; or NULL if it has a range or is a switch
 * @default_value: what applies if it is not given, spelt as in config.txt; or NULL
 * @one_of: parameters that have the same word here exclude each other; or NULL
 * @help: one line that says what it does
 */
struct parameter {
	const char *name;
	enum parameter_type type;
	long least;
	long greatest;
	const char *const *choices;
	const char *default_value;
	const char *one_of;
	const char *help;
};

/**
 * struct overlay - a module on one bus
 * @name: what follows "dtoverlay="
 * @bus: "i2c", "spi" or "uart"
 * @parameters: its parameters, ending with one that has no name
 */
struct overlay {
	const char *name;
	const char *bus;
	const struct parameter *parameters;
};

/**
 * struct module - a kind of display
 * @name: the middle part of its overlays' names
 * @compatible: its compatible string in the device tree
 * @driver: its kernel module
 * @overlays: its overlays, ending with one that has no name
 */
struct module {
	const char *name;
	const char *compatible;
	const char *driver;
	const struct overlay *overlays;
};

extern const struct module modules[];
extern const size_t module_count;

const struct parameter *find_parameter(const struct overlay *overlay, const char *name);
const char *client_name(const struct module *module);
const struct module *module_of_client(const char *path);

#endif
