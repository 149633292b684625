// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file of saved settings. People edit it too, so a change keeps their lines.
 *
 *	format=1
 *	1-003c brightness=40	# a comment
 */

#include <ctype.h>
#include <fnmatch.h>
#include <libgen.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "set.h"

#define FORMAT		"1"
#define MAX_BYTES	65536
#define BLANKS		" \t\r"
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

static const char heading[] =
	"# tinyoledctl set --save writes this file, and each boot applies it.\n"
	"# A line is DISPLAY NAME=VALUE. Delete it to get the default back.\n"
	"format=" FORMAT "\n";

/* Returns NULL if there is no such file, or if it is empty. */
static char *read_file(const char *path)
{
	char *text = allocate(MAX_BYTES + 2, 1);
	FILE *file = fopen(path, "re");
	size_t len;

	if (!file && errno == ENOENT)
		return NULL;
	if (!file)
		fail(path);

	len = fread(text, 1, MAX_BYTES + 1, file);
	if (ferror(file))
		fail(path);
	if (len > MAX_BYTES)
		errx(FAILED, "%s is larger than the limit of %d bytes", path, MAX_BYTES);
	if (strlen(text) != len)
		errx(FAILED, "%s is not plain text; save it as UTF-8", path);
	fclose(file);

	if (!strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		text += strlen(BYTE_ORDER_MARK);

	return text[strspn(text, BLANKS "\n")] ? text : NULL;
}

/* Returns the next line, or NULL. It may end as on Linux, on Windows or on an old Mac. */
static const char *next_line(char **rest)
{
	char *line = *rest;
	size_t len = line ? strcspn(line, "\r\n") : 0;

	if (!line || !*line)
		return NULL;

	*rest = line + len + (strncmp(line + len, "\r\n", 2) ? !!line[len] : 2);
	line[len] = 0;

	return line;
}

/* Returns false for a line with only a comment. The line of the format has no display. */
static bool parse_line(const char *line, const char *place, struct setting *setting)
{
	char *value = format("%.*s", (int)strcspn(line, "#"), line), *names, *first, *second;

	if (!value[strspn(value, BLANKS)])
		return false;

	for (char *letter = value; *letter; letter++)
		*letter = tolower((unsigned char)*letter);

	names = strsep(&value, "=");
	first = strtok(names, BLANKS);
	second = strtok(NULL, BLANKS);
	if (!value || !first || strtok(NULL, BLANKS) || (!second && strcmp(first, "format")))
		errx(BAD_USAGE, "%s'%s' is not DISPLAY NAME=VALUE", place, line);

	*setting = (struct setting){ second ? first : NULL, second ?: first,
				     strtok(value, BLANKS) ?: "", place };
	if (strtok(NULL, BLANKS))
		errx(BAD_USAGE, "%s'%s' has more than one value", place, line);

	return true;
}

/* Only such a name stays the same at each boot. Any other would never be applied. */
static void check_display(const struct setting *setting)
{
	static const char forms[] = "@(+([0-9])-00[0-7][0-9a-f]|spi+([0-9.])|serial+([0-9-]))";
	const char *name = setting->display;

	if (fnmatch(forms, name, FNM_EXTMATCH))
		errx(BAD_USAGE, "%s'%s' is not a name from tinyoledctl list, such as 1-003c",
		     setting->place, name);
}

struct setting *read_saved(const char *path)
{
	char *rest = read_file(path);
	struct setting *settings = allocate(rest ? strlen(rest) + 1 : 1, sizeof(*settings));
	bool has_format = !rest;
	size_t count = 0;
	const char *line;

	for (int number = 1; (line = next_line(&rest)); number++) {
		const char *place = format("%s, line %d: ", path, number);
		struct setting setting;

		if (!parse_line(line, place, &setting))
			continue;

		if (!setting.display && strcmp(setting.value, FORMAT))
			errx(FAILED, "%sthe format is '%s', and this release knows only " FORMAT,
			     place, setting.value);
		if (!setting.display) {
			has_format = true;
			continue;
		}

		if (!has_format)
			break;

		check_display(&setting);
		settings[count++] = setting;
	}
	if (!has_format)
		errx(FAILED, "%s must begin with the line format=" FORMAT, path);

	return settings;
}

bool is_replaced(const struct setting *setting, const struct setting *changes)
{
	for (; changes->name && setting->display; changes++) {
		if (!strcmp(setting->display, changes->display) &&
		    !strcmp(setting->name, changes->name))
			return true;
	}

	return false;
}

static void write_lines(FILE *file, char *rest, const struct setting *changes)
{
	const char *line;

	if (!rest)
		fputs(heading, file);

	while ((line = next_line(&rest))) {
		struct setting old;

		if (!parse_line(line, "", &old) || !is_replaced(&old, changes))
			fprintf(file, "%s\n", line);
	}

	for (; changes->name; changes++) {
		if (!is_replaced(changes, changes + 1))
			fprintf(file, "%s %s=%s\n", changes->display, changes->name,
				changes->value);
	}
}

/* A Pi often loses its power, so the new file replaces the old one only when it is whole. */
void write_saved(const char *path, const struct setting *changes)
{
	const char *target = realpath(path, NULL) ?: path;
	int directory = open(dirname(format("%s", target)), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	char *draft = format("%s.XXXXXX", target), *old;
	struct stat before = { .st_mode = 0644 };
	FILE *file;
	int fd;

	/* The lock keeps two runs from losing each other's lines. */
	if (directory < 0 || flock(directory, LOCK_EX))
		fail(path);
	if (!stat(target, &before) && !S_ISREG(before.st_mode))
		errx(FAILED, "%s is not a regular file", path);

	old = read_file(target);
	fd = mkostemp(draft, O_CLOEXEC);
	file = fd < 0 ? NULL : fdopen(fd, "w");
	if (!file)
		fail(path);

	write_lines(file, old, changes);
	if (fflush(file) || ferror(file) || fchmod(fd, before.st_mode & 0777) || fsync(fd) ||
	    rename(draft, target)) {
		int error = errno;

		unlink(draft);
		errno = error;
		fail(path);
	}

	if (fsync(directory))
		fail(path);
}
