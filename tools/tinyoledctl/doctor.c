// SPDX-License-Identifier: GPL-2.0-only
/*
 * "doctor" follows the way from config.txt to the glass, and names what blocks it.
 */

#include <ftw.h>

#include "doctor.h"

const struct module modules[] = {
	{ "oed042", "osptek,oed042-7240w006", "tinyoled-ssd1315", "i2c spi" },
	{ "rex128128d", "raystar,rex128128d", "tinyoled-ssd1327", "i2c spi" },
	{ "weo012864u", "winstar,weo012864u", "tinyoled-ssd1357", "i2c spi" },
	{ "wea160128b", "winstar,wea160128b", "tinyoled-ch1120", "spi" },
	{ "acm041b", "amson,acm041b", "tinyoled-acm041b", "uart" },
	{ "ssd1306", "tinyoled,ssd1306-board", "tinyoled-ssd1315", "i2c spi" },
	{ "ssd1309", "tinyoled,ssd1309-board", "tinyoled-ssd1315", "i2c spi" },
	{ "sh1106", "tinyoled,sh1106-board", "tinyoled-ssd1315", "i2c spi" },
	{ "waveshare-1in5", "waveshare,oled-1in5", "tinyoled-ssd1327", "i2c spi" },
	{ }
};

static bool in_tree[COUNT(modules)];
static int nodes, faults;

void fault(const char *what, const char *cure)
{
	printf("Fault: %s.\n    %s\n", what, cure);
	faults++;
}

void advise(const char *what, const char *cure)
{
	printf("Note: %s.\n    %s\n", what, cure);
}

static int visit(const char *path, const struct stat *status, int kind, struct FTW *place)
{
	const char *compatible;

	if (strcmp(path + place->base, "compatible"))
		return 0;

	compatible = read_text(path) ?: "";
	for (size_t i = 0; modules[i].name; i++) {
		if (!strcmp(compatible, modules[i].compatible)) {
			in_tree[i] = true;
			nodes++;
			check_node(&modules[i], format("%.*s", place->base - 1, path));
		}
	}

	return 0;
}

int run_doctor(char **words)
{
	nftw("/sys/firmware/devicetree/base", visit, 16, FTW_PHYS);

	if (!check_config(in_tree) && !nodes)
		fault(format("%s has no tinyoled overlay", config_path()),
		      "Add your module's line, such as dtoverlay=tinyoled-ssd1306-i2c, and reboot.");

	if (!faults)
		puts("Found no fault. For a missing or wrong picture, try: tinyoledctl pattern");
	if (geteuid())
		puts("With sudo it also sees the error counters and the kernel's log.");

	return faults ? FAILED : DONE;
}
