// SPDX-License-Identifier: GPL-2.0-only
/*
 * Has libpng, libjpeg, stb_image and libnetpbm turn a file into gray over black.
 */

#include <sys/param.h>

#include "picture.h"

#include <jerror.h>
#include <jpeglib.h>
#include <netpbm/pam.h>
#include <png.h>
#include <stb/stb_image.h>

#define ENDS_EARLY "the file ends too early"

/* Each scan of a progressive JPEG is a pass over all pixels. Encoders write about ten. */
#define MAX_SCANS 64

/* libnetpbm passes nothing to its callback, so all readers find the file here. */
static const struct picture *current;

static FILE *open_bytes(const struct picture *picture)
{
	FILE *file = fmemopen((void *)picture->bytes, picture->len, "r");

	if (!file)
		fail("memory");

	current = picture;

	return file;
}

static uint8_t over_black(const uint8_t *rgba)
{
	return (luma(rgba[0], rgba[1], rgba[2]) * rgba[3] + WHITE / 2) / WHITE;
}

static void on_png_error(png_structp png, const char *message)
{
	picture_refuse(current, feof(png_get_io_ptr(png)) ? ENDS_EARLY : message);
}

static void on_png_warning(png_structp png, const char *message)
{
}

/* An interlaced file is seven smaller pictures. Placing their pixels saves a copy in colour. */
static void read_png_pass(png_structp png, const struct canvas *gray, int pass, uint8_t *row)
{
	int left = pass < 0 ? 0 : PNG_PASS_START_COL(pass);
	int top = pass < 0 ? 0 : PNG_PASS_START_ROW(pass);
	int across = pass < 0 ? 1 : PNG_PASS_COL_OFFSET(pass);
	int down = pass < 0 ? 1 : PNG_PASS_ROW_OFFSET(pass);

	for (int y = top; y < gray->height && left < gray->width; y += down) {
		const uint8_t *pixel = row;

		png_read_row(png, row, NULL);
		for (int x = left; x < gray->width; x += across, pixel += 4)
			*canvas_at(gray, x, y) = over_black(pixel);
	}
}

void read_png(struct picture *picture)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_png_error,
						 on_png_warning);
	png_infop info = png_create_info_struct(png);
	png_uint_32 exif_len;
	struct canvas gray;
	uint8_t *row, *exif;

	if (!info)
		fail("memory");

	png_init_io(png, open_bytes(picture));
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Compressed text and colour profiles can unpack to gigabytes, and are of no use here. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER,
				    (png_const_bytep)"zTXt\0iTXt\0tEXt\0iCCP", 4);
	png_read_info(png, info);
	picture_check_size(picture, png_get_image_width(png, info),
			   png_get_image_height(png, info));

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, WHITE, PNG_FILLER_AFTER);
	png_read_update_info(png, info);

	gray = canvas_new(png_get_image_width(png, info), png_get_image_height(png, info));
	row = allocate(png_get_rowbytes(png, info), 1);
	if (png_get_interlace_type(png, info) == PNG_INTERLACE_NONE) {
		read_png_pass(png, &gray, -1, row);
	} else {
		for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
			read_png_pass(png, &gray, pass, row);
	}

	png_read_end(png, info);
	if (png_get_eXIf_1(png, info, &exif_len, &exif))
		picture_read_exif(picture, exif, exif_len);
	picture_add(picture, &gray, 0);
}

static void on_jpeg_error(j_common_ptr jpeg)
{
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	picture_refuse(current, jpeg->err->msg_code == JWRN_JPEG_EOF ? ENDS_EARLY : message);
}

/* libjpeg only warns of missing pixels, and makes some up. Many cameras cause other warnings. */
static void on_jpeg_message(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
	    code == JWRN_MUST_RESYNC)
		on_jpeg_error(jpeg);
}

static void on_jpeg_progress(j_common_ptr jpeg)
{
	if (((j_decompress_ptr)jpeg)->input_scan_number > MAX_SCANS)
		picture_refuse(current, "it has too many scans");
}

/* Adobe's programs store the inks inverted, and so does everybody who writes their marker. */
static uint8_t ink_to_gray(const uint8_t *inks, bool inverted)
{
	uint8_t light[4];

	for (int i = 0; i < 4; i++)
		light[i] = inverted ? inks[i] : WHITE - inks[i];

	return over_black(light);
}

void read_jpeg(struct picture *picture)
{
	unsigned int side = MAX(picture->glass->width, picture->glass->height);
	struct jpeg_progress_mgr progress = { .progress_monitor = on_jpeg_progress };
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct canvas gray;
	uint8_t *row;
	bool inks;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = on_jpeg_error;
	errors.emit_message = on_jpeg_message;
	jpeg_create_decompress(&jpeg);
	jpeg.progress = &progress;
	jpeg_stdio_src(&jpeg, open_bytes(picture));
	jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
	jpeg_read_header(&jpeg, TRUE);
	picture_check_size(picture, jpeg.image_width, jpeg.image_height);

	for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker; marker = marker->next)
		picture_read_exif(picture, marker->data, marker->data_length);

	/* The library can leave out the detail that the glass has no room for, which is faster. */
	while (jpeg.scale_denom < 8 &&
	       MAX(jpeg.image_width, jpeg.image_height) / jpeg.scale_denom >= 4 * side)
		jpeg.scale_denom *= 2;

	inks = jpeg.out_color_space == JCS_CMYK;
	if (!inks)
		jpeg.out_color_space = JCS_GRAYSCALE;
	jpeg_start_decompress(&jpeg);

	gray = canvas_new(jpeg.output_width, jpeg.output_height);
	row = allocate(gray.width, jpeg.output_components);
	for (int y = 0; y < gray.height; y++) {
		jpeg_read_scanlines(&jpeg, &row, 1);
		for (int x = 0; x < gray.width; x++)
			*canvas_at(&gray, x, y) =
				inks ? ink_to_gray(row + 4 * x, jpeg.saw_Adobe_marker) : row[x];
	}

	picture_add(picture, &gray, 0);
}

/* stb_image would take zeros for what is missing. */
static int on_bmp_read(void *file, char *data, int size)
{
	int got = fread(data, 1, size, file);

	if (!got)
		picture_refuse(current, ENDS_EARLY);

	return got;
}

static void on_bmp_skip(void *file, int count)
{
	if (fseek(file, count, SEEK_CUR))
		fseek(file, 0, SEEK_END);
}

static int on_bmp_eof(void *file)
{
	return feof(file);
}

void read_bmp(struct picture *picture)
{
	static const stbi_io_callbacks callbacks = { on_bmp_read, on_bmp_skip, on_bmp_eof };
	int width, height, channels;
	struct canvas gray;
	uint8_t *pixels;

	if (!stbi_info_from_memory(picture->bytes, picture->len, &width, &height, &channels))
		picture_refuse(picture, "its header is bad, or it is a compressed BMP");

	/* The height is negative if the rows are stored from the top. */
	picture_check_size(picture, (uint32_t)width, llabs(height));

	pixels = stbi_load_from_callbacks(&callbacks, open_bytes(picture), &width, &height,
					  &channels, 4);
	if (!pixels)
		picture_refuse(picture, stbi_failure_reason());

	gray = (struct canvas){ pixels, width, height };
	for (size_t i = 0; i < canvas_size(&gray); i++)
		pixels[i] = over_black(pixels + 4 * i);

	picture_add(picture, &gray, 0);
}

static void on_pnm_error(const char *message)
{
	picture_refuse(current, message);
}

void read_pnm(struct picture *picture)
{
	struct canvas gray;
	struct pam pam;
	bool has_alpha;
	tuple *row;

	pm_setusererrormsgfn(on_pnm_error);
	pnm_readpaminit(open_bytes(picture), &pam, PAM_STRUCT_SIZE(tuple_type));
	picture_check_size(picture, pam.width, pam.height);
	if (pam.depth > 4)
		picture_refuse(picture, "it has more than four channels");

	has_alpha = pam.depth % 2 == 0;
	gray = canvas_new(pam.width, pam.height);
	row = pnm_allocpamrow(&pam);
	for (int y = 0; y < gray.height; y++) {
		pnm_readpamrow(&pam, row);
		for (int x = 0; x < gray.width; x++) {
			uint8_t rgba[4] = { [3] = WHITE };

			for (int i = 0; i < 3; i++)
				rgba[i] = row[x][pam.depth < 3 ? 0 : i] * WHITE / pam.maxval;
			if (has_alpha)
				rgba[3] = row[x][pam.depth - 1] * WHITE / pam.maxval;
			*canvas_at(&gray, x, y) = over_black(rgba);
		}
	}

	picture_add(picture, &gray, 0);
}
