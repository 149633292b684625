// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1322: 480x128 pixels of RAM in 16 grays. A column of its addresses is
 * two bytes wide, and arguments travel as data.
 */

#include "display/core/driver.h"

#define SSD1322_APPLY_GRAYS		0x00
#define SSD1322_COLUMNS			0x15
#define SSD1322_WRITE_RAM		0x5c
#define SSD1322_ROWS			0x75
#define SSD1322_REMAP			0xa0
#define SSD1322_START_LINE		0xa1
#define SSD1322_OFFSET			0xa2
#define SSD1322_SHOW_RAM		0xa6
#define SSD1322_INVERTED		0xa7
#define SSD1322_PARTIAL_OFF		0xa9
#define SSD1322_CORE_REGULATOR		0xab
#define SSD1322_DISPLAY_OFF		0xae
#define SSD1322_DISPLAY_ON		0xaf
#define SSD1322_PHASES			0xb1
#define SSD1322_CLOCK			0xb3
#define SSD1322_ENHANCEMENT_A		0xb4
#define SSD1322_GPIOS			0xb5
#define SSD1322_SECOND_PRECHARGE	0xb6
#define SSD1322_GRAYS			0xb8
#define SSD1322_LINEAR_GRAYS		0xb9
#define SSD1322_PRECHARGE_VOLTAGE	0xbb
#define SSD1322_VCOMH			0xbe
#define SSD1322_CONTRAST		0xc1
#define SSD1322_MASTER_CURRENT		0xc7
#define SSD1322_MULTIPLEX		0xca
#define SSD1322_ENHANCEMENT_B		0xd1
#define SSD1322_LOCK			0xfd

#define SSD1322_UNLOCKED		0x12
#define SSD1322_DUAL_COM		0x11

/* Each list is made of opcodes, each with the number of its arguments and those. */
#define ssd1322_send(panel, ...) \
	tinyoled_send_with_data(panel, (const u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))

/* The arguments of the makers' inits, and the size of their glass */
struct ssd1322_glass {
	u8 remap;
	u8 first_column;
	u8 phases;
	u8 vcomh;
	unsigned int width;
	unsigned int width_mm;
	unsigned int height_mm;
};

static const char *const ssd1322_glass_names[] = { "3.12", "nhd-2.7", "zjy" };

static const struct ssd1322_glass ssd1322_glasses[] = {
	{ 0x14, 0x1c, 0xe2, 0x07, 256, 77, 19 },
	{ 0x16, 0x1c, 0xf2, 0x04, 128, 61, 31 },
	{ 0x16, 0x18, 0xe2, 0x07, 256, 67, 17 },
};

static int ssd1322_configure(struct tinyoled_panel *panel)
{
	int index = tinyoled_property_choice(panel, "tinyoled,glass", ssd1322_glass_names,
					     ARRAY_SIZE(ssd1322_glass_names));
	struct tinyoled_panel_desc *desc = &panel->desc;
	const struct ssd1322_glass *glass;

	if (index < 0)
		return index;

	glass = &ssd1322_glasses[index];
	desc->data = glass;
	desc->width = glass->width;
	desc->width_mm = glass->width_mm;
	desc->height_mm = glass->height_mm;

	/* Each pixel of the narrow glass hangs on two segments. */
	desc->layout = glass->width == 128 ? TINYOLED_GRAY_BYTES : TINYOLED_GRAY4;

	return 0;
}

static int ssd1322_set_lit(struct tinyoled_panel *panel, bool lit)
{
	return ssd1322_send(panel, lit ? SSD1322_DISPLAY_ON : SSD1322_DISPLAY_OFF, 0);
}

/* D/C tells an opcode from an argument, so a command that was cut short needs no filler. */
static int ssd1322_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	const struct ssd1322_glass *glass = panel->desc.data;
	const u8 commands[] = {
		SSD1322_PARTIAL_OFF, 0,
		SSD1322_CLOCK, 1, 0x91,			/* divided by 2 */
		SSD1322_MULTIPLEX, 1, panel->desc.height - 1,
		SSD1322_OFFSET, 1, 0,
		SSD1322_REMAP, 2, glass->remap, SSD1322_DUAL_COM,
		SSD1322_GPIOS, 1, 0,
		SSD1322_CORE_REGULATOR, 1, 1,
		SSD1322_ENHANCEMENT_A, 2, 0xa0, 0xfd,	/* external VSL, better low grays */
		SSD1322_ENHANCEMENT_B, 2, 0xa2, 0x20,
		SSD1322_MASTER_CURRENT, 1, 0x0f,
		SSD1322_PHASES, 1, glass->phases,
		SSD1322_PRECHARGE_VOLTAGE, 1, 0x1f,
		SSD1322_SECOND_PRECHARGE, 1, 0x08,
		SSD1322_VCOMH, 1, glass->vcomh,
	};
	int ret;

	ret = ssd1322_send(panel, SSD1322_LOCK, 1, SSD1322_UNLOCKED);
	if (ret)
		return ret;

	if (mode != TINYOLED_INIT_REFRESH) {
		ret = ssd1322_set_lit(panel, false);
		if (ret)
			return ret;
	}

	return tinyoled_send_with_data(panel, commands, sizeof(commands));
}

/* The write is widened to whole columns of the chip. @frame has the right cells there too. */
static int ssd1322_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			 const struct tinyoled_write *write)
{
	const struct ssd1322_glass *glass = panel->desc.data;
	const struct tinyoled_window *needed = &write->ranges;
	unsigned int first = needed->column / 2, last = (needed->column + needed->columns - 1) / 2;
	unsigned int rest = write->cells % needed->columns;
	struct tinyoled_write wide = *write;
	int ret;

	wide.ranges.column = 2 * first;
	wide.ranges.columns = 2 * (last + 1 - first);
	wide.cells = write->cells / needed->columns * wide.ranges.columns;
	if (rest)
		wide.cells += round_up(needed->column % 2 + rest, 2);

	ret = ssd1322_send(panel,
			   SSD1322_COLUMNS, 2, glass->first_column + first,
					       glass->first_column + last,
			   SSD1322_ROWS, 2, needed->row, needed->row + needed->rows - 1,
			   SSD1322_WRITE_RAM, 0);
	if (ret)
		return ret;

	return tinyoled_send_cells(panel, frame, &wide);
}

static int ssd1322_set_start_line(struct tinyoled_panel *panel, unsigned int row)
{
	return ssd1322_send(panel, SSD1322_START_LINE, 1, row);
}

static int ssd1322_set_inverted(struct tinyoled_panel *panel, bool inverted)
{
	return ssd1322_send(panel, inverted ? SSD1322_INVERTED : SSD1322_SHOW_RAM, 0);
}

static int ssd1322_set_brightness(struct tinyoled_panel *panel)
{
	return ssd1322_send(panel, SSD1322_CONTRAST, 1, panel->brightness);
}

static int ssd1322_set_grays(struct tinyoled_panel *panel)
{
	u8 commands[2 + TINYOLED_GRAYS + 2] = {
		SSD1322_GRAYS, TINYOLED_GRAYS, [2 + TINYOLED_GRAYS] = SSD1322_APPLY_GRAYS, 0,
	};

	if (!tinyoled_has_own_grays(&panel->grays))
		return ssd1322_send(panel, SSD1322_LINEAR_GRAYS, 0);

	memcpy(commands + 2, panel->grays.widths, TINYOLED_GRAYS);

	return tinyoled_send_with_data(panel, commands, sizeof(commands));
}

static int ssd1322_release(struct tinyoled_panel *panel)
{
	return ssd1322_send(panel, SSD1322_COLUMNS, 2, 0, 0x77, SSD1322_ROWS, 2, 0, 0x7f,
			    SSD1322_START_LINE, 1, 0, SSD1322_SHOW_RAM, 0);
}

static const struct tinyoled_controller ssd1322_controller = {
	/* The datasheet does not say where a write leaves the pointer. */
	.addressing = TINYOLED_WHOLE_WINDOWS,
	.configure = ssd1322_configure,
	.init = ssd1322_init,
	.write = ssd1322_write,
	.set_start_line = ssd1322_set_start_line,
	.set_inverted = ssd1322_set_inverted,
	.set_brightness = ssd1322_set_brightness,
	.set_grays = ssd1322_set_grays,
	.gray_limits = { .first = { 0, 166 }, .step = { 1, 167 }, .last = { 14, 180 } },
	.set_lit = ssd1322_set_lit,
	.release = ssd1322_release,
};

static const struct tinyoled_panel_desc ssd1322_board = {
	.controller = &ssd1322_controller,
	.height = 64,
	.ram_rows = 128,
	/* 1.94 MHz / (2 * 141 clocks * 64 rows). No datasheet gives this oscillator's rate. */
	.refresh_hz = 107,
	.max_spi_hz = 10000000,
	.brightness = 0x9f,
	.max_brightness = 0xff,
	/* The boards make VCC themselves. */
	.logic_supply = "vdd",
	.timing = { .logic_on_ms = 300, .drive_off_ms = 100 },
};

static const struct of_device_id ssd1322_of_match[] = {
	{ .compatible = "tinyoled,ssd1322-board", .data = &ssd1322_board },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1322_of_match);

static const struct spi_device_id ssd1322_spi_ids[] = {
	{ .name = "ssd1322-board" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssd1322_spi_ids);

static struct tinyoled_driver ssd1322_driver = {
	.name = "tinyoled-ssd1322",
	.buses = TINYOLED_ON_SPI,
	.of_match = ssd1322_of_match,
	.spi_ids = ssd1322_spi_ids,
};
module_tinyoled_driver(ssd1322_driver);

MODULE_DESCRIPTION("DRM driver for OLED modules with a Solomon SSD1322");
MODULE_LICENSE("GPL");
