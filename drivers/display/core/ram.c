// SPDX-License-Identifier: GPL-2.0-only
/*
 * Joins the planner to a controller and its bus.
 */

#include <kunit/visibility.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "ram.h"

/* RAM that does not fit into one message is sent in at least this many slices. */
#define MIN_SLICES 4

/* The chip needs two frames after a shift, and its oscillator may be a tenth slow. */
#define REST_US_AT_1_HZ (2 * USEC_PER_SEC * 9 / 8)

static void *allocate(struct tinyoled_ram *ram, size_t size)
{
	ram->size += size;

	return devm_kzalloc(ram->panel->dev, size, GFP_KERNEL);
}

/* Returns how many rows the start line wraps around, or 0 if it is not to move. */
static unsigned int scrolled_rows(const struct tinyoled_panel_desc *desc,
				  enum tinyoled_scroll scroll)
{
	if (tinyoled_uses_unconfirmed(desc, scroll))
		return desc->unconfirmed.ram_rows;

	return scroll == TINYOLED_SCROLL_NONE ? 0 : desc->ram_rows;
}

/* The same for the columns and the start column */
static unsigned int panned_columns(const struct tinyoled_panel *panel)
{
	if (panel->scroll == TINYOLED_SCROLL_ALL)
		return panel->desc.unconfirmed.ram_columns;

	return panel->scroll == TINYOLED_SCROLL_NONE ? 0 : panel->desc.ram_columns;
}

/* Lays the buffers out for a value of the setting "scroll". The picture's bytes stay. */
static int lay_out(struct tinyoled_ram *ram, enum tinyoled_scroll scroll)
{
	const struct tinyoled_panel_desc *desc = &ram->panel->desc;
	struct tinyoled_frame *frame = &ram->view.frame;
	u8 *cells = frame->cells;

	*frame = tinyoled_panel_frame(desc, scroll);
	frame->cells = cells;

	return tinyoled_shadow_init(&ram->shadow, frame, scrolled_rows(desc, scroll), ram->memory);
}

/* The panel's desc is final, but it need not have a bus yet. */
int tinyoled_ram_init(struct tinyoled_ram *ram, struct tinyoled_panel *panel)
{
	const struct tinyoled_panel_desc *desc = &panel->desc;
	struct tinyoled_frame frame;
	enum tinyoled_scroll scroll;
	size_t size = 0;

	for (scroll = 0; scroll < TINYOLED_SCROLL_VALUES; scroll++) {
		frame = tinyoled_panel_frame(desc, scroll);
		size = max(size, tinyoled_shadow_size(&frame, scrolled_rows(desc, scroll)));
	}

	ram->panel = panel;
	ram->view.frame.cells = allocate(ram, tinyoled_frame_size(&frame));
	ram->memory = allocate(ram, size);
	if (!ram->view.frame.cells || !ram->memory)
		return -ENOMEM;

	/* A desc that the shadow cannot take fails here, and not when the setting changes. */
	while (scroll--) {
		if (WARN_ON(lay_out(ram, scroll)))
			return -EINVAL;
	}

	if (desc->controller->update) {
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

	if (tinyoled_same_cells(ram->view.frame.cells, frame->cells, size))
		return false;

	memcpy(ram->view.frame.cells, frame->cells, size);

	return true;
}

/*
 * Without an acknowledge, a lost byte goes unnoticed and leaves the chip's pointer
 * in the wrong place. So each update then sets it again, and the mode never changes.
 */
static void distrust_position(struct tinyoled_ram *ram)
{
	if (!ram->panel->bus->ping)
		ram->shadow.changes.position = (struct tinyoled_position){};
}

static void price(struct tinyoled_ram *ram)
{
	const struct tinyoled_panel *panel = ram->panel;
	const struct tinyoled_controller *controller = panel->desc.controller;
	struct tinyoled_costs *costs = &ram->shadow.changes.costs;
	bool unconfirmed = tinyoled_uses_unconfirmed(&panel->desc, panel->scroll);
	const struct tinyoled_bus *bus = panel->bus;

	*costs = (struct tinyoled_costs){
		.addressing = controller->addressing,
		.first_column = panel->desc.first_column,
		.byte = bus->byte_cost,
		.cell = tinyoled_cell_bytes(&panel->desc) * bus->byte_cost,
		.transfer = bus->transfer_cost,
		.split_cells = DIV_ROUND_UP(bus->capacity, tinyoled_cell_bytes(&panel->desc)),
		.lasting = bus->ping,
		.slow = bus->rest,
		.joins = bus->joins,
	};
	if (costs->addressing == TINYOLED_WINDOWS_OR_PAGES && !bus->ping)
		costs->addressing = TINYOLED_WINDOWS;

	ram->means = (struct tinyoled_means){
		.scroll = scrolled_rows(&panel->desc, panel->scroll),
		.area = unconfirmed && controller->set_scroll_area,
		.shift = unconfirmed && panel->desc.unconfirmed.shifts && bus->rest,
		.pan = panned_columns(panel),
		.invert = controller->set_inverted,
	};
}

static int write_cells(void *context, const struct tinyoled_write *write)
{
	struct tinyoled_ram *ram = context;

	return ram->panel->desc.controller->write(ram->panel, &ram->shadow.ram, write);
}

/* Sends what differs between the shadow's scan and @old, or all of it if @old is NULL. */
static int send_scan(struct tinyoled_ram *ram, const struct tinyoled_scan *old)
{
	const struct tinyoled_controller *controller = ram->panel->desc.controller;
	const struct tinyoled_scan *scan = &ram->shadow.scan;
	struct tinyoled_panel *panel = ram->panel;
	int ret;

	if (controller->set_inverted && (!old || old->inverted != scan->inverted)) {
		ret = controller->set_inverted(panel, scan->inverted);
		if (ret)
			return ret;
	}

	/* The start line must always lie within the area, so the smaller area waits for it. */
	if (ram->means.area && (!old || old->rows < scan->rows)) {
		ret = controller->set_scroll_area(panel, scan->top, scan->rows);
		if (ret)
			return ret;
	}

	if (controller->set_start_line && (!old || old->start_line != scan->start_line)) {
		ret = controller->set_start_line(panel, scan->start_line);
		if (ret)
			return ret;
	}

	if (old && (old->rows > scan->rows || (old->rows == scan->rows && old->top != scan->top)))
		return controller->set_scroll_area(panel, scan->top, scan->rows);

	return 0;
}

static int send_start_column(struct tinyoled_ram *ram)
{
	const struct tinyoled_controller *controller = ram->panel->desc.controller;

	if (!controller->set_start_column)
		return 0;

	return controller->set_start_column(ram->panel, ram->shadow.changes.costs.first_column);
}

/* The new columns are written before they come into view. */
static int update_by_panning(struct tinyoled_ram *ram, const struct tinyoled_update *update)
{
	struct tinyoled_changes *changes = &ram->shadow.changes;
	unsigned int columns = panned_columns(ram->panel);
	int ret;

	changes->costs.first_column += columns - update->shift.right;
	changes->costs.first_column %= columns;

	ret = tinyoled_plan_write(&update->plan, changes, write_cells, ram);
	if (ret)
		return ret;

	ret = send_start_column(ram);
	if (ret)
		return ret;

	return tinyoled_bus_flush(ram->panel->bus) ?: 1;
}

static int send_shift(struct tinyoled_panel *panel, const struct tinyoled_shift *shift)
{
	int ret;

	ret = panel->desc.controller->shift(panel, shift->row, shift->rows,
					    (shift->right > 0) != panel->scroll_reversed);
	if (ret)
		return ret;

	ret = tinyoled_bus_flush(panel->bus);
	if (ret)
		return ret;

	panel->bus->rest(panel->bus, REST_US_AT_1_HZ / panel->desc.refresh_hz);

	return 0;
}

static int update_by_drawing(struct tinyoled_ram *ram)
{
	struct tinyoled_shadow *shadow = &ram->shadow;

	if (!tinyoled_shadow_compare(shadow, &ram->view, &shadow->scan))
		return 0;

	memcpy(ram->before, shadow->ram.cells, tinyoled_frame_size(&shadow->ram));
	tinyoled_shadow_take_all(shadow, &ram->view);

	return ram->panel->desc.controller->update(ram->panel, &shadow->ram, ram->before) ?: 1;
}

static int update_by_writing(struct tinyoled_ram *ram)
{
	struct tinyoled_shadow *shadow = &ram->shadow;
	const struct tinyoled_scan old = shadow->scan;
	struct tinyoled_update update;
	unsigned int distance;
	bool out_of_sight;
	int ret = 0;

	distrust_position(ram);
	if (!tinyoled_choose_update(&update, shadow, &ram->view, &ram->means, &ram->history))
		return 0;

	tinyoled_shadow_take(shadow, &ram->view, &update.scan);

	if (update.shift.rows && ram->means.pan)
		return update_by_panning(ram, &update);

	/* New rows are best drawn before they come into view, if RAM has such a place. */
	distance = abs_diff(update.scan.start_line, old.start_line);
	distance = min(distance, shadow->ram.height - distance);
	out_of_sight = distance && distance <= shadow->ram.height - ram->view.frame.height;

	if (update.shift.rows)
		ret = send_shift(ram->panel, &update.shift);
	else if (!out_of_sight)
		ret = send_scan(ram, &old);
	if (ret)
		return ret;

	ret = tinyoled_plan_write(&update.plan, &shadow->changes, write_cells, ram);
	if (ret)
		return ret;

	if (out_of_sight) {
		ret = send_scan(ram, &old);
		if (ret)
			return ret;
	}

	return tinyoled_bus_flush(ram->panel->bus) ?: 1;
}

/* Sends as little as it takes to show the view. Returns 1, 0 if that was nothing, or an error. */
int tinyoled_ram_update(struct tinyoled_ram *ram)
{
	if (ram->panel->desc.controller->update)
		return update_by_drawing(ram);

	return update_by_writing(ram);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_update);

/*
 * Sends up to @count rows of cells from @row on. The hidden rows follow those of
 * the shadow. Returns the next row, 0 after the last one, or an error.
 */
static int send_rows(struct tinyoled_ram *ram, unsigned int row, unsigned int count)
{
	struct tinyoled_window window = tinyoled_whole_frame(&ram->shadow.ram);
	struct tinyoled_changes *changes = &ram->shadow.changes;
	struct tinyoled_panel *panel = ram->panel;
	unsigned int shown = window.rows;
	unsigned int all = shown + (ram->means.scroll ? 0 : panel->desc.hidden_rows);
	int ret;

	distrust_position(ram);
	if (!row) {
		changes->position = (struct tinyoled_position){};
		ret = send_scan(ram, NULL);
		if (ret)
			return ret;

		ret = send_start_column(ram);
		if (ret)
			return ret;
	}

	/* A controller without windows takes only whole frames. */
	if (panel->desc.controller->update)
		count = shown;

	if (row < shown) {
		window.row = row;
		window.rows = min(count, shown - row);
		ret = tinyoled_plan_write_rows(changes, &window, write_cells, ram);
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
	return ram->shadow.changes.costs.split_cells / tinyoled_frame_columns(&ram->shadow.ram);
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
	unsigned int slice;

	if (!row) {
		lay_out(ram, ram->panel->scroll);
		price(ram);
		ram->history = (struct tinyoled_history){};
		tinyoled_shadow_take_all(&ram->shadow, &ram->view);
	}

	slice = DIV_ROUND_UP(ram->shadow.changes.row_count, MIN_SLICES);

	return send_rows(ram, row, max(slice, rows_in_message(ram)));
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_fill);

/* Moves the start line to the nearest page, and returns whether it had to. */
static bool align_start_line(struct tinyoled_ram *ram)
{
	unsigned int page = tinyoled_cell_height(ram->shadow.ram.layout);
	struct tinyoled_scan *scan = &ram->shadow.scan;

	if (scan->start_line % page == 0)
		return false;

	scan->start_line = round_down(scan->start_line + page / 2, page) % scan->rows;
	ram->history.debt = 0;
	tinyoled_shadow_take_all(&ram->shadow, &ram->view);

	return true;
}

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
	unsigned int rows = ram->shadow.changes.row_count;

	/* The picture is out of place until all of it is sent, so then there is only one slice. */
	if (!row && align_start_line(ram))
		return send_rows(ram, 0, rows);

	return send_rows(ram, row, clamp(rows_in_message(ram) / 2, 1U,
					 DIV_ROUND_UP(rows, MIN_SLICES)));
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_ram_resend);
