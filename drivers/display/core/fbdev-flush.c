// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes what has changed in /dev/fbN to the plane, and holds back a cleared mapping.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "fbdev.h"

/* A cleared mapping waits at most this long for the drawing that follows. */
#define HOLD_US 50000

/* A program that has changed nothing for this long has finished its clear or its drawing. */
#define QUIET_US 2000

/* This is safe in atomic context, where the console may draw. */
void tinyoled_fbdev_damage(struct tinyoled_fbdev *fbdev, u32 start, u32 end, bool urgent)
{
	struct tinyoled_fbdev_flush *flush = &fbdev->flush;
	struct tinyoled_fbdev_damage *damage = &flush->damage;

	scoped_guard(spinlock_irqsave, &flush->lock) {
		damage->start = damage->end ? min(damage->start, start) : start;
		damage->end = max(damage->end, end);
		damage->urgent |= urgent;
	}

	/* Resume resets the plane's state without a lock, so commits must wait for the thaw. */
	queue_work(system_freezable_wq, &flush->work);
}

static struct tinyoled_fbdev_damage take_damage(struct tinyoled_fbdev_flush *flush)
{
	struct tinyoled_fbdev_damage damage = {};

	scoped_guard(spinlock_irqsave, &flush->lock)
		swap(damage, flush->damage);

	return damage;
}

/*
 * Many programs clear their mapping, compute, and draw nearly the same picture
 * again. Showing the clear would flash the glass and cost two whole frames.
 *
 * A clear runs from the top, so it begins when the @plain start of the picture
 * grows. If it reaches the end, this waits for the drawing, and then for the
 * end of that. The buffer holds the newest picture afterwards.
 */
static u32 wait_for_drawing(struct tinyoled_fbdev *fbdev, u32 plain)
{
	ktime_t deadline = ktime_add_us(ktime_get(), HOLD_US - QUIET_US);
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;
	u32 all = screen->width * screen->height;
	bool cleared = false;

	for (;;) {
		u32 before = plain;
		bool urgent, changed;

		if (plain == all)
			cleared = true;

		/* Deferred I/O would report the drawing too late for a fast animation. */
		usleep_range(QUIET_US - 100, QUIET_US);
		urgent = take_damage(&fbdev->flush).urgent;

		mutex_lock(&screen->lock);
		changed = !tinyoled_fbdev_is_in_buffer(screen);
		if (changed)
			tinyoled_fbdev_to_buffer(screen, 0, screen->height);
		plain = tinyoled_fbdev_count_plain(screen);
		mutex_unlock(&screen->lock);

		if (urgent || ktime_after(ktime_get(), deadline))
			return plain;
		if (plain < all && (cleared ? !changed : plain <= before))
			return plain;
	}
}

/* Returns the row of the visible page that is nearest to a row of the memory. */
static u32 visible_row(const struct tinyoled_fbdev_screen *screen, u32 row)
{
	return clamp(row, screen->top, screen->top + screen->height) - screen->top;
}

static void show_damage(struct work_struct *work)
{
	struct tinyoled_fbdev *fbdev = container_of(work, struct tinyoled_fbdev, flush.work);
	struct tinyoled_fbdev_damage damage = take_damage(&fbdev->flush);
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;
	struct drm_clip_rect clip = { .x2 = screen->width };
	struct drm_framebuffer *fb = fbdev->helper.fb;
	u32 plain;
	int ret;

	mutex_lock(&screen->lock);
	clip.y1 = visible_row(screen, damage.start / screen->pitch);
	clip.y2 = visible_row(screen, DIV_ROUND_UP(damage.end, screen->pitch));
	tinyoled_fbdev_to_buffer(screen, clip.y1, clip.y2);
	plain = tinyoled_fbdev_count_plain(screen);
	mutex_unlock(&screen->lock);

	if (clip.y1 == clip.y2)
		return;

	if (!damage.urgent && plain > fbdev->flush.plain) {
		plain = wait_for_drawing(fbdev, plain);
		clip.y1 = 0;
		clip.y2 = screen->height;
	}
	fbdev->flush.plain = plain;

	/* After a failure, the next commit must bring the whole picture. */
	ret = fb->funcs->dirty(fb, NULL, 0, 0, fbdev->flush.failed ? NULL : &clip, 1);
	if (ret)
		drm_err_ratelimited(fb->dev, "cannot show the framebuffer: error %d\n", ret);
	fbdev->flush.failed = ret;
}

/* For a caller that is about to commit the whole buffer, and must show the newest picture. */
void tinyoled_fbdev_update_buffer(struct tinyoled_fbdev *fbdev)
{
	guard(mutex)(&fbdev->screen.lock);

	tinyoled_fbdev_to_buffer(&fbdev->screen, 0, fbdev->screen.height);
}

void tinyoled_fbdev_flush_init(struct tinyoled_fbdev *fbdev)
{
	spin_lock_init(&fbdev->flush.lock);
	INIT_WORK(&fbdev->flush.work, show_damage);
}
