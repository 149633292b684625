// SPDX-License-Identifier: GPL-2.0-only
/*
 * No module tells when it scans, so the monotonic clock is divided into scans
 * of the mode's length. The counter and the timestamps follow from the time
 * alone, and a timer is needed only to wake those who wait.
 */

#include <linux/delay.h>
#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat.h"
#include "device.h"

static struct tinyoled_vblank *to_vblank(struct drm_crtc *crtc)
{
	return &to_tinyoled(crtc->dev)->vblank;
}

static u64 current_scan(const struct tinyoled_vblank *vblank)
{
	return div_u64(ktime_get_ns(), vblank->period_ns);
}

static ktime_t scan_start(const struct tinyoled_vblank *vblank, u64 scan)
{
	return ns_to_ktime(scan * vblank->period_ns);
}

u32 tinyoled_vblank_counter(struct drm_crtc *crtc)
{
	return current_scan(to_vblank(crtc));
}

bool tinyoled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	struct tinyoled_vblank *vblank = to_vblank(crtc);
	ktime_t late_start = atomic64_read(&vblank->late_start);
	ktime_t start = scan_start(vblank, current_scan(vblank));

	*time = max(start, late_start);

	return true;
}

static void start_timer(struct tinyoled_vblank *vblank, u64 scan)
{
	hrtimer_start(&vblank->timer, scan_start(vblank, scan), HRTIMER_MODE_ABS);
}

/* Another CPU may start the timer meanwhile, and then hrtimer_forward() is not allowed. */
static enum hrtimer_restart scan_begins(struct hrtimer *timer)
{
	struct tinyoled_device *oled = container_of(timer, struct tinyoled_device, vblank.timer);
	u64 scan = current_scan(&oled->vblank);

	if (drm_crtc_handle_vblank(&oled->crtc))
		start_timer(&oled->vblank, scan + 1);

	return HRTIMER_NORESTART;
}

int tinyoled_vblank_enable(struct drm_crtc *crtc)
{
	struct tinyoled_vblank *vblank = to_vblank(crtc);

	start_timer(vblank, current_scan(vblank) + 1);

	return 0;
}

/* The caller holds locks that the timer takes. If it is running, it fires once more. */
void tinyoled_vblank_disable(struct drm_crtc *crtc)
{
	hrtimer_try_to_cancel(&to_vblank(crtc)->timer);
}

void tinyoled_vblank_on(struct drm_crtc *crtc)
{
	/* The counter needs no timer, so that can stop as soon as the last waiter has left. */
	static const struct drm_vblank_crtc_config config = { .offdelay_ms = -1 };

	drm_crtc_vblank_on_config(crtc, &config);
}

void tinyoled_vblank_off(struct drm_crtc *crtc)
{
	/* The event of this commit carries the last count. */
	drm_crtc_accurate_vblank_count(crtc);
	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&to_vblank(crtc)->timer);
}

/**
 * tinyoled_vblank_flip - complete a flip whose frame has been sent
 * @crtc: the CRTC
 * @event: the flip's event, or NULL
 * @requested: when the commit began
 *
 * A flip waits only if the last one completed in this very scan. So each has a
 * sequence number of its own, and yet a slow client or bus loses no time.
 */
void tinyoled_vblank_flip(struct drm_crtc *crtc, struct drm_pending_vblank_event *event,
			  ktime_t requested)
{
	struct tinyoled_vblank *vblank = to_vblank(crtc);
	ktime_t due = scan_start(vblank, vblank->flip_scan + 1);
	s64 ns = ktime_to_ns(ktime_sub(due, ktime_get()));

	if (ns > 0) {
		unsigned long us = DIV_ROUND_UP((u32)ns, NSEC_PER_USEC);

		usleep_range(us, us + 100);
	}

	/* This keeps the timer from counting between the steps below. */
	spin_lock_irq(&crtc->dev->event_lock);

	/*
	 * A frame cannot have been shown before it was requested. DRM keeps the first
	 * timestamp that it gets for a scan, so no client sees two different ones.
	 */
	if (ktime_before(scan_start(vblank, current_scan(vblank)), requested))
		atomic64_set(&vblank->late_start, ktime_get());

	drm_crtc_accurate_vblank_count(crtc);
	if (event)
		drm_crtc_send_vblank_event(crtc, event);
	vblank->flip_scan = current_scan(vblank);

	spin_unlock_irq(&crtc->dev->event_lock);
}

/* Removal turns the CRTC off, but that commit can fail for lack of memory. */
static void cancel_timer(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

int tinyoled_vblank_init(struct drm_crtc *crtc)
{
	const struct drm_display_mode *mode = &to_tinyoled(crtc->dev)->mode;
	struct tinyoled_vblank *vblank = to_vblank(crtc);
	int ret;

	/* The mode's clock is rounded to kHz, and clients work the rate out from it. */
	vblank->period_ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	hrtimer_setup(&vblank->timer, scan_begins, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	crtc->dev->max_vblank_count = U32_MAX;
	ret = drm_vblank_init(crtc->dev, 1);
	if (ret)
		return ret;

	return drmm_add_action_or_reset(crtc->dev, cancel_timer, &vblank->timer);
}
