// SPDX-License-Identifier: GPL-2.0-only
/*
 * 4-wire SPI: a GPIO tells commands from data.
 */

#include <linux/cleanup.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "bus.h"
#include "line.h"

/* An estimate of what a Pi takes to set D/C, and to start and finish a transfer */
#define TRANSFER_US 10

struct spi_bus {
	struct tinyoled_bus bus;
	struct spi_device *device;
	struct tinyoled_line *dc;
};

static int spi_bus_send(struct tinyoled_bus *bus, u8 control, size_t len)
{
	struct spi_bus *spi = container_of(bus, struct spi_bus, bus);

	guard(mutex)(&spi->dc->lock);

	gpiod_set_value_cansleep(spi->dc->gpio, control == TINYOLED_DATA);

	return spi_write(spi->device, bus->payload, len);
}

static void spi_bus_explain(struct tinyoled_bus *bus, int error)
{
	struct spi_bus *spi = container_of(bus, struct spi_bus, bus);

	dev_err(&spi->device->dev, "SPI transfer failed (%pe); retrying\n", ERR_PTR(error));
}

static int spi_bus_set_clock(struct spi_device *device, u32 usual_hz, u32 max_hz)
{
	/* Left alone, such a device would run as fast as the host can. */
	if (!device_property_present(&device->dev, "spi-max-frequency") || !device->max_speed_hz) {
		device->max_speed_hz = usual_hz;
		return spi_setup(device);
	}

	if (device->max_speed_hz > max_hz)
		dev_warn(&device->dev,
			 "spi-max-frequency of %u Hz is above the module's limit of %u Hz\n",
			 device->max_speed_hz, max_hz);

	return 0;
}

struct tinyoled_bus *tinyoled_spi_bus(struct spi_device *device, u32 usual_hz, u32 max_hz,
				      size_t longest_write)
{
	struct device *dev = &device->dev;
	struct spi_bus *spi;
	int ret;

	spi = devm_kzalloc(dev, sizeof(*spi), GFP_KERNEL);
	if (!spi)
		return ERR_PTR(-ENOMEM);

	spi->dc = devm_tinyoled_line_get(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(spi->dc))
		return dev_err_cast_probe(dev, spi->dc, "cannot claim the D/C line (dc-gpios)\n");
	if (!spi->dc)
		return dev_err_ptr_probe(dev, -ENODEV,
					 "no D/C line: SPI needs dc-gpios in the device tree\n");

	ret = spi_bus_set_clock(device, usual_hz, max_hz);
	if (ret)
		return dev_err_ptr_probe(dev, ret, "cannot set the SPI clock\n");

	spi->bus.capacity = min(longest_write, spi_max_transfer_size(device));
	spi->bus.payload = devm_kmalloc(dev, spi->bus.capacity, GFP_KERNEL);
	if (!spi->bus.payload)
		return ERR_PTR(-ENOMEM);

	spi->device = device;
	spi->bus.send = spi_bus_send;
	spi->bus.explain = spi_bus_explain;
	/* In the short transfers that get no DMA, a Pi idles for a clock after each byte. */
	spi->bus.byte_cost = BITS_PER_BYTE + 1;
	spi->bus.transfer_cost = device->max_speed_hz / (USEC_PER_SEC / TRANSFER_US);

	return &spi->bus;
}
