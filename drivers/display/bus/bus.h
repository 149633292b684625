/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Commands and data for a controller, whichever bus it is on.
 */
#ifndef TINYOLED_BUS_H
#define TINYOLED_BUS_H

#include <linux/types.h>

struct i2c_client;
struct spi_device;

/* The level of the controller's D/C input. The values are those of an I2C control byte. */
enum tinyoled_channel {
	TINYOLED_COMMAND = 0x00,
	TINYOLED_DATA = 0x40,
};

/* The Co bit of a control byte: another control byte comes after the next byte. */
#define TINYOLED_ONE_BYTE 0x80

/**
 * struct tinyoled_bus - one controller's connection; only the worker uses it
 * @send: sends the first @len bytes of @payload as one transfer. @control is their channel, or
 *	the first control byte if the bus @joins.
 * @ping: only on a bus with acknowledges; returns 0 if the chip is there, and sends it no command
 * @rest: sleeps; only on a bus that is slow enough for a wait to take the place of data
 * @explain: logs, in one line, what an error means to a user
 * @payload: a buffer that is fit for DMA
 * @capacity: the size of @payload; longer writes are split
 * @queued: how much of @payload waits to be sent
 * @joined: how much of that is bytes of other channels, with the control bytes after them
 * @control: the control byte that comes before @payload, if anything is @joined
 * @channel: the kind of the other bytes
 * @joins: the bus and the chip know %TINYOLED_ONE_BYTE
 * @byte_cost: the time of one byte, in clocks of the bus
 * @transfer_cost: the clocks that each transfer adds to those of its bytes
 * @bytes: counts the bytes that were sent
 * @lost: an error if the bus has noticed, outside of a transfer, that the chip has lost its
 *	state. The controller's init clears it. Use READ_ONCE() and WRITE_ONCE().
 * @stop_waiting: the device is being stopped, so long waits must end. Use READ_ONCE().
 */
struct tinyoled_bus {
	int (*send)(struct tinyoled_bus *bus, u8 control, size_t len);
	int (*ping)(struct tinyoled_bus *bus);
	void (*rest)(struct tinyoled_bus *bus, unsigned int us);
	void (*explain)(struct tinyoled_bus *bus, int error);
	u8 *payload;
	size_t capacity;
	size_t queued;
	size_t joined;
	u8 control;
	enum tinyoled_channel channel;
	bool joins;
	unsigned int byte_cost;
	unsigned int transfer_cost;
	u64 bytes;
	int lost;
	bool stop_waiting;
};

/* Both are device-managed. No write is expected to be longer than @longest_write. */
struct tinyoled_bus *tinyoled_spi_bus(struct spi_device *spi, u32 usual_hz, u32 max_hz,
				      size_t longest_write);
struct tinyoled_bus *tinyoled_i2c_bus(struct i2c_client *client, u32 max_hz, size_t longest_write);

int tinyoled_bus_flush(struct tinyoled_bus *bus);
int tinyoled_bus_write_rows(struct tinyoled_bus *bus, enum tinyoled_channel channel,
			    const u8 *first, size_t row_len, unsigned int rows, size_t pitch);

static inline int tinyoled_bus_commands(struct tinyoled_bus *bus, const u8 *bytes, size_t len)
{
	return tinyoled_bus_write_rows(bus, TINYOLED_COMMAND, bytes, len, 1, 0);
}

static inline int tinyoled_bus_command(struct tinyoled_bus *bus, u8 opcode)
{
	return tinyoled_bus_commands(bus, &opcode, 1);
}

static inline int tinyoled_bus_data(struct tinyoled_bus *bus, const u8 *bytes, size_t len)
{
	return tinyoled_bus_write_rows(bus, TINYOLED_DATA, bytes, len, 1, 0);
}

#endif
