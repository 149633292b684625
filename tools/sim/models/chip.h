/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated OLED module, as its user sees it: pins, a bus, and glass.
 *
 * A model has no clock and no lock. Callers pass the time, and must not call it concurrently.
 */
#ifndef SIM_CHIP_H
#define SIM_CHIP_H

#include <linux/types.h>

#include "violations.h"

/**
 * enum sim_pin - the inputs other than the bus
 * @SIM_PIN_LOGIC: the logic supply, VDD or VCI
 * @SIM_PIN_VCC: the supply of the glass
 * @SIM_PIN_VBAT: the input of the charge pump
 * @SIM_PIN_RESET: RES#, low to reset
 * @SIM_PINS: how many there are
 */
enum sim_pin {
	SIM_PIN_LOGIC,
	SIM_PIN_VCC,
	SIM_PIN_VBAT,
	SIM_PIN_RESET,
	SIM_PINS
};

/**
 * enum sim_tie - what a pin is connected to
 * @SIM_TIED_LOW: nothing, or ground
 * @SIM_TIED_HIGH: power, from the moment that the module is made
 * @SIM_SWITCHED: the host; it is low until sim_chip_set_pin() says otherwise
 */
enum sim_tie {
	SIM_TIED_LOW,
	SIM_TIED_HIGH,
	SIM_SWITCHED,
};

struct sim_wiring {
	enum sim_tie pins[SIM_PINS];
	unsigned int vbat_mv;
};

enum sim_level {
	SIM_LOW,
	SIM_HIGH,
	SIM_FLOATING,
};

/**
 * struct sim_spi_format - how the host clocks a transfer
 * @hz: the clock
 * @mode: SPI_CPOL and its relatives
 * @dc: the level of D/C throughout the transfer
 */
struct sim_spi_format {
	u32 hz;
	u32 mode;
	enum sim_level dc;
};

/**
 * struct sim_glass - what a module looks like
 * @width: in pixels
 * @height: in pixels
 * @brightest: the level of a fully lit pixel; 0 is dark
 */
struct sim_glass {
	unsigned int width;
	unsigned int height;
	unsigned int brightest;
};

/**
 * struct sim_uart_format - how the host's UART is set
 * @baud: the rate
 * @plain: 8 bits, no parity, one stop bit and no flow control
 */
struct sim_uart_format {
	unsigned int baud;
	bool plain;
};

enum sim_bus { SIM_I2C, SIM_SPI, SIM_UART };

struct sim_chip;
struct sim_model;

const struct sim_model *sim_find_model(const char *name);
bool sim_model_has_bus(const struct sim_model *model, enum sim_bus bus);
const struct sim_glass *sim_chip_glass(const struct sim_chip *chip);

/* How a Raspberry Pi without switched supplies or a reset line would wire the module */
struct sim_wiring sim_usual_wiring(const struct sim_model *model);

struct sim_chip *sim_chip_create(const struct sim_model *model, const struct sim_wiring *wiring,
				 u64 now_ns);
void sim_chip_destroy(struct sim_chip *chip);

/* Sets a variant of the model, or causes a fault. Returns -EINVAL for an unknown @key. */
int sim_chip_set_option(struct sim_chip *chip, const char *key, const char *value, u64 now_ns);

/* Lets the module do what it does by itself. Each call below that takes the time includes this. */
void sim_chip_advance(struct sim_chip *chip, u64 now_ns);

void sim_chip_set_pin(struct sim_chip *chip, enum sim_pin pin, bool high, u64 now_ns);
void sim_chip_spi_write(struct sim_chip *chip, const struct sim_spi_format *format,
			const u8 *bytes, size_t len, u64 now_ns);
bool sim_chip_i2c_write(struct sim_chip *chip, u32 hz, const u8 *bytes, size_t len, u64 now_ns);
bool sim_chip_i2c_read(struct sim_chip *chip, u8 *bytes, size_t len, u64 now_ns);

/* Gives the module a byte whose stop bit ends at @now_ns. */
void sim_chip_uart_write(struct sim_chip *chip, const struct sim_uart_format *format, u8 byte,
			 u64 now_ns);

/* Returns the byte that the module has sent by @now_ns, or -1. */
int sim_chip_uart_read(struct sim_chip *chip, u64 now_ns);

/* Returns the time at which the module may next have something to send, or %U64_MAX. */
u64 sim_chip_uart_due(const struct sim_chip *chip);

void sim_chip_render(const struct sim_chip *chip, u8 *levels);
bool sim_chip_is_lit(const struct sim_chip *chip);
bool sim_chip_is_dim(const struct sim_chip *chip);
size_t sim_chip_print_window(const struct sim_chip *chip, char *text, size_t size);
size_t sim_chip_print_pointer(const struct sim_chip *chip, char *text, size_t size);
size_t sim_chip_print_opcodes(const struct sim_chip *chip, char *text, size_t size);
size_t sim_chip_data_bytes(const struct sim_chip *chip);
unsigned int sim_chip_blinks(const struct sim_chip *chip);
void sim_chip_pardon(struct sim_chip *chip);
size_t sim_chip_print_settings(const struct sim_chip *chip, char *text, size_t size);
unsigned int sim_chip_violations(const struct sim_chip *chip, const struct sim_violation **list);

#endif
