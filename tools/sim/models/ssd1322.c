// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1322 (datasheet 1.2), and the glass of its boards.
 */

#include <linux/array_size.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "model.h"

#define SEGMENTS	480
#define ROWS		128
#define GLASS_ROWS	64
#define BRIGHTEST	15

/* The two arguments of a0 */
#define DOWN_FIRST		BIT(0)
#define COLUMNS_MIRRORED	BIT(1)
#define NIBBLES_IN_ORDER	BIT(2)
#define SCAN_REVERSED		BIT(4)
#define SCAN_ALTERNATES		BIT(5)
#define DUAL_COM		0x11

#define LINEAR_GRAYS { 0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112 }

/* The opcodes a4 to a7 */
enum mode { ALL_DARK, ALL_LIT, NORMAL, INVERSE };

/* Pixel x hangs on the segment @first + x * @step. */
struct glass {
	int first;
	int step;
};

/**
 * struct ssd1322 - the state that is not a setting of the command table
 * @last_opcode: the last one that it has received
 * @in_column: the first byte of a column has come, and the second has not
 * @partial: partial display is on
 */
struct ssd1322 {
	u8 last_opcode;
	bool in_column;
	bool partial;
};

static void on_opcode(struct sim_chip *chip, u8 opcode)
{
	struct ssd1322 *state = chip->state;

	if (state->in_column)
		sim_report(chip, SIM_STATE, "an opcode in the middle of a column");

	if (state->last_opcode == 0xb8 && opcode != 0x00)
		sim_report(chip, SIM_STATE, "b8 without 00");

	/* The datasheet does not say where the next 5c would go on. */
	if (state->last_opcode == 0x5c) {
		chip->column.lost = 0xff;
		chip->row.lost = 0xff;
	}

	state->last_opcode = opcode;
	state->in_column = false;
}

static void write_nibble(struct sim_chip *chip, unsigned int nibble, u8 level)
{
	u8 remap = sim_setting(chip, 0xa0);
	unsigned int place = 4 * chip->column.at + (remap & NIBBLES_IN_ORDER ? nibble : 3 - nibble);

	if (remap & COLUMNS_MIRRORED)
		place = SEGMENTS - 1 - place;
	chip->ram[chip->row.at * SEGMENTS + place] = level;
}

static void write_ram(struct sim_chip *chip, u8 byte)
{
	const struct glass *glass = chip->model->data;
	struct ssd1322 *state = chip->state;

	if (sim_locked(chip))
		return;

	if (state->last_opcode != 0x5c)
		return sim_report(chip, SIM_DC, "data that belongs to no command");

	if (chip->column.lost || chip->row.lost)
		return sim_report(chip, SIM_STATE, "data while the RAM pointer is undefined");

	if (abs(glass->step) == 2 && byte >> 4 != (byte & 0x0f))
		sim_report(chip, SIM_ARGUMENT, "two levels for the two segments of a pixel");

	write_nibble(chip, 2 * state->in_column, byte >> 4);
	write_nibble(chip, 2 * state->in_column + 1, byte & 0x0f);

	state->in_column = !state->in_column;
	if (state->in_column)
		return;

	if (sim_setting(chip, 0xa0) & DOWN_FIRST)
		sim_advance(&chip->row, &chip->column);
	else
		sim_advance(&chip->column, &chip->row);
}

static void run_read(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_report(chip, SIM_STATE, "5d on a bus that cannot read");
}

static bool valid_remap(const struct sim_chip *chip, const u8 *args)
{
	return !(args[0] & 0xc8) &&
	       (args[1] == 0x01 || (args[1] == DUAL_COM && !(args[0] & SCAN_ALTERNATES)));
}

/* The datasheet does not say whether this moves what RAM holds already. */
static void run_remap(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if ((args[0] ^ sim_setting(chip, 0xa0)) & (COLUMNS_MIRRORED | NIBBLES_IN_ORDER))
		sim_forget_ram(chip);
}

static void run_partial(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	((struct ssd1322 *)chip->state)->partial = opcode == 0xa8;
}

static bool valid_phases(const struct sim_chip *chip, const u8 *args)
{
	return (args[0] & 0x0f) >= 2 && args[0] >> 4 >= 3;
}

static bool valid_clock(const struct sim_chip *chip, const u8 *args)
{
	return (args[0] & 0x0f) <= 10;
}

static bool valid_enhancement_a(const struct sim_chip *chip, const u8 *args)
{
	return (args[0] == 0xa0 || args[0] == 0xa2) && (args[1] == 0xfd || args[1] == 0xb5);
}

static bool valid_enhancement_b(const struct sim_chip *chip, const u8 *args)
{
	return (args[0] == 0xa2 || args[0] == 0x82) && args[1] == 0x20;
}

static bool valid_grays(const struct sim_chip *chip, const u8 *args)
{
	return sim_rising(args, BRIGHTEST);
}

static void run_linear_grays(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	static const u8 linear[] = LINEAR_GRAYS;

	memcpy(chip->settings[0xb8], linear, sizeof(linear));
}

static const struct sim_command commands[] = {
	{ 0x00, .action = true },						/* apply b8 */
	{ 0x15, .args = 2, .ignored = 0x80, .max = 0x77, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x5c, .action = true },						/* write RAM */
	{ 0x5d, .action = true, .run = run_read },
	{ 0x75, .args = 2, .ignored = 0x80, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0xa0, .args = 2, .reset = { 0x00, 0x01 }, .valid = valid_remap, .run = run_remap },
	{ 0xa1, .args = 1, .ignored = 0x80 },					/* start line */
	{ 0xa2, .args = 1, .ignored = 0x80 },					/* offset */
	{ 0xa4, .opcode_bits = 3, .reset = { NORMAL } },
	{ 0xa8, .args = 2, .max = 0x7f, .action = true, .valid = sim_valid_window,
	  .run = run_partial },
	{ 0xa9, .action = true, .run = run_partial },
	{ 0xab, .args = 1, .max = 1, .reset = { 1 } },				/* regulator */
	{ 0xae, .opcode_bits = 1, .run = sim_run_display },
	{ 0xb1, .args = 1, .reset = { 0x74 }, .valid = valid_phases },
	{ 0xb3, .args = 1, .reset = { 0x50 }, .valid = valid_clock },
	{ 0xb4, .args = 2, .reset = { 0xa2, 0xb5 }, .valid = valid_enhancement_a },
	{ 0xb5, .args = 1, .max = 15, .reset = { 0x0a } },			/* GPIOs */
	{ 0xb6, .args = 1, .max = 15, .reset = { 8 } },				/* pre-charge */
	{ 0xb8, .args = 15, .max = 180, .reset = LINEAR_GRAYS, .valid = valid_grays },
	{ 0xb9, .action = true, .run = run_linear_grays },
	{ 0xbb, .args = 1, .max = 0x1f, .reset = { 0x17 } },			/* its voltage */
	{ 0xbe, .args = 1, .max = 7, .reset = { 4 } },				/* VCOMH */
	{ 0xc1, .args = 1, .reset = { 0x7f } },					/* contrast */
	{ 0xc7, .args = 1, .max = 15, .reset = { 15 } },			/* its master */
	{ 0xca, .args = 1, .ignored = 0x80, .min = 15, .reset = { 127 } },	/* multiplex */
	{ 0xd1, .args = 2, .reset = { 0xa2, 0x20 }, .valid = valid_enhancement_b },
	{ 0xfd, .args = 1, .reset = { 0x12 }, .valid = sim_valid_lock },
};

static void reset(struct sim_chip *chip)
{
	memset(chip->state, 0, sizeof(struct ssd1322));
}

static void check_lit(struct sim_chip *chip)
{
	if (chip->settings[0xa0][1] != DUAL_COM)
		sim_report(chip, SIM_STATE, "lit without dual COM");
	else if (sim_setting(chip, 0xca) >= GLASS_ROWS)
		sim_report(chip, SIM_ARGUMENT, "more than 64 rows with dual COM");

	if (!sim_setting(chip, 0xab))
		sim_report(chip, SIM_STATE, "lit while the core's regulator is off");

	if (((struct ssd1322 *)chip->state)->partial)
		sim_report(chip, SIM_UNMODELLED, "partial display");
}

/* The datasheet shows the start line only without dual COM. The model takes it to be the same. */
static u8 pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	const struct glass *glass = chip->model->data;
	enum mode mode = sim_setting(chip, 0xa4);
	int row = sim_scanned_row(GLASS_ROWS - 1 - y, ROWS, sim_setting(chip, 0xca) + 1,
				  sim_setting(chip, 0xa2), sim_setting(chip, 0xa1),
				  sim_setting(chip, 0xa0) & SCAN_REVERSED);

	if (row < 0 || mode == ALL_DARK)
		return 0;

	if (mode == ALL_LIT)
		return BRIGHTEST;

	return chip->ram[row * SEGMENTS + glass->first + (int)x * glass->step] ^
	       (mode == INVERSE ? BRIGHTEST : 0);
}

#define MODEL(text, across, reset_us, ...) { \
	.name = (text), .data = &(const struct glass){ __VA_ARGS__ }, \
	.glass = { .width = (across), .height = GLASS_ROWS, .brightest = BRIGHTEST }, \
	.limits = { \
		.spi_hz = 10000000, \
		.power_to_reset_ns = NSEC_PER_MSEC, \
		.reset_ns = (reset_us) * NSEC_PER_USEC, \
		.power_to_command_ns = 300 * NSEC_PER_MSEC, \
	}, \
	.segments = SEGMENTS, .rows = ROWS, .last_column = SEGMENTS / 4 - 1, .last_row = ROWS - 1, \
	.commands = commands, .command_count = ARRAY_SIZE(commands), .args_are_data = true, \
	.state_size = sizeof(struct ssd1322), .usual_drive = SIM_PIN_LOGIC, .reset = reset, \
	.on_opcode = on_opcode, .check_lit = check_lit, .ignores = sim_ignores_if_locked, \
	.write_ram = write_ram, .pixel = pixel }

static const struct sim_model usual = MODEL("ssd1322", 256, 100, 112, 1);
static const struct sim_model newhaven = MODEL("ssd1322-nhd", 128, 200, 367, -2);
static const struct sim_model zjy = MODEL("ssd1322-zjy", 256, 100, 383, -1);

const struct sim_model *const sim_ssd1322_family[] = { &usual, &newhaven, &zjy, NULL };
