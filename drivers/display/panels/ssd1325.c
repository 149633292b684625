// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1325: 128x80 pixels of RAM in 16 grays, two to a byte. It is part
 * of tinyoled-ssd1327.ko.
 */

#include "ssd1327.h"

#define SSD1325_FULL_CURRENT		0x86
#define SSD1325_SUPPLY			0xad
#define SSD1325_COMPENSATE		0xb0
#define SSD1325_ROW_PERIOD		0xb2
#define SSD1325_COMPENSATION		0xb4
#define SSD1325_SEGMENT_LOW_VOLTAGE	0xbf
#define SSD1325_NO_OP			0xe3

#define SSD1325_GRAY_BYTES		8

/* A row must last as long as both phases and the widest pulse. */
#define SSD1325_ROW_CLOCKS		81
#define SSD1325_BOTH_PHASES		10

static int ssd1325_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	const u8 commands[] = {
		mode == TINYOLED_INIT_REFRESH ? SSD1325_NO_OP : SSD1327_DISPLAY_OFF,
		SSD1327_STOP_SCROLL,
		SSD1325_SUPPLY, 0x02,			/* external VCC */
		SSD1327_REMAP, SSD1327_REMAP_NIBBLES | SSD1327_REMAP_COM_REVERSED |
			       SSD1327_REMAP_COM_SPLIT,
		SSD1327_MULTIPLEX, panel->desc.height - 1,
		SSD1327_OFFSET, 0x4c,			/* COM12 to COM75 */
		SSD1325_FULL_CURRENT,
		SSD1327_CLOCK, 0xf1,			/* fastest oscillator, divided by 2 */
		SSD1325_ROW_PERIOD, SSD1325_ROW_CLOCKS,
		SSD1327_PHASES, 0x55,
		SSD1325_COMPENSATION, 0x02,
		SSD1325_COMPENSATE, 0x28,
		SSD1327_PRECHARGE_VOLTAGE, 0x10,
		SSD1327_VCOMH, 0x1c,
		SSD1325_SEGMENT_LOW_VOLTAGE, 0x0f,	/* the makers' value, for 0e */
	};
	int ret;

	ret = tinyoled_finish_command(panel, SSD1325_NO_OP, SSD1325_GRAY_BYTES);
	if (ret)
		return ret;

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

/* The chip takes the width of level 1, and for each further level its step, less 1. */
static int ssd1325_set_grays(struct tinyoled_panel *panel)
{
	static const u8 makers[] = { 1, 3, 5, 8, 11, 14, 18, 22, 27, 32, 38, 44, 51, 58, 66 };
	const u8 *widths = tinyoled_has_own_grays(&panel->grays) ? panel->grays.widths : makers;
	u8 command[1 + SSD1325_GRAY_BYTES] = { SSD1327_GRAYS, widths[0] };

	for (unsigned int level = 2; level <= TINYOLED_GRAYS; level++) {
		u8 step = widths[level - 1] - widths[level - 2];

		command[1 + level / 2] |= (step - 1) << (level % 2 * 4);
	}

	return tinyoled_bus_commands(panel->bus, command, sizeof(command));
}

static const struct tinyoled_controller ssd1325_controller = {
	SSD1327_FAMILY,
	.init = ssd1325_init,
	.set_grays = ssd1325_set_grays,
	.gray_limits = { .first = { 0, 7 }, .step = { 1, 8 },
			 .last = { 14, SSD1325_ROW_CLOCKS - SSD1325_BOTH_PHASES } },
	.release = ssd1327_release,
};

const struct tinyoled_panel_desc ssd1325_board = {
	.controller = &ssd1325_controller,
	.layout = TINYOLED_GRAY4,
	.width = 128,
	.height = 64,
	.ram_rows = 80,
	.width_mm = 61,
	.height_mm = 31,
	.refresh_hz = 104,
	.max_spi_hz = 4000000,
	.brightness = 0x40,
	.max_brightness = 0x7f,
	/* The boards make VCC themselves. */
	.logic_supply = "vdd",
	.timing = { .logic_on_ms = 20, .drive_off_ms = 100 },
};
