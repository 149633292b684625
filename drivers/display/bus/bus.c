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
	u8 control = bus->joined ? bus->control : bus->channel;
	size_t len = bus->queued;

	if (!len)
		return 0;

	bus->queued = 0;
	bus->joined = 0;
	bus->bytes += len;

	return bus->send(bus, control, len);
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

/*
 * Lets the queued bytes share a message with @len bytes of another @channel. They
 * need a control byte each for that, so it pays for up to two. Returns whether it did.
 */
static bool join(struct tinyoled_bus *bus, enum tinyoled_channel channel, size_t len)
{
	size_t count = bus->queued - bus->joined;
	u8 *bytes = bus->payload + bus->joined;

	if (!bus->joins || !count || count > 2 || bus->queued + count + len > bus->capacity)
		return false;

	*(bus->joined ? bytes - 1 : &bus->control) = bus->channel | TINYOLED_ONE_BYTE;
	if (count == 2) {
		bytes[2] = bytes[1];
		bytes[1] = bus->channel | TINYOLED_ONE_BYTE;
	}
	bytes[2 * count - 1] = channel;

	bus->joined += 2 * count;
	bus->queued = bus->joined;

	return true;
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
 * The last bytes stay queued until a flush, to share a transfer with those that follow.
 *
 * Return: 0, or the error of the first transfer that failed.
 */
int tinyoled_bus_write_rows(struct tinyoled_bus *bus, enum tinyoled_channel channel,
			    const u8 *first, size_t row_len, unsigned int rows, size_t pitch)
{
	int ret;

	if (!row_len || !rows)
		return 0;

	if (channel != bus->channel && !join(bus, channel, row_len * rows)) {
		ret = tinyoled_bus_flush(bus);
		if (ret)
			return ret;
	}
	bus->channel = channel;

	if (row_len == pitch) {
		row_len *= rows;
		rows = 1;
	}

	for (unsigned int row = 0; row < rows; row++) {
		ret = queue(bus, first + row * pitch, row_len);
		if (ret)
			return ret;
	}

	return 0;
}
EXPORT_SYMBOL_GPL(tinyoled_bus_write_rows);
