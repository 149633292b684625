// SPDX-License-Identifier: GPL-2.0-only
/*
 * "attach" and "detach" make and remove a display on any I2C bus, without a device tree.
 */

#include "adapter.h"
#include "setup.h"

#define POLL_US		20000
#define MOST_POLLS	150

/* Accepts the name of a module, or that of its overlay. */
static const struct module *choose_module(char **words)
{
	const char *names = "";

	for (size_t i = 0; i < module_count; i++) {
		const struct overlay *overlay = plain_setup(modules[i].name, "i2c").overlay;

		if (!overlay)
			continue;

		if (words[0] && !words[1] &&
		    (!strcasecmp(words[0], modules[i].name) || !strcmp(words[0], overlay->name)))
			return &modules[i];
		names = format("%s %s", names, modules[i].name);
	}

	if (words[0] && strpbrk(words[1] ?: words[0], ",="))
		errx(BAD_USAGE, "an attached display takes no parameters; they need an overlay");

	errx(BAD_USAGE, "attach takes the name of one module with I2C:%s\n"
	     "sudo tinyoledctl detect suggests one.", names);
}

static void delete_client(const char *name)
{
	write_text(format("/sys/bus/i2c/devices/i2c-%d/delete_device", atoi(name)),
		   format("0x%s", strchr(name, '-') + 1));
}

static void refuse_taken(const char *client)
{
	const struct module *module = module_of_client(client);
	const char *name = last_part(client);

	if (module && access(format("%s/of_node", client), F_OK))
		errx(FAILED, "%s is already attached as %s; first: sudo tinyoledctl detach -d %s",
		     name, module->name, name);

	errx(FAILED, "%s belongs to the device '%s'; remove its overlay, or give another --address",
	     name, read_text(format("%s/name", client)) ?: "");
}

/* The driver starts the chip in the background. A display that nobody lights stays dark. */
static const char *await_start(const char *client)
{
	const char *status = NULL;

	for (int i = 0; i < MOST_POLLS; i++) {
		status = read_text(format("%s/status", client));
		if (!status || strcmp(status, "dark"))
			break;
		usleep(POLL_US);
	}

	return status;
}

int run_attach(char **words)
{
	const struct module *module = choose_module(words);
	int address = options.address ? parse_address(options.address) : FIRST_ADDRESS;
	struct adapter adapter = choose_adapter();
	const char *client = client_path(&adapter, address), *status;
	const char *new_device = format("%s/new_device", adapter.path);
	struct display display;
	int ret;

	if (access(new_device, W_OK))
		fail(new_device);
	if (client)
		refuse_taken(client);

	ret = adapter_ping(&adapter, address);
	if (ret)
		errx(NO_DISPLAY, "nothing answers at 0x%02x on bus %d.\n%s\n"
		     "The board may need --address 0x%02x; sudo tinyoledctl detect --bus %d tries both.",
		     address, adapter.number, wiring_advice(&adapter, ret), address ^ 1,
		     adapter.number);

	if (access(format("/sys/bus/i2c/drivers/%s", module->driver), F_OK) &&
	    !load_module(module->driver))
		errx(FAILED, "cannot load %s. Is it installed? sudo modprobe %s tells why",
		     module->driver, module->driver);

	write_text(new_device, format("%s 0x%02x", client_name(module), address));
	options.display = format("%d-%04x", adapter.number, address);
	status = await_start(format("%s/%s", adapter.path, options.display));
	if (!status || !strcmp(status, "lost")) {
		const char *said = last_log_line(format(" %s: ", options.display));

		delete_client(options.display);
		errx(FAILED, "the display did not start, and is detached. The driver said: %s",
		     said ?: "nothing; after an update, reboot first");
	}

	display = choose_display();
	printf("%s is attached as %s, on /dev/%s, until the next boot.\n", display.name,
	       module->name, display.fb ?: format("dri/%s", display.card));
	printf("To check its picture: sudo tinyoledctl checkup -d %s\n", display.name);

	return DONE;
}

static bool is_meant(const char *name)
{
	if (options.display && strcmp(options.display, name))
		return false;
	if (options.bus && parse_bus(options.bus) != atoi(name))
		return false;

	return !options.address ||
	       parse_address(options.address) == strtol(strchr(name, '-') + 1, NULL, 16);
}

/* This also finds a device whose driver has been unloaded. */
int run_detach(char **words)
{
	glob_t clients = matches("/sys/bus/i2c/devices/[0-9]*-*");
	const char *attached = NULL, *from_overlay = NULL;

	if (options.display && !first_match(format("/sys/bus/i2c/devices/%s", options.display)))
		options.display = choose_display().name;

	for (size_t i = 0; i < clients.gl_pathc; i++) {
		const char *client = clients.gl_pathv[i], *name = last_part(client);

		if (!module_of_client(client) || !is_meant(name))
			continue;

		if (!access(format("%s/of_node", client), F_OK))
			from_overlay = name;
		else if (attached)
			errx(BAD_USAGE, "several displays are attached; choose one: -d %s or -d %s",
			     attached, name);
		else
			attached = name;
	}

	if (!attached && from_overlay)
		errx(FAILED, "%s comes from an overlay; remove it from config.txt, and reboot",
		     from_overlay);
	if (!attached)
		errx(NO_DISPLAY, "no such display is attached; see tinyoledctl list");

	delete_client(attached);

	return DONE;
}
