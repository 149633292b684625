// SPDX-License-Identifier: GPL-2.0-only
/*
 * What can be wrong in config.txt.
 */

#include "doctor-config.h"

/* A name that is at most this many edits from one of ours counts as a typing error. */
#define NEAR_OVERLAY	3

/* Raspberry Pi OS leaves these words where config.txt used to be. */
#define SIGNPOST	"has moved to /boot/firmware"

/* Debian appends this file whenever it writes config.txt. */
#define DEBIANS_FILE	"etc/default/raspi-firmware-custom"

#define GENERATED	"do not (edit|modify) this file|auto(matically |-)?generated"

static const char *last_setting(const struct entry *entries, const char *key, const char *value)
{
	for (const struct entry *each = entries; each; each = each->next) {
		if (each->applies && has_match(lower(each->key), format("^%s[ \t]*=", key)))
			value = trim(strchr(each->key, '=') + 1, " \t");
	}

	return value;
}

/* The firmware uses os_prefix for overlays only if it finds their README there. */
static const char *overlay_path(const struct entry *entries, const char *name)
{
	bool upstream = !strcmp(last_setting(entries, "upstream_kernel", "0"), "1");
	const char *os = last_setting(entries, "os_prefix", upstream ? "upstream/" : "");
	const char *prefix = last_setting(entries, "overlay_prefix", "overlays/");

	if (*prefix == '/' || access(beside_config(format("%s%sREADME", os, prefix)), F_OK))
		os = "";

	return beside_config(format("%s%s%s.dtbo", os, prefix, name));
}

#define OURS "tinyoled-"

static bool is_in_catalogue(const struct entry *entry)
{
	for (const struct feature *each = features; each->lines; each++) {
		if (is_among(entry->key, each->lines))
			return true;
	}

	return false;
}

/* Reports an unknown overlay that is meant as one of ours, and returns whether it is. */
static bool check_name(const struct entry *entries, const struct entry *entry)
{
	const char *name = lower(entry->name), *lines = overlays_called(entry->name);
	const char *hat = look_up(hats, name + (starts_with(name, OURS) ? strlen(OURS) : 0));
	const struct overlay *nearest;
	int edits;

	if (is_in_catalogue(entry) || !access(overlay_path(entries, entry->name), F_OK))
		return false;

	/* Only the installer takes the name of a HAT. */
	if (hat)
		lines = format("dtoverlay=%s", hat);

	nearest = nearest_overlay(entry->name, &edits);
	if (!lines && edits > NEAR_OVERLAY && !strstr(name, "tinyoled"))
		return false;

	fault(format("%s: there is no overlay '%s'", entry->where, entry->name),
	      format("Write %s, or your module's, and reboot.",
		     lines ?: format("dtoverlay=%s", nearest->name)));

	return true;
}

/* The installed overlay may be older than this tool. */
static struct problem check_file(const char *path, const struct meaning *meaning)
{
	const char *cure = "Run sudo make install again, and reboot.";
	size_t len;
	const char *blob = read_bytes(path, &len);

	if (!blob)
		return (struct problem){ format("%s is missing", path), cure };

	for (size_t i = 0; i < meaning->count; i++) {
		const char *name = meaning->given[i]->name;

		if (!memmem(blob, len, name, strlen(name) + 1))
			return (struct problem){ format("%s is too old for %s", path, name), cure };
	}

	return (struct problem){};
}

static void check_loaded(const struct entry *entry, const bool *in_tree)
{
	if (in_tree[module_of(entry->overlay) - modules])
		return;

	if (entry->filter && !entry->applies)
		fault(format("%s: the overlay is not loaded, and stands under %s", entry->where,
			     entry->filter),
		      "Put a line [all] above it, and reboot.");
	else
		fault(format("%s: the overlay is not loaded", entry->where),
		      "Reboot. If you have, sudo vclog -m shows why the firmware skipped it.");
}

static void check_overlay(const struct entry *entries, const struct entry *entry,
			  const bool *in_tree)
{
	struct meaning meaning = meaning_of(entry);
	long speed = plain_number(given_value(&meaning, "speed"), 0);
	const char *rewrite = format("Write it and its parameters like this, and reboot:%s",
				     lines_of(&meaning));
	struct problem problem = meaning.problem;

	if (!problem.cause && entry->may_apply)
		problem = check_wiring(entries, entry);
	if (!problem.cause)
		problem = check_file(overlay_path(entries, entry->name), &meaning);

	if (problem.cause)
		fault(format("%s: %s", entry->where, problem.cause), problem.cure);
	else if (entry->too_long)
		fault(format("%s: the firmware reads only %d characters", entry->too_long,
			     LONGEST_LINE), rewrite);
	else if (meaning.misread)
		fault(format("%s: the firmware may misread '%s'", entry->where, meaning.misread),
		      rewrite);
	else if (entry->untidy)
		fault(format("%s: the firmware may misread spaces, capitals, ; and #",
			     entry->untidy), rewrite);
	else
		check_loaded(entry, in_tree);

	if (speed && speed > find_parameter(entry->overlay, "speed")->greatest)
		advise(format("speed=%ld is above the module's limit of %ld", speed,
			      find_parameter(entry->overlay, "speed")->greatest),
		       "Lower it if the picture is damaged.");
}

/* Returns the comments at the top of config.txt, in small letters. */
static const char *heading(void)
{
	const char *comments = "";

	for (char *rest = read_text(config_path()), *line; (line = strsep(&rest, "\n"));) {
		if (!has_match(line, "^(\xef\xbb\xbf)?[ \t\r]*(#|$)"))
			break;
		comments = format("%s %s", comments, line);
	}

	return lower(comments);
}

static void check_generated(const struct entry *entries)
{
	const char *comments = heading(), *custom = "";
	bool on_debian = strstr(comments, last_part(DEBIANS_FILE));

	if (!has_match(comments, GENERATED))
		return;

	if (on_debian)
		custom = read_text(beside_config("../../" DEBIANS_FILE)) ?: "";

	for (const struct entry *each = entries; each; each = each->next) {
		if (!each->overlay || strcmp(each->path, config_path()) ||
		    strstr(custom, each->text))
			continue;

		advise(format("%s: this file is generated, so an update will remove the line",
			      each->where),
		       on_debian ? "Put it in /" DEBIANS_FILE "." :
				   "Put it where the top of the file says.");
	}

	for (char *rest = format("%s", custom), *line; (line = strsep(&rest, "\n"));) {
		if (starts_with(line, "dtoverlay=tinyoled") &&
		    !strstr(read_text(config_path()) ?: "", line))
			fault(format("/" DEBIANS_FILE " has %s, but config.txt does not yet", line),
			      "sudo update-initramfs -u -k all && sudo reboot");
	}
}

/* Reports a line in the file that only points to config.txt, and returns whether there is one. */
static bool check_signpost(void)
{
	const char *old = read_text(beside_config("../config.txt")) ?: "";

	if (strstr(read_text(config_path()) ?: "", SIGNPOST))
		fault(format("%s only points to the firmware's partition, which is not mounted",
			     config_path()), "sudo mount /boot/firmware");
	else if (strstr(old, SIGNPOST) && has_match(old, "(^|\n)[ \t]*dtoverlay=tinyoled"))
		fault("the firmware does not read /boot/config.txt, which has a tinyoled line",
		      format("Move it to %s, and reboot.", config_path()));
	else
		return false;

	return true;
}

/* @in_tree tells which modules the device tree has. Returns how many lines are meant for us. */
int check_config(const bool *in_tree)
{
	const struct entry *entries = read_entries();
	int count = check_signpost();

	check_generated(entries);

	for (const struct entry *each = entries; each; each = each->next) {
		if (each->overlay)
			check_overlay(entries, each, in_tree);
		if (each->overlay || (each->name && check_name(entries, each)))
			count++;
	}

	return count;
}
