/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A display's overlay with its parameters, which is what a line of config.txt says.
 */
#ifndef SETUP_H
#define SETUP_H

#include "catalogue.h"
#include "tinyoledctl.h"

#define SETUP_WORDS 64

/**
 * struct setup - an overlay with its parameters
 * @module: the kind of display
 * @overlay: its overlay
 * @where: the file and line that it came from, or NULL
 * @count: how many parameters are given
 * @words: those parameters, each as NAME or NAME=VALUE
 */
struct setup {
	const struct module *module;
	const struct overlay *overlay;
	const char *where;
	size_t count;
	const char *words[SETUP_WORDS];
};

/* setup.c */
struct setup plain_setup(const char *module, const char *bus);
bool setup_offers(const struct setup *setup, const char *name);
const char *setup_given(const struct setup *setup, const char *name);
const struct glass_kind *setup_glass(const struct setup *setup);
const char *setup_value(const struct setup *setup, const char *name);
bool setup_is(const struct setup *setup, const char *name, const char *value);
bool setup_is_on(const struct setup *setup, const char *name);
long setup_number(const struct setup *setup, const char *name);
void setup_add(struct setup *setup, const char *word);
void setup_set(struct setup *setup, const char *name, const char *value);
void setup_set_glass(struct setup *setup, const struct glass_kind *glass);
void setup_switch(struct setup *setup, const char *name, bool on);
const char *setup_words(const struct setup *setup);
void print_setup(const struct setup *setup);

/* setup-in-force.c */
const char *touch_panel_of(const struct display *display);
const char *knob_of(const struct display *display);
struct setup setup_in_force(const struct display *display);

#endif
