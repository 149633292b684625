// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sino Wealth SH1107: 128x128 pixels of RAM in 1-bit pages, without windows. Its
 * columns are the COM lines, so multiplex, offset and start line act on columns.
 * It is part of tinyoled-ssd1315.ko.
 */

#include "ssd1315.h"

#define SH1107_PAGE_MODE	0x20
#define SH1107_SEG_FORWARD	0xa0
#define SH1107_CONVERTER	0xad
#define SH1107_START_COLUMN	0xdc
#define SH1107_END_MODIFY	0xee

/* This is its state after a reset, with which the most boards are known to light. */
#define SH1107_CONVERTER_ON	0x81
#define SH1107_SIDE		128

/* All known glass is centred on the chip, and has its shorter side along the COM lines. */
static int sh1107_configure(struct tinyoled_panel *panel)
{
	struct tinyoled_panel_desc *desc = &panel->desc;
	unsigned int columns;
	struct ssd1315 *chip;
	int ret;

	chip = devm_kzalloc(panel->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	panel->priv = chip;

	ret = tinyoled_read_size(panel, 16, SH1107_SIDE, SH1107_SIDE);
	if (ret)
		return ret;

	columns = min(desc->width, desc->height);
	chip->first_page = (SH1107_SIDE - max(desc->width, desc->height)) / 16;
	desc->refresh_hz = desc->refresh_hz * SH1107_SIDE / columns;
	if (desc->width > desc->height)
		desc->orientation = TINYOLED_TRANSPOSE | TINYOLED_FLIP_X;

	/* No datasheet says where the start line wraps on a narrower glass. */
	if (columns < SH1107_SIDE)
		desc->ram_columns = 0;

	ret = tinyoled_property_number(panel, "solomon,com-offset", 0, SH1107_SIDE - 1,
				       (SH1107_SIDE + columns) / 2 % SH1107_SIDE);
	if (ret < 0)
		return ret;
	chip->com_offset = ret;

	return 0;
}

static int sh1107_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	/* The converter may be switched only while the glass is off. */
	static const u8 off[] = { SSD1315_DISPLAY_OFF, SH1107_CONVERTER, SH1107_CONVERTER_ON };
	const struct ssd1315 *chip = panel->priv;
	const u8 commands[] = {
		SH1107_END_MODIFY,
		SH1107_PAGE_MODE,
		SH1107_SEG_FORWARD,
		SSD1315_COM_FORWARD,
		SSD1315_MULTIPLEX, min(panel->desc.width, panel->desc.height) - 1,
		SSD1315_OFFSET, chip->com_offset,
		/* Glass with all 128 lines flickers if the clock is divided. */
		SSD1315_CLOCK, 0x50,
		SSD1315_PRECHARGE, 0x22,
		SSD1315_VCOMH, 0x35,
		SSD1315_SHOW_RAM,
	};
	int ret;

	ret = tinyoled_finish_command(panel, SSD1315_NO_OP, 1);
	if (ret)
		return ret;

	if (mode != TINYOLED_INIT_REFRESH) {
		ret = tinyoled_bus_commands(panel->bus, off, sizeof(off));
		if (ret)
			return ret;
	}

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

/* The pointer runs on from the last column to the first, so only the start must be wrapped. */
static int sh1107_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			const struct tinyoled_write *write)
{
	struct tinyoled_write wrapped = *write;

	wrapped.address %= SH1107_SIDE;

	return ssd1315_write_page(panel, frame, &wrapped);
}

static int sh1107_set_start_column(struct tinyoled_panel *panel, unsigned int column)
{
	const u8 commands[] = { SH1107_START_COLUMN, column };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static int sh1107_set_lit(struct tinyoled_panel *panel, bool lit)
{
	return tinyoled_bus_command(panel->bus, lit ? SSD1315_DISPLAY_ON : SSD1315_DISPLAY_OFF);
}

static int sh1107_release(struct tinyoled_panel *panel)
{
	static const u8 commands[] = {
		SSD1315_NOT_INVERTED,
		SH1107_START_COLUMN, 0,
		SSD1315_OFFSET, 0,
		SSD1315_PAGE,
		SSD1315_COLUMN_LOW,
		SSD1315_COLUMN_HIGH,
	};

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static const struct tinyoled_controller sh1107_controller = {
	.addressing = TINYOLED_PAGES,
	.configure = sh1107_configure,
	.init = sh1107_init,
	.write = sh1107_write,
	.set_start_column = sh1107_set_start_column,
	.set_inverted = ssd1315_set_inverted,
	.set_brightness = ssd1315_set_brightness,
	.set_lit = sh1107_set_lit,
	.release = sh1107_release,
};

const struct tinyoled_panel_desc sh1107_board = {
	.controller = &sh1107_controller,
	.layout = TINYOLED_MONO_PAGES,
	.width = SH1107_SIDE,
	.height = SH1107_SIDE,
	.ram_columns = SH1107_SIDE,
	.unconfirmed.ram_columns = SH1107_SIDE,
	.width_mm = 20,
	.height_mm = 20,
	.refresh_hz = 104,
	.max_spi_hz = 4000000,
	.max_i2c_hz = 400000,
	.brightness = 0x4f,
	.max_brightness = 0xff,
	/* The boards make the supply of the glass themselves. */
	.logic_supply = "vdd",
	.timing = { .logic_on_ms = 20, .drive_off_ms = 100 },
};
