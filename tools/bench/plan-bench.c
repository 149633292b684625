// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times the comparison and the planning of scattered changes, in frames of two sizes.
 */

#include <linux/errno.h>
#include <linux/prandom.h>
#include <linux/printk.h>
#include <linux/vmalloc.h>

#include "bench.h"
#include "display/pixel/update.h"

static void plan(struct tinyoled_shadow *shadow, const struct tinyoled_view *view)
{
	const struct tinyoled_means means = { .scroll = true, .invert = true };
	struct tinyoled_update update;

	tinyoled_choose_update(&update, shadow, view, &means, &(struct tinyoled_history){});
}

/* One cell in @sparseness changes. */
static int time_plan(struct tinyoled_frame frame, unsigned int sparseness)
{
	size_t size = tinyoled_shadow_size(&frame, frame.height);
	void *memory = vmalloc(size + tinyoled_frame_size(&frame));
	bool paged = frame.layout == TINYOLED_MONO_PAGES;
	struct tinyoled_view view = { frame };
	struct tinyoled_shadow shadow;
	struct rnd_state random;

	if (!memory)
		return -ENOMEM;

	view.frame.cells = memory + size;
	prandom_seed_state(&random, sparseness);
	for (size_t i = 0; i < tinyoled_frame_size(&frame); i++)
		view.frame.cells[i] = prandom_u32_state(&random) % sparseness ? 0 : 0x11;

	tinyoled_shadow_init(&shadow, &frame, frame.height, memory);
	shadow.changes.costs = (struct tinyoled_costs){
		.addressing = paged ? TINYOLED_WINDOWS_OR_PAGES : TINYOLED_WINDOWS,
		.byte = 9,
		.cell = 9,
		.transfer = 20,
		.split_cells = 1024,
		.lasting = true,
		.slow = true,
		.joins = true,
	};

	pr_info("bench: plan %s width %u sparseness %u took %llu\n", paged ? "pages" : "pairs",
		frame.width, sparseness, fastest(plan(&shadow, &view)));
	vfree(memory);

	return 0;
}

int bench_planning(void)
{
	static const struct tinyoled_frame frames[] = {
		{ NULL, TINYOLED_MONO_PAGES, 128, 64 },
		{ NULL, TINYOLED_MONO_PAGES, 1280, 64 },
		{ NULL, TINYOLED_GRAY4, 128, 128 },
		{ NULL, TINYOLED_GRAY4, 1280, 128 },
	};
	static const unsigned int sparsenesses[] = { 100, 10, 2 };
	int ret = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(frames); i++) {
		for (unsigned int j = 0; j < ARRAY_SIZE(sparsenesses) && !ret; j++)
			ret = time_plan(frames[i], sparsenesses[j]);
	}

	return ret;
}
