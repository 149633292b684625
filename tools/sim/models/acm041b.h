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

/* The results of acm_command_length() for a text command and for an unknown opcode */
#define ACM_UNTIL_SILENCE	0
#define ACM_UNLISTED		(-1)

/**
 * struct acm_variant - behaviours that the datasheet leaves open; all zero is the most likely
 * @counts: a message ends after as many bytes as its first one implies, not with an idle line
 * @pages: a bitmap is laid out in pages
 * @shows_at_once: a bitmap appears without d1
 * @starts_in_at_mode: the module is in AT mode after power-up and after each restart
 * @answers_text: in AT mode, the module also answers messages that it shows as text
 * @never_greets: no 'E' follows power-up
 * @clears_silently: no 'E' follows d0
 * @wide_brightness: f2 takes up to 255
 * @slow_us: added to the time that each answer takes
 * @light_ms: "display on" takes this much longer
 * @pixel_us: a filled rectangle takes this much longer for each of its pixels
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
	unsigned int light_ms;
	unsigned int pixel_us;
};

/**
 * struct acm_faults - the faults to inject
 * @mute: this many answers are lost
 * @late_ms: the next answer is this late
 * @cut: the next message that is longer than this loses the rest of its bytes
 */
struct acm_faults {
	unsigned int mute;
	unsigned int late_ms;
	unsigned int cut;
};

/**
 * struct acm - the module; the chip's RAM is what the glass shows
 * @variant: its firmware
 * @faults: the faults that have not happened yet
 * @disturbed: the host cannot know the module's state, so no violations are reported
 * @disturbed_ns: when @disturbed was last set; a whole bitmap that starts later clears it
 * @stray: an 'E' that answers nothing is waiting to be sent
 * @booting: it ignores all bytes until @ready_ns, and may then send a greeting
 * @ready_ns: when it has booted, or finished a command
 * @answer_due: an answer is due at @ready_ns
 * @answered_ns: when it last answered
 * @message: the first bytes of the present message
 * @len: the number of bytes of that message so far
 * @first_ns: when its first byte arrived
 * @last_ns: when the last byte arrived, even if it was dropped
 * @broken: there was a pause within the present message
 * @cutting: bytes are being lost
 * @at_mode: it takes AT commands
 * @inverted: f3 has come an odd number of times
 * @brightness: the argument of the last f2, or -1
 * @brightness_writes: the number of f2 commands since the model was created
 * @memory: the picture that drawing commands change, and that d1 shows
 */
struct acm {
	struct acm_variant variant;
	struct acm_faults faults;
	bool disturbed;
	u64 disturbed_ns;
	bool stray;
	bool booting;
	u64 ready_ns;
	bool answer_due;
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

/* Reports a violation, unless a fault has left the host unable to know the module's state. */
#define acm_report(chip, ...)						\
	do {								\
		struct sim_chip *__chip = (chip);			\
									\
		if (!((struct acm *)__chip->state)->disturbed)		\
			sim_report(__chip, __VA_ARGS__);		\
	} while (0)

/* acm041b-commands.c */
int acm_command_length(u8 opcode);
void acm_power_up(struct sim_chip *chip);
void acm_take_bitmap(struct sim_chip *chip, const u8 *bytes);
void acm_take_text(struct sim_chip *chip, const u8 *bytes, unsigned int len);
int acm_take_command(struct sim_chip *chip, const u8 *bytes, unsigned int len);

#endif
