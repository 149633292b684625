/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the IT7259's reports mean.
 */
#ifndef IT7259_REPORT_H
#define IT7259_REPORT_H

#include <linux/bits.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#define IT7259_REPORT_LEN	14
#define IT7259_SLOTS		3

#define IT7259_KIND_POINTS	0x0
#define IT7259_GESTURE		0x80
#define IT7259_GESTURE_TAP	0x20
#define IT7259_GESTURE_DOUBLE	0x23

enum it7259_meaning { IT7259_NOTHING, IT7259_CONTACTS, IT7259_TAP, IT7259_DOUBLE_TAP };

/**
 * struct it7259_report - a decoded report
 * @meaning: what it says
 * @slots: a bit for each of @points that holds; contacts without any are a release
 * @points: positions; that of a tap is the first
 * @points.x: as the chip has it, which may be out of range
 * @points.y: likewise
 */
struct it7259_report {
	enum it7259_meaning meaning;
	u8 slots;
	struct {
		u16 x;
		u16 y;
	} points[IT7259_SLOTS];
};

static inline struct it7259_report it7259_decode(const u8 *bytes)
{
	struct it7259_report report = {};

	/* The kind comes first: a gesture has no slot bits, and would pass for a release. */
	if (bytes[0] >> 4 == IT7259_KIND_POINTS) {
		report.meaning = IT7259_CONTACTS;
		report.slots = bytes[0] & GENMASK(IT7259_SLOTS - 1, 0);
		for (unsigned int slot = 0; slot < IT7259_SLOTS; slot++) {
			const u8 *point = bytes + 2 + 4 * slot;

			report.points[slot].x = (point[1] & 0x0f) << 8 | point[0];
			report.points[slot].y = (point[1] & 0xf0) << 4 | point[2];
		}
	} else if (bytes[0] == IT7259_GESTURE &&
		   (bytes[1] == IT7259_GESTURE_TAP || bytes[1] == IT7259_GESTURE_DOUBLE)) {
		report.meaning = bytes[1] == IT7259_GESTURE_TAP ? IT7259_TAP : IT7259_DOUBLE_TAP;
		report.slots = BIT(0);
		report.points[0].x = get_unaligned_le16(bytes + 2);
		report.points[0].y = get_unaligned_le16(bytes + 4);
	}

	return report;
}

#endif
