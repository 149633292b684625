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
 * Ends a command that was cut short. A chip that still waits for arguments takes
 * these no-ops as them, and the rest of the init then corrects that setting.
 */
int tinyoled_finish_command(struct tinyoled_panel *panel, u8 no_op, unsigned int most_args)
{
	return tinyoled_bus_write_rows(panel->bus, TINYOLED_COMMAND, &no_op, 1, most_args, 0);
}
EXPORT_SYMBOL_GPL(tinyoled_finish_command);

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
