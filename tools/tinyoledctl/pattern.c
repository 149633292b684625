// SPDX-License-Identifier: GPL-2.0-only
/*
 * "pattern" shows a test card. Its border reveals a wrong offset, its word a mirrored or
 * turned picture, its diagonal a wrong order of rows or pixels, and its ramp wrong grays.
 */

#include <sys/mman.h>

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "canvas.h"

static void draw(const struct canvas *canvas)
{
	static const char word[] = "TOP";
	int width = canvas->width, height = canvas->height, side = width < height ? width : height;
	int zoom = side < 24 ? 1 : side / 24, step = width * 3 / 4 / 16, slope = side / 4;
	int left = (width - (3 * GLYPH_WIDTH - 1) * zoom) / 2;

	canvas_fill(canvas, 0, 0, width, height, WHITE);
	canvas_fill(canvas, 1, 1, width - 2, height - 2, BLACK);

	for (int x = 0; x < 3 * GLYPH_WIDTH; x++) {
		for (int y = 0; y < GLYPH_HEIGHT; y++) {
			if (glyph_row(word[x / GLYPH_WIDTH], y) << x % GLYPH_WIDTH & 0x80)
				canvas_fill(canvas, left + x * zoom, height / 8 + y * zoom, zoom,
					    zoom, WHITE);
		}
	}

	for (int i = 0; i < slope; i++)
		canvas_fill(canvas, (width - slope) / 2 + i, height * 13 / 32 + i, 1, 1, WHITE);

	for (int gray = 0; gray < 16; gray++)
		canvas_fill(canvas, width / 2 + (gray - 8) * step, height * 23 / 32, step,
			    height / 8, 17 * gray);
}

int run_pattern(char **words)
{
	const char *path = format("/dev/dri/%s", choose_display().card);
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {}, fb;
	int card = open(path, O_RDWR | O_CLOEXEC);
	drmModeConnector *connector;
	struct canvas canvas;
	drmModeRes *pipeline;
	uint64_t size, offset;
	uint8_t *pixels;

	pipeline = card < 0 ? NULL : drmModeGetResources(card);
	connector = pipeline ? drmModeGetConnector(card, pipeline->connectors[0]) : NULL;
	if (!connector || !connector->count_modes)
		fail(path);
	if (!drmIsMaster(card))
		errx(FAILED, "another program has %s; sudo fuser -v %s names it", path, path);

	canvas = canvas_new(connector->modes->hdisplay, connector->modes->vdisplay);
	if (drmModeCreateDumbBuffer(card, canvas.width, canvas.height, 8, 0, handles, pitches,
				    &size) || drmModeMapDumbBuffer(card, handles[0], &offset))
		fail(path);

	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, offset);
	if (pixels == MAP_FAILED)
		fail(path);

	draw(&canvas);
	for (int y = 0; y < canvas.height; y++)
		memcpy(pixels + y * pitches[0], canvas_at(&canvas, 0, y), canvas.width);

	if (drmModeAddFB2(card, canvas.width, canvas.height, DRM_FORMAT_R8, handles, pitches,
			  offsets, &fb, 0) ||
	    drmModeSetCrtc(card, pipeline->crtcs[0], fb, 0, 0, &connector->connector_id, 1,
			   connector->modes))
		fail(path);

	puts("You should see a whole border, TOP at the top, a straight line that falls to the");
	puts("right, and a bar that is dark on the left and bright on the right. Ctrl-C ends it.");
	fflush(stdout);
	if (options.seconds)
		sleep(options.seconds);
	else
		pause();

	return DONE;
}
