// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command line.
 */

#include <ctype.h>
#include <getopt.h>

#include "tinyoledctl.h"

/* What getopt_long() returns for any other word */
#define NO_OPTION 1

struct options options;

static const struct command {
	const char *name;
	int (*run)(char **words);
	/* The letters of its options, as in long_options */
	const char *letters;
	bool takes_words;
} commands[] = {
	{ "list", run_list, "j" },
	{ "doctor", run_doctor, "c" },
	{ "checkup", run_checkup, "cd" },
	{ "detect", run_detect, "BO" },
	{ "attach", run_attach, "AB", true },
	{ "detach", run_detach, "ABd" },
	{ "pattern", run_pattern, "ds" },
	{ "show", run_show, "dNo", true },
	{ "text", run_text, "adfZ", true },
	{ "status", run_status, "dIo" },
	{ "clear", run_clear, "d" },
	{ "on", run_on, "d" },
	{ "off", run_off, "d" },
	{ "screenshot", run_screenshot, "d", true },
	{ "set", run_set, "dFS", true },
	{ "restore", run_restore, "dF" },
	{ "console", run_console, "dft", true },
	{ "send", run_send, "d", true },
	{ "report", run_report, "c" },
};

static const struct option long_options[] = {
	{ "address", required_argument, NULL, 'A' },
	{ "align", required_argument, NULL, 'a' },
	{ "bus", required_argument, NULL, 'B' },
	{ "config", required_argument, NULL, 'c' },
	{ "display", required_argument, NULL, 'd' },
	{ "file", required_argument, NULL, 'F' },
	{ "font", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "interval", required_argument, NULL, 'I' },
	{ "json", no_argument, NULL, 'j' },
	{ "no-dither", no_argument, NULL, 'N' },
	{ "once", no_argument, NULL, 'o' },
	{ "overlay", no_argument, NULL, 'O' },
	{ "save", no_argument, NULL, 'S' },
	{ "seconds", required_argument, NULL, 's' },
	{ "size", required_argument, NULL, 'Z' },
	{ "tty", required_argument, NULL, 't' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static const char *const help[] = {
	"Usage: tinyoledctl [-d DISPLAY] COMMAND",
	"",
	"  list [--json]            each display with its nodes, settings and counters",
	"  doctor [--config FILE]   find why nothing shows, and say what to type",
	"  checkup [--config FILE]  ask how some cards look, and name the cure for each",
	"  detect [--bus N] [--overlay]",
	"                           find a board on I2C, and say which chip it may have",
	"  attach MODULE [--bus N] [--address 0x3d]",
	"                           drive a board on any I2C bus, without an overlay",
	"  detach                   undo that",
	"  pattern [--seconds N]    show a test card until Ctrl-C",
	"  show FILE [--once] [--no-dither]",
	"                           a PNG, JPEG, GIF, BMP or PNM; - is standard input",
	"  text WORDS... [--size PIXELS] [--font FONT] [--align left|center|right]",
	"                           as large as fits; - follows standard input",
	"  status [--once] [--interval SECONDS]",
	"                           name, addresses, load, temperature, memory, disk",
	"  clear                    make the picture black",
	"  on, off                  switch the glass on or off, and keep the picture",
	"  screenshot FILE.png      save what the glass shows",
	"  set [--save [--file FILE]] NAME=VALUE...",
	"                           brightness, grays, invert, dither, console, scroll,",
	"                           scroll_reversed, refresh_seconds, shift_seconds,",
	"                           idle_seconds; --save keeps them",
	"  restore [--file FILE]    apply the saved settings, as each boot does",
	"  console on|off [--tty N] [--font 4x6|8x8]",
	"                           put a text console on the display, or take it off",
	"  send [NAME ARGUMENT...]  a controller's own command; without a name, list them",
	"  report [--config FILE]   all that a bug report needs",
	"",
	"  -d, --display DISPLAY    as in the list: 1-003c, spi0.0, fb1 or card1;",
	"                           needed only if there are several",
	"  -h, --help               this text",
	"  -V, --version            the version",
	"",
	"Exit: 0 done, 1 failed or found a fault, 2 bad usage, 3 no such display,",
	"4 not permitted.",
};

static enum alignment parse_alignment(const char *word)
{
	if (!strcmp(word, "left"))
		return ALIGN_LEFT;
	if (!strcmp(word, "right"))
		return ALIGN_RIGHT;
	if (strcmp(word, "center") && strcmp(word, "centre"))
		errx(BAD_USAGE, "--align is '%s', not left, center or right", word);

	return ALIGN_CENTER;
}

static void take_option(int letter)
{
	switch (letter) {
	case 'A':
		options.address = optarg;
		break;
	case 'B':
		options.bus = optarg;
		break;
	case 'O':
		options.overlay = true;
		break;
	case 'a':
		options.align = parse_alignment(optarg);
		break;
	case 'F':
		options.file = optarg;
		break;
	case 'I':
		options.interval = parse_number("--interval", optarg, 1, 3600);
		break;
	case 'N':
		options.no_dither = true;
		break;
	case 'o':
		options.once = true;
		break;
	case 'S':
		options.save = true;
		break;
	case 'Z':
		options.size = parse_number("--size", optarg, 6, 1024);
		break;
	case 'c':
		options.config = optarg;
		break;
	case 'd':
		options.display = optarg;
		break;
	case 'f':
		options.font = optarg;
		break;
	case 'j':
		options.json = true;
		break;
	case 's':
		options.seconds = parse_number("--seconds", optarg, 1, 86400);
		break;
	case 't':
		options.tty = parse_number("--tty", optarg, 1, 63);
		break;
	case 'h':
		for (size_t i = 0; i < COUNT(help); i++)
			puts(help[i]);
		exit(DONE);
	case 'V':
		puts("tinyoledctl " VERSION);
		exit(DONE);
	default:
		errx(BAD_USAGE, "see tinyoledctl --help");
	}
}

/* Takes the options, notes their letters in @given, and returns the other words. */
static char **take_options(int argc, char **argv, bool *given)
{
	char **words = allocate(argc + 1, sizeof(*words)), **end = words;

	while (optind < argc) {
		const char *word = argv[optind];
		int letter;

		/* "-5 degrees" is text. */
		if (word[0] == '-' && isdigit((unsigned char)word[1])) {
			*end++ = argv[optind++];
			continue;
		}

		letter = getopt_long(argc, argv, "-d:hV", long_options, NULL);
		if (letter < 0)
			break;

		if (letter == NO_OPTION) {
			*end++ = optarg;
		} else {
			take_option(letter);
			given[letter] = true;
		}
	}

	/* These follow "--". */
	while (optind < argc)
		*end++ = argv[optind++];

	return words;
}

int main(int argc, char **argv)
{
	const struct command *command = commands;
	bool given[128] = {};
	char **words = take_options(argc, argv, given);
	int result;

	if (!words[0])
		errx(BAD_USAGE, "a command is missing; see tinyoledctl --help");

	while (strcmp(command->name, words[0])) {
		if (++command == commands + COUNT(commands))
			errx(BAD_USAGE, "'%s' is no command; see tinyoledctl --help", words[0]);
	}

	for (const struct option *option = long_options; option->name; option++) {
		if (given[option->val] && !strchr(command->letters, option->val))
			errx(BAD_USAGE, "%s has no option --%s", command->name, option->name);
	}
	if (words[1] && !command->takes_words)
		errx(BAD_USAGE, "%s takes no argument '%s'", command->name, words[1]);

	result = command->run(words + 1);
	if (fflush(stdout))
		fail("standard output");

	return result;
}
