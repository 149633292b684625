// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cards for the touch panel and the knob. The owner acts, and the events give the answer.
 */

#include <poll.h>
#include <sys/ioctl.h>

#include <linux/input.h>

#include "checkup.h"

/* A contact that bounces gives a step there and back, so one step is not enough to judge by. */
#define LAST_STEPS 3

/* The owner may press Enter a moment before the finger lands. */
#define PATIENCE_MS 1000

/* Where the dots are on the glass, seen from its centre */
static const struct spot first_dot = { -1, 0 }, second_dot = { 0, -1 };

/* The kernel queues events from now on. */
static void listen_to(struct checkup *checkup, const char *device)
{
	const char *event = last_part(first_match(format("%s/input/input*/event*", device)));
	const char *path = format("/dev/input/%s", event ?: "");

	checkup->events = event ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
	if (event && checkup->events < 0)
		fail(path);
}

void card_first_dot(struct checkup *checkup)
{
	listen_to(checkup, touch_panel_of(&checkup->display));
	card_dot(checkup, first_dot);
}

void card_second_dot(struct checkup *checkup)
{
	listen_to(checkup, touch_panel_of(&checkup->display));
	card_dot(checkup, second_dot);
}

void card_knob(struct checkup *checkup)
{
	listen_to(checkup, knob_of(&checkup->display));
	card_ring(checkup);
}

/* Returns how far a value lies from the middle of its axis, from -100 to 100. */
static int from_middle(const struct input_absinfo *axis)
{
	return 200 * (axis->value - axis->minimum) / (axis->maximum - axis->minimum ?: 1) - 100;
}

/* Finds toward which edge of the glass the last touch was. Returns advice if that is not clear. */
static const char *read_touch(struct checkup *checkup, struct spot *direction)
{
	struct pollfd events = { checkup->events, POLLIN };
	struct input_absinfo x, y;
	struct spot spot;

	if (poll(&events, 1, PATIENCE_MS) < 1 ||
	    ioctl(checkup->events, EVIOCGABS(ABS_X), &x) ||
	    ioctl(checkup->events, EVIOCGABS(ABS_Y), &y)) {
		checkup->measured = "no touch";
		return "No touch arrived. Check the panel's wires. Without TP_INT, add no_int.";
	}

	checkup->measured = format("%d of %d, %d of %d", x.value, x.maximum, y.value, y.maximum);
	spot = oriented((struct spot){ from_middle(&x), from_middle(&y) },
			picture_orientation(&checkup->running));
	if (abs(abs(spot.x) - abs(spot.y)) < 20)
		return "That touch was far from the dot. Try the checkup again.";

	if (abs(spot.x) > abs(spot.y))
		*direction = (struct spot){ spot.x / abs(spot.x), 0 };
	else
		*direction = (struct spot){ 0, spot.y / abs(spot.y) };

	return NULL;
}

const char *judge_first_dot(struct checkup *checkup, int unused)
{
	return read_touch(checkup, &checkup->first_touch);
}

static bool lands_on(struct spot touch, unsigned int orientation, struct spot dot)
{
	touch = oriented(touch, orientation);

	return touch.x == dot.x && touch.y == dot.y;
}

const char *judge_second_dot(struct checkup *checkup, int unused)
{
	unsigned int in_force = touch_orientation(&checkup->running);
	struct spot second_touch;
	const char *advice;

	advice = read_touch(checkup, &second_touch);
	if (advice)
		return advice;

	for (unsigned int fix = 0; fix <= (TRANSPOSE | FLIP_X | FLIP_Y); fix++) {
		if (!lands_on(checkup->first_touch, fix, first_dot) ||
		    !lands_on(second_touch, fix, second_dot))
			continue;

		set_touch_orientation(&checkup->cured, orientation_then(in_force, fix));
		return fix ? "The touch panel lies turned or mirrored on the glass." : NULL;
	}

	return "The two touches fit no position of the panel. Try the checkup again.";
}

/* Returns the direction of a knob that reports positions, and may wrap around. */
static int step_between(int before, int after, int greatest)
{
	int step = after > before ? 1 : -1;

	return greatest > 1 && abs(after - before) == greatest ? -step : step;
}

const char *judge_knob(struct checkup *checkup, int unused)
{
	int steps[LAST_STEPS] = {}, count = 0, sum = 0, position = -1;
	struct input_absinfo axis;
	struct input_event event;

	while (read(checkup->events, &event, sizeof(event)) == sizeof(event)) {
		if (event.type == EV_REL)
			steps[count++ % LAST_STEPS] = event.value;
		if (event.type != EV_ABS || ioctl(checkup->events, EVIOCGABS(event.code), &axis))
			continue;

		if (position >= 0)
			steps[count++ % LAST_STEPS] = step_between(position, event.value,
								   axis.maximum);
		position = event.value;
	}

	for (int i = 0; i < LAST_STEPS; i++)
		sum += steps[i];
	checkup->measured = format("%d steps, the last ones %+d", count, sum);
	if (!sum)
		return "The knob did not count. Check its contacts, and that FSW_D is on ground.";
	if (sum > 0)
		return NULL;

	setup_switch(&checkup->cured, "reverse", !setup_is_on(&checkup->running, "reverse"));

	return "The knob counts down when it turns clockwise.";
}
