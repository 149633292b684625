// SPDX-License-Identifier: GPL-2.0-only
/*
 * Helpers that several controllers share.
 */

#include <kunit/visibility.h>

#include "panel.h"

/* Copies the data of a compatible, and lets the controller adjust it from the device tree. */
int tinyoled_panel_init(struct tinyoled_panel *panel, struct device *dev,
			const struct tinyoled_panel_desc *desc)
{
	int ret;

	panel->dev = dev;
	panel->desc = *desc;

	if (desc->controller->configure) {
		ret = desc->controller->configure(panel);
		if (ret)
			return ret;
	}

	panel->brightness = panel->desc.brightness;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_panel_init);

/* Gives the chip its init, and then the gray table, which is not among the init's commands. */
int tinyoled_panel_set_up(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	const struct tinyoled_controller *controller = panel->desc.controller;
	int ret;

	panel->has_scroll_setup = false;

	ret = controller->init(panel, mode);
	if (ret || !controller->set_grays)
		return ret;

	return controller->set_grays(panel);
}
EXPORT_SYMBOL_IF_KUNIT(tinyoled_panel_set_up);

/* Sends the data of a write. */
int tinyoled_send_cells(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			const struct tinyoled_write *write)
{
	unsigned int columns = write->ranges.columns, rows = write->cells / columns;
	unsigned int pitch = tinyoled_frame_columns(frame);
	const u8 *first = frame->cells + write->row * pitch + write->ranges.column;
	int ret;

	ret = tinyoled_bus_write_rows(panel->bus, TINYOLED_DATA, first, columns, rows, pitch);
	if (ret)
		return ret;

	return tinyoled_bus_data(panel->bus, first + rows * pitch, write->cells - rows * columns);
}
EXPORT_SYMBOL_GPL(tinyoled_send_cells);

/**
 * tinyoled_write_window - write to a chip that takes each range as opcode, first and last
 * @panel: the module
 * @frame: the cells
 * @write: those to write
 * @columns_opcode: sets the range of columns, and moves the pointer to its start
 * @rows_opcode: the same for rows
 *
 * Return: 0, or the bus's error.
 */
int tinyoled_write_window(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			  const struct tinyoled_write *write, u8 columns_opcode, u8 rows_opcode)
{
	const struct tinyoled_window *ranges = &write->ranges;
	u8 column = panel->desc.first_column + ranges->column;
	const u8 columns[] = { columns_opcode, column, column + ranges->columns - 1 };
	const u8 rows[] = { rows_opcode, ranges->row, ranges->row + ranges->rows - 1 };
	int ret;

	if (write->set & TINYOLED_SET_COLUMNS) {
		ret = tinyoled_bus_commands(panel->bus, columns, sizeof(columns));
		if (ret)
			return ret;
	}

	if (write->set & TINYOLED_SET_ROWS) {
		ret = tinyoled_bus_commands(panel->bus, rows, sizeof(rows));
		if (ret)
			return ret;
	}

	return tinyoled_send_cells(panel, frame, write);
}
EXPORT_SYMBOL_GPL(tinyoled_write_window);

/*
 * Sends commands to a chip whose arguments travel as data. Each command is its
 * opcode, the number of its arguments, and those.
 */
int tinyoled_send_with_data(struct tinyoled_panel *panel, const u8 *commands, size_t len)
{
	int ret;

	for (const u8 *next = commands; next < commands + len; next += 2 + next[1]) {
		ret = tinyoled_bus_command(panel->bus, next[0]);
		if (ret)
			return ret;

		ret = tinyoled_bus_data(panel->bus, next + 2, next[1]);
		if (ret)
			return ret;
	}

	return 0;
}
EXPORT_SYMBOL_GPL(tinyoled_send_with_data);

/*
 * Ends a command that was cut short. A chip that still waits for arguments takes
 * these no-ops as them, and the rest of the init then corrects that setting.
 */
int tinyoled_finish_command(struct tinyoled_panel *panel, u8 no_op, unsigned int most_args)
{
	return tinyoled_bus_write_rows(panel->bus, TINYOLED_COMMAND, &no_op, 1, most_args, 0);
}
EXPORT_SYMBOL_GPL(tinyoled_finish_command);

static int read_side(struct tinyoled_panel *panel, const char *name, u32 step, u32 most,
		     unsigned int *pixels, unsigned int *mm)
{
	int value = tinyoled_property_number(panel, name, 16, most, *pixels);

	if (value < 0)
		return value;

	if (value % step)
		return dev_err_probe(panel->dev, -EINVAL, "%s is %d, not a multiple of %u\n", name,
				     value, step);

	*mm = *mm * value / *pixels;
	*pixels = value;

	return 0;
}

/* Lets the device tree give other glass for the desc's chip. Its pixels keep their size. */
int tinyoled_read_size(struct tinyoled_panel *panel, u32 step, u32 most_columns, u32 most_rows)
{
	struct tinyoled_panel_desc *desc = &panel->desc;
	int ret;

	ret = read_side(panel, "solomon,width", step, most_columns, &desc->width, &desc->width_mm);
	if (ret)
		return ret;

	return read_side(panel, "solomon,height", step, most_rows, &desc->height, &desc->height_mm);
}
EXPORT_SYMBOL_GPL(tinyoled_read_size);

/* Lets the device tree correct the desc, since clones of a board differ. */
int tinyoled_read_com_pins(struct tinyoled_panel *panel)
{
	static const char *const orders[] = { "alternating", "sequential" };
	int order = tinyoled_property_choice(panel, "tinyoled,com-pins", orders,
					     ARRAY_SIZE(orders));

	if (order < 0)
		return order;

	if (device_property_present(panel->dev, "tinyoled,com-pins"))
		panel->desc.com_sequential = order;

	return 0;
}
EXPORT_SYMBOL_GPL(tinyoled_read_com_pins);
