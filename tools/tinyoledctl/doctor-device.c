// SPDX-License-Identifier: GPL-2.0-only
/*
 * What can be wrong between a node of the device tree and its driver.
 */

#include <sys/ioctl.h>
#include <sys/utsname.h>

#include <linux/gpio.h>

#include "doctor.h"

static bool is_enabled(const char *node)
{
	return !strncmp(read_text(format("%s/status", node)) ?: "okay", "ok", 2);
}

/* Returns the device that matches @pattern and whose node is @node, or NULL. */
static const char *device_of(const char *pattern, const char *node)
{
	glob_t devices = matches(pattern);

	for (size_t i = 0; i < devices.gl_pathc; i++) {
		if (same_file(format("%s/of_node", devices.gl_pathv[i]), node))
			return devices.gl_pathv[i];
	}

	return NULL;
}

/* A port loses its tty when our driver takes it. So a console without a tty is on our port. */
static void check_serial_console(const char *node)
{
	for (char *rest = read_text("/proc/cmdline"), *word; (word = strsep(&rest, " "));) {
		const char *tty;

		if (strncmp(word, "console=", 8))
			continue;

		tty = format("/sys/class/tty/%.*s", (int)strcspn(word + 8, ","), word + 8);
		if (strcmp(word, "console=null") &&
		    (access(tty, F_OK) ||
		     same_file(format("%s/device/of_node", tty), format("%s/..", node))))
			fault(format("the serial console is on the display's UART (%s)", word),
			      "Remove console=serial0,115200 from cmdline.txt, and reboot.");
	}
}

/* Reports another node that has the same address as @node, and returns whether there is one. */
static bool check_rivals(const char *node)
{
	glob_t siblings = matches(format("%s/../*/compatible", node));
	long place = read_cell(format("%s/reg", node), 0, -1);

	for (size_t i = 0; i < siblings.gl_pathc; i++) {
		const char *path = siblings.gl_pathv[i];
		const char *other = format("%.*s", (int)(strrchr(path, '/') - path), path);

		if (same_file(other, node) || !is_enabled(other) ||
		    read_cell(format("%s/reg", other), 0, -1) != place)
			continue;

		fault(format("%s (%s) has the place of %s", last_part(other), read_text(path),
			     last_part(node)),
		      place < 0 ? "If it is Bluetooth, add the parameter uart1, and reboot." :
				  "Remove the other overlay from config.txt, and reboot.");
		return true;
	}

	return false;
}

/* Returns whether something other than a display has the pin of the property @name. */
static bool check_pin(const char *node, const char *name)
{
	const char *property = format("%s/%s-gpios", node, name);
	struct gpio_v2_line_info line = { .offset = read_cell(property, 1, 0) };
	glob_t chips = matches("/sys/bus/gpio/devices/gpiochip*");

	for (size_t i = 0; i < chips.gl_pathc; i++) {
		const char *chip = chips.gl_pathv[i];
		long phandle = read_cell(format("%s/of_node/phandle", chip), 0, -1);

		if (phandle != read_cell(property, 0, -2) ||
		    ioctl(open(format("/dev/%s", last_part(chip)), O_RDONLY | O_CLOEXEC),
			  GPIO_V2_GET_LINEINFO_IOCTL, &line) ||
		    !(line.flags & GPIO_V2_LINE_FLAG_USED) || !strcmp(line.consumer, name))
			continue;

		fault(format("GPIO %u, the %s line, is in use by '%s'", line.offset, name,
			     line.consumer),
		      format("Free it, or wire another and add the parameter %s_pin=N.", name));
		return true;
	}

	return false;
}

static void check_unbound(const struct module *module, const char *node, const char *name)
{
	char *loaded = format("/sys/module/%s", module->driver);
	struct utsname system;
	const char *built, *said;

	uname(&system);
	*strchr(loaded, '-') = '_';
	built = read_text(format("/lib/modules/%s/modules.dep", system.release)) ?: "";
	said = last_log_line(format(" %s: ", name));

	if (access(loaded, F_OK) && !strstr(built, format("%s.ko", module->driver)))
		fault(format("%s is not built for Linux %s", module->driver, system.release),
		      format("sudo apt install linux-headers-%s && sudo dkms autoinstall",
			     system.release));
	else if (access(loaded, F_OK))
		fault(format("%s is not loaded", module->driver),
		      format("sudo modprobe %s", module->driver));
	else if (!check_pin(node, "dc") && !check_pin(node, "reset"))
		fault(format("the driver has not taken %s: %s", name, said ?: "see sudo dmesg"),
		      "Correct the overlay's parameters in config.txt, and reboot.");
}

/* Returns the line of config.txt that switches the bus of @node on. */
static const char *line_for_bus(const char *node, bool on_uart)
{
	if (on_uart)
		return "enable_uart=1";
	if (!access(format("%s/dc-gpios", node), F_OK))
		return "dtparam=spi=on";

	return "dtparam=i2c_arm=on";
}

void check_node(const struct module *module, const char *node)
{
	const char *device = device_of("/sys/bus/{i2c,spi,serial}/devices/*", node), *driver;
	bool on_uart = !strcmp(module->overlays[0].bus, "uart");
	struct display *displays;

	if (!is_enabled(node))
		return;

	if (on_uart)
		check_serial_console(node);

	if (!device && (!is_enabled(format("%s/..", node)) || !check_rivals(node)))
		return fault(format("the bus of %s is off", module->name),
			     format("Add %s at the end of config.txt, and reboot.",
				    line_for_bus(node, on_uart)));
	if (!device)
		return;

	driver = link_name(format("%s/driver", device));
	if (!driver)
		return check_unbound(module, node, last_part(device));

	if (strcmp(driver, module->driver))
		return fault(format("another driver, %s, is bound to %s", driver,
				    last_part(device)),
			     format("sudo rmmod %s, and blacklist it in /etc/modprobe.d.",
				    link_name(format("%s/driver/module", device)) ?: driver));

	for (size_t i = find_displays(&displays); i--;) {
		if (same_file(displays[i].path, device))
			check_display(&displays[i]);
	}
}
