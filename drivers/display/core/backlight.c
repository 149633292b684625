// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brightness. An OLED has no backlight, but that is where programs look for it.
 */

#include <linux/backlight.h>

#include "device.h"

static int update_status(struct backlight_device *backlight)
{
	tinyoled_display_set_backlight(bl_get_data(backlight), backlight->props.brightness,
				       backlight_is_blank(backlight));

	return 0;
}

/* Our own framebuffer blanks through DRM, and the blanking of HDMI must not darken this glass. */
static bool controls_device(struct backlight_device *backlight, struct device *display)
{
	return false;
}

static const struct backlight_ops backlight_ops = {
	.update_status = update_status,
	.controls_device = controls_device,
};

int tinyoled_backlight_register(struct tinyoled_display *display)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = display->desc->brightness,
		.max_brightness = display->desc->max_brightness,
	};
	struct backlight_device *backlight;
	struct device *dev = display->dev;
	char name[40];

	if (!IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return 0;

	snprintf(name, sizeof(name), "tinyoled-%s", dev_name(dev));
	backlight = devm_backlight_device_register(dev, name, dev, display, &backlight_ops,
						   &properties);

	return PTR_ERR_OR_ZERO(backlight);
}
