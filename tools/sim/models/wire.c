// SPDX-License-Identifier: GPL-2.0-only
/*
 * Splits SPI transfers and I2C messages into command bytes and data bytes.
 */

#include <linux/export.h>
#include <linux/spi/spi.h>

#include "model.h"

/* The control byte of I2C */
#define ONE_BYTE_FOLLOWS	BIT(7)
#define DATA_FOLLOWS		BIT(6)

/* The status byte */
#define DISPLAY_IS_OFF		BIT(6)

static void take(struct sim_chip *chip, bool data, const u8 *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		if (data && chip->quirks.lose_bytes)
			chip->quirks.lose_bytes--;
		else if (data)
			sim_take_data(chip, bytes[i]);
		else
			sim_take_command(chip, bytes[i]);
	}
}

static void check_clock(struct sim_chip *chip, const char *bus, u32 hz, u32 limit)
{
	if (chip->quirks.board_hz)
		limit = min_t(u32, limit, chip->quirks.board_hz);

	if (hz > limit)
		sim_report(chip, SIM_CLOCK, "%s at %u Hz, above %u Hz", bus, hz, limit);
}

void sim_chip_spi_write(struct sim_chip *chip, const struct sim_spi_format *format,
			const u8 *bytes, size_t len, u64 now_ns)
{
	u32 mode = format->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST);

	sim_chip_advance(chip, now_ns);
	if (!sim_listens(chip))
		return;

	check_clock(chip, "SPI", format->hz, chip->model->limits.spi_hz);

	/* The chips sample on the rising edge, most significant bit first. */
	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		sim_report(chip, SIM_FRAMING, "SPI mode %#x", mode);
	else if (format->dc == SIM_FLOATING)
		sim_report(chip, SIM_DC, "D/C has no steady level during a transfer");
	else
		take(chip, format->dc == SIM_HIGH, bytes, len);
}
EXPORT_SYMBOL_GPL(sim_chip_spi_write);

/* @bytes is what follows the address. Returns whether the chip acknowledged. */
bool sim_chip_i2c_write(struct sim_chip *chip, u32 hz, const u8 *bytes, size_t len, u64 now_ns)
{
	const u8 *end = bytes + len;

	sim_chip_advance(chip, now_ns);
	/* A chip that is still starting may acknowledge bytes and yet ignore them. */
	if (!sim_listens(chip))
		return chip->high[SIM_PIN_LOGIC] && chip->high[SIM_PIN_RESET];

	check_clock(chip, "I2C", hz, chip->model->limits.i2c_hz);

	while (bytes < end) {
		u8 control = *bytes++;
		size_t count = control & ONE_BYTE_FOLLOWS ? bytes < end : end - bytes;

		if (control & ~(ONE_BYTE_FOLLOWS | DATA_FOLLOWS)) {
			sim_report(chip, SIM_FRAMING, "I2C control byte %02x", control);
			break;
		}

		chip->selected = control & DATA_FOLLOWS ? SIM_RAM_SELECTED : SIM_STATUS_SELECTED;
		take(chip, control & DATA_FOLLOWS, bytes, count);
		bytes += count;
	}

	return true;
}
EXPORT_SYMBOL_GPL(sim_chip_i2c_write);

static u8 read_status(struct sim_chip *chip)
{
	struct sim_quirks *quirks = &chip->quirks;
	int bits = quirks->first_status >= 0 ? quirks->first_status : quirks->status;

	quirks->first_status = -1;

	/* A chip that drives nothing leaves SDA high. */
	if (bits < 0 && !chip->model->has_status)
		return 0xff;
	if (bits < 0)
		bits = chip->model->status;

	return chip->display_on ? bits & ~DISPLAY_IS_OFF : bits | DISPLAY_IS_OFF;
}

/* Returns whether the chip acknowledged. */
bool sim_chip_i2c_read(struct sim_chip *chip, u8 *bytes, size_t len, u64 now_ns)
{
	bool reads_ram = chip->selected == SIM_RAM_SELECTED && chip->model->read_ram;

	sim_chip_advance(chip, now_ns);
	if (chip->quirks.no_status || !chip->high[SIM_PIN_LOGIC] || !chip->high[SIM_PIN_RESET])
		return false;

	if (chip->selected != SIM_STATUS_SELECTED && !reads_ram) {
		sim_report(chip, SIM_FRAMING, "a read from a write-only chip");
		return false;
	}

	/* The first byte from RAM is a dummy. */
	for (size_t i = 0; i < len; i++) {
		if (!reads_ram)
			bytes[i] = read_status(chip);
		else
			bytes[i] = i ? chip->model->read_ram(chip) : 0xa5;
	}

	return true;
}
EXPORT_SYMBOL_GPL(sim_chip_i2c_read);
