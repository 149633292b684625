/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The commands of the CH1120.
 */
#ifndef TINYOLED_CH1120_H
#define TINYOLED_CH1120_H

#include "display/core/panel.h"

#define CH1120_ADDRESSING	0x20
#define CH1120_COLUMNS		0x21
#define CH1120_ROWS		0x22
#define CH1120_BREATHING	0x23
#define CH1120_SCROLL_DOWN	0x24
#define CH1120_SCROLL_LEFT	0x27
#define CH1120_SCROLL_FOREVER	0x28
#define CH1120_SCROLL_ONCE	0x29
#define CH1120_PARTIAL_OFF	0x2c
#define CH1120_STOP_SCROLL	0x2e
#define CH1120_CONTRAST		0x81
#define CH1120_FRONT_DISCHARGE	0x93
#define CH1120_SEG_NORMAL	0xa0
#define CH1120_START_LINE	0xa2
#define CH1120_ROTATE		0xa3
#define CH1120_SHOW_RAM		0xa4
#define CH1120_NOT_INVERTED	0xa6
#define CH1120_INVERTED		0xa7
#define CH1120_MULTIPLEX	0xa8
#define CH1120_DEPTH		0xac
#define CH1120_IREF		0xad
#define CH1120_DISPLAY_OFF	0xae
#define CH1120_DISPLAY_ON	0xaf
#define CH1120_GRAYS		0xb8
#define CH1120_LINEAR_GRAYS	0xba
#define CH1120_COM_DOWNWARD	0xc8
#define CH1120_OFFSET		0xd3
#define CH1120_CLOCK		0xd5
#define CH1120_BACK_DISCHARGE	0xd8
#define CH1120_PRECHARGE	0xd9
#define CH1120_SEG_PADS		0xda
#define CH1120_VCOMH		0xdb
#define CH1120_NON_OVERLAP	0xdc
#define CH1120_PRECHARGE_LEVEL	0xdd
#define CH1120_RAM_SUPPLIES	0xde
#define CH1120_NO_OP		0xe3
#define CH1120_LOCK		0xfd

/* The pulse of level 15 must lie between these, or a line would be too short for the chip. */
#define CH1120_LEAST_LAST_PULSE	84
#define CH1120_WIDEST_PULSE	127

/**
 * struct ch1120 - what has been sent to one chip, beyond its maker's init
 * @has_effects: raw commands, since the last init
 * @has_other_grays: a gray table other than that of a reset
 */
struct ch1120 {
	bool has_effects;
	bool has_other_grays;
};

extern const struct tinyoled_command_table ch1120_effects;

#endif
