// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fits a picture to the glass: first its size and orientation, then its grays.
 */

#include <math.h>
#include <sys/param.h>

#include "picture.h"

/* How much of source pixel @from lies in target pixel @to. A source pixel is @targets wide. */
static uint64_t overlap(int64_t from, int64_t to, int64_t sources, int64_t targets)
{
	return MIN((from + 1) * targets, (to + 1) * sources) - MAX(from * targets, to * sources);
}

/* Returns the mean of the area of @source that is one pixel at a size of @width by @height. */
static uint8_t sample(const struct canvas *source, int64_t x, int64_t y, int width, int height)
{
	int left = x * source->width / width, right = ((x + 1) * source->width - 1) / width;
	int top = y * source->height / height, bottom = ((y + 1) * source->height - 1) / height;
	uint64_t first = overlap(left, x, source->width, width);
	uint64_t last = right > left ? overlap(right, x, source->width, width) : 0;
	uint64_t sum = 0;

	for (int row = top; row <= bottom; row++) {
		const uint8_t *pixels = canvas_at(source, 0, row);
		uint64_t inner = 0;

		for (int column = left + 1; column < right; column++)
			inner += pixels[column];
		sum += (first * pixels[left] + inner * width + last * pixels[right]) *
		       overlap(row, y, source->height, height);
	}

	return (sum + canvas_size(source) / 2) / canvas_size(source);
}

/* Draws @source upright, as large as fits, in the middle of @target. */
void fit(const struct canvas *target, const struct canvas *source, int orientation)
{
	bool turned = orientation >= 5;
	bool from_right = orientation == 2 || orientation == 3 || orientation >= 7;
	bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 ||
			   orientation == 7;
	int width = turned ? source->height : source->width;
	int height = turned ? source->width : source->height;
	double zoom = MIN((double)target->width / width, (double)target->height / height);
	int columns, rows;

	/* The corners must be on round glass too, unless the picture was made for it. */
	if (target->round && (width != target->width || height != target->height))
		zoom = (target->width - 2) / hypot(width, height);

	width = MAX(lround(width * zoom), 1);
	height = MAX(lround(height * zoom), 1);
	columns = turned ? height : width;
	rows = turned ? width : height;

	for (int y = 0; y < height; y++) {
		uint8_t *pixels = canvas_at(target, (target->width - width) / 2,
					    (target->height - height) / 2 + y);

		for (int x = 0; x < width; x++) {
			int column = turned ? y : x, row = turned ? x : y;

			pixels[x] = sample(source, from_right ? columns - 1 - column : column,
					   from_bottom ? rows - 1 - row : row, columns, rows);
		}
	}
}

/* The distance between two grays that the glass has */
static int gray_step(const struct canvas *canvas)
{
	return WHITE / (canvas->levels - 1);
}

static int nearest(int gray, int step)
{
	return (MIN(MAX(gray, BLACK), WHITE) + step / 2) / step * step;
}

/* Floyd and Steinberg's method, which keeps the most detail. Errors are in sixteenths. */
void dither_diffused(const struct canvas *canvas)
{
	size_t pitch = canvas->width + 2;
	int *errors = allocate(pitch * (canvas->height + 1), sizeof(*errors));

	for (int y = 0; y < canvas->height; y++) {
		for (int x = 0; x < canvas->width; x++) {
			int *here = errors + y * pitch + x + 1, *below = here + pitch;
			uint8_t *pixel = canvas_at(canvas, x, y);
			int error = *pixel + *here / 16;

			/* Stray dots would spoil a plain background. */
			if (*pixel == BLACK || *pixel == WHITE)
				continue;

			*pixel = nearest(error, gray_step(canvas));
			error -= *pixel;
			here[1] += 7 * error;
			below[-1] += 3 * error;
			below[0] += 5 * error;
			below[1] += error;
		}
	}

	free(errors);
}

/* A fixed pattern. What stands still in an animation then neither flickers nor is sent again. */
void dither_ordered(const struct canvas *canvas)
{
	static const uint8_t ranks[4][4] = {
		{ 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 },
	};
	int step = gray_step(canvas);

	for (int y = 0; y < canvas->height; y++) {
		for (int x = 0; x < canvas->width; x++) {
			uint8_t *pixel = canvas_at(canvas, x, y);

			*pixel = (*pixel + (2 * ranks[y % 4][x % 4] + 1) * step / 32) / step * step;
		}
	}
}

void dither_none(const struct canvas *canvas)
{
	for (size_t i = 0; i < canvas_size(canvas); i++)
		canvas->pixels[i] = nearest(canvas->pixels[i], gray_step(canvas));
}
