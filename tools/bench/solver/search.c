// SPDX-License-Identifier: GPL-2.0-only
/*
 * An exhaustive search through all sequences of commands and writes, cut short only
 * by bounds that cannot lose a solution. See usage() for its input and output.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "solver.h"

#define UNREACHABLE		1000000
#define TABLE_SIZE	0x400000

/* The end of a range is chosen only when the pointer first wraps. */
#define OPEN		0xff

/* A command has been paid for, and the write that follows chooses its argument. */
#define SET_COLUMNS	1
#define SET_ROWS	2
/* In page mode, SET_COLUMNS is for the low nibble. */
#define SET_HIGH_NIBBLE	4

static const struct chip chips[] = {
	{ "ssd1306", 1 << ACROSS | 1 << DOWN | 1 << WITHIN_PAGE, 1 },
	{ "sh1106", 1 << WITHIN_PAGE, 1 },
	{ "ssd1327", 1 << ACROSS | 1 << DOWN, 1 },
	{ "ssd1357", 1 << ACROSS | 1 << DOWN, 3, true },
};

struct axis {
	uint8_t first;
	uint8_t last;
	uint8_t at;
};

/**
 * struct state - the chip just before a write
 * @left: a bit for each changed cell that is still to be written
 * @axes: its window and pointer
 * @mode: its addressing
 * @switched: it has changed its mode, on a chip whose writes can come in any order
 * @set: the commands whose arguments are still to be chosen
 * @padding: always 0, since states are compared as bytes
 */
struct state {
	uint64_t left[MAX_CELLS / 64];
	struct axis axes[AXES];
	uint8_t mode;
	uint8_t switched;
	uint8_t set;
	uint8_t padding[7];
};

/**
 * struct walk - a write in progress
 * @state: the chip after its bytes so far
 * @sums: the prices of the cells that are left
 * @count: how many cells are left
 * @length: how many cells have been written
 * @start: the pointer at its start
 * @due: a cell that it must hold, or %UNCHANGED
 */
struct walk {
	struct state state;
	int sums[PRICE_SETS];
	int count;
	int length;
	uint8_t start[AXES];
	uint8_t due;
};

/* What is known to be the least that a state still costs */
static struct entry {
	struct state state;
	int bound;
} table[TABLE_SIZE];

static struct problem problem;
static long steps_left;

static int solve(const struct walk *from, int budget);

static int least(int a, int b)
{
	return a < b ? a : b;
}

static struct entry *entry_of(const struct state *state)
{
	const uint64_t odd = 0x9e3779b97f4a7c15;
	uint64_t words[sizeof(*state) / sizeof(uint64_t)], hash = 0;

	memcpy(words, state, sizeof(words));
	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++)
		hash = (hash ^ hash >> 32 ^ words[i]) * odd;

	return &table[(hash >> 32) % TABLE_SIZE];
}

/* The least that the cells that are left cost, with the commands before them */
static int price_of(const struct walk *walk)
{
	int highest = 0;

	for (int set = 0; set < PRICE_SETS; set++) {
		if (walk->sums[set] > highest)
			highest = walk->sums[set];
	}

	return (highest + PRICE_SCALE - 1) / PRICE_SCALE;
}

static int command_cost(enum mode mode, unsigned int set, bool new_mode)
{
	const struct chip *chip = problem.chip;

	if (chip->args_are_data)
		return least_command_cost(chip, mode) +
		       new_mode * (segment_cost(chip, 1) + segment_cost(chip, 2));

	return segment_cost(chip, __builtin_popcount(set) * (mode == WITHIN_PAGE ? 1 : 3) +
				  2 * new_mode);
}

/* Clears what @set makes meaningless, so that equal states look equal. */
static void forget(struct state *state, unsigned int set)
{
	struct axis *column = &state->axes[COLUMN];

	state->set = set;
	if (set & SET_ROWS)
		state->axes[ROW] = (struct axis){};

	if (state->mode == WITHIN_PAGE)
		*column = (struct axis){ .at = column->at & ((set & SET_COLUMNS ? 0 : 0x0f) |
							     (set & SET_HIGH_NIBBLE ? 0 : 0xf0)) };
	else if (set & SET_COLUMNS)
		*column = (struct axis){};
}

/*
 * Tries all commands that may follow a write. Like the functions below, it returns
 * the cost of a solution within @budget, or else a bound that is above it.
 */
static int try_commands(const struct walk *walk, bool pointer_known, int budget)
{
	int best = UNREACHABLE;

	for (enum mode mode = 0; mode < MODES && best > budget; mode++) {
		const unsigned int all = mode == WITHIN_PAGE ? 7 : 3;
		/* No datasheet says where a new mode leaves the pointer. */
		bool new_mode = mode != walk->state.mode;
		bool whole = new_mode || !pointer_known || problem.chip->args_are_data;

		if (!(problem.chip->modes >> mode & 1))
			continue;

		for (unsigned int set = whole ? all : 1; set <= all && best > budget; set++) {
			int cost = command_cost(mode, set, new_mode && !walk->state.switched);
			struct walk next = *walk;

			next.state.switched |= new_mode && problem.chip->args_are_data;
			next.state.mode = mode;
			forget(&next.state, set);
			best = least(best, cost + solve(&next, budget - cost));
		}
	}

	return best;
}

static int write_cell(struct walk walk, int budget);

/* The pointer has moved on. The write either ends here or takes another cell. */
static int end_or_go_on(const struct walk *walk, int budget)
{
	const struct axis *axes = walk->state.axes;
	int cost = data_cost(problem.chip, walk->length), best = cost + price_of(walk);

	if (walk->due != UNCHANGED)
		best = UNREACHABLE;
	if (best <= budget)
		best = cost + try_commands(walk, true, budget - cost);
	if (best <= budget ||
	    (axes[COLUMN].at == walk->start[COLUMN] && axes[ROW].at == walk->start[ROW]))
		return best;

	return least(best, write_cell(*walk, budget));
}

/* Moves the pointer along an axis in each way that the end of its range allows. */
static int advance(const struct walk *walk, enum axis_name name, int budget)
{
	const struct axis *axis = &walk->state.axes[name];
	bool open = axis->last == OPEN, fast = name == (walk->state.mode == DOWN ? ROW : COLUMN);
	struct walk next = *walk;
	int best = UNREACHABLE;

	if (open ? problem.changed[name][axis->at] : axis->at == axis->last) {
		next.state.axes[name].last = axis->at;
		next.state.axes[name].at = axis->first;
		best = fast ? advance(&next, !name, budget) : end_or_go_on(&next, budget);
	}

	if (best > budget && axis->at < (open ? problem.last[name] : axis->last)) {
		next.state.axes[name] = *axis;
		next.state.axes[name].at++;
		best = least(best, end_or_go_on(&next, budget));
	}

	return best;
}

static int write_cell(struct walk walk, int budget)
{
	struct axis *axes = walk.state.axes;
	int cell = problem.index[axes[COLUMN].at][axes[ROW].at], bound;
	const struct chip *chip = problem.chip;

	steps_left--;
	walk.length++;
	if (cell != UNCHANGED && walk.state.left[cell / 64] >> cell % 64 & 1) {
		walk.state.left[cell / 64] ^= UINT64_C(1) << cell % 64;
		walk.count--;
		if (cell == walk.due)
			walk.due = UNCHANGED;
		for (int set = 0; set < PRICE_SETS; set++)
			walk.sums[set] -= problem.prices[cell][set];
	}

	/* The last write has to end a message. */
	if (!walk.count)
		return MESSAGE + BYTE * chip->cell_bytes * walk.length;

	/* The rest of this write is like a new one whose commands and message are free. */
	bound = price_of(&walk) - least_command_cost(chip, walk.state.mode) - MESSAGE;
	if (bound < BYTE * chip->cell_bytes * walk.count)
		bound = BYTE * chip->cell_bytes * walk.count;
	bound += data_cost(chip, walk.length);
	if (bound > budget)
		return bound;

	if (walk.state.mode != WITHIN_PAGE)
		return advance(&walk, walk.state.mode == DOWN ? ROW : COLUMN, budget);

	if (axes[COLUMN].at == SIDE - 1)
		return UNREACHABLE;
	axes[COLUMN].at++;

	return end_or_go_on(&walk, budget);
}

/* Returns whether the commands of @state can put the pointer at @at. */
static bool can_start(const struct state *state, enum axis_name name, int at)
{
	int kept = state->set & (name == ROW ? SET_ROWS : SET_COLUMNS) ? 0 : 0xff;

	if (name == COLUMN && state->mode == WITHIN_PAGE)
		kept = (kept & 0x0f) | (state->set & SET_HIGH_NIBBLE ? 0 : 0xf0);

	/* A range that starts with an unchanged line is never better than one without it. */
	return kept ? (at & kept) == state->axes[name].at : problem.changed[name][at];
}

static int try_starts(const struct walk *from, int budget)
{
	const struct state *state = &from->state;
	bool paged = state->mode == WITHIN_PAGE;
	struct walk walk = *from;
	int best = UNREACHABLE, last[AXES] = { SIDE - 1, SIDE - 1 };

	walk.length = 0;
	walk.state.set = 0;
	walk.due = UNCHANGED;

	/* If each write sets everything, their order is free. So take the first cell first. */
	if (problem.chip->args_are_data) {
		walk.due = state->left[0] ? __builtin_ctzll(state->left[0]) :
					    64 + __builtin_ctzll(state->left[1]);
		memcpy(last, problem.places[walk.due], sizeof(last));
	}

	for (int row = 0; row <= last[ROW]; row++) {
		if (!can_start(state, ROW, row))
			continue;

		for (int column = 0; column <= last[COLUMN]; column++) {
			if (!can_start(state, COLUMN, column))
				continue;

			if (paged || state->set & SET_COLUMNS)
				walk.state.axes[COLUMN] = (struct axis){ column, OPEN, column };
			if (paged || state->set & SET_ROWS)
				walk.state.axes[ROW] = (struct axis){ row, OPEN, row };
			walk.start[COLUMN] = column;
			walk.start[ROW] = row;

			best = least(best, write_cell(walk, budget));
			if (best <= budget)
				return best;
		}
	}

	return best;
}

static int solve(const struct walk *from, int budget)
{
	int bound = price_of(from) - least_command_cost(problem.chip, from->state.mode);
	struct entry *entry;

	if (bound > budget)
		return bound;

	entry = entry_of(&from->state);
	if (!memcmp(&entry->state, &from->state, sizeof(entry->state)) && entry->bound > budget)
		return entry->bound;

	/* This ends the search, and main() does not believe its result. */
	if (steps_left < 0)
		return 0;

	bound = try_starts(from, budget);
	if (bound > budget)
		*entry = (struct entry){ from->state, bound };

	return bound;
}

static int search(const struct walk *start, bool pointer_known, int budget)
{
	int best = UNREACHABLE;

	if (pointer_known && !problem.chip->args_are_data)
		best = solve(start, budget);

	return best > budget ? least(best, try_commands(start, pointer_known, budget)) : best;
}

static void __attribute__((noreturn)) usage(void)
{
	fputs("Usage: solver CHIP STEPS < FRAME\n"
	      "FRAME has these numbers: the mode; whether the pointer is known; first, last and\n"
	      "present column; the same for the row; the column and row of each changed cell.\n"
	      "The output is a lower and an upper bound, which are equal unless STEPS ran out.\n",
	      stderr);
	exit(2);
}

static int read_number(int limit)
{
	int number;

	if (scanf("%d", &number) != 1 || number < 0 || number >= limit)
		usage();

	return number;
}

static void read_cells(struct walk *walk)
{
	int at[AXES];

	memset(problem.index, UNCHANGED, sizeof(problem.index));
	while (scanf("%d", &at[COLUMN]) == 1) {
		at[ROW] = read_number(SIDE - 1);
		if (at[COLUMN] < 0 || at[COLUMN] >= SIDE - 1 || problem.count == MAX_CELLS)
			usage();

		for (enum axis_name name = 0; name < AXES; name++) {
			problem.changed[name][at[name]] = true;
			if (at[name] > problem.last[name])
				problem.last[name] = at[name];
		}
		walk->state.left[problem.count / 64] |= UINT64_C(1) << problem.count % 64;
		memcpy(problem.places[problem.count], at, sizeof(at));
		problem.index[at[COLUMN]][at[ROW]] = problem.count++;
	}
	walk->count = problem.count;
}

int main(int argc, char **argv)
{
	int lower = 0, upper = UNREACHABLE;
	struct walk start = {};
	bool pointer_known;

	for (size_t i = 0; argc == 3 && i < sizeof(chips) / sizeof(*chips); i++) {
		if (!strcmp(argv[1], chips[i].name))
			problem.chip = &chips[i];
	}
	if (!problem.chip)
		usage();

	steps_left = strtol(argv[2], NULL, 10);
	start.state.mode = read_number(MODES);
	pointer_known = read_number(2);
	for (enum axis_name name = 0; name < AXES; name++) {
		start.state.axes[name].first = read_number(SIDE);
		start.state.axes[name].last = read_number(SIDE);
		start.state.axes[name].at = read_number(SIDE);
	}
	read_cells(&start);

	if (problem.count)
		find_prices(&problem);
	else
		upper = 0;

	for (int cell = 0; cell < problem.count; cell++) {
		for (int set = 0; set < PRICE_SETS; set++)
			start.sums[set] += problem.prices[cell][set];
	}

	/* The budget rises until it holds a solution, and then falls until it holds none. */
	while (lower < upper) {
		int budget = least(lower + BYTE, upper - 1);
		int result = search(&start, pointer_known, budget);

		if (steps_left < 0)
			break;

		if (result > budget)
			lower = least(result, upper);
		else
			upper = result;
	}

	printf("%d %d\n", lower, upper);

	return 0;
}
