// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pictures on the cards. Most lie along the chip's rows and columns, however the
 * display is turned, because that is where the faults are.
 */

#include <sys/param.h>

#include "checkup.h"

/* With a wrong col_offset, this many columns at each side may be lost. */
#define MARGIN		4

#define PAGE		8
#define GRAY_STEPS	8
#define STRIPE_PERIOD	48
#define PAUSE_US	200000

/* Returns a black picture that fits the glass once it is turned by @orientation. */
static struct canvas blank(const struct checkup *checkup, unsigned int orientation)
{
	if (orientation & TRANSPOSE)
		return canvas_new(checkup->height, checkup->width);

	return canvas_new(checkup->width, checkup->height);
}

static struct canvas turned_by(const struct canvas *picture, unsigned int turn)
{
	struct canvas turned = turn & TRANSPOSE ? canvas_new(picture->height, picture->width) :
						  canvas_new(picture->width, picture->height);

	/* Half pixels put the centre of the picture on a whole number. */
	for (int y = 0; y < picture->height; y++) {
		for (int x = 0; x < picture->width; x++) {
			int across = 2 * x + 1 - picture->width, down = 2 * y + 1 - picture->height;
			struct spot to = oriented((struct spot){ across, down }, turn);

			*canvas_at(&turned, (to.x + turned.width) / 2, (to.y + turned.height) / 2) =
				*canvas_at(picture, x, y);
		}
	}

	return turned;
}

/* Shows a picture turned by @orientation, in place of the turn that the driver gives it. */
static void show(struct checkup *checkup, const struct canvas *picture, unsigned int orientation)
{
	unsigned int undone = orientation_undone(picture_orientation(&checkup->running));
	struct canvas turned = turned_by(picture, orientation_then(orientation, undone));

	takeover_show(&checkup->takeover, &turned);
}

static void square(const struct canvas *card, int x, int y, int radius, int gray)
{
	canvas_fill(card, x - radius, y - radius, 2 * radius + 1, 2 * radius + 1, gray);
}

static void hollow_square(const struct canvas *card, int x, int y, int radius)
{
	square(card, x, y, radius, WHITE);
	square(card, x, y, radius - 1, BLACK);
}

/* Draws a line of one pixel just inside the greatest circle. */
static void ring(const struct canvas *card)
{
	int outer = card->width * card->width, inner = (card->width - 3) * (card->width - 3);

	for (int y = 0; y < card->height; y++) {
		for (int x = 0; x < card->width; x++) {
			int across = 2 * x + 1 - card->width, down = 2 * y + 1 - card->height;
			int distance = across * across + down * down;

			if (distance > inner && distance <= outer)
				*canvas_at(card, x, y) = WHITE;
		}
	}
}

/* All its rows are the same, so it looks right in any order of the rows. */
void card_bar(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);

	canvas_fill(&card, 0, 0, card.width, card.height, WHITE);
	canvas_fill(&card, card.width * 7 / 16, 0, card.width / 8, card.height, BLACK);
	show(checkup, &card, 0);
}

/* Each row is longer than the one before it. */
void card_triangle(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);
	int left = checkup->round ? card.width / 6 : MARGIN, top = checkup->round ? left : 0;
	int width = card.width - 2 * left, height = card.height - 2 * top;

	for (int y = 0; y < height; y++)
		canvas_fill(&card, left, top + y, width * (y + 1) / height, 1, WHITE);
	show(checkup, &card, 0);
}

/* The line has one row of each of two pairs. If the pairs are swapped, it falls apart. */
void card_line(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);

	canvas_fill(&card, card.width / 4, card.height / 2 - 1, card.width / 2, 2, WHITE);
	show(checkup, &card, 0);
}

/* The same for pairs of columns */
void card_column(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);

	canvas_fill(&card, card.width / 2 - 1, card.height / 4, 2, card.height / 2, WHITE);
	show(checkup, &card, 0);
}

static struct canvas word_top(const struct checkup *checkup, unsigned int orientation)
{
	static const char word[] = "TOP";
	struct canvas card = blank(checkup, orientation);
	int zoom = MAX(MIN(card.width, card.height) / 20, card.width > 16 ? 2 : 1);
	int left = (card.width - (3 * GLYPH_WIDTH - 1) * zoom) / 2;
	int top = checkup->round ? card.height / 8 : card.height > 16 ? MARGIN : 1;

	for (int x = 0; x < 3 * GLYPH_WIDTH; x++) {
		for (int y = 0; y < GLYPH_HEIGHT; y++) {
			if (glyph_row(word[x / GLYPH_WIDTH], y) << x % GLYPH_WIDTH & 0x80)
				canvas_fill(&card, left + x * zoom, top + y * zoom, zoom, zoom,
					    WHITE);
		}
	}

	return card;
}

/* This and the grays are drawn with the cures so far. */
void card_word(struct checkup *checkup)
{
	unsigned int orientation = picture_orientation(&checkup->cured);
	struct canvas card = word_top(checkup, orientation);

	show(checkup, &card, orientation);
}

/* The squares name the two sides, whichever way the display is held. */
void card_border(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);

	if (checkup->round) {
		ring(&card);
	} else {
		canvas_fill(&card, 0, 0, card.width, card.height, WHITE);
		canvas_fill(&card, 1, 1, card.width - 2, card.height - 2, BLACK);
	}

	square(&card, 4 * MARGIN, card.height / 2, MARGIN, WHITE);
	hollow_square(&card, card.width - 1 - 4 * MARGIN, card.height / 2, MARGIN);
	show(checkup, &card, 0);
}

/* Each of the outer columns has one dash, so the missing dashes count the lost columns. */
void card_dashes(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);
	int pitch = card.height / (MARGIN + 1);

	for (int x = 0; x <= MARGIN; x++)
		canvas_fill(&card, x, 2 + x * pitch, 1, pitch / 2, WHITE);
	square(&card, 4 * MARGIN, card.height / 2, MARGIN, WHITE);
	show(checkup, &card, checkup->lost_edge > 0 ? FLIP_X : 0);
}

void card_grays(struct checkup *checkup)
{
	unsigned int orientation = picture_orientation(&checkup->cured);
	struct canvas card = blank(checkup, orientation);
	int step = card.width * 3 / 4 / GRAY_STEPS;

	for (int i = 0; i < GRAY_STEPS; i++)
		canvas_fill(&card, card.width / 8 + i * step, card.height / 3, step,
			    card.height / 3, 17 * (2 * i + 1));
	show(checkup, &card, orientation);
}

/* Each dot is an update of its own, in other rows or columns than the one before it. */
void card_boxes(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);
	int near = card.width * 3 / 10, far = card.width - near;
	int top = card.height / 4, bottom = card.height - top;
	const struct spot boxes[] = {
		{ near, top }, { far, bottom }, { far, top }, { near, bottom },
	};

	for (size_t i = 0; i < COUNT(boxes); i++)
		hollow_square(&card, boxes[i].x, boxes[i].y, MIN(card.height / 4 - 1, 6));
	show(checkup, &card, 0);

	for (size_t i = 0; i < COUNT(boxes); i++) {
		usleep(PAUSE_US);
		square(&card, boxes[i].x, boxes[i].y, 1, WHITE);
		show(checkup, &card, 0);
	}
}

/* Fills the rows from @top up to @end with stripes that have moved up by @scrolled rows. */
static void stripes(const struct canvas *card, int top, int end, int scrolled)
{
	canvas_fill(card, 0, top, card->width, end - top, BLACK);
	for (int y = top; y < end; y++) {
		int first = (y + scrolled) % STRIPE_PERIOD - STRIPE_PERIOD;

		for (int x = first; x < card->width; x += STRIPE_PERIOD)
			canvas_fill(card, x, y, STRIPE_PERIOD / 4, 1, WHITE);
	}
}

/* It stops when the glass shows rows of RAM that a clone lacks. */
static void scroll_stripes(struct checkup *checkup, const char *setting)
{
	struct canvas card = blank(checkup, 0);

	borrow_setting(checkup, "scroll", setting);
	for (int scrolled = 0; scrolled <= 24; scrolled += PAGE) {
		stripes(&card, 0, card.height, scrolled);
		usleep(scrolled ? PAUSE_US : 0);
		show(checkup, &card, 0);
	}
}

void card_stripes(struct checkup *checkup)
{
	scroll_stripes(checkup, setup_is(&checkup->running, "scroll", "none") ? "none" : "rows");
}

/* After five pages, the start line is not back at 0 in the area of any glass. */
void card_area(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);

	borrow_setting(checkup, "scroll", "all");
	canvas_fill(&card, 0, 0, card.width, PAGE - 2, WHITE);
	canvas_fill(&card, 0, card.height - PAGE + 2, card.width, PAGE - 2, WHITE);
	for (int scrolled = 0; scrolled <= 5 * PAGE; scrolled += PAGE) {
		stripes(&card, PAGE, card.height - PAGE, scrolled);
		usleep(scrolled ? PAUSE_US : 0);
		show(checkup, &card, 0);
	}
}

/* Each column of the block changes in each step, so the driver leaves the work to the chip. */
void card_shift(struct checkup *checkup)
{
	const int width = 23, way = 16;
	struct canvas card = blank(checkup, 0);

	borrow_setting(checkup, "scroll", "all");
	square(&card, card.width / 2 - way, 3, 3, WHITE);
	hollow_square(&card, card.width / 2 + way, 3, 3);
	for (int slid = 0; slid <= way; slid++) {
		canvas_fill(&card, 0, PAGE, card.width, card.height - PAGE, BLACK);
		for (int x = 0; x < width; x += 2)
			canvas_fill(&card, card.width / 2 - width / 2 - slid + x, PAGE, 1,
				    card.height - PAGE, WHITE);
		usleep(slid ? PAUSE_US / 4 : 0);
		show(checkup, &card, 0);
	}
}

/* The word shows whether the chip still scans in the same direction. */
void card_start_line(struct checkup *checkup)
{
	unsigned int orientation = picture_orientation(&checkup->cured);
	struct canvas word = word_top(checkup, orientation), card = blank(checkup, 0);
	struct canvas whole = turned_by(&word, orientation);

	canvas_fill(&whole, 0, 0, whole.width, 1, WHITE);
	canvas_fill(&whole, 0, whole.height - 1, whole.width, 1, WHITE);
	canvas_fill(&whole, 0, 0, 1, whole.height, WHITE);
	canvas_fill(&whole, whole.width - 1, 0, 1, whole.height, WHITE);

	borrow_setting(checkup, "scroll", "all");
	for (int lower = 3 * PAGE; lower >= 0; lower -= PAGE) {
		for (int y = lower; y < card.height; y++)
			memcpy(canvas_at(&card, 0, y), canvas_at(&whole, 0, y - lower),
			       card.width * sizeof(*canvas_at(&card, 0, 0)));
		usleep(PAUSE_US);
		show(checkup, &card, 0);
	}
}

/*
 * Slanted stripes move sideways as much as up, so they move the start column on
 * glass that lies either way. They look the same if it stays, but a frame does not.
 */
void card_start_column(struct checkup *checkup)
{
	struct canvas dark = blank(checkup, 0);

	show(checkup, &dark, 0);
	scroll_stripes(checkup, "all");
	card_start_line(checkup);
}

void card_dot(struct checkup *checkup, struct spot direction)
{
	struct canvas card = blank(checkup, 0);

	square(&card, card.width / 2 + direction.x * card.width / 3,
	       card.height / 2 + direction.y * card.height / 3, 6, WHITE);
	show(checkup, &card, 0);
}

void card_ring(struct checkup *checkup)
{
	struct canvas card = blank(checkup, 0);

	ring(&card);
	show(checkup, &card, 0);
}
