// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1327: 128x128 pixels of RAM in 16 grays, two to a byte.
 */

#include "ssd1327.h"

static int ssd1327_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	bool darken = mode != TINYOLED_INIT_REFRESH;
	const struct ssd1327_module *module = panel->desc.data;
	const u8 commands[] = {
		/* The maker leaves lock and scroll to reset, which may not be wired. */
		SSD1327_LOCK, SSD1327_UNLOCKED,
		darken ? SSD1327_DISPLAY_OFF : SSD1327_NO_OP,
		SSD1327_STOP_SCROLL,
		/* With these, and no nibble swap, the left pixel is in the high nibble. */
		SSD1327_REMAP, SSD1327_REMAP_COLUMNS | SSD1327_REMAP_COM_REVERSED |
			       (panel->desc.com_sequential ? 0 : SSD1327_REMAP_COM_SPLIT),
		SSD1327_OFFSET, 0,
		SSD1327_MULTIPLEX, panel->desc.height - 1,
		SSD1327_CORE_REGULATOR, 1,
		SSD1327_PHASES, 0xf1,		/* phase 2 of 15, phase 1 of 1 */
		SSD1327_CLOCK, 0x00,		/* slowest oscillator, undivided */
		SSD1327_VCOMH, 0x07,		/* 0.86 VCC */
		SSD1327_SECOND_PRECHARGE, 0x0f,
		SSD1327_PRECHARGE_VOLTAGE, module->precharge_voltage,
		SSD1327_FUNCTIONS, module->functions,
	};
	int ret;

	ret = tinyoled_finish_command(panel, SSD1327_NO_OP, 15);
	if (ret)
		return ret;

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

int ssd1327_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
		  const struct tinyoled_write *write)
{
	return tinyoled_write_window(panel, frame, write, SSD1327_COLUMNS, SSD1327_ROWS);
}

int ssd1327_set_start_line(struct tinyoled_panel *panel, unsigned int row)
{
	const u8 commands[] = { SSD1327_START_LINE, row };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

int ssd1327_set_inverted(struct tinyoled_panel *panel, bool inverted)
{
	return tinyoled_bus_command(panel->bus, inverted ? SSD1327_INVERTED : SSD1327_SHOW_RAM);
}

int ssd1327_set_brightness(struct tinyoled_panel *panel)
{
	const u8 commands[] = { SSD1327_CONTRAST, panel->brightness };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

int ssd1327_set_grays(struct tinyoled_panel *panel)
{
	int ret;

	if (!tinyoled_has_own_grays(&panel->grays))
		return tinyoled_bus_command(panel->bus, SSD1327_LINEAR_GRAYS);

	ret = tinyoled_bus_command(panel->bus, SSD1327_GRAYS);
	if (ret)
		return ret;

	return tinyoled_bus_commands(panel->bus, panel->grays.widths, TINYOLED_GRAYS);
}

int ssd1327_set_lit(struct tinyoled_panel *panel, bool lit)
{
	return tinyoled_bus_command(panel->bus, lit ? SSD1327_DISPLAY_ON : SSD1327_DISPLAY_OFF);
}

int ssd1327_release(struct tinyoled_panel *panel)
{
	const u8 commands[] = {
		SSD1327_COLUMNS, 0, panel->desc.width / 2 - 1,
		SSD1327_ROWS, 0, panel->desc.ram_rows - 1,
		SSD1327_START_LINE, 0,
		SSD1327_SHOW_RAM,
	};

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

const struct tinyoled_controller ssd1327_controller = {
	SSD1327_FAMILY,
	.configure = tinyoled_read_com_pins,
	.init = ssd1327_init,
	.set_grays = ssd1327_set_grays,
	.gray_limits = { .first = { 1, 49 }, .step = { 1, 49 },
			 .last = { SSD1327_BOTH_PHASES + 1, SSD1327_WIDEST_PULSE } },
	.release = ssd1327_release,
};
