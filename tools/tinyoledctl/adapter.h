/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An I2C bus, as "detect" and "attach" use it.
 */
#ifndef ADAPTER_H
#define ADAPTER_H

#include "tinyoledctl.h"

/* Every controller has one of these two addresses. */
#define FIRST_ADDRESS	0x3c
#define LAST_ADDRESS	0x3d

/**
 * struct adapter - an open I2C bus
 * @number: the N of i2c-N
 * @path: its directory in sysfs
 * @fd: its node of i2c-dev
 */
struct adapter {
	int number;
	const char *path;
	int fd;
};

int parse_bus(const char *text);
int parse_address(const char *text);
bool load_module(const char *name);
struct adapter choose_adapter(void);
bool adapter_has_label(const struct adapter *adapter, const char *label);
const char *other_adapters(int except);
const char *client_path(const struct adapter *adapter, int address);
int adapter_read(const struct adapter *adapter, int address);
int adapter_ping(const struct adapter *adapter, int address);
int adapter_read_status(const struct adapter *adapter, int address);
const char *wiring_advice(const struct adapter *adapter, int error);

#endif
