// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads an image file within limits, and chooses its reader by its first bytes.
 */

#include <libexif/exif-data.h>

#include "picture.h"

#define CHUNK (64 << 10)

static const struct {
	const char *magic;
	void (*read)(struct picture *picture);
} readers[] = {
	{ "\x89PNG", read_png }, { "\xff\xd8\xff", read_jpeg }, { "GIF8", read_gif },
	{ "BM", read_bmp }, { "P1", read_pnm }, { "P2", read_pnm }, { "P3", read_pnm },
	{ "P4", read_pnm }, { "P5", read_pnm }, { "P6", read_pnm }, { "P7", read_pnm },
};

void picture_refuse(const struct picture *picture, const char *cause)
{
	/* The libraries have many ways to say this, and some have none. */
	if (errno == ENOMEM)
		errx(FAILED, "%s needs more than %d MiB of memory; scale it down first",
		     picture->name, MAX_MEMORY_MIB);

	errx(FAILED, "%s is damaged or unusual: %s", picture->name, cause);
}

void picture_check_size(const struct picture *picture, uint64_t width, uint64_t height)
{
	if (!width || !height)
		picture_refuse(picture, "it has no pixels");
	if (width * height > MAX_MEGAPIXELS * 1000000)
		errx(FAILED, "%s has %jux%ju pixels, and the limit is %d million", picture->name,
		     (uintmax_t)width, (uintmax_t)height, MAX_MEGAPIXELS);
}

/* @exif is the inside of a JPEG's marker, or of a PNG's chunk, which lacks the header. */
void picture_read_exif(struct picture *picture, const uint8_t *exif, size_t len)
{
	static const char header[6] = "Exif";
	size_t missing = len >= 4 && !memcmp(exif, header, 4) ? 0 : sizeof(header);
	uint8_t *whole = allocate(missing + len, 1);
	ExifEntry *entry;
	ExifData *data;

	memcpy(whole, header, missing);
	memcpy(whole + missing, exif, len);
	data = exif_data_new_from_data(whole, missing + len);
	free(whole);
	if (!data)
		return;

	entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2) {
		int orientation = exif_get_short(entry->data, exif_data_get_byte_order(data));

		if (orientation >= 1 && orientation <= 8)
			picture->orientation = orientation;
	}
	exif_data_unref(data);
}

void picture_add(struct picture *picture, const struct canvas *source, int milliseconds)
{
	struct frame *frame = &picture->frames[picture->count++];

	frame->canvas = *picture->glass;
	frame->canvas.pixels = allocate(canvas_size(picture->glass), 1);
	frame->milliseconds = milliseconds;
	fit(&frame->canvas, source, picture->orientation);
}

static void read_file(struct picture *picture, FILE *file)
{
	uint8_t *bytes = NULL;
	size_t got;

	do {
		bytes = realloc(bytes, picture->len + CHUNK);
		if (!bytes)
			fail("memory");

		got = fread(bytes + picture->len, 1, CHUNK, file);
		picture->len += got;
		if (picture->len > MAX_FILE_MIB << 20)
			errx(FAILED, "%s is larger than the limit of %d MiB", picture->name,
			     MAX_FILE_MIB);
	} while (got == CHUNK);

	if (ferror(file))
		fail(picture->name);
	if (!picture->len)
		errx(FAILED, "%s is empty", picture->name);

	picture->bytes = bytes;
}

const struct picture *picture_read(const char *path, const struct canvas *glass)
{
	struct picture *picture = allocate(1, sizeof(*picture));
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;

	if (!file)
		fail(path);

	picture->name = file == stdin ? "standard input" : path;
	picture->glass = glass;
	picture->orientation = UPRIGHT;
	picture->plays = 1;
	limit_memory();
	read_file(picture, file);

	for (size_t i = 0; i < COUNT(readers); i++) {
		size_t len = strlen(readers[i].magic);

		if (picture->len >= len && !memcmp(picture->bytes, readers[i].magic, len)) {
			readers[i].read(picture);
			return picture;
		}
	}

	errx(FAILED, "%s is not a PNG, JPEG, GIF, BMP or PNM file", picture->name);
}
