/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files behind /dev/fbN share. Programs and the console draw into
 * memory of any depth. A work item copies its visible page into an XRGB8888
 * buffer, which DRM's fbdev helper keeps on the plane.
 */
#ifndef TINYOLED_FBDEV_H
#define TINYOLED_FBDEV_H

#include <linux/irq_work.h>
#include <linux/kmsg_dump.h>
#include <linux/notifier.h>

#include <drm/drm_fb_helper.h>

#include "device.h"

#define TINYOLED_FBDEV_COLOURS 256

/**
 * struct tinyoled_fbdev_screen - the pixels of /dev/fbN
 * @lock: guards @bpp, @pitch, @top and @palette, and the pixels in @buffer
 * @width: the width of the mode
 * @height: the height of the mode
 * @memory: what programs and the console draw into
 * @size: the size of @memory, which suffices for every depth and virtual size
 * @bpp: the bits of a pixel in @memory
 * @pitch: the bytes of a row in @memory
 * @top: the first row of @memory that shows
 * @palette: the XRGB8888 colours of the 8-bit pixels
 * @buffer: the XRGB8888 pixels that the plane shows
 * @stride: the pixels from one row of @buffer to the next
 * @row: room for one row of @buffer
 */
struct tinyoled_fbdev_screen {
	struct mutex lock; /* see above */
	u32 width;
	u32 height;
	u8 *memory;
	size_t size;
	u32 bpp;
	u32 pitch;
	u32 top;
	u32 palette[TINYOLED_FBDEV_COLOURS];
	u32 *buffer;
	u32 stride;
	u32 *row;
};

/**
 * struct tinyoled_fbdev_damage - a range of the screen's memory that has changed
 * @start: its first byte
 * @end: the byte after its last, or 0 if nothing has changed
 * @urgent: not all of it comes from a mapping, so it does not wait for more drawing
 */
struct tinyoled_fbdev_damage {
	u32 start;
	u32 end;
	bool urgent;
};

/**
 * struct tinyoled_fbdev_flush - the way from the screen's memory to the plane
 * @lock: guards @damage
 * @damage: what @work has not seen yet
 * @work: copies and commits
 * @plain: how many pixels at the start of the last frame had one colour; belongs to @work
 * @failed: the last commit has failed; belongs to @work
 */
struct tinyoled_fbdev_flush {
	spinlock_t lock; /* see above */
	struct tinyoled_fbdev_damage damage;
	struct work_struct work;
	u32 plain;
	bool failed;
};

enum tinyoled_console_setting {
	TINYOLED_CONSOLE_AUTO,
	TINYOLED_CONSOLE_SHARE,
	TINYOLED_CONSOLE_OFF,
};

enum tinyoled_console_state {
	TINYOLED_CONSOLE_PRESENT,
	TINYOLED_CONSOLE_AWAY,
	TINYOLED_CONSOLE_RECALLED,
};

/**
 * struct tinyoled_fbdev_console - whether the text console may draw
 * @lock: guards @setting, @state and @drew_last, and is held while the console draws
 * @setting: what the user has chosen
 * @state: whether it has made way. A recalled console is away until @recall has run.
 * @drew_last: the console has drawn since a program last did
 * @terminal: the terminal in the foreground; guarded by the console lock
 * @recall: brings it back
 * @oops: recalls it from a context that cannot queue work
 * @crash: hears that the kernel has crashed
 * @keyboard: hears key presses
 * @vt: hears switches of terminals
 */
struct tinyoled_fbdev_console {
	spinlock_t lock; /* see above */
	enum tinyoled_console_setting setting;
	enum tinyoled_console_state state;
	bool drew_last;
	int terminal;
	struct work_struct recall;
	struct irq_work oops;
	struct kmsg_dumper crash;
	struct notifier_block keyboard;
	struct notifier_block vt;
};

/**
 * struct tinyoled_fbdev - /dev/fbN; it lives as long as the DRM device
 * @helper: the DRM client, with the fb_info
 * @screen: the pixels
 * @flush: their way to the plane
 * @console: the text console
 * @first_bpp: the depth that the device tree asks for, or 0
 * @least_rows: the smallest virtual height
 * @most_rows: the greatest virtual height
 * @users: counts the open files; changes under the lock of the fb_info
 * @drawn: one of those files has been written to or mapped
 * @found_var: the mode that the first of those files found
 * @found_palette: the palette that it found
 * @panned: when the last change of pages was due
 * @synced: when the last FBIO_WAITFORVSYNC was due
 * @registered: the fb_info is registered; guarded by the console lock
 */
struct tinyoled_fbdev {
	struct drm_fb_helper helper;
	struct tinyoled_fbdev_screen screen;
	struct tinyoled_fbdev_flush flush;
	struct tinyoled_fbdev_console console;
	u32 first_bpp;
	u32 least_rows;
	u32 most_rows;
	unsigned int users;
	bool drawn;
	struct fb_var_screeninfo found_var;
	u32 found_palette[TINYOLED_FBDEV_COLOURS];
	ktime_t panned;
	ktime_t synced;
	bool registered;
};

static inline struct tinyoled_fbdev *to_tinyoled_fbdev(struct drm_fb_helper *helper)
{
	return container_of(helper, struct tinyoled_fbdev, helper);
}

/* fbdev-screen.c; the caller of the last three holds the screen's lock */
u8 tinyoled_fbdev_luma(u32 colour);
void tinyoled_fbdev_to_buffer(struct tinyoled_fbdev_screen *screen, u32 first, u32 end);
bool tinyoled_fbdev_is_in_buffer(struct tinyoled_fbdev_screen *screen);
void tinyoled_fbdev_from_buffer(struct tinyoled_fbdev_screen *screen);
u32 tinyoled_fbdev_count_plain(const struct tinyoled_fbdev_screen *screen);

/* fbdev-flush.c */
void tinyoled_fbdev_flush_init(struct tinyoled_fbdev *fbdev);
void tinyoled_fbdev_update_buffer(struct tinyoled_fbdev *fbdev);
void tinyoled_fbdev_damage(struct tinyoled_fbdev *fbdev, u32 start, u32 end, bool urgent);

static inline void tinyoled_fbdev_damage_all(struct tinyoled_fbdev *fbdev)
{
	tinyoled_fbdev_damage(fbdev, 0, fbdev->screen.size, true);
}

/* fbdev-mode.c */
void tinyoled_fbdev_mode_init(struct tinyoled_fbdev *fbdev, u32 bpp);
int tinyoled_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info);
int tinyoled_fbdev_set_par(struct fb_info *info);
int tinyoled_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info);
int tinyoled_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info);
void tinyoled_fbdev_save_mode(struct tinyoled_fbdev *fbdev);
bool tinyoled_fbdev_mode_changed(struct tinyoled_fbdev *fbdev);
void tinyoled_fbdev_restore_mode(struct tinyoled_fbdev *fbdev);

/* fbdev-console.c */
int tinyoled_console_init(struct tinyoled_fbdev *fbdev, const struct tinyoled_panel *panel);
void tinyoled_console_start(struct tinyoled_fbdev *fbdev);
void tinyoled_console_stop(struct tinyoled_fbdev *fbdev);
void tinyoled_console_make_way(struct tinyoled_fbdev *fbdev, bool unless_recalled);
void tinyoled_console_let_back(struct tinyoled_fbdev *fbdev);
void tinyoled_console_redraw(struct tinyoled_fbdev *fbdev, bool all_terminals);
void tinyoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void tinyoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void tinyoled_console_imageblit(struct fb_info *info, const struct fb_image *image);

#endif
