// SPDX-License-Identifier: GPL-2.0-only
/*
 * The counters in debugfs, and the file "command", which takes one raw command a write.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_drv.h>

#include "device.h"

static int run_command(struct tinyoled_display *display, const char *text, size_t count,
		       struct tinyoled_refusal *refusal)
{
	u8 bytes[TINYOLED_MAX_COMMAND];
	int len;

	if (count > PAGE_SIZE) {
		strscpy(refusal->why, "more text than any command needs");
		return -EINVAL;
	}

	len = tinyoled_command_parse(text, count, bytes, refusal);
	if (len < 0)
		return len;

	return tinyoled_display_command(display, bytes, len, refusal);
}

static ssize_t command_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	char *text __free(kfree) = memdup_user_nul(buf, min(count, PAGE_SIZE));
	struct tinyoled_device *oled = file->private_data;
	struct tinyoled_refusal refusal = {};
	int ret, idx;

	if (IS_ERR(text))
		return PTR_ERR(no_free_ptr(text));

	if (!drm_dev_enter(&oled->drm, &idx))
		return -ENODEV;

	ret = run_command(&oled->display, text, count, &refusal);

	/* This line has no rate limit: only root can cause it, and nothing else names the cause. */
	if (refusal.why[0])
		dev_err(oled->display.dev, "command refused: %s\n", refusal.why);
	drm_dev_exit(idx);

	return ret ? ret : count;
}

static const struct file_operations command_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = command_write,
};

/* DRM removes the directory when the device goes away. */
void tinyoled_debugfs_init(struct tinyoled_device *oled, struct tinyoled_bus *bus)
{
	struct tinyoled_display *display = &oled->display;
	struct dentry *directory = oled->drm.debugfs_root;

	debugfs_create_u64("frames", 0444, directory, &display->frames);
	debugfs_create_u64("bytes", 0444, directory, &bus->bytes);
	debugfs_create_u64("errors", 0444, directory, &display->mailbox.errors);
	debugfs_create_u64("recoveries", 0444, directory, &display->mailbox.recoveries);
	debugfs_create_size_t("memory", 0444, directory, &display->memory);

	if (display->desc->commands)
		debugfs_create_file("command", 0200, directory, oled, &command_fops);
}
