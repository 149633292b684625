// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH1120: 160x160 pixels of RAM in 16 grays, two to a byte, or in 1 bit.
 */

#include "ch1120.h"
#include "display/core/driver.h"

#define CH1120_GRAY		0x00
#define CH1120_MONO		0x01
#define CH1120_HORIZONTAL	0x00
#define CH1120_SIDE		160

/**
 * struct ch1120_module - how one module's glass is wired to the chip
 * @settings: the commands of the maker's init that depend on the glass
 * @settings_len: their length
 */
struct ch1120_module {
	const u8 *settings;
	size_t settings_len;
};

/*
 * Undoes what the maker's init leaves to the reset pulse. No driver is known to
 * send these commands to this module, so they are sent only where no pulse can
 * be relied on.
 */
static int ch1120_restore_defaults(struct tinyoled_panel *panel)
{
	static const u8 commands[] = {
		CH1120_LOCK, 0x2a, 0x52,
		CH1120_STOP_SCROLL,
		CH1120_SCROLL_FOREVER,
		CH1120_PARTIAL_OFF, 0, 0x9f, 0, 0x9f,
		CH1120_BREATHING, 0x01, 0x01,
		CH1120_NON_OVERLAP, 0,
		CH1120_PRECHARGE_LEVEL, 0x0f,
		CH1120_RAM_SUPPLIES, 0x11,
	};
	int ret;

	ret = tinyoled_finish_command(panel, CH1120_NO_OP, 16);
	if (ret)
		return ret;

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static int ch1120_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	const struct ch1120_module *module = panel->desc.data;
	struct ch1120 *chip = panel->priv;
	const u8 commands[] = {
		mode == TINYOLED_INIT_REFRESH ? CH1120_NO_OP : CH1120_DISPLAY_OFF,
		CH1120_DEPTH, tinyoled_is_mono(panel->desc.layout) ? CH1120_MONO : CH1120_GRAY,
		CH1120_ADDRESSING, CH1120_HORIZONTAL,
		CH1120_SHOW_RAM,
		/* The start line is defined only while the rows of RAM run along the COM lines. */
		CH1120_ROTATE, !tinyoled_uses_unconfirmed(&panel->desc, panel->scroll),
	};
	int ret;

	if (mode != TINYOLED_INIT_RESET || chip->has_effects) {
		ret = ch1120_restore_defaults(panel);
		if (ret)
			return ret;
	}
	chip->has_effects = false;

	ret = tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
	if (ret)
		return ret;

	return tinyoled_bus_commands(panel->bus, module->settings, module->settings_len);
}

static int ch1120_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			const struct tinyoled_write *write)
{
	return tinyoled_write_window(panel, frame, write, CH1120_COLUMNS, CH1120_ROWS);
}

/*
 * In 1-bit mode, a row of RAM is a column of the frame. Only the maker's window
 * is known to work, so this sends all columns up to the last one that is needed.
 */
static int ch1120_send_mono(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			    unsigned int columns)
{
	/* This mode counts in units of 4 pixels across and 2 down. */
	const u8 window[] = { CH1120_COLUMNS, 0, frame->height / 4 - 1,
			      CH1120_ROWS, 0, frame->width / 2 - 1 };
	u8 cells[CH1120_SIDE / 8];
	int ret;

	ret = tinyoled_bus_commands(panel->bus, window, sizeof(window));
	for (unsigned int column = 0; column < columns && !ret; column++) {
		for (unsigned int page = 0; page < frame->height / 8; page++)
			cells[page] = frame->cells[page * frame->width + column];
		ret = tinyoled_bus_data(panel->bus, cells, frame->height / 8);
	}

	return ret;
}

static int ch1120_write_mono(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			     const struct tinyoled_write *write)
{
	return ch1120_send_mono(panel, frame, frame->width);
}

static int ch1120_update_mono(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			      const u8 *before)
{
	unsigned int needed = 0;
	int ret;

	for (size_t start = 0; start < tinyoled_frame_size(frame); start += frame->width) {
		for (unsigned int end = frame->width; end > needed; end--) {
			if (frame->cells[start + end - 1] != before[start + end - 1])
				needed = end;
		}
	}

	ret = ch1120_send_mono(panel, frame, needed);
	if (ret)
		return ret;

	return tinyoled_bus_flush(panel->bus);
}

static int ch1120_set_start_line(struct tinyoled_panel *panel, unsigned int row)
{
	const u8 commands[] = { CH1120_START_LINE, row };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static int ch1120_set_inverted(struct tinyoled_panel *panel, bool inverted)
{
	return tinyoled_bus_command(panel->bus, inverted ? CH1120_INVERTED : CH1120_NOT_INVERTED);
}

static int ch1120_set_brightness(struct tinyoled_panel *panel)
{
	const u8 commands[] = { CH1120_CONTRAST, panel->brightness };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

/* The datasheet gives the table two lengths, so it is sent only if a user has asked for one. */
static int ch1120_set_grays(struct tinyoled_panel *panel)
{
	u8 command[2 + TINYOLED_GRAYS] = {
		CH1120_GRAYS, 0, 1, 2, 3, 5, 8, 12, 17, 23, 30, 38, 47, 57, 68, 80, 94,
	};
	bool wants_other = tinyoled_has_own_grays(&panel->grays);
	struct ch1120 *chip = panel->priv;
	int ret;

	if (!wants_other && !chip->has_other_grays)
		return 0;

	if (wants_other)
		memcpy(command + 2, panel->grays.widths, TINYOLED_GRAYS);

	chip->has_other_grays = true;
	ret = tinyoled_bus_commands(panel->bus, command, sizeof(command));
	if (ret)
		return ret;

	ret = tinyoled_bus_flush(panel->bus);
	if (ret)
		return ret;

	chip->has_other_grays = wants_other;

	return 0;
}

static int ch1120_set_lit(struct tinyoled_panel *panel, bool lit)
{
	return tinyoled_bus_command(panel->bus, lit ? CH1120_DISPLAY_ON : CH1120_DISPLAY_OFF);
}

static int ch1120_release(struct tinyoled_panel *panel)
{
	static const u8 commands[] = {
		CH1120_DEPTH, CH1120_GRAY,
		CH1120_COLUMNS, 0, 79,
		CH1120_ROWS, 0, 159,
		CH1120_START_LINE, 0,
		CH1120_NOT_INVERTED,
	};

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

#define CH1120_CONTROLLER \
	.init = ch1120_init, .set_start_line = ch1120_set_start_line, \
	.set_inverted = ch1120_set_inverted, .set_brightness = ch1120_set_brightness, \
	.set_grays = ch1120_set_grays, .set_lit = ch1120_set_lit, .release = ch1120_release

static const struct tinyoled_controller ch1120_mono_controller = {
	CH1120_CONTROLLER,
	.write = ch1120_write_mono,
	.update = ch1120_update_mono,
};

static int ch1120_configure(struct tinyoled_panel *panel)
{
	static const char *const formats[] = { "gray", "mono" };
	int mono = tinyoled_property_choice(panel, "tinyoled,pixel-format", formats,
					    ARRAY_SIZE(formats));

	if (mono < 0)
		return mono;

	panel->priv = devm_kzalloc(panel->dev, sizeof(struct ch1120), GFP_KERNEL);
	if (!panel->priv)
		return -ENOMEM;

	if (mono) {
		panel->desc.controller = &ch1120_mono_controller;
		panel->desc.layout = TINYOLED_MONO_PAGES;
		panel->desc.orientation = TINYOLED_FLIP_Y;
		panel->desc.unconfirmed.ram_rows = 0;
	}

	return 0;
}

static const struct tinyoled_controller ch1120_controller = {
	CH1120_CONTROLLER,
	.configure = ch1120_configure,
	.write = ch1120_write,
	.gray_limits = { .first = { 0, CH1120_WIDEST_PULSE }, .step = { 0, CH1120_WIDEST_PULSE },
			 .last = { CH1120_LEAST_LAST_PULSE, CH1120_WIDEST_PULSE } },
};

/*
 * No other scan is known to work on this glass. The opcodes without a name are in
 * the maker's init, but not in the chip's table of commands.
 */
static const u8 wea160128b_settings[] = {
	CH1120_SEG_NORMAL,
	CH1120_COM_DOWNWARD,
	CH1120_MULTIPLEX, 0x7f,
	CH1120_OFFSET, 0x10,		/* COM16 to COM143 */
	CH1120_CLOCK, 0x1f,		/* slowest oscillator, divided by 2 */
	0x48, 0x02,
	CH1120_FRONT_DISCHARGE, 0x02,
	CH1120_BACK_DISCHARGE, 0x01,
	0x49, 0x06,
	CH1120_PRECHARGE, 0x0f,
	0x94, 0x1f,
	0x4b, 0x04,
	CH1120_SEG_PADS, 0x00,		/* alternating */
	CH1120_VCOMH, 0x40,		/* VPP */
	CH1120_IREF, 0x02,		/* external */
};

static const struct tinyoled_panel_desc wea160128b = {
	.controller = &ch1120_controller,
	.commands = &ch1120_effects,
	.layout = TINYOLED_GRAY4_SWAPPED,
	/* RAM is in portrait, so the picture gets the turn of the chip's own landscape mode. */
	.orientation = TINYOLED_TRANSPOSE | TINYOLED_FLIP_X,
	.width = 160,
	.height = 128,
	.unconfirmed.ram_rows = 160,
	.width_mm = 39,
	.height_mm = 29,
	/* 2.97 MHz / (2 * 128 lines * 112 to 135 clocks) */
	.refresh_hz = 95,
	.max_spi_hz = 20000000,
	/* Nobody is known to use the chip's limit on this module, or on jumper wires. */
	.usual_spi_hz = 10000000,
	.brightness = 0x8f,
	.max_brightness = 0xff,
	.logic_supply = "vdd",
	/* The glass needs two frames to go dark, and then 100 ms. */
	.timing = { .logic_on_ms = 20, .drive_off_ms = 125 },
	.data = &(const struct ch1120_module){
		.settings = wea160128b_settings,
		.settings_len = sizeof(wea160128b_settings),
	},
};

static const struct of_device_id ch1120_of_match[] = {
	{ .compatible = "winstar,wea160128b", .data = &wea160128b },
	{ }
};
MODULE_DEVICE_TABLE(of, ch1120_of_match);

static const struct spi_device_id ch1120_spi_ids[] = {
	{ .name = "wea160128b" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ch1120_spi_ids);

static struct tinyoled_driver ch1120_driver = {
	.name = "tinyoled-ch1120",
	.buses = TINYOLED_ON_SPI,
	.of_match = ch1120_of_match,
	.spi_ids = ch1120_spi_ids,
};
module_tinyoled_driver(ch1120_driver);

MODULE_DESCRIPTION("DRM driver for OLED modules with a CH1120");
MODULE_LICENSE("GPL");
