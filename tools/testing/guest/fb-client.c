// SPDX-License-Identifier: GPL-2.0-only
/*
 * Opens /dev/fb0, takes the steps on its command line, and exits at once. The
 * first step that draws maps the device.
 *
 *   depth=BITS   ask for a depth, with the colour fields zero
 *   rows=N       ask for a virtual height
 *   pan=ROW      show the page that starts at this row
 *   move=ROW     the same, but through FBIOPUT_VSCREENINFO
 *   colours=FILE set a colour map of 256 16-bit reds, then greens, then blues
 *   info         print depth, visual, pitch, length, virtual height and colour fields
 *   map          only map it
 *   at=ROW       let the later steps draw from this row
 *   load=FILE    copy rows of pixels to the mapping
 *   fill=BYTE    fill one screen of the mapping
 *   animate=N    fill it with new noise, N times at 60 a second
 *   vsync=N      wait for N vertical syncs, and print how many nanoseconds that took
 *   sleep=MS     wait
 *   print=FILE   print it
 *   run=COMMAND  run a shell command
 */

#include <linux/fb.h>

#include "client.h"

static struct fb_fix_screeninfo fixed;
static struct fb_var_screeninfo var;
static char *mapping;
static int fd, first_row;

static void get_mode(void)
{
	check(ioctl(fd, FBIOGET_FSCREENINFO, &fixed), "FBIOGET_FSCREENINFO");
	check(ioctl(fd, FBIOGET_VSCREENINFO, &var), "FBIOGET_VSCREENINFO");
}

static void put_mode(void)
{
	check(ioctl(fd, FBIOPUT_VSCREENINFO, &var), "FBIOPUT_VSCREENINFO");
	get_mode();
	mapping = NULL;
}

static char *pixels(void)
{
	if (!mapping)
		mapping = map(fd, fixed.smem_len, 0);

	return mapping + first_row * fixed.line_length;
}

static void set_depth(int bits)
{
	var.bits_per_pixel = bits;
	var.red = (struct fb_bitfield){};
	var.green = var.red;
	var.blue = var.red;
	var.transp = var.red;
	put_mode();
}

static void set_colours(const char *path)
{
	__u16 parts[3][256];
	struct fb_cmap cmap = { .len = 256, .red = parts[0], .green = parts[1], .blue = parts[2] };

	load((char *)parts, 0, sizeof(parts), path);
	check(ioctl(fd, FBIOPUTCMAP, &cmap), "FBIOPUTCMAP");
}

static void print_mode(void)
{
	printf("%u %u %u %u %u %u/%u,%u/%u,%u/%u,%u/%u\n", var.bits_per_pixel, fixed.visual,
	       fixed.line_length, fixed.smem_len, var.yres_virtual, var.red.length, var.red.offset,
	       var.green.length, var.green.offset, var.blue.length, var.blue.offset,
	       var.transp.length, var.transp.offset);
}

static void print_file(const char *path)
{
	FILE *file = fopen(path, "rb");
	int byte;

	if (!file)
		err(1, "%s", path);

	while ((byte = getc(file)) != EOF)
		putchar(byte);
	fclose(file);
}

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

static void await_syncs(int count)
{
	long long started_ns = now_ns();

	while (count--)
		check(ioctl(fd, FBIO_WAITFORVSYNC, &(int){ 0 }), "FBIO_WAITFORVSYNC");
	printf("%lld\n", now_ns() - started_ns);
}

static void take_step(const char *step, const char *value)
{
	size_t size = var.yres * fixed.line_length;
	int number = atoi(value);

	if (!strcmp(step, "depth")) {
		set_depth(number);
	} else if (!strcmp(step, "rows")) {
		var.yres_virtual = number;
		put_mode();
	} else if (!strcmp(step, "pan")) {
		var.yoffset = number;
		check(ioctl(fd, FBIOPAN_DISPLAY, &var), "FBIOPAN_DISPLAY");
	} else if (!strcmp(step, "move")) {
		var.yoffset = number;
		put_mode();
	} else if (!strcmp(step, "colours")) {
		set_colours(value);
	} else if (!strcmp(step, "info")) {
		print_mode();
	} else if (!strcmp(step, "map")) {
		pixels();
	} else if (!strcmp(step, "at")) {
		first_row = number;
	} else if (!strcmp(step, "load")) {
		load(pixels(), fixed.line_length, fixed.line_length, value);
	} else if (!strcmp(step, "fill")) {
		memset(pixels(), number, size);
	} else if (!strcmp(step, "animate")) {
		animate(pixels(), size, number);
	} else if (!strcmp(step, "vsync")) {
		await_syncs(number);
	} else if (!strcmp(step, "sleep")) {
		usleep(1000 * number);
	} else if (!strcmp(step, "print")) {
		print_file(value);
	} else if (!strcmp(step, "run")) {
		run(value);
	} else {
		errx(2, "unknown step '%s'", step);
	}
}

int main(int argc, char **argv)
{
	fd = check(open("/dev/fb0", O_RDWR | O_CLOEXEC), "/dev/fb0");
	get_mode();

	for (int i = 1; i < argc; i++) {
		char *value = argv[i];
		const char *step = strsep(&value, "=");

		take_step(step, value ?: "");
	}

	return 0;
}
