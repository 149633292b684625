// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header's SPI bus, with the limits of a Pi 4's.
 */

#include <linux/cleanup.h>
#include <linux/mod_devicetable.h>
#include <linux/spi/spi.h>
#include <linux/timekeeping.h>

#include "board.h"

#define CHIP_SELECTS	2
#define MAX_HZ		125000000
#define MAX_TRANSFER	65532

static enum sim_level dc_level(unsigned int chip_select)
{
	struct sim_part *part;

	guard(mutex)(&sim_lock);

	part = sim_part_at(SIM_SPI, chip_select);

	return part ? sim_gpio_level(part->dc_gpio) : SIM_FLOATING;
}

static int sim_spi_transfer_one(struct spi_controller *host, struct spi_device *device,
				struct spi_transfer *transfer)
{
	unsigned int chip_select = spi_get_chipselect(device, 0);
	u64 started_ns = ktime_get_ns();
	struct sim_spi_format format = {
		.hz = transfer->speed_hz,
		.mode = device->mode,
		.dc = dc_level(chip_select),
	};
	size_t len = transfer->len;
	struct sim_part *part;
	bool fails;

	if (transfer->len > MAX_TRANSFER)
		return -EMSGSIZE;

	/* No module drives MISO. */
	if (transfer->rx_buf)
		memset(transfer->rx_buf, 0, transfer->len);

	sim_spend_bus_time(SIM_SPI, chip_select, BITS_PER_BYTE * transfer->len, format.hz);

	guard(mutex)(&sim_lock);

	/* SPI has no acknowledge, so the host cannot tell that nobody listens. */
	part = sim_part_at(SIM_SPI, chip_select);
	if (!part || !transfer->tx_buf)
		return 0;

	fails = sim_part_fails(part, &len);
	if (fails && !len)
		return -EIO;

	if (sim_gpio_level(part->dc_gpio) != format.dc)
		format.dc = SIM_FLOATING;

	sim_chip_spi_write(part->chip, &format, transfer->tx_buf, len, started_ns);

	return fails ? -EIO : 0;
}

static size_t sim_spi_max_transfer_size(struct spi_device *device)
{
	return MAX_TRANSFER;
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *host = devm_spi_alloc_host(&pdev->dev, 0);

	if (!host)
		return -ENOMEM;

	host->dev.of_node = pdev->dev.of_node;
	host->bus_num = 0;
	host->num_chipselect = CHIP_SELECTS;
	host->mode_bits = SPI_MODE_X_MASK;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->max_speed_hz = MAX_HZ;
	host->max_transfer_size = sim_spi_max_transfer_size;
	host->transfer_one = sim_spi_transfer_one;

	return devm_spi_register_controller(&pdev->dev, host);
}

/* The host suspends after its devices, so their drivers have sent their last commands. */
static int sim_spi_suspend(struct device *dev)
{
	guard(mutex)(&sim_lock);

	for (unsigned int chip_select = 0; chip_select < CHIP_SELECTS; chip_select++) {
		struct sim_part *part = sim_part_at(SIM_SPI, chip_select);

		if (part && part->cut_in_suspend)
			sim_chip_set_option(part->chip, "power_cycle", "1", sim_now());
	}

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_spi_pm_ops, sim_spi_suspend, NULL);

static const struct of_device_id sim_spi_of_match[] = {
	{ .compatible = "tinyoled,sim-spi" },
	{ }
};

struct platform_driver sim_spi_driver = {
	.driver = {
		.name = "tinyoled-sim-spi",
		.of_match_table = sim_spi_of_match,
		.pm = pm_sleep_ptr(&sim_spi_pm_ops),
	},
	.probe = sim_spi_probe,
};
