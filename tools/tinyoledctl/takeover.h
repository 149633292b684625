/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TAKEOVER_H
#define TAKEOVER_H

#include <xf86drmMode.h>

#include "canvas.h"

/**
 * struct takeover - a display that this program alone draws on
 * @path: its DRM node
 * @fd: the open node
 * @crtc: its CRTC
 * @connector: its connector
 * @fb: the framebuffer
 * @pixels: the mapping of @fb
 * @pitch: bytes from one row of @pixels to the next
 * @shown: whether @fb is on the glass yet
 */
struct takeover {
	const char *path;
	int fd;
	uint32_t crtc;
	drmModeConnector *connector;
	uint32_t fb;
	uint8_t *pixels;
	uint32_t pitch;
	bool shown;
};

struct takeover take_over(const struct display *display);
void takeover_show(struct takeover *takeover, const struct canvas *canvas);

#endif
