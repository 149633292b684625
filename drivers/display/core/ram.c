// SPDX-License-Identifier: GPL-2.0-only
/*
 * Joins the planner to a controller and its bus.
 */

#include <kunit/visibility.h>
#include <linux/string.h>

#include "ram.h"

/* RAM that does not fit into one message is sent in at least this many slices. */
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

/* Copies the frame that is to be shown next. Returns whether it differs from the last one. */
bool tinyoled_ram_set_frame(struct tinyoled_ram *ram, const struct tinyoled_frame *frame)
{
	size_t size = tinyoled_frame_size(frame);

	if (!memcmp(ram->view.frame.cells, frame->cells, size))
		return false;

	memcpy(ram->view.frame.cells, frame->cells, size);

	return true;
}

/*
 * Without an acknowledge, a lost byte goes unnoticed and leaves the chip's
 * pointer in the wrong place. So each update then sets its window again.
 */
static void distrust_window(struct tinyoled_panel *panel)
{
	if (!panel->bus->ping)
		panel->window = (struct tinyoled_window){};
}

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
		/* That is one byte in its own transfer, or two among a window's commands. */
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

	if (!controller->set_start_line)
		return 0;

	return controller->set_start_line(ram->panel, ram->shadow.start_line);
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
	int ret;

	distrust_window(ram->panel);
	price(ram);
	if (ram->panel->desc.controller->set_start_line &&
	    ram->panel->scroll != TINYOLED_SCROLL_NONE)
		line = tinyoled_best_start_line(shadow, &ram->view);

	distance = abs_diff(line, shadow->start_line);
	tinyoled_shadow_take(shadow, &ram->view, line);

	/* New rows are best drawn before they come into view, if RAM has such a place. */
	out_of_sight = min(distance, height - distance) <= height - ram->view.frame.height;
	if (distance && !out_of_sight) {
		ret = send_start_line(ram);
		if (ret)
			return ret;
	}

	ret = tinyoled_plan_write(&shadow->changes, write_window, ram);
	if (ret)
		return ret;

	if (distance && out_of_sight) {
		ret = send_start_line(ram);
		if (ret)
			return ret;
	}

	return tinyoled_bus_flush(ram->panel->bus);
}

/* Sends as little as it takes to show the view. Returns 1, 0 if that was nothing, or an error. */
int tinyoled_ram_update(struct tinyoled_ram *ram)
{
	int ret;

	if (!tinyoled_shadow_compare(&ram->shadow, &ram->view, ram->shadow.start_line))
		return 0;

	if (ram->panel->desc.controller->update)
		ret = update_by_drawing(ram);
	else
		ret = update_by_windows(ram);

	return ret ? ret : 1;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_update);

/*
 * Sends up to @count rows of cells from @row on. The hidden rows follow those of
 * the shadow. Returns the next row, 0 after the last one, or an error.
 */
static int send_rows(struct tinyoled_ram *ram, unsigned int row, unsigned int count)
{
	struct tinyoled_window window = tinyoled_whole_frame(&ram->shadow.ram);
	struct tinyoled_panel *panel = ram->panel;
	unsigned int shown = window.rows, all;
	int ret;

	if (panel->scroll == TINYOLED_SCROLL_NONE)
		shown = tinyoled_frame_rows(&ram->view.frame);
	all = shown + panel->desc.hidden_rows;

	distrust_window(panel);
	if (!row) {
		panel->window = (struct tinyoled_window){};
		ret = send_start_line(ram);
		if (ret)
			return ret;
	}

	/* A controller without windows takes only whole frames. */
	if (panel->desc.controller->update)
		count = shown;

	if (row < shown) {
		window.row = row;
		window.rows = min(count, shown - row);
		ret = write_window(ram, &window);
	} else {
		window.rows = min(count, all - row);
		ret = panel->desc.controller->clear_hidden(panel, row - shown, window.rows);
	}
	if (ret)
		return ret;

	return (row + window.rows) % all;
}

static unsigned int rows_in_message(const struct tinyoled_ram *ram)
{
	return ram->panel->bus->capacity / tinyoled_frame_pitch(&ram->shadow.ram);
}

/**
 * tinyoled_ram_fill - write a slice of RAM whose content is unknown
 * @ram: the RAM
 * @row: where the slice starts. At row 0 the view is copied, and all slices come from that copy.
 *
 * Return: the row of the next slice, 0 once all RAM that can come into sight is written, or an
 * error.
 */
int tinyoled_ram_fill(struct tinyoled_ram *ram, unsigned int row)
{
	unsigned int slice = DIV_ROUND_UP(ram->shadow.changes.row_count, MIN_SLICES);

	if (!row)
		tinyoled_shadow_take_all(&ram->shadow, &ram->view);

	return send_rows(ram, row, max(slice, rows_in_message(ram)));
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_fill);

/**
 * tinyoled_ram_resend - send a slice of the shadow again
 * @ram: the RAM, which may be updated between slices
 * @row: where the slice starts, 0 at first
 *
 * The slices are shorter than those of a fill, because a client's frame may wait behind one.
 *
 * Return: the row of the next slice, 0 after the last one, or an error.
 */
int tinyoled_ram_resend(struct tinyoled_ram *ram, unsigned int row)
{
	unsigned int slice = DIV_ROUND_UP(ram->shadow.changes.row_count, MIN_SLICES);

	return send_rows(ram, row, clamp(rows_in_message(ram) / 2, 1U, slice));
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_resend);
