// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures and draws characters with FreeType. Outlines are hard to read at a
 * few pixels, so the default typeface takes its small sizes from bitmap fonts.
 */

#include <sys/param.h>

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BITMAP_H

#include "text.h"

#define LARGEST_CELL 15

/* A font is read when it is first needed. @width and @height are those of a bitmap font's cell. */
struct font {
	const char *name;
	int width;
	int height;
	FT_Face face;
	bool absent;
};

/* @pixels has a byte for each pixel. @left is counted from the pen, and @top from the line. */
struct glyph {
	wchar_t character;
	int advance;
	int left;
	int top;
	int width;
	int height;
	uint8_t *pixels;
};

static struct font cells[] = {
	{ "4x6", 4, 6 }, { "5x7", 5, 7 }, { "5x8", 5, 8 }, { "6x10", 6, 10 }, { "6x12", 6, 12 },
	{ "6x13", 6, 13 }, { "7x14", 7, 14 }, { "9x15", 9, LARGEST_CELL },
};

/* These fill in for missing characters, in this order. The first is also the default outline. */
static struct font spares[] = {
	{ "DejaVuSans" }, { "18x18ja", 18, 18 }, { "18x18ko", 18, 18 }, { "12x13ja", 12, 13 },
};

static struct font chosen, *present;
static struct glyph cache[256];
static int line_height;
static FT_Library library;
static bool smooth;

static bool load(struct font *font)
{
	const uint8_t *bytes;
	size_t len;

	if (font->face || font->absent)
		return font->face;

	bytes = read_font(font->name, &len);
	font->absent = !bytes;
	if (bytes && FT_New_Memory_Face(library, bytes, len, 0, &font->face))
		errx(FAILED, "%s is not a font that FreeType can read", font->name);

	return font->face;
}

/* Returns the height of a line, or 0 if the font cannot be as small as @size. */
static int set_size(FT_Face face, int size)
{
	FT_Size_RequestRec request = { .type = FT_SIZE_REQUEST_TYPE_REAL_DIM, .height = size * 64 };
	int height = 0;

	if (FT_IS_SCALABLE(face))
		return FT_Request_Size(face, &request) ? 0 : size;

	for (int i = 0; i < face->num_fixed_sizes; i++) {
		int strike = face->available_sizes[i].height;

		if (strike > height && strike <= size && !FT_Select_Size(face, i))
			height = strike;
	}

	return height;
}

void typeface_open(const char *name, int levels)
{
	limit_memory();
	if (FT_Init_FreeType(&library))
		errx(FAILED, "FreeType does not start");

	smooth = levels > 2;
	chosen.name = name;
	if (name && !load(&chosen))
		errx(BAD_USAGE, "there is no font '%s' in /usr/share/fonts; %s", name,
		     "give a file, or a name such as DejaVuSerif-Bold or 6x13");
}

/* Returns the height of a line, which is less than @size for some bitmap fonts, or 0. */
int typeface_resize(int size)
{
	present = chosen.name ? &chosen : &spares[0];
	for (size_t i = 0; i < COUNT(cells) && !chosen.name && size <= LARGEST_CELL; i++) {
		if (cells[i].height <= size)
			present = &cells[i];
	}
	if (!load(present))
		errx(FAILED, "the font %s is missing: %s", present->name,
		     "sudo apt install fonts-dejavu-core xfonts-base");

	for (size_t i = 0; i < COUNT(cache); i++)
		cache[i].character = 0;
	line_height = set_size(present->face, size);

	return line_height;
}

/* Returns the largest size at which a character of the default typeface fits into this box. */
int typeface_cell_size(int width, int height)
{
	int size = SMALLEST_SIZE;

	for (size_t i = 0; i < COUNT(cells); i++) {
		if (cells[i].width <= width && cells[i].height <= height)
			size = cells[i].height;
	}

	return size;
}

/* Returns the present font if none has the character. It then draws its own sign for that. */
static FT_Face face_with(wchar_t character)
{
	if (FT_Get_Char_Index(present->face, character))
		return present->face;

	for (struct font *font = spares; font < spares + COUNT(spares); font++) {
		if (font->height <= line_height && load(font) &&
		    FT_Get_Char_Index(font->face, character) && set_size(font->face, line_height))
			return font->face;
	}

	return present->face;
}

static int baseline(FT_Face face, int zoom)
{
	const FT_Size_Metrics *metrics = &face->size->metrics;

	return (line_height * 64 + zoom * (metrics->ascender + metrics->descender) + 64) / 128;
}

static void render(struct glyph *glyph, wchar_t character)
{
	FT_Face face = face_with(character);
	FT_GlyphSlot slot = face->glyph;
	FT_Bitmap bitmap;
	int zoom = 1;

	/* A spare bitmap font is enlarged to suit the letters around it. */
	if (face != present->face && !FT_IS_SCALABLE(face))
		zoom = line_height / face->available_sizes->height;

	free(glyph->pixels);
	*glyph = (struct glyph){ character };
	FT_Bitmap_Init(&bitmap);
	if (FT_Load_Char(face, character, FT_LOAD_RENDER | (smooth ? 0 : FT_LOAD_TARGET_MONO)) ||
	    FT_Bitmap_Convert(library, &slot->bitmap, &bitmap, 1))
		errx(FAILED, "the font cannot draw the character U+%04X", (unsigned int)character);

	glyph->advance = zoom * ((slot->advance.x + 32) / 64);
	glyph->left = zoom * slot->bitmap_left;
	glyph->top = baseline(face, zoom) - zoom * slot->bitmap_top;
	glyph->width = zoom * bitmap.width;
	glyph->height = zoom * bitmap.rows;
	glyph->pixels = allocate(glyph->width * glyph->height + 1, 1);
	for (int y = 0; y < glyph->height; y++) {
		const uint8_t *row = bitmap.buffer + y / zoom * bitmap.pitch;

		for (int x = 0; x < glyph->width; x++)
			glyph->pixels[y * glyph->width + x] =
				row[x / zoom] * WHITE / MAX(bitmap.num_grays - 1, 1);
	}
	FT_Bitmap_Done(library, &bitmap);

	/* A font of cells gives an accent a cell of its own, which belongs over the last one. */
	if (!wcwidth(character)) {
		glyph->left -= glyph->advance;
		glyph->advance = 0;
	}
}

static const struct glyph *find_glyph(wchar_t character)
{
	struct glyph *glyph = &cache[character % COUNT(cache)];

	if (glyph->character != character)
		render(glyph, character);

	return glyph;
}

/* A letter such as j begins to the left of the pen. */
static int indent(const wchar_t *text, size_t len)
{
	return len ? MAX(-find_glyph(*text)->left, 0) : 0;
}

int typeface_width(const wchar_t *text, size_t len)
{
	int pen = indent(text, len), width = 0;

	for (size_t i = 0; i < len; i++) {
		const struct glyph *glyph = find_glyph(text[i]);

		width = MAX(width, pen + MAX(glyph->advance, glyph->left + glyph->width));
		pen += glyph->advance;
	}

	return width;
}

static void draw_glyph(const struct canvas *canvas, int left, int top, const struct glyph *glyph,
		       int gray)
{
	for (int y = MAX(top, 0); y < MIN(top + glyph->height, canvas->height); y++) {
		const uint8_t *row = glyph->pixels + (y - top) * glyph->width;

		for (int x = MAX(left, 0); x < MIN(left + glyph->width, canvas->width); x++) {
			uint8_t *pixel = canvas_at(canvas, x, y);

			*pixel = MAX(*pixel, row[x - left] * gray / WHITE);
		}
	}
}

void typeface_draw(const struct canvas *canvas, int left, int top, const wchar_t *text, size_t len,
		   int gray)
{
	int pen = left + indent(text, len);

	for (size_t i = 0; i < len; i++) {
		const struct glyph *glyph = find_glyph(text[i]);

		draw_glyph(canvas, pen + glyph->left, top + glyph->top, glyph, gray);
		pen += glyph->advance;
	}
}

/* Returns the first character that no font has at the present size, or 0. */
wchar_t typeface_lacks(const wchar_t *text)
{
	for (; *text; text++) {
		if (*text != '\n' && !FT_Get_Char_Index(face_with(*text), *text))
			break;
	}

	return *text;
}
