/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The IT7259's buffers and commands on I2C.
 */
#ifndef IT7259_BUS_H
#define IT7259_BUS_H

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/jiffies.h>
#include <linux/string.h>

/* The first byte of a transfer selects a buffer. */
#define IT7259_COMMAND		0x20
#define IT7259_QUERY		0x80
#define IT7259_REPLY		0xa0
#define IT7259_REPORT		0xe0

#define IT7259_QUERY_NEW	BIT(7)
#define IT7259_QUERY_TOUCHED	BIT(6)
#define IT7259_QUERY_STATUS	GENMASK(1, 0)
#define IT7259_STATUS_BUSY	1
#define IT7259_DEAD_BUS		0xff

#define IT7259_BUSY_MS		500

static inline bool it7259_within(u64 since, unsigned int ms)
{
	return get_jiffies_64() - since <= msecs_to_jiffies(ms);
}

/* The caller must hold the lock of the I2C bus. */
static inline int __it7259_read(struct i2c_client *client, u8 selector, u8 *bytes, u16 len)
{
	struct i2c_msg messages[] = {
		{ .addr = client->addr, .len = 1, .buf = &selector },
		{ .addr = client->addr, .flags = I2C_M_RD, .len = len, .buf = bytes },
	};
	int ret = __i2c_transfer(client->adapter, messages, ARRAY_SIZE(messages));

	if (ret < 0)
		return ret;
	if (ret != ARRAY_SIZE(messages))
		return -EIO;
	if (selector == IT7259_QUERY && bytes[0] == IT7259_DEAD_BUS)
		return -ENODATA;

	return 0;
}

static inline int it7259_read(struct i2c_client *client, u8 selector, u8 *bytes, u16 len)
{
	int ret;

	i2c_lock_bus(client->adapter, I2C_LOCK_SEGMENT);
	ret = __it7259_read(client, selector, bytes, len);
	i2c_unlock_bus(client->adapter, I2C_LOCK_SEGMENT);

	return ret;
}

/* Waits until the chip answers and is not busy. Returns the last command's status, or an error. */
static inline int it7259_wait_ready(struct i2c_client *client, unsigned int timeout_ms)
{
	u64 started = get_jiffies_64();

	for (;;) {
		bool last = !timeout_ms || !it7259_within(started, timeout_ms);
		u8 query;
		int ret = it7259_read(client, IT7259_QUERY, &query, 1);

		if (!ret && (query & IT7259_QUERY_STATUS) != IT7259_STATUS_BUSY)
			return query & IT7259_QUERY_STATUS;
		if (last)
			return ret ?: -EBUSY;

		fsleep(5 * USEC_PER_MSEC);
	}
}

/* @command starts with its selector. If @reply_len is 0, this does not wait for it to finish. */
static inline int it7259_command(struct i2c_client *client, const u8 *command, int len, u8 *reply,
				 u16 reply_len)
{
	int ret;

	ret = it7259_wait_ready(client, IT7259_BUSY_MS);
	if (ret < 0)
		return ret;

	ret = i2c_master_send(client, command, len);
	if (ret < 0)
		return ret;
	if (!reply_len)
		return 0;

	ret = it7259_wait_ready(client, IT7259_BUSY_MS);
	if (ret < 0)
		return ret;
	if (ret)
		return -EPROTO;

	return it7259_read(client, IT7259_REPLY, reply, reply_len);
}

static inline int it7259_discard_reports(struct i2c_client *client)
{
	static const u8 discard[] = { IT7259_COMMAND, 0x07 };
	u8 status[2];

	return it7259_command(client, discard, sizeof(discard), status, sizeof(status));
}

static inline int it7259_identify(struct i2c_client *client, unsigned int patience_ms)
{
	static const u8 identify[] = { IT7259_COMMAND, 0x00 };
	u8 name[10];
	int ret;

	/* The chip does not answer for a while after power-up and after a reset. */
	ret = it7259_wait_ready(client, patience_ms);
	if (ret < 0)
		return ret;

	ret = it7259_command(client, identify, sizeof(identify), name, sizeof(name));
	if (ret)
		return ret;

	if (memcmp(name + 1, "ITE7259", 7))
		return dev_err_probe(&client->dev, -ENODEV, "not an IT7259: it says %10ph\n", name);

	return 0;
}

#endif
