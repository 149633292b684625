// SPDX-License-Identifier: GPL-2.0-only
/*
 * Logs how long each conversion of 128x128 XRGB8888 takes. Under QEMU's
 * -icount shift=0, a nanosecond is an instruction.
 */

#include <linux/iosys-map.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/timekeeping.h>
#include <linux/vmalloc.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

#include "display/pixel/convert.h"

#define SIDE	128
#define PIXELS	(SIDE * SIDE)

/* The fastest of this many rounds counts, which leaves out the time spent in interrupts. */
#define ROUNDS	9

static u8 *pixels, *cells;

static const char *const layouts[] = {
	[TINYOLED_MONO_PAGES] = "pages",
	[TINYOLED_GRAY4] = "pairs",
	[TINYOLED_GRAY4_SWAPPED] = "swapped",
	[TINYOLED_MONO_BYTES] = "bytes",
	[TINYOLED_GRAY_565] = "565",
	[TINYOLED_GRAY_666] = "666",
};

static u64 time_ours(const struct tinyoled_frame *frame, typeof(tinyoled_convert) convert)
{
	const struct tinyoled_source source = { pixels, 4 * SIDE, TINYOLED_XRGB8888 };
	struct tinyoled_window whole = tinyoled_whole_frame(frame);
	u64 least = U64_MAX;

	for (int round = 0; round < ROUNDS; round++) {
		u64 started = ktime_get_ns();

		convert(frame, &source, &whole);
		least = min(least, ktime_get_ns() - started);
	}

	return least;
}

static u64 time_helper(typeof(drm_fb_xrgb8888_to_gray8) convert)
{
	struct drm_format_conv_state state = DRM_FORMAT_CONV_STATE_INIT;
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(pixels), to = IOSYS_MAP_INIT_VADDR(cells);
	struct drm_rect whole = DRM_RECT_INIT(0, 0, SIDE, SIDE);
	static struct drm_framebuffer fb = { .pitches = { 4 * SIDE } };
	u64 least = U64_MAX;

	fb.format = drm_format_info(DRM_FORMAT_XRGB8888);
	for (int round = 0; round < ROUNDS; round++) {
		u64 started = ktime_get_ns();

		convert(&to, NULL, &from, &fb, &whole, &state);
		least = min(least, ktime_get_ns() - started);
	}
	drm_format_conv_state_release(&state);

	return least;
}

static int __init convert_bench_init(void)
{
	pixels = vmalloc(2 * 4 * PIXELS);
	if (!pixels)
		return -ENOMEM;

	cells = pixels + 4 * PIXELS;
	get_random_bytes(pixels, 4 * PIXELS);

	pr_info("bench: helper gray %llu mono %llu\n", time_helper(drm_fb_xrgb8888_to_gray8),
		time_helper(drm_fb_xrgb8888_to_mono));

	for (unsigned int i = 0; i < ARRAY_SIZE(layouts) * 16; i++) {
		const struct tinyoled_frame frame = { cells, i / 16, SIDE, SIDE, i % 8, i / 8 % 2 };

		pr_info("bench: %s turn %u dither %u portable %llu fastest %llu\n",
			layouts[frame.layout], frame.orientation, frame.dither,
			time_ours(&frame, tinyoled_convert_portable),
			time_ours(&frame, tinyoled_convert));
	}

	vfree(pixels);

	return 0;
}
module_init(convert_bench_init);

MODULE_DESCRIPTION("Benchmark of tinyoled's conversions");
MODULE_LICENSE("GPL");
