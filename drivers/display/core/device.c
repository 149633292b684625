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

DEFINE_DRM_GEM_FOPS(tinyoled_fops);

static const struct drm_driver tinyoled_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = "tinyoled",
	.desc = "Small OLED modules",
	.major = 1,
	.fops = &tinyoled_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	TINYOLED_FBDEV_DRIVER_OPS
};

/* How the user wants the picture: turned, mirrored and dithered. Clients see it upright. */
static int configure_picture(struct tinyoled_device *oled)
{
	struct tinyoled_frame *frame = &oled->glass.ram.view.frame;
	const struct tinyoled_panel *panel = &oled->glass.panel;
	int orientation = tinyoled_read_orientation(dev_fwnode(panel->dev));
	int dither = tinyoled_property_choice(panel, "tinyoled,dither", tinyoled_dither_names,
					      ARRAY_SIZE(tinyoled_dither_names));
	u16 width = panel->desc.width, width_mm = panel->desc.width_mm;
	u16 height = panel->desc.height, height_mm = panel->desc.height_mm;

	if (orientation < 0)
		return dev_err_probe(panel->dev, orientation,
				     "rotation is not 0, 90, 180 or 270\n");
	if (dither < 0)
		return dither;

	if (orientation & TINYOLED_TRANSPOSE) {
		swap(width, height);
		swap(width_mm, height_mm);
	}

	oled->mode = (struct drm_display_mode){
		DRM_MODE_INIT(panel->desc.refresh_hz, width, height, width_mm, height_mm),
	};
	frame->orientation = tinyoled_orientation_then(orientation, frame->orientation);
	frame->dither = dither;

	return 0;
}

/* The first half of probe: afterwards the module's size and limits are final. */
struct tinyoled_device *tinyoled_device_alloc(struct device *dev,
					      const struct tinyoled_panel_desc *desc)
{
	struct tinyoled_device *oled;
	struct tinyoled_panel *panel;
	int ret;

	if (!desc)
		return dev_err_ptr_probe(dev, -ENODEV, "the device needs a device-tree node\n");

	oled = devm_drm_dev_alloc(dev, &tinyoled_drm_driver, struct tinyoled_device, drm);
	if (IS_ERR(oled))
		return oled;

	panel = &oled->glass.panel;
	panel->dev = dev;
	panel->desc = *desc;

	if (desc->controller->configure) {
		ret = desc->controller->configure(panel);
		if (ret)
			return ERR_PTR(ret);
	}

	panel->brightness = panel->desc.brightness;
	dev_set_drvdata(dev, &oled->drm);

	ret = tinyoled_glass_init(&oled->glass) ?: configure_picture(oled);
	if (ret)
		return ERR_PTR(ret);

	return oled;
}

/* This no longer reaches the glass, which its own managed action turns off next. */
static void unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

int tinyoled_device_register(struct tinyoled_device *oled, struct tinyoled_bus *bus,
			     int connector_type)
{
	int ret;

	oled->glass.ram.size += bus->capacity;
	ret = tinyoled_glass_attach(&oled->glass, bus);
	if (ret)
		return ret;

	ret = tinyoled_backlight_register(&oled->glass);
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

	ret = devm_add_action_or_reset(oled->drm.dev, unplug, &oled->drm);
	if (ret)
		return ret;

	tinyoled_counters_create(oled);
	tinyoled_command_file_create(oled);

	return tinyoled_fbdev_setup(oled);
}

static struct tinyoled_glass *glass_of(struct device *dev)
{
	return &tinyoled_of(dev)->glass;
}

void tinyoled_device_shutdown(struct device *dev)
{
	drm_atomic_helper_shutdown(dev_get_drvdata(dev));
	tinyoled_glass_detach(glass_of(dev));
}

void tinyoled_device_check(struct device *dev)
{
	tinyoled_glass_check(glass_of(dev));
}

static int tinyoled_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int tinyoled_resume(struct device *dev)
{
	tinyoled_glass_doubt_power(glass_of(dev));

	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

DEFINE_SIMPLE_DEV_PM_OPS(tinyoled_pm_ops, tinyoled_suspend, tinyoled_resume);

MODULE_DESCRIPTION("Core of the DRM drivers for small OLED modules");
MODULE_LICENSE("GPL");
