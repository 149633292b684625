// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1315, and its relatives SSD1306, SSD1309 and Sino Wealth SH1106:
 * 64 rows of RAM in 1-bit pages.
 */

#include <linux/property.h>

#include "display/core/panel.h"

#define SSD1315_ADDRESSING	0x20
#define SSD1315_COLUMNS		0x21
#define SSD1315_PAGES		0x22
#define SSD1315_FADE		0x23
#define SSD1315_STOP_SCROLL	0x2e
#define SSD1315_START_LINE	0x40
#define SSD1315_CONTRAST	0x81
#define SSD1315_PUMP		0x8d
#define SSD1315_SEG_REVERSED	0xa1
#define SSD1315_SCROLL_AREA	0xa3
#define SSD1315_SHOW_RAM	0xa4
#define SSD1315_NOT_INVERTED	0xa6
#define SSD1315_MULTIPLEX	0xa8
#define SSD1315_IREF		0xad
#define SSD1315_DISPLAY_OFF	0xae
#define SSD1315_DISPLAY_ON	0xaf
#define SSD1315_COM_REVERSED	0xc8
#define SSD1315_OFFSET		0xd3
#define SSD1315_CLOCK		0xd5
#define SSD1315_ZOOM		0xd6
#define SSD1315_PRECHARGE	0xd9
#define SSD1315_COM_PINS	0xda
#define SSD1315_VCOMH		0xdb
#define SSD1315_NO_OP		0xe3

#define SSD1309_LOCK		0xfd

#define SH1106_COLUMN_LOW	0x00
#define SH1106_COLUMN_HIGH	0x10
#define SH1106_PUMP_8V		0x32
#define SH1106_PUMP		0xad
#define SH1106_PAGE		0xb0
#define SH1106_END_MODIFY	0xee

#define SSD1315_HORIZONTAL	0x00
#define SSD1315_PUMP_OFF	0x10
#define SSD1315_COM_ALTERNATING	BIT(4)
#define SSD1315_COM_SWAPPED	BIT(5)
#define SSD1315_ROWS		64
#define SSD1315_MOST_ARGS	7

/* That of the SH1106, and of some boards that are sold as the others */
#define WIDEST_RAM		132

#define SSD1315_PUMP_PROPERTY	"solomon,charge-pump-microvolt"

/* The only setting within the chip's limits when VBAT is 3.3 V */
#define SSD1315_DEFAULT_PUMP_UV	7500000

/**
 * struct ssd1315_module - one module's chip, and how the glass hangs on it
 * @first_column: the column of RAM on the glass's left edge
 * @greatest_pump_uv: the best that %SSD1315_PUMP can do, or 0 without that command
 * @has_lock: it knows %SSD1309_LOCK
 * @has_short_glass: it also comes with 32 rows
 * @settings: the commands of the maker's init that depend on chip and glass
 * @settings_len: their length
 */
struct ssd1315_module {
	u8 first_column;
	u32 greatest_pump_uv;
	bool has_lock;
	bool has_short_glass;
	const u8 *settings;
	size_t settings_len;
};

#define SETTINGS(...) \
	.settings = (const u8[]){ __VA_ARGS__ }, .settings_len = sizeof((u8[]){ __VA_ARGS__ })

struct ssd1315 {
	u8 pump;
	u8 first_column;
	u8 com_pins;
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

/* Returns the argument of %SSD1315_PUMP, or an error. */
static int ssd1315_read_pump(struct tinyoled_panel *panel, u32 greatest_uv)
{
	struct device *dev = panel->dev;
	bool has_vcc = device_property_present(dev, "vcc-supply");
	int microvolt = tinyoled_property_number(panel, SSD1315_PUMP_PROPERTY, 0, greatest_uv,
						 has_vcc ? 0 : SSD1315_DEFAULT_PUMP_UV);

	if (microvolt < 0)
		return microvolt;

	if (microvolt && has_vcc)
		return dev_err_probe(dev, -EINVAL,
				     "the charge pump must be off when there is a vcc-supply\n");

	if (!microvolt)
		panel->desc.drive_supply = "vcc";

	for (unsigned int i = 0; i < ARRAY_SIZE(ssd1315_pumps); i++) {
		if (ssd1315_pumps[i].microvolt == microvolt)
			return ssd1315_pumps[i].setting;
	}

	return dev_err_probe(dev, -EINVAL,
			     SSD1315_PUMP_PROPERTY " is %u, not 0, 7500000, 8500000 or 9000000\n",
			     microvolt);
}

static int ssd1315_read_height(struct tinyoled_panel *panel)
{
	struct tinyoled_panel_desc *desc = &panel->desc;
	int height = tinyoled_property_number(panel, "solomon,height", 0, INT_MAX, desc->height);

	if (height < 0 || height == desc->height)
		return min(height, 0);

	if (height != desc->height / 2)
		return dev_err_probe(panel->dev, -EINVAL, "solomon,height is %d, not 32 or 64\n",
				     height);

	desc->height /= 2;
	desc->height_mm /= 2;
	desc->refresh_hz *= 2;
	desc->com_sequential = true;

	return 0;
}

static int ssd1315_configure(struct tinyoled_panel *panel)
{
	const struct ssd1315_module *module = panel->desc.data;
	int pump = module->greatest_pump_uv ?
		   ssd1315_read_pump(panel, module->greatest_pump_uv) : 0;
	int column = tinyoled_property_number(panel, "solomon,col-offset", 0,
					      WIDEST_RAM - panel->desc.width, module->first_column);
	struct ssd1315 *chip;

	if (pump < 0 || column < 0 || (module->has_short_glass && ssd1315_read_height(panel)) ||
	    tinyoled_read_com_pins(panel))
		return -EINVAL;

	chip = devm_kzalloc(panel->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->pump = pump;
	chip->first_column = column;
	chip->com_pins = BIT(1) | (panel->desc.com_sequential ? 0 : SSD1315_COM_ALTERNATING);
	if (device_property_read_bool(panel->dev, "solomon,com-lrremap"))
		chip->com_pins |= SSD1315_COM_SWAPPED;
	panel->priv = chip;

	return 0;
}

/* What all four chips understand. @own goes in while the scan is still undecided. */
static int ssd1315_init_with(struct tinyoled_panel *panel, bool darken, const u8 *own, size_t len)
{
	const struct ssd1315_module *module = panel->desc.data;
	const struct ssd1315 *chip = panel->priv;
	static const u8 unlock[] = { SSD1309_LOCK, 0x12 }, off[] = { SSD1315_DISPLAY_OFF };
	const u8 scan[] = {
		SSD1315_MULTIPLEX, panel->desc.height - 1,
		SSD1315_OFFSET, 0,
		SSD1315_COM_PINS, chip->com_pins,
		SSD1315_SEG_REVERSED,
		SSD1315_COM_REVERSED,
		SSD1315_SHOW_RAM,
		SSD1315_NOT_INVERTED,
	};

	return tinyoled_finish_command(panel, SSD1315_NO_OP, SSD1315_MOST_ARGS) ?:
	       tinyoled_bus_commands(panel->bus, unlock, module->has_lock ? sizeof(unlock) : 0) ?:
	       tinyoled_bus_commands(panel->bus, off, darken ? sizeof(off) : 0) ?:
	       tinyoled_bus_commands(panel->bus, own, len) ?:
	       tinyoled_bus_commands(panel->bus, scan, sizeof(scan)) ?:
	       tinyoled_bus_commands(panel->bus, module->settings, module->settings_len);
}

static int ssd1315_init(struct tinyoled_panel *panel, bool darken)
{
	static const u8 commands[] = {
		SSD1315_STOP_SCROLL,
		/* The maker uses page mode, in which a window costs commands for each page. */
		SSD1315_ADDRESSING, SSD1315_HORIZONTAL,
		/* The start line needs all rows in the scroll area, and that all rows scanned. */
		SSD1315_MULTIPLEX, SSD1315_ROWS - 1,
		SSD1315_SCROLL_AREA, 0, SSD1315_ROWS,
	};
	bool would_jump = !darken && panel->desc.height < SSD1315_ROWS;

	return ssd1315_init_with(panel, darken, commands, would_jump ? 3 : sizeof(commands));
}

static int ssd1315_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			 const struct tinyoled_window *window)
{
	const struct ssd1315 *chip = panel->priv;

	return tinyoled_write_window(panel, frame, window, SSD1315_COLUMNS, SSD1315_PAGES,
				     chip->first_column);
}

static int ssd1315_set_start_line(struct tinyoled_panel *panel, unsigned int row)
{
	const u8 command = SSD1315_START_LINE | row;

	return tinyoled_bus_commands(panel->bus, &command, 1);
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

	if (!chip->pump)
		return tinyoled_bus_commands(panel->bus, lit ? &on[2] : off, 1);

	return tinyoled_bus_commands(panel->bus, lit ? on : off, sizeof(on));
}

static const struct tinyoled_controller ssd1315_controller = {
	.configure = ssd1315_configure,
	.init = ssd1315_init,
	.write = ssd1315_write,
	.set_start_line = ssd1315_set_start_line,
	.set_brightness = ssd1315_set_brightness,
	.set_lit = ssd1315_set_lit,
};

static int sh1106_configure(struct tinyoled_panel *panel)
{
	if (device_property_read_bool(panel->dev, "solomon,com-lrremap"))
		return dev_err_probe(panel->dev, -EINVAL, "an SH1106 has no solomon,com-lrremap\n");

	return ssd1315_configure(panel);
}

/* Its pump may be switched only while the glass is off. */
static int sh1106_init(struct tinyoled_panel *panel, bool darken)
{
	static const u8 commands[] = { SH1106_END_MODIFY, SH1106_PUMP, 0x8b };

	return ssd1315_init_with(panel, darken, commands, darken ? sizeof(commands) : 1);
}

/* It has no windows, only a pointer that stays within its page. */
static int sh1106_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			const struct tinyoled_window *window)
{
	struct tinyoled_window page = { window->column, window->row, window->columns, 1 };
	u8 column = ((const struct ssd1315 *)panel->priv)->first_column + window->column;
	int ret = 0;

	for (; page.row < window->row + window->rows && !ret; page.row++) {
		const u8 commands[] = { SH1106_PAGE | page.row, SH1106_COLUMN_LOW | column % 16,
					SH1106_COLUMN_HIGH | column / 16 };

		ret = tinyoled_bus_commands(panel->bus, commands, sizeof(commands)) ?:
		      tinyoled_send_window(panel, frame, &page);
	}

	return ret;
}

static int sh1106_set_lit(struct tinyoled_panel *panel, bool lit)
{
	static const u8 pump_off[] = { SH1106_PUMP, 0x8a };

	return ssd1315_set_lit(panel, lit) ?:
	       tinyoled_bus_commands(panel->bus, pump_off, lit ? 0 : sizeof(pump_off));
}

static void sh1106_price(const struct tinyoled_bus *bus, struct tinyoled_costs *costs)
{
	costs->open = 2 * bus->transfer_cost + 3 * bus->byte_cost;
	costs->row = costs->open;
	costs->move = 0;
	costs->axis = 0;
	costs->split = 0;
}

static const struct tinyoled_controller sh1106_controller = {
	.configure = sh1106_configure,
	.init = sh1106_init,
	.write = sh1106_write,
	.price = sh1106_price,
	.set_start_line = ssd1315_set_start_line,
	.set_brightness = ssd1315_set_brightness,
	.set_lit = sh1106_set_lit,
};

#define FAMILY \
	.layout = TINYOLED_MONO_PAGES, .ram_rows = SSD1315_ROWS, .max_i2c_hz = 400000, \
	.max_brightness = 0xff, .logic_supply = "vdd"

static const struct tinyoled_panel_desc oed042 = {
	FAMILY,
	.controller = &ssd1315_controller,
	.width = 72,
	.height = 40,
	.width_mm = 9,
	.height_mm = 5,
	/* 688 kHz / (115 clocks * 40 rows). No datasheet gives the fastest oscillator's rate. */
	.refresh_hz = 150,
	/* The module's sheet says 300 ns a bit, although the chip's allows 100. */
	.max_spi_hz = 3333333,
	.brightness = 0xaf,
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .reset_us = 3, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.first_column = 28,
		.greatest_pump_uv = 9000000,
		SETTINGS(SSD1315_CLOCK, 0xf0,		/* fastest oscillator, undivided */
			 SSD1315_IREF, 0x30,		/* internal, 30 uA: there is no IREF pin */
			 SSD1315_PRECHARGE, 0x1f,	/* phase 2 of 1, phase 1 of 15 */
			 SSD1315_VCOMH, 0x20,		/* 0.77 VCC */
			 SSD1315_FADE, 0, SSD1315_ZOOM, 0),
	},
};

/* Its values also suit the SSD1315 boards that are sold under this name. */
static const struct tinyoled_panel_desc ssd1306_board = {
	FAMILY,
	.controller = &ssd1315_controller,
	.width = 128,
	.height = 64,
	.width_mm = 22,
	.height_mm = 11,
	.refresh_hz = 88,
	.max_spi_hz = 10000000,
	.brightness = 0xcf,
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .reset_us = 3, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.greatest_pump_uv = 7500000,
		.has_short_glass = true,
		SETTINGS(SSD1315_CLOCK, 0x80, SSD1315_PRECHARGE, 0xf1, SSD1315_VCOMH, 0x20),
	},
};

static const struct tinyoled_panel_desc ssd1309_board = {
	FAMILY,
	.controller = &ssd1315_controller,
	.width = 128,
	.height = 64,
	.width_mm = 55,
	.height_mm = 27,
	.refresh_hz = 87,
	.max_spi_hz = 10000000,
	.brightness = 0x6f,
	.drive_supply = "vcc",
	.timing = { .logic_on_ms = 20, .reset_us = 3, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.has_lock = true,
		SETTINGS(SSD1315_CLOCK, 0xa0, SSD1315_PRECHARGE, 0xd3, SSD1315_VCOMH, 0x20),
	},
};

static const struct tinyoled_panel_desc sh1106_board = {
	FAMILY,
	.controller = &sh1106_controller,
	.width = 128,
	.height = 64,
	.width_mm = 29,
	.height_mm = 15,
	.refresh_hz = 104,
	.max_spi_hz = 4000000,
	.brightness = 0x80,
	.drive_supply = "vbat",
	.timing = { .logic_on_ms = 20, .reset_us = 10, .drive_on_ms = 100, .drive_off_ms = 100 },
	.data = &(const struct ssd1315_module){
		.first_column = 2,
		SETTINGS(SSD1315_CLOCK, 0x50, SSD1315_PRECHARGE, 0x22, SSD1315_VCOMH, 0x35,
			 SH1106_PUMP_8V),
	},
};

/* A bare chip name after the comma would also match the kernel's own drivers. */
static const struct of_device_id ssd1315_of_match[] = {
	{ .compatible = "osptek,oed042-7240w006", .data = &oed042 },
	{ .compatible = "tinyoled,ssd1306-board", .data = &ssd1306_board },
	{ .compatible = "tinyoled,ssd1309-board", .data = &ssd1309_board },
	{ .compatible = "tinyoled,sh1106-board", .data = &sh1106_board },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1315_of_match);

static const struct spi_device_id ssd1315_spi_ids[] = {
	{ .name = "oed042-7240w006" },
	{ .name = "ssd1306-board" },
	{ .name = "ssd1309-board" },
	{ .name = "sh1106-board" },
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

MODULE_DESCRIPTION("DRM driver for OLED modules with an SSD1315, SSD1306, SSD1309 or SH1106");
MODULE_LICENSE("GPL");
