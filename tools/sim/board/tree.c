// SPDX-License-Identifier: GPL-2.0-only
/*
 * The debugfs file "tree" takes a device tree overlay that describes a whole board,
 * and replaces the previous one with it. That is much quicker than a reboot.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

static DEFINE_MUTEX(tree_lock);
static int overlay;

int sim_tree_remove(void)
{
	if (!overlay)
		return 0;

	return of_overlay_remove(&overlay);
}

static ssize_t tree_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	void *blob __free(kfree) = memdup_user(buf, count);
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(no_free_ptr(blob));

	guard(mutex)(&tree_lock);

	ret = sim_tree_remove();
	if (ret)
		return ret;

	ret = of_overlay_fdt_apply(blob, count, &overlay, NULL);
	if (ret)
		return ret;

	return count;
}

static const struct file_operations tree_fops = { .owner = THIS_MODULE, .write = tree_write };

void sim_tree_create_file(void)
{
	debugfs_create_file("tree", 0200, sim_debugfs, NULL, &tree_fops);
}
