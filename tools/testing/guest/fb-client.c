// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maps /dev/fb0, takes the steps on its command line, and exits at once.
 *
 *   load=FILE    copy rows of pixels to the top of the mapping
 *   animate=N    fill it with new noise, N times at 60 a second
 *   vsync=N      wait for N vertical syncs, and print how many nanoseconds that took
 *   run=COMMAND  run a shell command
 */

#include <linux/fb.h>

#include "client.h"

static void animate(char *memory, size_t size, int frames)
{
	long long due_ns = now_ns();

	while (frames--) {
		for (size_t i = 0; i < size; i += 4)
			memset(memory + i, random(), 4);
		due_ns += 1000000000 / 60;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
				&(struct timespec){ due_ns / 1000000000, due_ns % 1000000000 },
				NULL);
	}
}

static void await_syncs(int fd, int count)
{
	long long started_ns = now_ns();

	while (count--)
		check(ioctl(fd, FBIO_WAITFORVSYNC, &(int){ 0 }), "FBIO_WAITFORVSYNC");
	printf("%lld\n", now_ns() - started_ns);
}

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
		else if (value && !strcmp(step, "animate"))
			animate(memory, fixed.smem_len, atoi(value));
		else if (value && !strcmp(step, "vsync"))
			await_syncs(fd, atoi(value));
		else if (value && !strcmp(step, "run"))
			run(value);
		else
			errx(2, "unknown step '%s'", step);
	}

	return 0;
}
