/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A controller's own commands, as root may send them through debugfs.
 */
#ifndef TINYOLED_COMMAND_H
#define TINYOLED_COMMAND_H

#include "panel.h"

/* The length of the longest command, with its opcode */
#define TINYOLED_MAX_COMMAND 64

struct tinyoled_range {
	u8 min;
	u8 max;
};

/**
 * struct tinyoled_command - a row of a datasheet's table
 * @first: the first opcode that it covers
 * @last: the last one
 * @min_args: the least number of arguments
 * @max_args: the greatest
 * @ranges: of each argument; the last one also holds for any that follow
 * @range_count: how many those are
 * @objection: optional; returns a reason to refuse arguments that are within their ranges, or NULL
 */
struct tinyoled_command {
	u8 first;
	u8 last;
	u8 min_args;
	u8 max_args;
	const struct tinyoled_range *ranges;
	u8 range_count;
	const char *(*objection)(const struct tinyoled_panel *panel, const u8 *args, size_t count);
};

/* For a row's initialiser: from @least to @most arguments, and their ranges */
#define TINYOLED_ARGS_BETWEEN(least, most, ...)						\
	.min_args = least, .max_args = most,						\
	.ranges = (const struct tinyoled_range[]){ __VA_ARGS__ },			\
	.range_count = ARRAY_SIZE(((const struct tinyoled_range[]){ __VA_ARGS__ }))

#define TINYOLED_ARGS(count, ...) TINYOLED_ARGS_BETWEEN(count, count, __VA_ARGS__)

/**
 * struct tinyoled_command_table - all that a controller lets root send
 * @rows: the commands
 * @count: how many rows
 * @send: sends one that has passed the checks; the controller's init must undo it
 */
struct tinyoled_command_table {
	const struct tinyoled_command *rows;
	unsigned int count;
	int (*send)(struct tinyoled_panel *panel, const u8 *bytes, size_t len);
};

struct tinyoled_refusal {
	char why[64];
};

int tinyoled_command_parse(const char *text, size_t len, u8 *bytes,
			   struct tinyoled_refusal *refusal);
int tinyoled_command_check(const struct tinyoled_panel *panel, const u8 *bytes, size_t len,
			   struct tinyoled_refusal *refusal);

#endif
