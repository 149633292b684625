// SPDX-License-Identifier: GPL-2.0-only
/*
 * "clear", "on", "off" and "screenshot".
 */

#include <sys/ioctl.h>

#include <linux/fb.h>
#include <png.h>

#include "canvas.h"

#define BACKLIGHT_ON	"0"
#define BACKLIGHT_OFF	"4"

/* The driver gives the picture in parts, so it is whole only if it reads the same twice. */
#define SCREENSHOT_TRIES 20

int run_clear(char **words)
{
	struct display display = choose_display();
	struct screen screen = screen_claim(&display);

	screen_show(&screen);

	return DONE;
}

int run_off(char **words)
{
	struct display display = choose_display();

	write_text(setting_path(&display, "bl_power"), BACKLIGHT_OFF);

	return DONE;
}

int run_on(char **words)
{
	struct display display = choose_display();
	int fd = display.fb ? open(format("/dev/%s", display.fb), O_RDWR | O_CLOEXEC) : -1;
	const char *status;

	write_text(setting_path(&display, "bl_power"), BACKLIGHT_ON);

	/* A program or the console may also have blanked it. The status shows a failure. */
	if (fd >= 0)
		ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK);

	status = read_text(setting_path(&display, "status")) ?: "";
	if (!strcmp(status, "lost"))
		errx(FAILED, "%s does not answer; sudo tinyoledctl doctor finds out why",
		     display.name);
	if (!strcmp(status, "dark"))
		errx(FAILED, "%s stays dark: idle_seconds has passed, or a program keeps it off",
		     display.name);

	return DONE;
}

static struct canvas take_screenshot(const struct display *display)
{
	struct canvas glass = {}, before;

	for (int i = 0; i < SCREENSHOT_TRIES; i++) {
		before = glass;
		if (!read_glass(display, &glass)) {
			if (errno == ENOENT)
				errx(FAILED, "the loaded driver is too old for this; sudo reboot");
			fail(setting_path(display, "screenshot"));
		}
		if (before.pixels && !memcmp(before.pixels, glass.pixels, canvas_size(&glass)))
			break;
	}

	return glass;
}

int run_screenshot(char **words)
{
	png_image png = { .version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_GRAY };
	const char *path = words[0], *suffix, *status;
	struct display display;
	struct canvas glass;
	FILE *file;

	if (!path || words[1])
		errx(BAD_USAGE, "screenshot takes one FILE.png, or - for standard output");

	suffix = strrchr(last_part(path), '.');
	if (suffix && strcasecmp(suffix, ".png"))
		errx(BAD_USAGE, "a screenshot is a PNG file, so its name cannot end in %s", suffix);

	display = choose_display();
	glass = take_screenshot(&display);
	status = read_text(setting_path(&display, "status"));
	if (status && strcmp(status, "lit"))
		warnx("%s is %s, so the screenshot is black", display.name, status);

	file = strcmp(path, "-") ? fopen(path, "we") : stdout;
	png.width = glass.width;
	png.height = glass.height;
	if (!file || !png_image_write_to_stdio(&png, file, 0, glass.pixels, 0, NULL) ||
	    fflush(file))
		fail(path);

	return DONE;
}
