// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads config.txt, and the files that it includes, as the firmware does.
 */

#include <libgen.h>

#include "doctor-config.h"

#define DEEPEST_INCLUDE	8
#define BLANKS		" \t\r"

/* The only form that the firmware is documented to read */
#define TIDY		"^[ \t]*(dtoverlay=([^ \t#;:,]*:)?|dtparam=)[^ \t#;:]*[ \t\r]*$"

/**
 * struct reader - the state between two lines
 * @end: where the next entry is to be linked
 * @overlay: the last overlay that may apply, or NULL
 * @filter: the last filter, or NULL
 * @fits: no filter for a model is in force, or it selects this board
 * @unknown: a filter is in force that cannot be judged from here, such as [gpio4=1]
 * @none: [none] is in force
 * @files: the file that is being read, and those that include it
 */
struct reader {
	struct entry **end;
	struct entry *overlay;
	const char *filter;
	bool fits;
	bool unknown;
	bool none;
	const char *files[DEEPEST_INCLUDE + 1];
};

const char *config_path(void)
{
	if (options.config)
		return options.config;

	if (access("/boot/firmware/config.txt", F_OK) && !access("/boot/config.txt", F_OK))
		return "/boot/config.txt";

	return "/boot/firmware/config.txt";
}

const char *beside_config(const char *name)
{
	return format("%s/%s", dirname(format("%s", config_path())), name + strspn(name, "/"));
}

/* A filter for a model replaces the previous one. Any other filter lasts until [all]. */
static void take_filter(struct reader *reader, const char *text)
{
	const char *name = lower(format("%.*s", (int)strcspn(text + 1, "]"), text + 1));
	const char *boards = look_up(filters, name);

	reader->filter = text;
	if (!strcmp(name, "all")) {
		reader->filter = NULL;
		reader->fits = true;
		reader->unknown = false;
		reader->none = false;
	} else if (boards) {
		reader->fits = has_match(board_name(), boards);
	} else {
		reader->unknown = true;
		reader->none |= !strcmp(name, "none");
	}
}

static struct entry *add_entry(struct reader *reader, const struct entry *line, const char *key)
{
	struct entry *entry = malloc(sizeof(*entry));

	if (!entry)
		fail("memory");

	*entry = *line;
	entry->key = key;
	*reader->end = entry;
	reader->end = &entry->next;

	return entry;
}

/* Returns the next parameter in @rest, or NULL. */
static const char *next_word(char **rest)
{
	while (*rest) {
		const char *word = trim(strsep(rest, ",:;"), " \t");

		if (*word)
			return word;
	}

	return NULL;
}

static void take_overlay(struct reader *reader, const struct entry *line, char *words)
{
	const char *name = strsep(&words, ",:; \t");
	struct entry *entry = add_entry(reader, line, format("dtoverlay=%s", name));

	entry->name = name;
	entry->overlay = find_overlay(name);
	for (const char *word; (word = next_word(&words));)
		entry->words = format("%s%s,", entry->words, word);

	if (entry->may_apply)
		reader->overlay = entry;
}

/* Returns whether a word of a dtparam= line is for this overlay, and not for the Pi itself. */
static bool is_meant_for(const struct overlay *overlay, const char *word)
{
	const char *name = trim(format("%.*s", (int)strcspn(word, "="), word), " \t");

	return typed_parameter(overlay, name) || similar_parameter(overlay, name);
}

/* A dtparam= line goes to the last overlay first, however far above that stands. */
static void take_parameters(struct reader *reader, const struct entry *line, char *words)
{
	struct entry *last = reader->overlay;

	for (const char *word; (word = next_word(&words));) {
		add_entry(reader, line, format("dtparam=%s", word));
		if (!last || (last->overlay && !is_meant_for(last->overlay, word)))
			continue;

		last->words = format("%s%s,", last->words, word);
		last->too_long = last->too_long ?: line->too_long;
		last->untidy = last->untidy ?: line->untidy;
	}
}

static void take_line(struct reader *reader, const char *raw, const char *path, int number)
{
	struct entry line = {
		.words = "",
		.text = trim(format("%.*s", (int)strcspn(raw, "#"), raw), BLANKS),
		.path = path,
		.where = format("%s, line %d", path, number),
		.filter = reader->filter,
		.applies = reader->fits && !reader->unknown,
		.may_apply = (reader->fits || !board_is_pi()) && !reader->none,
	};
	char *value = format("%s", line.text);
	const char *key = lower(trim(strsep(&value, "="), " \t"));

	if (strspn(raw, " \t") + strlen(trim(raw, BLANKS)) > LONGEST_LINE)
		line.too_long = line.where;
	if (!has_match(raw, TIDY))
		line.untidy = line.where;

	if (!strcmp(key, "dtoverlay"))
		take_overlay(reader, &line, trim(value ?: "", " \t"));
	else if (!strcmp(key, "dtparam") && line.may_apply)
		take_parameters(reader, &line, value);
	else if (*line.text)
		add_entry(reader, &line, line.text);
}

static void read_file(struct reader *reader, const char *path, int depth)
{
	char *rest, *raw;

	/* A file that includes itself is read once. */
	for (int i = 0; i < depth; i++) {
		if (same_file(path, reader->files[i]))
			return;
	}
	reader->files[depth] = path;

	rest = read_text(path);
	if (!rest && !depth && options.config)
		fail(path);
	if (rest && starts_with(rest, "\xef\xbb\xbf"))
		rest += 3;

	for (int number = 1; (raw = strsep(&rest, "\n")); number++) {
		char *text = trim(raw, BLANKS);

		if (*text == '[' && strchr(text, ']'))
			take_filter(reader, text);
		take_line(reader, raw, path, number);

		if (has_match(text, "^include[ \t]") && depth < DEEPEST_INCLUDE)
			read_file(reader, beside_config(strtok(text + strlen("include"), BLANKS)),
				  depth + 1);
	}
}

/* Returns the first entry, or NULL. */
struct entry *read_entries(void)
{
	struct entry *first = NULL;
	struct reader reader = { .end = &first, .fits = true };

	read_file(&reader, config_path(), 0);

	return first;
}

/* Returns the last value of a parameter of another project's overlay, or NULL. */
const char *entry_setting(const struct entry *entry, const char *name)
{
	const char *found = NULL;

	for (char *rest = format("%s", entry->words), *word; (word = strsep(&rest, ","));) {
		if (!strcmp(strsep(&word, "="), name))
			found = word ?: "";
	}

	return found;
}
