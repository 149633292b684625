/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A controller's driver wired to its chip model, without DRM or locks, in the
 * model's own time. The driver's module must be loaded.
 */
#ifndef TINYOLED_KUNIT_BENCH_H
#define TINYOLED_KUNIT_BENCH_H

#include <linux/prandom.h>
#include <linux/property.h>

#include "display/core/ram.h"
#include "display/panels/acm041b.h"
#include "script.h"

/**
 * struct bench - a driver and a module
 * @panel: as the driver sees the module
 * @bus: leads to the model, over I2C if it joins and else over SPI
 * @link: the same bus, as the ACM041B's driver sees it
 * @ram: the core's way from the frame to the driver
 * @frame: the picture to show, which is that of @ram; it starts black
 * @script: the model
 * @fuse: counts down; the transfer that takes it to 0 fails
 * @mute: transfers do not reach the model
 * @clocks: what they would have taken on I2C
 */
struct bench {
	struct tinyoled_panel panel;
	union {
		struct tinyoled_bus bus;
		struct acm041b_link link;
	};
	struct tinyoled_ram ram;
	struct tinyoled_frame frame;
	struct script *script;
	int fuse;
	bool mute;
	unsigned int clocks;
};

#define WIDTH(pixels)	PROPERTY_ENTRY_U32("solomon,width", pixels)
#define HEIGHT(pixels)	PROPERTY_ENTRY_U32("solomon,height", pixels)

struct bench *bench_create(struct kunit *test, const char *model, const char *driver,
			   const struct property_entry *properties);

/* Takes the steps by which the core starts a module, from init to "display on". */
int bench_light(struct bench *bench);

/* Fills a window of the frame with noise. */
void bench_scribble(struct bench *bench, struct rnd_state *random,
		    const struct tinyoled_window *window);

/* Ends the test unless the glass shows the frame. */
void bench_expect_frame(struct bench *bench);

#endif
