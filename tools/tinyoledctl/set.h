/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Settings, and the file that keeps them over a reboot.
 */
#ifndef SET_H
#define SET_H

#include "tinyoledctl.h"

/* udev/72-tinyoled.rules has this path too. */
#define SAVED_PATH "/etc/tinyoled.conf"

/**
 * struct setting - a value for a display. A list of them ends with one that has no @name.
 * @display: the name of the display
 * @name: the name of the setting
 * @value: its value
 * @place: what a message about it begins with: the file and line, or nothing
 */
struct setting {
	const char *display;
	const char *name;
	const char *value;
	const char *place;
};

/* set-file.c. A line that cannot be read ends the program. */
struct setting *read_saved(const char *path);
void write_saved(const char *path, const struct setting *changes);
bool is_replaced(const struct setting *setting, const struct setting *changes);

#endif
