/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TINYOLEDCTL_H
#define TINYOLEDCTL_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

/* The tests give a directory of their own. */
#ifndef DEVICE_TREE
#define DEVICE_TREE "/sys/firmware/devicetree/base"
#endif

enum exit_code { DONE, FAILED, BAD_USAGE, NO_DISPLAY, NOT_PERMITTED };

enum alignment { ALIGN_LEFT = 1, ALIGN_CENTER, ALIGN_RIGHT };

/* The limits for images and fonts */
#define MAX_FILE_MIB	64
#define MAX_MEMORY_MIB	256

/**
 * struct display - a display that is bound to a tinyoled driver
 * @name: the name of its device on the bus
 * @bus: "i2c", "spi" or "uart"
 * @path: its directory in sysfs
 * @compatible: which module it is
 * @driver: which kernel module has it
 * @fb: the name of its fbdev node, or NULL
 * @card: the name of its DRM node
 * @debugfs: the directory of its counters
 * @width: its width as programs see it
 * @height: its height as programs see it
 */
struct display {
	const char *name;
	const char *bus;
	const char *path;
	const char *compatible;
	const char *driver;
	const char *fb;
	const char *card;
	const char *debugfs;
	int width;
	int height;
};

/**
 * struct options - the options of the command line; each is NULL or 0 if it is absent
 * @address: the I2C address, as typed
 * @bus: the I2C bus, as typed
 * @overlay: whether "detect" prints for a program
 * @display: which display
 * @config: the path of config.txt
 * @align: how "text" aligns its lines
 * @file: the file of saved settings
 * @font: the font for "console" and "text"
 * @interval: the seconds between two status pages
 * @no_dither: "show" takes the nearest gray for each pixel
 * @once: "show" and "status" do not repeat
 * @save: "set" keeps its settings over a reboot
 * @size: the height of a line of "text"
 * @json: whether "list" prints JSON
 * @seconds: how long "pattern" shows its card
 * @tty: the number of the console
 */
struct options {
	const char *address;
	const char *bus;
	bool overlay;
	const char *display;
	const char *config;
	enum alignment align;
	const char *file;
	const char *font;
	int interval;
	bool no_dither;
	bool once;
	bool save;
	int size;
	bool json;
	int seconds;
	int tty;
};

extern struct options options;

/* system.c; a run is short, so no string is ever freed */
void *allocate(size_t count, size_t size);
void limit_memory(void);
char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
char *read_bytes(const char *path, size_t *len);
char *read_text(const char *path);
long read_cell(const char *path, unsigned int index, long fallback);
void write_text(const char *path, const char *text);
glob_t matches(const char *pattern);
const char *first_match(const char *pattern);
const char *last_part(const char *path);
const char *link_name(const char *path);
bool same_file(const char *a, const char *b);
const char *labelled_node(const char *label);
bool has_label(const char *node, const char *label);
long parse_number(const char *what, const char *text, long least, long greatest);
char *kernel_log(void);
const char *last_log_line(const char *words);
void fail(const char *what) __attribute__((noreturn));

/* displays.c */
size_t find_displays(struct display **displays);
struct display choose_display(void);
bool is_attached(const struct display *display);
bool is_lost(const struct display *display);
const char *setting_path(const struct display *display, const char *name);

/* font.c */
#define GLYPH_WIDTH	4
#define GLYPH_HEIGHT	6

uint8_t glyph_row(unsigned char character, unsigned int y);

/* The commands; @words are those that follow their name, and end with NULL. */
int run_attach(char **words);
int run_checkup(char **words);
int run_console(char **words);
int run_detach(char **words);
int run_detect(char **words);
int run_doctor(char **words);
int run_list(char **words);
int run_pattern(char **words);
int run_report(char **words);
int run_send(char **words);
int run_set(char **words);
int run_restore(char **words);
int run_show(char **words);
int run_text(char **words);
int run_status(char **words);
int run_clear(char **words);
int run_on(char **words);
int run_off(char **words);
int run_screenshot(char **words);

#endif
