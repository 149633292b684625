// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds a font file and reads it.
 */

#include <zlib.h>

#include "text.h"

#define CHUNK (64 << 10)

static const char *find(const char *name)
{
	if (strchr(name, '/') || (strchr(name, '.') && !access(name, F_OK)))
		return name;

	return first_match(format("/usr/{local/,}share/fonts/{,*/,*/*/}%s%s", name,
				  "{.ttf,.otf,.ttc,.otb,.pcf.gz,.pcf,.bdf,}"));
}

/*
 * Returns NULL if no font has this name. FreeType can read a compressed file
 * itself, but then unpacks it from the start for nearly every glyph.
 */
const uint8_t *read_font(const char *name, size_t *len)
{
	const char *path = find(name);
	uint8_t *bytes = NULL;
	gzFile file;
	int got;

	if (!path)
		return NULL;

	file = gzopen(path, "re");
	if (!file)
		fail(path);

	*len = 0;
	do {
		bytes = realloc(bytes, *len + CHUNK);
		if (!bytes)
			fail("memory");

		got = gzread(file, bytes + *len, CHUNK);
		if (got < 0)
			errx(FAILED, "%s", gzerror(file, &got));

		*len += got;
		if (*len > MAX_FILE_MIB << 20)
			errx(FAILED, "%s is larger than the limit of %d MiB", path, MAX_FILE_MIB);
	} while (got == CHUNK);
	gzclose(file);

	return bytes;
}
