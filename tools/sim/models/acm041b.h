/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the two halves of the ACM041B's model share.
 */
#ifndef SIM_ACM041B_H
#define SIM_ACM041B_H

#include "model.h"

#define ACM_WIDTH	128
#define ACM_HEIGHT	64
#define ACM_BITMAP	1024

/* What acm_command_length() says of a string, and of a byte that is no opcode */
#define ACM_UNTIL_SILENCE	0
#define ACM_UNLISTED		(-1)

/**
 * struct acm_variant - firmware that the datasheet allows; all zero is the likeliest
 * @counts: a message ends after as many bytes as its first one implies, not with an idle line
 * @pages: a bitmap is laid out in pages
 * @shows_at_once: a bitmap appears without d1
 * @starts_in_at_mode: also after a restart
 * @answers_text: in AT mode, it answers what it takes for text
 * @never_greets: no 'E' follows power-up
 * @clears_silently: no 'E' follows d0
 * @wide_brightness: f2 takes up to 255
 * @slow_us: added to the time that each answer takes
 */
struct acm_variant {
	unsigned int counts;
	unsigned int pages;
	unsigned int shows_at_once;
	unsigned int starts_in_at_mode;
	unsigned int answers_text;
	unsigned int never_greets;
	unsigned int clears_silently;
	unsigned int wide_brightness;
	unsigned int slow_us;
};

/**
 * struct acm_faults - what is to go wrong
 * @mute: so many answers are lost
 * @late_ms: the next answer is this late
 * @cut: the next message that is longer loses all after so many bytes
 */
struct acm_faults {
	unsigned int mute;
	unsigned int late_ms;
	unsigned int cut;
};

/**
 * struct acm - the module; the chip's RAM is what the glass shows
 * @variant: its firmware
 * @faults: those still to come
 * @disturbed: the host cannot know the module's state, so it is blamed for nothing
 * @disturbed_ns: when that last began; a whole bitmap that starts later ends it
 * @stray: an 'E' for no reason is waiting
 * @booting: it hears nothing until @ready_ns, and may then greet
 * @ready_ns: when it has booted, or finished a command
 * @owes: an answer is due at @ready_ns
 * @answered_ns: when it last answered
 * @message: the start of what has come
 * @len: how many bytes have
 * @first_ns: when the first of them did
 * @last_ns: when the last byte on the line did
 * @broken: the line was idle somewhere within them
 * @cutting: bytes are being lost
 * @at_mode: it takes AT commands
 * @inverted: f3 has come an odd number of times
 * @brightness: the argument of the last f2, or -1
 * @brightness_writes: how many f2 it has ever had
 * @memory: what drawing changes
 */
struct acm {
	struct acm_variant variant;
	struct acm_faults faults;
	bool disturbed;
	u64 disturbed_ns;
	bool stray;
	bool booting;
	u64 ready_ns;
	bool owes;
	u64 answered_ns;
	u8 message[ACM_BITMAP];
	unsigned int len;
	u64 first_ns;
	u64 last_ns;
	bool broken;
	bool cutting;
	bool at_mode;
	bool inverted;
	int brightness;
	unsigned int brightness_writes;
	u8 memory[ACM_HEIGHT][ACM_WIDTH];
};

#define acm_blame(chip, ...)						\
	do {								\
		struct sim_chip *blamed = (chip);			\
									\
		if (!((struct acm *)blamed->state)->disturbed)		\
			sim_report(blamed, __VA_ARGS__);		\
	} while (0)

/* acm041b-commands.c */
int acm_command_length(u8 opcode);
void acm_power_up(struct sim_chip *chip);
void acm_take_bitmap(struct sim_chip *chip, const u8 *bytes);
void acm_take_text(struct sim_chip *chip, const u8 *bytes, unsigned int len);
int acm_take_command(struct sim_chip *chip, const u8 *bytes, unsigned int len);

#endif
