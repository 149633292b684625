/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the supported kernel versions. The rest of the tree
 * is written for the newest one.
 */
#ifndef TINYOLED_COMPAT_H
#define TINYOLED_COMPAT_H

#include <linux/version.h>

#define KERNEL_BEFORE(major, minor) (KERNEL_VERSION(major, minor, 0) > LINUX_VERSION_CODE)

#if KERNEL_BEFORE(6, 12)
#error "tinyoled needs Linux 6.12 or later"
#endif

#include <drm/drm_fbdev_shmem.h>

/* Late 6.12 has drm_client_setup.h but not this macro, so test the macro. */
#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define TINYOLED_FBDEV_DRIVER_OPS
#define drm_client_setup_with_color_mode drm_fbdev_shmem_setup
#else
#define TINYOLED_FBDEV_DRIVER_OPS DRM_FBDEV_SHMEM_DRIVER_OPS,
#if __has_include("drm/clients/drm_client_setup.h")
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#endif

/* Whether fbdev's deferred I/O overwrites page->mapping */
#define DEFERRED_IO_TAKES_PAGES KERNEL_BEFORE(6, 15)

#if KERNEL_BEFORE(7, 2)
#define drm_atomic_commit_state drm_atomic_state
#else
/* The bare name is also a function's on older kernels, so it needs an alias. */
#define drm_atomic_commit_state drm_atomic_commit
#endif

#if KERNEL_BEFORE(6, 13)
#define MODULE_IMPORT_KUNIT_SYMBOLS() MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING)
#define MODULE_IMPORT_DMA_BUF_SYMBOLS() MODULE_IMPORT_NS(DMA_BUF)
#else
#define MODULE_IMPORT_KUNIT_SYMBOLS() MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING")
#define MODULE_IMPORT_DMA_BUF_SYMBOLS() MODULE_IMPORT_NS("DMA_BUF")
#endif

#if KERNEL_BEFORE(6, 13)
#include <linux/hrtimer.h>

/* This has a name of its own, since a stable kernel may have the function too. */
static inline void tinyoled_hrtimer_setup(struct hrtimer *timer,
					  enum hrtimer_restart (*function)(struct hrtimer *),
					  clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup tinyoled_hrtimer_setup
#endif

#if KERNEL_BEFORE(6, 18)
#include <linux/dma-buf.h>

#include <drm/drm_device.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>

/* Older shmem helpers map an imported buffer for DMA, which a device on SPI or I2C cannot do. */
static inline struct drm_gem_object *tinyoled_import_no_map(struct drm_device *drm,
							    struct dma_buf *buffer)
{
	struct drm_gem_object *object = buffer->priv;
	struct dma_buf_attachment *attachment;

	if (buffer->ops->release == drm_gem_dmabuf_release && object->dev == drm) {
		drm_gem_object_get(object);
		return object;
	}

	attachment = dma_buf_attach(buffer, drm->dev);
	if (IS_ERR(attachment))
		return ERR_CAST(attachment);

	object = drm_gem_shmem_prime_import_sg_table(drm, attachment, NULL);
	if (IS_ERR(object)) {
		dma_buf_detach(buffer, attachment);
		return object;
	}

	get_dma_buf(buffer);
	object->import_attach = attachment;
	object->resv = buffer->resv;

	return object;
}

#define TINYOLED_SHMEM_DRIVER_OPS \
	.gem_prime_import = tinyoled_import_no_map, \
	.dumb_create = drm_gem_shmem_dumb_create
#else
#define TINYOLED_SHMEM_DRIVER_OPS DRM_GEM_SHMEM_DRIVER_OPS
#endif

/* arm64's own pair changed its arguments in 6.19, and 32-bit ARM lacks the generic one. */
#if defined(CONFIG_ARM64)
#include <linux/fpu.h>
#define TINYOLED_NEON
#define tinyoled_neon_available kernel_fpu_available
#define tinyoled_neon_begin kernel_fpu_begin
#define tinyoled_neon_end kernel_fpu_end
#elif defined(CONFIG_KERNEL_MODE_NEON)
#include <asm/neon.h>
#define TINYOLED_NEON
#define tinyoled_neon_available cpu_has_neon
#define tinyoled_neon_begin kernel_neon_begin
#define tinyoled_neon_end kernel_neon_end
#endif

/* What gpio_chip.set returns */
#if KERNEL_BEFORE(6, 17)
#define GPIO_SET_RESULT void
#define GPIO_SET_DONE
#else
#define GPIO_SET_RESULT int
#define GPIO_SET_DONE 0
#endif

#endif
