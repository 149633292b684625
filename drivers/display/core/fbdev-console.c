// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text console makes way for programs. It stays bound and keeps its text,
 * but what it draws is dropped until the user wants to see it again.
 */

#include <linux/cleanup.h>
#include <linux/console.h>
#include <linux/keyboard.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/vt_kern.h>

#include "compat.h"
#include "fbdev.h"

static const char *const setting_names[] = {
	[TINYOLED_CONSOLE_AUTO] = "auto",
	[TINYOLED_CONSOLE_SHARE] = "share",
	[TINYOLED_CONSOLE_OFF] = "off",
};

static bool may_draw(const struct tinyoled_fbdev_console *console)
{
	return console->setting != TINYOLED_CONSOLE_OFF &&
	       console->state == TINYOLED_CONSOLE_PRESENT;
}

/**
 * tinyoled_console_make_way - note that a program draws
 * @fbdev: the device
 * @unless_recalled: the news comes late, so the drawing may be older than a recall
 *
 * Once this has returned, a console that makes way changes no more pixels.
 */
void tinyoled_console_make_way(struct tinyoled_fbdev *fbdev, bool unless_recalled)
{
	struct tinyoled_fbdev_console *console = &fbdev->console;

	scoped_guard(spinlock_irqsave, &console->lock) {
		bool stays = unless_recalled && console->state == TINYOLED_CONSOLE_RECALLED;

		console->drew_last = false;
		if (console->setting != TINYOLED_CONSOLE_SHARE && !stays)
			console->state = TINYOLED_CONSOLE_AWAY;
	}
}

/* Lets the console draw again, for a caller that knows that it is about to redraw. */
void tinyoled_console_let_back(struct tinyoled_fbdev *fbdev)
{
	/* The program's last stores into its mapping must not send the console away again. */
	flush_delayed_work(&fbdev->helper.info->deferred_work);

	scoped_guard(spinlock_irqsave, &fbdev->console.lock)
		fbdev->console.state = TINYOLED_CONSOLE_PRESENT;
}

/*
 * Setting the mode that is set already changes nothing, but the console takes
 * it over and redraws. It does so only for terminals on this display, so a
 * monitor's are left alone. The caller holds the console lock and the lock of
 * the fb_info.
 */
void tinyoled_console_redraw(struct tinyoled_fbdev *fbdev, bool all_terminals)
{
	struct fb_info *info = fbdev->helper.info;
	struct fb_var_screeninfo var;

	info->var.activate = all_terminals ? FB_ACTIVATE_ALL : FB_ACTIVATE_NOW;
	var = info->var;
	fb_set_var_from_user(info, &var);
	info->var.activate = FB_ACTIVATE_NOW;
}

/* The caller holds the console lock. */
static void redraw(struct tinyoled_fbdev *fbdev)
{
	if (!fbdev->registered)
		return;

	lock_fb_info(fbdev->helper.info);
	tinyoled_console_redraw(fbdev, false);
	unlock_fb_info(fbdev->helper.info);
}

static void recall_work(struct work_struct *work)
{
	struct tinyoled_fbdev *fbdev = container_of(work, struct tinyoled_fbdev, console.recall);
	struct tinyoled_fbdev_console *console = &fbdev->console;
	bool recalled;

	/* Stores into a mapping from before the recall must be noticed before it ends. */
	flush_delayed_work(&fbdev->helper.info->deferred_work);

	console_lock();

	spin_lock_irq(&console->lock);
	recalled = console->state == TINYOLED_CONSOLE_RECALLED;
	if (recalled)
		console->state = TINYOLED_CONSOLE_PRESENT;
	spin_unlock_irq(&console->lock);

	if (recalled)
		redraw(fbdev);

	console_unlock();
}

/* This is safe in atomic context. */
static void recall(struct tinyoled_fbdev_console *console)
{
	scoped_guard(spinlock_irqsave, &console->lock) {
		if (console->setting != TINYOLED_CONSOLE_AUTO ||
		    console->state != TINYOLED_CONSOLE_AWAY)
			return;

		console->state = TINYOLED_CONSOLE_RECALLED;
	}

	queue_work(system_freezable_wq, &console->recall);
}

static int key_event(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct tinyoled_fbdev *fbdev =
		container_of(notifier, struct tinyoled_fbdev, console.keyboard);
	const struct keyboard_notifier_param *key = data;

	/* The Enter that has started a program may still repeat (2), and will come up (0). */
	if (action == KBD_KEYCODE && key->down == 1 && !READ_ONCE(fbdev->users))
		recall(&fbdev->console);

	return NOTIFY_DONE;
}

static int vt_event(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct tinyoled_fbdev_console *console =
		container_of(notifier, struct tinyoled_fbdev_console, vt);

	if (action == VT_UPDATE && console->terminal != fg_console) {
		console->terminal = fg_console;
		recall(console);
	}

	return NOTIFY_DONE;
}

/* Some of what the console drew during the oops may be lost, even if it was not away. */
static void after_oops(struct irq_work *work)
{
	struct tinyoled_fbdev_console *console =
		container_of(work, struct tinyoled_fbdev_console, oops);

	scoped_guard(spinlock_irqsave, &console->lock)
		console->state = TINYOLED_CONSOLE_RECALLED;

	queue_work(system_freezable_wq, &console->recall);
}

/*
 * The buses sleep, so nothing can be sent during a crash. If the kernel lives
 * on, the console shows the report then.
 */
static void crash_event(struct kmsg_dumper *dumper, struct kmsg_dump_detail *detail)
{
	irq_work_queue(&container_of(dumper, struct tinyoled_fbdev_console, crash)->oops);
}

/* At 8 bits, tinyoled_fbdev_setcmap() has turned the console's 16 colours into grays. */
static u32 pixel_value(const struct fb_info *info, u32 colour)
{
	const u32 *grays = info->pseudo_palette;

	return info->fix.visual == FB_VISUAL_PSEUDOCOLOR ? grays[colour % 16] : colour;
}

/* Draws the one of @rect, @area and @image that is given, which covers @height rows from @y. */
static void draw(struct fb_info *info, u32 y, u32 height, const struct fb_fillrect *rect,
		 const struct fb_copyarea *area, const struct fb_image *image)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);
	struct tinyoled_fbdev_console *console = &fbdev->console;
	u32 pitch = info->fix.line_length;
	unsigned long flags;
	bool allowed;

	/* A crashed CPU may hold the lock. On arm64, the flag stays set after a survived oops. */
	if (!oops_in_progress)
		spin_lock_irqsave(&console->lock, flags);
	else if (!spin_trylock_irqsave(&console->lock, flags))
		return;

	allowed = may_draw(console);
	if (allowed) {
		if (rect)
			sys_fillrect(info, rect);
		else if (area)
			sys_copyarea(info, area);
		else
			sys_imageblit(info, image);
		console->drew_last = true;
	}
	spin_unlock_irqrestore(&console->lock, flags);

	if (allowed)
		tinyoled_fbdev_damage(fbdev, y * pitch, (y + height) * pitch, true);
}

void tinyoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect copy = *rect;

	copy.color = pixel_value(info, rect->color);
	draw(info, rect->dy, rect->height, &copy, NULL, NULL);
}

void tinyoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	draw(info, area->dy, area->height, NULL, area, NULL);
}

void tinyoled_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image copy = *image;

	copy.fg_color = pixel_value(info, image->fg_color);
	copy.bg_color = pixel_value(info, image->bg_color);
	draw(info, image->dy, image->height, NULL, NULL, &copy);
}

static ssize_t console_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tinyoled_fbdev_console *console = &dev_to_tinyoled(dev)->fbdev->console;
	enum tinyoled_console_setting setting;

	spin_lock_irq(&console->lock);
	setting = console->setting;
	spin_unlock_irq(&console->lock);

	return sysfs_emit(buf, "%s\n", setting_names[setting]);
}

static ssize_t console_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct tinyoled_fbdev *fbdev = dev_to_tinyoled(dev)->fbdev;
	struct tinyoled_fbdev_console *console = &fbdev->console;
	int setting = sysfs_match_string(setting_names, buf);
	bool could_draw, comes_back, erase;

	if (setting < 0)
		return -EINVAL;

	console_lock();

	spin_lock_irq(&console->lock);
	could_draw = may_draw(console);
	console->setting = setting;
	if (setting == TINYOLED_CONSOLE_SHARE)
		console->state = TINYOLED_CONSOLE_PRESENT;
	comes_back = !could_draw && may_draw(console);

	/* The console's text goes with it, but a program's picture stays. */
	erase = setting == TINYOLED_CONSOLE_OFF && console->drew_last;
	if (erase) {
		memset(fbdev->screen.memory, 0, fbdev->screen.size);
		console->drew_last = false;
	}
	spin_unlock_irq(&console->lock);

	if (erase)
		tinyoled_fbdev_damage_all(fbdev);
	if (comes_back)
		redraw(fbdev);

	console_unlock();

	return count;
}
static DEVICE_ATTR_RW(console);

static struct attribute *console_attrs[] = {
	&dev_attr_console.attr,
	NULL
};

const struct attribute_group tinyoled_console_group = { .attrs = console_attrs };

int tinyoled_console_init(struct tinyoled_fbdev *fbdev, const struct tinyoled_panel *panel)
{
	struct tinyoled_fbdev_console *console = &fbdev->console;
	int setting;

	setting = tinyoled_property_choice(panel, "tinyoled,console", setting_names,
					   ARRAY_SIZE(setting_names));
	if (setting < 0)
		return setting;

	console->setting = setting;
	spin_lock_init(&console->lock);
	INIT_WORK(&console->recall, recall_work);
	init_irq_work(&console->oops, after_oops);

	return 0;
}

/* The fb_info has been registered. */
void tinyoled_console_start(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled_fbdev_console *console = &fbdev->console;

	console->crash.dump = crash_event;
	console->crash.max_reason = KMSG_DUMP_OOPS;
	kmsg_dump_register(&console->crash);

	console_lock();
	fbdev->registered = true;
	if (IS_ENABLED(CONFIG_VT)) {
		console->terminal = fg_console;
		console->keyboard.notifier_call = key_event;
		console->vt.notifier_call = vt_event;
		register_keyboard_notifier(&console->keyboard);
		register_vt_notifier(&console->vt);
	}
	console_unlock();
}

/* The fb_info is about to be unregistered. */
void tinyoled_console_stop(struct tinyoled_fbdev *fbdev)
{
	if (IS_ENABLED(CONFIG_VT)) {
		unregister_vt_notifier(&fbdev->console.vt);
		unregister_keyboard_notifier(&fbdev->console.keyboard);
	}
	kmsg_dump_unregister(&fbdev->console.crash);
	disable_work_sync(&fbdev->console.recall);

	console_lock();
	fbdev->registered = false;
	console_unlock();
}
