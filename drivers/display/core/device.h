/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_DEVICE_H
#define TINYOLED_DEVICE_H

#include <linux/pm.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "display.h"
#include "vblank.h"

/**
 * struct tinyoled_device - the DRM device of a display; it lives until its last client closes
 * @drm: the DRM device
 * @mode: the only mode
 * @plane: the only plane
 * @crtc: the only CRTC
 * @encoder: the only encoder
 * @connector: the only connector
 * @vblank: the scans of @crtc
 * @has_ramp: the gamma ramp of @crtc is not the identity; only commits use this
 * @fbdev: /dev/fbN
 * @display: the display. Unbind frees its buffers, so use it only inside drm_dev_enter().
 */
struct tinyoled_device {
	struct drm_device drm;
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct tinyoled_vblank vblank;
	bool has_ramp;
	struct tinyoled_fbdev *fbdev;
	struct tinyoled_display display;
};

static inline struct tinyoled_device *to_tinyoled(struct drm_device *drm)
{
	return container_of(drm, struct tinyoled_device, drm);
}

/* @dev is the device on the bus. */
static inline struct tinyoled_device *dev_to_tinyoled(struct device *dev)
{
	return to_tinyoled(dev_get_drvdata(dev));
}

/* device.c */
extern const struct dev_pm_ops tinyoled_pm_ops;

struct tinyoled_device *tinyoled_device_alloc(struct device *dev,
					      const struct tinyoled_panel_desc *desc);
int tinyoled_device_register(struct tinyoled_device *oled, struct tinyoled_bus *bus,
			     int connector_type);
void tinyoled_device_shutdown(struct device *dev);
void tinyoled_device_wake(struct device *dev);

/* The front ends */
extern const struct attribute_group *tinyoled_groups[];
extern const struct attribute_group tinyoled_grays_group;
extern const struct attribute_group tinyoled_screenshot_group;

int tinyoled_backlight_register(struct tinyoled_display *display);
void tinyoled_debugfs_init(struct tinyoled_device *oled, struct tinyoled_bus *bus);
int tinyoled_kms_init(struct tinyoled_device *oled, int connector_type);
int tinyoled_kms_redraw(struct tinyoled_device *oled);
int tinyoled_plane_init(struct tinyoled_device *oled);

#ifdef CONFIG_DRM_FBDEV_EMULATION
struct drm_fb_helper;
struct drm_fb_helper_surface_size;

extern const struct attribute_group tinyoled_console_group;

int tinyoled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
int tinyoled_fbdev_setup(struct tinyoled_device *oled);
void tinyoled_fbdev_set_suspend(struct tinyoled_device *oled, bool suspend);
#else
static inline void tinyoled_fbdev_set_suspend(struct tinyoled_device *oled, bool suspend)
{
}

static inline int tinyoled_fbdev_setup(struct tinyoled_device *oled)
{
	return 0;
}
#endif

#endif
