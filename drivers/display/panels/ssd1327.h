/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the SSD1327 has in common with the SSD1325 and the SSD1362: 16 grays,
 * two to a byte, and most of its commands.
 */
#ifndef TINYOLED_SSD1327_H
#define TINYOLED_SSD1327_H

#include "display/core/panel.h"

#define SSD1327_COLUMNS			0x15
#define SSD1327_STOP_SCROLL		0x2e
#define SSD1327_ROWS			0x75
#define SSD1327_CONTRAST		0x81
#define SSD1327_REMAP			0xa0
#define SSD1327_START_LINE		0xa1
#define SSD1327_OFFSET			0xa2
#define SSD1327_SHOW_RAM		0xa4
#define SSD1327_INVERTED		0xa7
#define SSD1327_MULTIPLEX		0xa8
#define SSD1327_CORE_REGULATOR		0xab
#define SSD1327_DISPLAY_OFF		0xae
#define SSD1327_DISPLAY_ON		0xaf
#define SSD1327_PHASES			0xb1
#define SSD1327_CLOCK			0xb3
#define SSD1327_SECOND_PRECHARGE	0xb6
#define SSD1327_GRAYS			0xb8
#define SSD1327_LINEAR_GRAYS		0xb9
#define SSD1327_NO_OP			0xbb
#define SSD1327_PRECHARGE_VOLTAGE	0xbc
#define SSD1327_VCOMH			0xbe
#define SSD1327_FUNCTIONS		0xd5
#define SSD1327_LOCK			0xfd

#define SSD1327_UNLOCKED		0x12

/* On the SSD1327, the pulse of level 15 must lie between these. */
#define SSD1327_BOTH_PHASES		16
#define SSD1327_WIDEST_PULSE		63

#define SSD1327_REMAP_COLUMNS		BIT(0)
#define SSD1327_REMAP_NIBBLES		BIT(1)
#define SSD1327_REMAP_COM_REVERSED	BIT(4)
#define SSD1327_REMAP_COM_SPLIT		BIT(6)

/**
 * struct ssd1327_module - how one module's glass is wired to the chip
 * @precharge_voltage: the argument of that command in the maker's init
 * @functions: the argument of that command in the maker's init
 */
struct ssd1327_module {
	u8 precharge_voltage;
	u8 functions;
};

int ssd1327_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
		  const struct tinyoled_write *write);
int ssd1327_set_start_line(struct tinyoled_panel *panel, unsigned int row);
int ssd1327_set_inverted(struct tinyoled_panel *panel, bool inverted);
int ssd1327_set_brightness(struct tinyoled_panel *panel);
int ssd1327_set_grays(struct tinyoled_panel *panel);
int ssd1327_set_lit(struct tinyoled_panel *panel, bool lit);
int ssd1327_release(struct tinyoled_panel *panel);

/* The members of a controller that are the same for all these chips */
#define SSD1327_FAMILY \
	.write = ssd1327_write, .set_start_line = ssd1327_set_start_line, \
	.set_inverted = ssd1327_set_inverted, .set_brightness = ssd1327_set_brightness, \
	.set_lit = ssd1327_set_lit

extern const struct tinyoled_controller ssd1327_controller;
extern const struct tinyoled_command_table ssd1327_effects;
extern const struct tinyoled_panel_desc ssd1325_board, ssd1362_board;

#endif
