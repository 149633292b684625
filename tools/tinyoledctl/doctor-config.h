/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * config.txt, as the doctor reads it. The installer makes the same checks in Python, because it
 * runs before there is a compiler. A test holds the two together.
 */
#ifndef DOCTOR_CONFIG_H
#define DOCTOR_CONFIG_H

#include "doctor.h"

/* The firmware ignores the rest of a longer line. */
#define LONGEST_LINE	98

/* The overlays have no switch for this bus, since they use it by default. */
#define DEFAULT_I2C	"i2c1"

/* No overlay has more parameters. */
#define MOST_PARAMETERS	64

/**
 * struct entry - an overlay with all its parameters, or one setting of the Pi itself
 * @key: such as "dtoverlay=i2c-gpio", "dtparam=i2c_vc=on" or "enable_uart=1"
 * @name: the name of the overlay, or NULL for a setting
 * @overlay: that overlay if it is one of ours, or NULL
 * @words: its parameters, also those of later dtparam= lines, each followed by a comma
 * @text: its first line, without a comment
 * @path: the file of that line
 * @where: the file and the number of that line
 * @too_long: where one of its lines is too long, or NULL
 * @untidy: where one of its lines has a form that the firmware may misread, or NULL
 * @filter: the last filter above it, or NULL
 * @applies: all filters above it are known to select this board
 * @may_apply: none of them is known not to
 * @next: the next entry
 */
struct entry {
	const char *key;
	const char *name;
	const struct overlay *overlay;
	const char *words;
	const char *text;
	const char *path;
	const char *where;
	const char *too_long;
	const char *untidy;
	const char *filter;
	bool applies;
	bool may_apply;
	struct entry *next;
};

/**
 * struct problem - why a line cannot work
 * @cause: what is wrong, or NULL if nothing is
 * @cure: what to do
 */
struct problem {
	const char *cause;
	const char *cure;
};

/**
 * struct meaning - what the words of one of our overlays stand for
 * @overlay: that overlay
 * @count: how many different parameters are given
 * @given: those parameters, in the order of the line
 * @values: their values, as config.txt should spell them
 * @problem: the first word that has no meaning, or two that contradict each other
 * @misread: the first word that the firmware may read in another way, or NULL
 */
struct meaning {
	const struct overlay *overlay;
	size_t count;
	const struct parameter *given[MOST_PARAMETERS];
	const char *values[MOST_PARAMETERS];
	struct problem problem;
	const char *misread;
};

/* doctor-names.c */
char *lower(const char *text);
char *trim(const char *text, const char *unwanted);
bool starts_with(const char *text, const char *start);
bool is_among(const char *text, const char *const *list);
bool has_match(const char *text, const char *pattern);
const char *board_name(void);
bool board_is_pi(void);
const struct module *module_of(const struct overlay *overlay);
const struct overlay *find_overlay(const char *name);
const char *overlays_called(const char *name);
const struct overlay *nearest_overlay(const char *name, int *edits);
const struct parameter *typed_parameter(const struct overlay *overlay, const char *name);
const char *similar_parameter(const struct overlay *overlay, const char *name);

/* doctor-values.c */
const char *clean_value(const char *typed);
struct problem understand(const struct parameter *parameter, const char *typed, const char **value);
bool firmware_agrees(const struct parameter *parameter, const char *typed, const char *value);
long plain_number(const char *text, long fallback);

/* doctor-words.c */
struct meaning meaning_of(const struct entry *entry);
const char *given_value(const struct meaning *meaning, const char *name);
const char *value_of(const struct meaning *meaning, const char *name);
bool is_excluded(const struct meaning *meaning, const struct parameter *parameter);
const char *bus_of(const struct meaning *meaning);
const char *lines_of(const struct meaning *meaning);

/* doctor-lines.c */
const char *beside_config(const char *name);
struct entry *read_entries(void);
const char *entry_setting(const struct entry *entry, const char *name);

/* doctor-wiring.c */
struct problem check_wiring(const struct entry *entries, const struct entry *entry);

#endif
