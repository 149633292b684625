// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts the requests of the front ends into the mailbox, and waits for the worker.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/string.h>

#include "display.h"

const char *const tinyoled_dither_names[2] = { "none", "ordered" };
const char *const tinyoled_scroll_names[TINYOLED_SCROLL_VALUES] = { "rows", "none", "all" };

/* Wakes the worker, and returns the number of the request. The caller holds the lock. */
static unsigned long submit(struct tinyoled_display *display)
{
	tinyoled_worker_wake(&display->worker);

	return ++display->mailbox.requests;
}

static bool is_served(struct tinyoled_mailbox *mailbox, unsigned long request)
{
	return (long)(READ_ONCE(mailbox->served) - request) >= 0;
}

/* An outage or a raw command can last for a long time, and clients go on meanwhile. */
static void wait_for(struct tinyoled_mailbox *mailbox, unsigned long request)
{
	wait_event(mailbox->progress, is_served(mailbox, request) || READ_ONCE(mailbox->delayed));
}

static void clear_frame(struct tinyoled_mailbox *mailbox)
{
	memset(mailbox->frame.cells, 0, tinyoled_frame_size(&mailbox->frame));
	mailbox->wanted.frame++;
}

void tinyoled_display_clear(struct tinyoled_display *display)
{
	guard(mutex)(&display->mailbox.lock);

	clear_frame(&display->mailbox);
}

void tinyoled_display_draw(struct tinyoled_display *display, const struct tinyoled_layer *layer,
			   const struct tinyoled_clip *clip)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	struct tinyoled_window window;

	guard(mutex)(&mailbox->lock);

	window = tinyoled_clip_to_window(&mailbox->frame, clip);
	tinyoled_compose(&mailbox->frame, layer, &window);
	mailbox->wanted.frame++;
	display->frames++;
}

void tinyoled_display_set_dither(struct tinyoled_display *display, bool dither)
{
	guard(mutex)(&display->mailbox.lock);

	display->mailbox.frame.dither = dither;
}

void tinyoled_display_commit(struct tinyoled_display *display, bool enabled)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	unsigned long request;

	mutex_lock(&mailbox->lock);
	if (enabled && !mailbox->wanted.enabled)
		mailbox->wanted.wakeups++;
	mailbox->wanted.enabled = enabled;
	request = submit(display);
	mutex_unlock(&mailbox->lock);

	wait_for(mailbox, request);
}

void tinyoled_display_set_backlight(struct tinyoled_display *display, u8 brightness, bool off)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	unsigned long request;

	mutex_lock(&mailbox->lock);
	mailbox->wanted.brightness = brightness;
	mailbox->wanted.backlight_off = off;
	request = submit(display);
	mutex_unlock(&mailbox->lock);

	wait_for(mailbox, request);
}

void tinyoled_display_set_grays(struct tinyoled_display *display,
				const struct tinyoled_grays *grays)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	unsigned long request;

	mutex_lock(&mailbox->lock);
	mailbox->wanted.grays = *grays;
	request = submit(display);
	mutex_unlock(&mailbox->lock);

	wait_for(mailbox, request);
}

static void set_flag(struct tinyoled_display *display, bool *flag, bool value)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	unsigned long request;

	mutex_lock(&mailbox->lock);
	*flag = value;
	request = submit(display);
	mutex_unlock(&mailbox->lock);

	wait_for(mailbox, request);
}

void tinyoled_display_set_inverted(struct tinyoled_display *display, bool inverted)
{
	set_flag(display, &display->mailbox.wanted.inverted, inverted);
}

void tinyoled_display_set_reversed(struct tinyoled_display *display, bool reversed)
{
	set_flag(display, &display->mailbox.wanted.scroll_reversed, reversed);
}

/* Gives the frame the shape that RAM has with the wanted "scroll". Returns whether that is new. */
static bool shape_frame(struct tinyoled_display *display)
{
	struct tinyoled_frame *frame = &display->mailbox.frame;
	const struct tinyoled_frame old = *frame;

	*frame = tinyoled_panel_frame(display->desc, display->mailbox.wanted.scroll);
	frame->orientation = tinyoled_orientation_then(display->orientation, frame->orientation);
	frame->cells = old.cells;
	frame->dither = old.dither;

	return frame->orientation != old.orientation;
}

bool tinyoled_display_set_scroll(struct tinyoled_display *display, enum tinyoled_scroll scroll)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	unsigned long request;
	bool cleared;

	mutex_lock(&mailbox->lock);
	mailbox->wanted.scroll = scroll;
	cleared = shape_frame(display);
	if (cleared)
		clear_frame(mailbox);
	request = submit(display);
	mutex_unlock(&mailbox->lock);

	wait_for(mailbox, request);

	return cleared;
}

void tinyoled_display_set_timer(struct tinyoled_display *display, enum tinyoled_timer timer,
				unsigned int seconds)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	unsigned long request;

	mutex_lock(&mailbox->lock);
	mailbox->wanted.seconds[timer] = seconds;
	if (timer == TINYOLED_TIMER_IDLE)
		mailbox->wanted.wakeups++;
	request = submit(display);
	mutex_unlock(&mailbox->lock);

	wait_for(mailbox, request);
}

static bool command_is_done(struct tinyoled_mailbox *mailbox)
{
	/* Pairs with the worker's release, which follows its last access to the command. */
	return smp_load_acquire(&mailbox->command_done) == mailbox->wanted.command;
}

static int run_command(struct tinyoled_display *display, const u8 *bytes, size_t len,
		       struct tinyoled_refusal *refusal)
{
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	struct tinyoled_raw_command *command = &mailbox->command;
	int ret;

	/* A signal may have ended the last caller's wait while its command went on. */
	ret = wait_event_interruptible(mailbox->progress, command_is_done(mailbox));
	if (ret)
		return ret;

	mutex_lock(&mailbox->lock);
	*command = (struct tinyoled_raw_command){ .len = len };
	memcpy(command->bytes, bytes, len);
	mailbox->wanted.command++;
	submit(display);
	mutex_unlock(&mailbox->lock);

	/* The system call must not be restarted, because that would send the command twice. */
	if (wait_event_interruptible(mailbox->progress, command_is_done(mailbox)))
		return -EINTR;

	*refusal = command->refusal;

	return command->result;
}

/* Sends a raw command. If it is refused, this returns an error and fills in @refusal. */
int tinyoled_display_command(struct tinyoled_display *display, const u8 *bytes, size_t len,
			     struct tinyoled_refusal *refusal)
{
	int ret;

	if (mutex_lock_interruptible(&display->command_lock))
		return -ERESTARTSYS;

	ret = run_command(display, bytes, len, refusal);
	mutex_unlock(&display->command_lock);

	return ret;
}

static unsigned long set_stopped(struct tinyoled_display *display, bool stopped)
{
	guard(mutex)(&display->mailbox.lock);

	display->mailbox.wanted.stopped = stopped;
	tinyoled_worker_stop_waiting(&display->worker, stopped);

	return submit(display);
}

/* Turns the glass off if it can, and returns once the worker has left the bus for good. */
void tinyoled_display_stop(struct tinyoled_display *display)
{
	unsigned long request = set_stopped(display, true);

	wait_event(display->mailbox.progress, is_served(&display->mailbox, request));
}

/* Undoes tinyoled_display_stop(). */
void tinyoled_display_resume(struct tinyoled_display *display)
{
	wait_for(&display->mailbox, set_stopped(display, false));
}

struct tinyoled_wanted tinyoled_display_wanted(struct tinyoled_display *display)
{
	guard(mutex)(&display->mailbox.lock);

	return display->mailbox.wanted;
}

bool tinyoled_display_dithers(struct tinyoled_display *display)
{
	guard(mutex)(&display->mailbox.lock);

	return display->mailbox.frame.dither;
}

enum tinyoled_status tinyoled_display_status(struct tinyoled_display *display)
{
	guard(mutex)(&display->mailbox.lock);

	return display->mailbox.status;
}

/*
 * No module tells when it scans. This waits until one scan's time after *@last,
 * so a loop runs at the rate of the glass, but a single call returns at once.
 */
void tinyoled_display_pace(const struct tinyoled_display *display, ktime_t *last)
{
	ktime_t due = ktime_add_us(*last, USEC_PER_SEC / display->desc->refresh_hz);
	s64 us = ktime_us_delta(due, ktime_get());

	*last = us > 0 ? due : ktime_get();
	if (us > 0)
		usleep_range(us, us + 100);
}

/* Reads the first values of the settings from the device tree. */
static int read_settings(struct tinyoled_mailbox *mailbox, const struct tinyoled_panel *panel)
{
	static const struct {
		const char *property;
		u32 seconds;
	} timers[] = {
		[TINYOLED_TIMER_REFRESH] = { "tinyoled,refresh-sec", 60 },
		[TINYOLED_TIMER_SHIFT] = { "tinyoled,shift-sec", 0 },
		[TINYOLED_TIMER_IDLE] = { "tinyoled,idle-sec", 0 },
	};
	int ret;

	for (unsigned int i = 0; i < TINYOLED_TIMERS; i++) {
		ret = tinyoled_property_number(panel, timers[i].property, 0, TINYOLED_MAX_SECONDS,
					       timers[i].seconds);
		if (ret < 0)
			return ret;
		mailbox->wanted.seconds[i] = ret;
	}

	ret = tinyoled_property_choice(panel, "tinyoled,dither", tinyoled_dither_names,
				       ARRAY_SIZE(tinyoled_dither_names));
	if (ret < 0)
		return ret;
	mailbox->frame.dither = ret;

	ret = tinyoled_property_choice(panel, "tinyoled,scroll", tinyoled_scroll_names,
				       ARRAY_SIZE(tinyoled_scroll_names));
	if (ret < 0)
		return ret;
	mailbox->wanted.scroll = ret;

	mailbox->wanted.scroll_reversed = device_property_read_bool(panel->dev,
								    "tinyoled,scroll-reversed");
	mailbox->wanted.inverted = device_property_read_bool(panel->dev, "tinyoled,invert");
	mailbox->wanted.brightness = panel->desc.brightness;

	return 0;
}

/**
 * tinyoled_display_init - set a display up, as far as that is possible without its bus
 * @display: the display
 * @dev: its device
 * @desc: the data of its compatible
 * @orientation: from a client's picture to the glass
 *
 * Return: 0, or an error.
 */
int tinyoled_display_init(struct tinyoled_display *display, struct device *dev,
			  const struct tinyoled_panel_desc *desc, unsigned int orientation)
{
	struct tinyoled_panel *panel = &display->worker.hardware.panel;
	struct tinyoled_mailbox *mailbox = &display->mailbox;
	struct tinyoled_frame *frame = &mailbox->frame;
	int ret;

	ret = tinyoled_panel_init(panel, dev, desc);
	if (ret)
		return ret;

	display->dev = dev;
	display->desc = &panel->desc;
	display->orientation = orientation;

	ret = read_settings(mailbox, panel);
	if (ret)
		return ret;

	shape_frame(display);
	frame->cells = devm_kzalloc(dev, tinyoled_frame_size(frame), GFP_KERNEL);
	if (!frame->cells)
		return -ENOMEM;

	init_waitqueue_head(&mailbox->progress);

	ret = devm_mutex_init(dev, &mailbox->lock);
	if (ret)
		return ret;

	ret = devm_mutex_init(dev, &display->command_lock);
	if (ret)
		return ret;

	return tinyoled_worker_init(&display->worker, mailbox);
}

/* Gives the display its bus. From now on it takes requests, until its device is unbound. */
int tinyoled_display_attach(struct tinyoled_display *display, struct tinyoled_bus *bus)
{
	display->memory = tinyoled_frame_size(&display->mailbox.frame) +
			  display->worker.hardware.ram.size + bus->capacity;

	return tinyoled_worker_start(&display->worker, bus);
}
