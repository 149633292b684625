// SPDX-License-Identifier: GPL-2.0-only
/*
 * The effects of the SSD1315 that root may start.
 */

#include "display/core/command.h"
#include "ssd1315.h"

#define SSD1315_SCROLL_RIGHT	0x26
#define SSD1315_SCROLL_LEFT	0x27
#define SSD1315_SCROLL_UP_RIGHT	0x29
#define SSD1315_SCROLL_UP_LEFT	0x2a

#define PAGE		{ 0, 7 }
#define INTERVAL	{ 0, 7 }
#define COLUMN		{ 0, SSD1315_RAM_COLUMNS - 1 }

static const char *bad_fade(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] >> 4 == 1 ? "10 to 1f are not defined" : NULL;
}

/* The columns are the last two arguments of both kinds of scroll. */
static const char *bad_scroll(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	if (args[1] > args[3] || args[count - 2] > args[count - 1])
		return "the end lies before the start";

	return NULL;
}

static const char *bad_zoom(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] && panel->desc.com_sequential ? "zoom needs alternating COM pins" : NULL;
}

static const struct tinyoled_command ssd1315_effect_rows[] = {
	{ SSD1315_FADE, SSD1315_FADE, TINYOLED_ARGS(1, { 0, 0x3f }), bad_fade },
	{ SSD1315_SCROLL_RIGHT, SSD1315_SCROLL_LEFT,
	  TINYOLED_ARGS(6, { 0, 0 }, PAGE, INTERVAL, PAGE, COLUMN), bad_scroll },
	{ SSD1315_SCROLL_UP_RIGHT, SSD1315_SCROLL_UP_LEFT,
	  TINYOLED_ARGS(7, { 0, 1 }, PAGE, INTERVAL, PAGE, { 0, SSD1315_ROWS - 1 }, COLUMN),
	  bad_scroll },
	{ TINYOLED_STOP_SCROLL, TINYOLED_STOP_SCROLL },
	{ TINYOLED_START_SCROLL, TINYOLED_START_SCROLL, .objection = tinyoled_lacks_setup },
	{ SSD1315_SHOW_RAM, SSD1315_INVERTED },
	{ SSD1315_ZOOM, SSD1315_ZOOM, TINYOLED_ARGS(1, { 0, 1 }), bad_zoom },
};

const struct tinyoled_command_table ssd1315_effects = {
	.rows = ssd1315_effect_rows,
	.count = ARRAY_SIZE(ssd1315_effect_rows),
	.only_effects = true,
	.send = tinyoled_send_effect,
};
