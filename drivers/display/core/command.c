// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses a user's raw command, and checks it against the controller's table.
 */

#include <kunit/visibility.h>
#include <linux/ctype.h>
#include <linux/hex.h>
#include <linux/string.h>

#include "command.h"

static __printf(2, 3) int refuse(struct tinyoled_refusal *refusal, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(refusal->why, sizeof(refusal->why), format, args);
	va_end(args);

	return -EINVAL;
}

static int check_args(const struct tinyoled_panel *panel, const struct tinyoled_command *row,
		      u8 opcode, const u8 *args, size_t count, struct tinyoled_refusal *refusal)
{
	const char *objection;

	if (row->min_args == row->max_args && count != row->min_args)
		return refuse(refusal, "%02x takes %u argument%s, not %zu", opcode, row->min_args,
			      row->min_args == 1 ? "" : "s", count);

	if (count < row->min_args || count > row->max_args)
		return refuse(refusal, "%02x takes %u to %u arguments, not %zu", opcode,
			      row->min_args, row->max_args, count);

	for (unsigned int i = 0; i < count; i++) {
		const struct tinyoled_range *range = &row->ranges[min(i, row->range_count - 1U)];

		if (!tinyoled_in_range(args[i], range))
			return refuse(refusal, "argument %u of %02x is %02x, not %02x to %02x",
				      i + 1, opcode, args[i], range->min, range->max);
	}

	if (!row->objection)
		return 0;

	objection = row->objection(panel, args, count);
	if (objection)
		return refuse(refusal, "%02x: %s", opcode, objection);

	return 0;
}

/* Returns 0, or fills in @refusal and returns -EINVAL. */
int tinyoled_command_check(const struct tinyoled_panel *panel, const u8 *bytes, size_t len,
			   struct tinyoled_refusal *refusal)
{
	const struct tinyoled_command_table *table = panel->desc.commands;

	for (unsigned int i = 0; i < table->count; i++) {
		if (bytes[0] >= table->rows[i].first && bytes[0] <= table->rows[i].last)
			return check_args(panel, &table->rows[i], bytes[0], bytes + 1, len - 1,
					  refusal);
	}

	if (table->only_effects)
		return refuse(refusal, "the chip's effects have no opcode %02x", bytes[0]);

	return refuse(refusal, "the datasheet has no opcode %02x", bytes[0]);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_command_check);

/**
 * tinyoled_command_parse - read bytes in hex
 * @text: the bytes. Spaces between them and "0x" before each are optional.
 * @len: the length of @text, which has a NUL after it
 * @bytes: receives up to %TINYOLED_MAX_COMMAND bytes
 * @refusal: receives the reason for an error
 *
 * Return: how many bytes there are, which is at least one, or -EINVAL.
 */
int tinyoled_command_parse(const char *text, size_t len, u8 *bytes,
			   struct tinyoled_refusal *refusal)
{
	const char *end = text + len;
	int count = 0;

	for (text = skip_spaces(text); text < end; text = skip_spaces(text + 2)) {
		if (text[0] == '0' && tolower(text[1]) == 'x')
			text += 2;

		if (count == TINYOLED_MAX_COMMAND)
			return refuse(refusal, "more than %u bytes", TINYOLED_MAX_COMMAND);

		if (hex2bin(&bytes[count], text, 1))
			return refuse(refusal, "byte %d is not two hex digits", count + 1);
		count++;
	}

	if (!count)
		return refuse(refusal, "no opcode");

	return count;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_command_parse);
