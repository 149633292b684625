// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1357, as the datasheet of the Winstar WEO012864U gives it, and
 * that module's glass.
 */

#include <linux/array_size.h>
#include <linux/math64.h>
#include <linux/sprintf.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "model.h"

#define SIDE		128
#define GLASS_ROWS	64
#define BRIGHTEST	15

/* The first argument of a0 */
#define DOWN_FIRST	BIT(0)
#define SCAN_BITS	0x32
#define DEPTH_SHIFT	6

/* No document gives the speeds. */
#define SCROLL_STEP_NS	(60 * NSEC_PER_MSEC)

enum depth { COLOURS_256, COLOURS_65K, COLOURS_262K, COLOURS_262K_WIDE };

/* The opcodes a4 to a7 */
enum mode { ALL_DARK, ALL_LIT, NORMAL, INVERSE };

/**
 * struct ssd1357 - the state that is not a setting of the command table
 * @writing: the last opcode was 5c
 * @pixel: the bytes of the present pixel
 * @pixel_len: the number of those bytes so far
 * @own_grays: command b8 has been received since the linear table was last selected
 * @scrolling: command 9f has started scrolling, and 9e has not stopped it
 * @scrolled_ns: when the picture last scrolled by a step
 */
struct ssd1357 {
	bool writing;
	u8 pixel[3];
	unsigned int pixel_len;
	bool own_grays;
	bool scrolling;
	u64 scrolled_ns;
};

static void on_opcode(struct sim_chip *chip, u8 opcode)
{
	struct ssd1357 *state = chip->state;

	if (state->pixel_len)
		sim_report(chip, SIM_STATE, "an opcode in the middle of a pixel");

	state->writing = false;
	state->pixel_len = 0;
}

static void run_write(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	((struct ssd1357 *)chip->state)->writing = true;
}

static void run_read(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_report(chip, SIM_STATE, "5d on a bus that cannot read");
}

/* The level of a complete pixel, or -1 if it is not a gray that the glass can show */
static int decode(const u8 *pixel, enum depth depth)
{
	unsigned int word = pixel[0] << 8 | pixel[1];
	unsigned int c = word >> 11, b = word >> 5 & 63, a = word & 31;

	if (depth == COLOURS_256) {
		if (pixel[0] == 0xff)
			return BRIGHTEST;

		return pixel[0] ? -1 : 0;
	}

	if (depth == COLOURS_65K)
		return a == c && b == 2 * a && a % 2 == 0 ? a / 2 : -1;

	return ((pixel[0] ^ pixel[1]) | (pixel[0] ^ pixel[2])) & 0x3c ? -1 : pixel[0] >> 2 & 15;
}

/* A chip whose start line works as on others shows none of the rows past the glass. */
static void check_hidden(struct sim_chip *chip, const u8 *pixels, size_t count)
{
	if (chip->quirks.unconfirmed == SIM_REPORTS && memchr_inv(pixels, 0, count))
		sim_report(chip, SIM_GARBAGE, "the rows past the glass are scanned, but not dark");
}

static void write_ram(struct sim_chip *chip, u8 byte)
{
	enum depth depth = sim_setting(chip, 0xa0) >> DEPTH_SHIFT;
	u8 *pixel = &chip->ram[chip->row.at * SIDE + chip->column.at];
	struct ssd1357 *state = chip->state;
	int level;

	if (sim_locked(chip))
		return;

	if (!state->writing)
		return sim_report(chip, SIM_DC, "data that belongs to no command");

	if (state->scrolling)
		return sim_report(chip, SIM_STATE, "data while scrolling");

	if (depth == COLOURS_262K_WIDE)
		return sim_report(chip, SIM_STATE, "data in the format of the 16-bit bus");

	state->pixel[state->pixel_len++] = byte;
	if (state->pixel_len <= depth)
		return;

	state->pixel_len = 0;
	level = decode(state->pixel, depth);
	if (level < 0)
		sim_report(chip, SIM_ARGUMENT, "pixel %*ph is no gray", depth + 1, state->pixel);
	else
		*pixel = level;

	if (chip->row.at >= GLASS_ROWS && sim_chip_is_lit(chip))
		check_hidden(chip, pixel, 1);

	if (sim_setting(chip, 0xa0) & DOWN_FIRST)
		sim_advance(&chip->row, &chip->column);
	else
		sim_advance(&chip->column, &chip->row);
}

static bool valid_remap(const struct sim_chip *chip, const u8 *args)
{
	return !(args[0] & BIT(3)) && (args[1] == 0x00 || args[1] == 0x10);
}

static void run_remap(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (chip->display_on && (args[0] ^ sim_setting(chip, 0xa0)) >> DEPTH_SHIFT)
		sim_report(chip, SIM_STATE, "a change of depth while the display is on");
}

static bool valid_clock(const struct sim_chip *chip, const u8 *args)
{
	return (args[0] & 15) <= 8;
}

static bool valid_grays(const struct sim_chip *chip, const u8 *args)
{
	return sim_rising(args, 63);
}

static bool valid_channel_grays(const struct sim_chip *chip, const u8 *args)
{
	return sim_rising(args, 31);
}

/* The two channels of 5 bits follow the master table in steps of two. */
static void run_grays(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	for (unsigned int i = 0; i < 31; i++) {
		chip->settings[0xbc][i] = args[2 * i];
		chip->settings[0xbd][i] = args[2 * i];
	}
	((struct ssd1357 *)chip->state)->own_grays = opcode == 0xb8;
}

static void run_linear_grays(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	for (unsigned int i = 0; i < 63; i++)
		chip->settings[0xb8][i] = 2 * i;
	run_grays(chip, 0xb9, chip->settings[0xb8]);
}

static void run_channel_grays(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (!((struct ssd1357 *)chip->state)->own_grays)
		sim_report(chip, SIM_STATE, "%02x before b8", opcode);
}

static bool valid_scroll(const struct sim_chip *chip, const u8 *args)
{
	return args[1] <= args[2] && args[2] < SIDE && !args[3] && args[4] >= 1 && args[4] <= 3;
}

static void run_scrolling(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	struct ssd1357 *state = chip->state;

	state->scrolling = opcode == 0x9f;
	state->scrolled_ns = chip->now_ns;
}

static void advance(struct sim_chip *chip)
{
	const u8 *setup = chip->settings[0x96];
	struct ssd1357 *state = chip->state;
	/* SEG127 is column 0. */
	const struct sim_motion motion = { 0, setup[1], SIDE, setup[2] + 1 - setup[1],
					   setup[0] < 0x40 ? -1 : 1 };
	u64 step_ns = setup[4] * SCROLL_STEP_NS, steps;

	if (!state->scrolling || !setup[0] || !chip->display_on ||
	    chip->now_ns < state->scrolled_ns)
		return;

	steps = div64_u64(chip->now_ns - state->scrolled_ns, step_ns);
	state->scrolled_ns += steps * step_ns;
	sim_move(chip, &motion, steps);
}

static const struct sim_command commands[] = {
	{ 0x15, .args = 2, .ignored = 0x80, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x5c, .action = true, .run = run_write },
	{ 0x5d, .action = true, .run = run_read },
	{ 0x75, .args = 2, .ignored = 0x80, .action = true, .valid = sim_valid_window,
	  .run = sim_run_window },
	{ 0x96, .args = 5, .action = true, .valid = valid_scroll },
	{ 0x9e, .opcode_bits = 1, .action = true, .run = run_scrolling },
	{ 0xa0, .args = 2, .reset = { 0x60, 0x00 }, .valid = valid_remap, .run = run_remap },
	{ 0xa1, .args = 1, .ignored = 0x80 },					/* start line */
	{ 0xa2, .args = 1, .ignored = 0x80 },					/* offset */
	{ 0xa4, .opcode_bits = 3, .reset = { NORMAL } },
	{ 0xae, .opcode_bits = 1, .run = sim_run_display },
	{ 0xb1, .args = 1, .reset = { 0x84 }, .valid = sim_valid_phases },
	{ 0xb3, .args = 1, .reset = { 0x20 }, .valid = valid_clock },
	{ 0xb6, .args = 1, .min = 1, .max = 15, .reset = { 8 } },		/* pre-charge */
	{ 0xb8, .args = 63, .max = 180, .valid = valid_grays, .run = run_grays },
	{ 0xb9, .action = true, .run = run_linear_grays },
	{ 0xbb, .args = 1, .max = 31, .reset = { 0x1e } },			/* its voltage */
	{ 0xbc, .args = 31, .max = 180, .valid = valid_channel_grays, .run = run_channel_grays },
	{ 0xbd, .args = 31, .max = 180, .valid = valid_channel_grays, .run = run_channel_grays },
	{ 0xbe, .args = 1, .max = 7, .reset = { 5 } },				/* VCOMH */
	{ 0xc1, .args = 3, .reset = { 0x7f, 0x7f, 0x7f } },			/* currents */
	{ 0xc7, .args = 1, .ignored = 0xf0, .reset = { 15 } },			/* their master */
	{ 0xca, .args = 1, .min = 3, .max = 127, .reset = { 127 } },		/* multiplex */
	{ 0xe3, .action = true },						/* no-op */
	{ 0xfd, .args = 1, .reset = { 0x12 }, .valid = sim_valid_lock },
};

static void reset(struct sim_chip *chip)
{
	memset(chip->state, 0, sizeof(struct ssd1357));
	run_linear_grays(chip, 0xb9, NULL);
}

static size_t print_settings(const struct sim_chip *chip, char *text, size_t size)
{
	return scnprintf(text, size, ((struct ssd1357 *)chip->state)->scrolling ? "9f\n" : "9e\n");
}

/* No document explains dual COM mode, so the picture is only known for the maker's settings. */
static void check_lit(struct sim_chip *chip)
{
	if ((sim_setting(chip, 0xa0) & SCAN_BITS) != 0x12 || chip->settings[0xa0][1] != 0x10 ||
	    sim_setting(chip, 0xa2) || sim_setting(chip, 0xca) != 127)
		sim_report(chip, SIM_UNMODELLED, "a scan other than the maker's");

	if (sim_setting(chip, 0xa1))
		sim_unconfirmed(chip, "a start line");

	check_hidden(chip, &chip->ram[GLASS_ROWS * SIDE], (SIDE - GLASS_ROWS) * SIDE);
}

static u8 weo012864u_pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	enum mode mode = sim_setting(chip, 0xa4);

	if (mode == ALL_DARK || mode == ALL_LIT)
		return mode == ALL_LIT ? BRIGHTEST : 0;

	if (!sim_ignores_unconfirmed(chip))
		y = (y + sim_setting(chip, 0xa1)) % SIDE;

	return chip->ram[y * SIDE + x] ^ (mode == INVERSE ? BRIGHTEST : 0);
}

const struct sim_model sim_weo012864u = {
	.name = "weo012864u",
	.glass = { .width = SIDE, .height = GLASS_ROWS, .brightest = BRIGHTEST },
	.limits = {
		.spi_hz = NSEC_PER_SEC / 100,
		.i2c_hz = 400000,
		.power_to_reset_ns = 20 * NSEC_PER_MSEC,
		.reset_ns = 3 * NSEC_PER_USEC,
		.power_to_command_ns = 300 * NSEC_PER_MSEC,
	},
	.segments = SIDE,
	.rows = SIDE,
	.last_column = SIDE - 1,
	.last_row = SIDE - 1,
	.commands = commands,
	.command_count = ARRAY_SIZE(commands),
	.args_are_data = true,
	.state_size = sizeof(struct ssd1357),
	.usual_drive = SIM_PIN_VCC,
	.reset = reset,
	.advance = advance,
	.on_opcode = on_opcode,
	.check_lit = check_lit,
	.print_settings = print_settings,
	.ignores = sim_ignores_if_locked,
	.write_ram = write_ram,
	.pixel = weo012864u_pixel,
};
