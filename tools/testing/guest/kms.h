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

#endif
