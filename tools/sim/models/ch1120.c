// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CH1120 (datasheet 0.9), and the glass of the Winstar WEA160128B.
 */

#include <linux/array_size.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "model.h"

#define SIDE		160
#define BRIGHTEST	15
#define REFRESH_HZ	95

/* The argument of ac */
#define MONO		BIT(0)
#define MONO_DOWNWARD	BIT(1)

#define GAMMA_GRAYS { 0x00, 0x01, 0x02, 0x03, 0x05, 0x08, 0x0c, 0x11, \
		      0x17, 0x1e, 0x26, 0x2f, 0x39, 0x44, 0x50, 0x5e }

/**
 * struct ch1120 - the state that is not a setting of the command table
 * @has_columns: command 21 has been received since reset
 * @has_rows: command 22 has been received since reset
 * @mono_bytes: how many bytes of a 1-bit window have come
 * @settled_ns: when scrolling may next be started or stopped
 */
struct ch1120 {
	bool has_columns;
	bool has_rows;
	unsigned int mono_bytes;
	u64 settled_ns;
};

static bool locked(const struct sim_chip *chip)
{
	return chip->settings[0xfd][0] != 0x2a || chip->settings[0xfd][1] != 0x52;
}

static bool ignores(const struct sim_chip *chip, u8 opcode)
{
	return locked(chip) && opcode != 0xfd;
}

static void run_window(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	struct ch1120 *state = chip->state;

	sim_set_window(opcode == 0x21 ? &chip->column : &chip->row, args);
	*(opcode == 0x21 ? &state->has_columns : &state->has_rows) = true;
	state->mono_bytes = 0;
}

static void run_pointer(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	const struct ch1120 *state = chip->state;

	if (opcode == 0xb0 ? state->has_rows : state->has_columns)
		sim_report(chip, SIM_STATE, "%02x after a window", opcode);
	else if (opcode == 0xb0)
		chip->row.at = args[0];
	else if (opcode >= 0x10)
		chip->column.at = (opcode - 0x10) << 4 | (chip->column.at & 0x0f);
	else
		chip->column.at = (chip->column.at & 0x70) | opcode;
}

/*
 * In 1-bit mode, a window counts in units of 4 pixels across and 2 down. The only
 * documented window is that of the maker's sample, which starts at 0.
 */
static void write_mono(struct sim_chip *chip, u8 byte)
{
	unsigned int pitch = (chip->column.last + 1) / 2, rows = 2 * (chip->row.last + 1);
	struct ch1120 *state = chip->state;
	unsigned int at;

	if (chip->column.first || chip->row.first || chip->column.last % 2 == 0 ||
	    8 * pitch > SIDE || rows > SIDE || sim_setting(chip, 0x20) ||
	    sim_setting(chip, 0xac) & MONO_DOWNWARD)
		return sim_report(chip, SIM_UNMODELLED, "1-bit data in this window or order");

	at = state->mono_bytes++ % (pitch * rows);
	for (unsigned int bit = 0; bit < 8; bit++)
		chip->ram[at / pitch * SIDE + at % pitch * 8 + bit] = (byte >> bit & 1) * BRIGHTEST;
}

static void write_ram(struct sim_chip *chip, u8 byte)
{
	u8 *pixels = &chip->ram[chip->row.at * SIDE + 2 * chip->column.at];

	if (locked(chip))
		return;

	if (sim_setting(chip, 0xde) != 0x11)
		return sim_report(chip, SIM_STATE, "data while RAM has no supply");

	if (sim_setting(chip, 0xac) & MONO)
		return write_mono(chip, byte);

	pixels[0] = byte & 0x0f;
	pixels[1] = byte >> 4;

	if (sim_setting(chip, 0x20))
		sim_advance(&chip->row, &chip->column);
	else
		sim_advance(&chip->column, &chip->row);
}

/* The datasheet does not say what becomes of RAM when one of these settings changes. */
static void run_reinterpret(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (opcode <= 0xa1 ? opcode - 0xa0 != sim_setting(chip, 0xa0) :
			     args[0] != sim_setting(chip, opcode))
		sim_forget_ram(chip);
}

static void run_read(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_report(chip, SIM_STATE, "%02x makes the chip drive SI against the host", opcode);
}

static void run_parallel_only(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_report(chip, SIM_STATE, "%02x on a serial bus", opcode);
}

static bool valid_breathing(const struct sim_chip *chip, const u8 *args)
{
	return !(args[1] & 0x88);
}

static bool valid_scroll(const struct sim_chip *chip, const u8 *args)
{
	return args[0] <= args[1] && args[2] <= args[3] && args[4] <= 7;
}

/* The opcodes stand for down, up, right and left. The model takes them as directions in RAM. */
static void run_scroll(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	int step = opcode & 1 ? -1 : 1;

	sim_scroll_set_up(chip, &(const struct sim_scroll){
		{ { args[0], args[2], args[1] + 1 - args[0], args[3] + 1 - args[2],
		    opcode & 2 ? step : 0, opcode & 2 ? 0 : step } },
		sim_scroll_step_ns(args[4], 128, REFRESH_HZ),
	});
}

static void run_scrolling(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	struct ch1120 *state = chip->state;

	if (chip->scroll.running == (opcode & 1))
		return;

	if (chip->now_ns < state->settled_ns)
		sim_report(chip, SIM_DELAY, "2e and 2f within a frame");
	state->settled_ns = chip->now_ns + NSEC_PER_SEC / REFRESH_HZ;

	if (opcode & 1 && sim_setting(chip, 0x28))
		sim_report(chip, SIM_UNMODELLED, "a scroll that ends by itself");
	sim_run_scrolling(chip, opcode, args);
}

static bool valid_grays(const struct sim_chip *chip, const u8 *args)
{
	for (unsigned int level = 1; level < BRIGHTEST; level++) {
		if (args[level] > args[BRIGHTEST])
			return false;
	}

	return !args[0];
}

static void run_linear_grays(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	for (unsigned int level = 0; level <= BRIGHTEST; level++)
		chip->settings[0xb8][level] = 6 * level;
}

#define SCROLL .args = 5, .max = 0x9f, .action = true, .valid = valid_scroll, .run = run_scroll

static const struct sim_command commands[] = {
	{ 0x00, .opcode_bits = 0x0f, .action = true, .run = run_pointer },
	{ 0x10, .opcode_bits = 3, .action = true, .run = run_pointer },
	{ 0x14, .action = true, .run = run_pointer },
	{ 0x20, .args = 1, .max = 1 },						/* addressing */
	{ 0x21, .args = 2, .max = 0x4f, .action = true, .valid = sim_valid_window,
	  .run = run_window },
	{ 0x22, .args = 2, .max = 0x9f, .action = true, .valid = sim_valid_window,
	  .run = run_window },
	{ 0x23, .args = 2, .reset = { 1, 1 }, .valid = valid_breathing },
	{ 0x24, SCROLL },
	{ 0x25, SCROLL },
	{ 0x26, SCROLL },
	{ 0x27, SCROLL },
	{ 0x28, .opcode_bits = 1 },						/* how to scroll */
	{ 0x2b, .action = true },
	{ 0x2c, .args = 4, .max = 0x9f, .action = true },			/* partial: off */
	{ 0x2d, .args = 4, .max = 0x9f, .action = true, .run = sim_run_unmodelled },
	{ 0x2e, .opcode_bits = 1, .action = true, .run = run_scrolling },
	{ 0x48, .args = 1 },						/* the maker's own */
	{ 0x49, .args = 1 },						/* likewise */
	{ 0x4b, .args = 1 },						/* likewise */
	{ 0x5a, .action = true, .run = run_read },
	{ 0x81, .args = 1, .reset = { 0x80 } },					/* contrast */
	{ 0x92, .args = 1 },							/* pin for reads */
	{ 0x93, .args = 1, .min = 1, .max = 0x1f, .reset = { 0x1a } },		/* discharge */
	{ 0x94, .args = 1 },						/* the maker's own */
	{ 0x99, .args = 3, .action = true, .run = sim_run_unmodelled },
	{ 0xa0, .opcode_bits = 1, .run = run_reinterpret },			/* SEG order */
	{ 0xa2, .args = 1, .max = 0x9f },					/* start line */
	{ 0xa3, .args = 1, .max = 1, .run = run_reinterpret },			/* rotation */
	{ 0xa4, .opcode_bits = 1 },						/* all lit */
	{ 0xa6, .opcode_bits = 1 },						/* inverse */
	{ 0xa8, .args = 1, .max = 0x9f, .reset = { 0x9f } },			/* multiplex */
	{ 0xac, .args = 1, .zeros = 0xec, .run = run_reinterpret },
	{ 0xad, .args = 1, .zeros = 0x30, .reset = { 2 } },			/* IREF */
	{ 0xae, .opcode_bits = 1, .run = sim_run_display },
	{ 0xb0, .args = 1, .max = 0x9f, .action = true, .run = run_pointer },
	{ 0xb8, .args = 16, .max = 0x7f, .reset = GAMMA_GRAYS, .valid = valid_grays },
	{ 0xba, .action = true, .run = run_linear_grays },
	{ 0xc0, .opcode_bits = 0x0f },						/* COM scan */
	{ 0xd3, .args = 1, .max = 0x9f },					/* offset */
	{ 0xd5, .args = 1 },							/* clock */
	{ 0xd8, .args = 1, .max = 0x1f, .reset = { 2 } },			/* discharge */
	{ 0xd9, .args = 1, .max = 0x1f, .reset = { 2 } },			/* pre-charge */
	{ 0xda, .args = 1, .max = 3 },						/* SEG pads */
	{ 0xdb, .args = 1, .min = 1, .reset = { 0x3f } },			/* VCOMH */
	{ 0xdc, .args = 1, .max = 0x5f },					/* non-overlap */
	{ 0xdd, .args = 1, .max = 0x1d, .reset = { 0x0f } },			/* its level */
	{ 0xde, .args = 1, .zeros = 0xee, .reset = { 0x11 }, .run = run_reinterpret },
	{ 0xe0, .action = true, .run = run_parallel_only },
	{ 0xe1, .action = true, .run = run_read },
	{ 0xe2, .action = true, .run = run_read },
	{ 0xe3, .action = true },						/* no-op */
	{ 0xeb, .args = 1, .action = true, .run = sim_run_unmodelled },
	{ 0xee, .action = true, .run = run_parallel_only },
	{ 0xfd, .args = 2, .reset = { 0x2a, 0x52 } },				/* lock */
};

static void reset(struct sim_chip *chip)
{
	memset(chip->state, 0, sizeof(struct ch1120));
}

static void check_lit(struct sim_chip *chip)
{
	if (chip->settings[0xb8][BRIGHTEST] + sim_setting(chip, 0xd9) + sim_setting(chip, 0x93) +
	    sim_setting(chip, 0xd8) <= 101)
		sim_report(chip, SIM_ARGUMENT, "a line of no more than 101 clocks");

	if (sim_setting(chip, 0xda) || (sim_setting(chip, 0xa3) && sim_setting(chip, 0xa2)))
		sim_report(chip, SIM_UNMODELLED, "other SEG pads, or a start line while rotated");
	else if (sim_setting(chip, 0xa2))
		sim_unconfirmed(chip, "a start line");
}

static u8 pixel_at(const struct sim_chip *chip, unsigned int segment, unsigned int com)
{
	unsigned int lines = sim_setting(chip, 0xa8) + 1;
	unsigned int along = sim_setting(chip, 0xa0) ? SIDE - 1 - segment : segment;
	bool rotated = sim_setting(chip, 0xa3);
	int line = sim_scanned_row(com, SIDE, lines, sim_setting(chip, 0xd3),
				   rotated || sim_ignores_unconfirmed(chip) ? 0 :
				   sim_setting(chip, 0xa2),
				   sim_setting(chip, 0xc0) & 8);

	if (line < 0)
		return 0;

	if (sim_setting(chip, 0xa4))
		return BRIGHTEST;

	return chip->ram[rotated ? along * SIDE + lines - 1 - line : line * SIDE + along] ^
	       (sim_setting(chip, 0xa6) ? BRIGHTEST : 0);
}

/* Seen with the glass's tail to the right. This wiring is inferred from a sister module. */
static u8 wea160128b_pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	return pixel_at(chip, x, 143 - y);
}

const struct sim_model sim_wea160128b = {
	.name = "wea160128b",
	.glass = { .width = 160, .height = 128, .brightest = BRIGHTEST },
	.limits = {
		.spi_hz = NSEC_PER_SEC / 50,
		.power_to_reset_ns = 20 * NSEC_PER_MSEC,
		.reset_ns = 10 * NSEC_PER_USEC,
		.power_to_command_ns = 20 * NSEC_PER_MSEC,
	},
	.segments = SIDE,
	.rows = SIDE,
	.last_column = SIDE / 2 - 1,
	.last_row = SIDE - 1,
	.commands = commands,
	.command_count = ARRAY_SIZE(commands),
	.state_size = sizeof(struct ch1120),
	.usual_drive = SIM_PIN_LOGIC,
	.reset = reset,
	.check_lit = check_lit,
	.ignores = ignores,
	.write_ram = write_ram,
	.pixel = wea160128b_pixel,
};
