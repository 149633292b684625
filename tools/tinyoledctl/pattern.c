// SPDX-License-Identifier: GPL-2.0-only
/*
 * "pattern" shows a test card. Its border reveals a wrong offset, its word a mirrored or
 * turned picture, its diagonal a wrong order of rows or pixels, and its ramp wrong grays.
 */

#include "takeover.h"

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
	struct display display = choose_display();
	struct takeover takeover = take_over(&display);
	const drmModeModeInfo *mode = takeover.connector->modes;
	struct canvas canvas = canvas_new(mode->hdisplay, mode->vdisplay);

	draw(&canvas);
	takeover_show(&takeover, &canvas);

	puts("You should see a whole border, TOP at the top, a straight line that falls to the");
	puts("right, and a bar that is dark on the left and bright on the right. Ctrl-C ends it.");
	fflush(stdout);
	if (options.seconds)
		sleep(options.seconds);
	else
		pause();

	return DONE;
}
