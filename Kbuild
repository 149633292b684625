# SPDX-License-Identifier: GPL-2.0-only

subdir-ccflags-y := -I$(src)/drivers

obj-m += drivers/display/ drivers/input/

# Set by "make demo", "make bench" and the tests; none belongs on a user's machine.
obj-$(TINYOLED_SIM) += tools/sim/
obj-$(TINYOLED_BENCH) += tools/bench/
obj-$(TINYOLED_KUNIT) += kunit/
