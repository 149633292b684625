// SPDX-License-Identifier: GPL-2.0-only
/*
 * A part's directory in debugfs.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

/* A binary PGM whose maximum is the brightest level */
static int glass_show(struct seq_file *file, void *unused)
{
	const struct sim_part *part = file->private;
	const struct sim_glass *glass = sim_chip_glass(part->chip);
	size_t size = glass->width * glass->height;
	u8 *levels = kmalloc(size, GFP_KERNEL);

	if (!levels)
		return -ENOMEM;

	scoped_guard(mutex, &sim_lock) {
		sim_chip_advance(part->chip, sim_now());
		sim_chip_render(part->chip, levels);
	}

	seq_printf(file, "P5\n%u %u\n%u\n", glass->width, glass->height, glass->brightest);
	seq_write(file, levels, size);
	kfree(levels);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(glass);

static int violations_show(struct seq_file *file, void *unused)
{
	const struct sim_part *part = file->private;
	const struct sim_violation *violations;
	unsigned int count;

	guard(mutex)(&sim_lock);

	count = sim_chip_violations(part->chip, &violations);
	for (unsigned int i = 0; i < count; i++)
		seq_printf(file, "%s\n", violations[i].text);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(violations);

static int print_chip(struct seq_file *file,
		      size_t (*print)(const struct sim_chip *chip, char *text, size_t size))
{
	const struct sim_part *part = file->private;
	char *text;
	size_t size = seq_get_buf(file, &text);

	guard(mutex)(&sim_lock);

	sim_chip_advance(part->chip, sim_now());
	seq_commit(file, print(part->chip, text, size));

	return 0;
}

static int settings_show(struct seq_file *file, void *unused)
{
	return print_chip(file, sim_chip_print_settings);
}
DEFINE_SHOW_ATTRIBUTE(settings);

static int window_show(struct seq_file *file, void *unused)
{
	return print_chip(file, sim_chip_print_window);
}
DEFINE_SHOW_ATTRIBUTE(window);

static int pointer_show(struct seq_file *file, void *unused)
{
	return print_chip(file, sim_chip_print_pointer);
}
DEFINE_SHOW_ATTRIBUTE(pointer);

static int opcodes_show(struct seq_file *file, void *unused)
{
	return print_chip(file, sim_chip_print_opcodes);
}
DEFINE_SHOW_ATTRIBUTE(opcodes);

static int dim_get(void *data, u64 *value)
{
	*value = sim_chip_is_dim(((struct sim_part *)data)->chip);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(dim_fops, dim_get, NULL, "%llu\n");

static int data_bytes_get(void *data, u64 *value)
{
	*value = sim_chip_data_bytes(((struct sim_part *)data)->chip);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(data_bytes_fops, data_bytes_get, NULL, "%llu\n");

static int blinks_get(void *data, u64 *value)
{
	*value = sim_chip_blinks(((struct sim_part *)data)->chip);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(blinks_fops, blinks_get, NULL, "%llu\n");

static int pardon_set(void *data, u64 value)
{
	guard(mutex)(&sim_lock);

	sim_chip_pardon(((struct sim_part *)data)->chip);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(pardon_fops, NULL, pardon_set, "%llu\n");

static int failures_get(void *data, u64 *value)
{
	const struct sim_part *part = data;

	guard(mutex)(&sim_lock);

	*value = part->failures;

	return 0;
}

static int failures_set(void *data, u64 value)
{
	struct sim_part *part = data;

	guard(mutex)(&sim_lock);

	part->failures = value;

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(failures_fops, failures_get, failures_set, "%llu\n");

static ssize_t options_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	char *line __free(kfree) = sim_read_line(buf, count);
	int ret;

	if (IS_ERR(line))
		return PTR_ERR(no_free_ptr(line));

	guard(mutex)(&sim_lock);

	ret = sim_part_set_options(file->private_data, strim(line));
	if (ret)
		return ret;

	return count;
}

static const struct file_operations options_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = options_write,
};

void sim_part_create_files(struct sim_part *part)
{
	struct dentry *directory = debugfs_create_dir(part->name, sim_debugfs);

	debugfs_create_file("glass", 0444, directory, part, &glass_fops);
	debugfs_create_file("violations", 0444, directory, part, &violations_fops);
	debugfs_create_file("settings", 0444, directory, part, &settings_fops);
	debugfs_create_file("window", 0444, directory, part, &window_fops);
	debugfs_create_file("pointer", 0444, directory, part, &pointer_fops);
	debugfs_create_file("opcodes", 0444, directory, part, &opcodes_fops);
	debugfs_create_file_unsafe("dim", 0444, directory, part, &dim_fops);
	debugfs_create_file_unsafe("data_bytes", 0444, directory, part, &data_bytes_fops);
	debugfs_create_file_unsafe("blinks", 0444, directory, part, &blinks_fops);
	debugfs_create_file_unsafe("pardon", 0200, directory, part, &pardon_fops);
	debugfs_create_u64("spared", 0644, directory, &part->spared);
	debugfs_create_u64("partial", 0644, directory, &part->partial);
	debugfs_create_file_unsafe("failures", 0644, directory, part, &failures_fops);
	debugfs_create_bool("paced", 0644, directory, &part->paced);
	debugfs_create_bool("cut_in_suspend", 0644, directory, &part->cut_in_suspend);
	debugfs_create_u64("transfers", 0444, directory, &part->transfers);
	debugfs_create_u64("bytes", 0444, directory, &part->bytes);
	debugfs_create_file("options", 0200, directory, part, &options_fops);
	part->directory = directory;
}
