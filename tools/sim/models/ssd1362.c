// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1362 (datasheet 1.0), and the glass of its boards.
 */

#include <linux/array_size.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "ssd1327.h"

#define SEGMENTS	256
#define ROWS		64

/* More bits of the argument of a0 */
#define SEGMENTS_ALTERNATE	BIT(6)
#define SIDES_SWAPPED		BIT(7)

#define LINEAR_GRAYS { 12, 24, 36, 48, 60, 72, 84, 96, 108, 120, 132, 144, 156, 168, 180 }

/* The ways in which a board can differ from Winstar's */
enum difference { OTHER_PAIRS, NO_IREF_RESISTOR, NO_VP_CAPACITOR, DIFFERENCES };

/* Each option turns one difference of the model's own board round. */
static const char *const option_names[] = { "other_pairs", "no_iref_resistor", "no_vp_capacitor" };

static bool differs(const struct sim_chip *chip, enum difference difference)
{
	const bool *board = chip->model->data, *options = chip->state;

	return board[difference] != options[difference];
}

static int set_option(struct sim_chip *chip, const char *key, const char *value)
{
	int index = match_string(option_names, ARRAY_SIZE(option_names), key);

	return index < 0 ? index : kstrtobool(value, (bool *)chip->state + index);
}

static bool valid_area(const struct sim_chip *chip, const u8 *args)
{
	return args[0] < ROWS && args[0] + args[1] <= sim_setting(chip, 0xa8) + 1;
}

static bool valid_iref(const struct sim_chip *chip, const u8 *args)
{
	return args[0] == 0x8e || args[0] == 0x9e;
}

static bool valid_clock(const struct sim_chip *chip, const u8 *args)
{
	return (args[0] & 0x0f) <= 8;
}

/* Both phases together last at most 60 clocks, so the last width exceeds them too. */
static bool valid_grays(const struct sim_chip *chip, const u8 *args)
{
	return sim_rising(args, BRIGHTEST) && args[BRIGHTEST - 1] > 140;
}

static void run_linear_grays(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	static const u8 linear[] = LINEAR_GRAYS;

	memcpy(chip->settings[0xb8], linear, sizeof(linear));
}

static const struct sim_command commands[] = {
	{ 0x15, .args = 2, .ignored = 0x80, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x23, .args = 1, .zeros = 0xc0 },					/* fade */
	{ 0x75, .args = 2, .ignored = 0xc0, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x81, .args = 1, .reset = { 0x7f } },					/* contrast */
	{ 0xa0, .args = 1, .zeros = 0x28, .reset = { 0x40 }, .run = sim_run_remap },
	{ 0xa1, .args = 1, .max = ROWS - 1 },					/* start line */
	{ 0xa2, .args = 1, .max = ROWS - 1 },					/* offset */
	{ 0xa3, .args = 2, .reset = { 0, ROWS }, .valid = valid_area },
	{ 0xa4, .opcode_bits = 3 },						/* mode */
	{ 0xa8, .args = 1, .min = 3, .max = ROWS - 1, .reset = { ROWS - 1 } },	/* multiplex */
	{ 0xab, .args = 1, .max = 1, .reset = { 1 } },				/* regulator */
	{ 0xad, .args = 1, .reset = { 0x8e }, .valid = valid_iref },
	{ 0xae, .opcode_bits = 1, .run = sim_run_display },
	{ 0xb1, .args = 1, .reset = { 0x82 }, .valid = sim_valid_phases },
	{ 0xb3, .args = 1, .reset = { 0xa1 }, .valid = valid_clock },
	{ 0xb5, .args = 1, .max = 15, .reset = { 0x0a } },			/* GPIOs */
	{ 0xb6, .args = 1, .min = 1, .max = 15, .reset = { 4 } },		/* pre-charge */
	{ 0xb8, .args = 15, .min = 1, .reset = LINEAR_GRAYS, .valid = valid_grays },
	{ 0xb9, .action = true, .run = run_linear_grays },
	{ 0xbc, .args = 1, .max = 0x1f, .reset = { 4 } },			/* its voltage */
	{ 0xbd, .args = 1, .max = 1 },						/* VP capacitor */
	{ 0xbe, .args = 1, .max = 7, .reset = { 5 } },				/* VCOMH */
	{ 0xfd, .args = 1, .reset = { 0x12 }, .valid = sim_valid_lock },
};

static bool uses_internal_iref(const struct sim_chip *chip)
{
	return sim_setting(chip, 0xad) == 0x9e;
}

static bool scrolls_in_area(const struct sim_chip *chip)
{
	return sim_setting(chip, 0xa1) && chip->settings[0xa3][1] < ROWS;
}

static void check_lit(struct sim_chip *chip)
{
	if (uses_internal_iref(chip) != differs(chip, NO_IREF_RESISTOR))
		sim_report(chip, SIM_SUPPLY, "ad does not fit the board's IREF pin");

	if (sim_setting(chip, 0xbd) == differs(chip, NO_VP_CAPACITOR))
		sim_report(chip, SIM_SUPPLY, "bd does not fit the board's VP pin");

	if (sim_setting(chip, 0xa1) >= chip->settings[0xa3][1])
		sim_report(chip, SIM_STATE, "start line outside the scroll area");

	if (scrolls_in_area(chip))
		sim_unconfirmed(chip, "a start line within a scroll area");
}

static int scanned_row(const struct sim_chip *chip, unsigned int line)
{
	unsigned int top = 0, rows = ROWS;
	int row;

	if (sim_setting(chip, 0xa0) & SCAN_REVERSED)
		line = ROWS - 1 - line;
	row = sim_scanned_row(line, ROWS, sim_setting(chip, 0xa8) + 1, sim_setting(chip, 0xa2), 0,
			      false);

	if (scrolls_in_area(chip) && !sim_ignores_unconfirmed(chip)) {
		top = chip->settings[0xa3][0];
		rows = chip->settings[0xa3][1];
	}

	return row - top < rows ? top + (row - top + sim_setting(chip, 0xa1)) % rows : row;
}

static u8 pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	unsigned int place = (SEGMENTS - 1 - x) ^ differs(chip, OTHER_PAIRS), segment;
	bool swapped = sim_setting(chip, 0xa0) & SIDES_SWAPPED;

	/* Without a reference, there is no current. */
	if (differs(chip, NO_IREF_RESISTOR) && !uses_internal_iref(chip))
		return 0;

	if (sim_setting(chip, 0xa0) & SEGMENTS_ALTERNATE)
		segment = place ^ swapped;
	else
		segment = sim_alternating_pad(place, SEGMENTS) ^ (swapped ? SEGMENTS / 2 : 0);

	return sim_gray_at(chip, segment, scanned_row(chip, y));
}

#define MODEL(text, ...) { \
	.name = (text), .data = (const bool[DIFFERENCES]) { __VA_ARGS__ }, \
	.glass = { .width = SEGMENTS, .height = ROWS, .brightest = BRIGHTEST }, \
	.limits = { \
		.spi_hz = 10000000, \
		.i2c_hz = 400000, \
		.power_to_reset_ns = NSEC_PER_MSEC, \
		.reset_ns = 100 * NSEC_PER_USEC, \
		.power_to_command_ns = 50 * NSEC_PER_MSEC, \
	}, \
	.segments = SEGMENTS, .rows = ROWS, .last_column = SEGMENTS / 2 - 1, .last_row = ROWS - 1, \
	.commands = commands, .command_count = ARRAY_SIZE(commands), .usual_drive = SIM_PIN_VCC, \
	.state_size = DIFFERENCES * sizeof(bool), .set_option = set_option, \
	.check_lit = check_lit, .ignores = sim_ignores_if_locked, \
	.write_ram = sim_write_guarded_pair, .pixel = pixel }

static const struct sim_model winstar = MODEL("ssd1362");
static const struct sim_model raystar = MODEL("ssd1362-raystar");
static const struct sim_model small_truly = MODEL("ssd1362-truly-2in8", [OTHER_PAIRS] = true);
static const struct sim_model large_truly = MODEL("ssd1362-truly-3in12", [OTHER_PAIRS] = true);
static const struct sim_model futaba = MODEL("ssd1362-futaba", [NO_IREF_RESISTOR] = true,
					     [NO_VP_CAPACITOR] = true);

const struct sim_model *const sim_ssd1362_family[] = {
	&winstar, &raystar, &small_truly, &large_truly, &futaba, NULL
};
