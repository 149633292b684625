// SPDX-License-Identifier: GPL-2.0-only
/*
 * Does to the console what a user or a program would, in the steps on its command line.
 *
 *   key=VALUE    press (1), repeat (2) or release (0) Shift, on a keyboard of its own
 *   graphics     put the terminal into KD_GRAPHICS
 *   text         return it to KD_TEXT
 *   run=COMMAND  run a shell command
 */

#include <linux/kd.h>
#include <linux/uinput.h>

#include "client.h"

static int plug_keyboard(void)
{
	int fd = check(open("/dev/uinput", O_WRONLY | O_CLOEXEC), "/dev/uinput");
	struct uinput_setup setup = { .name = "keyboard" };

	check(ioctl(fd, UI_SET_EVBIT, EV_KEY), "UI_SET_EVBIT");
	check(ioctl(fd, UI_SET_KEYBIT, KEY_LEFTSHIFT), "UI_SET_KEYBIT");
	check(ioctl(fd, UI_DEV_SETUP, &setup), "UI_DEV_SETUP");
	check(ioctl(fd, UI_DEV_CREATE), "UI_DEV_CREATE");

	return fd;
}

static void send_key(int keyboard, int value)
{
	struct input_event events[] = {
		{ .type = EV_KEY, .code = KEY_LEFTSHIFT, .value = value },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	check(write(keyboard, events, sizeof(events)), "/dev/uinput");
}

int main(int argc, char **argv)
{
	int tty = check(open("/dev/tty0", O_RDWR | O_NOCTTY | O_CLOEXEC), "/dev/tty0");
	int keyboard = plug_keyboard();

	for (int i = 1; i < argc; i++) {
		char *value = argv[i];
		const char *step = strsep(&value, "=");

		if (value && !strcmp(step, "key"))
			send_key(keyboard, atoi(value));
		else if (!strcmp(step, "graphics"))
			check(ioctl(tty, KDSETMODE, KD_GRAPHICS), "KDSETMODE");
		else if (!strcmp(step, "text"))
			check(ioctl(tty, KDSETMODE, KD_TEXT), "KDSETMODE");
		else if (value && !strcmp(step, "run"))
			run(value);
		else
			errx(2, "unknown step '%s'", step);
	}

	return 0;
}
