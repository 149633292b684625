// SPDX-License-Identifier: GPL-2.0-only
/*
 * Joins the planner to a controller and its bus.
 */

#include <kunit/visibility.h>
#include <linux/string.h>

#include "ram.h"

/* For all buffers of a display, the bus's included */
#define MAX_FRAMES 6

/* A resend comes in at least so many slices. */
#define MIN_SLICES 4

static void *allocate(struct tinyoled_ram *ram, size_t size)
{
	ram->size += size;

	return devm_kzalloc(ram->panel->dev, size, GFP_KERNEL);
}

/* The panel's desc is final, but it need not have a bus yet. */
int tinyoled_ram_init(struct tinyoled_ram *ram, struct tinyoled_panel *panel)
{
	struct tinyoled_frame *frame = &ram->view.frame;
	void *memory;
	int ret;

	ram->panel = panel;
	*frame = tinyoled_panel_frame(&panel->desc);

	frame->cells = allocate(ram, tinyoled_frame_size(frame));
	memory = allocate(ram, tinyoled_shadow_size(frame, panel->desc.ram_rows));
	if (!frame->cells || !memory)
		return -ENOMEM;

	ret = tinyoled_shadow_init(&ram->shadow, frame, panel->desc.ram_rows, memory);
	if (WARN_ON(ret))
		return ret;

	if (panel->desc.controller->update) {
		ram->before = allocate(ram, tinyoled_frame_size(&ram->shadow.ram));
		if (!ram->before)
			return -ENOMEM;
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_init);

/* How large the bus's buffer may be */
size_t tinyoled_ram_longest_write(const struct tinyoled_ram *ram)
{
	size_t size = tinyoled_frame_size(&ram->view.frame);

	return min(size, MAX_FRAMES * size - ram->size);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_longest_write);

static void price(struct tinyoled_ram *ram)
{
	unsigned int cell_size = tinyoled_cell_size(ram->view.frame.layout);
	struct tinyoled_changes *changes = &ram->shadow.changes;
	const struct tinyoled_panel *panel = ram->panel;
	const struct tinyoled_bus *bus = panel->bus;

	changes->window = panel->window;
	changes->costs = (struct tinyoled_costs){
		.cell = cell_size * bus->byte_cost,
		.open = bus->transfer_cost,
		.move = bus->transfer_cost,
		.axis = 3 * bus->byte_cost,
		.split = bus->transfer_cost,
		.split_cells = DIV_ROUND_UP(bus->capacity, cell_size),
		/* A byte in a transfer of its own, or two that join a window's commands */
		.scroll = bus->transfer_cost + bus->byte_cost,
	};
	if (panel->desc.controller->price)
		panel->desc.controller->price(bus, &changes->costs);
}

static int write_window(void *context, const struct tinyoled_window *window)
{
	struct tinyoled_ram *ram = context;
	struct tinyoled_panel *panel = ram->panel;
	int ret = panel->desc.controller->write(panel, &ram->shadow.ram, window);

	panel->window = *window;

	return ret;
}

static int send_start_line(struct tinyoled_ram *ram)
{
	const struct tinyoled_controller *controller = ram->panel->desc.controller;

	return controller->set_start_line ?
	       controller->set_start_line(ram->panel, ram->shadow.start_line) : 0;
}

/* Whether the view differs from the shadow */
bool tinyoled_ram_is_stale(struct tinyoled_ram *ram)
{
	return tinyoled_shadow_compare(&ram->shadow, &ram->view, ram->shadow.start_line);
}

static int update_by_drawing(struct tinyoled_ram *ram)
{
	struct tinyoled_shadow *shadow = &ram->shadow;

	memcpy(ram->before, shadow->ram.cells, tinyoled_frame_size(&shadow->ram));
	tinyoled_shadow_take_all(shadow, &ram->view);

	return ram->panel->desc.controller->update(ram->panel, &shadow->ram, ram->before);
}

static int update_by_windows(struct tinyoled_ram *ram)
{
	struct tinyoled_shadow *shadow = &ram->shadow;
	unsigned int height = shadow->ram.height, line = shadow->start_line, distance;
	bool out_of_sight;
	int ret = 0;

	price(ram);
	if (ram->panel->desc.controller->set_start_line)
		line = tinyoled_best_start_line(shadow, &ram->view);

	distance = abs_diff(line, shadow->start_line);
	tinyoled_shadow_take(shadow, &ram->view, line);

	/* New rows are best drawn before they come into view, if RAM has such a place. */
	out_of_sight = min(distance, height - distance) <= height - ram->view.frame.height;
	if (distance && !out_of_sight)
		ret = send_start_line(ram);
	ret = ret ?: tinyoled_plan_write(&shadow->changes, write_window, ram);
	if (distance && out_of_sight)
		ret = ret ?: send_start_line(ram);

	return ret ?: tinyoled_bus_flush(ram->panel->bus);
}

/* Sends as little as will show the view. Returns whether that was anything, or an error. */
int tinyoled_ram_update(struct tinyoled_ram *ram)
{
	if (!tinyoled_ram_is_stale(ram))
		return 0;

	return (ram->panel->desc.controller->update ? update_by_drawing(ram) :
						      update_by_windows(ram)) ?: 1;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_update);

/* Sends up to @count rows from *@row on, where the hidden ones follow those of the shadow. */
static int send_rows(struct tinyoled_ram *ram, unsigned int *row, unsigned int count)
{
	struct tinyoled_window window = tinyoled_whole_frame(&ram->shadow.ram);
	struct tinyoled_panel *panel = ram->panel;
	unsigned int first = *row, shown = window.rows;
	int ret = 0;

	if (!first) {
		panel->window = (struct tinyoled_window){};
		ret = send_start_line(ram);
	}

	window.row = first;
	window.rows = min(count, (first < shown ? shown : shown + panel->desc.hidden_rows) - first);
	*row += window.rows;

	ret = ret ?: first < shown ? write_window(ram, &window) :
		     panel->desc.controller->clear_hidden(panel, first - shown, window.rows);

	return ret ?: *row < shown + panel->desc.hidden_rows;
}

/* Writes the view, and all else of RAM that can come into sight, whatever RAM holds. */
int tinyoled_ram_fill(struct tinyoled_ram *ram)
{
	unsigned int row = 0;
	int ret;

	tinyoled_shadow_take_all(&ram->shadow, &ram->view);

	do {
		ret = send_rows(ram, &row, UINT_MAX);
	} while (ret > 0);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_fill);

/**
 * tinyoled_ram_resend - send a slice of the shadow again
 * @ram: the RAM; it may be updated between slices
 * @row: where the slice starts, 0 at first; moved on to the next one
 *
 * Return: whether there are more slices, or an error.
 */
int tinyoled_ram_resend(struct tinyoled_ram *ram, unsigned int *row)
{
	unsigned int rows = ram->shadow.changes.row_count;
	size_t fit = ram->panel->bus->capacity / 2 / tinyoled_frame_pitch(&ram->shadow.ram);

	return send_rows(ram, row, ram->panel->desc.controller->update ? rows :
				   clamp_t(size_t, fit, 1, DIV_ROUND_UP(rows, MIN_SLICES)));
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_resend);
