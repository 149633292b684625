// SPDX-License-Identifier: GPL-2.0-only
/*
 * The properties and commands that the SSD1315 shares with the SH1106 and the SH1107.
 */

#include "ssd1315.h"

#define SSD1315_UNLOCKED	0x12
#define SSD1315_COM_ALTERNATING	BIT(4)
#define SSD1315_COM_SWAPPED	BIT(5)
#define SSD1315_MOST_ARGS	7

/* The SH1106 has this many columns, and so have some boards that are sold as the other chips. */
#define WIDEST_RAM		132

int ssd1315_common_configure(struct tinyoled_panel *panel)
{
	struct ssd1315 *chip;
	int ret;

	chip = devm_kzalloc(panel->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	panel->priv = chip;

	ret = tinyoled_property_number(panel, "solomon,col-offset", 0,
				       WIDEST_RAM - panel->desc.width, panel->desc.first_column);
	if (ret < 0)
		return ret;
	panel->desc.first_column = ret;

	ret = tinyoled_read_com_pins(panel);
	if (ret)
		return ret;

	chip->com_pins = BIT(1);
	if (!panel->desc.com_sequential)
		chip->com_pins |= SSD1315_COM_ALTERNATING;
	if (device_property_read_bool(panel->dev, "solomon,com-lrremap"))
		chip->com_pins |= SSD1315_COM_SWAPPED;

	return 0;
}

/* Sends the init that all these chips understand, with a chip's @own commands before the scan. */
int ssd1315_common_init(struct tinyoled_panel *panel, bool darken, const u8 *own, size_t len)
{
	const struct ssd1315_module *module = panel->desc.data;
	static const u8 unlock[] = { SSD1315_LOCK, SSD1315_UNLOCKED };
	const struct ssd1315 *chip = panel->priv;
	const u8 scan[] = {
		SSD1315_MULTIPLEX, panel->desc.height - 1,
		SSD1315_OFFSET, 0,
		SSD1315_COM_PINS, chip->com_pins,
		SSD1315_SEG_REVERSED,
		module->is_ssd1316 ? SSD1315_COM_FORWARD : SSD1315_COM_REVERSED,
		SSD1315_SHOW_RAM,
	};
	int ret;

	ret = tinyoled_finish_command(panel, SSD1315_NO_OP, SSD1315_MOST_ARGS);
	if (ret)
		return ret;

	if (module->has_lock) {
		ret = tinyoled_bus_commands(panel->bus, unlock, sizeof(unlock));
		if (ret)
			return ret;
	}

	if (darken) {
		ret = tinyoled_bus_command(panel->bus, SSD1315_DISPLAY_OFF);
		if (ret)
			return ret;
	}

	ret = tinyoled_bus_commands(panel->bus, own, len);
	if (ret)
		return ret;

	ret = tinyoled_bus_commands(panel->bus, scan, sizeof(scan));
	if (ret)
		return ret;

	return tinyoled_bus_commands(panel->bus, module->settings, module->settings_len);
}

int ssd1315_set_start_line(struct tinyoled_panel *panel, unsigned int row)
{
	return tinyoled_bus_command(panel->bus, SSD1315_START_LINE | row);
}

int ssd1315_set_inverted(struct tinyoled_panel *panel, bool inverted)
{
	return tinyoled_bus_command(panel->bus, inverted ? SSD1315_INVERTED : SSD1315_NOT_INVERTED);
}

/* Works only in page mode, which is the only one that an SH1106 has. */
int ssd1315_write_page(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
		       const struct tinyoled_write *write)
{
	const struct ssd1315 *chip = panel->priv;
	u8 column = write->address;
	u8 commands[3];
	size_t len = 0;
	int ret;

	if (write->set & TINYOLED_SET_ROWS)
		commands[len++] = SSD1315_PAGE | (chip->first_page + write->row);
	if (write->set & TINYOLED_SET_COLUMNS)
		commands[len++] = SSD1315_COLUMN_LOW | column % 16;
	if (write->set & TINYOLED_SET_HIGH_NIBBLE)
		commands[len++] = SSD1315_COLUMN_HIGH | column / 16;

	ret = tinyoled_bus_commands(panel->bus, commands, len);
	if (ret)
		return ret;

	return tinyoled_send_cells(panel, frame, write);
}

/* Resets the scan, and the pointer of page mode. */
int ssd1315_common_release(struct tinyoled_panel *panel)
{
	static const u8 commands[] = {
		SSD1315_NOT_INVERTED,
		SSD1315_START_LINE,
		SSD1315_PAGE,
		SSD1315_COLUMN_LOW,
		SSD1315_COLUMN_HIGH,
	};

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

int ssd1315_set_brightness(struct tinyoled_panel *panel)
{
	/* The SSD1315 does not allow a contrast of 0. */
	const u8 commands[] = { SSD1315_CONTRAST, max_t(u8, panel->brightness, 1) };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}
