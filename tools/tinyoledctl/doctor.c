// SPDX-License-Identifier: GPL-2.0-only
/*
 * "doctor" checks each step from config.txt to the glass, and names each fault.
 */

#include <ftw.h>

#include "doctor.h"

static bool *in_tree;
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
	for (size_t i = 0; i < module_count; i++) {
		if (!strcmp(compatible, modules[i].compatible)) {
			in_tree[i] = true;
			nodes++;
			check_node(&modules[i], format("%.*s", place->base - 1, path));
		}
	}

	return 0;
}

static void visit_attached_displays(void)
{
	struct display *displays;

	for (size_t i = find_displays(&displays); i--;) {
		if (is_attached(&displays[i])) {
			nodes++;
			check_display(&displays[i]);
		}
	}
}

static void report_no_display(void)
{
	if (access(config_path(), F_OK) && !options.config)
		fault("there is no config.txt, and no display is attached",
		      "This finds a board on I2C: sudo tinyoledctl detect");
	else
		fault(format("%s has no tinyoled overlay", config_path()),
		      "Add your module's line, such as dtoverlay=tinyoled-ssd1306-i2c, and reboot.");
}

int run_doctor(char **words)
{
	in_tree = allocate(module_count, sizeof(*in_tree));

	nftw(DEVICE_TREE, visit, 16, FTW_PHYS);
	visit_attached_displays();

	if (!check_config(in_tree) && !nodes)
		report_no_display();

	if (!faults)
		puts("Found no fault. For a missing or wrong picture, try: tinyoledctl pattern\n"
		     "To find the parameter that cures it: sudo tinyoledctl checkup");
	if (geteuid())
		puts("With sudo it also sees the error counters and the kernel's log.");

	return faults ? FAILED : DONE;
}
