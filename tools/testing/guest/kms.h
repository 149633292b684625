/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The pipeline of /dev/dri/card0.
 */
#ifndef KMS_H
#define KMS_H

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "client.h"

/* Debian 12's libdrm does not know this format yet. */
#ifndef DRM_FORMAT_R1
#define DRM_FORMAT_R1 fourcc_code('R', '1', ' ', ' ')
#endif

static int card;
static uint32_t crtc;
static drmModeConnector *connector;

static inline void open_card(void)
{
	drmModeRes *resources;

	card = check(open("/dev/dri/card0", O_RDWR | O_CLOEXEC), "/dev/dri/card0");
	resources = drmModeGetResources(card);
	if (!resources)
		err(1, "GETRESOURCES");

	crtc = resources->crtcs[0];
	connector = drmModeGetConnector(card, resources->connectors[0]);
	if (!connector || !connector->count_modes)
		errx(1, "no mode");
}

static inline uint32_t find_plane(void)
{
	drmModePlaneRes *resources;

	check(drmSetClientCap(card, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1), "SET_CLIENT_CAP");
	resources = drmModeGetPlaneResources(card);
	if (!resources)
		err(1, "GETPLANERESOURCES");

	return resources->planes[0];
}

static inline void set_property(uint32_t object, uint32_t type, const char *name, uint64_t value)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(card, object, type);

	for (uint32_t i = 0; list && i < list->count_props; i++) {
		if (strcmp(drmModeGetProperty(card, list->props[i])->name, name))
			continue;

		check(drmModeObjectSetProperty(card, object, type, list->props[i], value), name);
		return;
	}

	errx(1, "no property '%s'", name);
}

#endif
