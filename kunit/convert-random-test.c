// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compares the fast paths with a reference that converts one pixel at a time.
 */

#include <kunit/test.h>
#include <linux/slab.h>

#include "display/pixel/convert.h"
#include "pixels.h"
#include "random.h"
#include "script.h"

#define ROUNDS	600
#define GUARD	32

struct layout_case {
	const char *name;
	enum tinyoled_layout layout;
};

static const struct layout_case layout_cases[] = {
	{ "pages", TINYOLED_MONO_PAGES },
	{ "pairs", TINYOLED_GRAY4 },
	{ "swapped pairs", TINYOLED_GRAY4_SWAPPED },
	{ "mono bytes", TINYOLED_MONO_BYTES },
	{ "gray bytes", TINYOLED_GRAY_BYTES },
};

KUNIT_ARRAY_PARAM_DESC(layout, layout_cases, name);

static unsigned int widen(unsigned int value, unsigned int bits)
{
	return value << (8 - bits) | value >> (2 * bits - 8);
}

static unsigned int reference_luma(const struct tinyoled_source *source, unsigned int x,
				   unsigned int y)
{
	const u8 *pixel = source->pixels + y * source->pitch + x * source->format;
	unsigned int word;

	if (source->format == TINYOLED_R8)
		return pixel[0];

	if (source->format == TINYOLED_XRGB8888)
		return (77 * pixel[2] + 150 * pixel[1] + 29 * pixel[0]) >> 8;

	word = pixel[0] | pixel[1] << 8;

	return (77 * widen(word >> 11, 5) + 150 * widen(word >> 5 & 63, 6) +
		29 * widen(word & 31, 5)) >> 8;
}

/* Bayer's matrix, by its recursive definition */
static unsigned int rank(unsigned int x, unsigned int y, unsigned int side)
{
	static const u8 corners[2][2] = { { 0, 2 }, { 3, 1 } };

	if (side == 1)
		return 0;

	side /= 2;

	return 4 * rank(x % side, y % side, side) + corners[y / side % 2][x / side % 2];
}

static unsigned int dithered(const struct tinyoled_frame *frame, unsigned int luma, unsigned int x,
			     unsigned int y)
{
	if (tinyoled_is_mono(frame->layout))
		return luma >= 4 * rank(x, y, 8) + 2 ? 255 : 0;

	return luma - luma / 16 + rank(x, y, 4);
}

static void reference_cell(const struct tinyoled_frame *frame, const struct tinyoled_source *source,
			   unsigned int left, unsigned int top)
{
	for (unsigned int y = top; y < top + tinyoled_cell_height(frame->layout); y++) {
		for (unsigned int x = left; x < left + tinyoled_cell_width(frame->layout); x++) {
			unsigned int from_x = x, from_y = y, luma = 0;

			to_client(frame, &from_x, &from_y);
			if (x < frame->width && y < frame->height)
				luma = reference_luma(source, from_x, from_y);
			set_pixel(frame, x, y, frame->dither ? dithered(frame, luma, x, y) : luma);
		}
	}
}

/* Redraws the whole cell of each pixel in the clip. */
static void reference_convert(const struct tinyoled_frame *frame,
			      const struct tinyoled_source *source,
			      const struct tinyoled_clip *clip)
{
	unsigned int across = tinyoled_cell_width(frame->layout);
	unsigned int down = tinyoled_cell_height(frame->layout);
	unsigned int done_x = UINT_MAX, done_y = UINT_MAX;

	for (unsigned int x = 0; x < frame->width; x++) {
		for (unsigned int y = 0; y < frame->height; y++) {
			unsigned int from_x = x, from_y = y;

			to_client(frame, &from_x, &from_y);
			if (from_x < clip->x1 || from_x >= clip->x2 || from_y < clip->y1 ||
			    from_y >= clip->y2 || (x == done_x && y / down == done_y))
				continue;

			reference_cell(frame, source, rounddown(x, across), rounddown(y, down));
			done_x = x;
			done_y = y / down;
		}
	}
}

/* The cells around the window, and the guard bytes around the frame, must not change. */
static void compare(struct kunit *test, struct rnd_state *random, struct tinyoled_frame frame,
		    const struct tinyoled_source *source, const struct tinyoled_clip *clip)
{
	struct tinyoled_window window = tinyoled_clip_to_window(&frame, clip);
	size_t size = GUARD + tinyoled_frame_size(&frame) + GUARD;
	u8 *expected = kunit_kmalloc(test, 3 * size, GFP_KERNEL);
	u8 *portable = expected + size, *fastest = portable + size;

	KUNIT_ASSERT_NOT_NULL(test, expected);
	prandom_bytes_state(random, expected, size);
	memcpy(portable, expected, size);
	memcpy(fastest, expected, size);

	frame.cells = expected + GUARD;
	reference_convert(&frame, source, clip);
	frame.cells = portable + GUARD;
	tinyoled_convert_portable(&frame, source, &window);
	frame.cells = fastest + GUARD;
	tinyoled_convert(&frame, source, &window);

	if (memcmp(portable, expected, size) || memcmp(fastest, expected, size))
		KUNIT_FAIL(test, "%s: %ux%u, turn %u, format %u, pitch %u, clip %u,%u to %u,%u",
			   memcmp(portable, expected, size) ? "portable" : "fastest", frame.width,
			   frame.height, frame.orientation, source->format, source->pitch,
			   clip->x1, clip->y1, clip->x2, clip->y2);

	kunit_kfree(test, expected);
}

static void random_round(struct kunit *test, struct rnd_state *random, unsigned int round)
{
	const struct layout_case *row = test->param_value;
	struct tinyoled_frame frame = { .layout = row->layout };
	struct tinyoled_source source = { .format = 1 << round % 3 };
	unsigned int width, height;
	struct tinyoled_clip clip = {};
	bool whole = round % 4 == 0, grays = source.format == TINYOLED_XRGB8888 && round / 3 % 2;
	size_t misalignment, size;
	u8 *pixels;

	frame.width = random_between(random, 1, 59);
	frame.height = random_between(random, 1, round % 2 ? 27 : 43);
	/* Some frames are as wide as the widest glass and RAM, or nearly so. */
	if (round % 29 == 0)
		frame.width = (round / 29 % 2 ? 256 : 480) - (round / 58 % 3 == 2);
	frame.dither = round % 7 < 2;
	frame.orientation = round % 5 < 2 ? 0 : random_between(random, 1, 7);
	width = frame.orientation & TINYOLED_TRANSPOSE ? frame.height : frame.width;
	height = frame.orientation & TINYOLED_TRANSPOSE ? frame.width : frame.height;
	source.pitch = width * source.format + random_between(random, 0, 7);
	misalignment = random_between(random, 0, 15);

	/* The buffer ends with the last pixel, so that KASAN catches a read past that. */
	size = misalignment + (height - 1) * source.pitch + width * source.format;
	pixels = kunit_kmalloc(test, size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, pixels);
	prandom_bytes_state(random, pixels, size);
	source.pixels = pixels + misalignment;

	/* 32-bit code has a shortcut for gray pixels, which it must leave at a coloured one. */
	for (size_t i = 0; grays && i < width * height; i++) {
		u8 *pixel = pixels + misalignment + i / width * source.pitch + i % width * 4;

		if (pixel[3] > 3)
			memset(pixel, *pixel, 3);
	}

	clip.x2 = whole ? width : random_between(random, 1, width);
	clip.y2 = whole ? height : random_between(random, 1, height);
	if (!whole) {
		clip.x1 = random_between(random, 0, clip.x2 - 1);
		clip.y1 = random_between(random, 0, clip.y2 - 1);
	}

	compare(test, random, frame, &source, &clip);
	kunit_kfree(test, pixels);
}

static void random_test(struct kunit *test)
{
	struct rnd_state random;

	prandom_seed_state(&random, 1315);
	for (unsigned int i = 0; i < ROUNDS && test->status != KUNIT_FAILURE; i++)
		random_round(test, &random, i);
}

static void every_rgb565_test(struct kunit *test)
{
	struct tinyoled_frame frame = { NULL, TINYOLED_GRAY4, 256, 256 };
	struct tinyoled_clip clip = { 0, 0, 256, 256 };
	__le16 *pixels = kunit_kmalloc_array(test, 1 << 16, sizeof(*pixels), GFP_KERNEL);
	struct tinyoled_source source = { (u8 *)pixels, 512, TINYOLED_RGB565 };
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, pixels);
	for (unsigned int i = 0; i < 1 << 16; i++)
		pixels[i] = cpu_to_le16(i);

	prandom_seed_state(&random, 565);
	compare(test, &random, frame, &source, &clip);
}

/* A gray that the glass can show gets no pattern. Any other gray is right on average. */
static void dither_test(struct kunit *test)
{
	const struct layout_case *row = test->param_value;
	struct tinyoled_frame frame = { test_allocate(test, 768), row->layout, 16, 16, 0, true };
	struct tinyoled_window whole = tinyoled_whole_frame(&frame);
	int brightest = row->layout == TINYOLED_MONO_PAGES ? 1 : 15;
	u8 pixels[16];

	for (int luma = 0; luma < 256; luma++) {
		bool exact = luma % (tinyoled_is_mono(row->layout) ? 255 : 17) == 0;
		int sum = 0;

		memset(pixels, luma, sizeof(pixels));
		tinyoled_convert(&frame, &(struct tinyoled_source){ pixels, 0, TINYOLED_R8 },
				 &whole);
		for (unsigned int i = 0; i < 256; i++)
			sum += level_at(&frame, i % 16, i / 16);

		KUNIT_ASSERT_LE_MSG(test, abs(sum * 255 / brightest - luma * 256),
				    exact ? 0 : 3 * 256, "luma %d", luma);
	}
}

/* "Slow" only keeps KUnit from warning when an emulator takes more than two seconds. */
static struct kunit_case convert_random_tests[] = {
	KUNIT_CASE_PARAM_ATTR(random_test, layout_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_PARAM_ATTR(dither_test, layout_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_SLOW(every_rgb565_test),
	{ }
};

static struct kunit_suite convert_random_suite = {
	.name = "convert-random",
	.test_cases = convert_random_tests,
};

kunit_test_suite(convert_random_suite);
