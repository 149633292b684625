// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules for supplies and reset. The host is only responsible for the pins that
 * it switches. For pins that are tied to a level, the order and the delays are up
 * to the board.
 */

#include <linux/export.h>
#include <linux/time64.h>

#include "model.h"

static const char *const pin_names[] = {
	[SIM_PIN_LOGIC] = "the logic supply",
	[SIM_PIN_VCC] = "VCC",
	[SIM_PIN_VBAT] = "VBAT",
};

static bool switched(const struct sim_chip *chip, enum sim_pin pin)
{
	return chip->wiring.pins[pin] == SIM_SWITCHED;
}

static bool changed_within(const struct sim_chip *chip, enum sim_pin pin, u64 ns)
{
	return chip->now_ns - chip->changed_ns[pin] < ns;
}

/* Returns whether the capacitor on RES# still keeps the chip from seeing the last edge. */
static bool reset_lags(const struct sim_chip *chip)
{
	return changed_within(chip, SIM_PIN_RESET, (u64)chip->quirks.reset_rc_us * NSEC_PER_USEC);
}

static void lose_state(struct sim_chip *chip)
{
	sim_forget_ram(chip);
	sim_reset_settings(chip);
}

/* Removes the power for a moment, as a loose wire does. */
void sim_cycle_power(struct sim_chip *chip)
{
	chip->changed_ns[SIM_PIN_LOGIC] = chip->now_ns;
	lose_state(chip);
}

static void logic_falls(struct sim_chip *chip)
{
	for (enum sim_pin pin = SIM_PIN_VCC; pin <= SIM_PIN_VBAT; pin++) {
		if (chip->high[pin])
			sim_report(chip, SIM_SUPPLY, "logic supply off before %s", pin_names[pin]);
		else if (switched(chip, pin) &&
			 changed_within(chip, pin, chip->model->limits.drive_off_to_power_off_ns))
			sim_report(chip, SIM_DELAY, "logic supply off too soon after %s",
				   pin_names[pin]);
	}

	if (sim_drive_pin(chip) == SIM_PIN_LOGIC && chip->display_on)
		sim_report(chip, SIM_SUPPLY, "logic supply off before the display");

	chip->was_reset = false;
	lose_state(chip);
}

static void drive_changes(struct sim_chip *chip, enum sim_pin pin, bool high)
{
	if (!high) {
		if (chip->display_on)
			sim_report(chip, SIM_SUPPLY, "%s off before the display", pin_names[pin]);
		else if (pin == SIM_PIN_VBAT && sim_drive_pin(chip) == pin)
			sim_report(chip, SIM_SUPPLY, "VBAT off before the pump");
	} else if (!chip->high[SIM_PIN_LOGIC]) {
		sim_report(chip, SIM_SUPPLY, "%s on before the logic supply", pin_names[pin]);
	} else if (pin == SIM_PIN_VCC && switched(chip, SIM_PIN_RESET) && !chip->was_reset) {
		sim_report(chip, SIM_SUPPLY, "VCC on before reset");
	}
}

static void reset_rises(struct sim_chip *chip)
{
	const struct sim_limits *limits = &chip->model->limits;
	u64 counts_from = chip->changed_ns[SIM_PIN_LOGIC] + limits->power_to_reset_ns;

	/* A line that starts low, or is low while the power rises, has not pulsed yet. */
	if (!chip->high[SIM_PIN_LOGIC] || chip->now_ns < counts_from + limits->reset_ns)
		return;

	if (reset_lags(chip)) {
		sim_report(chip, SIM_DELAY, "reset pulse too short for the capacitor");
		return;
	}

	if (changed_within(chip, SIM_PIN_RESET, limits->reset_ns))
		sim_report(chip, SIM_DELAY, "reset pulse too short");

	chip->was_reset = true;
}

void sim_chip_set_pin(struct sim_chip *chip, enum sim_pin pin, bool high, u64 now_ns)
{
	sim_chip_advance(chip, now_ns);
	if (chip->high[pin] == high)
		return;

	if (pin == SIM_PIN_VCC || pin == SIM_PIN_VBAT)
		drive_changes(chip, pin, high);
	else if (pin == SIM_PIN_LOGIC && !high)
		logic_falls(chip);
	else if (pin == SIM_PIN_RESET && !high)
		lose_state(chip); /* no datasheet says that RAM survives a reset */
	else if (pin == SIM_PIN_RESET)
		reset_rises(chip);

	chip->high[pin] = high;
	chip->changed_ns[pin] = now_ns;
	sim_check_garbage(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_set_pin);

/* Called for each transfer. Returns whether the chip is able to receive it. */
bool sim_listens(struct sim_chip *chip)
{
	if (!chip->high[SIM_PIN_LOGIC]) {
		sim_report(chip, SIM_SUPPLY, "a transfer without the logic supply");
		return false;
	}

	if (!chip->high[SIM_PIN_RESET] || reset_lags(chip)) {
		sim_report(chip, SIM_STATE, "a transfer during reset");
		return false;
	}

	if (changed_within(chip, SIM_PIN_LOGIC, chip->model->limits.power_to_command_ns)) {
		sim_report(chip, SIM_DELAY, "a transfer too soon after power-up");
		return false;
	}

	if (switched(chip, SIM_PIN_RESET) && !chip->was_reset)
		sim_report(chip, SIM_STATE, "a transfer before reset");

	return true;
}

/* The pair of opcodes for "display off" and "display on" */
void sim_run_display(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	enum sim_pin pin = sim_drive_pin(chip);

	chip->blinks += chip->display_on && !(opcode & 1);
	chip->display_on = opcode & 1;
	if (!chip->display_on)
		return;

	if (!chip->high[pin])
		sim_report(chip, SIM_SUPPLY, "display on without %s", pin_names[pin]);
	else if (switched(chip, pin) &&
		 changed_within(chip, pin, chip->model->limits.drive_to_lit_ns))
		sim_report(chip, SIM_DELAY, "display on too soon after %s", pin_names[pin]);
}
