/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated EC35AH knob: which contacts are closed, and for how long.
 */
#ifndef SIM_EC35AH_H
#define SIM_EC35AH_H

#include <linux/prandom.h>

#include "violations.h"

#define SIM_KNOB_CONTACTS 3

/**
 * struct sim_knob - the knob
 * @position: in half clicks, from 0 (contact A) to 5 (between C and A)
 * @gaps: between detents no contact is closed, instead of two
 * @half_click_us: the speed; 5555 is three turns a second
 * @chatter_us: how long a contact may bounce after an edge
 * @dropout_us: how long a closed contact may open while the knob turns
 * @random: the random source for bounces and dropouts
 * @violations: what the host has done wrong
 */
struct sim_knob {
	unsigned int position;
	unsigned int gaps;
	unsigned int half_click_us;
	unsigned int chatter_us;
	unsigned int dropout_us;
	struct rnd_state random;
	struct sim_violations violations;
};

/* Gets a bit for each closed contact, with A in bit 0, and how long that state lasts. */
typedef void sim_knob_listener(void *context, u8 closed, unsigned int us);

void sim_knob_init(struct sim_knob *knob);
int sim_knob_set_option(struct sim_knob *knob, const char *key, const char *value);
u8 sim_knob_closed(const struct sim_knob *knob);
void sim_knob_turn(struct sim_knob *knob, int half_clicks, sim_knob_listener *hold, void *context);
void sim_knob_check_line(struct sim_knob *knob, unsigned int contact, bool driven, bool pulled_up);

#endif
