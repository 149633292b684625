/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated IT7259 touch controller. It has no clock and no lock.
 */
#ifndef SIM_IT7259_H
#define SIM_IT7259_H

#include "violations.h"

#define SIM_TOUCH_REPORT	14
#define SIM_TOUCH_QUEUE		16

/**
 * struct sim_touch_options - behaviours that the documents leave open, and faults
 * @max: the greatest coordinate that it reports; with 0, the command that asks for it fails
 * @busy: a command keeps it busy for this many queries
 * @points: it sends point reports
 * @tap_before: a tap gesture comes before each release
 * @tap_after: a tap gesture comes after each release
 * @impostor: it identifies itself as another chip
 * @nak: the number of coming transfers that it does not acknowledge
 * @hung: it stays busy, and sees no finger come or go
 * @dead: every byte reads ff
 * @stuck: the interrupt line stays low
 */
struct sim_touch_options {
	unsigned int max;
	unsigned int busy;
	unsigned int points;
	unsigned int tap_before;
	unsigned int tap_after;
	unsigned int impostor;
	unsigned int nak;
	unsigned int hung;
	unsigned int dead;
	unsigned int stuck;
};

/**
 * struct sim_touch - the chip
 * @options: its variant and faults
 * @violations: what the host has done wrong
 * @ready_ns: it does not answer before this time
 * @selector: the buffer that a read gets
 * @busy_left: queries until the last command is done
 * @failed: that command was refused
 * @reply: its reply
 * @idle: it waits for a touch to wake it
 * @touched: a finger is down
 * @x: the finger's last X coordinate
 * @y: the finger's last Y coordinate
 * @report: the last report that was read; it stays readable
 * @queue: the reports that have not been read yet
 * @queued: the number of reports in @queue
 */
struct sim_touch {
	struct sim_touch_options options;
	struct sim_violations violations;
	u64 ready_ns;
	u8 selector;
	unsigned int busy_left;
	bool failed;
	u8 reply[SIM_TOUCH_REPORT];
	bool idle;
	bool touched;
	unsigned int x;
	unsigned int y;
	u8 report[SIM_TOUCH_REPORT];
	u8 queue[SIM_TOUCH_QUEUE][SIM_TOUCH_REPORT];
	unsigned int queued;
};

void sim_touch_power_up(struct sim_touch *touch, u64 now_ns);
void sim_touch_reset(struct sim_touch *touch, u64 now_ns);
int sim_touch_set_option(struct sim_touch *touch, const char *key, const char *value, u64 now_ns);

/* Returns whether it acknowledged. */
bool sim_touch_transfer(struct sim_touch *touch, bool read, u8 *bytes, size_t len, u64 now_ns);

static inline bool sim_touch_interrupts(const struct sim_touch *touch)
{
	return touch->queued || touch->options.stuck;
}

#endif
