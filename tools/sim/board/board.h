/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A virtual Raspberry Pi header, and the parts that are plugged into it.
 */
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include <linux/i2c.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>

#include "../models/chip.h"

#define SIM_GPIOS 28

/**
 * struct sim_part - a module on the board
 * @node: in the list of parts
 * @name: the name of its directory in debugfs
 * @directory: that directory
 * @chip: its model
 * @wiring: what its pins are connected to
 * @gpios: the GPIO of each switched pin
 * @dc_gpio: the GPIO of D/C, on SPI
 * @bus: its bus
 * @address: its I2C address or its chip select; 0 on the UART
 * @spared: the number of transfers that will still succeed before @failures applies
 * @failures: the number of transfers that will then fail
 * @partial: a transfer that fails still delivers up to this many bytes, but never all
 * @paced: a transfer takes as long as it would on a real bus; on the UART it always does
 * @cut_in_suspend: on SPI, it loses its power for a moment when the bus suspends
 * @transfers: the number of transfers that the host has sent to it
 * @bytes: the number of bytes in those transfers, without I2C addresses
 */
struct sim_part {
	struct list_head node;
	char name[32];
	struct dentry *directory;
	struct sim_chip *chip;
	struct sim_wiring wiring;
	unsigned int gpios[SIM_PINS];
	unsigned int dc_gpio;
	enum sim_bus bus;
	unsigned int address;
	u64 spared;
	u64 failures;
	u64 partial;
	bool paced;
	bool cut_in_suspend;
	u64 transfers;
	u64 bytes;
};

enum sim_grounder { SIM_BY_TOUCH, SIM_BY_KNOB, SIM_BY_BUTTONS, SIM_GROUNDERS };

extern struct mutex sim_lock;
extern struct dentry *sim_debugfs;

/* How long the I2C bus has been in use, counted from its clock cycles */
extern u64 sim_i2c_busy_ns;

extern struct platform_driver sim_gpio_driver;
extern struct platform_driver sim_i2c_driver;
extern struct platform_driver sim_spi_driver;
extern struct platform_driver sim_uart_driver;

/* The caller of these functions must hold sim_lock. */
enum sim_level sim_gpio_level(unsigned int gpio);
bool sim_gpio_is_pulled_up(unsigned int gpio);
void sim_gpio_ground(enum sim_grounder part, u32 gpios);
void sim_parts_follow_gpios(void);
void sim_inputs_follow_gpios(void);
bool sim_touch_answers(const struct i2c_msg *message);
struct sim_part *sim_part_at(enum sim_bus bus, unsigned int address);
bool sim_part_fails(struct sim_part *part, size_t *len);
int sim_part_set_options(struct sim_part *part, char *words);
u64 sim_now(void);
u64 sim_uart_advance(u64 now_ns);

/* These functions take sim_lock themselves. */
void sim_gpio_pull_up(unsigned int gpio, bool on);
int sim_plug(char *description);
int sim_unplug(const char *name);
void sim_unplug_all(void);
int sim_report_at_power_off(struct device *dev);
void sim_spend_bus_time(enum sim_bus bus, unsigned int address, u64 clocks, u32 hz);

bool sim_uart_is_open(void);

/* Wakes the UART's thread, because the part on the UART may have something to send. */
void sim_uart_wake(void);

char *sim_read_line(const char __user *buf, size_t count);
int sim_parse_gpio(const char *value, unsigned int *gpio);
void sim_part_create_files(struct sim_part *part);
int sim_pinctrl_register(struct device *dev);
void sim_inputs_create(void);
void sim_inputs_stop(void);
void sim_tree_create_file(void);
int sim_tree_remove(void);

#endif
