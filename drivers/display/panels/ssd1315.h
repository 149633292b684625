/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the SSD1315 and its relatives have in common: 1-bit pages, and the
 * commands that set up the scan.
 */
#ifndef TINYOLED_SSD1315_H
#define TINYOLED_SSD1315_H

#include "display/core/panel.h"

#define SSD1315_COLUMN_LOW	0x00
#define SSD1315_COLUMN_HIGH	0x10
#define SSD1315_ADDRESSING	0x20
#define SSD1315_COLUMNS		0x21
#define SSD1315_PAGES		0x22
#define SSD1315_FADE		0x23
#define SSD1315_SHIFT_RIGHT	0x2c
#define SSD1315_SHIFT_LEFT	0x2d
#define SSD1315_STOP_SCROLL	0x2e
#define SSD1315_START_LINE	0x40
#define SSD1315_CONTRAST	0x81
#define SSD1315_PUMP		0x8d
#define SSD1315_SEG_REVERSED	0xa1
#define SSD1315_SCROLL_AREA	0xa3
#define SSD1315_SHOW_RAM	0xa4
#define SSD1315_NOT_INVERTED	0xa6
#define SSD1315_INVERTED	0xa7
#define SSD1315_MULTIPLEX	0xa8
#define SSD1315_IREF		0xad
#define SSD1315_DISPLAY_OFF	0xae
#define SSD1315_DISPLAY_ON	0xaf
#define SSD1315_PAGE		0xb0
#define SSD1315_COM_FORWARD	0xc0
#define SSD1315_COM_REVERSED	0xc8
#define SSD1315_OFFSET		0xd3
#define SSD1315_CLOCK		0xd5
#define SSD1315_ZOOM		0xd6
#define SSD1315_PRECHARGE	0xd9
#define SSD1315_COM_PINS	0xda
#define SSD1315_VCOMH		0xdb
#define SSD1315_NO_OP		0xe3
#define SSD1315_LOCK		0xfd

#define SSD1315_IREF_INTERNAL	0x30
#define SSD1315_RAM_COLUMNS	128
#define SSD1315_ROWS		64

/**
 * struct ssd1315_module - one module's chip, and how its glass is wired to it
 * @greatest_pump_uv: the highest voltage that its charge pump can be set to, or 0
 * @has_lock: it knows %SSD1315_LOCK
 * @has_long_shift: its command for a shift has one more argument
 * @is_ssd1316: its pump has other settings, and its glass is upright with the forward scan
 * @needs_internal_iref: the glass has no pin for IREF
 * @more_columns: those of its RAM beyond %SSD1315_RAM_COLUMNS
 * @read_glass: if it is sold with different glass, adjusts the desc, which may get other data
 * @settings: the commands of the maker's init that depend on chip and glass
 * @settings_len: their length
 */
struct ssd1315_module {
	u32 greatest_pump_uv;
	bool has_lock;
	bool has_long_shift;
	bool is_ssd1316;
	bool needs_internal_iref;
	unsigned int more_columns;
	int (*read_glass)(struct tinyoled_panel *panel);
	const u8 *settings;
	size_t settings_len;
};

#define SSD1315_SETTINGS(...) \
	.settings = (const u8[]){ __VA_ARGS__ }, .settings_len = sizeof((u8[]){ __VA_ARGS__ })

/* The members of a desc that are the same for all these modules */
#define SSD1315_FAMILY \
	.layout = TINYOLED_MONO_PAGES, .ram_rows = SSD1315_ROWS, .max_i2c_hz = 400000, \
	.max_brightness = 0xff, .logic_supply = "vdd"

/**
 * struct ssd1315 - one chip, as the device tree describes its board
 * @pump: the argument of the command for the charge pump, or 0 if there is no such command
 * @com_pins: the argument of %SSD1315_COM_PINS
 * @first_page: the page of RAM at the top of the frame
 * @com_offset: the argument of %SSD1315_OFFSET on an SH1107
 * @internal_iref: the board has an SSD1315 without a resistor on IREF
 */
struct ssd1315 {
	u8 pump;
	u8 com_pins;
	u8 first_page;
	u8 com_offset;
	bool internal_iref;
};

/* ssd1315-common.c */
int ssd1315_common_configure(struct tinyoled_panel *panel);
int ssd1315_common_init(struct tinyoled_panel *panel, bool darken, const u8 *own, size_t len);
int ssd1315_write_page(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
		       const struct tinyoled_write *write);
int ssd1315_common_release(struct tinyoled_panel *panel);
int ssd1315_set_start_line(struct tinyoled_panel *panel, unsigned int row);
int ssd1315_set_inverted(struct tinyoled_panel *panel, bool inverted);
int ssd1315_set_brightness(struct tinyoled_panel *panel);

extern const struct tinyoled_controller ssd1315_controller;
extern const struct tinyoled_command_table ssd1315_effects;
extern const struct tinyoled_panel_desc ssd1305_board, sh1106_board, sh1107_board;

#endif
