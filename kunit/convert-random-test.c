// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fast paths against a reference that takes one pixel at a time.
 */

#include <kunit/test.h>
#include <linux/slab.h>

#include "display/pixel/convert.h"
#include "random.h"

#define ROUNDS	400
#define GUARD	32

struct combination {
	const char *name;
	enum tinyoled_layout layout;
	enum tinyoled_format format;
};

static const struct combination combinations[] = {
	{ "XRGB8888 to pages", TINYOLED_MONO_PAGES, TINYOLED_XRGB8888 },
	{ "RGB565 to pages", TINYOLED_MONO_PAGES, TINYOLED_RGB565 },
	{ "R8 to pages", TINYOLED_MONO_PAGES, TINYOLED_R8 },
	{ "XRGB8888 to gray", TINYOLED_GRAY4, TINYOLED_XRGB8888 },
	{ "RGB565 to gray", TINYOLED_GRAY4, TINYOLED_RGB565 },
	{ "R8 to gray", TINYOLED_GRAY4, TINYOLED_R8 },
};

KUNIT_ARRAY_PARAM_DESC(combination, combinations, name);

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

/* Redraws the whole cell of each pixel in the clip. */
static void reference_convert(const struct tinyoled_frame *frame,
			      const struct tinyoled_source *source,
			      const struct tinyoled_clip *clip)
{
	bool gray = frame->layout == TINYOLED_GRAY4;
	unsigned int across = gray ? 2 : 1, down = gray ? 1 : 8;
	unsigned int columns = DIV_ROUND_UP(frame->width, across);

	for (unsigned int y = rounddown(clip->y1, down); y < roundup(clip->y2, down); y++) {
		for (unsigned int x = rounddown(clip->x1, across); x < roundup(clip->x2, across);
		     x++) {
			bool inside = x < frame->width && y < frame->height;
			unsigned int luma = inside ? reference_luma(source, x, y) : 0;
			unsigned int shift = gray ? (x % 2 ? 0 : 4) : y % 8;
			u8 *cell = &frame->cells[y / down * columns + x / across];

			*cell &= ~((gray ? 15 : 1) << shift);
			*cell |= (gray ? luma / 16 : luma >= 128) << shift;
		}
	}
}

/* Whatever lies around the window, and the guard bytes around the frame, must stay. */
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
		KUNIT_FAIL(test, "%s differs: %ux%u, pitch %u, clip %u,%u to %u,%u",
			   memcmp(portable, expected, size) ? "portable" : "fastest", frame.width,
			   frame.height, source->pitch, clip->x1, clip->y1, clip->x2, clip->y2);

	kunit_kfree(test, expected);
}

static void random_round(struct kunit *test, struct rnd_state *random, bool whole)
{
	const struct combination *row = test->param_value;
	struct tinyoled_frame frame = { .layout = row->layout };
	struct tinyoled_source source = { .format = row->format };
	struct tinyoled_clip clip = {};
	size_t misalignment, size;
	u8 *pixels;

	frame.width = random_between(random, 1, 83);
	frame.height = random_between(random, 1, 27);
	source.pitch = frame.width * row->format + random_between(random, 0, 7);
	misalignment = random_between(random, 0, 15);

	/* It ends with the last pixel, so that KASAN sees a read past that. */
	size = misalignment + (frame.height - 1) * source.pitch + frame.width * row->format;
	pixels = kunit_kmalloc(test, size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, pixels);
	prandom_bytes_state(random, pixels, size);
	source.pixels = pixels + misalignment;

	clip.x2 = whole ? frame.width : random_between(random, 1, frame.width);
	clip.y2 = whole ? frame.height : random_between(random, 1, frame.height);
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
		random_round(test, &random, i % 4 == 0);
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

/* "Slow" only keeps KUnit from warning when an emulator takes more than two seconds. */
static struct kunit_case convert_random_tests[] = {
	KUNIT_CASE_PARAM_ATTR(random_test, combination_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_SLOW(every_rgb565_test),
	{ }
};

static struct kunit_suite convert_random_suite = {
	.name = "convert-random",
	.test_cases = convert_random_tests,
};

kunit_test_suite(convert_random_suite);
