// SPDX-License-Identifier: GPL-2.0-only
/*
 * Packs writes into as few transfers as the bus allows.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "bus.h"

/**
 * tinyoled_bus_write_rows - send a rectangle of bytes as one stream
 * @bus: the bus
 * @channel: commands or data
 * @first: the first byte of the first row
 * @row_len: bytes to send from each row
 * @rows: how many rows
 * @pitch: bytes from one row to the next
 *
 * Return: 0, or the error of the first transfer that failed.
 */
int tinyoled_bus_write_rows(struct tinyoled_bus *bus, enum tinyoled_channel channel,
			    const u8 *first, size_t row_len, unsigned int rows, size_t pitch)
{
	size_t filled = 0;
	int ret;

	for (unsigned int row = 0; row < rows; row++) {
		for (size_t done = 0; done < row_len;) {
			size_t len = min(row_len - done, bus->capacity - filled);

			memcpy(bus->payload + filled, first + row * pitch + done, len);
			done += len;
			filled += len;
			if (filled < bus->capacity)
				continue;

			ret = bus->send(bus, channel, filled);
			if (ret)
				return ret;
			filled = 0;
		}
	}

	return filled ? bus->send(bus, channel, filled) : 0;
}
EXPORT_SYMBOL_GPL(tinyoled_bus_write_rows);
