// SPDX-License-Identifier: GPL-2.0-only
/*
 * The mode-setting pipeline. The plane's hook converts the picture, and the
 * CRTC's flush waits until the worker has sent it. So a flip event means that
 * the frame is on the glass, and a slow bus holds its client back.
 */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "compat.h"
#include "device.h"

/* The glass keeps its own rate whatever a mode says, so only nonsense is refused. */
#define MAX_CLOCK_KHZ 1000000

static const u32 plane_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
};

static const u64 plane_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

static enum tinyoled_format source_format(u32 fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_R8:
		return TINYOLED_R8;
	case DRM_FORMAT_RGB565:
		return TINYOLED_RGB565;
	default:
		return TINYOLED_XRGB8888;
	}
}

static int plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

/* A buffer stays mapped while it is on show, so reporting damage does not map it again. */
static int plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	int ret;

	ret = drm_gem_plane_helper_prepare_fb(plane, new);
	if (ret)
		return ret;

	ret = drm_gem_begin_shadow_fb_access(plane, new);
	if (ret)
		return ret;

	/* Conversion uses plain loads, which an imported buffer in I/O memory forbids. */
	if (to_drm_shadow_plane_state(new)->data[0].is_iomem) {
		drm_gem_end_shadow_fb_access(plane, new);
		return -EINVAL;
	}

	return 0;
}

static void plane_draw(struct tinyoled_display *display, const struct drm_plane_state *old,
		       struct drm_plane_state *new)
{
	struct drm_framebuffer *fb = new->fb;
	struct tinyoled_clip clip = { 0, 0, UINT_MAX, UINT_MAX };
	unsigned int x = new->src.x1 >> 16;
	unsigned int y = new->src.y1 >> 16;
	struct tinyoled_source source = {
		.pixels = to_drm_shadow_plane_state(new)->data[0].vaddr +
			  (size_t)y * fb->pitches[0] + x * fb->format->cpp[0],
		.pitch = fb->pitches[0],
		.format = source_format(fb->format->format),
	};
	struct drm_rect damage;

	/* Damage is relative to the last picture, and a hidden plane had none. */
	if (old->visible) {
		if (!drm_atomic_helper_damage_merged(old, new, &damage))
			return;

		clip = (struct tinyoled_clip){ damage.x1 - x, damage.y1 - y,
					       damage.x2 - x, damage.y2 - y };
	}

	if (drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE)) {
		drm_err_ratelimited(fb->dev, "cannot read the client's buffer\n");
		return;
	}

	tinyoled_display_draw(display, &source, &clip);
	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
}

static void plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tinyoled_display *display = &to_tinyoled(plane->dev)->display;
	int idx;

	if (!drm_dev_enter(plane->dev, &idx))
		return;

	if (new->visible)
		plane_draw(display, drm_atomic_get_old_plane_state(state, plane), new);
	else
		tinyoled_display_clear(display);

	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	.prepare_fb = plane_prepare_fb,
	.cleanup_fb = drm_gem_end_shadow_fb_access,
	.atomic_check = plane_atomic_check,
	.atomic_update = plane_atomic_update,
};

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static enum drm_mode_status crtc_mode_valid(struct drm_crtc *crtc,
					    const struct drm_display_mode *mode)
{
	if (mode->clock > MAX_CLOCK_KHZ)
		return MODE_CLOCK_HIGH;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_tinyoled(crtc->dev)->mode);
}

static void commit_display(struct drm_device *drm, bool enabled)
{
	int idx;

	if (!drm_dev_enter(drm, &idx))
		return;

	tinyoled_display_commit(&to_tinyoled(drm)->display, enabled);
	drm_dev_exit(idx);
}

/* The plane draws next, if there is one, and then the flush lights the glass. */
static void crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit_state *state)
{
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	tinyoled_display_clear(&to_tinyoled(crtc->dev)->display);
	drm_dev_exit(idx);
}

static void crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit_state *state)
{
	commit_display(crtc->dev, false);
}

static bool is_flip(struct drm_crtc *crtc, struct drm_atomic_commit_state *state)
{
	struct drm_pending_vblank_event *event = drm_atomic_get_new_crtc_state(state, crtc)->event;
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, crtc->primary);

	return (event && (event->base.file_priv || event->base.fence)) ||
	       (new && new->fb != drm_atomic_get_old_plane_state(state, crtc->primary)->fb);
}

static void crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit_state *state)
{
	struct tinyoled_device *oled = to_tinyoled(crtc->dev);

	commit_display(crtc->dev, true);
	if (is_flip(crtc, state))
		tinyoled_display_pace(&oled->display, &oled->flipped);
}

/* Converts the buffer that is on show again, after a setting of the conversion has changed. */
int tinyoled_kms_redraw(struct tinyoled_device *oled)
{
	struct drm_framebuffer *fb;
	int ret;

	drm_modeset_lock(&oled->plane.mutex, NULL);
	fb = oled->plane.state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&oled->plane.mutex);
	if (!fb)
		return 0;

	ret = drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, NULL, 0);
	drm_framebuffer_put(fb);

	return ret;
}

/*
 * The CRTC may run without its plane, and is black then. That spares the
 * module a power cycle whenever one client hands over to the next.
 */
static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.mode_valid = crtc_mode_valid,
	.atomic_enable = crtc_atomic_enable,
	.atomic_disable = crtc_atomic_disable,
	.atomic_flush = crtc_atomic_flush,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static int connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_tinyoled(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = connector_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/*
 * Like drm_atomic_helper_commit_tail_rpm(), this enables the CRTC before the
 * plane draws, so that the first flush has the picture. It leaves out that
 * helper's wait for a vblank, which reads the new state after hw_done, when the
 * next commit may have freed it already.
 */
static void commit_tail(struct drm_atomic_commit_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static int init_mode_config(struct tinyoled_device *oled)
{
	struct drm_mode_config *config = &oled->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&oled->drm);
	if (ret)
		return ret;

	config->min_width = oled->mode.hdisplay;
	config->min_height = oled->mode.vdisplay;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = 24;
	config->funcs = &mode_config_funcs;
	config->helper_private = &mode_config_helper_funcs;

	return 0;
}

int tinyoled_kms_init(struct tinyoled_device *oled, int connector_type)
{
	struct drm_device *drm = &oled->drm;
	int ret;

	ret = init_mode_config(oled);
	if (ret)
		return ret;

	ret = drm_universal_plane_init(drm, &oled->plane, 0, &plane_funcs, plane_formats,
				       ARRAY_SIZE(plane_formats), plane_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&oled->plane, &plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&oled->plane);

	ret = drm_crtc_init_with_planes(drm, &oled->crtc, &oled->plane, NULL, &crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&oled->crtc, &crtc_helper_funcs);

	ret = drmm_encoder_init(drm, &oled->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	oled->encoder.possible_crtcs = drm_crtc_mask(&oled->crtc);

	ret = drmm_connector_init(drm, &oled->connector, &connector_funcs, connector_type, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(&oled->connector, &connector_helper_funcs);

	ret = drm_connector_attach_encoder(&oled->connector, &oled->encoder);
	if (ret)
		return ret;

	/* This function does not report that it has run out of memory. */
	drm_mode_config_reset(drm);

	return oled->plane.state && oled->crtc.state && oled->connector.state ? 0 : -ENOMEM;
}
