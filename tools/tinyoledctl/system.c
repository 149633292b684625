// SPDX-License-Identifier: GPL-2.0-only
/*
 * Small files, paths and the kernel's log.
 */

#include <ctype.h>
#include <endian.h>
#include <stdarg.h>
#include <sys/klog.h>
#include <sys/param.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "tinyoledctl.h"

#define KLOG_READ_ALL	3
#define KLOG_SIZE	10

/* Prints the error in errno, and ends the program. */
void fail(const char *what)
{
	if (errno == EACCES || errno == EPERM)
		errx(NOT_PERMITTED, "%s: %s; try sudo", what, strerror(errno));

	err(FAILED, "%s", what);
}

/* Returns zeroed memory. */
void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		fail("memory");

	return memory;
}

/* A file that claims to be huge then makes an allocation fail, and not the whole computer. */
void limit_memory(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_DATA, &limit))
		fail("the limit on memory");

	limit.rlim_cur = MIN(limit.rlim_cur, (rlim_t)MAX_MEMORY_MIB << 20);
	if (setrlimit(RLIMIT_DATA, &limit))
		fail("the limit on memory");
}

char *format(const char *pattern, ...)
{
	va_list args;
	char *text;

	va_start(args, pattern);
	if (vasprintf(&text, pattern, args) < 0)
		fail("memory");
	va_end(args);

	return text;
}

/* Returns the whole file, with a zero after it, or NULL. */
char *read_bytes(const char *path, size_t *len)
{
	FILE *file = fopen(path, "re"), *copy;
	char *bytes = NULL;
	bool failed;
	int byte;

	if (!file)
		return NULL;

	copy = open_memstream(&bytes, len);
	if (!copy)
		fail("memory");

	while ((byte = getc(file)) != EOF)
		putc(byte, copy);
	failed = ferror(file);
	fclose(copy);
	fclose(file);

	return failed ? NULL : bytes;
}

/* Returns the file up to its first zero, without white space at the end, or NULL. */
char *read_text(const char *path)
{
	size_t len;
	char *text = read_bytes(path, &len);

	for (len = text ? strlen(text) : 0; len && isspace((unsigned char)text[len - 1]); len--)
		text[len - 1] = 0;

	return text;
}

/* Returns one cell of a device-tree property, or @fallback if there is no such cell. */
long read_cell(const char *path, unsigned int index, long fallback)
{
	size_t len;
	const uint32_t *cells = (const uint32_t *)read_bytes(path, &len);

	return cells && index < len / sizeof(*cells) ? (long)be32toh(cells[index]) : fallback;
}

void write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);

	if (fd < 0 || write(fd, text, strlen(text)) < 0 || close(fd))
		fail(path);
}

glob_t matches(const char *pattern)
{
	glob_t found = {};

	glob(pattern, GLOB_BRACE, NULL, &found);

	return found;
}

const char *first_match(const char *pattern)
{
	glob_t found = matches(pattern);

	return found.gl_pathc ? found.gl_pathv[0] : NULL;
}

const char *last_part(const char *path)
{
	return path && strchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

/* Returns the name of the file that a link leads to, or NULL. */
const char *link_name(const char *path)
{
	return last_part(realpath(path, NULL));
}

bool same_file(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}

/* Returns the directory of the device tree's node that has this label, or NULL. */
const char *labelled_node(const char *label)
{
	const char *path = read_text(format(DEVICE_TREE "/__symbols__/%s", label));

	return path ? format(DEVICE_TREE "%s", path) : NULL;
}

bool has_label(const char *node, const char *label)
{
	return same_file(labelled_node(label) ?: "", node);
}

/* Accepts a decimal number, or a hexadecimal one after "0x". */
long parse_number(const char *what, const char *text, long least, long greatest)
{
	char *end;
	long number = strtol(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (!isdigit((unsigned char)*text) || *end || number < least || number > greatest)
		errx(BAD_USAGE, "%s is '%s', not a number from %ld to %ld", what, text, least,
		     greatest);

	return number;
}

/* Returns NULL if this user may not read the log. */
char *kernel_log(void)
{
	int size = klogctl(KLOG_SIZE, NULL, 0);
	char *log = size > 0 ? calloc(size + 1, 1) : NULL;

	return log && klogctl(KLOG_READ_ALL, log, size) >= 0 ? log : NULL;
}

/* Returns what follows @words in the newest line of the log that has them, or NULL. */
const char *last_log_line(const char *words)
{
	const char *found = NULL;

	for (char *rest = kernel_log(), *line; (line = strsep(&rest, "\n"));) {
		/* The driver core adds this line to the one that gives the cause. */
		if (strstr(line, words) && !strstr(line, "probe with driver"))
			found = strstr(line, words) + strlen(words);
	}

	return found;
}
