// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times the conversions of a picture of 128x128 pixels.
 */

#include <linux/iosys-map.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/vmalloc.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

#include "bench.h"
#include "display/core/fbdev.h"
#include "display/pixel/compose.h"

#define SIDE	128
#define PIXELS	(SIDE * SIDE)

static u8 *pixels, *cells;

static const char *const layouts[] = {
	[TINYOLED_MONO_PAGES] = "pages",
	[TINYOLED_GRAY4] = "pairs",
	[TINYOLED_GRAY4_SWAPPED] = "swapped",
	[TINYOLED_MONO_BYTES] = "bytes",
	[TINYOLED_GRAY_BYTES] = "grays",
};

static void time_layouts(const char *picture)
{
	const struct tinyoled_source source = { pixels, 4 * SIDE, TINYOLED_XRGB8888 };

	for (unsigned int i = 0; i < ARRAY_SIZE(layouts) * 16; i++) {
		const struct tinyoled_frame frame = { cells, i / 16, SIDE, SIDE, i % 8, i / 8 % 2 };
		struct tinyoled_window whole = tinyoled_whole_frame(&frame);
		u64 portable = fastest(tinyoled_convert_portable(&frame, &source, &whole));

		pr_info("bench: %s %s turn %u dither %u portable %llu fastest %llu\n", picture,
			layouts[frame.layout], frame.orientation, frame.dither, portable,
			fastest(tinyoled_convert(&frame, &source, &whole)));
	}
}

static void time_helper(const char *name, typeof(drm_fb_xrgb8888_to_gray8) convert)
{
	struct drm_format_conv_state state = DRM_FORMAT_CONV_STATE_INIT;
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(pixels), to = IOSYS_MAP_INIT_VADDR(cells);
	struct drm_rect whole = DRM_RECT_INIT(0, 0, SIDE, SIDE);
	static struct drm_framebuffer fb = { .pitches = { 4 * SIDE } };

	fb.format = drm_format_info(DRM_FORMAT_XRGB8888);
	pr_info("bench: source %s took %llu\n", name,
		fastest(convert(&to, NULL, &from, &fb, &whole, &state)));
	drm_format_conv_state_release(&state);
}

static void time_format(const char *name, enum tinyoled_format format)
{
	const struct tinyoled_layer layer = { { pixels, SIDE * format ?: SIDE / 8, format },
					      .place = { 0, 0, SIDE, SIDE } };
	const struct tinyoled_frame frame = { cells, TINYOLED_GRAY4, SIDE, SIDE };
	struct tinyoled_window whole = tinyoled_whole_frame(&frame);

	pr_info("bench: source %s took %llu\n", name,
		fastest(tinyoled_compose(&frame, &layer, &whole)));
}

static void time_depth(u32 bpp)
{
	static struct tinyoled_fbdev_screen screen = { .width = SIDE, .stride = SIDE };

	screen.memory = pixels;
	screen.buffer = (u32 *)cells;
	screen.bpp = bpp;
	screen.pitch = SIDE * bpp / 8;
	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
		pr_info("bench: source fb%u took %llu\n", bpp,
			fastest(tinyoled_fbdev_to_buffer(&screen, 0, SIDE)));
}

static int __init bench_init(void)
{
	pixels = vmalloc(2 * 4 * PIXELS);
	if (!pixels)
		return -ENOMEM;

	cells = pixels + 4 * PIXELS;
	get_random_bytes(pixels, 4 * PIXELS);

	time_helper("gray-helper", drm_fb_xrgb8888_to_gray8);
	time_helper("mono-helper", drm_fb_xrgb8888_to_mono);
	time_format("R1", TINYOLED_R1);
	time_format("R8", TINYOLED_R8);
	time_format("RGB565", TINYOLED_RGB565);
	time_depth(1);
	time_depth(8);
	time_depth(16);
	time_depth(32);
	time_layouts("colour");

	for (u8 *pixel = pixels; pixel < cells; pixel += 4)
		memset(pixel, *pixel, 3);
	time_layouts("gray");

	vfree(pixels);

	return bench_planning();
}
module_init(bench_init);

MODULE_DESCRIPTION("Benchmark of tinyoled's conversions and planner");
MODULE_LICENSE("GPL");
