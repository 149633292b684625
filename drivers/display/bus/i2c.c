// SPDX-License-Identifier: GPL-2.0-only
/*
 * I2C: each message starts with a control byte that stands in for the D/C line.
 */

#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/property.h>

#include "bus.h"

#define CONTROL_COMMANDS	0x00
#define CONTROL_DATA		0x40

/*
 * A touch panel on the same bus waits for each whole message. At the standard
 * clock this many bytes take 44 ms, and make 8 KiB no more than 17 messages.
 */
#define SHARED_PAYLOAD		482
/* A whole 1-bit frame. It takes 93 ms, which users of i2c-dev may have to wait. */
#define SOLE_PAYLOAD		1024

struct i2c_bus {
	struct tinyoled_bus bus;
	struct i2c_client *client;
	u8 *message;
};

static int i2c_bus_send(struct tinyoled_bus *bus, enum tinyoled_channel channel, size_t len)
{
	struct i2c_bus *i2c = container_of(bus, struct i2c_bus, bus);
	int sent;

	i2c->message[0] = channel == TINYOLED_DATA ? CONTROL_DATA : CONTROL_COMMANDS;

	sent = i2c_master_send_dmasafe(i2c->client, i2c->message, len + 1);
	if (sent < 0)
		return sent;

	return sent == len + 1 ? 0 : -EIO;
}

static int i2c_bus_ping(struct tinyoled_bus *bus)
{
	return i2c_bus_send(bus, TINYOLED_COMMAND, 0);
}

static void i2c_bus_explain(struct tinyoled_bus *bus, int error)
{
	struct i2c_client *client = container_of(bus, struct i2c_bus, bus)->client;

	/* Hosts disagree on the code for a missing acknowledge. */
	if (error == -ENXIO || error == -EREMOTEIO)
		dev_err(&client->dev,
			"no answer at I2C address 0x%02x: check wiring, power and address (0x3c or 0x3d); retrying\n",
			client->addr);
	else
		dev_err(&client->dev, "I2C transfer failed (%pe); retrying\n", ERR_PTR(error));
}

static bool is_sole_client(const struct i2c_client *client)
{
	const struct device_node *node = client->dev.of_node;

	/* The other channels of a multiplexer wait for us too. */
	if (!node || i2c_parent_is_i2c_adapter(client->adapter))
		return false;

	return of_get_available_child_count(node->parent) == 1;
}

struct tinyoled_bus *tinyoled_i2c_bus(struct i2c_client *client, u32 max_hz, size_t longest_write)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	struct device *dev = &client->dev;
	struct i2c_bus *i2c;
	u32 hz = I2C_MAX_STANDARD_MODE_FREQ;
	size_t capacity;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_ptr_probe(dev, -EOPNOTSUPP,
					 "the I2C host cannot send plain messages\n");

	if (!device_property_read_u32(&client->adapter->dev, "clock-frequency", &hz) && hz > max_hz)
		dev_warn(dev, "I2C clock-frequency of %u Hz is above the module's limit of %u Hz\n",
			 hz, max_hz);

	capacity = is_sole_client(client) ? SOLE_PAYLOAD : SHARED_PAYLOAD;
	capacity = mult_frac(hz, capacity, I2C_MAX_STANDARD_MODE_FREQ);
	capacity = clamp_t(size_t, capacity, 1, longest_write);
	if (quirks && quirks->max_write_len > 1)
		capacity = min_t(size_t, capacity, quirks->max_write_len - 1);

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return ERR_PTR(-ENOMEM);

	i2c->message = devm_kmalloc(dev, capacity + 1, GFP_KERNEL);
	if (!i2c->message)
		return ERR_PTR(-ENOMEM);

	i2c->client = client;
	i2c->bus.send = i2c_bus_send;
	i2c->bus.ping = i2c_bus_ping;
	i2c->bus.explain = i2c_bus_explain;
	i2c->bus.payload = i2c->message + 1;
	i2c->bus.capacity = capacity;
	i2c->bus.byte_cost = 9;
	/* Start, address and stop, and the control byte */
	i2c->bus.transfer_cost = 11 + 9;

	return &i2c->bus;
}
