// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1327 (datasheet 1.8), and the glass of the Raystar REX128128D
 * and of Waveshare's 1.5-inch board.
 */

#include <linux/array_size.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "ssd1327.h"

#define SEGMENTS	128
#define ROWS		128

/* The opcodes a4 to a7 */
enum mode { NORMAL, ALL_LIT, ALL_DARK, INVERSE };

#define LINEAR_GRAYS { 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28 }

void sim_run_remap(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	/* The datasheet does not say whether this moves what RAM holds already. */
	if ((args[0] ^ sim_setting(chip, 0xa0)) & COLUMNS_MIRRORED)
		sim_forget_ram(chip);
}

void sim_write_pair(struct sim_chip *chip, u8 byte)
{
	u8 remap = sim_setting(chip, 0xa0), column = chip->column.at;
	unsigned int pair = remap & COLUMNS_MIRRORED ? chip->model->last_column - column : column;
	u8 *pixels = &chip->ram[chip->row.at * chip->model->segments + 2 * pair];

	pixels[0] = remap & NIBBLES_SWAPPED ? byte >> 4 : byte & 0x0f;
	pixels[1] = remap & NIBBLES_SWAPPED ? byte & 0x0f : byte >> 4;

	if (remap & DOWN_FIRST)
		sim_advance(&chip->row, &chip->column);
	else
		sim_advance(&chip->column, &chip->row);
}

/* The same on a chip with a lock, and a regulator for its core */
void sim_write_guarded_pair(struct sim_chip *chip, u8 byte)
{
	if (sim_locked(chip))
		return;

	if (sim_setting(chip, 0xab))
		sim_write_pair(chip, byte);
	else
		sim_report(chip, SIM_STATE, "data while the core's regulator is off");
}

/* What a segment shows on a line that scans @row, or that is dark if @row is negative */
u8 sim_gray_at(const struct sim_chip *chip, unsigned int segment, int row)
{
	enum mode mode = sim_setting(chip, 0xa4);

	if (row < 0 || mode == ALL_DARK)
		return 0;

	if (mode == ALL_LIT)
		return BRIGHTEST;

	return chip->ram[row * chip->model->segments + segment] ^ (mode == INVERSE ? BRIGHTEST : 0);
}

static bool valid_scroll(const struct sim_chip *chip, const u8 *args)
{
	return !args[0] && args[1] <= args[3] && args[2] <= 7 && args[4] <= args[5] &&
	       args[5] < SEGMENTS / 2 && !args[6];
}

/* On upright glass, the segments count from the right. */
static void run_scroll(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_scroll_set_up(chip, &(const struct sim_scroll){
		{ { SEGMENTS - 2 * (args[5] + 1), args[1], 2 * (args[5] + 1 - args[4]),
		    args[3] + 1 - args[1], opcode == 0x26 ? -2 : 2 } },
		sim_scroll_step_ns(args[2], 256, 101),
	});
}

static bool valid_grays(const struct sim_chip *chip, const u8 *args)
{
	u8 phases = sim_setting(chip, 0xb1);

	return sim_rising(args, BRIGHTEST) && args[BRIGHTEST - 1] > (phases >> 4) + (phases & 0x0f);
}

static void run_linear_grays(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	static const u8 linear[BRIGHTEST] = LINEAR_GRAYS;

	memcpy(chip->settings[0xb8], linear, sizeof(linear));
}

static const struct sim_command commands[] = {
	{ 0x15, .args = 2, .ignored = 0xc0, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x26, .args = 7, .ignored = 0x80, .action = true, .valid = valid_scroll,
	  .run = run_scroll },
	{ 0x27, .args = 7, .ignored = 0x80, .action = true, .valid = valid_scroll,
	  .run = run_scroll },
	{ 0x2e, .opcode_bits = 1, .action = true, .run = sim_run_scrolling },
	{ 0x75, .args = 2, .ignored = 0x80, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x81, .args = 1, .reset = { 0x7f } },					/* contrast */
	{ 0x84, .opcode_bits = 1, .action = true },				/* no-op */
	{ 0x86, .action = true },						/* no-op */
	{ 0xa0, .args = 1, .zeros = 0xa8, .run = sim_run_remap },
	{ 0xa1, .args = 1, .ignored = 0x80 },					/* start line */
	{ 0xa2, .args = 1, .ignored = 0x80 },					/* offset */
	{ 0xa4, .opcode_bits = 3 },						/* mode */
	{ 0xa8, .args = 1, .ignored = 0x80, .min = 15, .reset = { 127 } },	/* multiplex */
	{ 0xab, .args = 1, .max = 1, .reset = { 1 } },				/* regulator */
	{ 0xae, .opcode_bits = 1, .run = sim_run_display },
	{ 0xb1, .args = 1, .reset = { 0x74 }, .valid = sim_valid_phases },
	{ 0xb2, .action = true },						/* no-op */
	{ 0xb3, .args = 1 },							/* clock */
	{ 0xb5, .args = 1, .max = 3, .reset = { 2 } },				/* GPIO */
	{ 0xb6, .args = 1, .ignored = 0xf0, .reset = { 4 } },			/* pre-charge */
	{ 0xb8, .args = 15, .ignored = 0xc0, .min = 1, .reset = LINEAR_GRAYS,
	  .valid = valid_grays },
	{ 0xb9, .action = true, .run = run_linear_grays },
	{ 0xbb, .action = true },						/* no-op */
	{ 0xbc, .args = 1, .max = 15, .reset = { 5 } },				/* its voltage */
	{ 0xbe, .args = 1, .max = 7, .reset = { 5 } },				/* VCOMH */
	{ 0xd5, .args = 1, .min = 0x60, .max = 0x63, .reset = { 0x60 } },	/* functions */
	{ 0xfd, .args = 1, .reset = { 0x12 }, .valid = sim_valid_lock },
};

static u8 pixel_at(const struct sim_chip *chip, unsigned int segment, unsigned int pad)
{
	u8 remap = sim_setting(chip, 0xa0);
	unsigned int line = remap & SCAN_ALTERNATES ? sim_alternating_line(pad, ROWS) : pad;
	int row = sim_scanned_row(line, ROWS, sim_setting(chip, 0xa8) + 1, sim_setting(chip, 0xa2),
				  sim_setting(chip, 0xa1), remap & SCAN_REVERSED);

	return sim_gray_at(chip, segment, row);
}

/*
 * This wiring is inferred from the maker's init. No drawing says which pixels
 * the round glass lacks, so the corners count as visible.
 */
static u8 pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	return pixel_at(chip, 127 - x, sim_alternating_pad(127 - y, ROWS));
}

#define SSD1327 \
	.glass = { .width = 128, .height = 128, .brightest = BRIGHTEST }, \
	.limits = { \
		.spi_hz = NSEC_PER_SEC / 160, \
		.i2c_hz = 400000, \
		.power_to_reset_ns = NSEC_PER_MSEC, \
		.reset_ns = 100 * NSEC_PER_USEC, \
		.power_to_command_ns = 300 * NSEC_PER_MSEC, \
	}, \
	.segments = SEGMENTS, .rows = ROWS, .last_column = SEGMENTS / 2 - 1, .last_row = ROWS - 1, \
	.commands = commands, .command_count = ARRAY_SIZE(commands), \
	.ignores = sim_ignores_if_locked, .write_ram = sim_write_guarded_pair, .pixel = pixel

static const struct sim_model rex128128d = {
	SSD1327,
	.name = "rex128128d",
	.usual_drive = SIM_PIN_VCC,
};

/* The board makes VCC from its one supply. */
static const struct sim_model waveshare_1in5 = {
	SSD1327,
	.name = "waveshare-1in5",
	.usual_drive = SIM_PIN_LOGIC,
};

const struct sim_model *const sim_ssd1327_family[] = { &rex128128d, &waveshare_1in5, NULL };
