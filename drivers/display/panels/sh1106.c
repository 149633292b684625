// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sino Wealth SH1106: 132x64 pixels of RAM in 1-bit pages. It has no windows,
 * only a pointer that stays within its page. It is part of tinyoled-ssd1315.ko.
 */

#include "ssd1315.h"

#define SH1106_PUMP_8V		0x32
#define SH1106_PUMP		0xad
#define SH1106_END_MODIFY	0xee

#define SH1106_PUMP_OFF		0x8a
#define SH1106_PUMP_ON		0x8b

static int sh1106_configure(struct tinyoled_panel *panel)
{
	if (device_property_read_bool(panel->dev, "solomon,com-lrremap"))
		return dev_err_probe(panel->dev, -EINVAL, "an SH1106 has no solomon,com-lrremap\n");

	return ssd1315_common_configure(panel);
}

static int sh1106_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	bool darken = mode != TINYOLED_INIT_REFRESH;
	static const u8 commands[] = { SH1106_END_MODIFY, SH1106_PUMP, SH1106_PUMP_ON };

	/* The pump may be switched only while the glass is off. */
	return ssd1315_common_init(panel, darken, commands, darken ? sizeof(commands) : 1);
}

static int sh1106_set_lit(struct tinyoled_panel *panel, bool lit)
{
	static const u8 off[] = { SSD1315_DISPLAY_OFF, SH1106_PUMP, SH1106_PUMP_OFF };

	if (lit)
		return tinyoled_bus_command(panel->bus, SSD1315_DISPLAY_ON);

	/*
	 * The pump is on after a reset, and other programs rely on that. It stops
	 * with the display anyway, so it is switched off only if its input will be.
	 */
	if (device_property_present(panel->dev, "vbat-supply"))
		return tinyoled_bus_commands(panel->bus, off, sizeof(off));

	return tinyoled_bus_command(panel->bus, SSD1315_DISPLAY_OFF);
}

static const struct tinyoled_controller sh1106_controller = {
	.addressing = TINYOLED_PAGES,
	.configure = sh1106_configure,
	.init = sh1106_init,
	.write = ssd1315_write_page,
	.set_start_line = ssd1315_set_start_line,
	.set_inverted = ssd1315_set_inverted,
	.set_brightness = ssd1315_set_brightness,
	.set_lit = sh1106_set_lit,
	.release = ssd1315_common_release,
};

const struct tinyoled_panel_desc sh1106_board = {
	SSD1315_FAMILY,
	.controller = &sh1106_controller,
	.first_column = 2,
	.width = 128,
	.height = 64,
	.width_mm = 29,
	.height_mm = 15,
	.refresh_hz = 104,
	.max_spi_hz = 4000000,
	.brightness = 0x80,
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		SSD1315_SETTINGS(SSD1315_CLOCK, 0x50, SSD1315_PRECHARGE, 0x22, SSD1315_VCOMH, 0x35,
				 SH1106_PUMP_8V),
	},
};
