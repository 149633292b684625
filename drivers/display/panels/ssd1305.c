// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1305: an SSD1315 with 132 columns, no charge pump, and some settings for
 * coloured glass. It is part of tinyoled-ssd1315.ko.
 */

#include "ssd1315.h"

#define SSD1305_PULSE_WIDTHS	0x91
#define SSD1305_SUPPLY		0xad
#define SSD1305_COLOUR_MODE	0xd8
#define SSD1305_END_MODIFY	0xee

#define SSD1305_EXTERNAL_VCC	0x8e
#define SSD1305_MONO_LOW_POWER	0x05

#define SSD1305_MODULE(phases) \
	.more_columns = 4, \
	SSD1315_SETTINGS(SSD1305_END_MODIFY, \
			 SSD1305_SUPPLY, SSD1305_EXTERNAL_VCC, \
			 SSD1305_COLOUR_MODE, SSD1305_MONO_LOW_POWER, \
			 SSD1305_PULSE_WIDTHS, 0x3f, 0x3f, 0x3f, 0x3f, \
			 SSD1315_CLOCK, 0xf0, SSD1315_PRECHARGE, phases, SSD1315_VCOMH, 0x34)

static const struct ssd1315_module ssd1305_tall_glass = { SSD1305_MODULE(0xf1) };

static int ssd1305_read_glass(struct tinyoled_panel *panel)
{
	struct tinyoled_panel_desc *desc = &panel->desc;
	unsigned int usual = desc->height;
	int ret;

	ret = tinyoled_read_size(panel, usual, SSD1315_RAM_COLUMNS, SSD1315_ROWS);
	if (ret)
		return ret;

	desc->refresh_hz = desc->refresh_hz * usual / desc->height;
	if (desc->height > usual)
		desc->data = &ssd1305_tall_glass;

	return 0;
}

const struct tinyoled_panel_desc ssd1305_board = {
	SSD1315_FAMILY,
	.controller = &ssd1315_controller,
	.first_column = 4,
	.width = 128,
	.height = 32,
	.width_mm = 55,
	.height_mm = 13,
	/* 360 kHz / (78 clocks * 32 rows). No datasheet gives the fastest oscillator's rate. */
	.refresh_hz = 144,
	.max_spi_hz = 4000000,
	.brightness = 0x80,
	.drive_supply = "vcc",
	.timing = { .logic_on_ms = 20, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		SSD1305_MODULE(0xc2),
		.read_glass = ssd1305_read_glass,
	},
};
