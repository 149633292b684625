// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN: the kernel's emulation, with fixes for the cases in which it loses a client's picture.
 */

#include <linux/moduleparam.h>
#include <linux/string.h>

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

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

/* The emulation would wait for a vblank, and warn if the CRTC were turned off meanwhile. */
static int fbdev_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct tinyoled_device *oled = to_tinyoled(((struct drm_fb_helper *)info->par)->dev);

	if (cmd != FBIO_WAITFORVSYNC)
		return drm_fb_helper_ioctl(info, cmd, arg);

	tinyoled_display_pace(&oled->display, &oled->synced);

	guard(mutex)(&oled->drm.master_mutex);

	return oled->drm.master ? -EBUSY : 0;
}

static void return_pages(struct drm_device *drm, void *data)
{
	struct drm_gem_shmem_object *shmem = data;
	struct drm_gem_object *object = &shmem->base;

	for (size_t i = 0; i < object->size >> PAGE_SHIFT; i++)
		page_folio(shmem->pages[i])->mapping = object->filp->f_mapping;

	drm_gem_shmem_unpin(shmem);
	drm_gem_object_put(object);
}

/*
 * Deferred I/O may take each page that a client maps away from its shmem file.
 * Freeing that file then loops for ever, and unbind or rmmod with it. So keep
 * the buffer until the emulation is gone, and give the pages back first.
 */
static int guard_pages(struct drm_device *drm, struct drm_gem_object *object)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(object);
	int ret = drm_gem_shmem_pin(shmem);

	if (ret)
		return ret;

	drm_gem_object_get(object);

	return drmm_add_action_or_reset(drm, return_pages, shmem);
}

int tinyoled_fbdev_setup(struct tinyoled_device *oled)
{
	struct drm_fb_helper *helper;

	drm_client_setup_with_color_mode(&oled->drm, fbdev_bpp);

	/* The emulation can be turned off on the kernel's command line. */
	helper = oled->drm.fb_helper;
	if (!helper || !helper->info || !helper->fb)
		return 0;

	/* The emulation has no hook for a driver's own operations. */
	oled->fb_ops = *helper->info->fbops;
	oled->fb_ops.fb_write = fbdev_write;
	oled->fb_ops.fb_ioctl = fbdev_ioctl;
	/* The device may be open already: publish the table only once it is whole. */
	smp_store_release(&helper->info->fbops, &oled->fb_ops);

	/* The default delay from a store into a mapping to the flush allows only 20 frames/s. */
	helper->fbdefio.delay = DIV_ROUND_UP(HZ, 250);

	/* Without a console on it, nothing else would set a mode, and nothing would show. */
	drm_client_modeset_commit(&helper->client);

	if (!DEFERRED_IO_TAKES_PAGES)
		return 0;

	return guard_pages(&oled->drm, helper->fb->obj[0]);
}
