/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One display, as the front ends see it. They say what they want, and wait
 * while the worker does it. None of them touches the hardware.
 */
#ifndef TINYOLED_DISPLAY_H
#define TINYOLED_DISPLAY_H

#include "display/pixel/compose.h"
#include "worker.h"

/**
 * struct tinyoled_display - one display
 * @dev: its device on the bus
 * @desc: its module; fixed after tinyoled_display_init()
 * @orientation: from a client's picture to the glass
 * @mailbox: the requests to the worker, and its reports
 * @worker: the only user of the hardware
 * @command_lock: lets one raw command at a time into @mailbox
 * @frames: counts the frames that clients have drawn; guarded by the lock of @mailbox
 * @memory: the size of all its buffers, in bytes
 */
struct tinyoled_display {
	struct device *dev;
	const struct tinyoled_panel_desc *desc;
	unsigned int orientation;
	struct tinyoled_mailbox mailbox;
	struct tinyoled_worker worker;
	struct mutex command_lock; /* see above */
	u64 frames;
	size_t memory;
};

extern const char *const tinyoled_dither_names[2];
extern const char *const tinyoled_scroll_names[TINYOLED_SCROLL_VALUES];

int tinyoled_display_init(struct tinyoled_display *display, struct device *dev,
			  const struct tinyoled_panel_desc *desc, unsigned int orientation);
int tinyoled_display_attach(struct tinyoled_display *display, struct tinyoled_bus *bus);
void tinyoled_display_stop(struct tinyoled_display *display);
void tinyoled_display_resume(struct tinyoled_display *display);

/* These only change the frame. tinyoled_display_commit() then has it sent. */
void tinyoled_display_clear(struct tinyoled_display *display);
void tinyoled_display_draw(struct tinyoled_display *display, const struct tinyoled_layer *layer,
			   const struct tinyoled_clip *clip);
void tinyoled_display_set_dither(struct tinyoled_display *display, bool dither);

/* These return once the module has followed, or is lost, or is busy with a raw command. */
void tinyoled_display_commit(struct tinyoled_display *display, bool enabled);
void tinyoled_display_set_backlight(struct tinyoled_display *display, u8 brightness, bool off);
void tinyoled_display_set_grays(struct tinyoled_display *display,
				const struct tinyoled_grays *grays);
void tinyoled_display_set_inverted(struct tinyoled_display *display, bool inverted);
void tinyoled_display_set_reversed(struct tinyoled_display *display, bool reversed);
void tinyoled_display_set_timer(struct tinyoled_display *display, enum tinyoled_timer timer,
				unsigned int seconds);

/* The same. It returns true if it has cleared the frame, which must then be drawn again. */
bool tinyoled_display_set_scroll(struct tinyoled_display *display, enum tinyoled_scroll scroll);

int tinyoled_display_command(struct tinyoled_display *display, const u8 *bytes, size_t len,
			     struct tinyoled_refusal *refusal);

struct tinyoled_wanted tinyoled_display_wanted(struct tinyoled_display *display);
bool tinyoled_display_dithers(struct tinyoled_display *display);
enum tinyoled_status tinyoled_display_status(struct tinyoled_display *display);
void tinyoled_display_pace(const struct tinyoled_display *display, ktime_t *last);

#endif
