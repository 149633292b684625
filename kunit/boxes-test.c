// SPDX-License-Identifier: GPL-2.0-only
/*
 * A plan of boxes must give the exact picture. Where a short plan is obvious, the
 * planner must find it.
 */

#include <linux/font.h>

#include "display/pixel/boxes.h"
#include "pixels.h"
#include "random.h"
#include "script.h"

#define ROUNDS 300

/* As on the ACM041B: 28 boxes fit in the time of a bitmap. */
static const struct tinyoled_box_costs costs = { .pixel = 9, .box = 10, .limit = 285 };

struct pictures {
	struct tinyoled_box_planner planner;
	struct tinyoled_frame old, new;
	u8 cells[2][1024];
	u64 todo[128];
};

static struct pictures *create(struct kunit *test)
{
	struct pictures *p = test_allocate(test, sizeof(*p));

	p->planner.todo = p->todo;
	p->old = (struct tinyoled_frame){ p->cells[0], TINYOLED_MONO_PAGES, 128, 64 };
	p->new = (struct tinyoled_frame){ p->cells[1], TINYOLED_MONO_PAGES, 128, 64 };

	return p;
}

/* Plans the change and draws it. Returns the number of boxes, or -1 if it needs a bitmap. */
static int step(struct kunit *test, struct pictures *p)
{
	const struct tinyoled_box_list *plan = &p->planner.plan;
	unsigned int cost = 0;

	if (!tinyoled_plan_boxes(&p->planner, &p->new, p->old.cells, &costs)) {
		memcpy(p->old.cells, p->new.cells, 1024);
		return -1;
	}

	for (unsigned int i = 0; i < plan->count; i++) {
		const struct tinyoled_box *box = &plan->boxes[i];

		KUNIT_ASSERT_TRUE(test, box->left <= box->right && box->right < 128);
		KUNIT_ASSERT_TRUE(test, box->top <= box->bottom && box->bottom < 64);
		fill_box(&p->old, box->left, box->top, box->right - box->left + 1,
			 box->bottom - box->top + 1, 255 * box->lit);
		cost += tinyoled_box_is_pixel(box) ? costs.pixel : costs.box;
	}

	KUNIT_ASSERT_LT(test, cost, costs.limit);
	KUNIT_ASSERT_EQ(test, memcmp(p->old.cells, p->new.cells, 1024), 0);

	return plan->count;
}

static void plain_test(struct kunit *test)
{
	struct pictures *p = create(test);
	struct rnd_state random;

	KUNIT_EXPECT_EQ(test, step(test, p), 0);

	fill_box(&p->new, 127, 63, 1, 1, 255);
	KUNIT_EXPECT_EQ(test, step(test, p), 1);
	KUNIT_EXPECT_TRUE(test, tinyoled_box_is_pixel(&p->planner.plan.boxes[0]));

	fill_box(&p->new, 0, 0, 128, 64, 255);
	KUNIT_EXPECT_EQ(test, step(test, p), 1);

	/* A box that moves: one to clear it, one to draw it */
	fill_box(&p->new, 10, 10, 12, 12, 0);
	step(test, p);
	fill_box(&p->new, 10, 10, 12, 12, 255);
	fill_box(&p->new, 13, 15, 12, 12, 0);
	KUNIT_EXPECT_EQ(test, step(test, p), 2);

	prandom_seed_state(&random, 41);
	prandom_bytes_state(&random, p->new.cells, 1024);
	KUNIT_EXPECT_EQ(test, step(test, p), -1);

	/* Draw a bar over the noise, and then clear the whole picture. */
	fill_box(&p->new, 4, 50, 100, 9, 255);
	KUNIT_EXPECT_EQ(test, step(test, p), 1);
	fill_box(&p->new, 0, 0, 128, 64, 0);
	KUNIT_EXPECT_EQ(test, step(test, p), 1);
}

/* On average, a digit of the console's font takes less than a third of a bitmap's time. */
static void digit_test(struct kunit *test)
{
	const struct font_desc *font = find_font("VGA8x16");
	struct pictures *p = create(test);
	int boxes = 0;

	KUNIT_ASSERT_NOT_NULL(test, font);
	for (unsigned int tick = 0; tick <= 20; tick++) {
		const u8 *glyph = (const u8 *)font->data + 16 * ('0' + tick % 10);
		int count;

		/* The second round is dark on a lit ground. */
		if (tick == 11) {
			for (unsigned int i = 0; i < 1024; i++)
				p->old.cells[i] = p->new.cells[i] ^= 0xff;
		}

		for (unsigned int i = 0; i < 8 * 16; i++)
			set_pixel(&p->new, 61 + i % 8, 21 + i / 8,
				  255 * ((glyph[i / 8] >> (7 - i % 8) & 1) ^ (tick > 10)));
		count = step(test, p);
		KUNIT_ASSERT_GT(test, count, 0);
		boxes += tick ? count : 0;
	}

	KUNIT_EXPECT_LT(test, 3 * boxes * costs.box, 20 * costs.limit);
}

static void random_test(struct kunit *test)
{
	struct pictures *p = create(test);
	unsigned int planned = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1309);
	for (unsigned int round = 0; round < ROUNDS; round++) {
		unsigned int side = round % 3 ? 6 : 70;

		for (int edits = random_between(&random, 1, 12); edits; edits--) {
			unsigned int left = random_between(&random, 0, 127);
			unsigned int top = random_between(&random, 0, 63);
			unsigned int width = random_between(&random, 1, side);
			unsigned int height = random_between(&random, 1, side);

			fill_box(&p->new, left, top, width, height, 255 * (edits % 2));
		}
		planned += step(test, p) >= 0;
	}

	KUNIT_EXPECT_GT(test, planned, ROUNDS * 9 / 10);
}

static struct kunit_case boxes_tests[] = {
	KUNIT_CASE_SLOW(plain_test),
	KUNIT_CASE_SLOW(digit_test),
	KUNIT_CASE_SLOW(random_test),
	{ }
};

static struct kunit_suite boxes_suite = { .name = "boxes", .test_cases = boxes_tests };

kunit_test_suite(boxes_suite);
