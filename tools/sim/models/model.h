/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The inside of a simulated module: what all models share, and what each adds.
 */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include <linux/bitops.h>
#include <linux/compiler.h>

#include "chip.h"

#define SIM_MAX_ARGS	63

/* A pixel of RAM is a level, with this flag while nobody has written it. */
#define SIM_UNWRITTEN	BIT(7)

/**
 * struct sim_command - one row of a datasheet's command table
 * @opcode: the first or only opcode
 * @opcode_bits: bits of the opcode that hold a value, in a command without arguments
 * @args: how many arguments follow
 * @ignored: bits of each argument that do not matter
 * @zeros: bits of each argument that must be 0
 * @min: the least value of each argument
 * @max: the greatest value of each argument; 0 stands for 0xff
 * @reset: the arguments, or the value in the opcode, after reset
 * @only: the bits of the chips that have it, if the table serves several; 0 for all
 * @action: not a setting, so sim_chip_print_settings() leaves it out
 * @valid: optional; any further rule for the arguments
 * @run: optional; called just before the new value is stored
 */
struct sim_command {
	u8 opcode;
	u8 opcode_bits;
	u8 args;
	u8 ignored;
	u8 zeros;
	u8 min;
	u8 max;
	u8 reset[SIM_MAX_ARGS];
	u8 only;
	bool action;
	bool (*valid)(const struct sim_chip *chip, const u8 *args);
	void (*run)(struct sim_chip *chip, u8 opcode, const u8 *args);
};

/**
 * struct sim_limits - a datasheet's clocks and waits
 * @spi_hz: the fastest SPI clock, or 0 without that bus
 * @i2c_hz: the same for I2C
 * @baud: the rate of the UART, or 0
 * @power_to_reset_ns: a reset pulse counts only this long after the logic supply rose
 * @reset_ns: the shortest reset pulse
 * @power_to_command_ns: from the logic supply to the first byte
 * @drive_to_lit_ns: from the supply of the glass to "display on"
 * @drive_off_to_power_off_ns: from the end of that supply to the end of the logic supply
 */
struct sim_limits {
	u32 spi_hz;
	u32 i2c_hz;
	u32 baud;
	u64 power_to_reset_ns;
	u64 reset_ns;
	u64 power_to_command_ns;
	u64 drive_to_lit_ns;
	u64 drive_off_to_power_off_ns;
};

/**
 * struct sim_model - one controller behind one glass
 * @name: the name of the module
 * @glass: its size and levels
 * @limits: its clocks and waits
 * @segments: pixels of RAM in a row
 * @rows: rows of RAM
 * @last_column: the highest column address
 * @last_row: the highest row or page address
 * @commands: the command table
 * @command_count: its length
 * @chip_bit: the bit that stands for this chip in the @only of a command
 * @args_are_data: arguments travel with D/C high
 * @state_size: the size of the chip's @state
 * @usual_drive: the pin that usually supplies the glass
 * @drive_pin: optional; the pin that supplies the glass now
 * @reset: optional; called after the settings of the command table have been reset
 * @set_option: optional; see sim_chip_set_option()
 * @advance: optional; catches up with the time
 * @on_opcode: optional; called for each opcode that the chip receives
 * @check_lit: optional; further rules for lit glass
 * @print_settings: optional; prints the settings that the command table does not hold
 * @ignores: optional; whether the chip ignores this opcode at present
 * @is_dim: optional; whether lit glass gets far too little current
 * @has_status: its datasheet gives a status byte, with bit 6 for "display off"
 * @status: the other bits of that byte, as real chips are reported to give them
 * @read_ram: optional; returns the byte at the RAM pointer, and moves that on
 * @write_ram: takes a data byte
 * @pixel: what the glass shows at (x, y) while lit, with %SIM_UNWRITTEN if that is garbage
 * @data: optional; how the glass is wired, for the functions of its family
 */
struct sim_model {
	const char *name;
	struct sim_glass glass;
	struct sim_limits limits;
	unsigned int segments;
	unsigned int rows;
	u8 last_column;
	u8 last_row;
	const struct sim_command *commands;
	unsigned int command_count;
	u8 chip_bit;
	bool args_are_data;
	size_t state_size;
	enum sim_pin usual_drive;
	enum sim_pin (*drive_pin)(const struct sim_chip *chip);
	void (*reset)(struct sim_chip *chip);
	int (*set_option)(struct sim_chip *chip, const char *key, const char *value);
	void (*advance)(struct sim_chip *chip);
	void (*on_opcode)(struct sim_chip *chip, u8 opcode);
	void (*check_lit)(struct sim_chip *chip);
	size_t (*print_settings)(const struct sim_chip *chip, char *text, size_t size);
	bool (*ignores)(const struct sim_chip *chip, u8 opcode);
	bool (*is_dim)(const struct sim_chip *chip);
	bool has_status;
	u8 status;
	u8 (*read_ram)(struct sim_chip *chip);
	void (*write_ram)(struct sim_chip *chip, u8 byte);
	u8 (*pixel)(const struct sim_chip *chip, unsigned int x, unsigned int y);
	const void *data;
};

/**
 * struct sim_axis - the window and the RAM pointer in one direction
 * @first: the window's start
 * @last: its end, inclusive
 * @at: the pointer
 * @lost: the bits of the pointer whose value no datasheet gives now
 */
struct sim_axis {
	u8 first;
	u8 last;
	u8 at;
	u8 lost;
};

/**
 * struct sim_motion - a box of RAM whose pixels go round
 * @left: its first segment
 * @top: its first row
 * @width: in segments
 * @height: in rows
 * @across: by how many segments they move up in each step
 * @down: the same for rows
 */
struct sim_motion {
	unsigned int left;
	unsigned int top;
	unsigned int width;
	unsigned int height;
	int across;
	int down;
};

/**
 * struct sim_scroll - an endless scroll
 * @motions: what moves in each step; a box may be empty
 * @step_ns: the time of a step, or 0 before the first setup
 * @running: it has been started
 * @stepped_ns: when it last made a step
 */
struct sim_scroll {
	struct sim_motion motions[2];
	u64 step_ns;
	bool running;
	u64 stepped_ns;
};

/* What the last control byte of I2C has selected for a read */
enum sim_selection { SIM_NOTHING_SELECTED, SIM_STATUS_SELECTED, SIM_RAM_SELECTED };

/**
 * enum sim_unconfirmed - what a chip does where its datasheet shows no picture
 * @SIM_REPORTS: it follows the obvious reading, and reports a violation
 * @SIM_OBEYS: it follows that reading
 * @SIM_IGNORES: its picture stays as it would be without the command
 */
enum sim_unconfirmed { SIM_REPORTS, SIM_OBEYS, SIM_IGNORES };

/**
 * struct sim_quirks - what a real board or chip does beyond its datasheet
 * @reset_rc_us: a capacitor on RES# delays each of its edges by this long
 * @board_hz: the board and its wires take no faster clock, or 0 for the chip's limit
 * @lose_bytes: this many of the next data bytes get lost on the wire
 * @status: the bits of the status byte that no datasheet defines, or -1 for the model's
 * @first_status: the same for the next read only, or -1
 * @no_status: the chip does not acknowledge a read
 * @unconfirmed: what it does with the commands of %SIM_UNCONFIRMED; see &enum sim_unconfirmed
 */
struct sim_quirks {
	int reset_rc_us;
	int board_hz;
	int lose_bytes;
	int status;
	int first_status;
	int no_status;
	int unconfirmed;
};

/**
 * struct sim_chip - a module's state
 * @model: what it is
 * @wiring: what its pins are connected to
 * @quirks: its options that all models share
 * @selected: what a read would return
 * @now_ns: the time of the present call
 * @high: the level of each pin
 * @changed_ns: when each pin last changed
 * @was_reset: it has had a reset since it got power
 * @display_on: "display on" has come, and no "display off" since
 * @doomed: it will lose its power for a moment when the display is next off
 * @settings: each command's last arguments or value, under its first opcode
 * @opcodes: those that it has received since its last reset
 * @pending: the command that still waits for arguments, or NULL
 * @args: its arguments so far
 * @arg_count: how many those are
 * @column: the horizontal window, in bytes
 * @row: the vertical window, in bytes
 * @scroll: its endless scroll
 * @data_bytes: how many bytes of pictures it has received
 * @blinks: how often the glass has gone dark
 * @violations: what the host has done wrong
 * @state: private to the model, and zeroed when the module is made
 * @ram: a byte for each pixel, by row and then by segment
 */
struct sim_chip {
	const struct sim_model *model;
	struct sim_wiring wiring;
	struct sim_quirks quirks;
	enum sim_selection selected;
	u64 now_ns;
	bool high[SIM_PINS];
	u64 changed_ns[SIM_PINS];
	bool was_reset;
	bool display_on;
	bool doomed;
	u8 settings[256][SIM_MAX_ARGS];
	DECLARE_BITMAP(opcodes, 256);
	const struct sim_command *pending;
	u8 args[SIM_MAX_ARGS];
	unsigned int arg_count;
	struct sim_axis column;
	struct sim_axis row;
	struct sim_scroll scroll;
	size_t data_bytes;
	unsigned int blinks;
	struct sim_violations violations;
	void *state;
	u8 ram[];
};

extern const struct sim_model sim_acm041b;
extern const struct sim_model sim_ssd1325;
extern const struct sim_model sim_wea160128b;
extern const struct sim_model sim_weo012864u;

/* The models in the file of the same name. Each list ends with NULL. */
extern const struct sim_model *const sim_sh1107_family[];
extern const struct sim_model *const sim_ssd1315_family[];
extern const struct sim_model *const sim_ssd1322_family[];
extern const struct sim_model *const sim_ssd1327_family[];
extern const struct sim_model *const sim_ssd1362_family[];

static inline u8 sim_setting(const struct sim_chip *chip, u8 opcode)
{
	return chip->settings[opcode][0];
}

static inline enum sim_pin sim_drive_pin(const struct sim_chip *chip)
{
	return chip->model->drive_pin ? chip->model->drive_pin(chip) : chip->model->usual_drive;
}

/* In the alternating layout, even COM lines leave on the lower half of the pads. */
static inline unsigned int sim_alternating_pad(unsigned int line, unsigned int rows)
{
	return line / 2 + line % 2 * (rows / 2);
}

static inline unsigned int sim_alternating_line(unsigned int pad, unsigned int rows)
{
	return pad % (rows / 2) * 2 + pad / (rows / 2);
}

static inline bool sim_ignores_unconfirmed(const struct sim_chip *chip)
{
	return chip->quirks.unconfirmed == SIM_IGNORES;
}

#define sim_report(chip, ...) sim_violate(&(chip)->violations, __VA_ARGS__)

/* chip.c */
void sim_forget_ram(struct sim_chip *chip);
void sim_check_garbage(struct sim_chip *chip);
void sim_unconfirmed(struct sim_chip *chip, const char *what);
void sim_set_window(struct sim_axis *axis, const u8 *args);
void sim_advance(struct sim_axis *fast, struct sim_axis *slow);
int sim_scanned_row(unsigned int line, unsigned int rows, unsigned int multiplex,
		    unsigned int offset, unsigned int start, bool reversed);

/* commands.c */
void sim_reset_settings(struct sim_chip *chip);
void sim_scramble(struct sim_chip *chip, u64 seed);
void sim_take_command(struct sim_chip *chip, u8 byte);
void sim_take_data(struct sim_chip *chip, u8 byte);
bool sim_valid_window(const struct sim_chip *chip, const u8 *args);
bool sim_valid_lock(const struct sim_chip *chip, const u8 *args);
bool sim_locked(const struct sim_chip *chip);
bool sim_ignores_if_locked(const struct sim_chip *chip, u8 opcode);
bool sim_rising(const u8 *args, unsigned int count);
bool sim_valid_phases(const struct sim_chip *chip, const u8 *args);
void sim_run_window(struct sim_chip *chip, u8 opcode, const u8 *args);
void sim_run_unmodelled(struct sim_chip *chip, u8 opcode, const u8 *args);

/* scroll.c */
void sim_move(struct sim_chip *chip, const struct sim_motion *motion, unsigned int steps);
void sim_scroll_set_up(struct sim_chip *chip, const struct sim_scroll *scroll);
u64 sim_scroll_step_ns(u8 interval, unsigned int slowest_frames, unsigned int hz);
void sim_run_scrolling(struct sim_chip *chip, u8 opcode, const u8 *args);
void sim_scroll_advance(struct sim_chip *chip);

/* pins.c */
void sim_cycle_power(struct sim_chip *chip);
bool sim_listens(struct sim_chip *chip);
void sim_run_display(struct sim_chip *chip, u8 opcode, const u8 *args);

#endif
