/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_POWER_H
#define TINYOLED_POWER_H

#include "panel.h"

struct regulator;
struct tinyoled_line;

/**
 * struct tinyoled_supply - a rail that the board may or may not let us switch
 * @regulator: NULL if the rail is wired to power
 * @on: whether we hold it on
 */
struct tinyoled_supply {
	struct regulator *regulator;
	bool on;
};

/**
 * struct tinyoled_power - a module's supplies and reset line
 * @panel: the module
 * @logic: the supply of the chip's logic
 * @drive: the supply that drives the glass
 * @reset: NULL if not wired
 * @holds_reset: this display is one of the holders of @reset
 */
struct tinyoled_power {
	const struct tinyoled_panel *panel;
	struct tinyoled_supply logic;
	struct tinyoled_supply drive;
	struct tinyoled_line *reset;
	bool holds_reset;
};

int tinyoled_power_init(struct tinyoled_power *power, const struct tinyoled_panel *panel);
int tinyoled_power_logic_on(struct tinyoled_power *power);
int tinyoled_power_drive_on(struct tinyoled_power *power);
bool tinyoled_power_drive_off(struct tinyoled_power *power);
bool tinyoled_power_logic_off(struct tinyoled_power *power);
bool tinyoled_power_reset(struct tinyoled_power *power);
void tinyoled_power_release_reset(struct tinyoled_power *power);

#endif
