// SPDX-License-Identifier: GPL-2.0-only
/*
 * "show": an image file, or an animation.
 */

#include "picture.h"

/* Returns whether any pixel is lit afterwards. */
static bool reduce_grays(const struct picture *picture)
{
	bool lit = false;

	for (int i = 0; i < picture->count; i++) {
		const struct canvas *canvas = &picture->frames[i].canvas;

		if (options.no_dither)
			dither_none(canvas);
		else if (picture->count > 1)
			dither_ordered(canvas);
		else
			dither_diffused(canvas);

		for (size_t pixel = 0; pixel < canvas_size(canvas); pixel++)
			lit |= canvas->pixels[pixel];
	}

	return lit;
}

/* Returns false if the user has interrupted it. */
static bool play(const struct screen *screen, const struct picture *picture)
{
	for (int i = 0; i < picture->count; i++) {
		const struct frame *frame = &picture->frames[i];

		memcpy(screen->canvas.pixels, frame->canvas.pixels, canvas_size(&frame->canvas));
		screen_show(screen);
		if (picture->count == 1 || !screen_hold(frame->milliseconds))
			return false;
	}

	return true;
}

int run_show(char **words)
{
	const struct picture *picture;
	struct display display;
	struct screen screen;
	int plays;

	if (!words[0] || words[1])
		errx(BAD_USAGE, "show takes one file, or - for standard input");

	display = choose_display();
	screen = screen_claim(&display);
	picture = picture_read(words[0], &screen.canvas);
	if (!reduce_grays(picture))
		warnx("%s is too dark to light a pixel; transparent parts count as black",
		      picture->name);

	plays = options.once ? 1 : picture->plays;
	while (play(&screen, picture) && (!plays || --plays))
		;

	return DONE;
}
