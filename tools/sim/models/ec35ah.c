// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Alps EC35AH. No document shows its waveform, so the model offers both
 * waveforms that fit the datasheet.
 */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "ec35ah.h"

#define POSITIONS	(2 * SIM_KNOB_CONTACTS)
#define BOUNCES	2

void sim_knob_init(struct sim_knob *knob)
{
	*knob = (struct sim_knob){ .half_click_us = 5555 };
	prandom_seed_state(&knob->random, 35);
}
EXPORT_SYMBOL_GPL(sim_knob_init);

int sim_knob_set_option(struct sim_knob *knob, const char *key, const char *value)
{
	unsigned int number;

	if (kstrtouint(value, 0, &number))
		return -EINVAL;

	if (!strcmp(key, "position") && number < POSITIONS)
		knob->position = number;
	else if (!strcmp(key, "gaps"))
		knob->gaps = number;
	else if (!strcmp(key, "half_click_us"))
		knob->half_click_us = number;
	else if (!strcmp(key, "chatter_us"))
		knob->chatter_us = number;
	else if (!strcmp(key, "dropout_us"))
		knob->dropout_us = number;
	else
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_GPL(sim_knob_set_option);

u8 sim_knob_closed(const struct sim_knob *knob)
{
	unsigned int behind = knob->position / 2;

	if (knob->position % 2 == 0)
		return 1 << behind;

	return knob->gaps ? 0 : 1 << behind | 1 << (behind + 1) % SIM_KNOB_CONTACTS;
}
EXPORT_SYMBOL_GPL(sim_knob_closed);

/* Returns a random time of up to @most_us, and subtracts it from the rest of the half click. */
static unsigned int spend(struct sim_knob *knob, unsigned int *left_us, unsigned int most_us)
{
	unsigned int us = min(1 + prandom_u32_state(&knob->random) % max(most_us, 1U), *left_us);

	*left_us -= us;

	return us;
}

void sim_knob_turn(struct sim_knob *knob, int half_clicks, sim_knob_listener *hold, void *context)
{
	for (int i = 0; i < abs(half_clicks); i++) {
		unsigned int left_us = knob->half_click_us;
		u8 before = sim_knob_closed(knob), after;

		knob->position = (knob->position + (half_clicks > 0 ? 1 : POSITIONS - 1)) %
				 POSITIONS;
		after = sim_knob_closed(knob);

		for (int edge = 0; edge < 2 * BOUNCES && knob->chatter_us; edge++)
			hold(context, edge % 2 ? before : after,
			     spend(knob, &left_us, knob->chatter_us / (2 * BOUNCES)));

		if (knob->dropout_us) {
			u8 open = 1 << prandom_u32_state(&knob->random) % SIM_KNOB_CONTACTS;

			hold(context, after, spend(knob, &left_us, left_us / 2));
			hold(context, after & ~open, spend(knob, &left_us, knob->dropout_us));
		}

		hold(context, after, left_us);
	}
}
EXPORT_SYMBOL_GPL(sim_knob_turn);

/* Checks that the host has made a contact's line an input with a pull-up. */
void sim_knob_check_line(struct sim_knob *knob, unsigned int contact, bool driven, bool pulled_up)
{
	if (driven || !pulled_up)
		sim_violate(&knob->violations, SIM_SUPPLY, "contact %c %s", 'A' + contact,
			    driven ? "is driven" : "has no pull-up");
}
EXPORT_SYMBOL_GPL(sim_knob_check_line);
