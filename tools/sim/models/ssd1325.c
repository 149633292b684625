// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1325 (datasheet 2.3), and the glass of the 2.7-inch boards.
 */

#include <linux/array_size.h>
#include <linux/time64.h>

#include "ssd1327.h"

#define SEGMENTS	128
#define ROWS		80

static void run_current(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (opcode == 0x87)
		sim_report(chip, SIM_OPCODE, "87");
}

static bool valid_grays(const struct sim_chip *chip, const u8 *args)
{
	return args[0] <= 7;
}

static bool valid_compensation(const struct sim_chip *chip, const u8 *args)
{
	return args[0] == 0x08 || args[0] == 0x28;
}

static bool valid_precharge(const struct sim_chip *chip, const u8 *args)
{
	return args[0] < 0x40 || args[0] >= 0x80;
}

/* The datasheet lacks 0f, which the makers of the boards send. */
static bool valid_low_voltage(const struct sim_chip *chip, const u8 *args)
{
	return args[0] == 0x02 || args[0] == 0x0e || args[0] == 0x0f;
}

#define UNMODELLED .action = true, .run = sim_run_unmodelled

static const struct sim_command commands[] = {
	{ 0x15, .args = 2, .max = 0x3f, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x23, .args = 1, .zeros = 0xec, .action = true },			/* how to draw */
	{ 0x24, .args = 5, UNMODELLED },					/* rectangle */
	{ 0x25, .args = 6, UNMODELLED },					/* copy */
	{ 0x26, .args = 3, UNMODELLED },					/* scroll */
	{ 0x2e, .action = true },
	{ 0x2f, UNMODELLED },
	{ 0x75, .args = 2, .max = ROWS - 1, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x81, .args = 1, .max = 0x7f, .reset = { 0x40 } },			/* contrast */
	{ 0x84, .opcode_bits = 3, .run = run_current },
	{ 0xa0, .args = 1, .zeros = 0xa8, .run = sim_run_remap },
	{ 0xa1, .args = 1, .max = ROWS - 1 },					/* start line */
	{ 0xa2, .args = 1, .max = ROWS - 1 },					/* offset */
	{ 0xa4, .opcode_bits = 3 },						/* mode */
	{ 0xa8, .args = 1, .min = 15, .max = ROWS - 1, .reset = { ROWS - 1 } },	/* multiplex */
	{ 0xad, .args = 1, .min = 2, .max = 3, .reset = { 3 } },		/* supply */
	{ 0xae, .opcode_bits = 1, .run = sim_run_display },
	{ 0xb0, .args = 1, .reset = { 0x08 }, .valid = valid_compensation },
	{ 0xb1, .args = 1, .reset = { 0x53 }, .valid = sim_valid_phases },
	{ 0xb2, .args = 1, .min = 2, .max = 0x9e, .reset = { 0x25 } },		/* row period */
	{ 0xb3, .args = 1, .reset = { 0x41 } },					/* clock */
	{ 0xb4, .args = 1, .max = 7 },						/* compensation */
	{ 0xb8, .args = 8, .zeros = 0x88, .valid = valid_grays,
	  .reset = { 0x01, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11 } },
	{ 0xbc, .args = 1, .reset = { 0x18 }, .valid = valid_precharge },
	{ 0xbe, .args = 1, .max = 0x1f, .reset = { 0x11 } },			/* VCOMH */
	{ 0xbf, .args = 1, .reset = { 0x0e }, .valid = valid_low_voltage },
	{ 0xe3, .action = true },						/* no-op */
};

static void check_lit(struct sim_chip *chip)
{
	const u8 *steps = chip->settings[0xb8];
	u8 phases = sim_setting(chip, 0xb1);
	unsigned int clocks = (phases >> 4) + (phases & 0x0f) + steps[0];

	for (unsigned int pair = 1; pair < 8; pair++)
		clocks += (steps[pair] >> 4) + 1 + (steps[pair] & 0x0f) + 1;

	if (sim_setting(chip, 0xb2) < clocks)
		sim_report(chip, SIM_ARGUMENT, "a row period shorter than the phases and level 15");

	if (sim_setting(chip, 0xad) != 2)
		sim_report(chip, SIM_SUPPLY, "display on before ad 02");

	if (!(sim_setting(chip, 0xa0) & SCAN_ALTERNATES))
		sim_report(chip, SIM_UNMODELLED, "a scan without the COM split");
}

/* That the glass hangs on the lines 12 to 75 is inferred from the inits that work on it. */
static u8 pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	unsigned int line = 75 - y;

	/* Unlike its relatives, this chip reverses all its lines, whatever the multiplex ratio. */
	if (sim_setting(chip, 0xa0) & SCAN_REVERSED)
		line = ROWS - 1 - line;

	return sim_gray_at(chip, x, sim_scanned_row(line, ROWS, sim_setting(chip, 0xa8) + 1,
						    sim_setting(chip, 0xa2),
						    sim_setting(chip, 0xa1), false));
}

const struct sim_model sim_ssd1325 = {
	.name = "ssd1325",
	.glass = { .width = SEGMENTS, .height = 64, .brightest = BRIGHTEST },
	.limits = { .spi_hz = 4000000, .reset_ns = 3 * NSEC_PER_USEC },
	.segments = SEGMENTS,
	.rows = ROWS,
	.last_column = SEGMENTS / 2 - 1,
	.last_row = ROWS - 1,
	.commands = commands,
	.command_count = ARRAY_SIZE(commands),
	.usual_drive = SIM_PIN_LOGIC,
	.check_lit = check_lit,
	.write_ram = sim_write_pair,
	.pixel = pixel,
};
