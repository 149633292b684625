// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1327: 128x128 pixels of RAM in 16 grays, two to a byte.
 */

#include "display/core/driver.h"

#define SSD1327_COLUMNS			0x15
#define SSD1327_STOP_SCROLL		0x2e
#define SSD1327_ROWS			0x75
#define SSD1327_CONTRAST		0x81
#define SSD1327_REMAP			0xa0
#define SSD1327_START_LINE		0xa1
#define SSD1327_OFFSET			0xa2
#define SSD1327_SHOW_RAM		0xa4
#define SSD1327_INVERTED		0xa7
#define SSD1327_MULTIPLEX		0xa8
#define SSD1327_CORE_REGULATOR		0xab
#define SSD1327_DISPLAY_OFF		0xae
#define SSD1327_DISPLAY_ON		0xaf
#define SSD1327_PHASES			0xb1
#define SSD1327_CLOCK			0xb3
#define SSD1327_SECOND_PRECHARGE	0xb6
#define SSD1327_LINEAR_GRAYS		0xb9
#define SSD1327_NO_OP			0xbb
#define SSD1327_PRECHARGE_VOLTAGE	0xbc
#define SSD1327_VCOMH			0xbe
#define SSD1327_FUNCTIONS		0xd5
#define SSD1327_LOCK			0xfd

#define SSD1327_UNLOCKED		0x12

/* With these, and no nibble swap, the left pixel is in the high nibble. */
#define SSD1327_REMAP_COLUMNS		BIT(0)
#define SSD1327_REMAP_COM_REVERSED	BIT(4)
#define SSD1327_REMAP_COM_SPLIT		BIT(6)

/**
 * struct ssd1327_module - how one module's glass is wired to the chip
 * @precharge_voltage: the argument of that command in the maker's init
 * @functions: the argument of that command in the maker's init
 */
struct ssd1327_module {
	u8 precharge_voltage;
	u8 functions;
};

static int ssd1327_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	bool darken = mode != TINYOLED_INIT_REFRESH;
	const struct ssd1327_module *module = panel->desc.data;
	const u8 commands[] = {
		/* The maker leaves lock, scroll and grays to reset, which may not be wired. */
		SSD1327_LOCK, SSD1327_UNLOCKED,
		darken ? SSD1327_DISPLAY_OFF : SSD1327_NO_OP,
		SSD1327_STOP_SCROLL,
		SSD1327_LINEAR_GRAYS,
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

static int ssd1327_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			 const struct tinyoled_write *write)
{
	return tinyoled_write_window(panel, frame, write, SSD1327_COLUMNS, SSD1327_ROWS);
}

static int ssd1327_set_start_line(struct tinyoled_panel *panel, unsigned int row)
{
	const u8 commands[] = { SSD1327_START_LINE, row };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static int ssd1327_set_inverted(struct tinyoled_panel *panel, bool inverted)
{
	return tinyoled_bus_command(panel->bus, inverted ? SSD1327_INVERTED : SSD1327_SHOW_RAM);
}

static int ssd1327_set_brightness(struct tinyoled_panel *panel)
{
	const u8 commands[] = { SSD1327_CONTRAST, panel->brightness };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static int ssd1327_set_lit(struct tinyoled_panel *panel, bool lit)
{
	return tinyoled_bus_command(panel->bus, lit ? SSD1327_DISPLAY_ON : SSD1327_DISPLAY_OFF);
}

static int ssd1327_release(struct tinyoled_panel *panel)
{
	static const u8 commands[] = {
		SSD1327_COLUMNS, 0, 63,
		SSD1327_ROWS, 0, 127,
		SSD1327_START_LINE, 0,
		SSD1327_SHOW_RAM,
	};

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static const struct tinyoled_controller ssd1327_controller = {
	.configure = tinyoled_read_com_pins,
	.init = ssd1327_init,
	.write = ssd1327_write,
	.set_start_line = ssd1327_set_start_line,
	.set_inverted = ssd1327_set_inverted,
	.set_brightness = ssd1327_set_brightness,
	.set_lit = ssd1327_set_lit,
	.release = ssd1327_release,
};

static const struct tinyoled_panel_desc rex128128d = {
	.controller = &ssd1327_controller,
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
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1327_of_match);

static const struct spi_device_id ssd1327_spi_ids[] = {
	{ .name = "rex128128d" },
	{ .name = "oled-1in5" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1327_spi_ids);

static const struct i2c_device_id ssd1327_i2c_ids[] = {
	{ .name = "rex128128d", .driver_data = (kernel_ulong_t)&rex128128d },
	{ .name = "oled-1in5", .driver_data = (kernel_ulong_t)&waveshare_1in5 },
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

MODULE_DESCRIPTION("DRM driver for OLED modules with a Solomon SSD1327");
MODULE_LICENSE("GPL");
