// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN: the kernel's emulation, mended where it loses a client's picture.
 */

#include <linux/moduleparam.h>
#include <linux/string.h>

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>

#include "compat.h"
#include "device.h"

static unsigned int fbdev_bpp = 32;

static int fbdev_bpp_set(const char *text, const struct kernel_param *param)
{
	if (!sysfs_streq(text, "32") && !sysfs_streq(text, "16")) {
		pr_err("tinyoled: fbdev_bpp must be 32 or 16\n");
		return -EINVAL;
	}

	return param_set_uint(text, param);
}

module_param_call(fbdev_bpp, fbdev_bpp_set, param_get_uint, &fbdev_bpp, 0444);
MODULE_PARM_DESC(fbdev_bpp, "Format of /dev/fbN: 32 for XRGB8888 (default) or 16 for RGB565");

/*
 * Before Linux 7.1.5 the emulation finds no damage in a write that stays in one
 * row and ends with it. Whole rows are always right.
 */
static ssize_t fbdev_write(struct fb_info *info, const char __user *buf, size_t count, loff_t *ppos)
{
	u32 offset = *ppos;
	ssize_t written = fb_sys_write(info, buf, count, ppos);
	u32 first, end;

	if (written <= 0)
		return written;

	first = offset / info->fix.line_length;
	end = DIV_ROUND_UP(offset + written, info->fix.line_length);
	drm_fb_helper_damage_area(info, 0, first, info->var.xres_virtual, end - first);

	return written;
}

void tinyoled_fbdev_setup(struct tinyoled_device *oled)
{
	struct drm_fb_helper *helper;

	drm_client_setup_with_color_mode(&oled->drm, fbdev_bpp);

	/* The emulation can be turned off on the kernel's command line. */
	helper = oled->drm.fb_helper;
	if (!helper || !helper->info)
		return;

	/* It has no hook for a driver's own operations. */
	oled->fb_ops = *helper->info->fbops;
	oled->fb_ops.fb_write = fbdev_write;
	/* The device may be open already: publish the table only once it is whole. */
	smp_store_release(&helper->info->fbops, &oled->fb_ops);

	/* Without a console on it, nothing else would set a mode, and nothing would show. */
	drm_client_modeset_commit(&helper->client);
}
