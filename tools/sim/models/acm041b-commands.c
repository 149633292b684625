// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the Amson ACM041B does with a whole message. Its datasheet has no glyphs
 * and no rule for slopes and curves, so a character is a solid block here, and
 * other shapes are plausible rather than exact.
 */

#include <linux/array_size.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "acm041b.h"

/*
 * Each argument has a letter: 'x' and 'y' are coordinates, 's' is a size, 'm' a
 * mode of 0 or 1, 't' a step time, 'l' and 'c' a text's line and column, 'h' one
 * character, '*' one or more characters, 'd' a digit, 'D' a large digit or sign,
 * and 'b' a level of brightness.
 */
static const struct {
	u8 first;
	u8 last;
	const char *args;
} commands[] = {
	{ 0x80, 0x80, "lch" }, { 0x81, 0x81, "lc*" }, { 0x82, 0x82, "lch" }, { 0x83, 0x83, "lc*" },
	{ 0x84, 0x86, "xyd" }, { 0x87, 0x87, "xyD" },
	{ 0x90, 0x92, "xyxym" }, { 0x93, 0x9d, "xysm" }, { 0x9e, 0x9f, "xy" },
	{ 0xa0, 0xab, "t" },
	{ 0xd0, 0xd1, "" }, { 0xd2, 0xd5, "t" }, { 0xd6, 0xd9, "xyxyt" },
	{ 0xed, 0xed, "m" },
	{ 0xf0, 0xf1, "" }, { 0xf2, 0xf2, "b" }, { 0xf3, 0xf3, "" }, { 0xf6, 0xf6, "m" },
};

static const char *args_of(u8 opcode)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(commands); i++) {
		if (opcode >= commands[i].first && opcode <= commands[i].last)
			return commands[i].args;
	}

	return NULL;
}

int acm_command_length(u8 opcode)
{
	const char *args = args_of(opcode);

	if (!args)
		return ACM_UNLISTED;
	if (strchr(args, '*'))
		return ACM_UNTIL_SILENCE;

	return 1 + strlen(args);
}

static bool arg_valid(const struct acm *acm, char kind, u8 value)
{
	switch (kind) {
	case 'x':
	case 's':
		return value < ACM_WIDTH;
	case 'y':
		return value < ACM_HEIGHT;
	case 'm':
		return value <= 1;
	case 't':
		return value >= 1 && value <= 200;
	case 'l':
		return value <= 7;
	case 'c':
		return value <= 20;
	case 'd':
		return value <= 9;
	case 'D':
		return value <= 12;
	case 'b':
		return value <= 11 || acm->variant.wide_brightness;
	default:
		return value >= ' ' && value <= 0x7f;
	}
}

static bool args_valid(const struct acm *acm, const u8 *bytes, unsigned int len)
{
	const char *kinds = args_of(bytes[0]);

	for (size_t i = 0; i < len - 1; i++) {
		if (!arg_valid(acm, kinds[min(i, strlen(kinds) - 1)], bytes[1 + i]))
			return false;
	}

	/* The corners of a rectangle must be in order. The ends of a line need not be. */
	return len != 6 || strchr(kinds, '*') || bytes[0] == 0x90 ||
	       (bytes[1] <= bytes[3] && bytes[2] <= bytes[4]);
}

static void plot(struct acm *acm, int x, int y, bool lit)
{
	if (x >= 0 && x < ACM_WIDTH && y >= 0 && y < ACM_HEIGHT)
		acm->memory[y][x] = lit;
}

static void box(struct acm *acm, int left, int top, int right, int bottom, bool filled, bool lit)
{
	for (int y = top; y <= bottom; y++) {
		for (int x = left; x <= right; x++) {
			if (filled || x == left || x == right || y == top || y == bottom)
				plot(acm, x, y, lit);
		}
	}
}

static void block(struct acm *acm, int x, int y, int width, int height, bool lit)
{
	box(acm, x, y, x + width - 1, y + height - 1, true, lit);
}

static void line(struct acm *acm, const u8 *args)
{
	int across = args[2] - args[0], down = args[3] - args[1];
	int steps = max3(abs(across), abs(down), 1);

	for (int i = 0; i <= steps; i++)
		plot(acm, args[0] + across * i / steps, args[1] + down * i / steps, args[4]);
}

static void circle(struct acm *acm, const u8 *args, bool filled)
{
	int radius = args[2];

	for (int y = -radius; y <= radius; y++) {
		for (int x = -radius; x <= radius; x++) {
			int beyond = x * x + y * y - radius * radius;

			if (beyond <= radius && (filled || beyond > -radius))
				plot(acm, args[0] + x, args[1] + y, args[3]);
		}
	}
}

/* @pointing: 0 to 3 for up, down, left and right */
static void triangle(struct acm *acm, const u8 *args, unsigned int pointing, bool filled)
{
	for (int depth = 0; depth <= args[2]; depth++) {
		int along = pointing % 2 ? -depth : depth;

		for (int aside = -depth; aside <= depth; aside++) {
			if (filled || abs(aside) == depth || depth == args[2])
				plot(acm, args[0] + (pointing < 2 ? aside : along),
				     args[1] + (pointing < 2 ? along : aside), args[3]);
		}
	}
}

static void draw(struct acm *acm, u8 opcode, const u8 *args, unsigned int count)
{
	switch (opcode) {
	case 0x80 ... 0x81:
		for (unsigned int i = 2; i < count; i++)
			block(acm, 6 * (args[1] + i - 2), 8 * args[0], 5, 7, args[i] != ' ');
		break;
	case 0x82 ... 0x83:
		for (unsigned int i = 2; i < count; i++)
			block(acm, 8 * (args[1] + i - 2), 8 * args[0], 8, 16, args[i] != ' ');
		break;
	case 0x84 ... 0x85:
		return block(acm, args[0], args[1], 8, 8 << (opcode - 0x84), true);
	case 0x86 ... 0x87:
		return block(acm, args[0], args[1], 16 << (opcode - 0x86), 16 << (opcode - 0x86),
			     true);
	case 0x90:
		return line(acm, args);
	case 0x91 ... 0x92:
		return box(acm, args[0], args[1], args[2], args[3], opcode == 0x92, args[4]);
	case 0x93:
		return box(acm, args[0], args[1], args[0] + args[2] - 1, args[1] + args[2] - 1,
			   false, args[3]);
	case 0x94 ... 0x95:
		return circle(acm, args, opcode == 0x95);
	case 0x96 ... 0x9d:
		return triangle(acm, args, (opcode - 0x96) / 2, opcode % 2);
	default:
		return plot(acm, args[0], args[1], opcode == 0x9e);
	}
}

static void show(struct sim_chip *chip)
{
	const struct acm *acm = chip->state;

	memcpy(chip->ram, acm->memory, sizeof(acm->memory));
}

/* Skips to the end of an effect, where all is shown or erased. Returns its duration in ms. */
static int play_effect(struct sim_chip *chip, u8 opcode, const u8 *args, unsigned int count)
{
	struct acm *acm = chip->state;

	if (opcode >= 0xd6)
		box(acm, args[0], args[1], args[2], args[3], true, false);
	else if (opcode >= 0xaa || (opcode >= 0xa4 && opcode <= 0xa7))
		memset(acm->memory, 0, sizeof(acm->memory));
	show(chip);

	return args[count - 1] * ACM_WIDTH;
}

static int box_ms(const struct acm *acm, const u8 *args)
{
	return (args[2] + 1 - args[0]) * (args[3] + 1 - args[1]) * acm->variant.pixel_us / 1000;
}

/* Runs a command. Returns the delay of its answer in milliseconds, or -1 if there is no answer. */
int acm_take_command(struct sim_chip *chip, const u8 *bytes, unsigned int len)
{
	int length = acm_command_length(bytes[0]);
	struct acm *acm = chip->state;

	if (length == ACM_UNLISTED || bytes[0] == 0xed) {
		acm_report(chip, SIM_OPCODE, "%02x", bytes[0]);
		return -1;
	}

	if (length == ACM_UNTIL_SILENCE ? len < 4 || len > 19 : len != length) {
		acm_report(chip, SIM_FRAMING, "%02x in a message of %u bytes", bytes[0], len);
		return -1;
	}

	if (!args_valid(acm, bytes, len)) {
		acm_report(chip, SIM_ARGUMENT, "%*ph", len, bytes);
		return -1;
	}

	switch (bytes[0]) {
	case 0x80 ... 0x9f:
		draw(acm, bytes[0], bytes + 1, len - 1);
		return bytes[0] == 0x92 ? box_ms(acm, bytes + 1) : 0;
	case 0xd0:
		memset(acm->memory, 0, sizeof(acm->memory));
		return acm->variant.clears_silently ? -1 : 0;
	case 0xd1:
		show(chip);
		return 0;
	case 0xf0 ... 0xf1:
		chip->display_on = bytes[0] == 0xf1;
		return chip->display_on ? acm->variant.light_ms : 0;
	case 0xf2:
		acm->brightness = bytes[1];
		acm->brightness_writes++;
		return 0;
	case 0xf3:
		acm->inverted = !acm->inverted;
		return 0;
	case 0xf6:
		acm->at_mode = bytes[1];
		if (acm->at_mode)
			acm_report(chip, SIM_STATE,
				   "AT mode, from which the datasheet knows no way");
		return 0;
	default:
		return play_effect(chip, bytes[0], bytes + 1, len - 1);
	}
}

void acm_take_bitmap(struct sim_chip *chip, const u8 *bytes)
{
	struct acm *acm = chip->state;

	for (unsigned int y = 0; y < ACM_HEIGHT; y++) {
		for (unsigned int x = 0; x < ACM_WIDTH; x++)
			acm->memory[y][x] = 1 & (acm->variant.pages ?
						 bytes[y / 8 * ACM_WIDTH + x] >> y % 8 :
						 bytes[y * 16 + x / 8] >> (7 - x % 8));
	}

	if (acm->variant.shows_at_once)
		show(chip);
}

/* In AT mode, a message that is not a command is shown as text. */
void acm_take_text(struct sim_chip *chip, const u8 *bytes, unsigned int len)
{
	for (unsigned int i = 0; i < min(len, 21U); i++)
		block(chip->state, 6 * i, 0, 5, 7, bytes[i] != ' ');
	show(chip);
}

/* The datasheet gives no first picture. The model shows a border, which no test draws. */
void acm_power_up(struct sim_chip *chip)
{
	struct acm *acm = chip->state;

	acm->at_mode = acm->variant.starts_in_at_mode;
	acm->inverted = false;
	acm->brightness = -1;
	memset(acm->memory, 0, sizeof(acm->memory));
	box(acm, 0, 0, ACM_WIDTH - 1, ACM_HEIGHT - 1, false, true);
	show(chip);
	chip->display_on = true;
}
