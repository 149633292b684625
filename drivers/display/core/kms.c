// SPDX-License-Identifier: GPL-2.0-only
/*
 * The mode-setting pipeline. The plane's hook converts the picture, and the
 * CRTC's flush waits until the worker has sent it. So a flip event means that
 * the frame is on the glass, and a slow bus holds its client back.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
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

static enum drm_mode_status crtc_mode_valid(struct drm_crtc *crtc,
					    const struct drm_display_mode *mode)
{
	if (mode->clock > MAX_CLOCK_KHZ)
		return MODE_CLOCK_HIGH;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_tinyoled(crtc->dev)->mode);
}

static int crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	/* The event goes out when the commit ends, and not at the next vblank. */
	new->no_vblank = true;

	if (!new->color_mgmt_changed)
		return 0;

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != TINYOLED_RAMP_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT must have %u entries\n", TINYOLED_RAMP_SIZE);
		return -EINVAL;
	}

	/* The plane applies the ramp, so it must draw again. */
	return drm_atomic_add_affected_planes(state, crtc);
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

	tinyoled_vblank_on(crtc);

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	tinyoled_display_clear(&to_tinyoled(crtc->dev)->display);
	drm_dev_exit(idx);
}

static void crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit_state *state)
{
	commit_display(crtc->dev, false);
	tinyoled_vblank_off(crtc);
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
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	ktime_t requested = ktime_get();

	commit_display(crtc->dev, true);
	if (!is_flip(crtc, state))
		return;

	tinyoled_vblank_flip(crtc, new->event, requested);
	new->event = NULL;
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
	.atomic_check = crtc_atomic_check,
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
	.enable_vblank = tinyoled_vblank_enable,
	.disable_vblank = tinyoled_vblank_disable,
	.get_vblank_counter = tinyoled_vblank_counter,
	.get_vblank_timestamp = tinyoled_vblank_timestamp,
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

/* No hook would do, since the ramp can also change while the CRTC is off. */
static void commit_ramp(struct tinyoled_device *oled, struct drm_atomic_commit_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &oled->crtc);

	if (new && new->color_mgmt_changed)
		oled->has_ramp = new->gamma_lut && !tinyoled_ramp_is_identity(new->gamma_lut->data);
}

/*
 * Like drm_atomic_helper_commit_tail_rpm(), this enables the CRTC before the
 * plane draws, so that the first flush has the picture. It leaves out that
 * helper's wait for a vblank, which would round each transfer up to whole scans.
 * That wait also reads the new state when the next commit may have freed it.
 */
static void commit_tail(struct drm_atomic_commit_state *state)
{
	struct drm_device *drm = state->dev;

	commit_ramp(to_tinyoled(drm), state);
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

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = 24;
	config->funcs = &mode_config_funcs;
	config->helper_private = &mode_config_helper_funcs;

	return 0;
}

static int init_crtc(struct tinyoled_device *oled)
{
	struct drm_crtc *crtc = &oled->crtc;
	int ret;

	ret = drm_crtc_init_with_planes(&oled->drm, crtc, &oled->plane, NULL, &crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(crtc, &crtc_helper_funcs);

	ret = drm_mode_crtc_set_gamma_size(crtc, TINYOLED_RAMP_SIZE);
	if (ret)
		return ret;
	drm_crtc_enable_color_mgmt(crtc, 0, false, TINYOLED_RAMP_SIZE);

	return tinyoled_vblank_init(crtc);
}

int tinyoled_kms_init(struct tinyoled_device *oled, int connector_type)
{
	struct drm_device *drm = &oled->drm;
	int ret;

	ret = init_mode_config(oled);
	if (ret)
		return ret;

	ret = tinyoled_plane_init(oled);
	if (ret)
		return ret;

	ret = init_crtc(oled);
	if (ret)
		return ret;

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
