// SPDX-License-Identifier: GPL-2.0-only
/*
 * What each step does to supplies, reset line and controller.
 */

#include <linux/string.h>

#include "steps.h"

/* To the right and down: once around the picture's own place, a step at a time */
static const s8 places[TINYOLED_PLACES][2] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 },
	{ -1, 0 }, { -1, -1 }, { 0, -1 }, { 1, -1 },
};

static void move_picture(struct tinyoled_ram *ram, unsigned int place)
{
	ram->view.right = places[place][0];
	ram->view.down = places[place][1];
}

static int logic_on(struct tinyoled_hardware *hardware)
{
	tinyoled_panel_state_lost(&hardware->panel, 0);

	return tinyoled_power_logic_on(&hardware->power);
}

static int ping(struct tinyoled_hardware *hardware, const struct tinyoled_state *state)
{
	struct tinyoled_bus *bus = hardware->panel.bus;

	/* A chip that has failed more than once may answer only after a reset. */
	if (state->actual.failures > 1)
		tinyoled_power_reset(&hardware->power);

	return bus->ping(bus);
}

static int reset_and_init(struct tinyoled_hardware *hardware, const struct tinyoled_state *state)
{
	struct tinyoled_panel *panel = &hardware->panel;
	enum tinyoled_init mode = TINYOLED_INIT_UNKNOWN;

	/* Recovery does not rely on the pulse, since the line may not really be wired. */
	if (tinyoled_power_reset(&hardware->power) && !state->actual.failures)
		mode = TINYOLED_INIT_RESET;

	panel->scroll = state->wanted.scroll;
	panel->scroll_reversed = state->wanted.scroll_reversed;
	panel->grays = state->wanted.grays;

	return tinyoled_panel_set_up(panel, mode);
}

static int set_grays(struct tinyoled_panel *panel, const struct tinyoled_grays *grays)
{
	if (tinyoled_same_grays(&panel->grays, grays))
		return 0;

	panel->grays = *grays;

	return panel->desc.controller->set_grays(panel);
}

static int set_brightness(struct tinyoled_panel *panel, const struct tinyoled_wanted *wanted)
{
	int ret;

	ret = set_grays(panel, &wanted->grays);
	if (ret)
		return ret;

	panel->brightness = wanted->brightness;

	return panel->desc.controller->set_brightness(panel);
}

static int init(struct tinyoled_hardware *hardware, const struct tinyoled_state *state)
{
	int ret;

	ret = reset_and_init(hardware, state);
	if (ret)
		return ret;

	return set_brightness(&hardware->panel, &state->wanted);
}

static int fill(struct tinyoled_ram *ram, const struct tinyoled_state *state)
{
	if (!state->actual.row)
		move_picture(ram, state->actual.place);

	return tinyoled_ram_fill(ram, state->actual.row);
}

/* "Display on" comes after all of RAM, so a chip that was reset unnoticed shows no garbage. */
static int refresh(struct tinyoled_hardware *hardware, unsigned int row)
{
	struct tinyoled_panel *panel = &hardware->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret;

	if (!row) {
		ret = tinyoled_panel_set_up(panel, TINYOLED_INIT_REFRESH);
		if (ret)
			return ret;

		ret = controller->set_brightness(panel);
		if (ret)
			return ret;
	}

	ret = tinyoled_ram_resend(&hardware->ram, row);
	if (ret)
		return ret;

	return controller->set_lit(panel, true);
}

static int send_command(struct tinyoled_panel *panel, struct tinyoled_raw_command *command)
{
	int ret;

	command->result = tinyoled_command_check(panel, command->bytes, command->len,
						 &command->refusal);
	if (command->result)
		return 0;

	ret = panel->desc.commands->send(panel, command->bytes, command->len);
	if (!ret)
		ret = tinyoled_bus_flush(panel->bus);
	command->result = ret;

	return ret ? ret : 1;
}

static void refuse_command(struct tinyoled_panel *panel, const struct tinyoled_state *state,
			   struct tinyoled_raw_command *command)
{
	/* A mistake in the command is the more useful reason. */
	command->result = tinyoled_command_check(panel, command->bytes, command->len,
						 &command->refusal);
	if (command->result)
		return;

	strscpy(command->refusal.why,
		state->actual.failures ? "the display does not answer" : "the display is off");
	command->result = -EBUSY;
}

static int send_display_off(struct tinyoled_hardware *hardware, const struct tinyoled_state *state)
{
	struct tinyoled_panel *panel = &hardware->panel;
	int ret;

	/* Init also undoes raw commands, so that the chip's next user does not inherit them. */
	if (!tinyoled_state_is_set_up(state)) {
		ret = reset_and_init(hardware, state);
		if (ret)
			return ret;
	}

	ret = panel->desc.controller->set_lit(panel, false);
	if (ret)
		return ret;

	ret = set_grays(panel, &(const struct tinyoled_grays){});
	if (ret)
		return ret;

	if (panel->desc.controller->release) {
		ret = panel->desc.controller->release(panel);
		if (ret)
			return ret;
	}

	return tinyoled_bus_flush(panel->bus);
}

static int darken(struct tinyoled_hardware *hardware, const struct tinyoled_state *state)
{
	int ret;

	ret = send_display_off(hardware, state);

	/* A chip that does not listen still goes dark on reset. */
	if (ret && tinyoled_power_reset(&hardware->power))
		ret = 0;

	tinyoled_power_release_reset(&hardware->power);

	return ret;
}

static int dispatch(struct tinyoled_hardware *hardware, const struct tinyoled_state *state,
		    enum tinyoled_step step, struct tinyoled_raw_command *command)
{
	struct tinyoled_panel *panel = &hardware->panel;

	switch (step) {
	case TINYOLED_STEP_LOGIC_ON:
		return logic_on(hardware);
	case TINYOLED_STEP_PING:
		return ping(hardware, state);
	case TINYOLED_STEP_INIT:
		return init(hardware, state);
	case TINYOLED_STEP_FILL:
		return fill(&hardware->ram, state);
	case TINYOLED_STEP_DRIVE_ON:
		return tinyoled_power_drive_on(&hardware->power);
	case TINYOLED_STEP_LIGHT:
		return panel->desc.controller->set_lit(panel, true);
	case TINYOLED_STEP_BRIGHTNESS:
		return set_brightness(panel, &state->wanted);
	case TINYOLED_STEP_UPDATE:
		return tinyoled_ram_update(&hardware->ram);
	case TINYOLED_STEP_SHIFT:
		move_picture(&hardware->ram, tinyoled_state_next_place(state));
		return tinyoled_ram_update(&hardware->ram);
	case TINYOLED_STEP_REFRESH:
		return refresh(hardware, state->actual.row);
	case TINYOLED_STEP_COMMAND:
		return send_command(panel, command);
	case TINYOLED_STEP_REFUSE:
		refuse_command(panel, state, command);
		return 0;
	case TINYOLED_STEP_DARKEN:
		return darken(hardware, state);
	case TINYOLED_STEP_DRIVE_OFF:
		return tinyoled_power_drive_off(&hardware->power);
	case TINYOLED_STEP_LOGIC_OFF:
		return tinyoled_power_logic_off(&hardware->power);
	case TINYOLED_STEP_IDLE:
	case TINYOLED_STEP_WAIT:
		break;
	}

	return 0;
}

/**
 * tinyoled_step_take - do one step, and leave nothing queued on the bus
 * @hardware: the module
 * @state: the state from which the step was chosen
 * @step: the step
 * @command: the raw command, for the two steps that deal with one
 *
 * Return: the result, as &enum tinyoled_step describes it.
 */
int tinyoled_step_take(struct tinyoled_hardware *hardware, const struct tinyoled_state *state,
		       enum tinyoled_step step, struct tinyoled_raw_command *command)
{
	int result, ret;

	hardware->ram.view.inverted = state->wanted.inverted;

	result = dispatch(hardware, state, step, command);
	if (result < 0)
		return result;

	ret = tinyoled_bus_flush(hardware->panel.bus);
	if (ret)
		return ret;

	return result;
}

/* Logs, in one line, what the error of a step means to a user. */
void tinyoled_step_explain(struct tinyoled_hardware *hardware, enum tinyoled_step step, int error)
{
	struct tinyoled_panel *panel = &hardware->panel;
	const char *supply;

	if (step == TINYOLED_STEP_LOGIC_ON) {
		supply = panel->desc.logic_supply;
	} else if (step == TINYOLED_STEP_DRIVE_ON) {
		supply = panel->desc.drive_supply;
	} else {
		panel->bus->explain(panel->bus, error);
		return;
	}

	dev_err(panel->dev, "cannot switch on %s-supply (%pe); retrying\n", supply, ERR_PTR(error));
}
