/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Commands and data for a controller, whichever bus it is on.
 */
#ifndef TINYOLED_BUS_H
#define TINYOLED_BUS_H

#include <linux/types.h>

struct i2c_client;
struct spi_device;

/* The level of the controller's D/C input, or of that bit of an I2C control byte */
enum tinyoled_channel {
	TINYOLED_COMMAND,
	TINYOLED_DATA,
};

/**
 * struct tinyoled_bus - one controller's connection; callers serialise its use
 * @send: sends the first @len bytes of @payload as one transfer
 * @explain: logs, in one line, what an error from @send means to a user
 * @payload: a buffer that is fit for DMA
 * @capacity: the size of @payload; longer writes are split
 */
struct tinyoled_bus {
	int (*send)(struct tinyoled_bus *bus, enum tinyoled_channel channel, size_t len);
	void (*explain)(struct tinyoled_bus *bus, int error);
	u8 *payload;
	size_t capacity;
};

/* Both are device-managed. No write is expected to be longer than @longest_write. */
struct tinyoled_bus *tinyoled_spi_bus(struct spi_device *spi, u32 max_hz, size_t longest_write);
struct tinyoled_bus *tinyoled_i2c_bus(struct i2c_client *client, u32 max_hz, size_t longest_write);

int tinyoled_bus_write_rows(struct tinyoled_bus *bus, enum tinyoled_channel channel,
			    const u8 *first, size_t row_len, unsigned int rows, size_t pitch);

static inline int tinyoled_bus_commands(struct tinyoled_bus *bus, const u8 *bytes, size_t len)
{
	return tinyoled_bus_write_rows(bus, TINYOLED_COMMAND, bytes, len, 1, 0);
}

#endif
