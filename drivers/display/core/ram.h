/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Brings a frame into a controller's RAM, and keeps a copy of that RAM.
 */
#ifndef TINYOLED_RAM_H
#define TINYOLED_RAM_H

#include "display/pixel/update.h"
#include "panel.h"

/**
 * struct tinyoled_ram - the picture on its way to a module
 * @panel: the module
 * @view: what the glass should show
 * @shadow: what RAM holds, unless a transfer has failed since it was last written whole
 * @means: what the chip may do itself, as of the last fill
 * @history: the updates since then
 * @memory: that of @shadow; it is large enough for each value of the setting "scroll"
 * @before: the shadow before an update, for a controller that has no windows
 * @size: the bytes of all these buffers
 */
struct tinyoled_ram {
	struct tinyoled_panel *panel;
	struct tinyoled_view view;
	struct tinyoled_shadow shadow;
	struct tinyoled_means means;
	struct tinyoled_history history;
	void *memory;
	u8 *before;
	size_t size;
};

int tinyoled_ram_init(struct tinyoled_ram *ram, struct tinyoled_panel *panel);
bool tinyoled_ram_set_frame(struct tinyoled_ram *ram, const struct tinyoled_frame *frame);
int tinyoled_ram_update(struct tinyoled_ram *ram);
int tinyoled_ram_fill(struct tinyoled_ram *ram, unsigned int row);
int tinyoled_ram_resend(struct tinyoled_ram *ram, unsigned int row);

#endif
