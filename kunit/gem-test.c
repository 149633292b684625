// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which buffers are mapped without caching. An emulator has no caches, so no
 * picture would show a mistake here.
 */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/file.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_prime.h>

#include "compat.h"
#include "display/core/gem.h"

struct sharing_case {
	const char *name;
	bool client_maps;
	bool gpu_maps;
	bool uncached;
};

static const struct sharing_case sharing_cases[] = {
	{ "a GPU draws into it", false, true, true },
	{ "its importer does no DMA", false, false, false },
	{ "a client has a cached mapping already", true, true, false },
};

KUNIT_ARRAY_PARAM_DESC(sharing, sharing_cases, name);

DEFINE_DRM_GEM_FOPS(fops);

static const struct drm_driver driver = {
	.driver_features = DRIVER_GEM,
	.fops = &fops,
	.gem_create_object = tinyoled_gem_create_object,
};

/* The helper refuses a private mapping, but the driver has seen the attempt by then. */
static void map_for_client(struct kunit *test, struct drm_gem_object *object)
{
	struct vm_area_struct vma = { .vm_flags = VM_MAYWRITE };

	KUNIT_EXPECT_EQ(test, object->funcs->mmap(object, &vma), -EINVAL);
}

static void sharing_test(struct kunit *test)
{
	const struct sharing_case *row = test->param_value;
	struct device *gpu = kunit_device_register(test, "gpu");
	struct dma_buf_attachment *attachment;
	struct drm_gem_shmem_object *shmem;
	struct dma_buf *exported;
	struct drm_device *drm;
	struct sg_table *table;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, gpu);
	KUNIT_ASSERT_EQ(test, dma_coerce_mask_and_coherent(gpu, DMA_BIT_MASK(64)), 0);
	drm = drm_dev_alloc(&driver, gpu);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, drm);
	shmem = drm_gem_shmem_create(drm, PAGE_SIZE);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, shmem);

	if (row->client_maps)
		map_for_client(test, &shmem->base);

	exported = drm_gem_prime_export(&shmem->base, O_RDWR);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, exported);
	attachment = dma_buf_attach(exported, gpu);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, attachment);

	if (row->gpu_maps) {
		table = dma_buf_map_attachment_unlocked(attachment, DMA_BIDIRECTIONAL);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, table);
		dma_buf_unmap_attachment_unlocked(attachment, table, DMA_BIDIRECTIONAL);
	}

	KUNIT_EXPECT_EQ(test, (bool)shmem->map_wc, row->uncached && !IS_ENABLED(CONFIG_X86));

	dma_buf_detach(exported, attachment);
	dma_buf_put(exported);
	/* The dma-buf holds the DRM device, which must go before the test's device does. */
	flush_delayed_fput();
	drm_gem_object_put(&shmem->base);
	drm_dev_put(drm);
}

static struct kunit_case gem_tests[] = {
	KUNIT_CASE_PARAM(sharing_test, sharing_gen_params),
	{ }
};

static struct kunit_suite gem_suite = { .name = "gem", .test_cases = gem_tests };

kunit_test_suite(gem_suite);

MODULE_IMPORT_DMA_BUF_SYMBOLS();
