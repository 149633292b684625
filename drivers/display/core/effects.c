// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the controllers' tables of commands have in common.
 */

#include <linux/delay.h>
#include <linux/time64.h>

#include "command.h"

const char *tinyoled_lacks_setup(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return panel->has_scroll_setup ? NULL : "the scroll must be set up first";
}
EXPORT_SYMBOL_GPL(tinyoled_lacks_setup);

const char *tinyoled_grays_fall(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		if (args[i] <= args[i - 1])
			return "each pulse must be longer than the one before";
	}

	return NULL;
}
EXPORT_SYMBOL_GPL(tinyoled_grays_fall);

/* The CH1120 needs more than a frame between starting and stopping. */
static int switch_scroll(struct tinyoled_panel *panel, u8 opcode)
{
	int ret;

	ret = tinyoled_bus_command(panel->bus, opcode);
	if (ret)
		return ret;

	ret = tinyoled_bus_flush(panel->bus);
	if (ret)
		return ret;

	fsleep(2 * USEC_PER_SEC / panel->desc.refresh_hz);

	return 0;
}

/* Sends a command. A scroll is stopped before a new setup, which could otherwise corrupt RAM. */
int tinyoled_send_effect(struct tinyoled_panel *panel, const u8 *bytes, size_t len)
{
	int ret;

	if (bytes[0] == TINYOLED_STOP_SCROLL || bytes[0] == TINYOLED_START_SCROLL)
		return switch_scroll(panel, bytes[0]);

	if (len > 1 && bytes[0] >= TINYOLED_FIRST_SCROLL_SETUP &&
	    bytes[0] <= TINYOLED_LAST_SCROLL_SETUP) {
		ret = switch_scroll(panel, TINYOLED_STOP_SCROLL);
		if (ret)
			return ret;

		panel->has_scroll_setup = true;
	}

	return tinyoled_bus_commands(panel->bus, bytes, len);
}
EXPORT_SYMBOL_GPL(tinyoled_send_effect);
