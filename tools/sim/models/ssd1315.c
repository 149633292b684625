// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1315 (datasheet 1.1), and the glass of the Osptek OED042.
 */

#include <linux/array_size.h>
#include <linux/time64.h>

#include "model.h"

#define SEGMENTS	128
#define ROWS		64

enum addressing { BY_ROW, BY_COLUMN, WITHIN_PAGE };

static enum addressing addressing(const struct sim_chip *chip)
{
	return sim_setting(chip, 0x20);
}

static void run_addressing(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (args[0] != addressing(chip)) {
		chip->column.lost = true;
		chip->row.lost = true;
	}
}

static void run_window(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (addressing(chip) == WITHIN_PAGE)
		sim_report(chip, SIM_STATE, "%02x in page mode", opcode);
	else
		sim_set_window(opcode == 0x21 ? &chip->column : &chip->row, args);
}

static void run_page_pointer(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	struct sim_axis *axis = opcode >= 0xb0 ? &chip->row : &chip->column;

	if (addressing(chip) != WITHIN_PAGE) {
		sim_report(chip, SIM_STATE, "%02x outside page mode", opcode);
		return;
	}

	if (opcode >= 0xb0)
		axis->at = opcode - 0xb0;
	else if (opcode >= 0x10)
		axis->at = (opcode - 0x10) << 4 | (axis->at & 0x0f);
	else
		axis->at = (axis->at & 0x70) | opcode;
	axis->lost = false;
}

static void write_ram(struct sim_chip *chip, u8 byte)
{
	unsigned int column = chip->column.at;
	unsigned int segment = sim_setting(chip, 0xa0) ? SEGMENTS - 1 - column : column;

	if (chip->column.lost || chip->row.lost) {
		sim_report(chip, SIM_STATE, "data while the RAM pointer is undefined");
		return;
	}

	for (unsigned int bit = 0; bit < 8; bit++)
		chip->ram[(8 * chip->row.at + bit) * SEGMENTS + segment] = byte >> bit & 1;

	if (addressing(chip) == BY_ROW)
		sim_advance(&chip->column, &chip->row);
	else if (addressing(chip) == BY_COLUMN)
		sim_advance(&chip->row, &chip->column);
	else if (column < SEGMENTS - 1)
		chip->column.at++;
	else
		chip->column.lost = true;
}

/* Returns the least VBAT of a pump setting in millivolts, 0 for "off", or -1. */
static int pump_needs_mv(u8 setting)
{
	switch (setting) {
	case 0x10:
		return 0;
	case 0x14:
		return 3000;
	case 0x94:
		return 3600;
	case 0x95:
		return 3800;
	default:
		return -1;
	}
}

static bool valid_pump(const struct sim_chip *chip, const u8 *args)
{
	return pump_needs_mv(args[0]) >= 0;
}

static void run_pump(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (chip->display_on && args[0] != sim_setting(chip, 0x8d))
		sim_report(chip, SIM_SUPPLY, "pump changed while the display is on");
}

static enum sim_pin drive_pin(const struct sim_chip *chip)
{
	return pump_needs_mv(sim_setting(chip, 0x8d)) ? SIM_PIN_VBAT : SIM_PIN_VCC;
}

static void run_display(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	int needs_mv = pump_needs_mv(sim_setting(chip, 0x8d));

	sim_run_display(chip, opcode, args);
	if (!chip->display_on)
		return;

	if (needs_mv && chip->high[SIM_PIN_VCC])
		sim_report(chip, SIM_SUPPLY, "pump on against an external VCC");
	else if (needs_mv > chip->wiring.vbat_mv)
		sim_report(chip, SIM_SUPPLY, "the pump needs a VBAT of %d mV", needs_mv);

	/* The module's tail has no IREF pin. */
	if (!(sim_setting(chip, 0xad) & BIT(4)))
		sim_report(chip, SIM_SUPPLY, "display on without the internal IREF");
}

static bool valid_com_pins(const struct sim_chip *chip, const u8 *args)
{
	return args[0] & BIT(1);
}

static bool valid_fade(const struct sim_chip *chip, const u8 *args)
{
	return args[0] >> 4 != 1;
}

static void run_fade(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (args[0] >> 4)
		sim_run_unmodelled(chip, opcode, args);
}

static void run_zoom(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (args[0])
		sim_run_unmodelled(chip, opcode, args);
}

static bool valid_scroll_area(const struct sim_chip *chip, const u8 *args)
{
	return args[0] < ROWS && args[0] + args[1] <= sim_setting(chip, 0xa8) + 1;
}

static void run_start_line(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (opcode - 0x40 >= chip->settings[0xa3][1])
		sim_report(chip, SIM_STATE, "start line outside the scroll area");
}

static const struct sim_command commands[] = {
	{ 0x00, .opcode_bits = 0x0f, .action = true, .run = run_page_pointer },
	{ 0x10, .opcode_bits = 0x07, .action = true, .run = run_page_pointer },
	{ 0x20, .args = 1, .max = 2, .reset = { WITHIN_PAGE }, .run = run_addressing },
	{ 0x21, .args = 2, .max = 127, .action = true, .valid = sim_valid_window,
	  .run = run_window },
	{ 0x22, .args = 2, .max = 7, .action = true, .valid = sim_valid_window, .run = run_window },
	{ 0x23, .args = 1, .zeros = 0xc0, .valid = valid_fade, .run = run_fade },
	{ 0x26, .args = 6, .action = true, .run = sim_run_unmodelled },
	{ 0x27, .args = 6, .action = true, .run = sim_run_unmodelled },
	{ 0x29, .args = 7, .action = true, .run = sim_run_unmodelled },
	{ 0x2a, .args = 7, .action = true, .run = sim_run_unmodelled },
	{ 0x2c, .args = 6, .action = true, .run = sim_run_unmodelled },
	{ 0x2d, .args = 6, .action = true, .run = sim_run_unmodelled },
	{ 0x2e, .action = true },
	{ 0x2f, .action = true, .run = sim_run_unmodelled },
	{ 0x40, .opcode_bits = 0x3f, .run = run_start_line },
	{ 0x81, .args = 1, .min = 1, .reset = { 0x7f } },			/* contrast */
	{ 0x8d, .args = 1, .reset = { 0x10 }, .valid = valid_pump, .run = run_pump },
	{ 0xa0, .opcode_bits = 1 },						/* SEG remap */
	{ 0xa3, .args = 2, .reset = { 0, ROWS }, .valid = valid_scroll_area },
	{ 0xa4, .opcode_bits = 1 },						/* all lit */
	{ 0xa6, .opcode_bits = 1 },						/* inverse */
	{ 0xa8, .args = 1, .min = 15, .max = 63, .reset = { 63 } },		/* multiplex */
	{ 0xad, .args = 1, .zeros = 0xcf },					/* IREF */
	{ 0xae, .opcode_bits = 1, .run = run_display },
	{ 0xb0, .opcode_bits = 7, .action = true, .run = run_page_pointer },
	{ 0xc0, .opcode_bits = 8 },						/* COM scan */
	{ 0xd3, .args = 1, .max = 63 },						/* offset */
	{ 0xd5, .args = 1, .reset = { 0x80 } },					/* clock */
	{ 0xd6, .args = 1, .max = 1, .run = run_zoom },
	{ 0xd9, .args = 1, .reset = { 0x22 }, .valid = sim_valid_phases },
	{ 0xda, .args = 1, .zeros = 0xcd, .reset = { 0x12 }, .valid = valid_com_pins },
	{ 0xdb, .args = 1, .zeros = 0xcf, .reset = { 0x20 } },			/* VCOMH */
	{ 0xe3, .action = true },						/* no-op */
};

/* The COM line that leaves the chip on a pad */
static unsigned int line_on_pad(const struct sim_chip *chip, unsigned int pad)
{
	u8 com_pins = sim_setting(chip, 0xda);

	if (com_pins & BIT(5))
		pad ^= ROWS / 2;

	return com_pins & BIT(4) ? sim_alternating_line(pad, ROWS) : pad;
}

static u8 pixel_at(const struct sim_chip *chip, unsigned int segment, unsigned int pad)
{
	int row = sim_scanned_row(line_on_pad(chip, pad), ROWS, sim_setting(chip, 0xa8) + 1,
				  sim_setting(chip, 0xd3), sim_setting(chip, 0x40),
				  sim_setting(chip, 0xc0));

	if (row < 0)
		return 0;

	if (sim_setting(chip, 0xa4))
		return 1;

	return chip->ram[row * SEGMENTS + segment] ^ sim_setting(chip, 0xa6);
}

/* This wiring is inferred from the maker's init; its drawing is not at hand. */
static u8 oed042_pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	return pixel_at(chip, 99 - x, sim_alternating_pad(39 - y, ROWS));
}

const struct sim_model sim_oed042 = {
	.name = "oed042",
	.glass = { .width = 72, .height = 40, .brightest = 1 },
	.limits = {
		.spi_hz = NSEC_PER_SEC / 300,
		.i2c_hz = 400000,
		.power_to_reset_ns = 20 * NSEC_PER_MSEC,
		.reset_ns = 3 * NSEC_PER_USEC,
		.power_to_command_ns = 20 * NSEC_PER_MSEC,
		.drive_to_lit_ns = 100 * NSEC_PER_MSEC,
		.drive_off_to_power_off_ns = 100 * NSEC_PER_MSEC,
	},
	.segments = SEGMENTS,
	.rows = ROWS,
	.last_column = SEGMENTS - 1,
	.last_row = ROWS / 8 - 1,
	.commands = commands,
	.command_count = ARRAY_SIZE(commands),
	.usual_drive = SIM_PIN_VBAT,
	.drive_pin = drive_pin,
	.write_ram = write_ram,
	.pixel = oed042_pixel,
};
