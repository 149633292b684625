/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Keeps a controller's RAM equal to its shadow. Callers serialise.
 */
#ifndef TINYOLED_RAM_H
#define TINYOLED_RAM_H

#include "display/pixel/shadow.h"
#include "panel.h"

/**
 * struct tinyoled_ram - the picture on its way to a module
 * @panel: the module
 * @view: what the glass should show
 * @shadow: what RAM holds, unless a transfer has failed since it was last written whole
 * @before: for a controller without windows; the shadow before an update
 * @size: the bytes of all these buffers
 */
struct tinyoled_ram {
	struct tinyoled_panel *panel;
	struct tinyoled_view view;
	struct tinyoled_shadow shadow;
	u8 *before;
	size_t size;
};

int tinyoled_ram_init(struct tinyoled_ram *ram, struct tinyoled_panel *panel);
size_t tinyoled_ram_longest_write(const struct tinyoled_ram *ram);
bool tinyoled_ram_is_stale(struct tinyoled_ram *ram);
int tinyoled_ram_update(struct tinyoled_ram *ram);
int tinyoled_ram_fill(struct tinyoled_ram *ram);
int tinyoled_ram_resend(struct tinyoled_ram *ram, unsigned int *row);

#endif
