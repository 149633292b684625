/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the portable and the NEON inner loops have in common.
 */
#ifndef TINYOLED_CONVERT_AREA_H
#define TINYOLED_CONVERT_AREA_H

#include "colour.h"
#include "convert.h"

#define NEON_BLOCK_PIXELS 16
#define DITHER_SIDE 8

/*
 * An area is @width by @height pixels of a frame, and starts at the top left corner
 * of a cell. Adding @src_step to a source pointer gives the frame's next pixel, and
 * adding @src_pitch gives its next row, however the picture is turned.
 *
 * @dither is NULL, or a square of values that repeats from the area's corner. A
 * 1-bit pixel shows the mean of its luma and its dither value. A gray pixel shows
 * their sum, after the luma has been scaled to a maximum of 240.
 */
struct tinyoled_area {
	u8 *dst;
	const u8 *src;
	const u8 *dither;
	size_t dst_pitch;
	ptrdiff_t src_step;
	ptrdiff_t src_pitch;
	unsigned int width;
	unsigned int height;
	enum tinyoled_layout layout;
	enum tinyoled_format format;
};

typedef void tinyoled_loop(struct tinyoled_area area, enum tinyoled_layout layout,
			   enum tinyoled_format format);

static __always_inline void for_layout(tinyoled_loop *loop, const struct tinyoled_area *area,
				       enum tinyoled_format format)
{
	switch (area->layout) {
	case TINYOLED_MONO_PAGES:
		return loop(*area, TINYOLED_MONO_PAGES, format);
	case TINYOLED_GRAY4:
		return loop(*area, TINYOLED_GRAY4, format);
	case TINYOLED_GRAY4_SWAPPED:
		return loop(*area, TINYOLED_GRAY4_SWAPPED, format);
	case TINYOLED_MONO_BYTES:
		return loop(*area, TINYOLED_MONO_BYTES, format);
	case TINYOLED_GRAY_BYTES:
		return loop(*area, TINYOLED_GRAY_BYTES, format);
	}
}

/* Inlines @loop once for each layout and format, so that it checks neither at run time. */
static __always_inline void tinyoled_specialise(tinyoled_loop *loop,
						const struct tinyoled_area *area)
{
	switch (area->format) {
	case TINYOLED_R1:
		/* No area has this format. */
		return;
	case TINYOLED_R8:
		return for_layout(loop, area, TINYOLED_R8);
	case TINYOLED_RGB565:
		return for_layout(loop, area, TINYOLED_RGB565);
	case TINYOLED_XRGB8888:
		return for_layout(loop, area, TINYOLED_XRGB8888);
	}
}

static __always_inline size_t tinyoled_bytes_in(size_t pixels, enum tinyoled_layout layout)
{
	return pixels / tinyoled_cell_width(layout);
}

/* An area is plain if its rows are those of the source, perhaps mirrored, and it has no dither. */
static inline bool tinyoled_area_is_plain(const struct tinyoled_area *area)
{
	return abs(area->src_step) == area->format && !area->dither;
}

/* If neither source nor destination has gaps between rows, treat the area as one long row. */
static __always_inline void tinyoled_join_rows(struct tinyoled_area *area,
					       enum tinyoled_layout layout)
{
	if (tinyoled_cell_height(layout) == 1 &&
	    area->src_pitch == (int)area->width * area->src_step &&
	    area->dst_pitch == tinyoled_bytes_in(area->width, layout)) {
		area->width *= area->height;
		area->height = 1;
	}
}

void tinyoled_convert_area_portable(const struct tinyoled_area *area);

/*
 * The area must consist of whole cells, and be at least one block wide. If it is
 * not plain, it must also be at least one block tall, and consist of whole dither
 * squares. The caller must have called tinyoled_neon_begin().
 */
void tinyoled_convert_area_neon(const struct tinyoled_area *area);

#endif
