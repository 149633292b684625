// SPDX-License-Identifier: GPL-2.0-only
/*
 * The modules of tinyoled-ssd1315.ko.
 */

#include "display/core/driver.h"
#include "ssd1315.h"

#define SSD1316_ROWS 39

static const struct ssd1315_module ssd1306_tiny_glass = {
	.greatest_pump_uv = 7500000,
	.needs_internal_iref = true,
	SSD1315_SETTINGS(SSD1315_CLOCK, 0x80, SSD1315_PRECHARGE, 0x22, SSD1315_VCOMH, 0x20),
};

static const struct ssd1315_module ssd1316_glass = {
	.greatest_pump_uv = 7500000,
	.is_ssd1316 = true,
	SSD1315_SETTINGS(SSD1315_CLOCK, 0x80, SSD1315_PRECHARGE, 0x22, SSD1315_VCOMH, 0x20,
			 SSD1315_FADE, 0, SSD1315_ZOOM, 0),
};

/* These rules fit all known glass. Properties can overrule the first column and the COM pins. */
static int read_board_glass(struct tinyoled_panel *panel)
{
	struct tinyoled_panel_desc *desc = &panel->desc;
	int ret;

	ret = tinyoled_read_size(panel, 8, SSD1315_RAM_COLUMNS, SSD1315_ROWS);
	if (ret)
		return ret;

	desc->refresh_hz = desc->refresh_hz * SSD1315_ROWS / desc->height;
	desc->com_sequential = desc->width >= 96 && desc->height < SSD1315_ROWS;
	if (desc->width < 96)
		desc->first_column = (SSD1315_RAM_COLUMNS - desc->width) / 2;

	/* A shift has been worked out only for glass that is centred on RAM. */
	desc->unconfirmed.shifts &= desc->width == SSD1315_RAM_COLUMNS;

	return 0;
}

static int read_ssd1316_glass(struct tinyoled_panel *panel)
{
	struct tinyoled_panel_desc *desc = &panel->desc;

	desc->data = &ssd1316_glass;
	desc->height = 32;
	desc->height_mm /= 2;
	desc->refresh_hz *= 2;
	desc->ram_rows = SSD1316_ROWS;
	desc->brightness = 0x45;

	return tinyoled_read_size(panel, 8, SSD1315_RAM_COLUMNS, desc->height);
}

static int read_ssd1306_glass(struct tinyoled_panel *panel)
{
	int ret;

	if (device_property_read_bool(panel->dev, "tinyoled,ssd1316"))
		return read_ssd1316_glass(panel);

	ret = read_board_glass(panel);
	if (ret)
		return ret;

	/* This glass has no pin for IREF. */
	if (panel->desc.width == 72 && panel->desc.height == 40)
		panel->desc.data = &ssd1306_tiny_glass;

	return 0;
}

static const struct tinyoled_panel_desc oed042 = {
	SSD1315_FAMILY,
	.controller = &ssd1315_controller,
	.commands = &ssd1315_effects,
	.first_column = 28,
	.width = 72,
	.height = 40,
	.unconfirmed.shifts = true,
	.width_mm = 9,
	.height_mm = 5,
	/* 688 kHz / (115 clocks * 40 rows). No datasheet gives the fastest oscillator's rate. */
	.refresh_hz = 150,
	/* The module's sheet says 300 ns a bit, although the chip's allows 100. */
	.max_spi_hz = 3333333,
	.brightness = 0xaf,
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.greatest_pump_uv = 9000000,
		SSD1315_SETTINGS(SSD1315_CLOCK, 0xf0,		/* fastest oscillator, undivided */
				 SSD1315_IREF, SSD1315_IREF_INTERNAL,	/* no IREF pin */
				 SSD1315_PRECHARGE, 0x1f,	/* phase 2 of 1, phase 1 of 15 */
				 SSD1315_VCOMH, 0x20,		/* 0.77 VCC */
				 SSD1315_FADE, 0, SSD1315_ZOOM, 0),
	},
};

/* Its values also suit the SSD1315 boards that are sold under this name. */
static const struct tinyoled_panel_desc ssd1306_board = {
	SSD1315_FAMILY,
	.controller = &ssd1315_controller,
	.width = 128,
	.height = 64,
	.width_mm = 22,
	.height_mm = 11,
	.refresh_hz = 88,
	.max_spi_hz = 10000000,
	.brightness = 0xcf,
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.greatest_pump_uv = 7500000,
		.read_glass = read_ssd1306_glass,
		SSD1315_SETTINGS(SSD1315_CLOCK, 0x80, SSD1315_PRECHARGE, 0xf1, SSD1315_VCOMH, 0x20),
	},
};

static const struct tinyoled_panel_desc ssd1315_board = {
	SSD1315_FAMILY,
	.controller = &ssd1315_controller,
	.commands = &ssd1315_effects,
	.width = 128,
	.height = 64,
	.unconfirmed.shifts = true,
	.width_mm = 22,
	.height_mm = 11,
	/* The rate of the oscillator's setting 8. No datasheet gives that of 9, which is faster. */
	.refresh_hz = 104,
	.max_spi_hz = 10000000,
	.brightness = 0xb0,
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.greatest_pump_uv = 7500000,
		.read_glass = read_board_glass,
		SSD1315_SETTINGS(SSD1315_CLOCK, 0x90, SSD1315_PRECHARGE, 0x22, SSD1315_VCOMH, 0x30,
				 SSD1315_FADE, 0, SSD1315_ZOOM, 0),
	},
};

static const struct tinyoled_panel_desc ssd1309_board = {
	SSD1315_FAMILY,
	.controller = &ssd1315_controller,
	.width = 128,
	.height = 64,
	.unconfirmed.shifts = true,
	.width_mm = 55,
	.height_mm = 27,
	.refresh_hz = 87,
	.max_spi_hz = 10000000,
	.brightness = 0x6f,
	.drive_supply = "vcc",
	.timing = { .logic_on_ms = 20, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.has_lock = true,
		.has_long_shift = true,
		SSD1315_SETTINGS(SSD1315_CLOCK, 0xa0, SSD1315_PRECHARGE, 0xd3, SSD1315_VCOMH, 0x20),
	},
};

/* A bare chip name after the comma would also match the kernel's own drivers. */
static const struct of_device_id ssd1315_of_match[] = {
	{ .compatible = "osptek,oed042-7240w006", .data = &oed042 },
	{ .compatible = "tinyoled,ssd1306-board", .data = &ssd1306_board },
	{ .compatible = "tinyoled,ssd1315-board", .data = &ssd1315_board },
	{ .compatible = "tinyoled,ssd1309-board", .data = &ssd1309_board },
	{ .compatible = "tinyoled,ssd1305-board", .data = &ssd1305_board },
	{ .compatible = "tinyoled,sh1106-board", .data = &sh1106_board },
	{ .compatible = "tinyoled,sh1107-board", .data = &sh1107_board },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1315_of_match);

static const struct spi_device_id ssd1315_spi_ids[] = {
	{ .name = "oed042-7240w006" },
	{ .name = "ssd1306-board" },
	{ .name = "ssd1315-board" },
	{ .name = "ssd1309-board" },
	{ .name = "ssd1305-board" },
	{ .name = "sh1106-board" },
	{ .name = "sh1107-board" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1315_spi_ids);

static const struct i2c_device_id ssd1315_i2c_ids[] = {
	{ .name = "oed042-7240w006", .driver_data = (kernel_ulong_t)&oed042 },
	{ .name = "ssd1306-board", .driver_data = (kernel_ulong_t)&ssd1306_board },
	{ .name = "ssd1315-board", .driver_data = (kernel_ulong_t)&ssd1315_board },
	{ .name = "ssd1309-board", .driver_data = (kernel_ulong_t)&ssd1309_board },
	{ .name = "ssd1305-board", .driver_data = (kernel_ulong_t)&ssd1305_board },
	{ .name = "sh1106-board", .driver_data = (kernel_ulong_t)&sh1106_board },
	{ .name = "sh1107-board", .driver_data = (kernel_ulong_t)&sh1107_board },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1315_i2c_ids);

static struct tinyoled_driver ssd1315_driver = {
	.name = "tinyoled-ssd1315",
	.buses = TINYOLED_ON_SPI | TINYOLED_ON_I2C,
	.of_match = ssd1315_of_match,
	.spi_ids = ssd1315_spi_ids,
	.i2c_ids = ssd1315_i2c_ids,
};
module_tinyoled_driver(ssd1315_driver);

MODULE_DESCRIPTION("DRM driver for OLED modules with an SSD1315 or a 1-bit relative");
MODULE_LICENSE("GPL");
