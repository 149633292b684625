// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1315, SSD1306 and SSD1309: 128x64 pixels of RAM in 1-bit pages.
 */

#include "display/core/driver.h"
#include "ssd1315.h"

#define SSD1315_ADDRESSING	0x20
#define SSD1315_COLUMNS		0x21
#define SSD1315_PAGES		0x22
#define SSD1315_FADE		0x23
#define SSD1315_SHIFT_RIGHT	0x2c
#define SSD1315_SHIFT_LEFT	0x2d
#define SSD1315_STOP_SCROLL	0x2e
#define SSD1315_PUMP		0x8d
#define SSD1315_SCROLL_AREA	0xa3
#define SSD1315_IREF		0xad
#define SSD1315_ZOOM		0xd6

#define SSD1315_HORIZONTAL	0x00
#define SSD1315_PAGE_MODE	0x02
#define SSD1315_IREF_INTERNAL	0x30
#define SSD1315_LAST_COLUMN	127
#define SSD1315_PUMP_OFF	0x10

#define SSD1315_PUMP_PROPERTY	"solomon,charge-pump-microvolt"

/* The only setting within the chip's limits when VBAT is 3.3 V */
#define SSD1315_DEFAULT_PUMP_UV	7500000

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

	if (height < 0)
		return height;

	if (height == desc->height)
		return 0;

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
	struct ssd1315 *chip;
	int ret;

	if (module->has_short_glass) {
		ret = ssd1315_read_height(panel);
		if (ret)
			return ret;
	}

	/* A scroll area must lie within the rows that the chip scans. */
	panel->desc.unconfirmed.ram_rows = panel->desc.height;

	ret = ssd1315_common_configure(panel);
	if (ret)
		return ret;

	if (!module->greatest_pump_uv)
		return 0;

	ret = ssd1315_read_pump(panel, module->greatest_pump_uv);
	if (ret < 0)
		return ret;

	chip = panel->priv;
	chip->pump = ret;
	chip->internal_iref = device_property_read_bool(panel->dev, "solomon,internal-iref");

	return 0;
}

/* Returns how many rows of RAM may be used. A clone may have no more than its glass. */
static unsigned int ssd1315_usable_rows(const struct tinyoled_panel *panel)
{
	return panel->scroll == TINYOLED_SCROLL_NONE ? panel->desc.height : SSD1315_ROWS;
}

static int ssd1315_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	static const u8 iref[] = { SSD1315_IREF, SSD1315_IREF_INTERNAL };
	unsigned int rows = ssd1315_usable_rows(panel);
	bool darken = mode != TINYOLED_INIT_REFRESH;
	const struct ssd1315 *chip = panel->priv;
	const u8 commands[] = {
		SSD1315_STOP_SCROLL,
		/* The maker uses page mode, in which a window costs commands for each page. */
		SSD1315_ADDRESSING, SSD1315_HORIZONTAL,
		/*
		 * The start line works only within the scroll area, so that gets all
		 * rows. The chip accepts this only while it scans all of them.
		 */
		SSD1315_MULTIPLEX, rows - 1,
		SSD1315_SCROLL_AREA, 0, rows,
	};
	/* A lit picture would jump, if the glass is short or the core has set another area. */
	bool would_jump = !darken &&
			  (panel->desc.height < rows || panel->scroll == TINYOLED_SCROLL_ALL);
	int ret;

	ret = ssd1315_common_init(panel, darken, commands, would_jump ? 3 : sizeof(commands));
	if (ret)
		return ret;

	if (!chip->internal_iref)
		return 0;

	return tinyoled_bus_commands(panel->bus, iref, sizeof(iref));
}

static int ssd1315_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			 const struct tinyoled_write *write)
{
	const u8 mode[] = { SSD1315_ADDRESSING,
			    write->paged ? SSD1315_PAGE_MODE : SSD1315_HORIZONTAL };
	int ret;

	if (write->set & TINYOLED_SET_MODE) {
		ret = tinyoled_bus_commands(panel->bus, mode, sizeof(mode));
		if (ret)
			return ret;
	}

	if (write->paged)
		return ssd1315_write_page(panel, frame, write);

	return tinyoled_write_window(panel, frame, write, SSD1315_COLUMNS, SSD1315_PAGES);
}

static int ssd1315_set_scroll_area(struct tinyoled_panel *panel, unsigned int top,
				   unsigned int rows)
{
	const u8 commands[] = { SSD1315_SCROLL_AREA, top, rows };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

/* The glass is centred on RAM, so its columns are the same from whichever side the chip counts. */
static int ssd1315_shift(struct tinyoled_panel *panel, unsigned int page, unsigned int pages,
			 bool right)
{
	const struct ssd1315_module *module = panel->desc.data;
	const u8 rows[] = { right ? SSD1315_SHIFT_RIGHT : SSD1315_SHIFT_LEFT,
			    0, page, 1, page + pages - 1, 0 };
	const u8 columns[] = { panel->desc.first_column,
			       panel->desc.first_column + panel->desc.width - 1 };
	int ret;

	ret = tinyoled_bus_commands(panel->bus, rows, sizeof(rows) - !module->has_long_shift);
	if (ret)
		return ret;

	return tinyoled_bus_commands(panel->bus, columns, sizeof(columns));
}

static int ssd1315_set_lit(struct tinyoled_panel *panel, bool lit)
{
	const struct ssd1315 *chip = panel->priv;
	const u8 on[] = { SSD1315_PUMP, chip->pump, SSD1315_DISPLAY_ON };
	const u8 off[] = { SSD1315_DISPLAY_OFF, SSD1315_PUMP, SSD1315_PUMP_OFF };

	if (!chip->pump)
		return tinyoled_bus_command(panel->bus,
					    lit ? SSD1315_DISPLAY_ON : SSD1315_DISPLAY_OFF);

	return tinyoled_bus_commands(panel->bus, lit ? on : off, sizeof(on));
}

static int ssd1315_release(struct tinyoled_panel *panel)
{
	unsigned int rows = ssd1315_usable_rows(panel);
	const u8 commands[] = {
		SSD1315_ADDRESSING, SSD1315_HORIZONTAL,
		SSD1315_COLUMNS, 0, SSD1315_LAST_COLUMN,
		SSD1315_PAGES, 0, DIV_ROUND_UP(rows, 8) - 1,
		SSD1315_ADDRESSING, SSD1315_PAGE_MODE,
		SSD1315_MULTIPLEX, rows - 1,
		SSD1315_SCROLL_AREA, 0, rows,
		SSD1315_MULTIPLEX, panel->desc.height - 1,
	};
	int ret;

	ret = tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
	if (ret)
		return ret;

	return ssd1315_common_release(panel);
}

static const struct tinyoled_controller ssd1315_controller = {
	.addressing = TINYOLED_WINDOWS_OR_PAGES,
	.configure = ssd1315_configure,
	.init = ssd1315_init,
	.write = ssd1315_write,
	.set_start_line = ssd1315_set_start_line,
	.set_scroll_area = ssd1315_set_scroll_area,
	.shift = ssd1315_shift,
	.set_inverted = ssd1315_set_inverted,
	.set_brightness = ssd1315_set_brightness,
	.set_lit = ssd1315_set_lit,
	.release = ssd1315_release,
};

static const struct tinyoled_panel_desc oed042 = {
	SSD1315_FAMILY,
	.controller = &ssd1315_controller,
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
		.has_short_glass = true,
		SSD1315_SETTINGS(SSD1315_CLOCK, 0x80, SSD1315_PRECHARGE, 0xf1, SSD1315_VCOMH, 0x20),
	},
};

static const struct tinyoled_panel_desc ssd1315_board = {
	SSD1315_FAMILY,
	.controller = &ssd1315_controller,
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
		.has_short_glass = true,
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
	{ .compatible = "tinyoled,sh1106-board", .data = &sh1106_board },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1315_of_match);

static const struct spi_device_id ssd1315_spi_ids[] = {
	{ .name = "oed042-7240w006" },
	{ .name = "ssd1306-board" },
	{ .name = "ssd1315-board" },
	{ .name = "ssd1309-board" },
	{ .name = "sh1106-board" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1315_spi_ids);

static const struct i2c_device_id ssd1315_i2c_ids[] = {
	{ .name = "oed042-7240w006", .driver_data = (kernel_ulong_t)&oed042 },
	{ .name = "ssd1306-board", .driver_data = (kernel_ulong_t)&ssd1306_board },
	{ .name = "ssd1315-board", .driver_data = (kernel_ulong_t)&ssd1315_board },
	{ .name = "ssd1309-board", .driver_data = (kernel_ulong_t)&ssd1309_board },
	{ .name = "sh1106-board", .driver_data = (kernel_ulong_t)&sh1106_board },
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

MODULE_DESCRIPTION("DRM driver for OLED modules with an SSD1315, SSD1306, SSD1309 or SH1106");
MODULE_LICENSE("GPL");
