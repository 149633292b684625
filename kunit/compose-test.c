// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compares a composed layer with a whole screen of grays that was painted one
 * pixel at a time, and then given to the conversion, which has its own tests.
 */

#include <kunit/test.h>
#include <linux/slab.h>

#include "display/pixel/compose.h"
#include "random.h"
#include "script.h"

#define ROUNDS	1200
#define GUARD	32

static const enum tinyoled_format formats[] = {
	TINYOLED_R1, TINYOLED_R8, TINYOLED_RGB565, TINYOLED_XRGB8888,
};

/* Gives blue, green, red and alpha. */
static void read_channels(const struct tinyoled_layer *layer, unsigned int x, unsigned int y,
			  u8 *channels)
{
	const u8 *row = layer->source.pixels + y * layer->source.pitch;
	unsigned int word;

	switch (layer->source.format) {
	case TINYOLED_R1:
		x += layer->first_bit;
		memset(channels, row[x / 8] & BIT(7 - x % 8) ? 255 : 0, 4);
		break;
	case TINYOLED_R8:
		memset(channels, row[x], 4);
		break;
	case TINYOLED_RGB565:
		word = row[2 * x] | row[2 * x + 1] << 8;
		channels[0] = (word & 31) * 33 / 4;
		channels[1] = (word >> 5 & 63) * 65 / 16;
		channels[2] = (word >> 11) * 33 / 4;
		break;
	case TINYOLED_XRGB8888:
		memcpy(channels, row + 4 * x, 4);
		break;
	}
}

static u8 reference_luma(const struct tinyoled_layer *layer, unsigned int x, unsigned int y)
{
	u8 channels[4];

	read_channels(layer, x, y, channels);

	for (unsigned int i = 0; i < 3 && layer->coverage; i++)
		channels[i] = (2 * channels[i] * channels[3] + 255) / 510;

	if (layer->ramp) {
		channels[0] = layer->ramp[channels[0]].blue / 256;
		channels[1] = layer->ramp[channels[1]].green / 256;
		channels[2] = layer->ramp[channels[2]].red / 256;
	}

	return (29 * channels[0] + 150 * channels[1] + 77 * channels[2]) / 256;
}

static struct tinyoled_clip random_box(struct rnd_state *random, unsigned int width,
				       unsigned int height)
{
	struct tinyoled_clip box = { 0, 0, width, height };

	if (random_between(random, 0, 2)) {
		box.x1 = random_between(random, 0, width - 1);
		box.y1 = random_between(random, 0, height - 1);
		box.x2 = random_between(random, box.x1 + 1, width);
		box.y2 = random_between(random, box.y1 + 1, height);
	}

	return box;
}

static void *random_bytes(struct kunit *test, struct rnd_state *random, size_t size)
{
	void *bytes = test_allocate(test, size);

	prandom_bytes_state(random, bytes, size);

	return bytes;
}

/* The buffer ends with the last pixel, so that KASAN catches a read past that. */
static void fill_source(struct kunit *test, struct rnd_state *random, struct tinyoled_layer *layer)
{
	unsigned int width = layer->place.x2 - layer->place.x1;
	unsigned int height = layer->place.y2 - layer->place.y1;
	struct tinyoled_source *source = &layer->source;
	unsigned int row_size = width * source->format;

	if (source->format == TINYOLED_R1) {
		layer->first_bit = random_between(random, 0, 7);
		row_size = DIV_ROUND_UP(layer->first_bit + width, 8);
	}

	source->pitch = row_size + random_between(random, 0, 3);
	source->pixels = random_bytes(test, random, (height - 1) * source->pitch + row_size);
}

/* The cells around the window, and the guard bytes around the frame, must not change. */
static bool matches(struct kunit *test, struct rnd_state *random, struct tinyoled_frame frame,
		    const struct tinyoled_layer *layer, unsigned int width, unsigned int height)
{
	struct tinyoled_clip clip = random_box(random, width, height);
	struct tinyoled_window window = tinyoled_clip_to_window(&frame, &clip);
	size_t size = GUARD + tinyoled_frame_size(&frame) + GUARD;
	u8 *expected = random_bytes(test, random, size), *actual = test_allocate(test, size);
	u8 *screen = test_allocate(test, width * height);
	const struct tinyoled_clip *at = &layer->place;
	bool same;

	memcpy(actual, expected, size);
	memset(screen, 0, width * height);
	for (unsigned int y = at->y1; y < at->y2; y++) {
		for (unsigned int x = at->x1; x < at->x2; x++)
			screen[y * width + x] = reference_luma(layer, x - at->x1, y - at->y1);
	}

	frame.cells = expected + GUARD;
	tinyoled_convert(&frame, &(struct tinyoled_source){ screen, width, TINYOLED_R8 }, &window);
	frame.cells = actual + GUARD;
	tinyoled_compose(&frame, layer, &window);
	same = !memcmp(actual, expected, size);

	kunit_kfree(test, screen);
	kunit_kfree(test, actual);
	kunit_kfree(test, expected);

	return same;
}

static void random_test(struct kunit *test)
{
	const struct tinyoled_ramp_entry *ramp;
	struct rnd_state random;

	prandom_seed_state(&random, 8888);
	ramp = random_bytes(test, &random, TINYOLED_RAMP_SIZE * sizeof(*ramp));

	for (unsigned int round = 0; round < ROUNDS; round++) {
		unsigned int width = random_between(&random, 1, 75);
		unsigned int height = random_between(&random, 1, 43);
		struct tinyoled_frame frame = { NULL, round % 5, width, height, round / 5 % 8 };
		struct tinyoled_layer layer = { .source.format = formats[round / 48 % 4] };

		if (frame.orientation & TINYOLED_TRANSPOSE)
			swap(frame.width, frame.height);
		frame.dither = !random_between(&random, 0, 2);

		layer.place = random_box(&random, width, height);
		layer.ramp = random_between(&random, 0, 2) ? NULL : ramp;
		if (layer.source.format == TINYOLED_XRGB8888)
			layer.coverage = random_between(&random, 0, 1);
		fill_source(test, &random, &layer);

		KUNIT_ASSERT_TRUE_MSG(test, matches(test, &random, frame, &layer, width, height),
				      "round %u", round);
		kunit_kfree(test, layer.source.pixels);
	}
}

static void identity_test(struct kunit *test)
{
	struct tinyoled_ramp_entry *ramp = test_allocate(test, TINYOLED_RAMP_SIZE * sizeof(*ramp));
	u16 *last[] = { &ramp[255].red, &ramp[255].green, &ramp[255].blue };

	for (unsigned int i = 0; i < TINYOLED_RAMP_SIZE; i++)
		ramp[i] = (struct tinyoled_ramp_entry){ i * 0x100, i * 0x101, i * 0x101 };
	KUNIT_EXPECT_TRUE(test, tinyoled_ramp_is_identity(ramp));

	for (unsigned int i = 0; i < ARRAY_SIZE(last); i++) {
		*last[i] = 0xfeff;
		KUNIT_EXPECT_FALSE(test, tinyoled_ramp_is_identity(ramp));
		*last[i] = 0xffff;
	}
}

static struct kunit_case compose_tests[] = {
	KUNIT_CASE_SLOW(random_test),
	KUNIT_CASE(identity_test),
	{ }
};

static struct kunit_suite compose_suite = { .name = "compose", .test_cases = compose_tests };

kunit_test_suite(compose_suite);
