/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decodes the IT7259's reports.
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
 * @meaning: the kind of report
 * @slots: a bit for each valid entry of @points. A report of contacts with none is a release.
 * @points: the positions; a tap uses the first one
 * @points.x: the chip's raw X coordinate, which may be out of range
 * @points.y: the chip's raw Y coordinate, which may be out of range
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

	/* Check the kind first. A gesture has no slot bits, so it would look like a release. */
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
