// SPDX-License-Identifier: GPL-2.0-only
/*
 * What can be wrong with a display that its driver has taken.
 */

#include "adapter.h"
#include "doctor.h"
#include "setup.h"

#define SLOW_I2C_HZ 100000
#define FAST_I2C_HZ 400000

static bool is_on_i2c(const struct display *display)
{
	return !strcmp(display->bus, "i2c");
}

static bool lacks_reset_line(const struct display *display)
{
	return strcmp(display->bus, "uart") &&
	       access(format("%s/of_node/reset-gpios", display->path), F_OK);
}

/* Returns the cure for a chip that is silent at @address. */
static const char *look_next_door(const struct display *display, int address)
{
	struct adapter adapter = { .number = atoi(display->name) };
	const char *node = format("/dev/i2c-%d", adapter.number);
	const char *wires = "Check power, SDA and SCL.";
	int other = address ^ 1;

	if (access(node, F_OK))
		load_module("i2c-dev");

	adapter.fd = open(node, O_RDWR | O_CLOEXEC);
	if (adapter.fd < 0)
		return format("%s To try 0x%02x too: sudo tinyoledctl detect --bus %d", wires,
			      other, adapter.number);
	if (adapter_ping(&adapter, other))
		return wires;
	if (is_attached(display))
		return format("Something does next to it: sudo tinyoledctl detect --bus %d",
			      adapter.number);

	return format("Something does next to it: add the parameter address=0x%02x.", other);
}

static void check_silence(const struct display *display)
{
	int address;

	if (!is_on_i2c(display))
		return fault(format("%s does not answer", display->name),
			     "Check power and wiring; on a UART, TX goes to RX.");

	address = strtol(strchr(display->name, '-') + 1, NULL, 16);
	fault(format("nothing answers at I2C address 0x%02x", address),
	      look_next_door(display, address));
}

/*
 * Returns the clock of the controller, which may lie behind a multiplexer. Returns 0 where the
 * parameter speed cannot change it.
 */
static long i2c_clock(const struct display *display)
{
	const char *bus = format("%s/..", display->path);

	if (is_attached(display))
		return 0;

	while (!access(format("%s/mux_device", bus), F_OK))
		bus = format("%s/..", bus);

	if (!strcmp(read_text(format("%s/of_node/compatible", bus)) ?: "", "i2c-gpio"))
		return 0;

	return read_cell(format("%s/of_node/clock-frequency", bus), 0, SLOW_I2C_HZ);
}

static void check_clock(const struct display *display)
{
	long hz = i2c_clock(display);

	if (hz && hz < FAST_I2C_HZ)
		advise(format("the I2C clock is slow, at %ld Hz", hz),
		       format("The parameter speed=%d is %s, if all on the bus can take it.",
			      FAST_I2C_HZ, hz == SLOW_I2C_HZ ? "four times as fast" : "faster"));
}

/* Boards with four pins make the pulse themselves, and nothing tells them from the others. */
static void check_reset_line(const struct display *display)
{
	if (lacks_reset_line(display))
		advise(format("%s has no reset line, which is right for a board without a RES# pin",
			      display->name),
		       "That pin needs a pulse after power-up, and 3.3 V gives none.\n"
		       "    Wire it to a GPIO, and give the overlay the parameter reset_pin=N.");
}

/* The driver stays bound to a silent panel, and makes its input device once it answers. */
static void check_touch_panel(const struct display *display)
{
	const char *panel = touch_panel_of(display);

	if (panel && link_name(format("%s/driver", panel)) &&
	    !first_match(format("%s/input/input*", panel)))
		advise(format("the touch panel %s does not answer", last_part(panel)),
		       "Check its power, SDA and SCL. If it is not wired, add the parameter no_touch.");
}

void check_display(const struct display *display)
{
	const char *status = read_text(setting_path(display, "status")) ?: "";
	long errors = atol(read_text(format("%s/errors", display->debugfs)) ?: "0");

	if (!strcmp(status, "lost"))
		check_silence(display);
	else if (errors)
		fault(format("%s has had %ld bus errors", display->name, errors),
		      "Check for loose or long wires, or lower the parameter speed.");

	if (!strcmp(status, "dark"))
		fault(format("%s is blanked, idle, or has its backlight off", display->name),
		      format("echo 0 | sudo tee %s/{*/fb*/blank,idle_seconds,*/*/bl_power}",
			     display->path));

	if (is_on_i2c(display))
		check_clock(display);
	check_reset_line(display);
	check_touch_panel(display);
}
