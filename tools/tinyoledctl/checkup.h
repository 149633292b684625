/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHECKUP_H
#define CHECKUP_H

#include "setup.h"
#include "takeover.h"

/* An orientation is a set of these steps, which are applied in this order, as in the drivers. */
#define TRANSPOSE	1
#define FLIP_X		2
#define FLIP_Y		4

/* These turn counter-clockwise, as the parameter "rotate" does. */
#define TURN_90		(TRANSPOSE | FLIP_Y)
#define TURN_180	(FLIP_X | FLIP_Y)
#define TURN_270	(TRANSPOSE | FLIP_X)

#define MOST_LOOKS	16

struct spot {
	int x;
	int y;
};

/**
 * struct checkup - what a checkup knows so far
 * @display: the display
 * @takeover: what the cards are shown on
 * @running: the setup in force
 * @cured: that setup with the cures so far
 * @width: the width of the glass, however the picture is turned
 * @height: its height
 * @round: whether it is round
 * @lost_edge: -1 if the glass lacks the first columns of a card, 1 if the last ones, or else 0
 * @events: the event node that the present card listens to
 * @first_touch: the direction in which the first dot was felt, or zeros
 * @measured: what an input reported for the present card, or NULL
 */
struct checkup {
	struct display display;
	struct takeover takeover;
	struct setup running;
	struct setup cured;
	int width;
	int height;
	bool round;
	int lost_edge;
	int events;
	struct spot first_touch;
	const char *measured;
};

/**
 * struct look - one answer to a card
 * @word: its name, for typing and for the report
 * @text: what the owner sees
 * @cure: changes &checkup.cured, and returns advice, or NULL if it finds no fault. A look
 *	without this function is right.
 * @amount: passed to @cure
 * @needs: it is offered only if the overlay has this parameter
 * @hides_the_rest: later cards cannot be judged until this is cured
 */
struct look {
	const char *word;
	const char *text;
	const char *(*cure)(struct checkup *checkup, int amount);
	int amount;
	const char *needs;
	bool hides_the_rest;
};

/**
 * struct card - a picture with a question
 * @name: its name
 * @applies: whether this display gets the card; NULL stands for always
 * @show: brings the picture to the glass
 * @question: what to ask
 * @looks: the answers, ending with one that has no word
 * @list_looks: gives them instead, if they depend on the display
 */
struct card {
	const char *name;
	bool (*applies)(const struct checkup *checkup);
	void (*show)(struct checkup *checkup);
	const char *question;
	const struct look *looks;
	const struct look *(*list_looks)(const struct checkup *checkup);
};

/* checkup.c */
void borrow_setting(const struct checkup *checkup, const char *name, const char *value);

/* checkup-cards.c; the table ends with a card that has no name */
extern const struct card checkup_cards[];

/* checkup-orientation.c */
unsigned int orientation_then(unsigned int first, unsigned int second);
unsigned int orientation_undone(unsigned int orientation);
struct spot oriented(struct spot spot, unsigned int orientation);
unsigned int picture_orientation(const struct setup *setup);
void set_picture_orientation(struct setup *setup, unsigned int orientation);
unsigned int touch_orientation(const struct setup *setup);
void set_touch_orientation(struct setup *setup, unsigned int orientation);

/* checkup-draw.c */
void card_bar(struct checkup *checkup);
void card_triangle(struct checkup *checkup);
void card_line(struct checkup *checkup);
void card_column(struct checkup *checkup);
void card_word(struct checkup *checkup);
void card_border(struct checkup *checkup);
void card_dashes(struct checkup *checkup);
void card_grays(struct checkup *checkup);
void card_boxes(struct checkup *checkup);
void card_stripes(struct checkup *checkup);
void card_area(struct checkup *checkup);
void card_shift(struct checkup *checkup);
void card_start_line(struct checkup *checkup);
void card_start_column(struct checkup *checkup);
void card_dot(struct checkup *checkup, struct spot direction);
void card_ring(struct checkup *checkup);

/* checkup-unconfirmed.c */
void adopt_scrolling(struct checkup *checkup);
bool tries_area(const struct checkup *checkup);
bool tries_shift(const struct checkup *checkup);
bool tries_start_line(const struct checkup *checkup);
bool tries_start_column(const struct checkup *checkup);
const char *cure_unconfirmed(struct checkup *checkup, int unused);
const char *cure_reversed(struct checkup *checkup, int unused);

/* checkup-inputs.c */
void card_first_dot(struct checkup *checkup);
void card_second_dot(struct checkup *checkup);
void card_knob(struct checkup *checkup);
const char *judge_first_dot(struct checkup *checkup, int unused);
const char *judge_second_dot(struct checkup *checkup, int unused);
const char *judge_knob(struct checkup *checkup, int unused);

#endif
