/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DOCTOR_H
#define DOCTOR_H

#include "tinyoledctl.h"

/**
 * struct module - a kind of display
 * @name: as in its overlays
 * @compatible: as in the device tree
 * @driver: its kernel module
 * @buses: those that it has an overlay for
 */
struct module {
	const char *name;
	const char *compatible;
	const char *driver;
	const char *buses;
};

/* It ends with one that has no name. */
extern const struct module modules[];

void fault(const char *what, const char *cure);
void advise(const char *what, const char *cure);

/* doctor-config.c */
const char *config_path(void);
int check_config(const bool *in_tree);

/* doctor-device.c */
void check_node(const struct module *module, const char *node);

#endif
