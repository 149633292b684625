// SPDX-License-Identifier: GPL-2.0-only
/*
 * The only plane. It converts what has changed in a client's buffer into the
 * display's frame.
 */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "compat.h"
#include "device.h"

static const u32 plane_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_R1,
};

static const u64 plane_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

static enum tinyoled_format source_format(u32 fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_R1:
		return TINYOLED_R1;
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
						   DRM_PLANE_NO_SCALING, true, true);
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

/* A client's ramp is read where it is. */
static_assert(sizeof(struct tinyoled_ramp_entry) == sizeof(struct drm_color_lut));

static struct tinyoled_layer plane_layer(struct drm_plane_state *new,
					 const struct drm_crtc_state *crtc_state)
{
	const struct drm_framebuffer *fb = new->fb;
	const u8 *pixels = to_drm_shadow_plane_state(new)->data[0].vaddr;
	unsigned int bits = (new->src.x1 >> 16) * drm_format_info_bpp(fb->format, 0);
	size_t y = new->src.y1 >> 16;
	struct tinyoled_layer layer = {
		.source.pixels = pixels + y * fb->pitches[0] + bits / BITS_PER_BYTE,
		.source.pitch = fb->pitches[0],
		.source.format = source_format(fb->format->format),
		.first_bit = bits % BITS_PER_BYTE,
		.place = { new->dst.x1, new->dst.y1, new->dst.x2, new->dst.y2 },
	};

	/* Over black, the two other blend modes show the colours as they are. */
	layer.coverage = fb->format->has_alpha && new->pixel_blend_mode == DRM_MODE_BLEND_COVERAGE;

	if (crtc_state->gamma_lut && to_tinyoled(fb->dev)->has_ramp)
		layer.ramp = crtc_state->gamma_lut->data;

	return layer;
}

/* Finds the part of the screen that has changed. Returns false if there is none. */
static bool find_damage(const struct drm_plane_state *old, struct drm_plane_state *new,
			const struct drm_crtc_state *crtc_state, struct tinyoled_clip *clip)
{
	struct drm_rect damage;

	/* A client's damage is relative to the last picture, and tells only of its pixels. */
	if (!old->visible || !drm_rect_equals(&old->dst, &new->dst) ||
	    old->pixel_blend_mode != new->pixel_blend_mode || crtc_state->color_mgmt_changed) {
		*clip = (struct tinyoled_clip){ 0, 0, UINT_MAX, UINT_MAX };
		return true;
	}

	if (!drm_atomic_helper_damage_merged(old, new, &damage))
		return false;

	drm_rect_translate(&damage, new->dst.x1 - (new->src.x1 >> 16),
			   new->dst.y1 - (new->src.y1 >> 16));
	if (!drm_rect_intersect(&damage, &new->dst))
		return false;

	*clip = (struct tinyoled_clip){ damage.x1, damage.y1, damage.x2, damage.y2 };

	return true;
}

static void plane_draw(struct drm_plane *plane, struct drm_atomic_commit_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);
	struct tinyoled_layer layer = plane_layer(new, crtc_state);
	struct tinyoled_clip clip;

	if (!find_damage(old, new, crtc_state, &clip))
		return;

	/* The exporter of an imported buffer brings the CPU's caches in step here. */
	if (drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		drm_err_ratelimited(plane->dev, "cannot read the client's buffer\n");
		return;
	}

	tinyoled_display_draw(&to_tinyoled(plane->dev)->display, &layer, &clip);
	drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
}

static void plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct tinyoled_display *display = &to_tinyoled(plane->dev)->display;
	int idx;

	if (!drm_dev_enter(plane->dev, &idx))
		return;

	if (new->visible)
		plane_draw(plane, state);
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

int tinyoled_plane_init(struct tinyoled_device *oled)
{
	struct drm_plane *plane = &oled->plane;
	int ret;

	ret = drm_universal_plane_init(&oled->drm, plane, 0, &plane_funcs, plane_formats,
				       ARRAY_SIZE(plane_formats), plane_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PIXEL_NONE) |
						    BIT(DRM_MODE_BLEND_PREMULTI) |
						    BIT(DRM_MODE_BLEND_COVERAGE));
}
