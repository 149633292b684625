/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a file in panels/ registers its driver on all its buses.
 */
#ifndef TINYOLED_DRIVER_H
#define TINYOLED_DRIVER_H

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/serdev.h>
#include <linux/spi/spi.h>

#include "panel.h"

#define TINYOLED_ON_SPI		BIT(0)
#define TINYOLED_ON_I2C		BIT(1)
#define TINYOLED_ON_UART	BIT(2)

/**
 * struct tinyoled_driver - one controller's driver, for all its buses
 * @name: as it appears in sysfs
 * @buses: %TINYOLED_ON_SPI and its relatives
 * @of_match: the compatibles, each with a &struct tinyoled_panel_desc as data
 * @spi_ids: the same without their vendors, because SPI loads modules by those names
 * @i2c_ids: the same with their data, for devices that are made through "new_device"
 * @uart_bus: for %TINYOLED_ON_UART, where each module has a protocol of its own. It returns a
 *	device-managed bus, which calls the given function whenever it has set its member "lost".
 * @spi: filled in by the core
 * @i2c: filled in by the core
 * @serdev: filled in by the core
 */
struct tinyoled_driver {
	const char *name;
	unsigned int buses;
	const struct of_device_id *of_match;
	const struct spi_device_id *spi_ids;
	const struct i2c_device_id *i2c_ids;
	struct tinyoled_bus *(*uart_bus)(struct serdev_device *serdev,
					 void (*on_lost)(struct device *dev));
	struct spi_driver spi;
	struct i2c_driver i2c;
	struct serdev_device_driver serdev;
};

int __tinyoled_register_driver(struct tinyoled_driver *driver, struct module *owner);
void tinyoled_unregister_driver(struct tinyoled_driver *driver);

#define tinyoled_register_driver(driver) __tinyoled_register_driver(driver, THIS_MODULE)

#define module_tinyoled_driver(driver) \
	module_driver(driver, tinyoled_register_driver, tinyoled_unregister_driver)

#endif
