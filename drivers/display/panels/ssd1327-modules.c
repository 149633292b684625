// SPDX-License-Identifier: GPL-2.0-only
/*
 * The modules of tinyoled-ssd1327.ko.
 */

#include "display/core/driver.h"
#include "ssd1327.h"

static const struct tinyoled_panel_desc rex128128d = {
	.controller = &ssd1327_controller,
	.commands = &ssd1327_effects,
	.layout = TINYOLED_GRAY4,
	.width = 128,
	.height = 128,
	.ram_rows = 128,
	.width_mm = 30,
	.height_mm = 30,
	/* 595 kHz / (46 clocks * 128 rows) */
	.refresh_hz = 101,
	/* The chip's 10 MHz is for 3-wire SPI, which the module cannot select. */
	.max_spi_hz = 6250000,
	.max_i2c_hz = 400000,
	.brightness = 0x9b,
	.max_brightness = 0xff,
	.logic_supply = "vci",
	.drive_supply = "vcc",
	.timing = { .logic_on_ms = 300, .drive_off_ms = 100 },
	.data = &(const struct ssd1327_module){
		.precharge_voltage = 0x07,	/* 0.613 VCC */
		.functions = 0x60,		/* second pre-charge off, internal VSL */
	},
};

static const struct tinyoled_panel_desc waveshare_1in5 = {
	.controller = &ssd1327_controller,
	.commands = &ssd1327_effects,
	.layout = TINYOLED_GRAY4,
	.width = 128,
	.height = 128,
	.ram_rows = 128,
	.width_mm = 27,
	.height_mm = 27,
	.refresh_hz = 101,
	.max_spi_hz = 6250000,
	.max_i2c_hz = 400000,
	.brightness = 0x80,
	.max_brightness = 0xff,
	/* The board makes VCC itself. */
	.logic_supply = "vdd",
	.timing = { .logic_on_ms = 300, .drive_off_ms = 100 },
	.data = &(const struct ssd1327_module){
		.precharge_voltage = 0x08,	/* VCOMH */
		.functions = 0x62,		/* second pre-charge on, internal VSL */
	},
};

static const struct of_device_id ssd1327_of_match[] = {
	{ .compatible = "raystar,rex128128d", .data = &rex128128d },
	{ .compatible = "waveshare,oled-1in5", .data = &waveshare_1in5 },
	{ .compatible = "tinyoled,ssd1325-board", .data = &ssd1325_board },
	{ .compatible = "tinyoled,ssd1362-board", .data = &ssd1362_board },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1327_of_match);

static const struct spi_device_id ssd1327_spi_ids[] = {
	{ .name = "rex128128d" },
	{ .name = "oled-1in5" },
	{ .name = "ssd1325-board" },
	{ .name = "ssd1362-board" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1327_spi_ids);

static const struct i2c_device_id ssd1327_i2c_ids[] = {
	{ .name = "rex128128d", .driver_data = (kernel_ulong_t)&rex128128d },
	{ .name = "oled-1in5", .driver_data = (kernel_ulong_t)&waveshare_1in5 },
	{ .name = "ssd1362-board", .driver_data = (kernel_ulong_t)&ssd1362_board },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1327_i2c_ids);

static struct tinyoled_driver ssd1327_driver = {
	.name = "tinyoled-ssd1327",
	.buses = TINYOLED_ON_SPI | TINYOLED_ON_I2C,
	.of_match = ssd1327_of_match,
	.spi_ids = ssd1327_spi_ids,
	.i2c_ids = ssd1327_i2c_ids,
};
module_tinyoled_driver(ssd1327_driver);

MODULE_DESCRIPTION("DRM driver for OLED modules with an SSD1327, SSD1325 or SSD1362");
MODULE_LICENSE("GPL");
