/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A gray picture in memory, and the framebuffer that shows it.
 *
 *	struct screen screen = screen_open(&display);
 *
 *	canvas_fill(&screen.canvas, 0, 0, 8, 8, WHITE);
 *	screen_show(&screen);
 */
#ifndef CANVAS_H
#define CANVAS_H

#include "tinyoledctl.h"

#define BLACK	0
#define WHITE	255

/**
 * struct canvas - a picture
 * @pixels: a byte for each pixel, from %BLACK to %WHITE, in rows without padding
 * @width: pixels in a row
 * @height: pixels in a column
 * @levels: how many grays the glass can show, 2 or 16
 * @round: only the circle that fills the picture is visible
 */
struct canvas {
	uint8_t *pixels;
	int width;
	int height;
	int levels;
	bool round;
};

/**
 * struct screen - an open framebuffer
 * @canvas: what screen_show() shows; black at first
 * @path: its node
 * @fd: the open node
 */
struct screen {
	struct canvas canvas;
	const char *path;
	int fd;
};

/* canvas.c knows no device. What lies outside the canvas is cut off. */
struct canvas canvas_new(int width, int height);
void canvas_clear(const struct canvas *canvas);
void canvas_fill(const struct canvas *canvas, int left, int top, int width, int height, int gray);
int canvas_visible_width(const struct canvas *canvas, int top, int height);

static inline uint8_t *canvas_at(const struct canvas *canvas, int x, int y)
{
	return canvas->pixels + (size_t)y * canvas->width + x;
}

static inline size_t canvas_size(const struct canvas *canvas)
{
	return (size_t)canvas->width * canvas->height;
}

/* The driver uses the same weights. */
static inline uint8_t luma(uint8_t red, uint8_t green, uint8_t blue)
{
	return (77 * red + 150 * green + 29 * blue) >> 8;
}

/* screen.c. The picture stays after the program has ended. */
struct screen screen_open(const struct display *display);
struct screen screen_claim(const struct display *display);
void screen_show(const struct screen *screen);
bool screen_hold(int milliseconds);
bool read_glass(const struct display *display, struct canvas *glass);

#endif
