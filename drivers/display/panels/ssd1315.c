// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1315 and its close relatives: RAM in 1-bit pages, with windows.
 */

#include "ssd1315.h"

#define SSD1315_HORIZONTAL	0x00
#define SSD1315_PAGE_MODE	0x02
#define SSD1315_PUMP_OFF	0x10
#define SSD1316_PUMP_7V5	0x15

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

static int ssd1315_configure(struct tinyoled_panel *panel)
{
	const struct ssd1315_module *module = panel->desc.data;
	struct ssd1315 *chip;
	int ret;

	if (module->read_glass) {
		ret = module->read_glass(panel);
		if (ret)
			return ret;

		module = panel->desc.data;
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
	chip->pump = ret != SSD1315_PUMP_OFF && module->is_ssd1316 ? SSD1316_PUMP_7V5 : ret;
	chip->internal_iref = module->needs_internal_iref ||
			      device_property_read_bool(panel->dev, "solomon,internal-iref");

	return 0;
}

/* Returns how many rows of RAM may be used. A clone may have no more than its glass. */
static unsigned int ssd1315_usable_rows(const struct tinyoled_panel *panel)
{
	return panel->scroll == TINYOLED_SCROLL_NONE ? panel->desc.height : panel->desc.ram_rows;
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
	const struct ssd1315_module *module = panel->desc.data;
	unsigned int rows = ssd1315_usable_rows(panel);
	const u8 commands[] = {
		SSD1315_ADDRESSING, SSD1315_HORIZONTAL,
		SSD1315_COLUMNS, 0, SSD1315_RAM_COLUMNS + module->more_columns - 1,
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

const struct tinyoled_controller ssd1315_controller = {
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
