// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cards of the checkup, what each can look like, and the cure for each wrong look.
 * A fault that garbles the whole picture has its card before those that need a sound picture.
 */

#include "checkup.h"

#define NO_CURE "No parameter cures this. Please send the report with a photo of the glass."

static void toggle(struct checkup *checkup, const char *name)
{
	setup_switch(&checkup->cured, name, !setup_is_on(&checkup->running, name));
}

/* Keeps the parameters that the other overlay has too, except those that belong to the chip. */
static void change_module(struct checkup *checkup, const char *name)
{
	struct setup before = checkup->cured, *after = &checkup->cured;

	*after = plain_setup(name, before.overlay->bus);
	for (size_t i = 0; i < before.count; i++)
		setup_add(after, before.words[i]);

	if (!setup_glass(after))
		setup_set_glass(after, after->overlay->glasses);

	/* A size that the one overlay must be given may be the other's default. */
	setup_set(after, "width", setup_given(after, "width"));
	setup_set(after, "height", setup_given(after, "height"));
	setup_set(after, "col_offset", NULL);
	setup_switch(after, "keys", false);
	if (setup_number(after, "speed") > find_parameter(after->overlay, "speed")->greatest)
		setup_set(after, "speed", NULL);
}

static const char *cure_glass(struct checkup *checkup, int index)
{
	const struct glass_kind *glass = &checkup->running.overlay->glasses[index];
	const struct glass_kind *present = setup_glass(&checkup->running);

	if (present && !strcmp(present->shape, glass->shape))
		return NULL;

	setup_set_glass(&checkup->cured, glass);

	return "The line is for other glass.";
}

static const struct look *list_shapes(const struct checkup *checkup)
{
	const struct glass_kind *glasses = checkup->running.overlay->glasses;
	struct look *looks = allocate(MOST_LOOKS, sizeof(*looks));
	size_t count = 0;

	for (int i = 0; glasses[i].width && count < MOST_LOOKS - 1; i++) {
		if (glasses[i].looks)
			looks[count++] = (struct look){ glasses[i].shape, glasses[i].looks,
							cure_glass, i, .hides_the_rest = true };
	}

	return looks;
}

static const char *cure_ssd1316(struct checkup *checkup, int unused)
{
	setup_set_glass(&checkup->cured, checkup->cured.overlay->glasses);
	setup_switch(&checkup->cured, "ssd1316", true);

	return "The chip is probably an SSD1316, whatever it was sold as.";
}

static const char *cure_com_offset(struct checkup *checkup, int unused)
{
	bool given = setup_given(&checkup->running, "com_offset");

	if (!given && setup_glass(&checkup->running) != checkup->running.overlay->glasses)
		return NO_CURE;

	setup_set(&checkup->cured, "com_offset", given ? NULL : "96");

	return "The glass starts at another line of the chip.";
}

static const char *cure_pairs(struct checkup *checkup, int unused)
{
	toggle(checkup, "swap_pairs");

	return "The two columns of each pair are connected the other way round.";
}

static const char *cure_no_show(struct checkup *checkup, int unused)
{
	toggle(checkup, "no_show");

	return "Firmware differs in whether a picture needs the command that shows it.";
}

static const char *cure_dark(struct checkup *checkup, int unused)
{
	const struct setup *running = &checkup->running;
	const char *wires = "Check the wires: a RES# pin must be on the GPIO of reset_pin,\n"
			    "and bare glass needs VCC.";

	if (setup_offers(running, "no_show"))
		return cure_no_show(checkup, 0);

	if (!strcmp(running->overlay->bus, "spi"))
		wires = format("SPI cannot tell whether a module is there at all.\n%s", wires);

	if (setup_is(running, "pump", "off")) {
		setup_set(&checkup->cured, "pump", NULL);
		return format("%s\nWithout VCC, the pump must be on.", wires);
	}

	if (running->module->if_dark) {
		change_module(checkup, running->module->if_dark);
		return format("%s\nIf they are right, the chip may be an %s.", wires,
			      checkup->cured.module->controllers[0]);
	}

	/* A gray chip gives no current at all without its reference. */
	if (running->module->levels > 2 && setup_offers(running, "iref") &&
	    !setup_is_on(running, "iref")) {
		toggle(checkup, "iref");
		return format("%s\nIf they are right, the board may have no IREF resistor.", wires);
	}

	if (setup_is(running, "com_pins", "sequential") && setup_offers(running, "com_lrremap")) {
		toggle(checkup, "com_lrremap");
		return format("%s\nIf they are right, the rows may be on other COM pins.", wires);
	}

	return wires;
}

static const char *cure_dim(struct checkup *checkup, int unused)
{
	long level = atol(read_text(setting_path(&checkup->display, "brightness")) ?: "0");
	long most = atol(read_text(setting_path(&checkup->display, "max_brightness")) ?: "0");

	if (level < most / 4)
		return format("The brightness is only %ld. Try: tinyoledctl set brightness=%ld",
			      level, most);

	if (setup_offers(&checkup->running, "iref") && !setup_is_on(&checkup->running, "iref")) {
		toggle(checkup, "iref");
		return "It is probably an SSD1315 on a board without an IREF resistor.";
	}

	if (setup_offers(&checkup->running, "max_brightness") && most < 255) {
		setup_set(&checkup->cured, "max_brightness", "255");
		return "This firmware may take more. Then try: tinyoledctl set brightness=128";
	}

	return "Check the supply's voltage, and on bare glass the IREF resistor.";
}

static const char *cure_speed(struct checkup *checkup, int unused)
{
	const char *device = checkup->display.path;
	long hz = read_cell(format("%s/of_node/spi-max-frequency", device), 0, 0);

	if (!hz)
		hz = read_cell(format("%s/../of_node/clock-frequency", device), 0, 0);
	if (hz <= 100000 || !setup_offers(&checkup->running, "speed"))
		return "Bytes get lost or changed on the way. Check for loose or long wires.";

	setup_set(&checkup->cured, "speed", format("%ld", hz / 4 > 100000 ? hz / 4 : 100000));

	return "Bytes get lost or changed on the way. Shorten the wires, or slow the clock.";
}

/* A chip that can be mistaken for one with more columns may have been given that one's offset. */
static const char *cure_astray(struct checkup *checkup, int unused)
{
	if (!checkup->running.module->if_noise || !setup_given(&checkup->running, "col_offset"))
		return cure_speed(checkup, 0);

	setup_set(&checkup->cured, "col_offset", NULL);

	return "The chip may have no columns beyond the first 128.";
}

static const char *cure_noise(struct checkup *checkup, int unused)
{
	const char *other = checkup->running.module->if_noise;

	if (!other || setup_given(&checkup->running, "col_offset"))
		return cure_astray(checkup, 0);

	change_module(checkup, other);

	return format("The chip is probably an %s, whatever it was sold as.",
		      checkup->cured.module->controllers[0]);
}

static const char *cure_grays(struct checkup *checkup, int unused)
{
	if (!setup_is(&checkup->running, "format", "gray565"))
		return cure_speed(checkup, 0);

	setup_set(&checkup->cured, "format", "gray");

	return "This glass does not take gray565.";
}

static const char *cure_com_pins(struct checkup *checkup, int unused)
{
	bool was_sequential = setup_is(&checkup->running, "com_pins", "sequential");
	const char *order = was_sequential ? "alternating" : "sequential";

	setup_set(&checkup->cured, "com_pins", order);

	return format("The rows of this glass are %s.", order);
}

static const char *cure_lrremap(struct checkup *checkup, int unused)
{
	toggle(checkup, "com_lrremap");

	return "The rows are connected to the other side of the COM pins.";
}

static const char *cure_layout(struct checkup *checkup, int unused)
{
	setup_set(&checkup->cured, "layout",
		  setup_is(&checkup->running, "layout", "rows") ? "pages" : "rows");

	return "This firmware takes the pixels in the other order.";
}

static const char *cure_at_mode(struct checkup *checkup, int unused)
{
	if (setup_is_on(&checkup->running, "at_mode"))
		return NO_CURE;

	toggle(checkup, "at_mode");

	return "This firmware starts in AT mode.";
}

/* The word is drawn with the cures so far, so @fix comes before them. */
static const char *cure_orientation(struct checkup *checkup, int fix)
{
	set_picture_orientation(&checkup->cured,
				orientation_then(fix, picture_orientation(&checkup->cured)));

	return fix == FLIP_X ? "The picture must be mirrored." : "The picture must be turned.";
}

static const char *note_lost_edge(struct checkup *checkup, int edge)
{
	checkup->lost_edge = edge;

	return "The glass starts at another column of the chip. The next card finds out which.";
}

static const char *cure_offset(struct checkup *checkup, int lost)
{
	const struct parameter *range = find_parameter(checkup->running.overlay, "col_offset");
	long offset = setup_number(&checkup->running, "col_offset") - checkup->lost_edge * lost;

	if (offset < range->least || offset > range->greatest ||
	    offset + checkup->width > WIDEST_RAM)
		return NO_CURE;

	setup_set(&checkup->cured, "col_offset", format("%ld", offset));

	return format("The glass starts at column %ld.", offset);
}

static const char *cure_scroll(struct checkup *checkup, int unused)
{
	if (setup_is(&checkup->running, "scroll", "none"))
		return cure_speed(checkup, 0);

	setup_set(&checkup->cured, "scroll", "none");

	return "The chip cannot scroll by itself. It may be a clone with fewer rows of RAM.";
}

static bool has_shapes(const struct checkup *checkup)
{
	return checkup->running.overlay->glasses->shape;
}

static bool has_pairs(const struct checkup *checkup)
{
	return setup_offers(&checkup->running, "swap_pairs");
}

static bool has_lrremap(const struct checkup *checkup)
{
	return setup_offers(&checkup->running, "com_lrremap");
}

static bool has_lost_edge(const struct checkup *checkup)
{
	return checkup->lost_edge;
}

static bool has_grays(const struct checkup *checkup)
{
	const struct setup *running = &checkup->running;

	return running->module->levels > 2 && !setup_is(running, "format", "mono");
}

static bool has_touch(const struct checkup *checkup)
{
	return touch_panel_of(&checkup->display);
}

static bool felt_first_dot(const struct checkup *checkup)
{
	return checkup->first_touch.x || checkup->first_touch.y;
}

static bool has_knob(const struct checkup *checkup)
{
	return knob_of(&checkup->display);
}

#define LOOKS(...)	((const struct look[]){ __VA_ARGS__, { } })
#define STOP		.hides_the_rest = true

static const struct look frame_looks[] = {
	{ "right", "The frame runs around the edge, and the word is upright at the top" },
	{ "broken", "It is out of place, turned or mirrored, or there is more to see",
	  cure_unconfirmed },
	{ }
};

const struct card checkup_cards[] = {
	{ "shape", has_shapes, card_bar, "What shape is the glass itself, lit or not?",
	  .list_looks = list_shapes },

	{ "light", NULL, card_bar, "What do you see? Ignore the very edges for now.",
	  LOOKS({ "right", "Lit glass, with one dark bar across its middle" },
		{ "dim", "The same, but very dim", cure_dim },
		{ "dark", "Nothing: the glass is dark", cure_dark, STOP },
		{ "noise", "Random dots on most of the glass, perhaps with one clean stripe",
		  cure_noise, STOP },
		{ "gaps", "The bar, but every second row, or half of the glass, is dark",
		  cure_com_pins, .needs = "com_pins", STOP },
		{ "aside", "The bar, but halfway between the middle and an edge",
		  cure_com_offset, .needs = "com_offset", STOP },
		{ "ends", "Lit glass without a bar, but with fine stripes at both ends",
		  cure_ssd1316, .needs = "ssd1316", STOP },
		{ "inverse", "Dark glass, with one lit bar", cure_grays, STOP },
		{ "pattern", "Many thin stripes, or dots in a regular pattern",
		  cure_layout, .needs = "layout", STOP },
		{ "old", "An earlier picture; the card shows for a moment at most",
		  cure_no_show, .needs = "no_show", STOP },
		{ "text", "Stray text", cure_at_mode, .needs = "at_mode", STOP }) },

	{ "columns", has_pairs, card_column, "How many lines are there? Look closely.",
	  LOOKS({ "one", "One line" },
		{ "two", "Two thin lines, close together", cure_pairs, STOP }) },

	{ "rows", NULL, card_triangle, "What do you see? It may point in any direction.",
	  LOOKS({ "right", "One solid triangle" },
		{ "striped", "A shape that is partly made of fine stripes",
		  cure_com_pins, .needs = "com_pins", STOP },
		{ "twice", "Two flat triangles of the same size",
		  cure_com_pins, .needs = "com_pins", STOP },
		{ "halves", "A triangle cut in two, with the small and the large part exchanged",
		  cure_lrremap, .needs = "com_lrremap", STOP },
		{ "pattern", "Scattered dots or stripes, and no triangle",
		  cure_layout, .needs = "layout", STOP },
		{ "old", "An earlier picture, or none; the card shows for a moment at most",
		  cure_no_show, .needs = "no_show", STOP }) },

	{ "pairs", has_lrremap, card_line, "How many lines are there? Look closely.",
	  LOOKS({ "one", "One line" },
		{ "two", "Two thin lines, close together", cure_lrremap, STOP }) },

	{ "mirror", NULL, card_word, "Find the word TOP, and tilt your head if you must.",
	  LOOKS({ "right", "It can be read, although it may be turned" },
		{ "mirrored", "It is in mirror writing, however I turn it",
		  cure_orientation, FLIP_X }) },

	{ "turn", NULL, card_word,
	  "Hold the display as you will use it. At which edge is the word TOP now?",
	  LOOKS({ "top", "At the top" },
		{ "bottom", "At the bottom, upside down", cure_orientation, TURN_180 },
		{ "left-side", "At the left", cure_orientation, TURN_270 },
		{ "right-side", "At the right", cure_orientation, TURN_90 }) },

	{ "border", NULL, card_border, "Does a thin line run all around the edge?",
	  LOOKS({ "right", "Yes, and nothing lies outside it" },
		{ "square", "It is missing next to the solid square",
		  note_lost_edge, -1, "col_offset" },
		{ "hollow", "It is missing next to the hollow square",
		  note_lost_edge, 1, "col_offset" }) },

	{ "dashes", has_lost_edge, card_dashes,
	  "Short dashes lie along the edge next to the square. How many are at that edge?",
	  LOOKS({ "one", "One", cure_offset, 4, STOP },
		{ "two", "Two", cure_offset, 3, STOP },
		{ "three", "Three", cure_offset, 2, STOP },
		{ "four", "Four", cure_offset, 1, STOP }) },

	{ "grays", has_grays, card_grays, "How does the band of grays look?",
	  LOOKS({ "right", "Each step is brighter than the one to its left" },
		{ "backwards", "It is bright on the left and dark on the right", cure_grays },
		{ "mixed", "The steps are out of order, or striped", cure_grays }) },

	{ "update", NULL, card_boxes, "Four boxes got a dot each, one by one. Where are the dots?",
	  LOOKS({ "right", "One is in the middle of each box, and there is nothing else" },
		{ "astray", "Some are missing or elsewhere, or there are stray dots",
		  cure_astray }) },

	{ "scroll", NULL, card_stripes, "Slanted stripes have scrolled. How do they look now?",
	  LOOKS({ "right", "They are straight and whole" },
		{ "broken", "They are broken, or there is a band of noise or darkness",
		  cure_scroll }) },

	{ "area", tries_area, card_area, "Stripes have scrolled between two bars. What do you see?",
	  LOOKS({ "right", "A solid bar along each of two edges, and whole stripes between them" },
		{ "broken", "A bar has moved, or the stripes are broken", cure_unconfirmed }) },

	{ "shift", tries_shift, card_shift, "A block of fine lines has slid. Where is it now?",
	  LOOKS({ "solid", "Next to the solid square" },
		{ "hollow", "Next to the hollow square", cure_reversed },
		{ "broken", "Between the squares, or it has fallen apart", cure_unconfirmed }) },

	{ "start-line", tries_start_line, card_start_line,
	  "A frame with the word TOP has slid into place. How does it look?", frame_looks },

	{ "start-column", tries_start_column, card_start_column,
	  "Stripes have scrolled, and a frame with the word TOP has followed. How does it look?",
	  frame_looks },

	{ "touch", has_touch, card_first_dot, "Touch the dot with a fingertip, and then answer.",
	  LOOKS({ "done", "I have touched it", judge_first_dot }) },

	{ "touch-again", felt_first_dot, card_second_dot, "The dot has moved. Touch it again.",
	  LOOKS({ "done", "I have touched it", judge_second_dot }) },

	{ "knob", has_knob, card_knob,
	  "Turn the knob six clicks counter-clockwise, and then six clicks clockwise.",
	  LOOKS({ "done", "I have turned it", judge_knob }) },

	{ }
};
