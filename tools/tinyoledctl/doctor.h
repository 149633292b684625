/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DOCTOR_H
#define DOCTOR_H

#include "catalogue.h"
#include "tinyoledctl.h"

void fault(const char *what, const char *cure);
void advise(const char *what, const char *cure);

/* doctor-lines.c */
const char *config_path(void);

/* doctor-config.c */
int check_config(const bool *in_tree);

/* doctor-device.c */
void check_node(const struct module *module, const char *node);

/* doctor-display.c */
void check_display(const struct display *display);

#endif
