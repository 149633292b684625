// SPDX-License-Identifier: GPL-2.0-only
/*
 * Endless scrolling. It moves what RAM holds, which is why that must be written again afterwards.
 */

#include <linux/array_size.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "model.h"

static void reverse(u8 *first, unsigned int count, unsigned int stride)
{
	for (unsigned int i = 0; i < count / 2; i++)
		swap(first[i * stride], first[(count - 1 - i) * stride]);
}

static void rotate(u8 *first, int count, unsigned int stride, int by)
{
	by = (by % count + count) % count;
	if (!by)
		return;

	reverse(first, count, stride);
	reverse(first, by, stride);
	reverse(first + by * stride, count - by, stride);
}

void sim_move(struct sim_chip *chip, const struct sim_motion *motion, unsigned int steps)
{
	unsigned int pitch = chip->model->segments;
	u8 *corner = &chip->ram[motion->top * pitch + motion->left];

	if (!motion->width || !motion->height)
		return;

	for (unsigned int y = 0; y < motion->height; y++)
		rotate(corner + y * pitch, motion->width, 1,
		       motion->across * (int)(steps % motion->width));
	for (unsigned int x = 0; x < motion->width; x++)
		rotate(corner + x, motion->height, pitch,
		       motion->down * (int)(steps % motion->height));
}

/* The chips agree on the frames that each interval stands for, except for the longest. */
u64 sim_scroll_step_ns(u8 interval, unsigned int slowest_frames, unsigned int hz)
{
	const unsigned int frames[] = { 6, 32, 64, slowest_frames, 3, 4, 5, 2 };

	return (u64)frames[interval] * (NSEC_PER_SEC / hz);
}

void sim_scroll_set_up(struct sim_chip *chip, const struct sim_scroll *scroll)
{
	if (chip->scroll.running)
		sim_report(chip, SIM_STATE, "a setup while scrolling");
	else
		chip->scroll = *scroll;
}

/* The pair of opcodes that stop and start it */
void sim_run_scrolling(struct sim_chip *chip, u8 opcode, const u8 *args)
{
	struct sim_scroll *scroll = &chip->scroll;

	if (opcode & 1 && !scroll->step_ns) {
		sim_report(chip, SIM_STATE, "%02x before a setup", opcode);
		return;
	}

	scroll->running = opcode & 1;
	scroll->stepped_ns = chip->now_ns;
}

void sim_scroll_advance(struct sim_chip *chip)
{
	struct sim_scroll *scroll = &chip->scroll;
	u64 steps;

	if (!scroll->running || !chip->display_on || chip->now_ns < scroll->stepped_ns)
		return;

	steps = div64_u64(chip->now_ns - scroll->stepped_ns, scroll->step_ns);
	scroll->stepped_ns += steps * scroll->step_ns;
	for (unsigned int i = 0; i < ARRAY_SIZE(scroll->motions); i++)
		sim_move(chip, &scroll->motions[i], steps);
}
