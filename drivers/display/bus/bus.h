/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Commands and data for a controller, whichever bus it is on.
 */
#ifndef TINYOLED_BUS_H
#define TINYOLED_BUS_H

#include <linux/types.h>

struct device;
struct i2c_client;
struct serdev_device;
struct spi_device;

/* The level of the controller's D/C input, or of that bit of an I2C control byte */
enum tinyoled_channel {
	TINYOLED_COMMAND,
	TINYOLED_DATA,
};

/**
 * struct tinyoled_bus - one controller's connection; callers serialise its use
 * @send: SPI and I2C; sends the first @len bytes of @payload as one transfer
 * @ask: UART; sends them as one message, and waits for the answer until @patience_us after the
 *	last byte. Returns how many microseconds of those it took, -ETIMEDOUT, or -EPROTO once
 *	@unprompted is set.
 * @settle: UART; waits until the module has been silent for @us, and clears @unprompted
 * @ping: I2C; returns whether the chip answers, as an error, without sending it a command
 * @explain: logs, in one line, what an error means to a user
 * @payload: a buffer that is fit for DMA
 * @capacity: the size of @payload; longer writes are split
 * @queued: how much of @payload waits to be sent
 * @channel: the kind of those bytes
 * @byte_cost: a byte's time, in clocks of the bus
 * @transfer_cost: what each transfer adds to that
 * @bytes: a count of those sent
 * @unprompted: the module answered although nothing was asked, as it does when it restarts
 */
struct tinyoled_bus {
	int (*send)(struct tinyoled_bus *bus, enum tinyoled_channel channel, size_t len);
	int (*ask)(struct tinyoled_bus *bus, size_t len, unsigned int patience_us);
	void (*settle)(struct tinyoled_bus *bus, unsigned int us);
	int (*ping)(struct tinyoled_bus *bus);
	void (*explain)(struct tinyoled_bus *bus, int error);
	u8 *payload;
	size_t capacity;
	size_t queued;
	enum tinyoled_channel channel;
	unsigned int byte_cost;
	unsigned int transfer_cost;
	u64 bytes;
	bool unprompted;
};

/**
 * struct tinyoled_uart_protocol - a module that answers each message, at 8N1
 * @baud: the rate
 * @answer: the byte that it answers with
 * @pause_us: from that to the next message
 */
struct tinyoled_uart_protocol {
	unsigned int baud;
	u8 answer;
	unsigned int pause_us;
};

static inline unsigned int tinyoled_uart_wire_us(const struct tinyoled_uart_protocol *protocol,
						 unsigned int bytes)
{
	/* Ten bits a byte. All usual rates are multiples of 100. */
	return bytes * 100000 / (protocol->baud / 100);
}

/* All are device-managed. No write is expected to be longer than @longest_write. */
struct tinyoled_bus *tinyoled_spi_bus(struct spi_device *spi, u32 max_hz, size_t longest_write);
struct tinyoled_bus *tinyoled_i2c_bus(struct i2c_client *client, u32 max_hz, size_t longest_write);

/* @on_unprompted is called, with the device, whenever the module sets @unprompted. */
struct tinyoled_bus *tinyoled_uart_bus(struct serdev_device *serdev,
				       const struct tinyoled_uart_protocol *protocol,
				       size_t longest_write,
				       void (*on_unprompted)(struct device *dev));

int tinyoled_bus_flush(struct tinyoled_bus *bus);
int tinyoled_bus_write_rows(struct tinyoled_bus *bus, enum tinyoled_channel channel,
			    const u8 *first, size_t row_len, unsigned int rows, size_t pitch);

static inline int tinyoled_bus_commands(struct tinyoled_bus *bus, const u8 *bytes, size_t len)
{
	return tinyoled_bus_write_rows(bus, TINYOLED_COMMAND, bytes, len, 1, 0);
}

static inline int tinyoled_bus_data(struct tinyoled_bus *bus, const u8 *bytes, size_t len)
{
	return tinyoled_bus_write_rows(bus, TINYOLED_DATA, bytes, len, 1, 0);
}

#endif
