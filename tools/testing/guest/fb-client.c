// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maps /dev/fb0, takes the steps on its command line, and exits at once.
 *
 *   load=FILE    copy rows of pixels to the top of the mapping
 *   run=COMMAND  run a shell command
 */

#include <linux/fb.h>

#include "client.h"

int main(int argc, char **argv)
{
	int fd = check(open("/dev/fb0", O_RDWR | O_CLOEXEC), "/dev/fb0");
	struct fb_fix_screeninfo fixed;
	char *memory;

	check(ioctl(fd, FBIOGET_FSCREENINFO, &fixed), "FBIOGET_FSCREENINFO");
	memory = map(fd, fixed.smem_len, 0);

	for (int i = 1; i < argc; i++) {
		char *value = argv[i];
		const char *step = strsep(&value, "=");

		if (value && !strcmp(step, "load"))
			load(memory, fixed.line_length, fixed.line_length, value);
		else if (value && !strcmp(step, "run"))
			run(value);
		else
			errx(2, "unknown step '%s'", step);
	}

	return 0;
}
