// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns bytes into characters that can be drawn. No escape sequence has any effect.
 */

#include <locale.h>

#include "text.h"

#define REPLACEMENT	0xfffd
#define DELETE		0x7f

/* Joiners, marks of direction, selectors of variants and the byte order mark */
static bool is_invisible(wchar_t character)
{
	return (character >= 0x200b && character <= 0x200f) ||
	       (character >= 0x202a && character <= 0x202e) ||
	       (character >= 0x2060 && character <= 0x206f) ||
	       (character >= 0xfe00 && character <= 0xfe0f) || character == 0xfeff;
}

static size_t make_visible(wchar_t character, wchar_t *characters)
{
	if (is_invisible(character))
		return 0;

	if (character == '\t') {
		character = ' ';
	} else if (character > DELETE && character < 0xa0) {
		character = REPLACEMENT;
	} else if (character == DELETE ||
		   (character < ' ' && character != '\n' && character != '\r')) {
		characters[0] = '^';
		characters[1] = character ^ 0x40;
		return 2;
	}

	characters[0] = character;

	return 1;
}

/* Takes the next byte of UTF-8, and returns how many @characters that has completed. */
size_t decode_byte(mbstate_t *state, char byte, wchar_t *characters)
{
	bool within = !mbsinit(state);
	static bool has_locale;
	wchar_t character;
	size_t result;

	/* Text is UTF-8 even under cron or systemd, where no locale is set. */
	if (!has_locale)
		setlocale(LC_CTYPE, "C.UTF-8");
	has_locale = true;

	result = mbrtowc(&character, &byte, 1, state);
	if (result == (size_t)-2)
		return 0;
	if (result != (size_t)-1)
		return make_visible(character, characters);

	/* The byte that has ended a broken character may itself be a good one. */
	*state = (mbstate_t){};
	characters[0] = REPLACEMENT;

	return 1 + (within ? decode_byte(state, byte, characters + 1) : 0);
}

/* The caller may free the result. */
wchar_t *decode_text(const char *text)
{
	wchar_t *characters = allocate(strlen(text) * MAX_CHARACTERS_PER_BYTE + 1, sizeof(wchar_t));
	mbstate_t state = {};
	size_t len = 0;

	for (; *text; text++) {
		if (*text != '\r')
			len += decode_byte(&state, *text, characters + len);
	}
	if (!mbsinit(&state))
		characters[len] = REPLACEMENT;

	return characters;
}
