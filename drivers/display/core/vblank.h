/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_VBLANK_H
#define TINYOLED_VBLANK_H

#include <linux/atomic.h>
#include <linux/hrtimer.h>

struct drm_crtc;
struct drm_pending_vblank_event;

/**
 * struct tinyoled_vblank - the simulated scans of a CRTC
 * @timer: fires at the start of each scan while somebody waits for one
 * @period_ns: the length of a scan
 * @flip_scan: the scan in which the last flip completed; only commits use it
 * @late_start: replaces the timestamp of the scan in which it lies
 */
struct tinyoled_vblank {
	struct hrtimer timer;
	u32 period_ns;
	u64 flip_scan;
	atomic64_t late_start;
};

int tinyoled_vblank_init(struct drm_crtc *crtc);
void tinyoled_vblank_on(struct drm_crtc *crtc);
void tinyoled_vblank_off(struct drm_crtc *crtc);
void tinyoled_vblank_flip(struct drm_crtc *crtc, struct drm_pending_vblank_event *event,
			  ktime_t requested);

/* For struct drm_crtc_funcs */
int tinyoled_vblank_enable(struct drm_crtc *crtc);
void tinyoled_vblank_disable(struct drm_crtc *crtc);
u32 tinyoled_vblank_counter(struct drm_crtc *crtc);
bool tinyoled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);

#endif
