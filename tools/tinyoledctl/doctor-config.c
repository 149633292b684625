// SPDX-License-Identifier: GPL-2.0-only
/*
 * What can be wrong in config.txt.
 */

#include <ctype.h>
#include <libgen.h>
#include <limits.h>
#include <sys/param.h>

#include "doctor.h"

#define LONGEST_LINE	98
#define DEEPEST_INCLUDE	8

/* A name that is at most this many edits from one of ours counts as a typing error. */
#define NEAR 3

static const char *filter;
static int overlays;

const char *config_path(void)
{
	if (options.config)
		return options.config;

	if (access("/boot/firmware/config.txt", F_OK) && !access("/boot/config.txt", F_OK))
		return "/boot/config.txt";

	return "/boot/firmware/config.txt";
}

static const char *beside_config(const char *name)
{
	return format("%s/%s", dirname(format("%s", config_path())), name);
}

static const char *overlay_path(const char *name)
{
	return beside_config(format("overlays/%s.dtbo", name));
}

/* Returns the Levenshtein distance. @b must have fewer than 64 characters. */
static int distance(const char *a, const char *b)
{
	int len = strlen(b), row[64];

	for (int j = 0; j <= len; j++)
		row[j] = j;

	for (; *a; a++) {
		int diagonal = row[0]++;

		for (int j = 1; j <= len; j++) {
			int replaced = diagonal + (*a != b[j - 1]);

			diagonal = row[j];
			row[j] = MIN(replaced, 1 + MIN(row[j], row[j - 1]));
		}
	}

	return row[len];
}

/* Returns the overlay whose name is most like @name, with its module and its distance. */
static const struct overlay *nearest(const char *name, size_t *module, int *least)
{
	const struct overlay *best = NULL;

	*least = INT_MAX;
	for (size_t i = 0; i < module_count; i++) {
		for (const struct overlay *each = modules[i].overlays; each->name; each++) {
			const char *bare = each->name + strlen("tinyoled-");
			int edits = distance(name, each->name);

			/* A name without our prefix is a slip, unless the Pi has that overlay. */
			if (!strcmp(name, bare) && access(overlay_path(name), F_OK))
				edits = 1;

			if (edits < *least) {
				*least = edits;
				*module = i;
				best = each;
			}
		}
	}

	return best;
}

static void check_overlay(const char *where, char *words, const bool *in_tree)
{
	const char *name = strsep(&words, ",:"), *blob;
	const struct overlay *meant;
	size_t module = 0, len;
	int edits;

	meant = nearest(name, &module, &edits);
	if (edits > NEAR && !strstr(name, "tinyoled"))
		return;

	overlays++;
	if (edits)
		return fault(format("%s: there is no overlay '%s'", where, name),
			     format("Write dtoverlay=%s, or your module's, and reboot.",
				    meant->name));

	blob = read_bytes(overlay_path(name), &len);
	if (!blob)
		return fault(format("%s is missing", overlay_path(name)),
			     "Run sudo make install again, and reboot.");

	while (words) {
		char *value = strsep(&words, ",");
		const char *parameter = strsep(&value, "=");

		if (!*parameter)
			continue;

		/* The installed overlay may be older than this tool, so it must agree too. */
		if (!find_parameter(meant, parameter) ||
		    !memmem(blob, len, parameter, strlen(parameter) + 1))
			fault(format("%s: %s has no parameter '%s'", where, name, parameter),
			      "Choose one from: less /usr/{,local/}share/doc/tinyoled*/README.overlays");
	}

	if (in_tree[module])
		return;

	if (filter)
		fault(format("%s: the overlay is not loaded, and stands under %s", where, filter),
		      "Put a line [all] above it, and reboot.");
	else
		fault(format("%s: the overlay is not loaded", where),
		      "Reboot. If you have, sudo vclog -m shows why the firmware skipped it.");
}

static void check_file(const char *path, int depth, const bool *in_tree)
{
	static const char *includers[DEEPEST_INCLUDE + 1];
	char *rest, *line;

	/* A file that includes itself is read once. */
	for (int i = 0; i < depth; i++) {
		if (same_file(path, includers[i]))
			return;
	}
	includers[depth] = path;

	rest = read_text(path);
	if (!rest && !depth && options.config)
		fail(path);
	if (rest && !strncmp(rest, "\xef\xbb\xbf", 3))
		rest += 3;

	for (int number = 1; (line = strsep(&rest, "\n")); number++) {
		const char *where = format("%s, line %d", path, number);
		size_t len = strlen(line);

		while (len && isspace((unsigned char)line[len - 1]))
			line[--len] = 0;
		line += strspn(line, " \t");

		if (*line == '[')
			filter = strncasecmp(line, "[all]", 5) ? line : NULL;
		else if (!strncmp(line, "include ", 8) && depth < DEEPEST_INCLUDE)
			check_file(beside_config(line + 7 + strspn(line + 7, " ")), depth + 1,
				   in_tree);
		else if (!strncmp(line, "dtoverlay=", 10) && len > LONGEST_LINE &&
			 strstr(line, "tinyoled") && ++overlays)
			fault(format("%s: the firmware reads only %d characters", where,
				     LONGEST_LINE),
			      "Move the last parameters to a line dtparam=... below it, and reboot.");
		else if (!strncmp(line, "dtoverlay=", 10))
			check_overlay(where, line + 10, in_tree);
	}
}

/* @in_tree tells which modules the device tree has. Returns how many lines are meant for us. */
int check_config(const bool *in_tree)
{
	check_file(config_path(), 0, in_tree);

	return overlays;
}
