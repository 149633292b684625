/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Converts a client's pixels to a controller's cells.
 */
#ifndef TINYOLED_CONVERT_H
#define TINYOLED_CONVERT_H

#include "frame.h"

/*
 * The value of each format is the size of its pixel in whole bytes. All are little-endian.
 * R1 has its leftmost pixel in the highest bit, and only tinyoled_compose() takes it.
 */
enum tinyoled_format {
	TINYOLED_R1 = 0,
	TINYOLED_R8 = 1,
	TINYOLED_RGB565 = 2,
	TINYOLED_XRGB8888 = 4,
};

/**
 * struct tinyoled_source - a client's picture, large enough to fill the frame
 * @pixels: its top left pixel
 * @pitch: bytes from one row to the next; neither it nor @pixels need be aligned
 * @format: what a pixel holds
 */
struct tinyoled_source {
	const u8 *pixels;
	unsigned int pitch;
	enum tinyoled_format format;
};

/**
 * struct tinyoled_clip - a rectangle of a client's pixels
 * @x1: left edge
 * @y1: top edge
 * @x2: right edge, exclusive
 * @y2: bottom edge, exclusive
 */
struct tinyoled_clip {
	unsigned int x1, y1, x2, y2;
};

struct tinyoled_window tinyoled_clip_to_window(const struct tinyoled_frame *frame,
					       const struct tinyoled_clip *clip);

void tinyoled_convert(const struct tinyoled_frame *frame, const struct tinyoled_source *source,
		      const struct tinyoled_window *window);
void tinyoled_convert_portable(const struct tinyoled_frame *frame,
			       const struct tinyoled_source *source,
			       const struct tinyoled_window *window);

#endif
