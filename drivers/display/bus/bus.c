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

/* Appends bytes to the buffer, and sends it each time that it is full. */
static int queue(struct tinyoled_bus *bus, const u8 *bytes, size_t len)
{
	while (len) {
		size_t part = min(len, bus->capacity - bus->queued);
		int ret;

		memcpy(bus->payload + bus->queued, bytes, part);
		bus->queued += part;
		bytes += part;
		len -= part;

		if (bus->queued == bus->capacity) {
			ret = tinyoled_bus_flush(bus);
			if (ret)
				return ret;
		}
	}

	return 0;
}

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
	int ret;

	if (channel != bus->channel) {
		ret = tinyoled_bus_flush(bus);
		if (ret)
			return ret;
		bus->channel = channel;
	}

	if (row_len == pitch) {
		row_len *= rows;
		rows = 1;
	}

	for (unsigned int row = 0; row < rows; row++) {
		ret = queue(bus, first + row * pitch, row_len);
		if (ret)
			return ret;
	}

	if (channel == TINYOLED_COMMAND)
		return 0;

	return tinyoled_bus_flush(bus);
}
EXPORT_SYMBOL_GPL(tinyoled_bus_write_rows);
