// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's module: its controllers, and the files that plug parts in and out.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

/* Guards the parts and the levels of the GPIOs. */
DEFINE_MUTEX(sim_lock);
struct dentry *sim_debugfs;

static struct platform_driver *const drivers[] = {
	&sim_gpio_driver,
	&sim_i2c_driver,
	&sim_spi_driver,
	&sim_uart_driver,
};

/* Copies a write to a file into a string, which the caller frees. Returns that or an error. */
char *sim_read_line(const char __user *buf, size_t count)
{
	return count < PAGE_SIZE ? memdup_user_nul(buf, count) : ERR_PTR(-E2BIG);
}

static ssize_t write_line(const char __user *buf, size_t count, bool plug)
{
	char *line __free(kfree) = sim_read_line(buf, count);
	int ret;

	if (IS_ERR(line))
		return PTR_ERR(no_free_ptr(line));

	if (plug)
		ret = sim_plug(strim(line));
	else
		ret = sim_unplug(strim(line));
	if (ret)
		return ret;

	return count;
}

static ssize_t plug_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	return write_line(buf, count, true);
}

static ssize_t unplug_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	return write_line(buf, count, false);
}

/* The file has no private data, so this is a real oops, which kills only the writer. */
static ssize_t oops_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	return *(ssize_t *)file->private_data;
}

static int buttons_set(void *unused, u64 gpios)
{
	guard(mutex)(&sim_lock);

	sim_gpio_ground(SIM_BY_BUTTONS, gpios);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(buttons_fops, NULL, buttons_set, "%llu\n");

static const struct file_operations oops_fops = { .owner = THIS_MODULE, .write = oops_write };
static const struct file_operations plug_fops = { .owner = THIS_MODULE, .write = plug_write };
static const struct file_operations unplug_fops = { .owner = THIS_MODULE, .write = unplug_write };

static int __init sim_board_init(void)
{
	int ret;

	sim_debugfs = debugfs_create_dir("tinyoled-sim", NULL);
	debugfs_create_file("plug", 0200, sim_debugfs, NULL, &plug_fops);
	debugfs_create_file("unplug", 0200, sim_debugfs, NULL, &unplug_fops);
	debugfs_create_file("oops", 0200, sim_debugfs, NULL, &oops_fops);
	debugfs_create_file_unsafe("buttons", 0200, sim_debugfs, NULL, &buttons_fops);
	sim_inputs_create();
	sim_tree_create_file();

	ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (ret)
		debugfs_remove(sim_debugfs);

	return ret;
}
module_init(sim_board_init);

static void __exit sim_board_exit(void)
{
	sim_inputs_stop();
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	sim_unplug_all();
	debugfs_remove(sim_debugfs);
	sim_tree_remove();
}
module_exit(sim_board_exit);

MODULE_DESCRIPTION("A virtual Raspberry Pi header with simulated OLED modules");
MODULE_LICENSE("GPL");
