/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLED_GEM_H
#define TINYOLED_GEM_H

#include <linux/types.h>

struct drm_device;

struct drm_gem_object *tinyoled_gem_create_object(struct drm_device *drm, size_t size);

#endif
