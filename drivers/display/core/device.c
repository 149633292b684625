// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of a display: probe, suspend, shutdown and removal.
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "compat.h"
#include "device.h"
#include "gem.h"

DEFINE_DRM_GEM_FOPS(tinyoled_fops);

static const struct drm_driver tinyoled_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = "tinyoled",
	.desc = "Small OLED modules",
	.major = 1,
	.fops = &tinyoled_fops,
	.gem_create_object = tinyoled_gem_create_object,
	TINYOLED_SHMEM_DRIVER_OPS,
	TINYOLED_FBDEV_DRIVER_OPS
};

/* Clients see the picture upright, so a quarter turn swaps the sides of the mode. */
static void init_mode(struct tinyoled_device *oled, unsigned int orientation)
{
	const struct tinyoled_panel_desc *desc = oled->display.desc;
	u16 width = desc->width, width_mm = desc->width_mm;
	u16 height = desc->height, height_mm = desc->height_mm;

	if (orientation & TINYOLED_TRANSPOSE) {
		swap(width, height);
		swap(width_mm, height_mm);
	}

	oled->mode = (struct drm_display_mode){
		DRM_MODE_INIT(desc->refresh_hz, width, height, width_mm, height_mm),
	};
}

/* The first half of probe. Afterwards the module's size and limits are final. */
struct tinyoled_device *tinyoled_device_alloc(struct device *dev,
					      const struct tinyoled_panel_desc *desc)
{
	struct tinyoled_device *oled;
	int orientation, ret;

	if (!desc)
		return dev_err_ptr_probe(dev, -ENODEV,
					 "the device's name is not that of a module\n");

	orientation = tinyoled_read_orientation(dev_fwnode(dev));
	if (orientation < 0)
		return dev_err_ptr_probe(dev, orientation, "rotation is not 0, 90, 180 or 270\n");

	oled = devm_drm_dev_alloc(dev, &tinyoled_drm_driver, struct tinyoled_device, drm);
	if (IS_ERR(oled))
		return oled;

	dev_set_drvdata(dev, &oled->drm);

	ret = tinyoled_display_init(&oled->display, dev, desc, orientation);
	if (ret)
		return ERR_PTR(ret);

	init_mode(oled, orientation);

	return oled;
}

/* The display stops first, which ends the waits of clients inside drm_dev_enter(). */
static void unplug(void *drm)
{
	tinyoled_display_stop(&to_tinyoled(drm)->display);
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/* The second half of probe */
int tinyoled_device_register(struct tinyoled_device *oled, struct tinyoled_bus *bus,
			     int connector_type)
{
	struct tinyoled_display *display = &oled->display;
	int ret;

	ret = tinyoled_display_attach(display, bus);
	if (ret)
		return ret;

	ret = tinyoled_backlight_register(display);
	if (ret)
		return ret;

	ret = tinyoled_kms_init(oled, connector_type);
	if (ret)
		return ret;

	ret = drm_dev_register(&oled->drm, 0);
	if (ret) {
		/* DRM leaves this set, and then warns about each object that it frees. */
		oled->drm.registered = false;
		return ret;
	}

	ret = devm_add_action_or_reset(display->dev, unplug, &oled->drm);
	if (ret)
		return ret;

	tinyoled_debugfs_init(oled, bus);

	return tinyoled_fbdev_setup(oled);
}

/* The display stays stopped, even if a console tries to unblank it afterwards. */
void tinyoled_device_shutdown(struct device *dev)
{
	struct tinyoled_device *oled = dev_to_tinyoled(dev);

	tinyoled_display_stop(&oled->display);
	drm_atomic_helper_shutdown(&oled->drm);
}

/* A bus calls this when it has noticed that the chip has lost its state. */
void tinyoled_device_wake(struct device *dev)
{
	tinyoled_worker_wake(&dev_to_tinyoled(dev)->display.worker);
}

static int tinyoled_suspend(struct device *dev)
{
	struct tinyoled_device *oled = dev_to_tinyoled(dev);
	int ret;

	tinyoled_display_stop(&oled->display);
	tinyoled_fbdev_set_suspend(oled, true);

	ret = drm_mode_config_helper_suspend(&oled->drm);
	if (ret) {
		tinyoled_display_resume(&oled->display);
		tinyoled_fbdev_set_suspend(oled, false);
	}

	return ret;
}

static int tinyoled_resume(struct device *dev)
{
	struct tinyoled_device *oled = dev_to_tinyoled(dev);
	int ret;

	tinyoled_display_resume(&oled->display);
	ret = drm_mode_config_helper_resume(&oled->drm);
	tinyoled_fbdev_set_suspend(oled, false);

	return ret;
}

DEFINE_SIMPLE_DEV_PM_OPS(tinyoled_pm_ops, tinyoled_suspend, tinyoled_resume);

/* On a Raspberry Pi, HDMI should get card0, fb0 and the console. */
MODULE_SOFTDEP("pre: vc4");
MODULE_IMPORT_DMA_BUF_SYMBOLS();
MODULE_DESCRIPTION("Core of the DRM drivers for small OLED modules");
MODULE_LICENSE("GPL");
