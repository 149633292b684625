// SPDX-License-Identifier: GPL-2.0-only
/*
 * "send": names for the controllers' own commands. The driver checks their ranges.
 */

#include <sys/param.h>

#include "catalogue.h"
#include "tinyoledctl.h"

#define ACM041B "tinyoled-acm041b"
#define CH1120	"CH1120"
#define SSD1315	"SSD1315"
#define SSD1327	"SSD1327"
#define SSD1357	"SSD1357"

/* The ACM041B has 8 lines, and takes this many characters in one command. */
#define LINES		8
#define MOST_CHARACTERS	16

/*
 * @owner is a controller or a driver. In @arguments, a word with bars is a choice. The
 * index of the chosen word, times @stride, is added to the opcode. TEXT is sent as its
 * characters, and =XX is a fixed byte. "..." takes any number of further bytes. SLOWNESS
 * goes up to @slowest, and is added to @base. Any other word names one byte.
 */
static const struct own_command {
	const char *owner;
	const char *name;
	uint8_t opcode;
	const char *arguments;
	uint8_t stride;
	uint8_t base;
	uint8_t slowest;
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
	{ CH1120, "scroll-setup", 0x24,
	  "down|up|right|left FIRST_COLUMN LAST_COLUMN FIRST_ROW LAST_ROW INTERVAL", 1 },
	{ CH1120, "scroll", 0x2e, "stop|start", 1 },
	{ CH1120, "breathe", 0x23, "SLOWNESS =01", .base = 0x80, .slowest = 7 },
	{ CH1120, "steady", 0x23, "=01 =01" },
	{ CH1120, "grays", 0xb8, "=00 WIDTH ..." },
	{ CH1120, "linear-grays", 0xba, "" },
	{ SSD1315, "scroll-setup", 0x26,
	  "right|left =00 FIRST_PAGE INTERVAL LAST_PAGE FIRST_COLUMN LAST_COLUMN", 1 },
	{ SSD1315, "diagonal-setup", 0x29,
	  "right|left COLUMNS FIRST_PAGE INTERVAL LAST_PAGE ROWS FIRST_COLUMN LAST_COLUMN", 1 },
	{ SSD1315, "scroll", 0x2e, "stop|start", 1 },
	{ SSD1315, "fade", 0x23, "SLOWNESS", .base = 0x20, .slowest = 15 },
	{ SSD1315, "blink", 0x23, "SLOWNESS", .base = 0x30, .slowest = 15 },
	{ SSD1315, "steady", 0x23, "=00" },
	{ SSD1315, "zoom-in", 0xd6, "=01" },
	{ SSD1315, "zoom-out", 0xd6, "=00" },
	{ SSD1327, "scroll-setup", 0x26,
	  "right|left =00 FIRST_ROW INTERVAL LAST_ROW FIRST_COLUMN LAST_COLUMN =00", 1 },
	{ SSD1327, "scroll", 0x2e, "stop|start", 1 },
	{ SSD1327, "mode", 0xa4, "normal|lit|dark|inverse", 1 },
	{ SSD1327, "grays", 0xb8, "WIDTH ..." },
	{ SSD1327, "linear-grays", 0xb9, "" },
	{ SSD1357, "scroll-setup", 0x96, "STEP FIRST_ROW LAST_ROW =00 SPEED" },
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
	char *rest = format("%s", command->arguments);
	const char *text = "", *name;

	while ((name = strsep(&rest, " "))) {
		if (*name != '=')
			text = format("%s%s%s", text, *text ? " " : "", name);
	}

	return text;
}

/* Returns the bytes in hex. */
static const char *encode(const struct own_command *command, char **words)
{
	char *rest = *command->arguments ? format("%s", command->arguments) : NULL;
	unsigned int opcode = command->opcode;
	const char *hex = "", *name;

	while ((name = strsep(&rest, " "))) {
		if (*name == '=') {
			hex = format("%s%s", hex, name + 1);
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
		} else if (!strcmp(name, "SLOWNESS")) {
			hex = format("%s%02lx", hex,
				     command->base + parse_number(name, *words++, 0,
								  command->slowest));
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

/* Sends a text that is too long for one command in pieces, and goes on in the lines below. */
static int deliver_text(const struct display *display, const struct own_command *command,
			char **words)
{
	bool large = !strcmp(command->name, "large-text");
	long columns = large ? 16 : 21, height = large ? 2 : 1;
	long line = parse_number("LINE", words[0], 0, LINES - height);
	long column = parse_number("COLUMN", words[1], 0, columns - 1);
	long room = (LINES - line) / height * columns - column, left = strlen(words[2]);

	for (const char *letter = words[2]; *letter; letter++) {
		if (*letter < ' ' || *letter > '~')
			errx(BAD_USAGE, "the module's font has only the characters of ASCII");
	}
	if (left > room)
		errx(BAD_USAGE, "the text has %ld characters, and %ld fit from there on", left,
		     room);

	for (const char *text = words[2]; left;) {
		int count = MIN(MIN(left, columns - column), MOST_CHARACTERS);

		words[0] = format("%ld", line);
		words[1] = format("%ld", column);
		words[2] = format("%.*s", count, text);
		deliver(display, encode(command, words));
		text += count;
		left -= count;
		column = (column + count) % columns;
		if (!column)
			line += height;
	}

	return DONE;
}

static int send_one(const struct display *display, const struct own_command *command, char **words)
{
	/* This also makes sure that all arguments are there. */
	const char *hex = encode(command, words);

	if (strstr(command->arguments, "TEXT") && strlen(words[2]) > MOST_CHARACTERS)
		return deliver_text(display, command, words);

	return deliver(display, hex);
}

int run_send(char **words)
{
	struct display display = choose_display();
	const struct module *module = module_of_compatible(display.compatible);
	const char *chip = module && *module->controllers ? *module->controllers : "";
	bool has_any = false;

	for (size_t i = 0; i < COUNT(commands); i++) {
		if (strcmp(commands[i].owner, display.driver) && strcmp(commands[i].owner, chip))
			continue;

		has_any = true;
		if (!*words)
			printf("%s %s\n", commands[i].name, usage(&commands[i]));
		else if (!strcmp(*words, commands[i].name))
			return send_one(&display, &commands[i], words + 1);
	}

	if (!has_any)
		errx(FAILED, "%s has no commands of its own", display.compatible);
	if (*words)
		errx(BAD_USAGE, "'%s' is no command of %s; tinyoledctl send lists them", *words,
		     display.compatible);

	return DONE;
}
