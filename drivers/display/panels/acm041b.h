/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The link to an ACM041B: one message at a time, each answered with an 'E'.
 */
#ifndef TINYOLED_ACM041B_H
#define TINYOLED_ACM041B_H

#include "display/core/panel.h"

struct serdev_device;

#define ACM041B_WIDTH		128
#define ACM041B_HEIGHT		64
#define ACM041B_BITMAP		(ACM041B_WIDTH * ACM041B_HEIGHT / 8)

#define ACM041B_BAUD		115200
#define ACM041B_ANSWER		'E'
/* From an answer to the next message */
#define ACM041B_PAUSE_US	2000

/**
 * struct acm041b_link - the bus of an ACM041B
 * @bus: what the core sees. Its member "lost" is set by an answer that nothing asked for, as
 *	the module sends one when it restarts.
 * @ask: sends the first @len bytes of the payload as one message, and waits for the answer until
 *	@patience_us after the last byte. Returns how many microseconds of those the answer took,
 *	-ETIMEDOUT, -EPROTO after an answer that nothing asked for, or -ECANCELED if it has
 *	stopped waiting for a long effect.
 * @settle: waits until the module has been silent for @us, and clears "lost"
 */
struct acm041b_link {
	struct tinyoled_bus bus;
	int (*ask)(struct acm041b_link *link, size_t len, unsigned int patience_us);
	void (*settle)(struct acm041b_link *link, unsigned int us);
};

/* A byte is ten bits on the wire. */
static inline unsigned int acm041b_wire_us(unsigned int bytes)
{
	return bytes * 100000 / (ACM041B_BAUD / 100);
}

struct tinyoled_bus *acm041b_link_open(struct serdev_device *serdev,
				       void (*on_lost)(struct device *dev));

#if IS_ENABLED(CONFIG_KUNIT)
extern const struct tinyoled_panel_desc tinyoled_acm041b;
#endif

#endif
