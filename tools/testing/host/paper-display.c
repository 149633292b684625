// SPDX-License-Identifier: GPL-2.0-only
/*
 * Linked before tinyoledctl's own objects, this replaces the display, so that
 * the tool runs on the host. Frames and pauses go to standard output.
 *
 * GLASS:    "WIDTH HEIGHT LEVELS ROUND"
 * SETTINGS: a directory that stands for the display's in sysfs
 * HOLDS:    how many pauses pass before the user interrupts
 * FACTS:    "NAME LOAD CELSIUS MEMORY DISK ADDRESS...", or absent for the host's own
 */

#include "../../tinyoledctl/status.h"

void __real_read_facts(struct facts *facts);

struct display choose_display(void)
{
	return (struct display){ .name = options.display ?: "1-003c" };
}

size_t find_displays(struct display **displays)
{
	*displays = allocate(1, sizeof(**displays));
	**displays = choose_display();

	return 1;
}

const char *setting_path(const struct display *display, const char *name)
{
	return format("%s/%s", getenv("SETTINGS"), name);
}

static int next_number(char **text)
{
	return strtol(*text, text, 10);
}

struct screen screen_open(const struct display *display)
{
	char *glass = getenv("GLASS");
	int width = next_number(&glass);
	struct screen screen = { canvas_new(width, next_number(&glass)) };

	screen.canvas.levels = next_number(&glass);
	screen.canvas.round = next_number(&glass);

	return screen;
}

struct screen screen_claim(const struct display *display)
{
	return screen_open(display);
}

void screen_show(const struct screen *screen)
{
	putchar('F');
	fwrite(screen->canvas.pixels, canvas_size(&screen->canvas), 1, stdout);
	fflush(stdout);
}

bool screen_hold(int milliseconds)
{
	static int holds;

	printf("H%08d", milliseconds);

	return ++holds <= atoi(getenv("HOLDS") ?: "0");
}

void __wrap_read_facts(struct facts *facts)
{
	char *rest = getenv("FACTS"), *copy, *address;

	if (!rest) {
		__real_read_facts(facts);
		fprintf(stderr, "%s %d %d %d %d", facts->name, facts->load, facts->celsius,
			facts->memory, facts->disk);
		for (int i = 0; i < facts->address_count; i++)
			fprintf(stderr, " %s", facts->addresses[i]);
		fputc('\n', stderr);
		return;
	}

	copy = format("%s", rest);
	rest = copy;
	*facts = (struct facts){};
	snprintf(facts->name, sizeof(facts->name), "%s", strsep(&rest, " "));
	facts->load = next_number(&rest);
	facts->celsius = next_number(&rest);
	facts->memory = next_number(&rest);
	facts->disk = next_number(&rest);
	for (; (address = strtok(rest, " ")); rest = NULL)
		snprintf(facts->addresses[facts->address_count++], INET6_ADDRSTRLEN, "%s", address);
	free(copy);
}
