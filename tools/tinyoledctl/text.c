// SPDX-License-Identifier: GPL-2.0-only
/*
 * "text": words, wrapped and as large as fits.
 */

#include <sys/param.h>

#include "text.h"

/* Rather than go below this size, a long word is broken. */
#define READABLE_SIZE 8

/* No line holds more characters, even if they are accents without a width. */
#define MAX_LINE 256

/**
 * struct layout - where the lines go
 * @canvas: what they must fit on
 * @height: the height of a line
 * @lines: how many lines there are. They stand in the middle of @canvas.
 * @breaks_words: a word that is longer than a line may be broken
 */
struct layout {
	const struct canvas *canvas;
	int height;
	int lines;
	bool breaks_words;
};

/* Draws a line within the @room pixels in the middle of a row. */
void draw_aligned(const struct canvas *canvas, int top, int room, const wchar_t *text, size_t len,
		  enum alignment alignment)
{
	int left = (canvas->width - room) / 2, spare = room - typeface_width(text, len);

	if (alignment == ALIGN_CENTER)
		left += spare / 2;
	if (alignment == ALIGN_RIGHT)
		left += spare;

	typeface_draw(canvas, left, top, text, len, WHITE);
}

/* Returns how many characters at the start of @text make a line. */
static size_t take_line(const wchar_t *text, int room, bool breaks_words)
{
	size_t len = 0, whole_words = 0;

	for (; text[len] && text[len] != '\n'; len++) {
		if (text[len] == ' ' && len && text[len - 1] != ' ')
			whole_words = len;
		if (len == MAX_LINE || typeface_width(text, len + 1) > room)
			return whole_words ?: breaks_words ? len : 0;
		/* Chinese and Japanese have no spaces, and may break after any character. */
		if (wcwidth(text[len]) == 2)
			whole_words = len + 1;
	}

	return len;
}

/* Returns whether all of @text has found room. */
static bool flow(const struct layout *layout, const wchar_t *text, bool draws)
{
	const struct canvas *canvas = layout->canvas;
	enum alignment alignment = options.align ?: ALIGN_CENTER;
	int block = layout->lines * layout->height, first = (canvas->height - block) / 2;

	for (int top = first; top < first + block && *text; top += layout->height) {
		/* On round glass, a straight margin must suit the shortest line. */
		int room = alignment == ALIGN_CENTER ?
			   canvas_visible_width(canvas, top, layout->height) :
			   canvas_visible_width(canvas, first, block);
		size_t len = take_line(text, room, layout->breaks_words);

		if (draws)
			draw_aligned(canvas, top, room, text, len, alignment);

		text += len;
		text += wcsspn(text, L" ");
		text += *text == '\n';
	}

	return !*text;
}

/* Finds the fewest lines that hold @text. If none do, @layout has as many as there is room for. */
static bool fits(struct layout *layout, const wchar_t *text, int size)
{
	const struct canvas *canvas = layout->canvas;

	layout->height = typeface_resize(size);
	layout->lines = 0;
	while (layout->height && (layout->lines + 1) * layout->height <= canvas->height) {
		layout->lines++;
		if (flow(layout, text, false))
			return true;
	}

	return false;
}

static bool find_layout(struct layout *layout, const wchar_t *text)
{
	int largest = options.size ?: layout->canvas->height;

	for (int size = largest; size >= (options.size ?: READABLE_SIZE); size--) {
		if (fits(layout, text, size))
			return true;
	}

	layout->breaks_words = true;
	for (int size = largest; size >= (options.size ?: SMALLEST_SIZE); size--) {
		/* A bitmap font has no size below its smallest. */
		if (typeface_resize(size) && fits(layout, text, size))
			return true;
	}

	typeface_resize(layout->height);

	return false;
}

static int show_words(const struct screen *screen, char **words)
{
	struct layout layout = { &screen->canvas };
	char *joined = NULL;
	size_t len;
	FILE *stream = open_memstream(&joined, &len);
	const wchar_t *text;
	wchar_t lacking;
	bool whole;

	for (char **word = words; stream && *word; word++)
		fprintf(stream, "%s%s", word == words ? "" : " ", *word);
	if (!stream || fclose(stream))
		fail("memory");

	text = decode_text(joined);
	whole = find_layout(&layout, text);
	flow(&layout, text, true);
	screen_show(screen);

	lacking = typeface_lacks(text);
	if (lacking)
		warnx("no font has the character U+%04X at this size; --font chooses another",
		      (unsigned int)lacking);
	if (!whole)
		warnx("the text does not fit, so its end is missing");

	return whole ? DONE : FAILED;
}

/* Lines of 8 pixels match the pages of a 1-bit controller, which makes scrolling cheapest. */
static int terminal_line_height(const struct canvas *canvas)
{
	int size = options.size ?: MIN(canvas->width, canvas->height) > 64 ? 10 : 8;

	if (options.font && !options.size)
		size = MIN(12, canvas->height);
	while (!typeface_resize(size))
		size++;

	return typeface_resize(size);
}

int run_text(char **words)
{
	struct display display;
	struct screen screen;
	int largest;

	if (!*words)
		errx(BAD_USAGE, "text needs words, or - to follow standard input");

	display = choose_display();
	screen = screen_claim(&display);
	largest = options.size ?: screen.canvas.height;
	if (largest > screen.canvas.height)
		errx(BAD_USAGE, "--size is %d, but the display is only %d pixels high", largest,
		     screen.canvas.height);

	typeface_open(options.font, screen.canvas.levels);
	if (!typeface_resize(largest))
		errx(BAD_USAGE, "%s has no size of %d pixels or less", options.font, largest);

	if (words[1] || strcmp(words[0], "-"))
		return show_words(&screen, words);

	follow_input(&screen, terminal_line_height(&screen.canvas));

	return DONE;
}
