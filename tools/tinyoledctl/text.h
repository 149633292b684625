/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text on a canvas. A size is the height of a line in pixels.
 */
#ifndef TEXT_H
#define TEXT_H

#include <wchar.h>

#include "canvas.h"

#define SMALLEST_SIZE	6
#define SMALLEST_WIDTH	4

/* typeface.c. A run uses one typeface: a name or a file, or NULL for the default. */
void typeface_open(const char *name, int levels);
int typeface_resize(int size);
int typeface_cell_size(int width, int height);
int typeface_width(const wchar_t *text, size_t len);
wchar_t typeface_lacks(const wchar_t *text);
void typeface_draw(const struct canvas *canvas, int left, int top, const wchar_t *text, size_t len,
		   int gray);

/* typeface-files.c */
const uint8_t *read_font(const char *name, size_t *len);

/* characters.c */
#define MAX_CHARACTERS_PER_BYTE 3

size_t decode_byte(mbstate_t *state, char byte, wchar_t *characters);
wchar_t *decode_text(const char *text);

/* text.c and text-follow.c */
void draw_aligned(const struct canvas *canvas, int top, int room, const wchar_t *text, size_t len,
		  enum alignment alignment);
void follow_input(const struct screen *screen, int height);

#endif
