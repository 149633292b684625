/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that a file in panels/ needs from the core, and all that it gives it.
 */
#ifndef TINYOLED_PANEL_H
#define TINYOLED_PANEL_H

#include <linux/device.h>
#include <linux/property.h>

#include "display/bus/bus.h"
#include "display/pixel/plan.h"
#include "grays.h"
#include "scroll.h"

struct tinyoled_command_table;
struct tinyoled_panel;

/**
 * enum tinyoled_init - why a controller gets its init
 * @TINYOLED_INIT_REFRESH: against noise, while the glass is lit. A good picture must not blink.
 * @TINYOLED_INIT_UNKNOWN: the chip may be in any state, and its glass must go off
 * @TINYOLED_INIT_RESET: the chip has just had a reset pulse, and nothing has failed
 */
enum tinyoled_init {
	TINYOLED_INIT_REFRESH,
	TINYOLED_INIT_UNKNOWN,
	TINYOLED_INIT_RESET,
};

/**
 * struct tinyoled_controller - how to talk to one kind of chip
 * @addressing: how it is told where data goes
 * @configure: optional; reads properties at probe, and does not touch the bus
 * @state_lost: optional; is told that the chip may have lost its state, before the next @init.
 *	It gets the error that showed this, or 0 if the chip is about to get its power.
 * @init: sets every register that has no function here, whatever noise, an earlier program or
 *	a raw command did to it
 * @write: copies cells of a frame to RAM
 * @update: optional, for a chip without windows; turns the picture @before into @frame
 * @set_start_line: optional; the row of RAM on top of the glass. The desc then has @ram_rows.
 * @set_scroll_area: optional; the rows that the start line moves. Only for "scroll=all".
 * @shift: optional; moves some pages by a column. Only for "scroll=all".
 * @set_start_column: optional; the column of RAM at the left of the frame. The desc then has
 *	@ram_columns.
 * @set_inverted: optional; makes each cell show as its complement would
 * @clear_hidden: optional; darkens some of the desc's @hidden_rows
 * @set_brightness: applies the panel's @brightness
 * @set_grays: optional; applies the panel's @grays
 * @gray_limits: the tables that it can apply
 * @set_lit: turns the glass on or off
 * @release: optional; follows "off", and gives window and scan their power-on values,
 *	which a later program without a reset line may rely on
 *
 * Only the worker makes these calls. It flushes the bus after them, and starts
 * over with @init after any error. A function returns -ESTALE if the chip still
 * answers but may have lost its state. One that can wait for seconds gives up
 * with -ECANCELED once the bus has @stop_waiting set.
 */
struct tinyoled_controller {
	enum tinyoled_addressing addressing;
	int (*configure)(struct tinyoled_panel *panel);
	void (*state_lost)(struct tinyoled_panel *panel, int error);
	int (*init)(struct tinyoled_panel *panel, enum tinyoled_init mode);
	int (*write)(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
		     const struct tinyoled_write *write);
	int (*update)(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
		      const u8 *before);
	int (*set_start_line)(struct tinyoled_panel *panel, unsigned int row);
	int (*set_scroll_area)(struct tinyoled_panel *panel, unsigned int top, unsigned int rows);
	int (*shift)(struct tinyoled_panel *panel, unsigned int page, unsigned int pages,
		     bool right);
	int (*set_start_column)(struct tinyoled_panel *panel, unsigned int column);
	int (*set_inverted)(struct tinyoled_panel *panel, bool inverted);
	int (*clear_hidden)(struct tinyoled_panel *panel, unsigned int first, unsigned int count);
	int (*set_brightness)(struct tinyoled_panel *panel);
	int (*set_grays)(struct tinyoled_panel *panel);
	struct tinyoled_gray_limits gray_limits;
	int (*set_lit)(struct tinyoled_panel *panel, bool lit);
	int (*release)(struct tinyoled_panel *panel);
};

/**
 * struct tinyoled_timing - the waits of a power sequence
 * @logic_on_ms: from the logic supply to reset and the first command
 * @drive_on_ms: from the supply that drives the glass to lighting it
 * @drive_off_ms: from cutting that supply to cutting the logic supply
 */
struct tinyoled_timing {
	unsigned int logic_on_ms;
	unsigned int drive_on_ms;
	unsigned int drive_off_ms;
};

/**
 * struct tinyoled_unconfirmed - how a module is driven with "scroll=all"
 * @ram_rows: as in the desc; 0 if the setting changes nothing about the rows
 * @ram_columns: as in the desc
 * @orientation: as in the desc, if there are @ram_rows
 * @shifts: its chip has the controller's @shift
 */
struct tinyoled_unconfirmed {
	unsigned int ram_rows;
	unsigned int ram_columns;
	unsigned int orientation;
	bool shifts;
};

/**
 * struct tinyoled_panel_desc - one OLED module; the data of its compatible
 * @controller: its chip
 * @commands: optional; what root may send through debugfs
 * @layout: the layout of RAM that @controller sets up
 * @cell_bytes: how many bytes @controller sends for each cell; 0 stands for 1
 * @first_column: the column of RAM on the left edge of the frame
 * @orientation: from the glass to RAM, as %TINYOLED_TRANSPOSE and its relatives
 * @width: of the glass, in pixels
 * @height: of the glass, in pixels
 * @ram_rows: how many rows of pixels the start line wraps around
 * @ram_columns: how many columns the start column wraps around
 * @hidden_rows: how many rows of RAM follow the picture and must stay dark
 * @unconfirmed: what "scroll=all" changes
 * @com_sequential: the rows hang on the COM pins in order, not on alternate sides
 * @width_mm: of the active area
 * @height_mm: of the active area
 * @refresh_hz: how often the chip scans the glass
 * @max_spi_hz: the datasheet's limit
 * @usual_spi_hz: the clock if the device tree gives none; 0 stands for @max_spi_hz
 * @max_i2c_hz: the datasheet's limit
 * @brightness: the datasheet's value
 * @max_brightness: the greatest one
 * @logic_supply: the name of the regulator for the chip's logic
 * @drive_supply: the name of the regulator that drives the glass; NULL if the module makes that
 * @timing: the waits around both
 * @data: what else @controller needs to know of the module
 */
struct tinyoled_panel_desc {
	const struct tinyoled_controller *controller;
	const struct tinyoled_command_table *commands;
	enum tinyoled_layout layout;
	unsigned int cell_bytes;
	unsigned int first_column;
	unsigned int orientation;
	unsigned int width;
	unsigned int height;
	unsigned int ram_rows;
	unsigned int ram_columns;
	unsigned int hidden_rows;
	struct tinyoled_unconfirmed unconfirmed;
	bool com_sequential;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int refresh_hz;
	u32 max_spi_hz;
	u32 usual_spi_hz;
	u32 max_i2c_hz;
	u8 brightness;
	u8 max_brightness;
	const char *logic_supply;
	const char *drive_supply;
	struct tinyoled_timing timing;
	const void *data;
};

/**
 * struct tinyoled_panel - one attached module
 * @dev: its device on the bus
 * @bus: the way to its controller
 * @desc: starts as a copy of the compatible's data; configure() may adjust it
 * @priv: the controller's private data
 * @brightness: from 0 to the desc's maximum
 * @grays: the gray table
 * @scroll: the setting, as of the last init
 * @scroll_reversed: the same
 * @has_scroll_setup: root has set up an endless scroll since then
 */
struct tinyoled_panel {
	struct device *dev;
	struct tinyoled_bus *bus;
	struct tinyoled_panel_desc desc;
	void *priv;
	u8 brightness;
	struct tinyoled_grays grays;
	enum tinyoled_scroll scroll;
	bool scroll_reversed;
	bool has_scroll_setup;
};

int tinyoled_panel_init(struct tinyoled_panel *panel, struct device *dev,
			const struct tinyoled_panel_desc *desc);
int tinyoled_panel_set_up(struct tinyoled_panel *panel, enum tinyoled_init mode);
int tinyoled_property_choice(const struct tinyoled_panel *panel, const char *name,
			     const char *const *choices, unsigned int count);
int tinyoled_property_number(const struct tinyoled_panel *panel, const char *name, u32 least,
			     u32 greatest, u32 fallback);
int tinyoled_read_size(struct tinyoled_panel *panel, u32 step, u32 most_columns, u32 most_rows);
int tinyoled_read_com_pins(struct tinyoled_panel *panel);
int tinyoled_write_window(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			  const struct tinyoled_write *write, u8 columns_opcode, u8 rows_opcode);
int tinyoled_send_cells(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			const struct tinyoled_write *write);
int tinyoled_send_with_data(struct tinyoled_panel *panel, const u8 *commands, size_t len);
int tinyoled_finish_command(struct tinyoled_panel *panel, u8 no_op, unsigned int most_args);

static inline void tinyoled_panel_state_lost(struct tinyoled_panel *panel, int error)
{
	if (panel->desc.controller->state_lost)
		panel->desc.controller->state_lost(panel, error);
}

static inline bool tinyoled_uses_unconfirmed(const struct tinyoled_panel_desc *desc,
					     enum tinyoled_scroll scroll)
{
	return scroll == TINYOLED_SCROLL_ALL && desc->unconfirmed.ram_rows;
}

/* Returns a frame of the module's size and layout, without memory for its cells. */
static inline struct tinyoled_frame tinyoled_panel_frame(const struct tinyoled_panel_desc *desc,
							 enum tinyoled_scroll scroll)
{
	unsigned int orientation = tinyoled_uses_unconfirmed(desc, scroll) ?
				   desc->unconfirmed.orientation : desc->orientation;
	bool transposed = orientation & TINYOLED_TRANSPOSE;

	return (struct tinyoled_frame){
		.layout = desc->layout,
		.width = transposed ? desc->height : desc->width,
		.height = transposed ? desc->width : desc->height,
		.orientation = orientation,
	};
}

static inline unsigned int tinyoled_cell_bytes(const struct tinyoled_panel_desc *desc)
{
	return desc->cell_bytes ?: 1;
}

/* A write to the bus is never longer than one frame. */
static inline size_t tinyoled_longest_write(const struct tinyoled_panel_desc *desc)
{
	struct tinyoled_frame frame = tinyoled_panel_frame(desc, TINYOLED_SCROLL_ROWS);

	return tinyoled_frame_size(&frame) * tinyoled_cell_bytes(desc);
}

/* No datasheet shows the Co bit of I2C on a chip whose arguments travel as data. */
static inline bool tinyoled_knows_co_bit(const struct tinyoled_panel_desc *desc)
{
	return desc->controller->addressing != TINYOLED_WHOLE_WINDOWS;
}

#endif
