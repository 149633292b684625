// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compares the conversion with bytes that were worked out from the definition of
 * each layout.
 */

#include <kunit/test.h>
#include <linux/module.h>

#include "compat.h"
#include "display/pixel/convert.h"

/* Side by side, this many copies of any picture are wide enough for NEON. */
#define TILES 17

struct luma_case {
	const char *name;
	enum tinyoled_format format;
	u32 pixel;
	u8 gray_cell;
	u8 mono_cell;
};

static const struct luma_case luma_cases[] = {
	{ "XRGB8888 black", TINYOLED_XRGB8888, 0x00000000, 0x00, 0x00 },
	{ "XRGB8888 ignores X", TINYOLED_XRGB8888, 0xff000000, 0x00, 0x00 },
	{ "XRGB8888 white", TINYOLED_XRGB8888, 0x00ffffff, 0xff, 0xff },
	{ "XRGB8888 red is 76", TINYOLED_XRGB8888, 0x00ff0000, 0x44, 0x00 },
	{ "XRGB8888 green is 149", TINYOLED_XRGB8888, 0x0000ff00, 0x99, 0xff },
	{ "XRGB8888 blue is 28", TINYOLED_XRGB8888, 0x000000ff, 0x11, 0x00 },
	{ "XRGB8888 gray 128", TINYOLED_XRGB8888, 0x00808080, 0x88, 0xff },
	{ "XRGB8888 rounds 127.9 down", TINYOLED_XRGB8888, 0x0080807f, 0x77, 0x00 },
	{ "RGB565 black", TINYOLED_RGB565, 0x0000, 0x00, 0x00 },
	{ "RGB565 white", TINYOLED_RGB565, 0xffff, 0xff, 0xff },
	{ "RGB565 red is 76", TINYOLED_RGB565, 0xf800, 0x44, 0x00 },
	{ "RGB565 green is 149", TINYOLED_RGB565, 0x07e0, 0x99, 0xff },
	{ "RGB565 blue is 28", TINYOLED_RGB565, 0x001f, 0x11, 0x00 },
	{ "RGB565 green 54 widens to 219", TINYOLED_RGB565, 0x06c0, 0x88, 0xff },
	{ "RGB565 green 53 widens to 215", TINYOLED_RGB565, 0x06a0, 0x77, 0x00 },
	{ "R8 15", TINYOLED_R8, 15, 0x00, 0x00 },
	{ "R8 16", TINYOLED_R8, 16, 0x11, 0x00 },
	{ "R8 127", TINYOLED_R8, 127, 0x77, 0x00 },
	{ "R8 128", TINYOLED_R8, 128, 0x88, 0xff },
	{ "R8 255", TINYOLED_R8, 255, 0xff, 0xff },
};

KUNIT_ARRAY_PARAM_DESC(luma, luma_cases, name);

/* Converts with both versions, into cells that start as 0x5a. */
static void expect_cells(struct kunit *test, struct tinyoled_frame frame,
			 const struct tinyoled_source *source, const struct tinyoled_clip *clip,
			 const u8 *expected)
{
	struct tinyoled_window window = tinyoled_clip_to_window(&frame, clip);
	size_t size = tinyoled_frame_size(&frame);

	frame.cells = kunit_kmalloc(test, size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, frame.cells);

	memset(frame.cells, 0x5a, size);
	tinyoled_convert_portable(&frame, source, &window);
	KUNIT_EXPECT_MEMEQ_MSG(test, frame.cells, expected, size, "portable");

	memset(frame.cells, 0x5a, size);
	tinyoled_convert(&frame, source, &window);
	KUNIT_EXPECT_MEMEQ_MSG(test, frame.cells, expected, size, "fastest");
}

static const struct tinyoled_clip everything = { 0, 0, UINT_MAX, UINT_MAX };

static void luma_test(struct kunit *test)
{
	const struct luma_case *row = test->param_value;
	u8 pixels[16 * sizeof(u32)], expected[64];
	/* A pitch of 0 repeats the one row. */
	struct tinyoled_source source = { pixels, 0, row->format };

	for (unsigned int i = 0; i < sizeof(pixels); i++)
		pixels[i] = row->pixel >> (i % row->format * 8);

	memset(expected, row->gray_cell, sizeof(expected));
	expect_cells(test, (struct tinyoled_frame){ NULL, TINYOLED_GRAY4, 16, 8 }, &source,
		     &everything, expected);

	memset(expected, row->mono_cell, sizeof(expected));
	expect_cells(test, (struct tinyoled_frame){ NULL, TINYOLED_MONO_PAGES, 16, 8 }, &source,
		     &everything, expected);
}

struct layout_case {
	const char *name;
	struct tinyoled_frame frame;
	unsigned int pitch;
	/* An empty clip stands for the whole picture. */
	struct tinyoled_clip clip;
	u8 r8[32];
	u8 cells[8];
};

static const struct layout_case layout_cases[] = {
	{
		.name = "the left gray is the high nibble",
		.frame = { NULL, TINYOLED_GRAY4, 4, 2 },
		.pitch = 4,
		.r8 = { 0x10, 0x2f, 0x30, 0x4f,
			0xf0, 0x0f, 0xa5, 0x5a },
		.cells = { 0x12, 0x34, 0xf0, 0xa5 },
	}, {
		.name = "an odd width ends in a dark nibble, and padding is skipped",
		.frame = { NULL, TINYOLED_GRAY4, 3, 2 },
		.pitch = 5,
		.r8 = { 0x10, 0x20, 0x30, 0xff, 0xff,
			0x40, 0x50, 0x60, 0xff, 0xff },
		.cells = { 0x12, 0x30, 0x45, 0x60 },
	}, {
		.name = "a clip grows to whole pairs",
		.frame = { NULL, TINYOLED_GRAY4, 6, 2 },
		.pitch = 6,
		.clip = { 3, 1, 4, 2 },
		.r8 = { 0x10, 0x20, 0x30, 0x40, 0x50, 0x60,
			0x70, 0x80, 0x90, 0xa0, 0xb0, 0xc0 },
		.cells = { 0x5a, 0x5a, 0x5a, 0x5a, 0x9a, 0x5a },
	}, {
		.name = "swapped, the left gray is the low nibble",
		.frame = { NULL, TINYOLED_GRAY4_SWAPPED, 4, 1 },
		.pitch = 4,
		.r8 = { 0xf0, 0x0f, 0x10, 0x2f },
		.cells = { 0x0f, 0x21 },
	}, {
		.name = "a byte for each 1-bit pixel",
		.frame = { NULL, TINYOLED_MONO_BYTES, 4, 1 },
		.pitch = 4,
		.r8 = { 0, 127, 128, 255 },
		.cells = { 0x00, 0x00, 0xff, 0xff },
	}, {
		.name = "a byte for each gray",
		.frame = { NULL, TINYOLED_GRAY_BYTES, 4, 1 },
		.pitch = 4,
		.r8 = { 0x0f, 0x1f, 0x80, 0xff },
		.cells = { 0x00, 0x11, 0x88, 0xff },
	}, {
		.name = "a quarter turn clockwise puts the left column on top",
		.frame = { NULL, TINYOLED_GRAY4, 2, 3, TINYOLED_TRANSPOSE | TINYOLED_FLIP_X },
		.pitch = 3,
		.r8 = { 0x10, 0x20, 0x30,
			0x40, 0x50, 0x60 },
		.cells = { 0x41, 0x52, 0x63 },
	}, {
		.name = "the top pixel is bit 0",
		.frame = { NULL, TINYOLED_MONO_PAGES, 3, 8 },
		.pitch = 3,
		.r8 = { 255, 0, 0,
			0, 0, 255,
			0, 0, 255,
			0, 0, 0,
			0, 0, 255,
			0, 0, 0,
			0, 0, 0,
			0, 255, 0 },
		.cells = { 0x01, 0x80, 0x16 },
	}, {
		.name = "the last page is dark below the picture",
		.frame = { NULL, TINYOLED_MONO_PAGES, 1, 10 },
		.pitch = 1,
		.r8 = { 0, 0, 0, 0, 255, 255, 255, 255, 0, 255, 255, 255 },
		.cells = { 0xf0, 0x02 },
	}, {
		.name = "a clip grows to whole pages",
		.frame = { NULL, TINYOLED_MONO_PAGES, 2, 16 },
		.pitch = 2,
		.clip = { 1, 11, 2, 12 },
		.r8 = { [15] = 255, [16] = 255, [17] = 255, [31] = 255 },
		.cells = { 0x5a, 0x5a, 0x5a, 0x81 },
	},
};

KUNIT_ARRAY_PARAM_DESC(layout, layout_cases, name);

static u8 *tile(struct kunit *test, const u8 *bytes, unsigned int width, unsigned int rows,
		unsigned int pitch)
{
	u8 *tiled = kunit_kmalloc(test, TILES * width * rows, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, tiled);
	for (unsigned int i = 0; i < TILES * rows; i++)
		memcpy(tiled + i * width, bytes + i / TILES * pitch, width);

	return tiled;
}

static void layout_test(struct kunit *test)
{
	const struct layout_case *row = test->param_value;
	struct tinyoled_source source = { row->r8, row->pitch, TINYOLED_R8 };
	struct tinyoled_frame frame = row->frame;
	unsigned int columns = tinyoled_frame_columns(&frame);

	expect_cells(test, frame, &source, row->clip.x2 ? &row->clip : &everything, row->cells);

	if (row->clip.x2 || frame.orientation || frame.width % tinyoled_cell_width(frame.layout))
		return;

	source.pixels = tile(test, row->r8, frame.width, frame.height, row->pitch);
	frame.width *= TILES;
	source.pitch = frame.width;
	expect_cells(test, frame, &source, &everything,
		     tile(test, row->cells, columns, tinyoled_frame_rows(&frame), columns));
}

struct window_case {
	const char *name;
	enum tinyoled_layout layout;
	struct tinyoled_clip clip;
	struct tinyoled_window window;
};

/* On 72x40 pixels */
static const struct window_case window_cases[] = {
	{ "one page", TINYOLED_MONO_PAGES, { 5, 8, 9, 16 }, { 5, 1, 4, 1 } },
	{ "across pages", TINYOLED_MONO_PAGES, { 0, 7, 1, 9 }, { 0, 0, 1, 2 } },
	{ "across pairs", TINYOLED_GRAY4, { 1, 3, 3, 4 }, { 0, 3, 2, 1 } },
	{ "past the corner", TINYOLED_GRAY4, { 70, 39, 99, 99 }, { 35, 39, 1, 1 } },
	{ "outside", TINYOLED_GRAY4, { 72, 0, 80, 8 }, { } },
	{ "empty inside a cell", TINYOLED_MONO_PAGES, { 3, 3, 9, 3 }, { } },
};

KUNIT_ARRAY_PARAM_DESC(window, window_cases, name);

static void window_test(struct kunit *test)
{
	const struct window_case *row = test->param_value;
	struct tinyoled_frame frame = { NULL, row->layout, 72, 40 };
	struct tinyoled_window window = tinyoled_clip_to_window(&frame, &row->clip);

	KUNIT_EXPECT_MEMEQ(test, &window, &row->window, sizeof(window));
}

static struct kunit_case convert_tests[] = {
	KUNIT_CASE_PARAM(luma_test, luma_gen_params),
	KUNIT_CASE_PARAM(layout_test, layout_gen_params),
	KUNIT_CASE_PARAM(window_test, window_gen_params),
	{ }
};

static struct kunit_suite convert_suite = { .name = "convert", .test_cases = convert_tests };

kunit_test_suite(convert_suite);

MODULE_IMPORT_KUNIT_SYMBOLS();
MODULE_DESCRIPTION("KUnit tests of tinyoled and of its chip models");
MODULE_LICENSE("GPL");
