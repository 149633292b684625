// SPDX-License-Identifier: GPL-2.0-only
/*
 * The shadow and the planner on wide frames and odd widths. There is no
 * controller here: each window is copied into a plain array that stands for RAM.
 */

#include <kunit/test.h>

#include "display/pixel/update.h"
#include "pixels.h"
#include "random.h"

/* The clocks that a byte and a message take on I2C */
#define BYTE		9
#define MESSAGE		20

/* The most that a window costs, not counting its cells */
#define WINDOW		(2 * MESSAGE + 6 * BYTE)

struct shape {
	const char *name;
	enum tinyoled_layout layout;
	unsigned int width;
	unsigned int height;
	unsigned int ram_rows;
};

static const struct shape shapes[] = {
	{ "256 columns of pages", TINYOLED_MONO_PAGES, 256, 32, 64 },
	{ "480 columns of pages", TINYOLED_MONO_PAGES, 480, 32, 32 },
	{ "129 columns of pages", TINYOLED_MONO_PAGES, 129, 40, 64 },
	{ "256x64 in gray", TINYOLED_GRAY4, 256, 64, 128 },
	{ "480x128 in gray", TINYOLED_GRAY4, 480, 128, 128 },
	{ "383 pixels in gray", TINYOLED_GRAY4_SWAPPED, 383, 24, 32 },
	{ "1031 columns of bytes", TINYOLED_MONO_BYTES, 1031, 20, 20 },
	{ "257 columns of bytes", TINYOLED_GRAY_BYTES, 257, 20, 24 },
	{ "63 columns of bytes", TINYOLED_GRAY_BYTES, 63, 20, 20 },
};

KUNIT_ARRAY_PARAM_DESC(shape, shapes, name);

/**
 * struct fixture - a picture, its shadow, and the RAM that the windows are written to
 * @test: the test
 * @view: the picture
 * @shadow: the shadow
 * @history: the updates so far
 * @ram: receives only what the windows hold
 * @window: the ranges that the writes have set
 * @row: the row of the pointer, which is at the first column unless @astray
 * @astray: see @row
 * @windows: the number of windows in the last update
 * @clocks: their cost, counted here and not by the planner
 * @random: the seeded source of all edits
 */
struct fixture {
	struct kunit *test;
	struct tinyoled_view view;
	struct tinyoled_shadow shadow;
	struct tinyoled_history history;
	struct tinyoled_frame ram;
	struct tinyoled_window window;
	unsigned int row;
	bool astray;
	unsigned int windows;
	unsigned int clocks;
	struct rnd_state random;
};

static void *allocate(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

static struct fixture *create(struct kunit *test)
{
	const struct shape *shape = test->param_value;
	struct fixture *f = allocate(test, sizeof(*f));
	struct tinyoled_frame *frame = &f->view.frame;
	size_t size;
	void *memory;

	f->test = test;
	*frame = (struct tinyoled_frame){ NULL, shape->layout, shape->width, shape->height };
	frame->cells = allocate(test, tinyoled_frame_size(frame));

	size = tinyoled_shadow_size(frame, shape->ram_rows);
	memory = memset(allocate(test, size), 0xa5, size);
	KUNIT_ASSERT_EQ(test, tinyoled_shadow_init(&f->shadow, frame, shape->ram_rows, memory), 0);
	f->shadow.changes.costs = (struct tinyoled_costs){
		.byte = BYTE,
		.cell = BYTE,
		.transfer = MESSAGE,
		.split_cells = UINT_MAX,
		.lasting = true,
		.slow = true,
	};

	f->ram = f->shadow.ram;
	f->ram.cells = allocate(test, tinyoled_frame_size(&f->ram));
	prandom_seed_state(&f->random, shape->width);

	return f;
}

/* Follows only the commands that the write asks for, as a chip would. */
static int write_cells(void *context, const struct tinyoled_write *write)
{
	struct fixture *f = context;
	struct tinyoled_window *window = &f->window;
	size_t pitch = tinyoled_frame_columns(&f->ram);

	if (write->set & TINYOLED_SET_COLUMNS) {
		window->column = write->ranges.column;
		window->columns = write->ranges.columns;
		f->astray = false;
	}
	if (write->set & TINYOLED_SET_ROWS) {
		window->row = write->ranges.row;
		window->rows = write->ranges.rows;
		f->row = window->row;
	}

	if (f->astray || f->row != write->row || memcmp(window, &write->ranges, sizeof(*window)))
		return -EINVAL;
	if (!window->columns || window->column + window->columns > pitch ||
	    window->row + window->rows > tinyoled_frame_rows(&f->ram) ||
	    write->cells > window->columns * (window->row + window->rows - f->row))
		return -ERANGE;

	for (unsigned int i = 0; i < write->cells; i++) {
		size_t at = (f->row + i / window->columns) * pitch + window->column +
			    i % window->columns;

		f->ram.cells[at] = f->shadow.ram.cells[at];
	}

	f->astray = write->cells % window->columns;
	f->row += write->cells / window->columns;
	if (f->row == window->row + window->rows)
		f->row = window->row;

	if (write->set || !f->windows)
		f->clocks += MESSAGE;
	if (write->set)
		f->clocks += MESSAGE + hweight32(write->set) * 3 * BYTE;
	f->clocks += write->cells * BYTE;
	f->windows++;

	return 0;
}

/* Brings RAM up to date in the way that the driver does. */
static void update(struct fixture *f)
{
	struct tinyoled_means means = { .scroll = true };
	struct tinyoled_shadow *shadow = &f->shadow;
	struct tinyoled_update update;
	struct kunit *test = f->test;

	f->clocks = 0;
	f->windows = 0;
	if (!tinyoled_choose_update(&update, shadow, &f->view, &means, &f->history))
		return;

	tinyoled_shadow_take(shadow, &f->view, &update.scan);
	KUNIT_ASSERT_EQ(test, tinyoled_plan_write(&update.plan, &shadow->changes, write_cells, f),
			0);
	KUNIT_ASSERT_EQ(test, update.plan.cost, f->clocks);
	KUNIT_ASSERT_EQ_MSG(test,
			    memcmp(f->ram.cells, shadow->ram.cells, tinyoled_frame_size(&f->ram)),
			    0, "the windows missed a changed cell");
}

/* Checks each pixel that the glass would show, taking it from RAM at the shadow's start line. */
static void expect_picture(struct fixture *f, const struct tinyoled_frame *ram)
{
	const struct tinyoled_frame *frame = &f->view.frame;
	int right = f->view.right * (int)tinyoled_cell_width(frame->layout);
	unsigned int wrong = 0;

	for (unsigned int y = 0; y < frame->height; y++) {
		unsigned int ram_y = (y + f->shadow.scan.start_line) % ram->height;

		for (unsigned int x = 0; x < frame->width; x++) {
			unsigned int from_x = x - right, from_y = y - f->view.down;
			u8 wanted = 0;

			if (from_x < frame->width && from_y < frame->height)
				wanted = level_at(frame, from_x, from_y);
			if (level_at(ram, x, ram_y) != wanted)
				wrong++;
		}
	}

	KUNIT_ASSERT_EQ(f->test, wrong, 0);
}

static void add_noise(struct fixture *f, unsigned int left, unsigned int top, unsigned int width,
		      unsigned int height)
{
	const struct tinyoled_frame *frame = &f->view.frame;

	for (unsigned int y = top; y < min(top + height, frame->height); y++) {
		for (unsigned int x = left; x < min(left + width, frame->width); x++)
			set_pixel(frame, x, y, prandom_u32_state(&f->random) & 255);
	}
}

/* Moves the picture up by one row of cells, and fills the new row with noise. */
static void scroll_up(struct fixture *f)
{
	const struct tinyoled_frame *frame = &f->view.frame;
	unsigned int rows = tinyoled_cell_height(frame->layout);
	size_t pitch = tinyoled_frame_columns(frame);

	memmove(frame->cells, frame->cells + pitch, tinyoled_frame_size(frame) - pitch);
	add_noise(f, 0, frame->height - rows, frame->width, rows);
}

static void random_test(struct kunit *test)
{
	struct fixture *f = create(test);
	const struct tinyoled_frame *frame = &f->view.frame;
	struct rnd_state *random = &f->random;

	for (unsigned int step = 0; step < 24; step++) {
		for (unsigned int boxes = random_between(random, 1, 30); boxes; boxes--) {
			unsigned int x = random_between(random, 0, frame->width - 1);
			unsigned int y = random_between(random, 0, frame->height - 1);
			unsigned int width = random_between(random, 1, step % 3 ? 4 : 150);

			add_noise(f, x, y, width, 1 + x % 9);
		}

		if (step % 6 == 4)
			scroll_up(f);
		if (step == 8)
			add_noise(f, 0, 0, frame->width, frame->height);
		if (step % 8 == 7) {
			f->view.right = (int)random_between(random, 0, 2) - 1;
			f->view.down = (int)random_between(random, 0, 2) - 1;
		}

		update(f);
		KUNIT_ASSERT_LE_MSG(test, f->clocks, WINDOW + tinyoled_frame_size(frame) * BYTE,
				    "step %u", step);
		if (step % 4 == 3)
			expect_picture(f, &f->ram);
	}
}

/* Changes that are far apart get a window each, and one that crosses a word gets only one. */
static void windows_test(struct kunit *test)
{
	struct fixture *f = create(test);
	const struct tinyoled_frame *frame = &f->view.frame;
	unsigned int cell_width = tinyoled_cell_width(frame->layout);
	unsigned int cell = f->shadow.changes.costs.cell;

	set_pixel(frame, 0, 0, 255);
	set_pixel(frame, frame->width - 1, 0, 255);
	update(f);
	KUNIT_EXPECT_EQ(test, f->windows, 2);
	KUNIT_EXPECT_EQ(test, f->clocks, 2 * (WINDOW + cell) - 3 * BYTE);

	for (unsigned int column = 32; column < tinyoled_frame_columns(frame); column += 32) {
		fill_box(frame, (column - 1) * cell_width, 8, 2 * cell_width, 1, 255);
		update(f);
		KUNIT_EXPECT_EQ(test, f->windows, 1);
		KUNIT_EXPECT_EQ(test, f->window.column, column - 1);
		KUNIT_EXPECT_EQ(test, f->window.columns, 2);
	}
}

/* Only the new row is sent, even if all of the picture is in the right half of the frame. */
static void scroll_test(struct kunit *test)
{
	struct fixture *f = create(test);
	const struct tinyoled_frame *frame = &f->view.frame;
	unsigned int rows = tinyoled_cell_height(frame->layout);

	add_noise(f, frame->width / 2, 0, frame->width, frame->height);
	update(f);

	for (unsigned int step = 1; step <= 10; step++) {
		scroll_up(f);
		update(f);
		KUNIT_EXPECT_EQ(test, f->shadow.scan.start_line, step * rows % f->ram.height);
		KUNIT_EXPECT_LE(test, f->clocks, WINDOW + tinyoled_frame_columns(frame) * BYTE);
	}
	expect_picture(f, &f->ram);

	f->view.down = 1;
	tinyoled_shadow_take_all(&f->shadow, &f->view);
	expect_picture(f, &f->shadow.ram);
}

static void too_tall_test(struct kunit *test)
{
	struct tinyoled_frame frame = { NULL, TINYOLED_GRAY4, 8, TINYOLED_MAX_ROWS };
	void *memory = allocate(test, 2 * tinyoled_shadow_size(&frame, 0));
	struct tinyoled_shadow shadow;

	KUNIT_EXPECT_EQ(test, tinyoled_shadow_init(&shadow, &frame, 0, memory), 0);
	frame.height++;
	KUNIT_EXPECT_EQ(test, tinyoled_shadow_init(&shadow, &frame, 0, memory), -EINVAL);

	frame.height = 64;
	KUNIT_EXPECT_EQ(test, tinyoled_shadow_init(&shadow, &frame, 63, memory), -EINVAL);
	KUNIT_EXPECT_EQ(test,
			tinyoled_shadow_init(&shadow, &frame, TINYOLED_MAX_SCROLL_ROWS + 1, memory),
			-EINVAL);
}

static struct kunit_case plan_wide_tests[] = {
	KUNIT_CASE(too_tall_test),
	KUNIT_CASE_PARAM_ATTR(windows_test, shape_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_PARAM_ATTR(scroll_test, shape_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE_PARAM_ATTR(random_test, shape_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	{ }
};

static struct kunit_suite plan_wide_suite = { .name = "plan-wide", .test_cases = plan_wide_tests };

kunit_test_suite(plan_wide_suite);
