// SPDX-License-Identifier: GPL-2.0-only
/*
 * Has giflib unpack a file, and lays its frames over each other as a browser does.
 */

#include <sys/param.h>

#include <gif_lib.h>

#include "picture.h"

/* Browsers show a frame for this long if its delay is under 20 ms, and files rely on that. */
#define DEFAULT_MILLISECONDS 100

static int on_read(GifFileType *gif, GifByteType *data, int size)
{
	return fread(data, 1, size, gif->UserData);
}

static void refuse(const struct picture *picture, FILE *file, int error)
{
	picture_refuse(picture, feof(file) ? "the file ends too early" :
					     GifErrorString(error) ?: "it has a bad frame");
}

/* The count in the file is that of the repeats, and 0 there means for ever. */
static int count_plays(const SavedImage *first)
{
	for (int i = 0; i + 1 < first->ExtensionBlockCount; i++) {
		const ExtensionBlock *name = &first->ExtensionBlocks[i], *data = name + 1;

		if (name->Function == APPLICATION_EXT_FUNC_CODE && name->ByteCount == 11 &&
		    !memcmp(name->Bytes, "NETSCAPE2.0", 11) && data->ByteCount == 3) {
			int repeats = data->Bytes[1] | data->Bytes[2] << 8;

			return repeats ? repeats + 1 : 0;
		}
	}

	return 1;
}

static void paint(const struct canvas *gray, const SavedImage *image, const ColorMapObject *map,
		  int transparent)
{
	const GifImageDesc *place = &image->ImageDesc;
	int width = MIN(place->Width, gray->width - place->Left);
	int height = MIN(place->Height, gray->height - place->Top);
	uint8_t grays[256] = {};

	for (int i = 0; i < map->ColorCount; i++)
		grays[i] = luma(map->Colors[i].Red, map->Colors[i].Green, map->Colors[i].Blue);

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			int index = image->RasterBits[(size_t)y * place->Width + x];

			if (index != transparent)
				*canvas_at(gray, place->Left + x, place->Top + y) = grays[index];
		}
	}
}

static void add_frame(struct picture *picture, GifFileType *gif, int index,
		      const struct canvas *gray, const struct canvas *before)
{
	GraphicsControlBlock control = { .TransparentColor = NO_TRANSPARENT_COLOR };
	const SavedImage *image = &gif->SavedImages[index];
	const GifImageDesc *place = &image->ImageDesc;
	const ColorMapObject *map = place->ColorMap ?: gif->SColorMap;

	if (!map)
		picture_refuse(picture, "it has no colours");

	DGifSavedExtensionToGCB(gif, index, &control);
	if (control.DisposalMode == DISPOSE_PREVIOUS)
		memcpy(before->pixels, gray->pixels, canvas_size(gray));

	paint(gray, image, map, control.TransparentColor);
	picture_add(picture, gray,
		    control.DelayTime < 2 ? DEFAULT_MILLISECONDS : 10 * control.DelayTime);

	if (control.DisposalMode == DISPOSE_PREVIOUS)
		memcpy(gray->pixels, before->pixels, canvas_size(gray));
	if (control.DisposalMode == DISPOSE_BACKGROUND)
		canvas_fill(gray, place->Left, place->Top, place->Width, place->Height, BLACK);
}

void read_gif(struct picture *picture)
{
	FILE *file = fmemopen((void *)picture->bytes, picture->len, "r");
	struct canvas gray, before;
	GifFileType *gif;
	int error = 0;

	if (!file)
		fail("memory");

	gif = DGifOpen(file, on_read, &error);
	if (!gif)
		refuse(picture, file, error);

	picture_check_size(picture, gif->SWidth, gif->SHeight);
	if (DGifSlurp(gif) != GIF_OK || !gif->ImageCount)
		refuse(picture, file, gif->Error);
	if (gif->ImageCount > MAX_FRAMES ||
	    (uint64_t)gif->ImageCount * gif->SWidth * gif->SHeight > MAX_FILM_MEGAPIXELS * 1000000)
		errx(FAILED, "%s has %d frames of %dx%d, and the limit is %s", picture->name,
		     gif->ImageCount, gif->SWidth, gif->SHeight,
		     format("%d frames, or %d million pixels in all", MAX_FRAMES,
			    MAX_FILM_MEGAPIXELS));

	gray = canvas_new(gif->SWidth, gif->SHeight);
	before = canvas_new(gif->SWidth, gif->SHeight);
	picture->plays = count_plays(gif->SavedImages);
	for (int i = 0; i < gif->ImageCount; i++)
		add_frame(picture, gif, i, &gray, &before);

	/* An animation may play for days, and needs only its small frames for that. */
	free(gray.pixels);
	free(before.pixels);
	DGifCloseFile(gif, &error);
}
