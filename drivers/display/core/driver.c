// SPDX-License-Identifier: GPL-2.0-only
/*
 * Registers a controller's driver on its buses.
 */

#include <linux/module.h>
#include <linux/reboot.h>

#include "display/pixel/colour.h"
#include "device.h"
#include "driver.h"

static int tinyoled_spi_probe(struct spi_device *spi)
{
	const struct tinyoled_panel_desc *desc;
	struct tinyoled_device *oled;
	struct tinyoled_bus *bus;

	oled = tinyoled_device_alloc(&spi->dev, spi_get_device_match_data(spi));
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	desc = oled->display.desc;
	bus = tinyoled_spi_bus(spi, desc->usual_spi_hz ?: desc->max_spi_hz, desc->max_spi_hz,
			       tinyoled_longest_write(desc));
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	return tinyoled_device_register(oled, bus, DRM_MODE_CONNECTOR_SPI);
}

static void tinyoled_spi_shutdown(struct spi_device *spi)
{
	tinyoled_device_shutdown(&spi->dev);
}

static int tinyoled_i2c_probe(struct i2c_client *client)
{
	const struct tinyoled_panel_desc *desc;
	struct tinyoled_device *oled;
	struct tinyoled_bus *bus;

	oled = tinyoled_device_alloc(&client->dev, i2c_get_match_data(client));
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	desc = oled->display.desc;
	if (!desc->max_i2c_hz)
		return dev_err_probe(&client->dev, -ENODEV, "this module has no I2C\n");

	bus = tinyoled_i2c_bus(client, desc->max_i2c_hz, tinyoled_longest_write(desc));
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	bus->joins = tinyoled_knows_co_bit(desc);

	/* DRM has no connector type for I2C. */
	return tinyoled_device_register(oled, bus, DRM_MODE_CONNECTOR_Unknown);
}

static void tinyoled_i2c_shutdown(struct i2c_client *client)
{
	tinyoled_device_shutdown(&client->dev);
}

struct uart_shutdown {
	struct notifier_block notifier;
	struct device *dev;
};

static int tinyoled_uart_shutdown(struct notifier_block *notifier, unsigned long action, void *data)
{
	tinyoled_device_shutdown(container_of(notifier, struct uart_shutdown, notifier)->dev);

	return NOTIFY_DONE;
}

static int tinyoled_uart_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	struct tinyoled_driver *driver;
	struct uart_shutdown *shutdown;
	struct tinyoled_device *oled;
	struct tinyoled_bus *bus;
	int ret;

	shutdown = devm_kzalloc(dev, sizeof(*shutdown), GFP_KERNEL);
	if (!shutdown)
		return -ENOMEM;

	oled = tinyoled_device_alloc(dev, device_get_match_data(dev));
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	driver = container_of(dev->driver, struct tinyoled_driver, serdev.driver);
	bus = driver->uart_bus(serdev, tinyoled_device_wake);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	ret = tinyoled_device_register(oled, bus, DRM_MODE_CONNECTOR_Unknown);
	if (ret)
		return ret;

	/* Only some kernels give serdev a shutdown hook, and no macro tells which. */
	shutdown->notifier.notifier_call = tinyoled_uart_shutdown;
	shutdown->dev = dev;

	return devm_register_reboot_notifier(dev, &shutdown->notifier);
}

static void unregister_from(struct tinyoled_driver *driver, unsigned int buses)
{
	if (IS_ENABLED(CONFIG_SERIAL_DEV_BUS) && buses & TINYOLED_ON_UART)
		serdev_device_driver_unregister(&driver->serdev);
	if (buses & TINYOLED_ON_I2C)
		i2c_del_driver(&driver->i2c);
	if (buses & TINYOLED_ON_SPI)
		spi_unregister_driver(&driver->spi);
}

static int register_on(struct tinyoled_driver *driver, unsigned int bus, struct module *owner)
{
	const struct device_driver common = {
		.name = driver->name,
		.of_match_table = driver->of_match,
		.dev_groups = tinyoled_groups,
		.pm = pm_sleep_ptr(&tinyoled_pm_ops),
	};

	if (bus == TINYOLED_ON_SPI) {
		driver->spi.driver = common;
		driver->spi.id_table = driver->spi_ids;
		driver->spi.probe = tinyoled_spi_probe;
		driver->spi.shutdown = tinyoled_spi_shutdown;
		return __spi_register_driver(owner, &driver->spi);
	}

	if (bus == TINYOLED_ON_I2C) {
		driver->i2c.driver = common;
		driver->i2c.id_table = driver->i2c_ids;
		driver->i2c.probe = tinyoled_i2c_probe;
		driver->i2c.shutdown = tinyoled_i2c_shutdown;
		return i2c_register_driver(owner, &driver->i2c);
	}

	if (!IS_ENABLED(CONFIG_SERIAL_DEV_BUS))
		return -ENODEV;

	driver->serdev.driver = common;
	driver->serdev.probe = tinyoled_uart_probe;

	return __serdev_device_driver_register(&driver->serdev, owner);
}

int __tinyoled_register_driver(struct tinyoled_driver *driver, struct module *owner)
{
	for (unsigned int bus = 1; bus <= driver->buses; bus <<= 1) {
		int ret;

		if (!(driver->buses & bus))
			continue;

		ret = register_on(driver, bus, owner);
		if (ret) {
			unregister_from(driver, driver->buses & (bus - 1));
			return ret;
		}
	}

	return 0;
}
EXPORT_SYMBOL_GPL(__tinyoled_register_driver);

void tinyoled_unregister_driver(struct tinyoled_driver *driver)
{
	unregister_from(driver, driver->buses);
}
EXPORT_SYMBOL_GPL(tinyoled_unregister_driver);

static int __init tinyoled_init(void)
{
	tinyoled_colour_init();

	return 0;
}
module_init(tinyoled_init);

/* A module with an init cannot be unloaded unless it has an exit. */
static void __exit tinyoled_exit(void)
{
}
module_exit(tinyoled_exit);
