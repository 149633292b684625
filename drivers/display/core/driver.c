// SPDX-License-Identifier: GPL-2.0-only
/*
 * Registers a controller's driver on SPI and on I2C.
 */

#include "device.h"

static int tinyoled_spi_probe(struct spi_device *spi)
{
	struct tinyoled_device *oled;
	struct tinyoled_bus *bus;

	oled = tinyoled_device_alloc(&spi->dev, spi_get_device_match_data(spi));
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	bus = tinyoled_spi_bus(spi, oled->glass.panel.desc.max_spi_hz,
			       tinyoled_frame_size(&oled->glass.frame));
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
	struct tinyoled_device *oled;
	struct tinyoled_bus *bus;

	oled = tinyoled_device_alloc(&client->dev, i2c_get_match_data(client));
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	bus = tinyoled_i2c_bus(client, oled->glass.panel.desc.max_i2c_hz,
			       tinyoled_frame_size(&oled->glass.frame));
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	/* DRM has no connector type for I2C. */
	return tinyoled_device_register(oled, bus, DRM_MODE_CONNECTOR_Unknown);
}

static void tinyoled_i2c_shutdown(struct i2c_client *client)
{
	tinyoled_device_shutdown(&client->dev);
}

int __tinyoled_register_driver(struct tinyoled_driver *driver, struct module *owner)
{
	const struct device_driver common = {
		.name = driver->name,
		.of_match_table = driver->of_match,
		.pm = pm_sleep_ptr(&tinyoled_pm_ops),
	};
	int ret;

	driver->spi.driver = common;
	driver->spi.id_table = driver->spi_ids;
	driver->spi.probe = tinyoled_spi_probe;
	driver->spi.shutdown = tinyoled_spi_shutdown;

	driver->i2c.driver = common;
	driver->i2c.probe = tinyoled_i2c_probe;
	driver->i2c.shutdown = tinyoled_i2c_shutdown;

	ret = __spi_register_driver(owner, &driver->spi);
	if (ret)
		return ret;

	ret = i2c_register_driver(owner, &driver->i2c);
	if (ret)
		spi_unregister_driver(&driver->spi);

	return ret;
}
EXPORT_SYMBOL_GPL(__tinyoled_register_driver);

void tinyoled_unregister_driver(struct tinyoled_driver *driver)
{
	i2c_del_driver(&driver->i2c);
	spi_unregister_driver(&driver->spi);
}
EXPORT_SYMBOL_GPL(tinyoled_unregister_driver);
