// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks a stream of bytes against a model's command table, and carries it out.
 */

#include <linux/bitmap.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/prandom.h>
#include <linux/string.h>

#include "model.h"

static bool knows(const struct sim_chip *chip, const struct sim_command *command)
{
	return !command->only || command->only & chip->model->chip_bit;
}

void sim_reset_settings(struct sim_chip *chip)
{
	const struct sim_model *model = chip->model;

	for (unsigned int i = 0; i < model->command_count; i++) {
		const struct sim_command *command = &model->commands[i];

		if (knows(chip, command))
			memcpy(chip->settings[command->opcode], command->reset, SIM_MAX_ARGS);
	}

	chip->column = (struct sim_axis){ .last = model->last_column };
	chip->row = (struct sim_axis){ .last = model->last_row };
	chip->scroll = (struct sim_scroll){};
	chip->blinks += chip->display_on;
	chip->display_on = false;
	chip->pending = NULL;
	bitmap_zero(chip->opcodes, 256);
	if (model->reset)
		model->reset(chip);
}

/* Prints one line for each setting: the bytes that would set it to its present value. */
size_t sim_chip_print_settings(const struct sim_chip *chip, char *text, size_t size)
{
	size_t len = 0;

	for (unsigned int i = 0; i < chip->model->command_count; i++) {
		const struct sim_command *command = &chip->model->commands[i];
		const u8 *value = chip->settings[command->opcode];

		if (command->action || !knows(chip, command))
			continue;

		if (command->args)
			len += scnprintf(text + len, size - len, "%02x %*ph\n", command->opcode,
					 command->args, value);
		else
			len += scnprintf(text + len, size - len, "%02x\n",
					 command->opcode + value[0]);
	}

	if (chip->scroll.running)
		len += scnprintf(text + len, size - len, "2f\n");
	if (chip->model->print_settings)
		len += chip->model->print_settings(chip, text + len, size - len);

	return len;
}
EXPORT_SYMBOL_GPL(sim_chip_print_settings);

/* Prints each opcode that the chip has received since its last reset. */
size_t sim_chip_print_opcodes(const struct sim_chip *chip, char *text, size_t size)
{
	unsigned int opcode;
	size_t len = 0;

	for_each_set_bit(opcode, chip->opcodes, 256)
		len += scnprintf(text + len, size - len, "%02x\n", opcode);

	return len;
}
EXPORT_SYMBOL_GPL(sim_chip_print_opcodes);

static bool args_valid(const struct sim_chip *chip, const struct sim_command *command)
{
	for (unsigned int i = 0; i < command->args; i++) {
		u8 arg = chip->args[i];

		if (arg & command->zeros || arg < command->min || arg > (command->max ?: 0xff))
			return false;
	}

	return !command->valid || command->valid(chip, chip->args);
}

static void run(struct sim_chip *chip, const struct sim_command *command, u8 opcode)
{
	/* The datasheet does not say what the chip would do, so the model ignores the command. */
	if (!args_valid(chip, command)) {
		sim_report(chip, SIM_ARGUMENT, "%02x %*ph", opcode, command->args, chip->args);
		return;
	}

	if (command->run)
		command->run(chip, opcode, chip->args);

	if (command->args)
		memcpy(chip->settings[command->opcode], chip->args, command->args);
	else
		chip->settings[command->opcode][0] = opcode - command->opcode;

	/* Only a setting can bring other rows of RAM into view. */
	if (!command->action)
		sim_check_garbage(chip);
}

/* Simulates noise: garbage in RAM, and in each setting that moves, hides or dims the picture. */
void sim_scramble(struct sim_chip *chip, u64 seed)
{
	static const u8 opcodes[] = { 0x20, 0x40, 0x81, 0xa0, 0xa1, 0xa2, 0xa4, 0xa6, 0xa8, 0xc0,
				      0xc1, 0xca, 0xd3, 0xda, 0xfd };
	struct rnd_state random;

	prandom_seed_state(&random, seed);
	for (unsigned int i = 0; i < chip->model->command_count; i++) {
		const struct sim_command *command = &chip->model->commands[i];
		u8 *setting = chip->settings[command->opcode];

		if (!knows(chip, command) || !memchr(opcodes, command->opcode, sizeof(opcodes)))
			continue;

		if (!command->args)
			setting[0] = prandom_u32_state(&random) & command->opcode_bits;

		for (unsigned int tries = 0; tries < 500 && command->args; tries++) {
			for (unsigned int arg = 0; arg < command->args; arg++)
				chip->args[arg] = prandom_u32_state(&random) & ~command->ignored;
			if (args_valid(chip, command)) {
				memcpy(setting, chip->args, command->args);
				break;
			}
		}
	}

	sim_forget_ram(chip);
}

static void take_opcode(struct sim_chip *chip, u8 opcode)
{
	if (chip->model->ignores && chip->model->ignores(chip, opcode))
		return;

	__set_bit(opcode, chip->opcodes);
	if (chip->model->on_opcode)
		chip->model->on_opcode(chip, opcode);

	for (unsigned int i = 0; i < chip->model->command_count; i++) {
		const struct sim_command *command = &chip->model->commands[i];

		if ((opcode & ~command->opcode_bits) != command->opcode || !knows(chip, command))
			continue;

		chip->arg_count = 0;
		if (command->args)
			chip->pending = command;
		else
			run(chip, command, opcode);
		return;
	}

	sim_report(chip, SIM_OPCODE, "%02x", opcode);
}

static void take_argument(struct sim_chip *chip, u8 byte)
{
	const struct sim_command *command = chip->pending;

	chip->args[chip->arg_count++] = byte & ~command->ignored;
	if (chip->arg_count == command->args) {
		chip->pending = NULL;
		run(chip, command, command->opcode);
	}
}

void sim_take_command(struct sim_chip *chip, u8 byte)
{
	if (chip->pending && chip->model->args_are_data) {
		sim_report(chip, SIM_DC, "an opcode where an argument of %02x was due",
			   chip->pending->opcode);
		chip->pending = NULL;
	}

	if (chip->pending)
		take_argument(chip, byte);
	else
		take_opcode(chip, byte);
}

void sim_take_data(struct sim_chip *chip, u8 byte)
{
	if (chip->pending && chip->model->args_are_data)
		return take_argument(chip, byte);

	chip->data_bytes++;

	if (chip->pending)
		sim_report(chip, SIM_DC, "data where an argument of %02x was due",
			   chip->pending->opcode);
	else if (chip->scroll.running)
		sim_report(chip, SIM_STATE, "data while scrolling");
	else
		chip->model->write_ram(chip, byte);
}

bool sim_valid_window(const struct sim_chip *chip, const u8 *args)
{
	return args[0] <= args[1];
}

/* Each nibble is the length of a phase. */
bool sim_valid_phases(const struct sim_chip *chip, const u8 *args)
{
	return args[0] & 0x0f && args[0] & 0xf0;
}

/* The lock of the Solomon chips */
bool sim_valid_lock(const struct sim_chip *chip, const u8 *args)
{
	return args[0] == 0x12 || args[0] == 0x16;
}

bool sim_locked(const struct sim_chip *chip)
{
	return sim_setting(chip, 0xfd) == 0x16;
}

bool sim_ignores_if_locked(const struct sim_chip *chip, u8 opcode)
{
	return sim_locked(chip) && opcode != 0xfd;
}

bool sim_rising(const u8 *args, unsigned int count)
{
	for (unsigned int i = 1; i < count; i++) {
		if (args[i] <= args[i - 1])
			return false;
	}

	return true;
}

/* The window commands of Solomon's gray chips: 15 sets the columns, and 75 the rows. */
void sim_run_window(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_set_window(opcode == 0x15 ? &chip->column : &chip->row, args);
}

void sim_run_unmodelled(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	sim_report(chip, SIM_UNMODELLED, "%02x", opcode);
}
