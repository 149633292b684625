/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the model of the SSD1327 shares with those of the SSD1325 and the SSD1362.
 */
#ifndef SIM_SSD1327_H
#define SIM_SSD1327_H

#include "model.h"

#define BRIGHTEST	15

/* The argument of a0 */
#define COLUMNS_MIRRORED	BIT(0)
#define NIBBLES_SWAPPED		BIT(1)
#define DOWN_FIRST		BIT(2)
#define SCAN_REVERSED		BIT(4)
#define SCAN_ALTERNATES		BIT(6)

void sim_run_remap(struct sim_chip *chip, u8 opcode, const u8 *args);
void sim_write_pair(struct sim_chip *chip, u8 byte);
void sim_write_guarded_pair(struct sim_chip *chip, u8 byte);
u8 sim_gray_at(const struct sim_chip *chip, unsigned int segment, int row);

#endif
