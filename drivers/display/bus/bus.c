// SPDX-License-Identifier: GPL-2.0-only
/*
 * Packs writes into as few transfers as the bus allows.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "bus.h"

/* Sends what is queued. */
int tinyoled_bus_flush(struct tinyoled_bus *bus)
{
	size_t len = bus->queued;

	if (!len)
		return 0;

	bus->queued = 0;
	bus->bytes += len;

	return bus->send(bus, bus->channel, len);
}
EXPORT_SYMBOL_GPL(tinyoled_bus_flush);

/**
 * tinyoled_bus_write_rows - send a rectangle of bytes as one stream
 * @bus: the bus
 * @channel: commands or data
 * @first: the first byte of the first row
 * @row_len: bytes to send from each row
 * @rows: how many rows
 * @pitch: bytes from one row to the next
 *
 * Commands stay queued, to share a transfer with those that follow, until data
 * or a flush comes.
 *
 * Return: 0, or the error of the first transfer that failed.
 */
int tinyoled_bus_write_rows(struct tinyoled_bus *bus, enum tinyoled_channel channel,
			    const u8 *first, size_t row_len, unsigned int rows, size_t pitch)
{
	int ret = channel == bus->channel ? 0 : tinyoled_bus_flush(bus);

	bus->channel = channel;
	if (row_len == pitch) {
		row_len *= rows;
		rows = 1;
	}

	for (unsigned int row = 0; row < rows; row++) {
		for (size_t done = 0; done < row_len && !ret;) {
			size_t len = min(row_len - done, bus->capacity - bus->queued);

			memcpy(bus->payload + bus->queued, first + row * pitch + done, len);
			done += len;
			bus->queued += len;
			if (bus->queued == bus->capacity)
				ret = tinyoled_bus_flush(bus);
		}
	}

	return ret || channel == TINYOLED_COMMAND ? ret : tinyoled_bus_flush(bus);
}
EXPORT_SYMBOL_GPL(tinyoled_bus_write_rows);
