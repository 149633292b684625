// SPDX-License-Identifier: GPL-2.0-only
/*
 * The effects of the SSD1327 that root may start.
 */

#include "display/core/command.h"
#include "ssd1327.h"

#define SSD1327_SCROLL_RIGHT	0x26
#define SSD1327_SCROLL_LEFT	0x27

#define ZERO		{ 0, 0 }
#define ROW		{ 0, 127 }
#define INTERVAL	{ 0, 7 }
#define COLUMN		{ 0, 63 }

static const char *bad_scroll(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[1] > args[3] || args[4] > args[5] ? "the end lies before the start" : NULL;
}

static const char *bad_grays(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	if (args[count - 1] <= SSD1327_BOTH_PHASES)
		return "the last pulse must be longer than 16 clocks";

	return tinyoled_grays_fall(panel, args, count);
}

static const struct tinyoled_command ssd1327_effect_rows[] = {
	{ SSD1327_SCROLL_RIGHT, SSD1327_SCROLL_LEFT,
	  TINYOLED_ARGS(7, ZERO, ROW, INTERVAL, ROW, COLUMN, COLUMN, ZERO), bad_scroll },
	{ TINYOLED_STOP_SCROLL, TINYOLED_STOP_SCROLL },
	{ TINYOLED_START_SCROLL, TINYOLED_START_SCROLL, .objection = tinyoled_lacks_setup },
	{ SSD1327_SHOW_RAM, SSD1327_INVERTED },
	{ SSD1327_GRAYS, SSD1327_GRAYS, TINYOLED_ARGS(TINYOLED_GRAYS, { 1, SSD1327_WIDEST_PULSE }),
	  bad_grays },
	{ SSD1327_LINEAR_GRAYS, SSD1327_LINEAR_GRAYS },
};

const struct tinyoled_command_table ssd1327_effects = {
	.rows = ssd1327_effect_rows,
	.count = ARRAY_SIZE(ssd1327_effect_rows),
	.only_effects = true,
	.send = tinyoled_send_effect,
};
