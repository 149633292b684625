// SPDX-License-Identifier: GPL-2.0-only
/*
 * "checkup" shows cards, asks what the owner sees, and works out the line for config.txt.
 */

#include <signal.h>
#include <sys/utsname.h>

#include "checkup.h"
#include "doctor.h"

#define MOST_BORROWED	8

/* The input of a program gone wrong may never end. */
#define MOST_TYPOS	20

enum outcome { ALL_RIGHT, FOUND_FAULTS, MUST_CURE_FIRST, BROKEN_OFF };

static struct borrowed {
	const char *path;
	const char *value;
} borrowed[MOST_BORROWED];

static const char *unknown_look(struct checkup *checkup, int unused)
{
	return "Please send the report with a photo of the glass. The cards go on.";
}

static const struct look other = { "other", "Something else", unknown_look };

/* Changes a setting until the program ends. */
void borrow_setting(const struct checkup *checkup, const char *name, const char *value)
{
	const char *path = setting_path(&checkup->display, name), *before;
	size_t i = 0;

	if (!strcmp(name, "bl_power"))
		path = format("/sys/class/backlight/tinyoled-%s/%s", checkup->display.name, name);

	before = read_text(path);
	if (!before || !strcmp(before, value))
		return;

	write_text(path, value);
	while (borrowed[i].path && strcmp(borrowed[i].path, path))
		i++;
	if (!borrowed[i].path)
		borrowed[i] = (struct borrowed){ path, before };
}

/* This runs at exit, so it must not call exit() as write_text() does. */
static void restore_settings(void)
{
	for (const struct borrowed *each = borrowed; each->path; each++) {
		int fd = open(each->path, O_WRONLY | O_CLOEXEC);

		if (fd < 0 || write(fd, each->value, strlen(each->value)) < 0)
			warn("%s was %s before", each->path, each->value);
	}
}

/* A signal ends the input, so that the checkup still tidies up and prints what it has learnt. */
static void end_input(int signal)
{
	dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
}

static void prepare(struct checkup *checkup)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE };
	const struct sigaction action = { .sa_handler = end_input };
	bool turned = picture_orientation(&checkup->running) & TRANSPOSE;

	checkup->cured = checkup->running;
	adopt_scrolling(checkup);
	checkup->width = turned ? checkup->display.height : checkup->display.width;
	checkup->height = turned ? checkup->display.width : checkup->display.height;
	checkup->events = -1;
	checkup->round = checkup->running.module->round;
	checkup->takeover = take_over(&checkup->display);

	for (size_t i = 0; i < COUNT(signals); i++)
		sigaction(signals[i], &action, NULL);
	atexit(restore_settings);

	/* Each of these would make a sound display look wrong. */
	borrow_setting(checkup, "bl_power", "0");
	borrow_setting(checkup, "idle_seconds", "0");
	borrow_setting(checkup, "shift_seconds", "0");
	borrow_setting(checkup, "invert", "0");
	borrow_setting(checkup, "dither", "none");
	borrow_setting(checkup, "scroll", "none");
}

/* Returns the number of the look that was typed, from 1; or 0 at the end of the input. */
static size_t read_answer(const struct look **looks, size_t count)
{
	static char *line;
	static size_t size;

	for (int typos = 0; typos < MOST_TYPOS; typos++) {
		const char *word;

		printf("Your answer: ");
		fflush(stdout);
		if (getline(&line, &size, stdin) < 0)
			break;

		word = strtok(line, " \t\r\n.)") ?: "";
		if (strtok(NULL, " \t\r\n"))
			word = "";
		if (!strcasecmp(word, "q") || !strcasecmp(word, "quit"))
			break;

		for (size_t i = 0; i < count; i++) {
			if (strcmp(word, format("%zu", i + 1)) && strcasecmp(word, looks[i]->word))
				continue;

			if (!isatty(STDIN_FILENO))
				puts(looks[i]->word);
			return i + 1;
		}
		printf("\nPlease type one number from 1 to %zu, or q to stop.\n", count);
	}
	putchar('\n');

	return 0;
}

static const struct look *ask(const struct checkup *checkup, const struct card *card)
{
	const struct look *looks[MOST_LOOKS];
	size_t count = 0, answer;

	for (const struct look *look = card->looks ?: card->list_looks(checkup); look->word;
	     look++) {
		if (!look->needs || setup_offers(&checkup->running, look->needs))
			looks[count++] = look;
	}
	looks[count++] = &other;

	printf("\nCard \"%s\": %s\n", card->name, card->question);
	for (size_t i = 0; i < count; i++)
		printf("  %zu  %s [%s]\n", i + 1, looks[i]->text, looks[i]->word);
	answer = read_answer(looks, count);

	return answer ? looks[answer - 1] : NULL;
}

/* Prints the parameters of @setup that @without lacks. */
static void print_extra(const char *verb, const struct setup *setup, const struct setup *without)
{
	const char *others = format("%s,", setup_words(without));

	for (size_t i = 0; i < setup->count; i++) {
		if (!strstr(others, format(",%s,", setup->words[i])))
			printf("  %s %s\n", verb, setup->words[i]);
	}
}

/* Returns whether the look is a fault. */
static bool cure(struct checkup *checkup, const struct look *look)
{
	struct setup before = checkup->cured;
	const char *advice = look->cure ? look->cure(checkup, look->amount) : NULL;

	if (!advice)
		return false;

	puts(advice);
	if (before.overlay != checkup->cured.overlay)
		printf("  Use %s\n", checkup->cured.overlay->name);
	print_extra("Remove", &before, &checkup->cured);
	print_extra("Add", &checkup->cured, &before);

	return true;
}

static enum outcome show_cards(struct checkup *checkup, FILE *answers)
{
	enum outcome outcome = ALL_RIGHT;

	for (const struct card *card = checkup_cards; card->name; card++) {
		const struct look *look;
		bool faulty;

		if (card->applies && !card->applies(checkup))
			continue;

		checkup->measured = NULL;
		card->show(checkup);
		if (is_lost(&checkup->display)) {
			puts("\nThe display does not answer. To see why: sudo tinyoledctl doctor");
			fprintf(answers, "%-12s the display does not answer\n", card->name);
			return BROKEN_OFF;
		}

		look = ask(checkup, card);
		if (!look) {
			fprintf(answers, "%-12s not answered\n", card->name);
			return BROKEN_OFF;
		}

		faulty = cure(checkup, look);
		fprintf(answers, "%-12s %s\n", card->name, checkup->measured ?: look->word);
		if (faulty && look->hides_the_rest)
			return MUST_CURE_FIRST;
		if (faulty)
			outcome = FOUND_FAULTS;
	}

	return outcome;
}

static void print_attach(const struct checkup *checkup)
{
	const char *name = checkup->display.name;

	puts("This display is attached, and so has no parameters. Only an overlay can give them.");
	if (checkup->cured.module != checkup->running.module)
		printf("To attach it as the other module:\n\n"
		       "    sudo tinyoledctl detach -d %s\n"
		       "    sudo tinyoledctl attach %s --bus %d --address 0x%02lx\n",
		       name, checkup->cured.module->name, atoi(name),
		       setup_number(&checkup->cured, "address"));
	putchar('\n');
}

static void print_line(const struct checkup *checkup, enum outcome outcome)
{
	static const char *const verdicts[] = {
		[ALL_RIGHT] = "Every card looked right.",
		[FOUND_FAULTS] = "Not every card looked right.",
		[MUST_CURE_FIRST] = "This fault hides any others. Cure it, and check again.",
		[BROKEN_OFF] = "The checkup ended early, so some cards are not checked.",
	};
	const struct setup *running = &checkup->running;
	bool changed = strcmp(setup_words(running), setup_words(&checkup->cured));

	printf("\n%s\n", verdicts[outcome]);
	if (!changed)
		puts("This line for config.txt is in force, and the checkup has no change to it:");
	else if (running->where)
		printf("Replace the overlay and its parameters at %s, and reboot:\n",
		       running->where);
	else
		puts("Write this in config.txt, and reboot:");

	putchar('\n');
	print_setup(&checkup->cured);
	putchar('\n');

	if (is_attached(&checkup->display))
		print_attach(checkup);
	else if (!running->where)
		printf("No line for this display is in %s. Keep any others of its parameters.\n\n",
		       config_path());
}

static void print_report(const struct checkup *checkup, const char *answers)
{
	const struct display *display = &checkup->display;
	struct utsname system;

	uname(&system);
	puts("Please send us this report with the module's markings, even if all was right:\n");
	printf("== tinyoledctl " VERSION " checkup\n");
	printf("%-12s %s, Linux %s %s\n", "system", read_text(DEVICE_TREE "/model") ?: "-",
	       system.release, system.machine);
	printf("%-12s %s, %dx%d, bus errors: %s\n", "display", display->name, checkup->width,
	       checkup->height, read_text(format("%s/errors", display->debugfs)) ?: "-");
	printf("%-12s %s\n", "in force", setup_words(&checkup->running));
	fputs(answers, stdout);
	printf("%-12s %s\n", "suggested", setup_words(&checkup->cured));
}

int run_checkup(char **words)
{
	struct checkup checkup = { .display = choose_display() };
	enum outcome outcome;
	char *answers;
	size_t len;
	FILE *file;

	checkup.running = setup_in_force(&checkup.display);
	prepare(&checkup);

	file = open_memstream(&answers, &len);
	if (!file)
		fail("memory");

	printf("Look at the display %s. For each card, type the number of what you see.\n",
	       checkup.display.name);
	outcome = show_cards(&checkup, file);
	fclose(file);

	print_line(&checkup, outcome);
	print_report(&checkup, answers);

	return outcome == ALL_RIGHT ? DONE : FAILED;
}
