// SPDX-License-Identifier: GPL-2.0-only
/*
 * "report". It leaves out serial numbers, host names, and lines that are not about displays.
 */

#include <regex.h>
#include <sys/utsname.h>

#include "doctor.h"

/* Prints the lines of @text that match an extended regular expression. */
static void section(const char *title, char *text, const char *wanted)
{
	regex_t pattern;

	printf("\n== %s\n", title);
	if (!text)
		puts("(not readable)");
	if (regcomp(&pattern, wanted, REG_EXTENDED | REG_NOSUB))
		fail("memory");

	for (char *line; (line = strsep(&text, "\n"));) {
		if (!regexec(&pattern, line, 0, NULL, 0))
			puts(line);
	}
	regfree(&pattern);
}

int run_report(char **words)
{
	struct utsname system;

	uname(&system);
	printf("tinyoledctl " VERSION "\nLinux %s %s, pages of %d bytes\n%s\n", system.release,
	       system.machine, getpagesize(),
	       read_text("/sys/firmware/devicetree/base/model") ?: "No device tree");

	section("System", read_text("/etc/os-release"), "^PRETTY_NAME");
	section(config_path(), read_text(config_path()), "^[ \t]*(\\[|dt|include|enable_uart)");
	section("Modules", read_text("/proc/modules"), "^(tinyoled|it7259|ec35ah|ssd130|fb_|drm)");
	section("GPIOs", read_text("/sys/kernel/debug/gpio"), "^gpiochip|\\|");
	section("Kernel log", kernel_log(), "tinyoled|it7259|ec35ah|i2c|spi|serial");

	puts("\n== Displays");
	fflush(stdout);
	run_list(words);
	puts("\n== Doctor");
	run_doctor(words);
	puts("\nPlease add the module's markings, its wiring, and a photo of: tinyoledctl pattern");

	return DONE;
}
