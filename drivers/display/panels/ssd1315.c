// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1315: 128x64 pixels of RAM in 1-bit pages, and a charge pump.
 */

#include <linux/property.h>

#include "display/core/panel.h"

#define SSD1315_ADDRESSING	0x20
#define SSD1315_COLUMNS		0x21
#define SSD1315_PAGES		0x22
#define SSD1315_STOP_SCROLL	0x2e
#define SSD1315_START_LINE	0x40
#define SSD1315_CONTRAST	0x81
#define SSD1315_PUMP		0x8d
#define SSD1315_SEG_REVERSED	0xa1
#define SSD1315_SHOW_RAM	0xa4
#define SSD1315_NOT_INVERTED	0xa6
#define SSD1315_MULTIPLEX	0xa8
#define SSD1315_IREF		0xad
#define SSD1315_DISPLAY_OFF	0xae
#define SSD1315_DISPLAY_ON	0xaf
#define SSD1315_COM_REVERSED	0xc8
#define SSD1315_OFFSET		0xd3
#define SSD1315_CLOCK		0xd5
#define SSD1315_PRECHARGE	0xd9
#define SSD1315_COM_PINS	0xda
#define SSD1315_VCOMH		0xdb

#define SSD1315_HORIZONTAL	0x00
#define SSD1315_PUMP_OFF	0x10

#define SSD1315_PUMP_PROPERTY	"solomon,charge-pump-microvolt"

/* The only setting within the chip's limits when VBAT is 3.3 V */
#define SSD1315_DEFAULT_PUMP_UV	7500000

/**
 * struct ssd1315_module - how one module's glass hangs on the chip
 * @first_column: the column of RAM on the glass's left edge
 * @settings: the commands of the maker's init that depend on the glass
 * @settings_len: their length
 */
struct ssd1315_module {
	u8 first_column;
	const u8 *settings;
	size_t settings_len;
};

struct ssd1315 {
	u8 pump;
};

static const struct {
	u32 microvolt;
	u8 setting;
} ssd1315_pumps[] = {
	{ 0, SSD1315_PUMP_OFF },
	{ 7500000, 0x14 },
	{ 8500000, 0x94 },
	{ 9000000, 0x95 },
};

static int ssd1315_configure(struct tinyoled_panel *panel)
{
	struct device *dev = panel->dev;
	bool has_vcc = device_property_present(dev, "vcc-supply");
	u32 microvolt = has_vcc ? 0 : SSD1315_DEFAULT_PUMP_UV;
	struct ssd1315 *chip;

	if (device_property_present(dev, SSD1315_PUMP_PROPERTY) &&
	    device_property_read_u32(dev, SSD1315_PUMP_PROPERTY, &microvolt))
		return dev_err_probe(dev, -EINVAL, SSD1315_PUMP_PROPERTY " is not a number\n");

	if (microvolt && has_vcc)
		return dev_err_probe(dev, -EINVAL,
				     "the charge pump must be off when there is a vcc-supply\n");

	if (!microvolt)
		panel->desc.drive_supply = "vcc";

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	panel->priv = chip;

	for (unsigned int i = 0; i < ARRAY_SIZE(ssd1315_pumps); i++) {
		if (ssd1315_pumps[i].microvolt == microvolt) {
			chip->pump = ssd1315_pumps[i].setting;
			return 0;
		}
	}

	return dev_err_probe(dev, -EINVAL,
			     SSD1315_PUMP_PROPERTY " is %u, not 0, 7500000, 8500000 or 9000000\n",
			     microvolt);
}

static int ssd1315_init(struct tinyoled_panel *panel)
{
	const struct ssd1315_module *module = panel->desc.data;
	const u8 commands[] = {
		SSD1315_DISPLAY_OFF,
		/* Without a reset line, an earlier program may have left it scrolling. */
		SSD1315_STOP_SCROLL,
		SSD1315_MULTIPLEX, panel->desc.height - 1,
		SSD1315_OFFSET, 0,
		SSD1315_START_LINE | 0,
		/* The maker uses page mode, in which a window costs commands for each page. */
		SSD1315_ADDRESSING, SSD1315_HORIZONTAL,
		SSD1315_SEG_REVERSED,
		SSD1315_COM_REVERSED,
		SSD1315_SHOW_RAM,
		SSD1315_NOT_INVERTED,
	};

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands)) ?:
	       tinyoled_bus_commands(panel->bus, module->settings, module->settings_len);
}

static int ssd1315_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			 const struct tinyoled_window *window)
{
	const struct ssd1315_module *module = panel->desc.data;
	u8 column = module->first_column + window->column;
	const u8 commands[] = {
		SSD1315_COLUMNS, column, column + window->columns - 1,
		SSD1315_PAGES, window->row, window->row + window->rows - 1,
	};

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands)) ?:
	       tinyoled_send_window(panel, frame, window);
}

static int ssd1315_set_brightness(struct tinyoled_panel *panel)
{
	/* 0 is out of range. */
	const u8 commands[] = { SSD1315_CONTRAST, max_t(u8, panel->brightness, 1) };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static int ssd1315_set_lit(struct tinyoled_panel *panel, bool lit)
{
	const struct ssd1315 *chip = panel->priv;
	const u8 on[] = { SSD1315_PUMP, chip->pump, SSD1315_DISPLAY_ON };
	const u8 off[] = { SSD1315_DISPLAY_OFF, SSD1315_PUMP, SSD1315_PUMP_OFF };

	return lit ? tinyoled_bus_commands(panel->bus, on, sizeof(on)) :
		     tinyoled_bus_commands(panel->bus, off, sizeof(off));
}

static const struct tinyoled_controller ssd1315_controller = {
	.configure = ssd1315_configure,
	.init = ssd1315_init,
	.write = ssd1315_write,
	.set_brightness = ssd1315_set_brightness,
	.set_lit = ssd1315_set_lit,
};

static const u8 oed042_settings[] = {
	SSD1315_CLOCK, 0xf0,		/* fastest oscillator, undivided */
	SSD1315_COM_PINS, 0x12,		/* rows alternate between the two sides */
	SSD1315_IREF, 0x30,		/* internal, 30 uA: the tail has no IREF pin */
	SSD1315_PRECHARGE, 0x1f,	/* phase 2 of 1, phase 1 of 15 */
	SSD1315_VCOMH, 0x20,		/* 0.77 VCC */
};

static const struct tinyoled_panel_desc oed042 = {
	.controller = &ssd1315_controller,
	.layout = TINYOLED_MONO_PAGES,
	.width = 72,
	.height = 40,
	.width_mm = 9,
	.height_mm = 5,
	/* 688 kHz / (115 clocks * 40 rows). No datasheet gives the fastest oscillator's rate. */
	.refresh_hz = 150,
	/* The module's sheet says 300 ns a bit, although the chip's allows 100. */
	.max_spi_hz = 3333333,
	.max_i2c_hz = 400000,
	.brightness = 0xaf,
	.max_brightness = 0xff,
	.logic_supply = "vdd",
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .reset_us = 3, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.first_column = 28,
		.settings = oed042_settings,
		.settings_len = sizeof(oed042_settings),
	},
};

static const struct of_device_id ssd1315_of_match[] = {
	{ .compatible = "osptek,oed042-7240w006", .data = &oed042 },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1315_of_match);

static const struct spi_device_id ssd1315_spi_ids[] = {
	{ .name = "oed042-7240w006" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1315_spi_ids);

static struct tinyoled_driver ssd1315_driver = {
	.name = "tinyoled-ssd1315",
	.buses = TINYOLED_ON_SPI | TINYOLED_ON_I2C,
	.of_match = ssd1315_of_match,
	.spi_ids = ssd1315_spi_ids,
};
module_tinyoled_driver(ssd1315_driver);

MODULE_DESCRIPTION("DRM driver for OLED modules with a Solomon SSD1315");
MODULE_LICENSE("GPL");
