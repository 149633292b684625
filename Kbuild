# SPDX-License-Identifier: GPL-2.0-only

subdir-ccflags-y := -I$(src)/drivers

# For drivers/compat.h: defines HAVE_$(2) if the kernel's header $(1) declares the function $(2).
tinyoled-have = $(shell grep -qs '\b$(2).struct' $(srctree)/include/$(1) && echo -DHAVE_$(2))
subdir-ccflags-y += $(call tinyoled-have,drm/drm_client.h,drm_client_buffer_create_dumb)
subdir-ccflags-y += $(call tinyoled-have,drm/drm_fb_helper.h,drm_fb_helper_alloc_info)
subdir-ccflags-y += $(call tinyoled-have,linux/fb.h,fb_set_var_from_user)

obj-m += drivers/display/ drivers/input/

# Set by "make demo", "make bench" and the tests; none belongs on a user's machine.
obj-$(TINYOLED_SIM) += tools/sim/
obj-$(TINYOLED_BENCH) += tools/bench/
obj-$(TINYOLED_KUNIT) += kunit/
