// SPDX-License-Identifier: GPL-2.0-only
/*
 * A gray picture in memory.
 */

#include <sys/param.h>

#include "canvas.h"

struct canvas canvas_new(int width, int height)
{
	return (struct canvas){ allocate(width, height), width, height, 2 };
}

void canvas_clear(const struct canvas *canvas)
{
	memset(canvas->pixels, BLACK, canvas_size(canvas));
}

void canvas_fill(const struct canvas *canvas, int left, int top, int width, int height, int gray)
{
	int right = MIN(left + width, canvas->width), bottom = MIN(top + height, canvas->height);

	left = MAX(left, 0);
	for (int y = MAX(top, 0); y < bottom && left < right; y++)
		memset(canvas_at(canvas, left, y), gray, right - left);
}

/* Returns the width of the widest centred box on these rows that is wholly on the glass. */
int canvas_visible_width(const struct canvas *canvas, int top, int height)
{
	int diameter = canvas->width, width = diameter;
	int reach = MAX(abs(2 * top - canvas->height), abs(2 * (top + height) - canvas->height));

	while (canvas->round && width > 0 && width * width + reach * reach > diameter * diameter)
		width -= 2;

	return width;
}
