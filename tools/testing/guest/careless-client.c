// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows a file of XRGB8888, makes mistakes, prints what each got, and runs a command.
 *
 *   careless-client FILE COMMAND
 */

#define _GNU_SOURCE
#include <errno.h>

#include "kms.h"

static uint32_t handle, pitch, width, height;

static void report(const char *mistake, int result)
{
	printf("%s: %s\n", mistake, result ? strerrorname_np(errno) : "ok");
}

static int add(uint32_t across, uint32_t down, uint32_t format, uint32_t row, uint32_t offset,
	       uint32_t *id)
{
	uint32_t handles[4] = { handle }, pitches[4] = { row }, offsets[4] = { offset };

	return drmModeAddFB2(card, across, down, format, handles, pitches, offsets, id, 0);
}

static int set(uint32_t fb, uint32_t x, drmModeModeInfo *mode)
{
	return drmModeSetCrtc(card, crtc, fb, x, 0, &connector->connector_id, 1, mode);
}

static void misuse_buffers(void)
{
	uint32_t id;

	report("empty", add(0, height, DRM_FORMAT_XRGB8888, pitch, 0, &id));
	report("short pitch of bits", add(9, height, DRM_FORMAT_R1, 1, 0, &id));
	report("larger than its memory", add(width, 4096, DRM_FORMAT_XRGB8888, pitch, 0, &id));
	report("short pitch", add(width, height, DRM_FORMAT_XRGB8888, 4 * width - 4, 0, &id));
	report("far offset", add(width, height, DRM_FORMAT_XRGB8888, pitch, 1 << 30, &id));
	report("format", add(width, height, DRM_FORMAT_BGR888, pitch, 0, &id));
}

static void misuse_pipeline(uint32_t fb)
{
	drmModeModeInfo mode = connector->modes[0];
	drmModeClip clips[] = { { 900, 900, 999, 999 }, { 5, 5, 65535, 65535 }, { 9, 9, 2, 2 } };
	uint32_t plane = find_plane(), narrow;

	check(add(width - 1, height, DRM_FORMAT_XRGB8888, pitch, 0, &narrow), "ADDFB2");

	report("too small for the mode", set(narrow, 0, &mode));
	report("panned out", set(fb, 1, &mode));
	mode.hdisplay -= 8;
	report("mode", set(fb, 0, &mode));
	mode = connector->modes[0];
	mode.clock = INT32_MAX;
	report("clock", set(fb, 0, &mode));
	mode = connector->modes[0];
	mode.vscan = 4;
	report("rows repeated", set(fb, 0, &mode));
	report("scaling", drmModeSetPlane(card, plane, crtc, fb, 0, 0, 0, width, height, 0, 0,
					  width << 15, height << 15));
	report("plane larger than its buffer",
	       drmModeSetPlane(card, plane, crtc, narrow, 0, 0, 0, width, height, 0, 0, width << 16,
			       height << 16));
	report("clip outside", drmModeDirtyFB(card, fb, &clips[0], 1));
	report("clip across", drmModeDirtyFB(card, fb, &clips[1], 1));
	report("clip backwards", drmModeDirtyFB(card, fb, &clips[2], 1));
}

int main(int argc, char **argv)
{
	uint64_t size, offset;
	uint32_t fb;

	if (argc != 3)
		errx(2, "a file and a command, please");

	open_card();
	width = connector->modes->hdisplay;
	height = connector->modes->vdisplay;
	check(drmModeCreateDumbBuffer(card, width, height, 32, 0, &handle, &pitch, &size),
	      "CREATE");
	check(drmModeMapDumbBuffer(card, handle, &offset), "MAP_DUMB");
	load(map(card, size, offset), pitch, 4 * width, argv[1]);
	check(add(width, height, DRM_FORMAT_XRGB8888, pitch, 0, &fb), "ADDFB2");
	check(set(fb, 0, connector->modes), "SETCRTC");

	misuse_buffers();
	misuse_pipeline(fb);
	run(argv[2]);

	return 0;
}
