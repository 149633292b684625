// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses an I2C bus and talks on it. All transfers are those of SMBus, which every host has.
 */

#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "adapter.h"

/* A Raspberry Pi has this label on the bus of its pins 3 and 5. */
#define HEADER "i2c_arm"

/* This control byte announces commands. No command follows it here. */
#define CONTROL_COMMANDS 0x00

/* Accepts 1, i2c-1 and /dev/i2c-1. */
int parse_bus(const char *text)
{
	const char *name = strstr(text, "i2c-");

	return parse_number("--bus", name ? name + strlen("i2c-") : text, 0, 0xfffff);
}

/* Accepts an address as i2cdetect prints it, and with the write bit, as boards are marked. */
int parse_address(const char *text)
{
	const char *digits = strncasecmp(text, "0x", 2) ? text : text + 2;

	for (int address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
		if (!strcasecmp(digits, format("%x", address)) ||
		    !strcasecmp(digits, format("%x", 2 * address)) ||
		    !strcmp(text, format("%d", address)))
			return address;
	}

	errx(BAD_USAGE, "--address is '%s', but these displays have 0x3c or 0x3d", text);
}

bool load_module(const char *name)
{
	char *const arguments[] = { "/sbin/modprobe", "--quiet", (char *)name, NULL };
	pid_t child;
	int status;

	return !posix_spawn(&child, arguments[0], NULL, NULL, arguments, environ) &&
	       waitpid(child, &status, 0) == child && !status;
}

static glob_t all_adapters(void)
{
	return matches("/sys/bus/i2c/devices/i2c-[0-9]*");
}

static struct adapter adapter_at(const char *path)
{
	return (struct adapter){ atoi(last_part(path) + strlen("i2c-")), path, -1 };
}

bool adapter_has_label(const struct adapter *adapter, const char *label)
{
	return has_label(format("%s/of_node", adapter->path), label);
}

/* Returns a line for each bus but one, with a line break before it. */
const char *other_adapters(int except)
{
	glob_t paths = all_adapters();
	const char *lines = "";

	for (size_t i = 0; i < paths.gl_pathc; i++) {
		struct adapter each = adapter_at(paths.gl_pathv[i]);

		if (each.number != except)
			lines = format("%s\n    --bus %-3d %s", lines, each.number,
				       read_text(format("%s/name", each.path)) ?: "");
	}

	return lines;
}

static const char *bus_advice(void)
{
	const char *others = other_adapters(-1), *advice = "";

	if (*others)
		advice = format("\nThis machine has these buses:%s", others);
	else if (!labelled_node(HEADER))
		advice = "\nThis machine has no I2C bus. Plug in a USB adapter, or enable a bus.";

	return advice;
}

/* The other buses may lead to cameras, monitors and power chips, so they must be asked for. */
static struct adapter header_adapter(void)
{
	const char *node = labelled_node(HEADER);
	glob_t paths = all_adapters();

	if (!node)
		errx(BAD_USAGE, "this is no Raspberry Pi, so name the display's bus with --bus%s",
		     bus_advice());

	for (size_t i = 0; i < paths.gl_pathc; i++) {
		struct adapter each = adapter_at(paths.gl_pathv[i]);

		if (adapter_has_label(&each, HEADER))
			return each;
	}

	errx(NO_DISPLAY, "the I2C bus on pins 3 and 5 is off. Turn it on, and try again:\n"
	     "    sudo raspi-config nonint do_i2c 0\n"
	     "Without raspi-config, add dtparam=i2c_arm=on to config.txt, and reboot.%s",
	     bus_advice());
}

static struct adapter numbered_adapter(int number)
{
	const char *path = format("/sys/bus/i2c/devices/i2c-%d", number);

	if (!access(path, F_OK))
		return adapter_at(path);

	/* This explains how to turn the bus on. */
	if (number == 1 && labelled_node(HEADER))
		header_adapter();

	errx(NO_DISPLAY, "there is no I2C bus %d%s", number, bus_advice());
}

/* Opens the bus that --bus names, or else the one on the header of a Raspberry Pi. */
struct adapter choose_adapter(void)
{
	struct adapter adapter = options.bus ? numbered_adapter(parse_bus(options.bus)) :
					       header_adapter();
	const char *node = format("/dev/i2c-%d", adapter.number);

	if (access(node, F_OK) && !load_module("i2c-dev")) {
		if (geteuid())
			errx(NOT_PERMITTED, "only root can load the module i2c-dev; try sudo");
		errx(FAILED, "cannot load the module i2c-dev; sudo modprobe i2c-dev tells why");
	}

	adapter.fd = open(node, O_RDWR | O_CLOEXEC);
	if (adapter.fd < 0)
		fail(node);

	return adapter;
}

/* Returns the directory of the device that the kernel knows at this address, or NULL. */
const char *client_path(const struct adapter *adapter, int address)
{
	return first_match(format("/sys/bus/i2c/devices/%d-%04x", adapter->number, address));
}

/* The kernel refuses an address that a driver owns. */
static int transfer(const struct adapter *adapter, int address, int direction, int kind)
{
	union i2c_smbus_data data = {};
	struct i2c_smbus_ioctl_data request = { direction, CONTROL_COMMANDS, kind, &data };

	if (ioctl(adapter->fd, I2C_SLAVE, address) || ioctl(adapter->fd, I2C_SMBUS, &request))
		return -errno;

	return data.byte;
}

/* Reads a byte without writing any. Returns it, or a negative errno. */
int adapter_read(const struct adapter *adapter, int address)
{
	return transfer(adapter, address, I2C_SMBUS_READ, I2C_SMBUS_BYTE);
}

/* Returns 0 if a chip acknowledges the control byte, or a negative errno. */
int adapter_ping(const struct adapter *adapter, int address)
{
	return transfer(adapter, address, I2C_SMBUS_WRITE, I2C_SMBUS_BYTE);
}

/* Returns the status byte, or a negative errno. */
int adapter_read_status(const struct adapter *adapter, int address)
{
	return transfer(adapter, address, I2C_SMBUS_READ, I2C_SMBUS_BYTE_DATA);
}

/* Says what to do after a ping has failed with @error. */
const char *wiring_advice(const struct adapter *adapter, int error)
{
	const char *wires = "Check VCC, GND, SDA and SCL by their labels, as boards differ.";

	if (error == -EOPNOTSUPP)
		return "This bus cannot send single bytes, so it cannot drive a display.";

	if (adapter_has_label(adapter, HEADER))
		wires = format("%s\nWire VCC to pin 1, GND to pin 6, SDA to pin 3, SCL to pin 5.",
			       wires);

	/* A CP2112 also reports a timeout when there is merely no acknowledge. */
	if (error == -ETIMEDOUT)
		return format("The bus timed out, so SDA or SCL may be held low.\n%s", wires);

	return format("%s\nA board with a RES pin is silent while that pin is low or not wired.",
		      wires);
}
