// SPDX-License-Identifier: GPL-2.0-only
/*
 * Amson ACM041B: a microcontroller in front of an OLED controller. It takes a
 * bare bitmap or a drawing command, and answers each with 'E'.
 *
 * The datasheet does not say how it tells the two apart. It may look at the
 * length of a message once the line is idle, or it may go by the first byte and
 * count from there. This driver works with both.
 */

#include <kunit/visibility.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "display/core/command.h"
#include "display/core/driver.h"
#include "display/pixel/boxes.h"
#include "acm041b.h"

#define ACM041B_LINE		0x90
#define ACM041B_FILLED_BOX	0x92
#define ACM041B_LIGHT_PIXEL	0x9e
#define ACM041B_CLEAR_PIXEL	0x9f
#define ACM041B_FIRST_WIPE	0xa0
#define ACM041B_LAST_WIPE	0xab
#define ACM041B_CLEAR		0xd0
#define ACM041B_SHOW		0xd1
#define ACM041B_FIRST_SCROLL	0xd2
#define ACM041B_LAST_SCROLL	0xd9
#define ACM041B_DISPLAY_OFF	0xf0
#define ACM041B_DISPLAY_ON	0xf1
#define ACM041B_BRIGHTNESS	0xf2
#define ACM041B_INVERT		0xf3

/* The datasheet gives none of these times. */
#define ACM041B_PATIENCE_US	500000
#define ACM041B_PING_US		300000
#define ACM041B_SILENCE_US	100000
#define ACM041B_FILLER_US	1100
#define ACM041B_JITTER_US	30000
/* The planner's estimate for an answer: the idle line that may end a message, and the byte */
#define ACM041B_ANSWER_US	1100

/* A bitmap starts with a byte below 0x80, and each opcode from there on is a kind of its own. */
#define ACM041B_KIND(first_byte)	max_t(int, (first_byte) - 0x7f, 0)
#define ACM041B_KINDS			129

/* What the next init has to make up for; each level includes those before it. */
enum acm041b_trouble {
	ACM041B_FINE,
	/* The module may have restarted, and then has its power-on settings. */
	ACM041B_RESTARTED,
	/* It may also be in the middle of a message. */
	ACM041B_OUT_OF_STEP,
};

/**
 * struct acm041b - one module
 * @in_pages: its bitmap is laid out in pages, not rows
 * @starts_in_at_mode: the device tree says so. In that mode it may answer any bytes.
 * @shows_at_once: the device tree says that a bitmap needs no "show" after it
 * @trouble: what has happened since the last init
 * @inverted: a user has sent an odd number of inversions
 * @brightness_chosen: a user has changed the brightness, so the module needs it after a restart
 * @brightness: the last level that it was sent, or -1
 * @answer_us: for each kind of message, how long its last answer took, or 0
 */
struct acm041b {
	bool in_pages;
	bool starts_in_at_mode;
	bool shows_at_once;
	enum acm041b_trouble trouble;
	bool inverted;
	bool brightness_chosen;
	int brightness;
	int answer_us[ACM041B_KINDS];
};

static int acm041b_configure(struct tinyoled_panel *panel)
{
	static const char *const layouts[] = { "rows", "pages" };
	struct device *dev = panel->dev;
	struct acm041b *chip;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	panel->priv = chip;

	ret = tinyoled_property_choice(panel, "amson,bitmap-layout", layouts, ARRAY_SIZE(layouts));
	if (ret < 0)
		return ret;
	chip->in_pages = ret;

	ret = tinyoled_property_number(panel, "max-brightness", 1, U8_MAX,
				       panel->desc.max_brightness);
	if (ret < 0)
		return ret;
	panel->desc.max_brightness = ret;
	panel->desc.brightness = ret;

	chip->starts_in_at_mode = device_property_read_bool(dev, "amson,starts-in-at-mode");
	chip->shows_at_once = device_property_read_bool(dev, "amson,shows-bitmap-at-once");

	return 0;
}

static struct acm041b_link *acm041b_link(struct tinyoled_panel *panel)
{
	return container_of(panel->bus, struct acm041b_link, bus);
}

static void acm041b_settle(struct tinyoled_panel *panel, unsigned int us)
{
	struct acm041b_link *link = acm041b_link(panel);

	link->settle(link, us);
}

/* Sends a message, and accepts its answer however late that comes within @patience_us. */
static int acm041b_ask(struct tinyoled_panel *panel, const void *bytes, size_t len,
		       unsigned int patience_us)
{
	struct acm041b_link *link = acm041b_link(panel);
	int ret;

	memcpy(link->bus.payload, bytes, len);
	ret = link->ask(link, len, patience_us);

	return ret < 0 ? ret : 0;
}

/*
 * Sends what is in the bus's payload. Returns -ESTALE if the module may have restarted.
 *
 * A module that restarts instead of answering also sends an 'E', only later than
 * usual. A message that is merely slow is slow again, so a second try tells the two apart.
 */
static int acm041b_transfer(struct tinyoled_panel *panel, size_t len)
{
	struct acm041b_link *link = acm041b_link(panel);
	struct acm041b *chip = panel->priv;
	u8 first_byte = link->bus.payload[0];
	int *last_us = &chip->answer_us[ACM041B_KIND(first_byte)];
	int usual_us = *last_us ?: chip->answer_us[ACM041B_KIND(ACM041B_SHOW)];
	int late_us = usual_us + ACM041B_JITTER_US;
	int ret;

	ret = link->ask(link, len, ACM041B_PATIENCE_US);
	if (ret < 0)
		return ret;

	*last_us = ret;
	if (ret <= late_us)
		return 0;

	/* A second inversion would undo the first. */
	if (first_byte == ACM041B_INVERT)
		return -ESTALE;

	*last_us = usual_us;
	ret = link->ask(link, len, ACM041B_PATIENCE_US);
	if (ret < 0)
		return ret;

	*last_us = ret;

	return ret <= late_us ? -ESTALE : 0;
}

static int acm041b_send(struct tinyoled_panel *panel, const u8 *bytes, size_t len)
{
	memcpy(panel->bus->payload, bytes, len);

	return acm041b_transfer(panel, len);
}

static int acm041b_send_opcode(struct tinyoled_panel *panel, u8 opcode)
{
	return acm041b_send(panel, &opcode, 1);
}

static int acm041b_ping(struct tinyoled_panel *panel)
{
	static const u8 show = ACM041B_SHOW;

	acm041b_settle(panel, ACM041B_SILENCE_US);
	if (READ_ONCE(panel->bus->stop_waiting))
		return -ECANCELED;

	return acm041b_ask(panel, &show, 1, ACM041B_PING_US);
}

/* Sends single bytes to complete a message that was cut short. Returns whether it was answered. */
static bool acm041b_fill(struct tinyoled_panel *panel, u8 filler)
{
	for (int i = 0; i < ACM041B_BITMAP && !READ_ONCE(panel->bus->stop_waiting); i++) {
		if (acm041b_ask(panel, &filler, 1, ACM041B_FILLER_US) != -ETIMEDOUT)
			return true;
	}

	return false;
}

static void acm041b_leave_at_mode(struct tinyoled_panel *panel)
{
	static const char escape[] = "atf6=(0)";

	acm041b_ask(panel, escape, strlen(escape), ACM041B_SILENCE_US);
}

/* Finds the start of a message again. This can take seconds. */
static int acm041b_resync(struct tinyoled_panel *panel)
{
	bool answered;
	int ret;

	ret = acm041b_ping(panel);
	if (ret != -ETIMEDOUT)
		return ret;

	/* Zero is a valid value for any argument. */
	answered = acm041b_fill(panel, 0);
	ret = acm041b_ping(panel);
	if (ret != -ETIMEDOUT)
		return ret;

	/*
	 * Zeros that were sent before a slow answer arrived have started a new bitmap.
	 * Fill that one with "show", since any surplus of that command does no harm.
	 */
	if (answered) {
		acm041b_fill(panel, ACM041B_SHOW);
		ret = acm041b_ping(panel);
		if (ret != -ETIMEDOUT)
			return ret;
	}

	/* This comes last, because outside of AT mode the escape starts a bitmap. */
	acm041b_leave_at_mode(panel);

	return acm041b_ping(panel);
}

static void acm041b_state_lost(struct tinyoled_panel *panel, int error)
{
	struct acm041b *chip = panel->priv;

	if (error && error != -ESTALE)
		chip->trouble = ACM041B_OUT_OF_STEP;
	else if (chip->trouble == ACM041B_FINE)
		chip->trouble = ACM041B_RESTARTED;

	chip->brightness = -1;
	chip->inverted = false;
}

/* The firmware lights its glass by itself, so darkening it here would only make it blink. */
static int acm041b_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	struct acm041b *chip = panel->priv;
	u8 opcode;
	int ret;

	/* A refresh does not make up for a restart, so it must not forget an unasked answer. */
	if (mode != TINYOLED_INIT_REFRESH)
		acm041b_settle(panel, 0);

	if (chip->trouble != ACM041B_FINE && chip->starts_in_at_mode)
		acm041b_leave_at_mode(panel);

	/* When the device is stopped, there is only time to try "display off" as it is. */
	if (chip->trouble == ACM041B_OUT_OF_STEP && !READ_ONCE(panel->bus->stop_waiting)) {
		ret = acm041b_resync(panel);
		if (ret)
			return ret;
	}

	opcode = chip->inverted ? ACM041B_INVERT : ACM041B_SHOW;
	chip->inverted = false;
	chip->trouble = ACM041B_FINE;

	return acm041b_send_opcode(panel, opcode);
}

static void acm041b_pages_to_rows(u8 *rows, const u8 *pages)
{
	for (unsigned int block = 0; block < ACM041B_BITMAP / 8; block++) {
		u64 columns = get_unaligned_le64(pages + 8 * block);
		u8 *row = rows + block / 16 * ACM041B_WIDTH + block % 16;

		/* The multiplication gathers one bit of each byte, with the first one highest. */
		for (unsigned int y = 0; y < 8; y++)
			row[16 * y] = (columns >> y & U64_MAX / 0xff) * 0x8040201008040201 >> 56;
	}
}

/* Lights the pixel that is a bit of the bitmap's first byte. */
static int acm041b_light_bit(struct tinyoled_panel *panel, unsigned int bit)
{
	const struct acm041b *chip = panel->priv;
	const u8 command[] = { ACM041B_LIGHT_PIXEL, chip->in_pages ? 0 : 7 - bit,
			       chip->in_pages ? bit : 0 };

	return acm041b_send(panel, command, sizeof(command));
}

/* The module has no windows, so this sends the whole frame. */
static int acm041b_write(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			 const struct tinyoled_write *write)
{
	const struct acm041b *chip = panel->priv;
	u8 *bitmap = panel->bus->payload;
	u8 withheld;
	int ret;

	if (chip->in_pages)
		memcpy(bitmap, frame->cells, ACM041B_BITMAP);
	else
		acm041b_pages_to_rows(bitmap, frame->cells);

	/* A bitmap must not start like an opcode or an AT command, so those bits follow later. */
	withheld = bitmap[0] & BIT(7);
	if ((bitmap[0] & 0x5f) == 'A' && (bitmap[1] & 0xdf) == 'T')
		withheld |= BIT(6);
	bitmap[0] &= ~withheld;

	ret = acm041b_transfer(panel, ACM041B_BITMAP);
	if (ret)
		return ret;

	if (chip->shows_at_once && !withheld)
		return 0;

	for (unsigned int bit = 6; bit < 8; bit++) {
		if (!(withheld & BIT(bit)))
			continue;

		ret = acm041b_light_bit(panel, bit);
		if (ret)
			return ret;
	}

	return acm041b_send_opcode(panel, ACM041B_SHOW);
}

static int acm041b_draw(struct tinyoled_panel *panel, const struct tinyoled_box *box)
{
	bool thin = box->left == box->right || box->top == box->bottom;
	const u8 pixel[] = { box->lit ? ACM041B_LIGHT_PIXEL : ACM041B_CLEAR_PIXEL,
			     box->left, box->top };
	const u8 other[] = { thin ? ACM041B_LINE : ACM041B_FILLED_BOX,
			     box->left, box->top, box->right, box->bottom, box->lit };

	if (tinyoled_box_is_pixel(box))
		return acm041b_send(panel, pixel, sizeof(pixel));

	return acm041b_send(panel, other, sizeof(other));
}

static unsigned int acm041b_message_us(unsigned int len)
{
	return acm041b_wire_us(len) + ACM041B_ANSWER_US + ACM041B_PAUSE_US;
}

static int acm041b_update(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			  const u8 *before)
{
	const struct tinyoled_box_costs costs = {
		.pixel = acm041b_message_us(3),
		.box = acm041b_message_us(6),
		.limit = acm041b_message_us(ACM041B_BITMAP),
	};
	/* The bus's buffer is free until the plan is made. */
	struct tinyoled_box_planner planner = { .todo = (u64 *)panel->bus->payload };
	const struct tinyoled_box_list *plan = &planner.plan;
	int ret;

	if (!tinyoled_plan_boxes(&planner, frame, before, &costs))
		return acm041b_write(panel, frame, NULL);

	if (!plan->count)
		return 0;

	for (unsigned int i = 0; i < plan->count; i++) {
		ret = acm041b_draw(panel, &plan->boxes[i]);
		if (ret)
			return ret;
	}

	return acm041b_send_opcode(panel, ACM041B_SHOW);
}

/* The firmware may keep the level in flash, so it gets one only when a user changes it. */
static int acm041b_set_brightness(struct tinyoled_panel *panel)
{
	const u8 command[] = { ACM041B_BRIGHTNESS, panel->brightness };
	struct acm041b *chip = panel->priv;

	if (panel->brightness != panel->desc.brightness)
		chip->brightness_chosen = true;

	if (!chip->brightness_chosen || chip->brightness == panel->brightness)
		return 0;

	chip->brightness = panel->brightness;

	return acm041b_send(panel, command, sizeof(command));
}

static int acm041b_set_lit(struct tinyoled_panel *panel, bool lit)
{
	return acm041b_send_opcode(panel, lit ? ACM041B_DISPLAY_ON : ACM041B_DISPLAY_OFF);
}

static const char *bad_corners(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] > args[2] || args[1] > args[3] ? "the top left corner comes first" : NULL;
}

static const char *bad_backlight(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return "an OLED has no backlight";
}

static const char *bad_level(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] > panel->desc.max_brightness ? "the level is above max_brightness" : NULL;
}

static const char *bad_protocol(const struct tinyoled_panel *panel, const u8 *args, size_t count)
{
	return args[0] ? "the driver cannot work in AT mode" : NULL;
}

/* The datasheet gives few ranges. The others are from the glass, or from a relative's driver. */
#define POINT		{ 0, ACM041B_WIDTH - 1 }, { 0, ACM041B_HEIGHT - 1 }
#define TEXT		{ 0, 7 }, { 0, 20 }, { 0x20, 0x7f }
#define SIZE		{ 0, ACM041B_WIDTH - 1 }
#define LIT		{ 0, 1 }
#define STEP_MS		{ 1, 200 }

static const struct tinyoled_command acm041b_command_rows[] = {
	{ 0x80, 0x80, TINYOLED_ARGS(3, TEXT) },					/* 5x7 */
	{ 0x81, 0x81, TINYOLED_ARGS_BETWEEN(3, 18, TEXT) },
	{ 0x82, 0x82, TINYOLED_ARGS(3, TEXT) },					/* 8x16 */
	{ 0x83, 0x83, TINYOLED_ARGS_BETWEEN(3, 18, TEXT) },
	{ 0x84, 0x86, TINYOLED_ARGS(3, POINT, { 0, 9 }) },			/* digits */
	{ 0x87, 0x87, TINYOLED_ARGS(3, POINT, { 0, 12 }) },
	{ 0x90, 0x90, TINYOLED_ARGS(5, POINT, POINT, LIT) },			/* line */
	{ 0x91, 0x92, TINYOLED_ARGS(5, POINT, POINT, LIT), bad_corners },	/* rectangles */
	{ 0x93, 0x9d, TINYOLED_ARGS(4, POINT, SIZE, LIT) },			/* other shapes */
	{ 0x9e, 0x9f, TINYOLED_ARGS(2, POINT) },				/* pixels */
	{ 0xa0, 0xab, TINYOLED_ARGS(1, STEP_MS) },				/* wipes */
	{ 0xd0, 0xd1 },								/* clear, show */
	{ 0xd2, 0xd5, TINYOLED_ARGS(1, STEP_MS) },				/* scrolling */
	{ 0xd6, 0xd9, TINYOLED_ARGS(5, POINT, POINT, STEP_MS), bad_corners },
	{ 0xed, 0xed, TINYOLED_ARGS(1, { 0, 255 }), bad_backlight },
	{ 0xf0, 0xf1 },								/* off, on */
	{ 0xf2, 0xf2, TINYOLED_ARGS(1, { 0, 255 }), bad_level },
	{ 0xf3, 0xf3 },								/* invert */
	{ 0xf6, 0xf6, TINYOLED_ARGS(1, { 0, 1 }), bad_protocol },
};

static int acm041b_command(struct tinyoled_panel *panel, const u8 *bytes, size_t len)
{
	unsigned int patience_us = ACM041B_PATIENCE_US;
	static const u8 show = ACM041B_SHOW;
	struct acm041b *chip = panel->priv;
	u8 opcode = bytes[0];
	int ret;

	/* An effect may answer only when it has moved across the whole glass. */
	if ((opcode >= ACM041B_FIRST_WIPE && opcode <= ACM041B_LAST_WIPE) ||
	    (opcode >= ACM041B_FIRST_SCROLL && opcode <= ACM041B_LAST_SCROLL))
		patience_us += 2 * ACM041B_WIDTH * bytes[len - 1] * USEC_PER_MSEC;

	if (opcode == ACM041B_INVERT)
		chip->inverted = !chip->inverted;

	if (opcode == ACM041B_BRIGHTNESS) {
		chip->brightness = bytes[1];
		chip->brightness_chosen = true;
	}

	ret = acm041b_ask(panel, bytes, len, patience_us);

	/* The driver of a related module expects no answer to "clear". */
	if (ret == -ETIMEDOUT && opcode == ACM041B_CLEAR)
		ret = 0;
	if (ret)
		return ret;

	/* What was drawn or cleared appears only after "show". */
	if (opcode <= ACM041B_CLEAR_PIXEL || opcode == ACM041B_CLEAR)
		return acm041b_ask(panel, &show, 1, ACM041B_PATIENCE_US);

	return 0;
}

static const struct tinyoled_controller acm041b_controller = {
	.configure = acm041b_configure,
	.state_lost = acm041b_state_lost,
	.init = acm041b_init,
	.write = acm041b_write,
	.update = acm041b_update,
	.set_brightness = acm041b_set_brightness,
	.set_lit = acm041b_set_lit,
};

VISIBLE_IF_KUNIT const struct tinyoled_panel_desc tinyoled_acm041b = {
	.controller = &acm041b_controller,
	.commands = &(const struct tinyoled_command_table){
		.rows = acm041b_command_rows,
		.count = ARRAY_SIZE(acm041b_command_rows),
		.send = acm041b_command,
	},
	.layout = TINYOLED_MONO_PAGES,
	.width = ACM041B_WIDTH,
	.height = ACM041B_HEIGHT,
	.width_mm = 55,
	.height_mm = 27,
	/* The datasheet measures its optical figures at this rate. */
	.refresh_hz = 64,
	.max_brightness = 11,
	.logic_supply = "vdd",
	/* The wait after power-up is also the silence that ends a message cut by a reboot. */
	.timing = { .logic_on_ms = ACM041B_SILENCE_US / USEC_PER_MSEC, .drive_off_ms = 100 },
};
EXPORT_SYMBOL_IF_KUNIT(tinyoled_acm041b);

static const struct of_device_id acm041b_of_match[] = {
	{ .compatible = "amson,acm041b", .data = &tinyoled_acm041b },
	{ }
};
MODULE_DEVICE_TABLE(of, acm041b_of_match);

static struct tinyoled_driver acm041b_driver = {
	.name = "tinyoled-acm041b",
	.buses = TINYOLED_ON_UART,
	.of_match = acm041b_of_match,
	.uart_bus = PTR_IF(IS_ENABLED(CONFIG_SERIAL_DEV_BUS), acm041b_link_open),
};
module_tinyoled_driver(acm041b_driver);

MODULE_DESCRIPTION("DRM driver for the Amson ACM041B OLED module");
MODULE_LICENSE("GPL");
