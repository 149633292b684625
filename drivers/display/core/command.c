// SPDX-License-Identifier: GPL-2.0-only
/*
 * The debugfs file "command": one command a write, as bytes in hex.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/ctype.h>
#include <linux/debugfs.h>
#include <linux/hex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_drv.h>

#include "command.h"
#include "device.h"

static __printf(2, 3) int refuse(struct tinyoled_refusal *refusal, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(refusal->why, sizeof(refusal->why), format, args);
	va_end(args);

	return -EINVAL;
}

static int check_args(const struct tinyoled_panel *panel, const struct tinyoled_command *row,
		      u8 opcode, const u8 *args, size_t count, struct tinyoled_refusal *refusal)
{
	const char *objection;

	if (row->min_args == row->max_args && count != row->min_args)
		return refuse(refusal, "%02x takes %u argument%s, not %zu", opcode, row->min_args,
			      row->min_args == 1 ? "" : "s", count);

	if (count < row->min_args || count > row->max_args)
		return refuse(refusal, "%02x takes %u to %u arguments, not %zu", opcode,
			      row->min_args, row->max_args, count);

	for (unsigned int i = 0; i < count; i++) {
		const struct tinyoled_range *range = &row->ranges[min(i, row->range_count - 1U)];

		if (args[i] < range->min || args[i] > range->max)
			return refuse(refusal, "argument %u of %02x is %02x, not %02x to %02x",
				      i + 1, opcode, args[i], range->min, range->max);
	}

	objection = row->objection ? row->objection(panel, args, count) : NULL;

	return objection ? refuse(refusal, "%02x: %s", opcode, objection) : 0;
}

/* Returns 0, or fills in @refusal and returns -EINVAL. */
int tinyoled_command_check(const struct tinyoled_panel *panel, const u8 *bytes, size_t len,
			   struct tinyoled_refusal *refusal)
{
	const struct tinyoled_command_table *table = panel->desc.controller->commands;

	for (unsigned int i = 0; i < table->count; i++) {
		if (bytes[0] >= table->rows[i].first && bytes[0] <= table->rows[i].last)
			return check_args(panel, &table->rows[i], bytes[0], bytes + 1, len - 1,
					  refusal);
	}

	return refuse(refusal, "the datasheet has no opcode %02x", bytes[0]);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_command_check);

/* Returns how many bytes @text holds. Spaces between them and "0x" before them are optional. */
static int parse(const char *text, const char *end, u8 *bytes, struct tinyoled_refusal *refusal)
{
	int len = 0;

	for (text = skip_spaces(text); text < end; text = skip_spaces(text + 2)) {
		if (text[0] == '0' && tolower(text[1]) == 'x')
			text += 2;

		if (len == TINYOLED_MAX_COMMAND)
			return refuse(refusal, "more than %u bytes", TINYOLED_MAX_COMMAND);

		if (hex2bin(&bytes[len++], text, 1))
			return refuse(refusal, "byte %d is not two hex digits", len);
	}

	return len ?: refuse(refusal, "no opcode");
}

static ssize_t command_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	char *text __free(kfree) = memdup_user_nul(buf, min(count, PAGE_SIZE));
	struct tinyoled_device *oled = file->private_data;
	struct tinyoled_refusal refusal = {};
	u8 bytes[TINYOLED_MAX_COMMAND];
	int ret, idx;

	if (IS_ERR(text))
		return PTR_ERR(no_free_ptr(text));

	if (!drm_dev_enter(&oled->drm, &idx))
		return -ENODEV;

	ret = count > PAGE_SIZE ? refuse(&refusal, "more text than any command needs") :
	      parse(text, text + count, bytes, &refusal);
	if (ret > 0)
		ret = tinyoled_glass_command(&oled->glass, bytes, ret, &refusal);

	/* Only root can cause this line, and only it tells the cause, so it has no limit. */
	if (refusal.why[0])
		dev_err(oled->glass.panel.dev, "command refused: %s\n", refusal.why);
	drm_dev_exit(idx);

	return ret ?: count;
}

static const struct file_operations command_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = command_write,
};

/* DRM removes the directory when the device goes. */
void tinyoled_command_file_create(struct tinyoled_device *oled)
{
	if (oled->glass.panel.desc.controller->commands)
		debugfs_create_file("command", 0200, oled->drm.debugfs_root, oled, &command_fops);
}
