// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the glass shows, as a PGM file in sysfs. It is upright, as programs see it.
 */

#include <linux/cleanup.h>
#include <linux/kernel.h>
#include <linux/sysfs.h>

#include "compat.h"
#include "device.h"

/* Returns the gray level of the pixel that a client has at @x and @y. */
static u8 level_at(const struct tinyoled_frame *frame, unsigned int x, unsigned int y)
{
	struct tinyoled_window window = {};
	u8 cell;

	if (frame->orientation & TINYOLED_TRANSPOSE)
		swap(x, y);
	if (frame->orientation & TINYOLED_FLIP_X)
		x = frame->width - 1 - x;
	if (frame->orientation & TINYOLED_FLIP_Y)
		y = frame->height - 1 - y;

	window.column = x / tinyoled_cell_width(frame->layout);
	window.row = y / tinyoled_cell_height(frame->layout);
	cell = *tinyoled_window_start(frame, &window);

	switch (frame->layout) {
	case TINYOLED_MONO_PAGES:
		return cell >> y % 8 & 1;
	case TINYOLED_GRAY4:
		return x % 2 ? cell & 0xf : cell >> 4;
	case TINYOLED_GRAY4_SWAPPED:
		return x % 2 ? cell >> 4 : cell & 0xf;
	case TINYOLED_MONO_BYTES:
		return cell & 1;
	case TINYOLED_GRAY_BYTES:
		return cell >> 4;
	}

	return 0;
}

/* sysfs asks for a page at a time, so the parts of a moving picture may be of different frames. */
static ssize_t screenshot_read(struct file *file, struct kobject *kobj,
			       BIN_ATTR_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			       size_t count)
{
	struct tinyoled_device *oled = dev_to_tinyoled(kobj_to_dev(kobj));
	unsigned int width = oled->mode.hdisplay, height = oled->mode.vdisplay;
	struct tinyoled_mailbox *mailbox = &oled->display.mailbox;
	size_t header_len, size;
	char header[24];
	u8 brightest;

	guard(mutex)(&mailbox->lock);

	brightest = tinyoled_is_mono(mailbox->frame.layout) ? 1 : 15;
	header_len = scnprintf(header, sizeof(header), "P5\n%u %u\n%u\n", width, height, brightest);
	size = header_len + width * height;
	if (offset >= size)
		return 0;

	count = min_t(size_t, count, size - offset);
	for (size_t i = 0; i < count; i++) {
		size_t position = offset + i, pixel = position - header_len;

		if (position < header_len)
			buf[i] = header[position];
		else if (mailbox->status == TINYOLED_STATUS_LIT)
			buf[i] = level_at(&mailbox->frame, pixel % width, pixel / width) ^
				 (mailbox->wanted.inverted ? brightest : 0);
		else
			buf[i] = 0;
	}

	return count;
}

/* The picture may be private, so the file is closed to others, as /dev/fbN is. */
static BIN_ATTR_CONST BIN_ATTR(screenshot, 0440, screenshot_read, NULL, 0);

static BIN_ATTR_CONST struct bin_attribute *screenshot_attrs[] = { &bin_attr_screenshot, NULL };

const struct attribute_group tinyoled_screenshot_group = { .bin_attrs = screenshot_attrs };
