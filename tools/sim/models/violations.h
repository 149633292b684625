/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Violations are the ways in which the host has broken a datasheet's rules.
 */
#ifndef SIM_VIOLATIONS_H
#define SIM_VIOLATIONS_H

#include <linux/compiler.h>
#include <linux/types.h>

#define SIM_MAX_VIOLATIONS	32

/**
 * enum sim_violation_kind - the ways to break a datasheet
 * @SIM_OPCODE: an opcode that it does not list
 * @SIM_ARGUMENT: an argument out of range
 * @SIM_DC: the wrong level on D/C, or none
 * @SIM_CLOCK: a bus clock above the limit
 * @SIM_DELAY: a wait or a pulse that is too short
 * @SIM_SUPPLY: supplies missing or out of order
 * @SIM_GARBAGE: lit glass that shows RAM which nobody wrote
 * @SIM_STATE: a step whose effect is unspecified in the chip's present state
 * @SIM_FRAMING: a bad SPI mode, I2C control byte or UART message
 * @SIM_UNCONFIRMED: a command that it lists without a picture of the effect, for which the model
 *	shows the obvious reading
 * @SIM_UNMODELLED: a legal command whose effect on the glass the model cannot show
 */
enum sim_violation_kind {
	SIM_OPCODE,
	SIM_ARGUMENT,
	SIM_DC,
	SIM_CLOCK,
	SIM_DELAY,
	SIM_SUPPLY,
	SIM_GARBAGE,
	SIM_STATE,
	SIM_FRAMING,
	SIM_UNCONFIRMED,
	SIM_UNMODELLED,
};

/* @text starts with the name of @kind and a colon. */
struct sim_violation {
	enum sim_violation_kind kind;
	char text[100];
};

/* Each distinct violation once, oldest first */
struct sim_violations {
	struct sim_violation list[SIM_MAX_VIOLATIONS];
	unsigned int count;
};

__printf(3, 4)
void sim_violate(struct sim_violations *violations, enum sim_violation_kind kind,
		 const char *format, ...);

#endif
