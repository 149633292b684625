// SPDX-License-Identifier: GPL-2.0-only
/*
 * "status": keeps a page about the computer up to date.
 */

#include "status.h"
#include "text.h"

#define DEFAULT_INTERVAL 5

int run_status(char **words)
{
	struct display display = choose_display();
	/* As a service, it keeps drawing behind a DRM client, and is there when that has ended. */
	struct screen screen = options.once ? screen_claim(&display) : screen_open(&display);
	unsigned int interval = options.interval ?: DEFAULT_INTERVAL, turn = 0;
	struct facts facts;

	typeface_open(NULL, screen.canvas.levels);
	do {
		read_facts(&facts);
		draw_status(&screen.canvas, &facts, turn, (uint64_t)turn * interval / 60);
		screen_show(&screen);
		if (options.once)
			return DONE;

		turn++;
	} while (screen_hold(1000 * interval));

	/* A page that stayed would burn in, and would soon be wrong. */
	canvas_clear(&screen.canvas);
	screen_show(&screen);

	return DONE;
}
