// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows test cards through DRM. That keeps the console and the users of /dev/fbN off the glass,
 * and brings their picture back when the program ends.
 */

#include <sys/mman.h>

#include <drm_fourcc.h>
#include <xf86drm.h>

#include "takeover.h"

struct takeover take_over(const struct display *display)
{
	const char *path = format("/dev/dri/%s", display->card);
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	int card = open(path, O_RDWR | O_CLOEXEC);
	struct takeover takeover = { path, card };
	const drmModeModeInfo *mode;
	drmModeRes *pipeline;
	uint64_t size, offset;

	pipeline = card < 0 ? NULL : drmModeGetResources(card);
	takeover.connector = pipeline ? drmModeGetConnector(card, pipeline->connectors[0]) : NULL;
	if (!takeover.connector || !takeover.connector->count_modes)
		fail(path);
	if (!drmIsMaster(card))
		errx(FAILED, "another program has %s; sudo fuser -v %s names it", path, path);

	mode = takeover.connector->modes;
	if (drmModeCreateDumbBuffer(card, mode->hdisplay, mode->vdisplay, 8, 0, handles, pitches,
				    &size) || drmModeMapDumbBuffer(card, handles[0], &offset))
		fail(path);

	takeover.pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, offset);
	if (takeover.pixels == MAP_FAILED)
		fail(path);

	if (drmModeAddFB2(card, mode->hdisplay, mode->vdisplay, DRM_FORMAT_R8, handles, pitches,
			  offsets, &takeover.fb, 0))
		fail(path);

	takeover.crtc = pipeline->crtcs[0];
	takeover.pitch = pitches[0];

	return takeover;
}

/* @canvas has the size of the display. This returns when the picture has been sent. */
void takeover_show(struct takeover *takeover, const struct canvas *canvas)
{
	drmModeConnector *connector = takeover->connector;
	int ret;

	for (int y = 0; y < canvas->height; y++)
		memcpy(takeover->pixels + y * takeover->pitch, canvas_at(canvas, 0, y),
		       canvas->width);

	if (takeover->shown)
		ret = drmModeDirtyFB(takeover->fd, takeover->fb, NULL, 0);
	else
		ret = drmModeSetCrtc(takeover->fd, takeover->crtc, takeover->fb, 0, 0,
				     &connector->connector_id, 1, connector->modes);
	if (ret)
		fail(takeover->path);

	takeover->shown = true;
}
