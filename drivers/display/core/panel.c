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

/**
 * tinyoled_write_window - write to a chip that takes each range as opcode, first and last
 * @panel: the module
 * @frame: the cells
 * @window: those to write
 * @columns_opcode: sets the range of columns, and moves the pointer to its start
 * @rows_opcode: the same for rows
 * @first_column: the column of RAM on the frame's left edge
 *
 * A full window leaves the pointer at its start, so a range that stays needs no command.
 *
 * Return: 0, or the bus's error.
 */
int tinyoled_write_window(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			  const struct tinyoled_window *window, u8 columns_opcode, u8 rows_opcode,
			  u8 first_column)
{
	u8 column = first_column + window->column;
	const u8 columns[] = { columns_opcode, column, column + window->columns - 1 };
	const u8 rows[] = { rows_opcode, window->row, window->row + window->rows - 1 };
	int ret;

	if (!tinyoled_same_columns(&panel->window, window)) {
		ret = tinyoled_bus_commands(panel->bus, columns, sizeof(columns));
		if (ret)
			return ret;
	}

	if (!tinyoled_same_rows(&panel->window, window)) {
		ret = tinyoled_bus_commands(panel->bus, rows, sizeof(rows));
		if (ret)
			return ret;
	}

	return tinyoled_send_window(panel, frame, window);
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
