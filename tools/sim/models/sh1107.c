// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Sino Wealth SH1107 (datasheet 2.1), and the glass of its boards. The chip's
 * columns are COM lines and its rows are segments. The model keeps RAM as it is addressed.
 */

#include <linux/array_size.h>
#include <linux/kstrtox.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "model.h"

#define SIDE	128

/**
 * struct glass - how a glass is wired, as inferred from the inits that work on it
 * @first_com: the first line that it uses
 * @first_segment: the same for the segments
 * @landscape: x runs along the segments, and y against the lines
 */
struct glass {
	unsigned int first_com;
	unsigned int first_segment;
	bool landscape;
};

/**
 * struct sh1107 - the state that is not a setting of the command table
 * @shift: the glass starts this many lines further on, and wraps around
 * @modifying: e0 has come, and no ee since
 */
struct sh1107 {
	unsigned int shift;
	bool modifying;
};

static void run_pointer(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (opcode >= 0xb0)
		chip->row.at = opcode & 0x0f;
	else if (opcode >= 0x10)
		chip->column.at = (opcode & 0x07) << 4 | (chip->column.at & 0x0f);
	else
		chip->column.at = (chip->column.at & 0x70) | opcode;
}

/* Each axis wraps to 0, and never moves the other. */
static void advance_pointer(struct sim_chip *chip)
{
	struct sim_axis *axis = sim_setting(chip, 0x20) ? &chip->row : &chip->column;

	axis->at = axis->at == axis->last ? 0 : axis->at + 1;
}

static u8 *pointed_at(struct sim_chip *chip, unsigned int bit)
{
	return &chip->ram[(8 * chip->row.at + bit) * SIDE + chip->column.at];
}

static void write_ram(struct sim_chip *chip, u8 byte)
{
	for (unsigned int bit = 0; bit < 8; bit++)
		*pointed_at(chip, bit) = byte >> bit & 1;
	advance_pointer(chip);
}

static u8 read_ram(struct sim_chip *chip)
{
	u8 byte = 0;

	for (unsigned int bit = 0; bit < 8; bit++)
		byte |= (*pointed_at(chip, bit) & 1) << bit;
	advance_pointer(chip);

	return byte;
}

/* The datasheet does not say whether this moves what RAM holds already. */
static void run_remap(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (opcode - 0xa0 != sim_setting(chip, 0xa0))
		sim_forget_ram(chip);
}

static void run_converter(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (chip->display_on)
		sim_report(chip, SIM_SUPPLY, "converter switched while the display is on");
}

static void run_modify(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	((struct sh1107 *)chip->state)->modifying = opcode == 0xe0;
}

static const struct sim_command commands[] = {
	{ 0x00, .opcode_bits = 0x0f, .action = true, .run = run_pointer },
	{ 0x10, .opcode_bits = 0x07, .action = true, .run = run_pointer },
	{ 0x20, .opcode_bits = 1 },						/* addressing */
	{ 0x81, .args = 1, .reset = { 0x80 } },					/* contrast */
	{ 0xa0, .opcode_bits = 1, .run = run_remap },
	{ 0xa4, .opcode_bits = 1 },						/* all lit */
	{ 0xa6, .opcode_bits = 1 },						/* inverse */
	{ 0xa8, .args = 1, .ignored = 0x80, .reset = { SIDE - 1 } },		/* multiplex */
	{ 0xad, .args = 1, .min = 0x80, .max = 0x8f, .reset = { 0x81 }, .run = run_converter },
	{ 0xae, .opcode_bits = 1, .run = sim_run_display },
	{ 0xb0, .opcode_bits = 0x0f, .action = true, .run = run_pointer },
	{ 0xc0, .opcode_bits = 0x0f },						/* COM scan */
	{ 0xd3, .args = 1, .ignored = 0x80 },					/* offset */
	{ 0xd5, .args = 1, .reset = { 0x50 } },					/* clock */
	{ 0xd9, .args = 1, .min = 0x10, .reset = { 0x22 } },			/* phases */
	{ 0xdb, .args = 1, .reset = { 0x35 } },					/* VCOMH */
	{ 0xdc, .args = 1, .ignored = 0x80 },					/* start line */
	{ 0xe0, .action = true, .run = run_modify },
	{ 0xe3, .action = true },						/* no-op */
	{ 0xee, .action = true, .run = run_modify },
};

static void reset(struct sim_chip *chip)
{
	((struct sh1107 *)chip->state)->modifying = false;
}

static int set_option(struct sim_chip *chip, const char *key, const char *value)
{
	struct sh1107 *state = chip->state;

	return strcmp(key, "shift") ? -EINVAL : kstrtouint(value, 0, &state->shift);
}

static bool has_unconfirmed_start(const struct sim_chip *chip)
{
	return sim_setting(chip, 0xdc) && sim_setting(chip, 0xa8) < SIDE - 1;
}

/* Returns the column of RAM on a line of the glass, or -1 if the line is dark. */
static int scanned_column(const struct sim_chip *chip, unsigned int line)
{
	const struct glass *glass = chip->model->data;
	const struct sh1107 *state = chip->state;
	bool stays = has_unconfirmed_start(chip) && sim_ignores_unconfirmed(chip);

	return sim_scanned_row((glass->first_com + state->shift + line) % SIDE, SIDE,
			       sim_setting(chip, 0xa8) + 1, sim_setting(chip, 0xd3),
			       stays ? 0 : sim_setting(chip, 0xdc), sim_setting(chip, 0xc0) & 8);
}

static void check_lit(struct sim_chip *chip)
{
	const struct sim_glass *glass = &chip->model->glass;

	for (unsigned int line = 0; line < min(glass->width, glass->height); line++) {
		if (scanned_column(chip, line) < 0)
			sim_report(chip, SIM_STATE, "some lines of the glass are not scanned");
	}

	if (((struct sh1107 *)chip->state)->modifying)
		sim_report(chip, SIM_STATE, "e0 without ee");

	if (has_unconfirmed_start(chip))
		sim_unconfirmed(chip, "a start line with fewer than 128 lines");
}

static u8 pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	const struct glass *glass = chip->model->data;
	int column = scanned_column(chip, glass->landscape ? chip->model->glass.height - 1 - y : x);
	unsigned int segment = glass->first_segment + (glass->landscape ? x : y);
	unsigned int row = sim_setting(chip, 0xa0) ? SIDE - 1 - segment : segment;

	if (column < 0)
		return 0;

	if (sim_setting(chip, 0xa4))
		return 1;

	return chip->ram[row * SIDE + column] ^ sim_setting(chip, 0xa6);
}

/* The boards make the supply of the glass themselves, whether the converter is on or not. */
#define MODEL(text, across, down, ...) { \
	.name = (text), .data = &(const struct glass){ __VA_ARGS__ }, \
	.glass = { .width = (across), .height = (down), .brightest = 1 }, \
	.limits = { .spi_hz = 4000000, .i2c_hz = 400000, .reset_ns = 10 * NSEC_PER_USEC }, \
	.segments = SIDE, .rows = SIDE, .last_column = SIDE - 1, .last_row = SIDE / 8 - 1, \
	.commands = commands, .command_count = ARRAY_SIZE(commands), .has_status = true, \
	.status = 0x07, .state_size = sizeof(struct sh1107), .usual_drive = SIM_PIN_LOGIC, \
	.reset = reset, .set_option = set_option, .check_lit = check_lit, .read_ram = read_ram, \
	.write_ram = write_ram, .pixel = pixel }

static const struct sim_model square = MODEL("sh1107", 128, 128, 0, 0);
static const struct sim_model wide = MODEL("sh1107-128x64", 128, 64, 32, 0, true);
static const struct sim_model tall = MODEL("sh1107-80x128", 80, 128, 24, 0);
static const struct sim_model small = MODEL("sh1107-96x96", 96, 96, 16, 16);

const struct sim_model *const sim_sh1107_family[] = { &square, &wide, &tall, &small, NULL };
