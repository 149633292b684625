// SPDX-License-Identifier: GPL-2.0-only
/*
 * I2C: each message starts with a control byte that stands in for the D/C line.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/property.h>

#include "bus.h"

/*
 * A touch panel on the same bus waits for each whole message. At the standard
 * clock this many bytes take 44 ms, and make 8 KiB no more than 17 messages.
 */
#define SHARED_PAYLOAD		482
/* A whole 1-bit frame. It takes 93 ms, which users of i2c-dev may have to wait. */
#define SOLE_PAYLOAD		1024
/*
 * For hosts outside the device tree, such as USB bridges. The CP2112's driver
 * takes no more, does not say so, and silently cuts some longer messages short.
 */
#define BRIDGE_PAYLOAD		60

struct i2c_bus {
	struct tinyoled_bus bus;
	struct i2c_client *client;
	u8 *message;
};

static int i2c_bus_send(struct tinyoled_bus *bus, u8 control, size_t len)
{
	struct i2c_bus *i2c = container_of(bus, struct i2c_bus, bus);
	int sent;

	i2c->message[0] = control;

	sent = i2c_master_send_dmasafe(i2c->client, i2c->message, len + 1);
	if (sent < 0)
		return sent;

	return sent == len + 1 ? 0 : -EIO;
}

/* An SMBus block write has the same bytes on the wire, with the control byte as its "command". */
static int smbus_send(struct tinyoled_bus *bus, u8 control, size_t len)
{
	struct i2c_client *client = container_of(bus, struct i2c_bus, bus)->client;

	if (!len)
		return i2c_smbus_write_byte(client, control);

	return i2c_smbus_write_i2c_block_data(client, control, len, bus->payload);
}

static int i2c_bus_ping(struct tinyoled_bus *bus)
{
	return bus->send(bus, TINYOLED_COMMAND, 0);
}

static void i2c_bus_rest(struct tinyoled_bus *bus, unsigned int us)
{
	usleep_range(us, us + 500);
}

static void i2c_bus_explain(struct tinyoled_bus *bus, int error)
{
	struct i2c_client *client = container_of(bus, struct i2c_bus, bus)->client;

	/* Hosts disagree on the code for a missing acknowledge. */
	if (error == -ENXIO || error == -EREMOTEIO)
		dev_err(&client->dev,
			"no answer at I2C address 0x%02x: check wiring, power and address (0x3c or 0x3d); retrying\n",
			client->addr);
	else if (error == -ETIMEDOUT || error == -EBUSY)
		dev_err(&client->dev,
			"the I2C bus is stuck (%pe): check SDA, SCL and their pull-ups; retrying\n",
			ERR_PTR(error));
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

/* Returns how many bytes may follow the control byte in one message. */
static size_t longest_payload(const struct i2c_client *client, u32 hz)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	size_t len = is_sole_client(client) ? SOLE_PAYLOAD : SHARED_PAYLOAD;

	len = mult_frac(hz, len, I2C_MAX_STANDARD_MODE_FREQ);
	if (!client->dev.of_node && !client->adapter->dev.of_node)
		len = min_t(size_t, len, BRIDGE_PAYLOAD);
	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		len = min_t(size_t, len, I2C_SMBUS_BLOCK_MAX);
	if (quirks && quirks->max_write_len > 1)
		len = min_t(size_t, len, quirks->max_write_len - 1);

	return len;
}

struct tinyoled_bus *tinyoled_i2c_bus(struct i2c_client *client, u32 max_hz, size_t longest_write)
{
	bool plain = i2c_check_functionality(client->adapter, I2C_FUNC_I2C);
	struct device *dev = &client->dev;
	struct i2c_bus *i2c;
	u32 hz = I2C_MAX_STANDARD_MODE_FREQ;
	size_t capacity;

	if (!plain && !i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_WRITE_BYTE |
					       I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
		return dev_err_ptr_probe(dev, -EOPNOTSUPP,
					 "the I2C host can send neither messages nor blocks\n");

	if (!device_property_read_u32(&client->adapter->dev, "clock-frequency", &hz) && hz > max_hz)
		dev_warn(dev, "I2C clock-frequency of %u Hz is above the module's limit of %u Hz\n",
			 hz, max_hz);

	capacity = clamp_t(size_t, longest_payload(client, hz), 1, longest_write);

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return ERR_PTR(-ENOMEM);

	i2c->message = devm_kmalloc(dev, capacity + 1, GFP_KERNEL);
	if (!i2c->message)
		return ERR_PTR(-ENOMEM);

	i2c->client = client;
	i2c->bus.send = plain ? i2c_bus_send : smbus_send;
	i2c->bus.ping = i2c_bus_ping;
	i2c->bus.rest = i2c_bus_rest;
	i2c->bus.explain = i2c_bus_explain;
	i2c->bus.payload = i2c->message + 1;
	i2c->bus.capacity = capacity;
	i2c->bus.byte_cost = 9;
	/* Start, address and stop, and the control byte */
	i2c->bus.transfer_cost = 11 + 9;

	return &i2c->bus;
}
