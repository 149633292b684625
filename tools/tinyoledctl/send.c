// SPDX-License-Identifier: GPL-2.0-only
/*
 * "send": names for the controllers' own commands. The driver checks their ranges.
 */

#include "tinyoledctl.h"

#define ACM041B "tinyoled-acm041b"
#define SSD1357 "tinyoled-ssd1357"

/*
 * In @arguments, a word with bars is a choice. The index of the chosen word, times @stride,
 * is added to the opcode. TEXT is sent as its characters, and 0 is a fixed zero byte.
 * "..." takes any number of further bytes. Any other word names one byte.
 */
static const struct own_command {
	const char *driver;
	const char *name;
	uint8_t opcode;
	const char *arguments;
	uint8_t stride;
} commands[] = {
	{ ACM041B, "clear", 0xd0, "" },
	{ ACM041B, "text", 0x81, "LINE COLUMN TEXT" },
	{ ACM041B, "large-text", 0x83, "LINE COLUMN TEXT" },
	{ ACM041B, "digit", 0x84, "8x8|8x16|16x16|32x32 X Y DIGIT", 1 },
	{ ACM041B, "pixel", 0x9e, "on|off X Y", 1 },
	{ ACM041B, "line", 0x90, "X0 Y0 X1 Y1 LIT" },
	{ ACM041B, "rectangle", 0x91, "outline|filled LEFT TOP RIGHT BOTTOM LIT", 1 },
	{ ACM041B, "square", 0x93, "LEFT TOP WIDTH LIT" },
	{ ACM041B, "circle", 0x94, "outline|filled X Y RADIUS LIT", 1 },
	{ ACM041B, "triangle", 0x96, "up|down|left|right X Y SIZE LIT", 2 },
	{ ACM041B, "filled-triangle", 0x97, "up|down|left|right X Y SIZE LIT", 2 },
	{ ACM041B, "reveal", 0xa0, "up|down|left|right STEP_MS", 1 },
	{ ACM041B, "erase", 0xa4, "up|down|left|right STEP_MS", 1 },
	{ ACM041B, "reveal-from", 0xa8, "centre|edges STEP_MS", 1 },
	{ ACM041B, "erase-from", 0xaa, "centre|edges STEP_MS", 1 },
	{ ACM041B, "scroll", 0xd2, "up|down|left|right STEP_MS", 1 },
	{ ACM041B, "scroll-region", 0xd6, "up|down|left|right LEFT TOP RIGHT BOTTOM STEP_MS", 1 },
	{ ACM041B, "invert", 0xf3, "" },
	{ SSD1357, "scroll-setup", 0x96, "STEP FIRST_ROW LAST_ROW 0 SPEED" },
	{ SSD1357, "scroll", 0x9e, "stop|start", 1 },
	{ SSD1357, "mode", 0xa4, "dark|lit|normal|inverse", 1 },
	{ SSD1357, "grays", 0xb8, "WIDTH ..." },
	{ SSD1357, "linear-grays", 0xb9, "" },
};

static int choose(const char *choices, const char *word)
{
	char *rest = format("%s", choices);

	for (int place = 0; rest; place++) {
		if (!strcmp(strsep(&rest, "|"), word))
			return place;
	}

	errx(BAD_USAGE, "'%s' is not one of %s", word, choices);
}

/* Returns the arguments in the form in which a user types them. */
static const char *usage(const struct own_command *command)
{
	const char *fixed = strstr(command->arguments, " 0 ");

	return fixed ? format("%.*s%s", (int)(fixed - command->arguments), command->arguments,
			      fixed + 2) : command->arguments;
}

/* Returns the bytes in hex. */
static const char *encode(const struct own_command *command, char **words)
{
	char *rest = *command->arguments ? format("%s", command->arguments) : NULL;
	unsigned int opcode = command->opcode;
	const char *hex = "", *name;

	while ((name = strsep(&rest, " "))) {
		if (!strcmp(name, "0")) {
			hex = format("%s00", hex);
		} else if (!strcmp(name, "...")) {
			for (; *words; words++)
				hex = format("%s%02lx", hex,
					     parse_number("a value", *words, 0, 255));
		} else if (!*words) {
			break;
		} else if (strchr(name, '|')) {
			opcode += command->stride * choose(name, *words++);
		} else if (!strcmp(name, "TEXT")) {
			for (const char *text = *words++; *text; text++)
				hex = format("%s%02x", hex, (unsigned char)*text);
		} else {
			hex = format("%s%02lx", hex, parse_number(name, *words++, 0, 255));
		}
	}

	if (name || *words)
		errx(BAD_USAGE, "usage: tinyoledctl send %s %s", command->name, usage(command));

	return format("%02x%s", opcode, hex);
}

static int deliver(const struct display *display, const char *hex)
{
	const char *path = format("%s/command", display->debugfs);
	int fd = open(path, O_WRONLY | O_CLOEXEC);

	if (fd >= 0 && write(fd, hex, strlen(hex)) >= 0)
		return DONE;

	if (fd >= 0 && (errno == EINVAL || errno == EBUSY)) {
		int code = errno == EINVAL ? BAD_USAGE : FAILED;

		errx(code, "refused: %s", last_log_line("command refused: ") ?: "see dmesg");
	}

	fail(path);
}

int run_send(char **words)
{
	struct display display = choose_display();
	bool has_any = false;

	for (size_t i = 0; i < COUNT(commands); i++) {
		if (strcmp(commands[i].driver, display.driver))
			continue;

		has_any = true;
		if (!*words)
			printf("%s %s\n", commands[i].name, usage(&commands[i]));
		else if (!strcmp(*words, commands[i].name))
			return deliver(&display, encode(&commands[i], words + 1));
	}

	if (!has_any)
		errx(FAILED, "%s has no commands of its own", display.compatible);
	if (*words)
		errx(BAD_USAGE, "'%s' is no command of %s; tinyoledctl send lists them", *words,
		     display.compatible);

	return DONE;
}
