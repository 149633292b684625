// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ITE IT7259. Its behaviour is taken from the drivers that follow its maker's
 * guide.
 */

#include <linux/export.h>
#include <linux/hex.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "it7259.h"

#define START_NS (200 * NSEC_PER_MSEC)

#define violate(touch, ...) sim_violate(&(touch)->violations, __VA_ARGS__)

/* A full queue loses its newest report, so that a release still gets in. */
static u8 *enqueue(struct sim_touch *touch, u8 kind)
{
	u8 *report;

	touch->queued = min(touch->queued + 1, SIM_TOUCH_QUEUE);
	report = memset(touch->queue[touch->queued - 1], 0, SIM_TOUCH_REPORT);
	report[0] = kind;

	return report;
}

static void send_point(struct sim_touch *touch)
{
	u8 *report;

	if (!touch->options.points)
		return;

	report = enqueue(touch, touch->touched ? 0x09 : 0x00);
	report[2] = touch->x;
	report[3] = (touch->x >> 8 & 15) | touch->y >> 8 << 4;
	report[4] = touch->y;
	report[5] = touch->touched ? 4 : 0;
}

static void send_gesture(struct sim_touch *touch, u8 id)
{
	u8 *report = enqueue(touch, 0x80);

	report[1] = id;
	report[2] = touch->x;
	report[3] = touch->x >> 8;
	report[4] = touch->y;
	report[5] = touch->y >> 8;
}

static void move_finger(struct sim_touch *touch, bool down)
{
	if (touch->options.hung)
		return;

	if (touch->idle && down)
		enqueue(touch, 0x10);
	touch->idle &= !down;
	if (touch->idle)
		return;

	touch->touched = down;
	if (!down && touch->options.tap_before)
		send_gesture(touch, 0x20);
	send_point(touch);
	if (!down && touch->options.tap_after)
		send_gesture(touch, 0x20);
}

void sim_touch_reset(struct sim_touch *touch, u64 now_ns)
{
	touch->ready_ns = now_ns + START_NS;
	touch->selector = 0;
	touch->busy_left = 0;
	touch->failed = false;
	touch->idle = false;
	touch->touched = false;
	touch->queued = 0;
}
EXPORT_SYMBOL_GPL(sim_touch_reset);

void sim_touch_power_up(struct sim_touch *touch, u64 now_ns)
{
	touch->options = (struct sim_touch_options){ .max = 149, .busy = 2, .points = 1 };
	sim_touch_reset(touch, now_ns);

	/* A host that reads a report without a query first gets this false touch. */
	memcpy(touch->report, "\x09\x00\x11\x00\x22\x04", 6);
}
EXPORT_SYMBOL_GPL(sim_touch_power_up);

#define OPTION(name) { __stringify(name), offsetof(struct sim_touch_options, name) }

static const struct {
	const char *name;
	size_t offset;
} options[] = {
	OPTION(max), OPTION(busy), OPTION(points), OPTION(tap_before), OPTION(tap_after),
	OPTION(impostor), OPTION(nak), OPTION(hung), OPTION(dead), OPTION(stuck),
};

int sim_touch_set_option(struct sim_touch *touch, const char *key, const char *value, u64 now_ns)
{
	unsigned int number;

	if (!strcmp(key, "finger") && sscanf(value, "%u,%u", &touch->x, &touch->y) == 2) {
		move_finger(touch, true);
		return 0;
	}

	if (!strcmp(key, "report") && strlen(value) <= 2 * SIM_TOUCH_REPORT)
		return hex2bin(enqueue(touch, 0), value, strlen(value) / 2);

	if (kstrtouint(value, 0, &number))
		return -EINVAL;

	for (unsigned int i = 0; i < ARRAY_SIZE(options); i++) {
		if (!strcmp(key, options[i].name)) {
			*(unsigned int *)((void *)&touch->options + options[i].offset) = number;
			return 0;
		}
	}

	if (!strcmp(key, "lift"))
		move_finger(touch, false);
	else if (!strcmp(key, "gesture"))
		send_gesture(touch, number);
	else if (!strcmp(key, "restart"))
		sim_touch_reset(touch, now_ns);
	else
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_GPL(sim_touch_set_option);

static bool is_busy(const struct sim_touch *touch)
{
	return touch->busy_left || touch->options.hung;
}

static bool is(const u8 *bytes, size_t len, const char *hex)
{
	char text[16];

	return snprintf(text, sizeof(text), "%*phN", (int)len, bytes) && !strcmp(text, hex);
}

static void run_command(struct sim_touch *touch, const u8 *bytes, size_t len, u64 now_ns)
{
	unsigned int max = touch->options.max;

	if (is_busy(touch))
		return violate(touch, SIM_STATE, "a command while busy");

	memset(touch->reply, 0, sizeof(touch->reply));
	touch->busy_left = touch->options.busy;
	touch->failed = false;

	if (is(bytes, len, "00")) {
		memcpy(touch->reply, touch->options.impostor ? "\nITE726020" : "\nITE725920", 10);
	} else if (is(bytes, len, "0102")) {
		const u8 reply[] = { 0x0c, 0, max, max >> 8, max, max >> 8, 0x40 };

		memcpy(touch->reply, reply, sizeof(reply));
		touch->failed = !max;
	} else if (is(bytes, len, "0104")) {
		touch->reply[0] = 1;
	} else if (is(bytes, len, "040001")) {
		touch->idle = true;
		touch->touched = false;
		touch->busy_left = 0;
	} else if (is(bytes, len, "040002")) {
		violate(touch, SIM_STATE, "sleep, which only a reset is known to end");
	} else if (is(bytes, len, "07")) {
		touch->queued = 0;
	} else if (is(bytes, len, "0c") || is(bytes, len, "6f")) {
		sim_touch_reset(touch, now_ns);
	} else if (!is(bytes, len, "02040100")) {
		violate(touch, SIM_OPCODE, "command %*ph", (int)min_t(size_t, len, 8), bytes);
		touch->failed = true;
	}
}

static void take_write(struct sim_touch *touch, const u8 *bytes, size_t len, u64 now_ns)
{
	touch->selector = bytes[0];

	if (bytes[0] == 0x20 && len > 1)
		run_command(touch, bytes + 1, len - 1, now_ns);
	else if (bytes[0] != 0x80 && bytes[0] != 0xa0 && bytes[0] != 0xe0)
		violate(touch, SIM_OPCODE, "selector %02x", bytes[0]);
	else if (len > 1)
		violate(touch, SIM_FRAMING, "a write to %02x", bytes[0]);
}

static void take_read(struct sim_touch *touch, u8 *bytes, size_t len)
{
	memset(bytes, 0, len);

	if (touch->selector == 0x80 && len == 1) {
		bytes[0] = !!touch->queued << 7 | touch->touched << 6;
		if (is_busy(touch))
			bytes[0] |= 1;
		else if (touch->failed)
			bytes[0] |= 2;
		touch->busy_left -= !!touch->busy_left;
	} else if (touch->selector == 0xa0 && len <= sizeof(touch->reply)) {
		if (is_busy(touch))
			violate(touch, SIM_STATE, "a reply read while busy");
		memcpy(bytes, touch->reply, len);
	} else if (touch->selector == 0xe0 && len == SIM_TOUCH_REPORT) {
		if (touch->queued) {
			memcpy(touch->report, touch->queue[0], len);
			memmove(touch->queue, touch->queue + 1, --touch->queued * len);
		}
		memcpy(bytes, touch->report, len);
	} else {
		violate(touch, SIM_FRAMING, "a read of %zu bytes from %02x", len, touch->selector);
	}
}

bool sim_touch_transfer(struct sim_touch *touch, bool read, u8 *bytes, size_t len, u64 now_ns)
{
	if (now_ns < touch->ready_ns)
		return false;

	if (touch->options.nak) {
		touch->options.nak--;
		return false;
	}

	if (touch->options.dead && read)
		memset(bytes, 0xff, len);
	else if (read)
		take_read(touch, bytes, len);
	else if (len && !touch->options.dead)
		take_write(touch, bytes, len, now_ns);

	return true;
}
EXPORT_SYMBOL_GPL(sim_touch_transfer);
