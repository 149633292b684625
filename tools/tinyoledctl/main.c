// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command line.
 */

#include <getopt.h>

#include "tinyoledctl.h"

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
	{ "set", run_set, "d", true },
	{ "console", run_console, "dft", true },
	{ "send", run_send, "d", true },
	{ "report", run_report, "c" },
};

static const struct option long_options[] = {
	{ "address", required_argument, NULL, 'A' },
	{ "bus", required_argument, NULL, 'B' },
	{ "config", required_argument, NULL, 'c' },
	{ "display", required_argument, NULL, 'd' },
	{ "font", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "json", no_argument, NULL, 'j' },
	{ "overlay", no_argument, NULL, 'O' },
	{ "seconds", required_argument, NULL, 's' },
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
	"  set NAME=VALUE...        brightness, dither, refresh_seconds, shift_seconds,",
	"                           idle_seconds",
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

int main(int argc, char **argv)
{
	const struct command *command = commands;
	bool given[128] = {};
	int letter, result;

	while ((letter = getopt_long(argc, argv, "d:hV", long_options, NULL)) >= 0) {
		take_option(letter);
		given[letter] = true;
	}

	if (optind == argc)
		errx(BAD_USAGE, "a command is missing; see tinyoledctl --help");

	while (strcmp(command->name, argv[optind])) {
		if (++command == commands + COUNT(commands))
			errx(BAD_USAGE, "'%s' is no command; see tinyoledctl --help", argv[optind]);
	}

	for (const struct option *option = long_options; option->name; option++) {
		if (given[option->val] && !strchr(command->letters, option->val))
			errx(BAD_USAGE, "%s has no option --%s", command->name, option->name);
	}
	if (argv[optind + 1] && !command->takes_words)
		errx(BAD_USAGE, "%s takes no argument '%s'", command->name, argv[optind + 1]);

	result = command->run(argv + optind + 1);
	if (fflush(stdout))
		fail("standard output");

	return result;
}
