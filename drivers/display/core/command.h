/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A controller's own commands, as root may send them through debugfs.
 */
#ifndef TINYOLED_COMMAND_H
#define TINYOLED_COMMAND_H

#include "panel.h"

/* The length of the longest command, with its opcode */
#define TINYOLED_MAX_COMMAND 64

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
 * @only_effects: the datasheet has further commands, which are the driver's alone
 * @send: sends one that has passed the checks; the controller's init must undo it
 */
struct tinyoled_command_table {
	const struct tinyoled_command *rows;
	unsigned int count;
	bool only_effects;
	int (*send)(struct tinyoled_panel *panel, const u8 *bytes, size_t len);
};

/* The commands for an endless scroll, on the chips whose arguments travel as commands */
#define TINYOLED_FIRST_SCROLL_SETUP	0x24
#define TINYOLED_LAST_SCROLL_SETUP	0x2a
#define TINYOLED_STOP_SCROLL		0x2e
#define TINYOLED_START_SCROLL		0x2f

struct tinyoled_refusal {
	char why[64];
};

int tinyoled_command_parse(const char *text, size_t len, u8 *bytes,
			   struct tinyoled_refusal *refusal);
int tinyoled_command_check(const struct tinyoled_panel *panel, const u8 *bytes, size_t len,
			   struct tinyoled_refusal *refusal);

/* effects.c */
const char *tinyoled_lacks_setup(const struct tinyoled_panel *panel, const u8 *args, size_t count);
const char *tinyoled_grays_fall(const struct tinyoled_panel *panel, const u8 *args, size_t count);
int tinyoled_send_effect(struct tinyoled_panel *panel, const u8 *bytes, size_t len);

#endif
