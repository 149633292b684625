// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives each changed cell a price, so that no write costs less than its cells
 * together. The prices of the cells that are left then bound the cost that is left.
 *
 * The highest such prices solve a linear program with a limit for each possible
 * write. Those are too many to list, so only the ones that turn out broken are added.
 */

#include <glpk.h>
#include <stdlib.h>

#include "solver.h"

#define TOLERANCE 0.0001

/**
 * struct program - the linear program
 * @problem: its frame
 * @glpk: the limits so far
 * @prices: its last solution, by the number of the cell
 */
struct program {
	const struct problem *problem;
	glp_prob *glpk;
	double prices[UNCHANGED + 1];
};

/**
 * struct write - a write that costs less than its cells
 * @excess: by how much
 * @cost: its cost
 * @count: how many changed cells it has
 * @cells: their numbers; GLPK counts both the array and the cells from 1
 */
struct write {
	double excess;
	int cost;
	int count;
	int cells[MAX_CELLS + 1];
};

/* Replaces @worst by the @length cells from @start of a window of @size, if that is worse. */
static void consider(const struct program *program, struct write *worst, enum mode mode,
		     const uint8_t *cells, int size, int start, int length, double sum)
{
	const struct chip *chip = program->problem->chip;
	int cost = least_command_cost(chip, mode) + data_cost(chip, length);

	if (sum - cost <= worst->excess)
		return;

	worst->excess = sum - cost;
	worst->cost = cost;
	worst->count = 0;
	for (int i = 0; i < length; i++) {
		if (cells[(start + i) % size] != UNCHANGED)
			worst->cells[++worst->count] = cells[(start + i) % size] + 1;
	}
}

/* Looks at all writes within a window. They may start anywhere, and wrap around its end. */
static void check_window(const struct program *program, struct write *worst, enum mode mode,
			 const uint8_t *cells, int size)
{
	const struct chip *chip = program->problem->chip;
	const double *prices = program->prices, each = BYTE * chip->cell_bytes;
	double total = 0, high = 0, low = 0, lowest = 0;
	int high_start = 0, low_start = 0, gap_start = 0, gap_end = 0;

	for (int i = 0; i < size; i++) {
		double price = prices[cells[i]];

		if (high <= 0)
			high = 0, high_start = i;
		if (low >= 0)
			low = 0, low_start = i;
		high += price - each;
		low += price - each;
		total += price - each;
		if (low < lowest)
			lowest = low, gap_start = low_start, gap_end = i + 1;

		if (cells[i] == UNCHANGED)
			continue;

		consider(program, worst, mode, cells, size, high_start, i + 1 - high_start,
			 high + each * (i + 1 - high_start));

		/* The Co bit makes the shortest writes cheaper than that sum assumes. */
		consider(program, worst, mode, cells, size, i, 1, price);
		if (size > 1 && (i + 1 < size || mode != WITHIN_PAGE))
			consider(program, worst, mode, cells, size, i, 2,
				 price + prices[cells[(i + 1) % size]]);
	}

	if (mode != WITHIN_PAGE && !chip->args_are_data && gap_end - gap_start < size)
		consider(program, worst, mode, cells, size, gap_end, size - (gap_end - gap_start),
			 total - lowest + each * (size - (gap_end - gap_start)));
}

static bool add_limit(const struct program *program, const struct write *write)
{
	double ones[MAX_CELLS + 1];
	int row;

	if (!write->count)
		return false;

	for (int i = 0; i <= write->count; i++)
		ones[i] = 1;

	row = glp_add_rows(program->glpk, 1);
	glp_set_mat_row(program->glpk, row, write->count, write->cells, ones);
	glp_set_row_bnds(program->glpk, row, GLP_UP, 0, write->cost);

	return true;
}

/* Checks the windows whose fast axis runs from @first to @last. Returns whether one was broken. */
static bool check_range(const struct program *program, enum mode mode, int first, int last)
{
	const struct problem *problem = program->problem;
	const int slow = mode == DOWN ? COLUMN : ROW, width = last + 1 - first;
	struct write worst = { .excess = TOLERANCE };
	static uint8_t cells[SIDE * SIDE];

	for (int line = 0; line <= problem->last[slow]; line++) {
		for (int i = 0; i < width; i++)
			cells[line * width + i] = mode == DOWN ? problem->index[line][first + i] :
								 problem->index[first + i][line];
	}

	for (int top = 0; top <= problem->last[slow]; top++) {
		int end = mode == WITHIN_PAGE ? top : problem->last[slow];

		for (int bottom = top; problem->changed[slow][top] && bottom <= end; bottom++) {
			if (problem->changed[slow][bottom])
				check_window(program, &worst, mode, cells + top * width,
					     (bottom + 1 - top) * width);
		}
	}

	return add_limit(program, &worst);
}

static bool add_broken_limits(const struct program *program)
{
	const struct problem *problem = program->problem;
	bool added = false;

	for (enum mode mode = 0; mode < MODES; mode++) {
		const int fast = mode == DOWN ? ROW : COLUMN;
		const bool *changed = problem->changed[fast];

		if (!(problem->chip->modes >> mode & 1))
			continue;

		for (int first = 0; first <= problem->last[fast]; first++) {
			for (int last = first; last <= problem->last[fast]; last++) {
				if (changed[first] && changed[last])
					added |= check_range(program, mode, first, last);
			}
		}
	}

	return added;
}

void find_prices(struct problem *problem)
{
	struct program program = { problem, glp_create_prob() };
	const struct chip *chip = problem->chip;
	int single = least_command_cost(chip, ACROSS) + data_cost(chip, 1);
	glp_smcp options;

	glp_init_smcp(&options);
	options.msg_lev = GLP_MSG_OFF;
	options.meth = GLP_DUALP;
	glp_set_obj_dir(program.glpk, GLP_MAX);
	glp_add_cols(program.glpk, problem->count);
	for (int cell = 0; cell < problem->count; cell++)
		glp_set_col_bnds(program.glpk, cell + 1, GLP_DB, 0, single);

	/* Each set leans towards other cells, so that one of them suits whichever are left. */
	srand48(1);
	for (int set = 0; set < PRICE_SETS; set++) {
		for (int cell = 0; cell < problem->count; cell++)
			glp_set_obj_coef(program.glpk, cell + 1, 1 + drand48() * set / PRICE_SETS);

		do {
			if (glp_simplex(program.glpk, &options))
				abort();

			for (int cell = 0; cell < problem->count; cell++)
				program.prices[cell] = glp_get_col_prim(program.glpk, cell + 1);
		} while (add_broken_limits(&program));

		for (int cell = 0; cell < problem->count; cell++)
			problem->prices[cell][set] = program.prices[cell] * PRICE_SCALE;
	}

	glp_delete_prob(program.glpk);
}
