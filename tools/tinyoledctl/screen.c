// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts a canvas on /dev/fbN, in whichever mode another program has left it.
 */

#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include <linux/fb.h>

#include "canvas.h"

#define GRAYS 256

/* Reads what the glass shows from the driver. On failure, errno has the cause. */
bool read_glass(const struct display *display, struct canvas *glass)
{
	int width, height, brightest, header;
	size_t len;
	char *pgm = read_bytes(setting_path(display, "screenshot"), &len);

	if (!pgm)
		return false;

	errno = EPROTO;
	if (sscanf(pgm, "P5 %4d %4d %3d%n", &width, &height, &brightest, &header) != 3 ||
	    width < 1 || height < 1 || brightest < 1 || len != header + 1 + (size_t)width * height)
		return false;

	*glass = canvas_new(width, height);
	glass->levels = brightest + 1;
	for (size_t i = 0; i < canvas_size(glass); i++)
		glass->pixels[i] = (uint8_t)pgm[header + 1 + i] * WHITE / brightest;
	free(pgm);

	return true;
}

static void read_mode(const struct screen *screen, struct fb_var_screeninfo *var,
		      struct fb_fix_screeninfo *fix)
{
	if (ioctl(screen->fd, FBIOGET_VSCREENINFO, var) ||
	    ioctl(screen->fd, FBIOGET_FSCREENINFO, fix))
		fail(screen->path);

	if (var->bits_per_pixel != 1 && (var->bits_per_pixel % 8 || var->bits_per_pixel > 32))
		errx(FAILED, "%s has %u bits a pixel; fbset -depth 32 changes that", screen->path,
		     var->bits_per_pixel);
}

struct screen screen_open(const struct display *display)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	struct screen screen;
	struct canvas glass;

	if (!display->fb)
		errx(FAILED, "%s has no /dev/fbN: the kernel's fbdev emulation is off",
		     display->name);

	screen.path = format("/dev/%s", display->fb);
	screen.fd = open(screen.path, O_RDWR | O_CLOEXEC);
	if (screen.fd < 0)
		fail(screen.path);

	read_mode(&screen, &var, &fix);
	screen.canvas = canvas_new(var.xres, var.yres);
	screen.canvas.round = strstr(display->compatible, "rex128128d");
	/* If the driver does not tell, two levels look right on any glass. */
	if (var.bits_per_pixel > 1 && read_glass(display, &glass))
		screen.canvas.levels = glass.levels;

	if (flock(screen.fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
		warnx("another tinyoledctl also draws on %s; if it is the status page: %s",
		      display->name, "sudo systemctl stop tinyoled-status");

	return screen;
}

/* Opens the screen for a picture that is to be seen now, and tells the user if it will not be. */
struct screen screen_claim(const struct display *display)
{
	const char *power = read_text(setting_path(display, "bl_power"));
	struct screen screen = screen_open(display);
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;

	/* Panning to the same place changes nothing, but fails while a DRM client has the glass. */
	read_mode(&screen, &var, &fix);
	if (ioctl(screen.fd, FBIOPAN_DISPLAY, &var) && errno == EBUSY)
		errx(FAILED, "another program has /dev/dri/%s; sudo fuser -v /dev/dri/%s names it",
		     display->card, display->card);

	if (power && atoi(power))
		warnx("%s is off; tinyoledctl on turns it on", display->name);

	return screen;
}

/* Finds the entry of the colour map that is nearest to each gray. */
static void map_grays(const struct screen *screen, uint32_t *values)
{
	uint16_t red[GRAYS], green[GRAYS], blue[GRAYS];
	struct fb_cmap map = { .len = GRAYS, .red = red, .green = green, .blue = blue };

	if (ioctl(screen->fd, FBIOGETCMAP, &map))
		fail(screen->path);

	for (int gray = 0; gray < GRAYS; gray++) {
		int least = GRAYS;

		for (int i = 0; i < GRAYS; i++) {
			int error = abs(luma(red[i] >> 8, green[i] >> 8, blue[i] >> 8) - gray);

			if (error < least) {
				least = error;
				values[gray] = i;
			}
		}
	}
}

static uint32_t channel(const struct fb_bitfield *field, uint32_t gray)
{
	return gray << field->length >> 8 << field->offset;
}

/* Finds the value of a pixel for each gray. */
static void encode_grays(const struct screen *screen, const struct fb_var_screeninfo *var,
			 const struct fb_fix_screeninfo *fix, uint32_t *values)
{
	for (int gray = 0; gray < GRAYS; gray++) {
		if (var->bits_per_pixel <= 8)
			values[gray] = gray >> (8 - var->bits_per_pixel);
		else
			values[gray] = channel(&var->red, gray) | channel(&var->green, gray) |
				       channel(&var->blue, gray) | channel(&var->transp, WHITE);
	}

	if (var->bits_per_pixel == 8 && fix->visual == FB_VISUAL_PSEUDOCOLOR)
		map_grays(screen, values);
}

/* One write carries the whole picture, so that the driver can see that it has scrolled. */
void screen_show(const struct screen *screen)
{
	const struct canvas *canvas = &screen->canvas;
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	uint32_t values[GRAYS];
	ssize_t size, written;
	uint8_t *rows;

	read_mode(screen, &var, &fix);
	if ((var.xoffset + canvas->width) * var.bits_per_pixel > fix.line_length * 8)
		errx(FAILED, "another program has changed the size of %s", screen->path);

	encode_grays(screen, &var, &fix, values);
	size = fix.line_length * canvas->height;
	rows = allocate(size, 1);

	for (int y = 0; y < canvas->height; y++) {
		uint8_t *row = rows + y * fix.line_length;

		for (int x = 0; x < canvas->width; x++) {
			unsigned int bit = (var.xoffset + x) * var.bits_per_pixel;
			uint32_t value = values[*canvas_at(canvas, x, y)] << bit % 8;

			/* Every depth has its lowest bit first. */
			for (uint8_t *byte = row + bit / 8; value; value >>= 8)
				*byte++ |= value;
		}
	}

	written = pwrite(screen->fd, rows, size, (off_t)var.yoffset * fix.line_length);
	if (written < 0)
		fail(screen->path);
	if (written != size)
		errx(FAILED, "%s took only a part of the picture", screen->path);

	free(rows);
}

/* Leaves the picture for a time. Returns false if a signal asks the program to end. */
bool screen_hold(int milliseconds)
{
	static const int endings[] = { SIGHUP, SIGINT, SIGTERM };
	struct timespec time = { milliseconds / 1000, milliseconds % 1000 * 1000000 };
	sigset_t signals;

	sigemptyset(&signals);
	for (size_t i = 0; i < COUNT(endings); i++) {
		struct sigaction action;

		/* nohup has a signal ignored, and it must stay so. */
		if (!sigaction(endings[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&signals, endings[i]);
	}
	sigprocmask(SIG_BLOCK, &signals, NULL);

	return sigtimedwait(&signals, NULL, &time) < 0;
}
