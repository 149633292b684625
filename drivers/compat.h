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

#ifdef CONFIG_DRM_FBDEV_EMULATION
#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>

/* The hook that sets the fb_info up has moved from the helper to the driver, with this macro. */
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define TINYOLED_FBDEV_DRIVER_OPS .fbdev_probe = tinyoled_fbdev_probe,
#define TINYOLED_FB_HELPER_FUNCS
#else
#define TINYOLED_FBDEV_DRIVER_OPS
#define TINYOLED_FB_HELPER_FUNCS .fb_probe = tinyoled_fbdev_probe,
#endif

/* A client's restore hook has gained an argument, also in stable kernels. */
#define CLIENT_RESTORE_HOOK(with_force, without_force) \
	__builtin_choose_expr(__same_type(((struct drm_client_funcs *)NULL)->restore, \
					  &(with_force)), with_force, without_force)

/* No macro marks the next three changes, so Kbuild searches the headers and defines HAVE_*. */
#ifdef HAVE_drm_fb_helper_alloc_info
#define tinyoled_fb_helper_info(helper) drm_fb_helper_alloc_info(helper)
#else
#define tinyoled_fb_helper_info(helper) ((helper)->info)
#endif

#ifndef HAVE_drm_client_buffer_create_dumb
#define drm_client_buffer_create_dumb drm_client_framebuffer_create
#define drm_client_buffer_delete drm_client_framebuffer_delete
#endif

#ifndef HAVE_fb_set_var_from_user
#include <linux/fbcon.h>

static inline int fb_set_var_from_user(struct fb_info *info, struct fb_var_screeninfo *var)
{
	int ret = fb_set_var(info, var);

	if (!ret)
		fbcon_update_vcs(info, var->activate & FB_ACTIVATE_ALL);

	return ret;
}
#endif
#else
#define TINYOLED_FBDEV_DRIVER_OPS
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

/* Whether sysfs takes binary attributes as const */
#if KERNEL_BEFORE(6, 16)
#define BIN_ATTR_CONST
#else
#define BIN_ATTR_CONST const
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
