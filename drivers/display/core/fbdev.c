// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN: its life, and its file operations. DRM's fbdev helper registers the
 * device, sets the mode, blanks, and gives way to a DRM master.
 */

#include <linux/console.h>
#include <linux/moduleparam.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include <drm/drm_client.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>

#include "compat.h"
#include "fbdev.h"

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

static int fbdev_open(struct fb_info *info, int user)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);

	if (!user)
		return 0;

	if (!fbdev->users) {
		tinyoled_fbdev_save_mode(fbdev);
		WRITE_ONCE(fbdev->drawn, false);
	}
	WRITE_ONCE(fbdev->users, fbdev->users + 1);

	return 0;
}

/*
 * A program that has drawn takes its mode with it, even if it was killed, so
 * that the next one's picture is not misread. A program that has only set a
 * mode, such as fbset, has done that for others.
 */
static int fbdev_release(struct fb_info *info, int user)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);

	if (!user)
		return 0;

	if (fbdev->users == 1 && READ_ONCE(fbdev->drawn) && tinyoled_fbdev_mode_changed(fbdev)) {
		/* The console lock comes first. Another program may open the device meanwhile. */
		unlock_fb_info(info);
		console_lock();
		lock_fb_info(info);
		if (fbdev->users == 1 && fbdev->registered)
			tinyoled_fbdev_restore_mode(fbdev);
		console_unlock();
	}

	WRITE_ONCE(fbdev->users, fbdev->users - 1);
	if (!fbdev->users)
		info->fix.smem_len = info->screen_size;

	return 0;
}

static void program_draws(struct tinyoled_fbdev *fbdev)
{
	WRITE_ONCE(fbdev->drawn, true);
	tinyoled_console_make_way(fbdev, false);
}

static ssize_t fbdev_write(struct fb_info *info, const char __user *buf, size_t count, loff_t *ppos)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);
	u32 offset = *ppos;
	ssize_t written;

	if (count)
		program_draws(fbdev);

	written = fb_sys_write(info, buf, count, ppos);
	if (written > 0)
		tinyoled_fbdev_damage(fbdev, offset, offset + written, true);

	return written;
}

static int fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	/* Without this flag the mapping can only look, as for a screenshot of the console. */
	if (vma->vm_flags & VM_SHARED)
		program_draws(to_tinyoled_fbdev(info->par));

	return fb_deferred_io_mmap(info, vma);
}

static void fbdev_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);
	struct fb_deferred_io_pageref *page;
	unsigned long start = ULONG_MAX;
	unsigned long end = 0;

	if (list_empty(pages))
		return;

	list_for_each_entry(page, pages, list) {
		start = min(start, page->offset);
		end = max(end, page->offset + PAGE_SIZE);
	}

	tinyoled_console_make_way(fbdev, true);
	tinyoled_fbdev_damage(fbdev, start, end, false);
}

static int fbdev_blank(int blank, struct fb_info *info)
{
	if (blank == FB_BLANK_UNBLANK && !oops_in_progress)
		tinyoled_fbdev_update_buffer(to_tinyoled_fbdev(info->par));

	return drm_fb_helper_blank(blank, info);
}

/* The helper would wait for a vblank, and warn if the CRTC were turned off meanwhile. */
static int fbdev_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);
	struct drm_device *drm = fbdev->helper.dev;

	if (cmd != FBIO_WAITFORVSYNC)
		return drm_fb_helper_ioctl(info, cmd, arg);

	tinyoled_display_pace(&to_tinyoled(drm)->display, &fbdev->synced);

	guard(mutex)(&drm->master_mutex);

	return drm->master ? -EBUSY : 0;
}

static void free_memory(struct tinyoled_fbdev_screen *screen)
{
	/* Deferred I/O may leave its mark on a page that a program has only read. */
	if (DEFERRED_IO_TAKES_PAGES && screen->memory) {
		for (size_t offset = 0; offset < screen->size; offset += PAGE_SIZE)
			page_folio(vmalloc_to_page(screen->memory + offset))->mapping = NULL;
	}

	vfree(screen->memory);
}

/* Undoes as much of the set-up as has been done. This may free the DRM device, and @fbdev. */
static void release_client(struct tinyoled_fbdev *fbdev)
{
	struct drm_fb_helper *helper = &fbdev->helper;

	irq_work_sync(&fbdev->console.oops);
	cancel_work_sync(&fbdev->console.recall);
	if (helper->info && helper->info->fbdefio)
		fb_deferred_io_cleanup(helper->info);
	cancel_work_sync(&fbdev->flush.work);

	drm_fb_helper_fini(helper);
	free_memory(&fbdev->screen);
	if (fbdev->screen.buffer)
		drm_client_buffer_vunmap(helper->buffer);
	drm_client_buffer_delete(helper->buffer);
	drm_fb_helper_unprepare(helper);
	drm_client_release(&helper->client);
}

static void fbdev_destroy(struct fb_info *info)
{
	release_client(to_tinyoled_fbdev(info->par));
}

static const struct fb_ops fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_open = fbdev_open,
	.fb_release = fbdev_release,
	.fb_read = fb_sys_read,
	.fb_write = fbdev_write,
	.fb_check_var = tinyoled_fbdev_check_var,
	.fb_set_par = tinyoled_fbdev_set_par,
	.fb_setcmap = tinyoled_fbdev_setcmap,
	.fb_blank = fbdev_blank,
	.fb_pan_display = tinyoled_fbdev_pan_display,
	.fb_fillrect = tinyoled_console_fillrect,
	.fb_copyarea = tinyoled_console_copyarea,
	.fb_imageblit = tinyoled_console_imageblit,
	.fb_ioctl = fbdev_ioctl,
	.fb_mmap = fbdev_mmap,
	.fb_destroy = fbdev_destroy,
};

static int alloc_screen(struct tinyoled_fbdev *fbdev, u32 width, u32 height)
{
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;
	struct drm_fb_helper *helper = &fbdev->helper;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	buffer = drm_client_buffer_create_dumb(&helper->client, width, height, DRM_FORMAT_XRGB8888);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	helper->buffer = buffer;
	helper->fb = buffer->fb;

	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret)
		return ret;

	screen->buffer = map.vaddr;
	screen->stride = buffer->fb->pitches[0] / sizeof(u32);
	screen->width = width;
	screen->height = height;
	screen->size = PAGE_ALIGN(width * fbdev->most_rows * sizeof(u32));
	screen->memory = vzalloc(screen->size);
	screen->row = drmm_kcalloc(helper->dev, width, sizeof(u32), GFP_KERNEL);

	return screen->memory && screen->row ? 0 : -ENOMEM;
}

/* The helper calls this before it registers the fb_info. After an error, release_client() runs. */
int tinyoled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(helper);
	struct fb_info *info;
	int ret;

	/* These sizes follow video= and drm_fbdev_overalloc on the kernel's command line. */
	fbdev->least_rows = max(sizes->surface_height, sizes->fb_height);
	fbdev->most_rows = max(sizes->surface_height, 2 * sizes->fb_height);

	ret = alloc_screen(fbdev, sizes->fb_width, sizes->fb_height);
	if (ret)
		return ret;

	info = tinyoled_fb_helper_info(helper);
	if (IS_ERR(info))
		return PTR_ERR(info);

	drm_fb_helper_fill_info(info, helper, sizes);
	info->fbops = &fbdev_ops;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->screen_buffer = fbdev->screen.memory;

	/* The usual delay from a store into a mapping to the flush allows only 20 frames/s. */
	helper->fbdefio.delay = DIV_ROUND_UP(HZ, 250);
	helper->fbdefio.deferred_io = fbdev_deferred_io;
	info->fbdefio = &helper->fbdefio;

	/* Deferred I/O must be ready for the greatest length that a mode can have. */
	info->fix.smem_len = fbdev->screen.size;
	ret = fb_deferred_io_init(info);
	if (ret) {
		info->fbdefio = NULL;
		return ret;
	}

	tinyoled_fbdev_mode_init(fbdev, fbdev->first_bpp ?: sizes->surface_bpp);

	return 0;
}

static const struct drm_fb_helper_funcs helper_funcs = {
	TINYOLED_FB_HELPER_FUNCS
};

/* The last close of /dev/fbN, which may be this call, ends in fbdev_destroy(). */
static void client_unregister(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	tinyoled_console_stop(to_tinyoled_fbdev(helper));
	drm_fb_helper_unregister_info(helper);
}

static int client_restore_unforced(struct drm_client_dev *client)
{
	return drm_client_modeset_commit(client);
}

static int client_restore(struct drm_client_dev *client, bool force)
{
	if (force)
		return drm_client_modeset_commit_locked(client);

	return client_restore_unforced(client);
}

static const struct drm_client_funcs client_funcs = {
	.owner = THIS_MODULE,
	.unregister = client_unregister,
	.restore = CLIENT_RESTORE_HOOK(client_restore, client_restore_unforced),
};

static int read_first_bpp(struct tinyoled_fbdev *fbdev, const struct tinyoled_panel *panel)
{
	int bpp;

	if (!device_property_present(panel->dev, "tinyoled,bpp"))
		return 0;

	bpp = tinyoled_property_number(panel, "tinyoled,bpp", 0, INT_MAX, 0);
	if (bpp < 0)
		return bpp;
	if (bpp != 1 && bpp != 8 && bpp != 16 && bpp != 32)
		return dev_err_probe(panel->dev, -EINVAL,
				     "tinyoled,bpp is %d, not 1, 8, 16 or 32\n", bpp);

	fbdev->first_bpp = bpp;

	return 0;
}

static int register_client(struct tinyoled_fbdev *fbdev, struct drm_device *drm)
{
	struct drm_fb_helper *helper = &fbdev->helper;
	int ret;

	drm_fb_helper_prepare(drm, helper, fbdev_bpp, &helper_funcs);

	ret = drm_client_init(drm, &helper->client, "fbdev", &client_funcs);
	if (ret) {
		drm_fb_helper_unprepare(helper);
		return ret;
	}

	ret = drm_fb_helper_init(drm, helper);
	if (!ret)
		ret = drm_fb_helper_initial_config(helper);

	/* It is no error that the kernel's command line has turned the emulation off. */
	if (ret || !helper->info) {
		release_client(fbdev);
		return ret;
	}

	tinyoled_console_start(fbdev);
	drm_client_register(&helper->client);

	/* Without a console on it, nothing else would set a mode, and nothing would show. */
	drm_client_modeset_commit(&helper->client);

	return 0;
}

/* DRM does this itself only on Linux 6.12, where the second call does nothing. */
void tinyoled_fbdev_set_suspend(struct tinyoled_device *oled, bool suspend)
{
	drm_fb_helper_set_suspend_unlocked(oled->drm.fb_helper, suspend);
}

int tinyoled_fbdev_setup(struct tinyoled_device *oled)
{
	const struct tinyoled_panel *panel = &oled->display.worker.hardware.panel;
	struct tinyoled_fbdev *fbdev;
	int ret;

	fbdev = drmm_kzalloc(&oled->drm, sizeof(*fbdev), GFP_KERNEL);
	if (!fbdev)
		return -ENOMEM;

	oled->fbdev = fbdev;
	tinyoled_fbdev_flush_init(fbdev);

	ret = drmm_mutex_init(&oled->drm, &fbdev->screen.lock);
	if (ret)
		return ret;

	ret = read_first_bpp(fbdev, panel);
	if (ret)
		return ret;

	ret = tinyoled_console_init(fbdev, panel);
	if (ret)
		return ret;

	return register_client(fbdev, &oled->drm);
}
