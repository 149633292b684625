// SPDX-License-Identifier: GPL-2.0-only
/*
 * "console": moves a virtual terminal onto the display, and off again.
 */

#include <sys/ioctl.h>

#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#include "tinyoledctl.h"

/* The kernel takes glyphs at this pitch. */
#define FONT_ROWS 32

static int open_node(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);

	if (fd < 0)
		fail(path);

	return fd;
}

static void bind_fbcon(const char *state)
{
	glob_t names = matches("/sys/class/vtconsole/*/name");

	for (size_t i = 0; i < names.gl_pathc; i++) {
		if (strstr(read_text(names.gl_pathv[i]) ?: "", "frame buffer"))
			write_text(format("%.*sbind", (int)strlen(names.gl_pathv[i]) - 4,
					  names.gl_pathv[i]), state);
	}
}

static void map(int fb_fd, int tty, const char *fb)
{
	struct fb_con2fbmap mapping = { .console = tty, .framebuffer = atoi(fb + strlen("fb")) };

	if (ioctl(fb_fd, FBIOPUT_CON2FBMAP, &mapping))
		fail("cannot move the console");
}

/* @name names one of the kernel's fonts, or is NULL for the default font. */
static int set_kernel_font(int tty_fd, const char *name)
{
	struct console_font_op font = { .op = KD_FONT_OP_SET_DEFAULT,
					.data = (unsigned char *)name };

	return ioctl(tty_fd, KDFONTOP, &font);
}

static int set_small_font(int tty_fd)
{
	static unsigned char rows[256 * FONT_ROWS];
	struct console_font_op font = {
		.op = KD_FONT_OP_SET,
		.width = GLYPH_WIDTH,
		.height = GLYPH_HEIGHT,
		.charcount = 256,
		.data = rows,
	};

	for (size_t i = 0; i < sizeof(rows); i++)
		rows[i] = glyph_row(i / FONT_ROWS, i % FONT_ROWS);

	return ioctl(tty_fd, KDFONTOP, &font);
}

/* An older driver has no such setting, and its console always shares the display. */
static void set_sharing(const struct display *display, bool share)
{
	const char *path = setting_path(display, "console");
	const char *now = read_text(path);

	if (now && (share || strstr(now, "share")))
		write_text(path, share ? "share" : "auto");
}

static void put_on(const struct display *display, int fb_fd, int tty_fd, int tty)
{
	bool small = display->width / 8 < 16 || display->height / 8 < 5;
	struct winsize size = {};

	if (options.font)
		small = !strcmp(options.font, "4x6");

	bind_fbcon("1");
	map(fb_fd, tty, display->fb);
	if (ioctl(tty_fd, VT_ACTIVATE, tty) || ioctl(tty_fd, VT_WAITACTIVE, tty))
		fail("cannot switch to the console");

	/* Not every kernel has the larger font. */
	if ((small || set_kernel_font(tty_fd, "VGA8x8")) && set_small_font(tty_fd))
		fail("cannot set the font");

	set_sharing(display, true);
	ioctl(tty_fd, TIOCGWINSZ, &size);
	printf("tty%d is on %s, with %u columns and %u lines.\n", tty, display->name, size.ws_col,
	       size.ws_row);
}

/* Returns a framebuffer that does not belong to an OLED, or NULL. */
static const char *find_monitor(void)
{
	glob_t fbs = matches("/sys/class/graphics/fb[0-9]*");

	for (size_t i = 0; i < fbs.gl_pathc; i++) {
		if (!strstr(read_text(format("%s/name", fbs.gl_pathv[i])) ?: "", "tinyoled"))
			return last_part(fbs.gl_pathv[i]);
	}

	return NULL;
}

static void take_off(const struct display *display, int fb_fd, int tty_fd)
{
	static const char black[4096];
	const char *monitor = find_monitor();
	bool moved = false;

	set_sharing(display, false);
	for (int tty = 1; tty <= MAX_NR_CONSOLES; tty++) {
		struct fb_con2fbmap mapping = { .console = tty };

		if (ioctl(fb_fd, FBIOGET_CON2FBMAP, &mapping) ||
		    strcmp(format("fb%u", mapping.framebuffer), display->fb))
			continue;

		moved = true;
		if (monitor)
			map(fb_fd, tty, monitor);
	}
	if (!moved)
		return;

	if (monitor)
		set_kernel_font(tty_fd, NULL);
	else
		bind_fbcon("0");

	while (write(fb_fd, black, sizeof(black)) > 0)
		;
}

int run_console(char **words)
{
	struct display display;
	struct vt_stat state;
	int fb_fd, tty_fd, tty;

	if (!words[0] || words[1] || (strcmp(words[0], "on") && strcmp(words[0], "off")))
		errx(BAD_USAGE, "console takes on or off");
	if (options.font && strcmp(options.font, "4x6") && strcmp(options.font, "8x8"))
		errx(BAD_USAGE, "--font is '%s', not 4x6 or 8x8", options.font);

	display = choose_display();
	if (!display.fb)
		errx(FAILED, "%s has no /dev/fbN: the kernel's fbdev emulation is off",
		     display.name);

	if (ioctl(open_node("/dev/tty0"), VT_GETSTATE, &state))
		fail("/dev/tty0");
	tty = options.tty ?: state.v_active;
	tty_fd = open_node(format("/dev/tty%d", tty));
	fb_fd = open_node(format("/dev/%s", display.fb));

	if (!strcmp(words[0], "on"))
		put_on(&display, fb_fd, tty_fd, tty);
	else
		take_off(&display, fb_fd, tty_fd);

	return DONE;
}
