// SPDX-License-Identifier: GPL-2.0-only
/*
 * The card's own buffers. A client may hand one to a GPU, which then draws
 * into RAM without the knowledge of the CPU's caches. The shmem helper does
 * nothing about that, so such a buffer is mapped without caching.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/slab.h>

#include <drm/drm_gem_shmem_helper.h>

#include "gem.h"

/**
 * struct tinyoled_buffer - a buffer
 * @shmem: its base, which must come first, because the helper frees it
 * @client_mapped: a client has mapped it, so its kind of caching must stay
 */
struct tinyoled_buffer {
	struct drm_gem_shmem_object shmem;
	bool client_mapped;
};

static struct tinyoled_buffer *to_buffer(struct drm_gem_object *object)
{
	return container_of(object, struct tinyoled_buffer, shmem.base);
}

/* Another device is about to map the buffer for DMA, and that writes the caches back. */
static struct sg_table *buffer_get_sg_table(struct drm_gem_object *object)
{
	struct tinyoled_buffer *buffer = to_buffer(object);

	/* On x86 the hardware keeps the caches in step. */
	if (!IS_ENABLED(CONFIG_X86) && !READ_ONCE(buffer->client_mapped))
		buffer->shmem.map_wc = true;

	return drm_gem_shmem_object_get_sg_table(object);
}

static int buffer_mmap(struct drm_gem_object *object, struct vm_area_struct *vma)
{
	WRITE_ONCE(to_buffer(object)->client_mapped, true);

	return drm_gem_shmem_object_mmap(object, vma);
}

static const struct drm_gem_object_funcs buffer_funcs = {
	.free = drm_gem_shmem_object_free,
	.print_info = drm_gem_shmem_object_print_info,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = buffer_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = buffer_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *tinyoled_gem_create_object(struct drm_device *drm, size_t size)
{
	struct tinyoled_buffer *buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);

	if (!buffer)
		return ERR_PTR(-ENOMEM);

	buffer->shmem.base.funcs = &buffer_funcs;

	return &buffer->shmem.base;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_gem_create_object);
