// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header's I2C bus, with the error codes and the time limit of a Pi's.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/timekeeping.h>

#include "board.h"

#define CLOCKS_PER_BYTE		9
#define CLOCKS_PER_MESSAGE	11

/* The longest message of a CP2112 */
#define BRIDGE_MESSAGE		61

/**
 * struct sim_i2c - the host
 * @adapter: what drivers see
 * @timings: its clock
 * @is_bridge: it is like a CP2112 on USB, which has no node and takes only short messages
 * @is_smbus: it is like a PC's SMBus host, which takes no plain messages
 * @stuck: a device holds a line low, so each transfer takes a second and times out
 * @timeouts: counts those transfers
 */
struct sim_i2c {
	struct i2c_adapter adapter;
	struct i2c_timings timings;
	bool is_bridge;
	bool is_smbus;
	bool stuck;
	u64 timeouts;
};

u64 sim_i2c_busy_ns;

static int deliver(const struct i2c_msg *message, u64 clocks, u32 hz, u64 started_ns)
{
	size_t len = message->len;
	struct sim_part *part;
	bool fails, acknowledged;

	guard(mutex)(&sim_lock);

	sim_i2c_busy_ns += div_u64(clocks * NSEC_PER_SEC, hz);
	if (sim_touch_answers(message))
		return 0;

	part = sim_part_at(SIM_I2C, message->addr);
	if (!part)
		return -EREMOTEIO;

	fails = sim_part_fails(part, &len);
	if (fails && !len)
		return -EREMOTEIO;

	if (message->flags & I2C_M_RD)
		acknowledged = sim_chip_i2c_read(part->chip, message->buf, len, started_ns);
	else
		acknowledged = sim_chip_i2c_write(part->chip, hz, message->buf, len, started_ns);
	if (!acknowledged || fails)
		return -EREMOTEIO;

	return 0;
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct sim_i2c *i2c = container_of(adapter, struct sim_i2c, adapter);
	u32 hz = i2c->timings.bus_freq_hz;
	u64 clocks_in_all = 0;

	if (READ_ONCE(i2c->stuck)) {
		msleep(MSEC_PER_SEC);
		i2c->timeouts++;
		return -ETIMEDOUT;
	}

	for (int i = 0; i < count; i++) {
		u64 clocks = CLOCKS_PER_MESSAGE + CLOCKS_PER_BYTE * messages[i].len;
		u64 started_ns = ktime_get_ns();
		int ret;

		if ((i2c->is_bridge && messages[i].len > BRIDGE_MESSAGE) ||
		    (i2c->is_smbus && messages[i].len > 1 + I2C_SMBUS_BLOCK_MAX))
			return -EINVAL;

		/* As on a Pi, a transfer times out after one second. */
		clocks_in_all += clocks;
		if (clocks_in_all > hz)
			return -ETIMEDOUT;

		sim_spend_bus_time(SIM_I2C, messages[i].addr, clocks, hz);

		ret = deliver(&messages[i], clocks, hz, started_ns);
		if (ret)
			return ret;
	}

	return count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	if (container_of(adapter, struct sim_i2c, adapter)->is_smbus)
		return I2C_FUNC_SMBUS_EMUL;

	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.xfer = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

static void delete_adapter(void *adapter)
{
	i2c_del_adapter(adapter);
}

static int sim_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_i2c *i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	int ret;

	if (!i2c)
		return -ENOMEM;

	i2c_parse_fw_timings(dev, &i2c->timings, true);
	strscpy(i2c->adapter.name, "tinyoled-sim");
	i2c->adapter.owner = THIS_MODULE;
	i2c->adapter.algo = &sim_i2c_algorithm;
	i2c->adapter.dev.parent = dev;
	i2c->is_bridge = device_property_read_bool(dev, "tinyoled,usb-bridge");
	i2c->is_smbus = device_property_read_bool(dev, "tinyoled,smbus-only");
	if (!i2c->is_bridge)
		i2c->adapter.dev.of_node = dev->of_node;
	i2c->adapter.nr = 1;

	ret = i2c_add_numbered_adapter(&i2c->adapter);
	if (ret)
		return ret;

	/* The I2C core removes this directory with the adapter. */
	debugfs_create_bool("stuck", 0644, i2c->adapter.debugfs, &i2c->stuck);
	debugfs_create_u64("timeouts", 0644, i2c->adapter.debugfs, &i2c->timeouts);

	return devm_add_action_or_reset(dev, delete_adapter, &i2c->adapter);
}

static const struct of_device_id sim_i2c_of_match[] = {
	{ .compatible = "tinyoled,sim-i2c" },
	{ }
};

struct platform_driver sim_i2c_driver = {
	.driver = { .name = "tinyoled-sim-i2c", .of_match_table = sim_i2c_of_match },
	.probe = sim_i2c_probe,
};
