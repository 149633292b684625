// SPDX-License-Identifier: GPL-2.0-only
/*
 * A dial for the round module: the knob turns it, and a touch resets it.
 *
 *   cc dial.c $(pkg-config --cflags --libs libdrm) -lm -o dial
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <drm_fourcc.h>
#include <linux/input.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define SIDE	128
#define CLICKS	30

static int is_display(int fd, const char *wanted)
{
	drmVersion *version = drmGetVersion(fd);
	int found = version && !strcmp(version->name, wanted);

	drmFreeVersion(version);

	return found;
}

static int is_input(int fd, const char *wanted)
{
	char name[64] = "";

	return ioctl(fd, EVIOCGNAME(sizeof(name) - 1), name) > 0 && strstr(name, wanted);
}

/* The numbers of cards and event nodes change from boot to boot, so search by name. */
static int find(const char *pattern, int (*matches)(int fd, const char *name), const char *name)
{
	glob_t paths = {};

	glob(pattern, 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		int fd = open(paths.gl_pathv[i], O_RDWR | O_CLOEXEC);

		if (fd >= 0 && matches(fd, name)) {
			globfree(&paths);
			return fd;
		}
		close(fd);
	}

	errx(1, "found no %s that I may open in %s", name, pattern);
}

/* A ring of marks that light up to the value, and a pointer */
static void draw(uint8_t *pixels, uint32_t pitch, int value)
{
	double pointer = 2 * M_PI * value / CLICKS;

	for (int y = 0; y < SIDE; y++) {
		for (int x = 0; x < SIDE; x++) {
			double right = x - (SIDE - 1) / 2.0, up = (SIDE - 1) / 2.0 - y;
			double along = right * sin(pointer) + up * cos(pointer);
			double beside = right * cos(pointer) - up * sin(pointer);
			double mark = fmod(atan2(right, up) / (2 * M_PI) + 1, 1) * CLICKS;
			double radius = hypot(right, up);
			uint8_t gray = 0;

			if (radius > 50 && radius < 62 && fabs(mark - round(mark)) < 0.3)
				gray = lround(mark) % CLICKS <= value ? 255 : 64;
			else if (radius < 7 || (along > 0 && along < 44 && fabs(beside) < 2))
				gray = 255;
			pixels[y * pitch + x] = gray;
		}
	}
}

int main(void)
{
	int card = find("/dev/dri/card*", is_display, "tinyoled");
	struct pollfd inputs[] = {
		{ .fd = find("/dev/input/event*", is_input, "knob"), .events = POLLIN },
		{ .fd = find("/dev/input/event*", is_input, "IT7259"), .events = POLLIN },
	};
	drmModeRes *pipeline = drmModeGetResources(card);
	drmModeConnector *connector = drmModeGetConnector(card, pipeline->connectors[0]);
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {}, fb;
	uint64_t size, offset;
	uint8_t *pixels;
	int value = 0;

	if (drmModeCreateDumbBuffer(card, SIDE, SIDE, 8, 0, handles, pitches, &size) ||
	    drmModeMapDumbBuffer(card, handles[0], &offset) ||
	    drmModeAddFB2(card, SIDE, SIDE, DRM_FORMAT_R8, handles, pitches, offsets, &fb, 0) ||
	    drmModeSetCrtc(card, pipeline->crtcs[0], fb, 0, 0, &connector->connector_id, 1,
			   connector->modes))
		err(1, "cannot take over the display");

	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, offset);
	if (pixels == MAP_FAILED)
		err(1, "mmap");

	for (;;) {
		/* Redraw everything; the driver finds what has changed. */
		draw(pixels, pitches[0], value);
		if (drmModeDirtyFB(card, fb, NULL, 0) || poll(inputs, 2, -1) < 0)
			err(1, "lost the display");

		for (int i = 0; i < 2; i++) {
			struct input_event events[64], *event = events;
			ssize_t len = 0;

			if (inputs[i].revents)
				len = read(inputs[i].fd, events, sizeof(events));
			if (len < 0)
				err(1, "lost an input");

			for (; len > 0; len -= sizeof(*event), event++) {
				if (event->type == EV_REL)
					value = (value + event->value + CLICKS) % CLICKS;
				else if (event->type == EV_KEY && event->value)
					value = 0;
			}
		}
	}
}
