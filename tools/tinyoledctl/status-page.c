// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays the status page out on any glass: the host name, the addresses, and four
 * figures. All rows have one height, and each takes the largest font that fits.
 */

#include <sys/param.h>

#include "status.h"
#include "text.h"

/* Against burn-in, the page wanders through an area that is this much larger than itself. */
#define DRIFT_X		4
#define DRIFT_Y		3

#define FIGURES		4
#define MAX_PIECES	(8 * MAX_ADDRESSES)
#define MIN_ROW_HEIGHT	6
#define MAX_ROW_HEIGHT	18
#define LABEL_GRAY	153

/* The widest figure, and the widest pair of them, in characters */
#define SINGLE_COLUMNS	9
#define PAIR_COLUMNS	17

/* @label is dimmer on glass that has grays. */
struct figure {
	const char *label;
	char value[16];
};

/* A part of an address, short enough for a row */
struct piece {
	const char *text;
	int len;
};

/**
 * struct page - where the next row goes
 * @canvas: what it is drawn on
 * @top: the top of the next row, before the drift
 * @row_height: the height of each row
 * @drift_x: how far the page has wandered to the right, up to %DRIFT_X
 * @drift_y: how far it has wandered down, up to %DRIFT_Y
 */
struct page {
	const struct canvas *canvas;
	int top;
	int row_height;
	int drift_x;
	int drift_y;
};

/* Returns the width that the next @rows rows have, wherever the page wanders. */
static int room(const struct page *page, int rows)
{
	return canvas_visible_width(page->canvas, page->top, rows * page->row_height + DRIFT_Y) -
	       DRIFT_X;
}

static int left_edge(const struct page *page, int width)
{
	return (page->canvas->width - DRIFT_X - width) / 2 + page->drift_x;
}

/* Sets the font, and returns the height of its lines. */
static int choose_font(const struct page *page, int width, int columns)
{
	return typeface_resize(typeface_cell_size(width / MAX(columns, 1), page->row_height));
}

/* Draws in the middle of the row, in a font for @columns characters. It cuts off the rest. */
static void draw_row(struct page *page, const char *bytes, int byte_count, int columns)
{
	char *part = format("%.*s", byte_count, bytes);
	wchar_t *text = decode_text(part);
	int width = room(page, 1), len = wcslen(text);
	int height = choose_font(page, width, MAX(len, columns));

	while (len > 1 && typeface_width(text, len) > width)
		text[--len - 1] = L'…';

	typeface_draw(page->canvas, left_edge(page, typeface_width(text, len)),
		      page->top + page->drift_y + (page->row_height - height) / 2, text, len,
		      WHITE);
	page->top += page->row_height;
	free(text);
	free(part);
}

/* Draws @text so that it begins at @x, or ends there. Returns its width. */
static int draw_word(const struct page *page, int x, bool ends, int height, const char *text,
		     int gray)
{
	wchar_t *word = decode_text(text);
	int width = typeface_width(word, wcslen(word));

	typeface_draw(page->canvas, ends ? x - width : x,
		      page->top + page->drift_y + (page->row_height - height) / 2, word,
		      wcslen(word), page->canvas->levels > 2 ? gray : WHITE);
	free(word);

	return width;
}

/* Draws a table with one or two figures in a row. */
static void draw_figures(struct page *page, const struct figure *figures, bool paired)
{
	int columns = paired ? PAIR_COLUMNS : SINGLE_COLUMNS + 2, rows = FIGURES / (1 + paired);
	int width = room(page, rows), height = choose_font(page, width, columns);
	int cell = typeface_width(L" ", 1), left, right;

	width = MIN(width, (columns + 2 * paired) * cell);
	left = left_edge(page, width);
	right = left + width;

	for (const struct figure *figure = figures; figure < figures + FIGURES; figure++) {
		int label = draw_word(page, left, false, height, figure->label, LABEL_GRAY);

		if (paired) {
			int value;

			draw_word(page, left + label + cell, false, height, figure->value, WHITE);
			figure++;
			value = draw_word(page, right, true, height, figure->value, WHITE);
			draw_word(page, right - value - cell, true, height, figure->label,
				  LABEL_GRAY);
		} else {
			draw_word(page, right, true, height, figure->value, WHITE);
		}
		page->top += page->row_height;
	}
}

static struct figure figure_of(const char *label, int number, const char *unit)
{
	struct figure figure = { label, "-" };

	if (number != NOT_KNOWN)
		snprintf(figure.value, sizeof(figure.value), "%d%s", number, unit);

	return figure;
}

/* It has at most four characters, as the other figures do. */
static struct figure load_figure(const char *label, int load)
{
	struct figure figure = figure_of(label, load == NOT_KNOWN ? load : load / 100, "");

	if (load != NOT_KNOWN && load < 1000)
		snprintf(figure.value, sizeof(figure.value), "%d.%02d", load / 100, load % 100);

	return figure;
}

static void make_figures(struct figure *figures, const struct facts *facts, bool paired, bool brief)
{
	/* In a pair, the unit has to do for the label of the temperature. */
	const char *temperature = paired && facts->celsius != NOT_KNOWN ? "" : "temp";

	figures[0] = load_figure(brief ? "L" : "load", facts->load);
	figures[1] = figure_of(brief ? "T" : temperature, facts->celsius, "°C");
	figures[2] = figure_of(brief ? "M" : "mem", facts->memory, "%");
	figures[3] = figure_of(brief ? "D" : "disk", facts->disk, "%");
}

/* Breaks the addresses after a dot or a colon, where they have more than @columns characters. */
static int cut_addresses(struct piece *pieces, const struct facts *facts, int columns)
{
	int count = 0;

	for (int i = 0; i < facts->address_count; i++) {
		for (const char *rest = facts->addresses[i]; *rest && count < MAX_PIECES;) {
			int len = strlen(rest);

			if (len > columns) {
				for (len = columns; len > 1 && !strchr(".:", rest[len - 1]);)
					len--;
			}
			pieces[count++] = (struct piece){ rest, len };
			rest += len;
		}
	}
	if (!count)
		pieces[count++] = (struct piece){ "offline", strlen("offline") };

	return count;
}

/* Goes from 0 up to @most and back, by one at each @step. */
static int bounce(unsigned int step, int most)
{
	return abs((int)((step + most) % (2 * most)) - most);
}

/*
 * Addresses that lack room take turns, one lot at each @turn. On very low glass, the
 * figures have every second turn to themselves. The page moves each @minute.
 */
void draw_status(const struct canvas *canvas, const struct facts *facts, unsigned int turn,
		 unsigned int minute)
{
	int width = (canvas->round ? canvas->width * 4 / 5 : canvas->width) - DRIFT_X;
	int height = (canvas->round ? canvas->height * 3 / 4 : canvas->height) - DRIFT_Y;
	int columns = width / SMALLEST_WIDTH;
	bool paired = height < 80 && columns >= PAIR_COLUMNS;
	int name_rows = 1, figure_rows = FIGURES / (1 + paired), longest = 0, count, shown, rows;
	struct figure figures[FIGURES];
	struct piece pieces[MAX_PIECES];
	struct page page = { canvas };

	count = cut_addresses(pieces, facts, columns);
	for (int i = 0; i < count; i++)
		longest = MAX(longest, pieces[i].len);

	if ((name_rows + 1 + figure_rows) * MIN_ROW_HEIGHT > height) {
		name_rows = !(turn % 2);
		figure_rows *= turn % 2;
		turn /= 2;
	}

	shown = height / (height < 80 ? 7 : 12) - name_rows - figure_rows;
	shown = name_rows * MIN(count, MAX(shown, 1));
	rows = name_rows + shown + figure_rows;

	page.row_height = MIN(height / rows, MAX_ROW_HEIGHT);
	page.top = (canvas->height - DRIFT_Y - rows * page.row_height) / 2;
	page.drift_x = bounce(minute, DRIFT_X);
	page.drift_y = bounce(minute + minute / (2 * DRIFT_X * DRIFT_Y), DRIFT_Y);

	canvas_clear(canvas);
	if (name_rows)
		draw_row(&page, facts->name, strcspn(facts->name, "."), 0);
	for (int i = 0; i < shown; i++) {
		int index = turn % howmany(count, shown) * shown + i;

		if (index < count)
			draw_row(&page, pieces[index].text, pieces[index].len, longest);
		else
			page.top += page.row_height;
	}

	make_figures(figures, facts, paired, columns <= SINGLE_COLUMNS);
	if (figure_rows)
		draw_figures(&page, figures, paired);
}
