/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Image files. A reader hands each frame to picture_add(), which fits it to the glass.
 */
#ifndef PICTURE_H
#define PICTURE_H

#include "canvas.h"

#define MAX_MEGAPIXELS		64
#define MAX_FRAMES		2000
#define MAX_FILM_MEGAPIXELS	200

/* EXIF's number for a picture that is stored as it is to be seen */
#define UPRIGHT			1

/**
 * struct frame - a picture of the size of the glass
 * @canvas: its pixels
 * @milliseconds: how long it stays, in an animation
 */
struct frame {
	struct canvas canvas;
	int milliseconds;
};

/**
 * struct picture - an image file
 * @name: what messages call it
 * @bytes: its content
 * @len: the length of @bytes
 * @glass: the size and shape to fit it to
 * @orientation: as in EXIF, from 1 to 8
 * @plays: how often an animation runs; 0 is for ever
 * @frames: what has been read
 * @count: the number of @frames
 */
struct picture {
	const char *name;
	const uint8_t *bytes;
	size_t len;
	const struct canvas *glass;
	int orientation;
	int plays;
	struct frame frames[MAX_FRAMES];
	int count;
};

/* picture.c. A file that cannot be shown ends the program. */
const struct picture *picture_read(const char *path, const struct canvas *glass);
void picture_refuse(const struct picture *picture, const char *cause) __attribute__((noreturn));
void picture_check_size(const struct picture *picture, uint64_t width, uint64_t height);
void picture_read_exif(struct picture *picture, const uint8_t *exif, size_t len);
void picture_add(struct picture *picture, const struct canvas *source, int milliseconds);

/* picture-stills.c and picture-gif.c */
void read_bmp(struct picture *picture);
void read_gif(struct picture *picture);
void read_jpeg(struct picture *picture);
void read_png(struct picture *picture);
void read_pnm(struct picture *picture);

/* picture-fit.c */
void fit(const struct canvas *target, const struct canvas *source, int orientation);
void dither_diffused(const struct canvas *canvas);
void dither_ordered(const struct canvas *canvas);
void dither_none(const struct canvas *canvas);

#endif
