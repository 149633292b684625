// SPDX-License-Identifier: GPL-2.0-only
/*
 * The effects of the CH1120 that root may start.
 */

#include "ch1120.h"
#include "display/core/command.h"

#define PLACE		{ 0, 159 }
#define INTERVAL	{ 0, 7 }

static const char *bad_breathing(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] & 0x60 || args[1] & 0x88 ? "a reserved bit is set" : NULL;
}

static const char *bad_scroll(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] > args[1] || args[2] > args[3] ? "the end lies before the start" : NULL;
}

static const char *bad_grays(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	if (args[count - 1] < CH1120_LEAST_LAST_PULSE)
		return "the last pulse must be at least 84 clocks";

	for (size_t i = 0; i < count; i++) {
		if (args[i] > args[count - 1])
			return "the last pulse must be the longest";
	}

	return NULL;
}

static const struct tinyoled_command ch1120_effect_rows[] = {
	{ CH1120_BREATHING, CH1120_BREATHING, TINYOLED_ARGS(2, { 0, 255 }), bad_breathing },
	{ CH1120_SCROLL_DOWN, CH1120_SCROLL_LEFT,
	  TINYOLED_ARGS(5, PLACE, PLACE, PLACE, PLACE, INTERVAL), bad_scroll },
	{ CH1120_SCROLL_FOREVER, CH1120_SCROLL_ONCE },
	{ TINYOLED_STOP_SCROLL, TINYOLED_STOP_SCROLL },
	{ TINYOLED_START_SCROLL, TINYOLED_START_SCROLL, .objection = tinyoled_lacks_setup },
	{ CH1120_SHOW_RAM, CH1120_INVERTED },
	{ CH1120_GRAYS, CH1120_GRAYS,
	  TINYOLED_ARGS(1 + TINYOLED_GRAYS, { 0, 0 }, { 0, CH1120_WIDEST_PULSE }), bad_grays },
	{ CH1120_LINEAR_GRAYS, CH1120_LINEAR_GRAYS },
};

static int ch1120_send_effect(struct tinyoled_panel *panel, const u8 *bytes, size_t len)
{
	struct ch1120 *chip = panel->priv;

	chip->has_effects = true;
	if (bytes[0] == CH1120_GRAYS || bytes[0] == CH1120_LINEAR_GRAYS)
		chip->has_other_grays = true;

	return tinyoled_send_effect(panel, bytes, len);
}

const struct tinyoled_command_table ch1120_effects = {
	.rows = ch1120_effect_rows,
	.count = ARRAY_SIZE(ch1120_effect_rows),
	.only_effects = true,
	.send = ch1120_send_effect,
};
