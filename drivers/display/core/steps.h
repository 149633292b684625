/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_STEPS_H
#define TINYOLED_STEPS_H

#include "command.h"
#include "panel.h"
#include "power.h"
#include "ram.h"
#include "state.h"

/**
 * struct tinyoled_hardware - all that only the worker may touch
 * @panel: the controller and its bus
 * @power: the supplies and the reset line
 * @ram: the picture on its way to the controller
 */
struct tinyoled_hardware {
	struct tinyoled_panel panel;
	struct tinyoled_power power;
	struct tinyoled_ram ram;
};

/**
 * struct tinyoled_raw_command - a user's command for the controller
 * @bytes: its opcode and arguments
 * @len: how many bytes those are
 * @result: 0 if it was sent, or else an error
 * @refusal: the reason, if it was refused
 */
struct tinyoled_raw_command {
	u8 bytes[TINYOLED_MAX_COMMAND];
	size_t len;
	int result;
	struct tinyoled_refusal refusal;
};

int tinyoled_step_take(struct tinyoled_hardware *hardware, const struct tinyoled_state *state,
		       enum tinyoled_step step, struct tinyoled_raw_command *command);
void tinyoled_step_explain(struct tinyoled_hardware *hardware, enum tinyoled_step step, int error);

#endif
