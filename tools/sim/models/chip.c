// SPDX-License-Identifier: GPL-2.0-only
/*
 * What all models share: creation, RAM, the picture on the glass, and the list of violations.
 */

#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "model.h"

static const struct sim_model *const single_models[] = {
	&sim_acm041b, &sim_ssd1325, &sim_wea160128b, &sim_weo012864u, NULL
};

/* A family has its own list, so a new member changes only the file of that family. */
static const struct sim_model *const *const families[] = {
	sim_sh1107_family, sim_ssd1315_family, sim_ssd1322_family, sim_ssd1327_family,
	sim_ssd1362_family, single_models,
};

const struct sim_model *sim_find_model(const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(families); i++) {
		for (const struct sim_model *const *model = families[i]; *model; model++) {
			if (!strcmp((*model)->name, name))
				return *model;
		}
	}

	return NULL;
}
EXPORT_SYMBOL_GPL(sim_find_model);

bool sim_model_has_bus(const struct sim_model *model, enum sim_bus bus)
{
	const struct sim_limits *limits = &model->limits;

	if (bus == SIM_I2C)
		return limits->i2c_hz;
	if (bus == SIM_SPI)
		return limits->spi_hz;

	return limits->baud;
}
EXPORT_SYMBOL_GPL(sim_model_has_bus);

struct sim_wiring sim_usual_wiring(const struct sim_model *model)
{
	struct sim_wiring wiring = { .vbat_mv = 3300 };

	wiring.pins[SIM_PIN_LOGIC] = SIM_TIED_HIGH;
	wiring.pins[SIM_PIN_RESET] = SIM_TIED_HIGH;
	wiring.pins[model->usual_drive] = SIM_TIED_HIGH;

	return wiring;
}
EXPORT_SYMBOL_GPL(sim_usual_wiring);

/* Returns NULL when out of memory. */
struct sim_chip *sim_chip_create(const struct sim_model *model, const struct sim_wiring *wiring,
				 u64 now_ns)
{
	size_t size = ALIGN(struct_size_t(struct sim_chip, ram, model->segments * model->rows), 8);
	struct sim_chip *chip = kvzalloc(size + model->state_size, GFP_KERNEL);

	if (!chip)
		return NULL;

	chip->state = (void *)chip + size;
	chip->model = model;
	chip->wiring = *wiring;
	chip->quirks = (struct sim_quirks){ .status = -1, .first_status = -1 };
	chip->now_ns = now_ns;
	for (unsigned int pin = 0; pin < SIM_PINS; pin++) {
		chip->high[pin] = wiring->pins[pin] == SIM_TIED_HIGH;
		chip->changed_ns[pin] = now_ns;
	}
	sim_forget_ram(chip);
	sim_reset_settings(chip);

	return chip;
}
EXPORT_SYMBOL_GPL(sim_chip_create);

void sim_chip_destroy(struct sim_chip *chip)
{
	kvfree(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_destroy);

void sim_chip_advance(struct sim_chip *chip, u64 now_ns)
{
	if (chip->doomed && !chip->display_on) {
		chip->doomed = false;
		sim_cycle_power(chip);
	}

	chip->now_ns = now_ns;
	sim_scroll_advance(chip);
	if (chip->model->advance)
		chip->model->advance(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_advance);

static int *find_quirk(struct sim_quirks *quirks, const char *key)
{
	if (!strcmp(key, "reset_rc_us"))
		return &quirks->reset_rc_us;
	if (!strcmp(key, "board_hz"))
		return &quirks->board_hz;
	if (!strcmp(key, "lose_bytes"))
		return &quirks->lose_bytes;
	if (!strcmp(key, "status"))
		return &quirks->status;
	if (!strcmp(key, "first_status"))
		return &quirks->first_status;
	if (!strcmp(key, "no_status"))
		return &quirks->no_status;
	if (!strcmp(key, "unconfirmed"))
		return &quirks->unconfirmed;

	return NULL;
}

int sim_chip_set_option(struct sim_chip *chip, const char *key, const char *value, u64 now_ns)
{
	int *quirk = find_quirk(&chip->quirks, key);
	u64 number;

	sim_chip_advance(chip, now_ns);

	if (quirk)
		return kstrtoint(value, 0, quirk);

	if (!strcmp(key, "scramble") && !kstrtou64(value, 0, &number))
		sim_scramble(chip, number);
	else if (!strcmp(key, "power_cycle"))
		sim_cycle_power(chip);
	else if (!strcmp(key, "lose_power_when_dark"))
		return kstrtobool(value, &chip->doomed);
	else if (chip->model->set_option)
		return chip->model->set_option(chip, key, value);
	else
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_GPL(sim_chip_set_option);

unsigned int sim_chip_violations(const struct sim_chip *chip, const struct sim_violation **list)
{
	*list = chip->violations.list;

	return chip->violations.count;
}
EXPORT_SYMBOL_GPL(sim_chip_violations);

/* The garbage is the same each time, so that a failure can be repeated. */
void sim_forget_ram(struct sim_chip *chip)
{
	size_t size = chip->model->segments * chip->model->rows;
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, chip->ram, size);
	for (size_t i = 0; i < size; i++)
		chip->ram[i] = (chip->ram[i] & chip->model->glass.brightest) | SIM_UNWRITTEN;
}

void sim_unconfirmed(struct sim_chip *chip, const char *what)
{
	if (chip->quirks.unconfirmed == SIM_REPORTS)
		sim_report(chip, SIM_UNCONFIRMED, "%s", what);
}

void sim_set_window(struct sim_axis *axis, const u8 *args)
{
	*axis = (struct sim_axis){ .first = args[0], .last = args[1], .at = args[0] };
}

static bool wraps(struct sim_axis *axis)
{
	bool at_end = axis->at >= axis->last;

	axis->at = at_end ? axis->first : axis->at + 1;

	return at_end;
}

/* Moves the RAM pointer on by one byte. */
void sim_advance(struct sim_axis *fast, struct sim_axis *slow)
{
	if (wraps(fast))
		wraps(slow);
}

/* Returns the row of RAM that a COM line shows, or -1 if the line is dark. */
int sim_scanned_row(unsigned int line, unsigned int rows, unsigned int multiplex,
		    unsigned int offset, unsigned int start, bool reversed)
{
	unsigned int step = ((reversed ? rows + multiplex - 1 - line : line) + offset) % rows;

	return step < multiplex ? (step + start) % rows : -1;
}

bool sim_chip_is_lit(const struct sim_chip *chip)
{
	return chip->display_on && chip->high[sim_drive_pin(chip)];
}
EXPORT_SYMBOL_GPL(sim_chip_is_lit);

bool sim_chip_is_dim(const struct sim_chip *chip)
{
	return sim_chip_is_lit(chip) && chip->model->is_dim && chip->model->is_dim(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_is_dim);

/* Prints the first and the last column, and the first and the last row. */
size_t sim_chip_print_window(const struct sim_chip *chip, char *text, size_t size)
{
	return scnprintf(text, size, "%u %u %u %u\n", chip->column.first, chip->column.last,
			 chip->row.first, chip->row.last);
}
EXPORT_SYMBOL_GPL(sim_chip_print_window);

/* Prints the pointer's column and row, or nothing if no datasheet says where it is. */
size_t sim_chip_print_pointer(const struct sim_chip *chip, char *text, size_t size)
{
	if (chip->column.lost || chip->row.lost)
		return 0;

	return scnprintf(text, size, "%u %u\n", chip->column.at, chip->row.at);
}
EXPORT_SYMBOL_GPL(sim_chip_print_pointer);

void sim_check_garbage(struct sim_chip *chip)
{
	const struct sim_model *model = chip->model;

	if (!sim_chip_is_lit(chip))
		return;

	if (model->check_lit)
		model->check_lit(chip);

	for (unsigned int y = 0; y < model->glass.height; y++) {
		for (unsigned int x = 0; x < model->glass.width; x++) {
			if (model->pixel(chip, x, y) & SIM_UNWRITTEN) {
				sim_report(chip, SIM_GARBAGE, "the glass shows unwritten RAM");
				return;
			}
		}
	}
}

/* Fills @levels with what each pixel of the glass shows, row by row. */
void sim_chip_render(const struct sim_chip *chip, u8 *levels)
{
	const struct sim_model *model = chip->model;
	bool lit = sim_chip_is_lit(chip);

	for (unsigned int y = 0; y < model->glass.height; y++) {
		for (unsigned int x = 0; x < model->glass.width; x++)
			*levels++ = lit ? model->pixel(chip, x, y) & ~SIM_UNWRITTEN : 0;
	}
}
EXPORT_SYMBOL_GPL(sim_chip_render);

const struct sim_glass *sim_chip_glass(const struct sim_chip *chip)
{
	return &chip->model->glass;
}
EXPORT_SYMBOL_GPL(sim_chip_glass);

size_t sim_chip_data_bytes(const struct sim_chip *chip)
{
	return chip->data_bytes;
}
EXPORT_SYMBOL_GPL(sim_chip_data_bytes);

unsigned int sim_chip_blinks(const struct sim_chip *chip)
{
	return chip->blinks;
}
EXPORT_SYMBOL_GPL(sim_chip_blinks);

/* Forgets the violations so far, for a fault that leaves the host no way to avoid them. */
void sim_chip_pardon(struct sim_chip *chip)
{
	chip->violations.count = 0;
}
EXPORT_SYMBOL_GPL(sim_chip_pardon);

MODULE_DESCRIPTION("Strict models of OLED modules");
MODULE_LICENSE("GPL");
