// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1357: 128x128 pixels of RAM in three colours. Behind a glass of
 * one colour, all three get the same level. Arguments travel as data.
 */

#include "display/core/command.h"
#include "display/core/driver.h"
#include "display/pixel/word.h"

#define SSD1357_COLUMNS			0x15
#define SSD1357_WRITE_RAM		0x5c
#define SSD1357_READ_RAM		0x5d
#define SSD1357_ROWS			0x75
#define SSD1357_SCROLL			0x96
#define SSD1357_STOP_SCROLL		0x9e
#define SSD1357_START_SCROLL		0x9f
#define SSD1357_REMAP			0xa0
#define SSD1357_START_LINE		0xa1
#define SSD1357_OFFSET			0xa2
#define SSD1357_ALL_DARK		0xa4
#define SSD1357_SHOW_RAM		0xa6
#define SSD1357_INVERSE			0xa7
#define SSD1357_DISPLAY_OFF		0xae
#define SSD1357_DISPLAY_ON		0xaf
#define SSD1357_PHASES			0xb1
#define SSD1357_CLOCK			0xb3
#define SSD1357_SECOND_PRECHARGE	0xb6
#define SSD1357_GRAYS			0xb8
#define SSD1357_LINEAR_GRAYS		0xb9
#define SSD1357_PRECHARGE_VOLTAGE	0xbb
#define SSD1357_GRAYS_A			0xbc
#define SSD1357_GRAYS_C			0xbd
#define SSD1357_VCOMH			0xbe
#define SSD1357_CURRENTS		0xc1
#define SSD1357_MASTER_CURRENT		0xc7
#define SSD1357_MULTIPLEX		0xca
#define SSD1357_NO_OP			0xe3
#define SSD1357_LOCK			0xfd

#define SSD1357_UNLOCKED		0x12
#define SSD1357_LOCKED			0x16
#define SSD1357_REMAP_RESERVED		BIT(3)
#define SSD1357_DUAL_COM		0x10
#define SSD1357_RAM_SIDE		128

#define SSD1357_FORMAT_PROPERTY		"solomon,pixel-format"

/**
 * struct ssd1357_module - how one module's glass is wired to the chip
 * @remap: the first argument of %SSD1357_REMAP, without the depth
 * @settings: the commands of the maker's init that depend on the glass
 * @settings_len: their length
 */
struct ssd1357_module {
	u8 remap;
	const u8 *settings;
	size_t settings_len;
};

/**
 * struct ssd1357 - one chip
 * @depth: its bits of the first argument of %SSD1357_REMAP
 * @has_own_grays: it has a gray table other than the linear one
 * @refreshing: the last init was that of a refresh, so the glass is lit
 */
struct ssd1357 {
	u8 depth;
	bool has_own_grays;
	bool refreshing;
};

enum ssd1357_format { SSD1357_GRAY, SSD1357_MONO, SSD1357_GRAY565 };

static const char *const ssd1357_format_names[] = { "gray", "mono", "gray565" };

static const struct {
	enum tinyoled_layout layout;
	u8 bytes;
	u8 depth;
} ssd1357_formats[] = {
	[SSD1357_GRAY] = { TINYOLED_GRAY_BYTES, 3, 0x80 },
	[SSD1357_MONO] = { TINYOLED_MONO_BYTES, 1, 0x00 },
	[SSD1357_GRAY565] = { TINYOLED_GRAY_BYTES, 2, 0x40 },
};

static int ssd1357_configure(struct tinyoled_panel *panel)
{
	int format = tinyoled_property_choice(panel, SSD1357_FORMAT_PROPERTY, ssd1357_format_names,
					      ARRAY_SIZE(ssd1357_format_names));
	struct ssd1357 *chip;

	if (format < 0)
		return format;

	chip = devm_kzalloc(panel->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->depth = ssd1357_formats[format].depth;
	panel->desc.layout = ssd1357_formats[format].layout;
	panel->desc.cell_bytes = ssd1357_formats[format].bytes;
	panel->priv = chip;

	return 0;
}

static int ssd1357_send(struct tinyoled_panel *panel, u8 opcode, const u8 *args, size_t count)
{
	int ret;

	ret = tinyoled_bus_command(panel->bus, opcode);
	if (ret)
		return ret;

	return tinyoled_bus_data(panel->bus, args, count);
}

static int ssd1357_set_depth(struct tinyoled_panel *panel, u8 depth)
{
	const struct ssd1357_module *module = panel->desc.data;
	const u8 args[] = { module->remap | depth, SSD1357_DUAL_COM };

	return ssd1357_send(panel, SSD1357_REMAP, args, sizeof(args));
}

static int ssd1357_open_window(struct tinyoled_panel *panel, const struct tinyoled_window *window)
{
	const u8 commands[] = {
		SSD1357_COLUMNS, 2, window->column, window->column + window->columns - 1,
		SSD1357_ROWS, 2, window->row, window->row + window->rows - 1,
		SSD1357_WRITE_RAM, 0,
	};

	return tinyoled_send_with_data(panel, commands, sizeof(commands));
}

/* Writes dark pixels of @size bytes into a window that is as wide as RAM. */
static int ssd1357_clear(struct tinyoled_panel *panel, const struct tinyoled_window *window,
			 unsigned int size)
{
	static const u8 dark[SSD1357_RAM_SIDE];
	int ret;

	ret = ssd1357_open_window(panel, window);
	if (ret)
		return ret;

	return tinyoled_bus_write_rows(panel->bus, TINYOLED_DATA, dark, sizeof(dark),
				       window->rows * size, 0);
}

/* The maker's init scans all 128 rows, and no datasheet says whether the lower 64 can show. */
static int ssd1357_clear_hidden(struct tinyoled_panel *panel, unsigned int first,
				unsigned int count)
{
	const struct tinyoled_window window = { 0, panel->desc.height + first, SSD1357_RAM_SIDE,
						count };
	const struct ssd1357 *chip = panel->priv;
	int ret;

	/* The datasheet does not say what a lit glass shows while the depth is another. */
	if (chip->refreshing)
		return ssd1357_clear(panel, &window, panel->desc.cell_bytes);

	/* The depth of one byte a pixel is the quickest to write. */
	ret = ssd1357_set_depth(panel, ssd1357_formats[SSD1357_MONO].depth);
	if (ret)
		return ret;

	ret = ssd1357_clear(panel, &window, 1);
	if (ret)
		return ret;

	return ssd1357_set_depth(panel, chip->depth);
}

/* D/C tells an opcode from an argument, so a command that was cut short needs no filler. */
static int ssd1357_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	bool darken = mode != TINYOLED_INIT_REFRESH;
	const u8 common[] = {
		SSD1357_LOCK, 1, SSD1357_UNLOCKED,
		darken ? SSD1357_DISPLAY_OFF : SSD1357_NO_OP, 0,
		/* The maker leaves these two to reset, which may not be wired. */
		SSD1357_STOP_SCROLL, 0,
		SSD1357_MASTER_CURRENT, 1, 0x0f,
		SSD1357_OFFSET, 1, 0,
		SSD1357_SHOW_RAM, 0,
	};
	const struct ssd1357_module *module = panel->desc.data;
	struct ssd1357 *chip = panel->priv;
	int ret;

	chip->refreshing = !darken;

	ret = tinyoled_send_with_data(panel, common, sizeof(common));
	if (ret)
		return ret;

	ret = tinyoled_send_with_data(panel, module->settings, module->settings_len);
	if (ret)
		return ret;

	return ssd1357_set_depth(panel, chip->depth);
}

/* Sends each of @count cells as a pixel with its gray in the top bits of all three colours. */
static int ssd1357_send_grays(struct tinyoled_panel *panel, const u8 *cells, unsigned int count)
{
	const u32 three_colours = tinyoled_hidden(0x040404);
	unsigned int size = panel->desc.cell_bytes;
	u8 pixels[3 * SSD1357_RAM_SIDE + 1];

	if (size == 1)
		return tinyoled_bus_data(panel->bus, cells, count);

	if (size == 2) {
		for (unsigned int i = 0; i < count; i++)
			put_unaligned_be16((cells[i] & 0x0f) * 0x1082, pixels + 2 * i);
	} else {
#pragma GCC unroll 8
		for (unsigned int i = 0; i < count; i++)
			tinyoled_store32(pixels + 3 * i, (cells[i] & 0x0f) * three_colours);
	}

	return tinyoled_bus_data(panel->bus, pixels, count * size);
}

static int ssd1357_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			 const struct tinyoled_write *write)
{
	const u8 *cells = tinyoled_window_start(frame, &write->ranges);
	unsigned int columns = write->ranges.columns;
	int ret;

	ret = ssd1357_open_window(panel, &write->ranges);
	for (unsigned int sent = 0; sent < write->cells && !ret; sent += columns) {
		ret = ssd1357_send_grays(panel, cells, min(columns, write->cells - sent));
		cells += tinyoled_frame_columns(frame);
	}

	return ret;
}

static int ssd1357_set_start_line(struct tinyoled_panel *panel, unsigned int row)
{
	const u8 line = row;

	return ssd1357_send(panel, SSD1357_START_LINE, &line, 1);
}

static int ssd1357_set_brightness(struct tinyoled_panel *panel)
{
	const u8 currents[] = { panel->brightness, panel->brightness, panel->brightness };

	return ssd1357_send(panel, SSD1357_CURRENTS, currents, sizeof(currents));
}

/* Sends a table with @stride entries for each level. Those in between only need to rise. */
static int ssd1357_send_table(struct tinyoled_panel *panel, u8 opcode, unsigned int stride)
{
	unsigned int count = (TINYOLED_GRAYS + 1) * stride - 1;
	u8 table[4 * (TINYOLED_GRAYS + 1)];

	for (unsigned int i = 0; i < count; i++) {
		unsigned int level = min(i / stride + 1, TINYOLED_GRAYS);

		table[i] = panel->grays.widths[level - 1] + i + 1 - level * stride;
	}

	return ssd1357_send(panel, opcode, table, count);
}

static int ssd1357_set_grays(struct tinyoled_panel *panel)
{
	struct ssd1357 *chip = panel->priv;
	int ret;

	chip->has_own_grays = tinyoled_has_own_grays(&panel->grays);
	if (!chip->has_own_grays)
		return ssd1357_send(panel, SSD1357_LINEAR_GRAYS, NULL, 0);

	ret = ssd1357_send_table(panel, SSD1357_GRAYS, 4);
	if (ret)
		return ret;

	ret = ssd1357_send_table(panel, SSD1357_GRAYS_A, 2);
	if (ret)
		return ret;

	return ssd1357_send_table(panel, SSD1357_GRAYS_C, 2);
}

static int ssd1357_set_lit(struct tinyoled_panel *panel, bool lit)
{
	return ssd1357_send(panel, lit ? SSD1357_DISPLAY_ON : SSD1357_DISPLAY_OFF, NULL, 0);
}

static int ssd1357_release(struct tinyoled_panel *panel)
{
	static const u8 commands[] = {
		SSD1357_COLUMNS, 2, 0, SSD1357_RAM_SIDE - 1,
		SSD1357_ROWS, 2, 0, SSD1357_RAM_SIDE - 1,
		SSD1357_START_LINE, 1, 0,
	};

	return tinyoled_send_with_data(panel, commands, sizeof(commands));
}

static const char *bad_window(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] > args[1] ? "the end lies before the start" : NULL;
}

static const char *bad_scroll(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return bad_window(panel, args + 1, 2);
}

static const char *bad_read(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return "RAM cannot be read over SPI or I2C";
}

static const char *bad_remap(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] & SSD1357_REMAP_RESERVED || args[1] & ~SSD1357_DUAL_COM ?
	       "a reserved bit is set" : NULL;
}

static const char *bad_phases(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] & 0x0f ? NULL : "a phase cannot be 0";
}

static const char *bad_clock(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return (args[0] & 0x0f) > 8 ? "the divider ends at 8" : NULL;
}

static const char *bad_channel(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	const struct ssd1357 *chip = panel->priv;

	return chip->has_own_grays ? tinyoled_grays_fall(panel, args, count) : "b8 must come first";
}

static const char *bad_lock(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] == SSD1357_UNLOCKED || args[0] == SSD1357_LOCKED ? NULL :
	       "only 12 and 16 are defined";
}

static const struct tinyoled_command ssd1357_command_rows[] = {
	{ SSD1357_COLUMNS, SSD1357_COLUMNS, TINYOLED_ARGS(2, { 0, 127 }), bad_window },
	{ SSD1357_WRITE_RAM, SSD1357_WRITE_RAM },
	{ SSD1357_READ_RAM, SSD1357_READ_RAM, .objection = bad_read },
	{ SSD1357_ROWS, SSD1357_ROWS, TINYOLED_ARGS(2, { 0, 127 }), bad_window },
	{ SSD1357_SCROLL, SSD1357_SCROLL,
	  TINYOLED_ARGS(5, { 0, 255 }, { 0, 127 }, { 0, 127 }, { 0, 0 }, { 1, 3 }), bad_scroll },
	{ SSD1357_STOP_SCROLL, SSD1357_START_SCROLL },
	{ SSD1357_REMAP, SSD1357_REMAP, TINYOLED_ARGS(2, { 0, 255 }), bad_remap },
	{ SSD1357_START_LINE, SSD1357_OFFSET, TINYOLED_ARGS(1, { 0, 127 }) },
	{ SSD1357_ALL_DARK, SSD1357_INVERSE },
	{ SSD1357_DISPLAY_OFF, SSD1357_DISPLAY_ON },
	{ SSD1357_PHASES, SSD1357_PHASES, TINYOLED_ARGS(1, { 0x11, 0xff }), bad_phases },
	{ SSD1357_CLOCK, SSD1357_CLOCK, TINYOLED_ARGS(1, { 0, 255 }), bad_clock },
	{ SSD1357_SECOND_PRECHARGE, SSD1357_SECOND_PRECHARGE, TINYOLED_ARGS(1, { 1, 15 }) },
	{ SSD1357_GRAYS, SSD1357_GRAYS, TINYOLED_ARGS(63, { 0, 180 }), tinyoled_grays_fall },
	{ SSD1357_LINEAR_GRAYS, SSD1357_LINEAR_GRAYS },
	{ SSD1357_PRECHARGE_VOLTAGE, SSD1357_PRECHARGE_VOLTAGE, TINYOLED_ARGS(1, { 0, 31 }) },
	{ SSD1357_GRAYS_A, SSD1357_GRAYS_C, TINYOLED_ARGS(31, { 0, 180 }), bad_channel },
	{ SSD1357_VCOMH, SSD1357_VCOMH, TINYOLED_ARGS(1, { 0, 7 }) },
	{ SSD1357_CURRENTS, SSD1357_CURRENTS, TINYOLED_ARGS(3, { 0, 255 }) },
	{ SSD1357_MASTER_CURRENT, SSD1357_MASTER_CURRENT, TINYOLED_ARGS(1, { 0, 15 }) },
	{ SSD1357_MULTIPLEX, SSD1357_MULTIPLEX, TINYOLED_ARGS(1, { 3, 127 }) },
	{ SSD1357_NO_OP, SSD1357_NO_OP },
	{ SSD1357_LOCK, SSD1357_LOCK, TINYOLED_ARGS(1, { 0, 255 }), bad_lock },
};

static int ssd1357_command(struct tinyoled_panel *panel, const u8 *bytes, size_t len)
{
	struct ssd1357 *chip = panel->priv;

	if (bytes[0] == SSD1357_GRAYS || bytes[0] == SSD1357_LINEAR_GRAYS)
		chip->has_own_grays = bytes[0] == SSD1357_GRAYS;

	return ssd1357_send(panel, bytes[0], bytes + 1, len - 1);
}

/* The chip's inverse is left unused, since it would light the hidden rows. */
static const struct tinyoled_controller ssd1357_controller = {
	/* The datasheet does not say where a write leaves the pointer. */
	.addressing = TINYOLED_WHOLE_WINDOWS,
	.configure = ssd1357_configure,
	.init = ssd1357_init,
	.write = ssd1357_write,
	.set_start_line = ssd1357_set_start_line,
	.clear_hidden = ssd1357_clear_hidden,
	.set_brightness = ssd1357_set_brightness,
	.set_grays = ssd1357_set_grays,
	/* Three unused entries of the table come before each level, and after the last. */
	.gray_limits = { .first = { 3, 121 }, .step = { 4, 122 }, .last = { 59, 177 } },
	.set_lit = ssd1357_set_lit,
	.release = ssd1357_release,
};

static const u8 weo012864u_settings[] = {
	SSD1357_PHASES, 1, 0xff,		/* 30 clocks each */
	SSD1357_CLOCK, 1, 0x20,			/* undivided */
	SSD1357_SECOND_PRECHARGE, 1, 0x0f,
	SSD1357_PRECHARGE_VOLTAGE, 1, 0x1f,	/* 0.5133 VCC */
	SSD1357_VCOMH, 1, 0x07,			/* 0.86 VCC */
	SSD1357_MULTIPLEX, 1, 0x7f,		/* twice the glass's rows, for dual COM */
};

static const struct tinyoled_panel_desc weo012864u = {
	.controller = &ssd1357_controller,
	.commands = &(const struct tinyoled_command_table){
		.rows = ssd1357_command_rows,
		.count = ARRAY_SIZE(ssd1357_command_rows),
		.send = ssd1357_command,
	},
	.width = 128,
	.height = 64,
	.hidden_rows = 64,
	.unconfirmed.ram_rows = SSD1357_RAM_SIDE,
	.width_mm = 61,
	.height_mm = 31,
	/* The maker gives this rate for its init. */
	.refresh_hz = 105,
	.max_spi_hz = 10000000,
	.max_i2c_hz = 400000,
	.brightness = 0xaf,
	.max_brightness = 0xff,
	.logic_supply = "vdd",
	.drive_supply = "vcc",
	.timing = { .logic_on_ms = 300, .drive_off_ms = 100 },
	.data = &(const struct ssd1357_module){
		.remap = 0x12,	/* columns and scan reversed, no COM split */
		.settings = weo012864u_settings,
		.settings_len = sizeof(weo012864u_settings),
	},
};

static const struct of_device_id ssd1357_of_match[] = {
	{ .compatible = "winstar,weo012864u", .data = &weo012864u },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1357_of_match);

static const struct spi_device_id ssd1357_spi_ids[] = {
	{ .name = "weo012864u" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1357_spi_ids);

static const struct i2c_device_id ssd1357_i2c_ids[] = {
	{ .name = "weo012864u", .driver_data = (kernel_ulong_t)&weo012864u },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssd1357_i2c_ids);

static struct tinyoled_driver ssd1357_driver = {
	.name = "tinyoled-ssd1357",
	.buses = TINYOLED_ON_SPI | TINYOLED_ON_I2C,
	.of_match = ssd1357_of_match,
	.spi_ids = ssd1357_spi_ids,
	.i2c_ids = ssd1357_i2c_ids,
};
module_tinyoled_driver(ssd1357_driver);

MODULE_DESCRIPTION("DRM driver for OLED modules with a Solomon SSD1357");
MODULE_LICENSE("GPL");
