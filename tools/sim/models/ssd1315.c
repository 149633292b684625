// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Solomon SSD1315, SSD1306 and SSD1309 (each datasheet 1.1), SSD1305 (1.9) and
 * SSD1316 (1.4), the Sino Wealth SH1106 (2.2), and the glass of the modules that have them.
 */

#include <linux/array_size.h>
#include <linux/kstrtox.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "model.h"

#define ROWS		64

#define SSD1316_ROWS	39

#define SSD1315		BIT(0)
#define SSD1306		BIT(1)
#define SSD1309		BIT(2)
#define SH1106		BIT(3)
#define SSD1305		BIT(4)
#define SSD1316		BIT(5)
#define SOLOMON		(SSD1315 | SSD1306 | SSD1309 | SSD1305 | SSD1316)

/* Some SSD1306 know the SSD1315's command for IREF, although their datasheet lacks it. */
#define WITH_IREF	BIT(6)

/**
 * struct glass - how a module's glass is wired
 * @first_column: the column of RAM at its left edge, with the segments reversed
 * @sequential: its rows hang on the COM pads in order
 * @lacks_iref_pin: its tail has no pin for IREF
 */
struct glass {
	unsigned int first_column;
	bool sequential;
	bool lacks_iref_pin;
};

#define SEQUENTIAL .sequential = true

/**
 * struct clone - how a board departs from the usual wiring, and the state of its chip
 * @shift: its glass starts this many columns further left in RAM
 * @other_order: its rows are sequential where they usually alternate, and the other way round
 * @swapped: its rows are connected to the opposite half of the COM pins
 * @no_iref_resistor: it needs the SSD1315's internal reference current
 * @reversed: its one-column shift runs the other way
 * @rested_ns: when the chip's rest after such a shift ends
 */
struct clone {
	unsigned int shift;
	unsigned int other_order;
	unsigned int swapped;
	unsigned int no_iref_resistor;
	unsigned int reversed;
	u64 rested_ns;
};

static unsigned int ram_rows(const struct sim_chip *chip)
{
	return chip->model->last_row < 7 ? SSD1316_ROWS : ROWS;
}

static bool is(const struct sim_chip *chip, u8 chips)
{
	return chip->model->chip_bit & chips;
}

enum addressing { BY_ROW, BY_COLUMN, WITHIN_PAGE };

static enum addressing addressing(const struct sim_chip *chip)
{
	return is(chip, SH1106) ? WITHIN_PAGE : sim_setting(chip, 0x20);
}

static void run_addressing(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (args[0] != addressing(chip)) {
		chip->column.lost = 0xff;
		chip->row.lost = 0xff;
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
	u8 kept = 0;

	if (addressing(chip) != WITHIN_PAGE) {
		sim_report(chip, SIM_STATE, "%02x outside page mode", opcode);
		return;
	}

	if (opcode < 0xb0)
		kept = opcode >= 0x10 ? 0x0f : 0xf0;

	axis->at = (axis->at & kept) | (opcode & 0x0f) << (kept == 0x0f ? 4 : 0);
	axis->lost &= kept;
}

static void check_rest(struct sim_chip *chip, const char *what)
{
	const struct clone *clone = chip->state;

	if (chip->now_ns < clone->rested_ns)
		sim_report(chip, SIM_DELAY, "%s within two frames of a shift", what);
}

static bool valid_shift(const struct sim_chip *chip, const u8 *args)
{
	const u8 *columns = args + (is(chip, SSD1309) ? 5 : 4);

	return !args[0] && args[1] <= args[3] && args[2] == 1 && args[3] <= 7 &&
	       (!is(chip, SSD1309) || !args[4]) && columns[0] < columns[1] &&
	       columns[1] <= chip->model->last_column;
}

/* No datasheet says what enters the vacated column, so the model puts garbage there. */
static void run_shift(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	const u8 *columns = args + (is(chip, SSD1309) ? 5 : 4);
	unsigned int segments = chip->model->segments, count = columns[1] - columns[0];
	unsigned int hz_at_64_rows = is(chip, SSD1309) ? 87 : 104;
	struct clone *clone = chip->state;
	/* On upright glass, the segments count from the right. */
	bool upwards = (opcode == 0x2d) != !!clone->reversed;

	sim_unconfirmed(chip, "a shift by one column");
	check_rest(chip, "a shift");
	if (!chip->display_on)
		sim_report(chip, SIM_STATE, "a shift while the display is off");

	clone->rested_ns = chip->now_ns + 2 * NSEC_PER_SEC / hz_at_64_rows / ROWS *
					  (sim_setting(chip, 0xa8) + 1);

	for (unsigned int y = 8 * args[1]; y < 8 * args[3] + 8 && !sim_ignores_unconfirmed(chip);
	     y++) {
		u8 *first = &chip->ram[y * segments + segments - 1 - columns[1]];

		memmove(first + upwards, first + !upwards, count);
		first[upwards ? 0 : count] = y % 2;
	}
}

static void write_ram(struct sim_chip *chip, u8 byte)
{
	unsigned int column = chip->column.at, segments = chip->model->segments;
	unsigned int segment = sim_setting(chip, 0xa0) ? segments - 1 - column : column;

	if (sim_locked(chip))
		return;

	check_rest(chip, "data");

	if (chip->column.lost || chip->row.lost || column >= segments) {
		sim_report(chip, SIM_STATE, "data while the RAM pointer is undefined");
		return;
	}

	/* No datasheet says where such data goes. The model puts it where it never shows. */
	if (chip->row.at > chip->model->last_row)
		sim_report(chip, SIM_ARGUMENT, "data for a page that the chip lacks");

	for (unsigned int bit = 0; bit < 8; bit++)
		chip->ram[(8 * chip->row.at + bit) * segments + segment] = byte >> bit & 1;

	if (addressing(chip) == BY_ROW)
		sim_advance(&chip->column, &chip->row);
	else if (addressing(chip) == BY_COLUMN)
		sim_advance(&chip->row, &chip->column);
	else if (column < segments - 1)
		chip->column.at++;
	else if (!is(chip, SH1106))
		chip->column.lost = 0xff;
}

static u8 read_ram(struct sim_chip *chip)
{
	unsigned int segments = chip->model->segments;
	unsigned int column = min_t(unsigned int, chip->column.at, segments - 1);
	unsigned int segment = sim_setting(chip, 0xa0) ? segments - 1 - column : column;
	u8 byte = 0;

	for (unsigned int bit = 0; bit < 8; bit++)
		byte |= (chip->ram[(8 * chip->row.at + bit) * segments + segment] & 1) << bit;

	if (column < segments - 1)
		chip->column.at++;

	return byte;
}

static bool is_dim(const struct sim_chip *chip)
{
	const struct clone *clone = chip->state;

	return clone->no_iref_resistor && !(sim_setting(chip, 0xad) & BIT(4));
}

/* Returns the least VBAT of a pump setting in millivolts, 0 for "off", or -1. */
static int pump_needs_mv(const struct sim_chip *chip, u8 setting)
{
	if (is(chip, SSD1316) && setting != 0x10)
		return setting == 0x14 || setting == 0x15 ? 3000 : -1;

	if (is(chip, SSD1306) && setting != 0x10)
		return setting == 0x14 ? 3300 : -1;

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
	return pump_needs_mv(chip, args[0]) >= 0;
}

static void run_pump(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (chip->display_on && args[0] != sim_setting(chip, 0x8d))
		sim_report(chip, SIM_SUPPLY, "pump changed while the display is on");
}

static enum sim_pin drive_pin(const struct sim_chip *chip)
{
	bool pumps = false;

	if (is(chip, SH1106))
		pumps = sim_setting(chip, 0xad) & 1;
	else if (!is(chip, SSD1305 | SSD1309))
		pumps = sim_setting(chip, 0x8d) != 0x10;

	return pumps ? SIM_PIN_VBAT : SIM_PIN_VCC;
}

static void run_converter(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (chip->display_on)
		sim_report(chip, SIM_SUPPLY, "pump switched while the display is on");
}

static void run_display(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	const struct glass *glass = chip->model->data;
	int needs_mv = 0;

	if (is(chip, SSD1315 | SSD1306 | SSD1316))
		needs_mv = pump_needs_mv(chip, sim_setting(chip, 0x8d));

	sim_run_display(chip, opcode, args);
	if (!chip->display_on)
		return;

	if (needs_mv && chip->high[SIM_PIN_VCC])
		sim_report(chip, SIM_SUPPLY, "pump on against an external VCC");
	else if (needs_mv > chip->wiring.vbat_mv)
		sim_report(chip, SIM_SUPPLY, "the pump needs a VBAT of %d mV", needs_mv);

	if (glass->lacks_iref_pin && !(sim_setting(chip, 0xad) & BIT(4)))
		sim_report(chip, SIM_SUPPLY, "display on without the internal IREF");
}

static bool valid_com_pins(const struct sim_chip *chip, const u8 *args)
{
	return args[0] & BIT(1) && !(is(chip, SH1106) && args[0] & BIT(5));
}

static bool valid_columns(const struct sim_chip *chip, const u8 *args)
{
	return sim_valid_window(chip, args) && args[1] <= chip->model->last_column;
}

static bool valid_vcomh(const struct sim_chip *chip, const u8 *args)
{
	return args[0] != 0x10;
}

static bool valid_fade(const struct sim_chip *chip, const u8 *args)
{
	return args[0] >> 4 != 1;
}

static bool valid_scroll(const struct sim_chip *chip, const u8 *args)
{
	return !args[0] && args[1] <= args[3] && args[2] <= 7 && args[3] <= 7 && args[4] <= args[5];
}

static bool valid_diagonal(const struct sim_chip *chip, const u8 *args)
{
	return args[0] <= 1 && args[1] <= args[3] && args[2] <= 7 && args[3] <= 7 &&
	       args[4] < chip->settings[0xa3][1] && args[5] <= args[6];
}

/* On upright glass, the segments count from the right. */
static void run_scroll(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	bool diagonal = opcode >= 0x29, leftward = opcode == 0x27 || opcode == 0x2a;
	const u8 *columns = args + 4 + diagonal, *area = chip->settings[0xa3];
	unsigned int segments = chip->model->segments;
	int sideways = diagonal ? args[0] : 1;

	sim_scroll_set_up(chip, &(const struct sim_scroll){
		{ { segments - 1 - columns[1], 8 * args[1], columns[1] + 1 - columns[0],
		    8 * (args[3] + 1 - args[1]), leftward ? sideways : -sideways },
		  { 0, area[0], segments, area[1], 0, diagonal ? -args[4] : 0 } },
		sim_scroll_step_ns(args[2], 128, 104 * ROWS / (sim_setting(chip, 0xa8) + 1)),
	});
}

static bool valid_colour_mode(const struct sim_chip *chip, const u8 *args)
{
	return args[0] == 0x00 || args[0] == 0x05 || args[0] == 0x30 || args[0] == 0x35;
}

static void run_dimmed(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_run_display(chip, 0xaf, args);
	sim_check_garbage(chip);
}

static bool valid_scroll_area(const struct sim_chip *chip, const u8 *args)
{
	return args[0] < ROWS && args[0] + args[1] <= sim_setting(chip, 0xa8) + 1;
}

static void run_start_line(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (is(chip, SOLOMON) && opcode - 0x40 >= chip->settings[0xa3][1])
		sim_report(chip, SIM_STATE, "start line outside the scroll area");

	if (opcode - 0x40 >= ram_rows(chip))
		sim_report(chip, SIM_ARGUMENT, "a start line that the chip lacks");
}

static bool valid_row(const struct sim_chip *chip, const u8 *args)
{
	return args[0] < ram_rows(chip);
}

/* The datasheets show the start line only with an area that holds all rows of RAM. */
static bool scrolls_in_area(const struct sim_chip *chip)
{
	return is(chip, SOLOMON) && sim_setting(chip, 0x40) &&
	       chip->settings[0xa3][1] < ram_rows(chip);
}

static void check_lit(struct sim_chip *chip)
{
	if (scrolls_in_area(chip))
		sim_unconfirmed(chip, "a start line within a scroll area");

	if (sim_setting(chip, 0xd6) && !(sim_setting(chip, 0xda) & BIT(4)))
		sim_report(chip, SIM_STATE, "zoom with sequential COM pads");
}

static void run_scroll_area(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	if (chip->display_on && sim_setting(chip, 0x40) >= args[1])
		sim_report(chip, SIM_STATE, "start line outside the scroll area");
}

#define SCROLL .max = 127, .action = true, .run = run_scroll
#define UNMODELLED .action = true, .run = sim_run_unmodelled
#define SHIFT .action = true, .valid = valid_shift, .run = run_shift

static const struct sim_command commands[] = {
	{ 0x00, .opcode_bits = 0x0f, .action = true, .run = run_page_pointer },
	{ 0x10, .opcode_bits = 0x07, .action = true, .run = run_page_pointer },
	{ 0x18, .opcode_bits = 0x07, .only = SSD1305 | SSD1306 | SH1106, .action = true,
	  .run = run_page_pointer },
	{ 0x20, .args = 1, .max = 2, .reset = { WITHIN_PAGE }, .only = SOLOMON,
	  .run = run_addressing },
	{ 0x21, .args = 2, .only = SOLOMON, .action = true, .valid = valid_columns,
	  .run = run_window },
	{ 0x22, .args = 2, .max = 7, .only = SOLOMON, .action = true, .valid = sim_valid_window,
	  .run = run_window },
	{ 0x23, .args = 1, .zeros = 0xc0, .only = SSD1315 | SSD1316, .valid = valid_fade },
	{ 0x26, .args = 6, .only = SSD1315, SCROLL, .valid = valid_scroll },
	{ 0x27, .args = 6, .only = SSD1315, SCROLL, .valid = valid_scroll },
	{ 0x29, .args = 7, .only = SSD1315, SCROLL, .valid = valid_diagonal },
	{ 0x2a, .args = 7, .only = SSD1315, SCROLL, .valid = valid_diagonal },
	{ 0x26, .args = 4, .only = SSD1305, UNMODELLED },
	{ 0x27, .args = 4, .only = SSD1305, UNMODELLED },
	{ 0x26, .args = 6, .only = SSD1306, UNMODELLED },
	{ 0x27, .args = 6, .only = SSD1306, UNMODELLED },
	{ 0x26, .args = 7, .only = SSD1309, UNMODELLED },
	{ 0x27, .args = 7, .only = SSD1309, UNMODELLED },
	{ 0x29, .args = 5, .only = SSD1305 | SSD1306, UNMODELLED },
	{ 0x2a, .args = 5, .only = SSD1305 | SSD1306, UNMODELLED },
	{ 0x29, .args = 7, .only = SSD1309, UNMODELLED },
	{ 0x2a, .args = 7, .only = SSD1309, UNMODELLED },
	{ 0x2c, .args = 6, .only = SSD1315, SHIFT },
	{ 0x2d, .args = 6, .only = SSD1315, SHIFT },
	{ 0x2c, .args = 7, .only = SSD1309, SHIFT },
	{ 0x2d, .args = 7, .only = SSD1309, SHIFT },
	{ 0x2e, .opcode_bits = 1, .only = SSD1315, .action = true, .run = sim_run_scrolling },
	{ 0x2e, .only = SOLOMON, .action = true },
	{ 0x2f, .only = SOLOMON, UNMODELLED },
	{ 0x30, .opcode_bits = 3, .reset = { 2 }, .only = SH1106 },		/* pump's voltage */
	{ 0x40, .opcode_bits = 0x3f, .run = run_start_line },
	{ 0x81, .args = 1, .min = 1, .reset = { 0x7f }, .only = SSD1315 | SSD1316 },
	{ 0x81, .args = 1, .reset = { 0x7f }, .only = SSD1306 | SSD1309 },	/* contrast */
	{ 0x81, .args = 1, .reset = { 0x80 }, .only = SSD1305 | SH1106 },
	{ 0x82, .args = 1, .only = SSD1305, .action = true },			/* for colours */
	{ 0x8d, .args = 1, .reset = { 0x10 }, .only = SSD1315 | SSD1306 | SSD1316,
	  .valid = valid_pump, .run = run_pump },
	{ 0x91, .args = 4, .min = 0x1f, .max = 0x3f, .reset = { 0x31, 0x3f, 0x3f, 0x3f },
	  .only = SSD1305 },							/* pulse widths */
	{ 0x92, .args = 4, .only = SSD1305, .action = true },			/* colours */
	{ 0x93, .args = 4, .only = SSD1305, .action = true },
	{ 0xa0, .opcode_bits = 1 },						/* SEG remap */
	{ 0xa3, .args = 2, .reset = { 0, ROWS }, .only = SOLOMON & ~SSD1316,
	  .valid = valid_scroll_area, .run = run_scroll_area },
	{ 0xa3, .args = 2, .reset = { 0, SSD1316_ROWS }, .only = SSD1316,
	  .valid = valid_scroll_area, .run = run_scroll_area },
	{ 0xa4, .opcode_bits = 1 },						/* all lit */
	{ 0xa6, .opcode_bits = 1 },						/* inverse */
	{ 0xa8, .args = 1, .min = 15, .max = 63, .reset = { 63 }, .only = SOLOMON & ~SSD1316,
	  .valid = valid_row },
	{ 0xa8, .args = 1, .min = 7, .max = 38, .reset = { 38 }, .only = SSD1316 },
	{ 0xa8, .args = 1, .max = 63, .reset = { 63 }, .only = SH1106 },	/* multiplex */
	{ 0xab, .args = 3, .only = SSD1305, .action = true },			/* for ac */
	{ 0xac, .only = SSD1305, .action = true, .run = run_dimmed },
	{ 0xad, .args = 1, .zeros = 0xcf, .only = SSD1315 | WITH_IREF },	/* IREF */
	{ 0xad, .args = 1, .zeros = 0xcd, .only = SSD1316 },
	{ 0xad, .args = 1, .min = 0x8e, .max = 0x8e, .reset = { 0x8e }, .only = SSD1305 },
	{ 0xad, .args = 1, .min = 0x8a, .max = 0x8b, .reset = { 0x8b }, .only = SH1106,
	  .run = run_converter },
	{ 0xae, .opcode_bits = 1, .run = run_display },
	{ 0xb0, .opcode_bits = 7, .action = true, .run = run_page_pointer },
	{ 0xc0, .opcode_bits = 8 },						/* COM scan */
	{ 0xd3, .args = 1, .valid = valid_row },				/* offset */
	{ 0xd5, .args = 1, .reset = { 0x80 }, .only = SSD1315 | SSD1306 },	/* clock */
	{ 0xd5, .args = 1, .reset = { 0x70 }, .only = SSD1305 | SSD1309 },
	{ 0xd5, .args = 1, .reset = { 0xc1 }, .only = SSD1316 },
	{ 0xd5, .args = 1, .reset = { 0x50 }, .only = SH1106 },
	{ 0xd6, .args = 1, .max = 1, .only = SSD1315 | SSD1316 },		/* zoom */
	{ 0xd8, .args = 1, .only = SSD1305, .valid = valid_colour_mode },
	{ 0xd9, .args = 1, .reset = { 0x22 }, .valid = sim_valid_phases },
	{ 0xda, .args = 1, .zeros = 0xcd, .reset = { 0x12 }, .valid = valid_com_pins },
	{ 0xdb, .args = 1, .zeros = 0xcf, .reset = { 0x20 }, .only = SSD1315 },	/* VCOMH */
	{ 0xdb, .args = 1, .zeros = 0xcf, .reset = { 0x20 }, .only = SSD1306 | SSD1316,
	  .valid = valid_vcomh },
	{ 0xdb, .args = 1, .zeros = 0xc3, .reset = { 0x34 }, .only = SSD1305 | SSD1309 },
	{ 0xdb, .args = 1, .reset = { 0x35 }, .only = SH1106 },
	{ 0xdc, .args = 1, .max = 3, .only = SSD1309, .action = true },		/* GPIO */
	{ 0xe0, .only = SSD1305 | SH1106, UNMODELLED },				/* modify RAM */
	{ 0xe3, .action = true },						/* no-op */
	{ 0xee, .only = SSD1305 | SH1106, .action = true },			/* its end */
	{ 0xfd, .args = 1, .reset = { 0x12 }, .only = SSD1309, .valid = sim_valid_lock },
};

/* The COM line that leaves the chip on a pad */
static unsigned int line_on_pad(const struct sim_chip *chip, unsigned int pad)
{
	u8 com_pins = sim_setting(chip, 0xda);

	if (com_pins & BIT(5))
		pad ^= ROWS / 2;

	return com_pins & BIT(4) ? sim_alternating_line(pad, ROWS) : pad;
}

static u8 pixel_at(const struct sim_chip *chip, unsigned int segment, unsigned int line)
{
	unsigned int top = 0, rows = ram_rows(chip);
	int row = sim_scanned_row(line, rows, sim_setting(chip, 0xa8) + 1,
				  sim_setting(chip, 0xd3), 0, sim_setting(chip, 0xc0));

	if (row < 0)
		return 0;

	/* Zoom doubles each row. */
	row >>= sim_setting(chip, 0xd6);

	if (scrolls_in_area(chip) && !sim_ignores_unconfirmed(chip)) {
		top = chip->settings[0xa3][0];
		rows = chip->settings[0xa3][1];
	}
	if (row - top < rows)
		row = top + (row - top + sim_setting(chip, 0x40)) % rows;

	if (sim_setting(chip, 0xa4))
		return 1;

	return chip->ram[row * chip->model->segments + segment] ^ sim_setting(chip, 0xa6);
}

/* The wiring of each glass is inferred from the inits that work on it. */
static u8 pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	const struct sim_model *model = chip->model;
	const struct clone *clone = chip->state;
	const struct glass *glass = model->data;
	unsigned int left = model->segments - 1 - glass->first_column + clone->shift;
	unsigned int pad = model->glass.height - 1 - y;

	if (glass->sequential == !!clone->other_order)
		pad = sim_alternating_pad(pad, ROWS);

	return pixel_at(chip, (left - x) % model->segments,
			line_on_pad(chip, pad ^ (clone->swapped ? ROWS / 2 : 0)));
}

/* On an SSD1316, da arranges the pads of the segments. This glass has them alternating. */
static u8 ssd1316_pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	unsigned int segments = chip->model->segments;
	unsigned int pad = sim_alternating_pad(segments - 1 - x, segments);

	if (sim_setting(chip, 0xda) & BIT(5))
		pad ^= segments / 2;
	if (sim_setting(chip, 0xda) & BIT(4))
		pad = sim_alternating_line(pad, segments);

	return pixel_at(chip, pad, y);
}

static int set_option(struct sim_chip *chip, const char *key, const char *value)
{
	struct clone *clone = chip->state;

	if (!strcmp(key, "shift"))
		return kstrtouint(value, 0, &clone->shift);
	if (!strcmp(key, "other_order"))
		return kstrtouint(value, 0, &clone->other_order);
	if (!strcmp(key, "swapped"))
		return kstrtouint(value, 0, &clone->swapped);
	if (!strcmp(key, "no_iref_resistor"))
		return kstrtouint(value, 0, &clone->no_iref_resistor);
	if (!strcmp(key, "reversed"))
		return kstrtouint(value, 0, &clone->reversed);

	return -EINVAL;
}

#define LIMITS(spi, reset_us, drive_ms) .limits = { \
	.spi_hz = (spi), .i2c_hz = 400000, .reset_ns = (reset_us) * NSEC_PER_USEC, \
	.power_to_reset_ns = 20 * NSEC_PER_MSEC, .power_to_command_ns = 20 * NSEC_PER_MSEC, \
	.drive_to_lit_ns = (drive_ms) * NSEC_PER_MSEC, \
	.drive_off_to_power_off_ns = 100 * NSEC_PER_MSEC }

#define CHIP(text, chip, columns, across, down, drive) \
	.name = (text), .chip_bit = (chip), .segments = (columns), .last_column = (columns) - 1, \
	.glass = { .width = (across), .height = (down), .brightest = 1 }, .usual_drive = (drive), \
	.rows = ROWS, .has_status = true, .is_dim = is_dim, .state_size = sizeof(struct clone), \
	.commands = commands, .command_count = ARRAY_SIZE(commands), .drive_pin = drive_pin, \
	.set_option = set_option, .ignores = sim_ignores_if_locked, .write_ram = write_ram, \
	.check_lit = check_lit

#define GLASS(...) .pixel = pixel, .data = &(const struct glass){ __VA_ARGS__ }

/* The usual board with a charge pump and 8 pages of 128 columns */
#define BOARD(text, chip, across, down, digit, ...) (&(const struct sim_model){ \
	CHIP(text, chip, 128, across, down, SIM_PIN_VBAT), LIMITS(10000000, 3, 0), \
	GLASS(__VA_ARGS__), .last_row = 7, .status = (digit) })

static const struct sim_model oed042 = {
	CHIP("oed042", SSD1315, 128, 72, 40, SIM_PIN_VBAT), LIMITS(NSEC_PER_SEC / 300, 3, 100),
	GLASS(28, .lacks_iref_pin = true), .last_row = 7, .status = 0x02,
};

/* An SSD1316 on glass that is wired as luma.oled drives it: as an SSD1306 with less RAM */
static const struct sim_model ssd1316_clone = {
	CHIP("ssd1316", SSD1306, 128, 128, 32, SIM_PIN_VBAT), LIMITS(10000000, 3, 0),
	GLASS(0, SEQUENTIAL), .last_row = 4, .status = 0x03,
};

static const struct sim_model ssd1316 = {
	CHIP("ssd1316-32", SSD1316, 128, 128, 32, SIM_PIN_VBAT), LIMITS(10000000, 3, 0),
	.pixel = ssd1316_pixel, .data = &(const struct glass){}, .last_row = 4, .status = 0x03,
};

static const struct sim_model ssd1305 = {
	CHIP("ssd1305", SSD1305, 132, 128, 32, SIM_PIN_VCC), LIMITS(4000000, 3, 0),
	GLASS(4), .last_row = 7,
};

static const struct sim_model ssd1305_64 = {
	CHIP("ssd1305-64", SSD1305, 132, 128, 64, SIM_PIN_VCC), LIMITS(4000000, 3, 0),
	GLASS(4), .last_row = 7,
};

static const struct sim_model ssd1309 = {
	CHIP("ssd1309", SSD1309, 128, 128, 64, SIM_PIN_VCC), LIMITS(10000000, 3, 0),
	GLASS(0), .last_row = 7, .status = 0x01,
};

/* Some boards of this name need a column offset. That they have 132 columns is a guess. */
static const struct sim_model ssd1309_wide = {
	CHIP("ssd1309-wide", SSD1309, 132, 128, 64, SIM_PIN_VCC), LIMITS(10000000, 3, 0),
	GLASS(2), .last_row = 7, .status = 0x01,
};

static const struct sim_model sh1106 = {
	CHIP("sh1106", SH1106, 132, 128, 64, SIM_PIN_VBAT), LIMITS(4000000, 10, 100),
	GLASS(2), .last_row = 7, .status = 0x08, .read_ram = read_ram,
};

const struct sim_model *const sim_ssd1315_family[] = {
	BOARD("ssd1315", SSD1315, 128, 64, 0x02, 0),
	BOARD("ssd1315-32", SSD1315, 128, 32, 0x02, 0, SEQUENTIAL),
	/* The same chip, on a board that is sold as an SSD1306 */
	BOARD("ssd1306-clone", SSD1315, 128, 64, 0x02, 0),
	BOARD("ssd1306", SSD1306, 128, 64, 0x06, 0),
	BOARD("ssd1306-32", SSD1306, 128, 32, 0x03, 0, SEQUENTIAL),
	BOARD("ssd1306-48x64", SSD1306, 48, 64, 0x03, 40),
	BOARD("ssd1306-64x32", SSD1306, 64, 32, 0x03, 32),
	BOARD("ssd1306-64x48", SSD1306, 64, 48, 0x03, 32),
	BOARD("ssd1306-72x40", SSD1306 | WITH_IREF, 72, 40, 0x03, 28, .lacks_iref_pin = true),
	BOARD("ssd1306-96x16", SSD1306, 96, 16, 0x03, 0, SEQUENTIAL),
	BOARD("ssd1306-96x40", SSD1306, 96, 40, 0x03, 0, SEQUENTIAL),
	&oed042, &ssd1316_clone, &ssd1316, &ssd1305, &ssd1305_64, &ssd1309, &ssd1309_wide, &sh1106,
	NULL
};
