// SPDX-License-Identifier: GPL-2.0-only
/*
 * "text -": follows standard input like a terminal. It always writes whole
 * pictures, since the driver finds out by itself that they have scrolled.
 */

#include <sys/param.h>

#include "text.h"

#define MAX_COLUMNS 128

struct line {
	wchar_t text[MAX_COLUMNS];
	size_t len;
};

/**
 * struct terminal - the last lines of the input
 * @lines: the lines, from the top
 * @rows: how many @lines there is room for
 * @row: the line that is being written
 * @top: where the first line is
 * @room: the width of a line in pixels
 * @height: the height of a line
 * @ended: '\n' or '\r' if the line has ended with that, or 0. It takes effect only
 *	with the next character, so that the last row is not wasted on an empty line.
 */
struct terminal {
	struct line *lines;
	int rows;
	int row;
	int top;
	int room;
	int height;
	wchar_t ended;
};

static struct line *next_line(struct terminal *terminal)
{
	if (terminal->row + 1 < terminal->rows)
		terminal->row++;
	else
		memmove(terminal->lines, terminal->lines + 1, terminal->row * sizeof(struct line));
	terminal->lines[terminal->row].len = 0;

	return &terminal->lines[terminal->row];
}

static void put(struct terminal *terminal, wchar_t character)
{
	struct line *line = &terminal->lines[terminal->row];
	wchar_t ended = terminal->ended;

	if (character == '\r') {
		terminal->ended = ended ?: character;
		return;
	}

	terminal->ended = character == '\n' ? character : 0;
	if (ended == '\n')
		line = next_line(terminal);
	if (character == '\n')
		return;
	if (ended == '\r')
		line->len = 0;

	line->text[line->len++] = character;
	if (line->len == MAX_COLUMNS ||
	    (line->len > 1 && typeface_width(line->text, line->len) > terminal->room)) {
		line->len--;
		line = next_line(terminal);
		line->text[line->len++] = character;
	}
}

static void show(const struct screen *screen, const struct terminal *terminal)
{
	canvas_clear(&screen->canvas);
	for (int row = 0; row <= terminal->row; row++)
		draw_aligned(&screen->canvas, terminal->top + row * terminal->height,
			     terminal->room, terminal->lines[row].text, terminal->lines[row].len,
			     options.align ?: ALIGN_LEFT);
	screen_show(screen);
}

/* The typeface has been set to lines of @height. */
void follow_input(const struct screen *screen, int height)
{
	const struct canvas *canvas = &screen->canvas;
	struct terminal terminal = { .rows = canvas->height / height, .height = height };
	mbstate_t state = {};
	char bytes[16384];
	ssize_t len;

	/* Round glass gets the square that lies within it. */
	if (canvas->round) {
		terminal.rows = MAX(canvas->height * 5 / 7 / height, 1);
		terminal.top = (canvas->height - terminal.rows * height) / 2;
	}
	terminal.room = canvas_visible_width(canvas, terminal.top, terminal.rows * height);
	terminal.lines = allocate(terminal.rows, sizeof(*terminal.lines));

	show(screen, &terminal);
	while ((len = read(STDIN_FILENO, bytes, sizeof(bytes))) > 0) {
		for (ssize_t i = 0; i < len; i++) {
			wchar_t characters[MAX_CHARACTERS_PER_BYTE];
			size_t count = decode_byte(&state, bytes[i], characters);

			for (size_t j = 0; j < count; j++)
				put(&terminal, characters[j]);
		}
		show(screen, &terminal);
	}
	if (len < 0)
		fail("standard input");
}
