// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks an overlay's bus and pins against the Pi and the rest of config.txt.
 */

#include "doctor-config.h"

#define GPIO_BUS	"i2c_gpio"
#define MOST_CLAIMS	32

/**
 * struct maker - what sets up the controller of a bus
 * @feature: its description, or NULL if nothing does
 * @entry: its line, or NULL if it is built in
 */
struct maker {
	const struct feature *feature;
	const struct entry *entry;
};

/* The owner of a pin is a parameter of ours, a bus, or another project's overlay. */
struct claim {
	long pin;
	const char *owner;
	bool is_bus;
};

struct claims {
	size_t count;
	struct claim each[MOST_CLAIMS];
};

static const char *controller(const char *bus)
{
	return format("%.*s", (int)strcspn(bus, "-"), bus);
}

static bool is_on_board(const struct feature *feature)
{
	return !board_is_pi() || has_match(board_name(), feature->boards);
}

static const struct feature *feature_of(const struct entry *entry)
{
	for (const struct feature *each = features; each->lines && entry->may_apply; each++) {
		if (is_among(entry->key, each->lines) && is_on_board(each))
			return each;
	}

	return NULL;
}

static bool makes(const struct feature *feature, const char *bus)
{
	return *feature->buses && !strcmp(controller(*feature->buses), controller(bus));
}

static struct maker find_maker(const struct entry *entries, const struct entry *user,
			       const char *bus)
{
	struct maker maker = {};
	bool above = true;

	for (const struct feature *each = features; each->lines && !maker.feature; each++) {
		if (each->built_in && makes(each, bus) && is_on_board(each))
			maker.feature = each;
	}

	for (const struct entry *entry = entries; entry; entry = entry->next) {
		const struct feature *feature = feature_of(entry);

		above &= entry != user;
		if (feature && makes(feature, bus) && (above || !feature->above))
			maker = (struct maker){ feature, entry };
	}

	return maker;
}

static void add_claim(struct claims *claims, long pin, const char *owner, bool is_bus)
{
	if (claims->count < MOST_CLAIMS)
		claims->each[claims->count++] = (struct claim){ pin, owner, is_bus };
}

/* @user is the overlay of ours that uses the feature as its bus, or NULL. */
static void add_feature(struct claims *claims, const struct feature *feature,
			const struct entry *entry, const struct meaning *user)
{
	const char *bus = *feature->buses, *owner = bus ? controller(bus) : entry->name;
	const char *chosen = entry ? strstr(entry->words, "pins_") : NULL;
	long first, second;

	if (chosen && sscanf(chosen, "pins_%9ld_%9ld", &first, &second) == 2) {
		add_claim(claims, first, owner, bus);
		add_claim(claims, second, owner, bus);
		return;
	}

	for (const struct pair *pin = feature->pins; pin->key; pin++) {
		const char *moved = entry ? entry_setting(entry, pin->key) : NULL;
		const char *without = format("no_%s", pin->key);

		if (user && !strcmp(value_of(user, without), "on"))
			continue;
		if (!entry || !entry_setting(entry, without))
			add_claim(claims, plain_number(moved, atol(pin->value)), owner, bus);
	}
}

static void add_bus(struct claims *claims, struct maker maker, const struct meaning *user)
{
	if (maker.feature)
		add_feature(claims, maker.feature, maker.entry, user);
}

static struct claims claims_of_ours(const struct entry *entries, const struct entry *entry)
{
	struct meaning meaning = meaning_of(entry);
	const struct parameter *each;
	struct claims claims = {};

	add_bus(&claims, find_maker(entries, entry, bus_of(&meaning)), &meaning);
	for (each = entry->overlay->parameters; each->name; each++) {
		if (each->frees && strcmp(value_of(&meaning, each->name), "on"))
			add_bus(&claims, find_maker(entries, entry, each->frees), &meaning);
	}

	for (each = entry->overlay->parameters; each->name; each++) {
		const char *value = value_of(&meaning, each->name);

		if (each->type == PARAMETER_GPIO && *value && !is_excluded(&meaning, each))
			add_claim(&claims, atol(value), each->name, false);
		for (const char *const *pin = each->pins; *pin && !strcmp(value, "on"); pin++)
			add_claim(&claims, atol(*pin), each->name, false);
	}

	return claims;
}

static struct problem check_bus(const struct entry *entries, const struct entry *entry,
				const char *bus)
{
	struct maker maker = find_maker(entries, entry, bus);
	const struct feature *fit = features;

	for (const struct entry *other = entries; other; other = other->next) {
		if (other->may_apply && !strcmp(other->key, "dtoverlay=i2c-gpio") &&
		    !strcmp(format("i2c%s", entry_setting(other, "bus") ?: ""), bus))
			return (struct problem){
				format("%s is made by i2c-gpio in %s", bus, other->where),
				"Choose it with the parameter i2c_gpio, which takes the last i2c-gpio above our line."
			};
	}

	while (fit->lines && !(is_among(bus, fit->buses) && is_on_board(fit)))
		fit++;
	if (!fit->lines)
		return (struct problem){ format("this Pi has no %s", bus), "Choose another bus." };

	if (maker.entry && !is_among(bus, maker.feature->buses))
		return (struct problem){
			format("%s in %s does not set up %s", maker.entry->key, maker.entry->where,
			       bus),
			fit->built_in ? "Choose another chip select." :
					format("Change that line to %s.", *fit->lines)
		};

	if (!maker.feature)
		return (struct problem){
			format("%s needs the line %s", bus, *fit->lines),
			format("Add it to config.txt%s.",
			       fit->above ? ", above any line for this display" : "")
		};

	return (struct problem){};
}

static const char *place_name(const char *bus, long address)
{
	return address ? format("address 0x%02lx on %s", address, bus) : bus;
}

/* Returns the place of the device that an entry adds, or NULL if the catalogue knows of none. */
static const char *place_of(const struct entry *entry)
{
	const struct feature *feature = feature_of(entry);
	struct meaning meaning;
	const char *bus;

	if (entry->overlay) {
		meaning = meaning_of(entry);
		return place_name(bus_of(&meaning), plain_number(value_of(&meaning, "address"), 0));
	}
	if (!feature || !feature->takes)
		return NULL;

	bus = feature->takes;
	for (char *rest = format("%s", entry->words), *word; (word = strsep(&rest, ","));) {
		if (has_match(word, "^spi[0-9]-[0-9]$"))
			bus = word;
	}

	return place_name(bus, plain_number(entry_setting(entry, "address"), feature->address));
}

static bool have_same_place(const struct entry *entries, const struct entry *entry,
			    const struct entry *other)
{
	const char *place = place_of(other);

	if (!place || strcmp(place, place_of(entry)))
		return false;

	return !strstr(place, GPIO_BUS) || find_maker(entries, entry, GPIO_BUS).entry ==
					   find_maker(entries, other, GPIO_BUS).entry;
}

static bool clash(const struct claim *first, const struct claim *second)
{
	return first->pin == second->pin &&
	       !(first->is_bus && !strcmp(first->owner, second->owner));
}

static const char *move_advice(const struct overlay *overlay, const struct claim *claim)
{
	if (claim->is_bus)
		return "Choose another bus.";

	if (*find_parameter(overlay, claim->owner)->pins)
		return format("Do without the keys: %s=off.", claim->owner);

	return format("Wire a free GPIO, and give its number as %s=N.", claim->owner);
}

static struct problem check_own_pins(const struct meaning *meaning, const struct claims *claims)
{
	const struct claim *end = claims->each + claims->count;

	for (const struct claim *first = claims->each; first < end; first++) {
		for (const struct claim *second = first + 1; second < end; second++) {
			bool chosen;

			if (!clash(first, second))
				continue;

			/* It is better to move a pin that the user did not choose. */
			chosen = given_value(meaning, first->owner) &&
				 !given_value(meaning, second->owner);
			return (struct problem){
				format("GPIO %ld is both for %s and for %s", first->pin,
				       first->owner, second->owner),
				move_advice(meaning->overlay,
					    first->is_bus || chosen ? second : first)
			};
		}
	}

	return (struct problem){};
}

static struct problem check_pins_against(const struct entry *entries, const struct entry *entry,
					 const struct claims *ours, const struct entry *other)
{
	struct claims theirs = {};

	if (other->overlay)
		theirs = claims_of_ours(entries, other);
	else if (other->name && feature_of(other))
		add_feature(&theirs, feature_of(other), other, NULL);

	for (const struct claim *their = theirs.each; their < theirs.each + theirs.count; their++) {
		for (const struct claim *our = ours->each; our < ours->each + ours->count; our++) {
			if (!clash(our, their))
				continue;

			return (struct problem){
				format("GPIO %ld is both for %s and for %s in %s", our->pin,
				       our->owner, their->owner, other->where),
				format("%s Otherwise change that line.",
				       move_advice(entry->overlay, our))
			};
		}
	}

	return (struct problem){};
}

/* Of two lines of ours, only the later one is at fault. */
static bool counts_against(const struct entry *other, const struct entry *entry)
{
	if (!other->overlay)
		return other->may_apply;

	for (const struct entry *each = other->next; each; each = each->next) {
		if (each == entry)
			return other->applies;
	}

	return false;
}

/* Returns why @entry, which is one of ours and has good words, cannot work among @entries. */
struct problem check_wiring(const struct entry *entries, const struct entry *entry)
{
	struct claims claims = claims_of_ours(entries, entry);
	struct meaning meaning = meaning_of(entry);
	const struct entry *other;
	struct problem problem;

	problem = check_bus(entries, entry, bus_of(&meaning));
	if (problem.cause)
		return problem;

	/* Under a filter that cannot be judged, it may be an alternative to the other lines. */
	if (!entry->applies)
		return check_own_pins(&meaning, &claims);

	for (other = entries; other; other = other->next) {
		if (counts_against(other, entry) && have_same_place(entries, entry, other))
			return (struct problem){
				format("%s in %s also wants %s", other->text, other->where,
				       place_of(entry)),
				"Remove that line, or put a # before it."
			};
	}

	problem = check_own_pins(&meaning, &claims);
	for (other = entries; other && !problem.cause; other = other->next) {
		if (counts_against(other, entry))
			problem = check_pins_against(entries, entry, &claims, other);
	}

	return problem;
}
