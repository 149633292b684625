// SPDX-License-Identifier: GPL-2.0-only
/*
 * Amson ACM041B: a microcontroller in front of an SSD1309. It takes a bare
 * bitmap or a drawing command, and answers each with 'E'.
 *
 * Nobody says how it tells the two apart: by a message's length once the line
 * is idle, or by counting on from its first byte. All here works either way.
 */

#include <kunit/visibility.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "display/core/command.h"
#include "display/core/panel.h"
#include "display/pixel/boxes.h"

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

#define ACM041B_WIDTH		128
#define ACM041B_HEIGHT		64
#define ACM041B_BITMAP		(ACM041B_WIDTH * ACM041B_HEIGHT / 8)

/* The datasheet gives none of these times. */
#define ACM041B_PATIENCE_US	500000
#define ACM041B_PING_US		300000
#define ACM041B_SILENCE_US	100000
#define ACM041B_FILLER_US	1100
#define ACM041B_JITTER_US	30000
/* What an answer is taken to need: the idle line that may end a message, and the byte itself */
#define ACM041B_ANSWER_US	1100

enum acm041b_kind { ACM041B_KIND_BITMAP, ACM041B_KIND_SHOW, ACM041B_KIND_OTHER, ACM041B_KINDS };

/**
 * struct acm041b - one module
 * @in_pages: its bitmap is laid out in pages, not rows
 * @starts_in_at_mode: so the device tree says; in that mode it may answer anything
 * @inverted: a user has sent an odd number of inversions
 * @brightness: the last level that it was sent, or -1
 * @answer_us: how long it took over the last message of each kind
 */
struct acm041b {
	bool in_pages;
	bool starts_in_at_mode;
	bool inverted;
	int brightness;
	int answer_us[ACM041B_KINDS];
};

static int acm041b_configure(struct tinyoled_panel *panel)
{
	static const char *const layouts[] = { "rows", "pages" };
	int layout = tinyoled_property_choice(panel, "amson,bitmap-layout", layouts,
					      ARRAY_SIZE(layouts));
	int max_brightness = tinyoled_property_number(panel, "max-brightness", 1, U8_MAX,
						      panel->desc.max_brightness);
	struct device *dev = panel->dev;
	struct acm041b *chip;

	if (layout < 0 || max_brightness < 0)
		return -EINVAL;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->in_pages = layout;
	chip->starts_in_at_mode = device_property_read_bool(dev, "amson,starts-in-at-mode");
	panel->desc.max_brightness = max_brightness;
	panel->desc.brightness = max_brightness;
	panel->priv = chip;

	return 0;
}

static int acm041b_ask(struct tinyoled_panel *panel, const void *bytes, size_t len,
		       unsigned int patience_us)
{
	memcpy(panel->bus->payload, bytes, len);

	return min(panel->bus->ask(panel->bus, len, patience_us), 0);
}

/* Sends what is in the bus's payload. */
static int acm041b_transfer(struct tinyoled_panel *panel, size_t len, enum acm041b_kind kind)
{
	int answer_us = panel->bus->ask(panel->bus, len, ACM041B_PATIENCE_US);
	struct acm041b *chip = panel->priv;

	if (answer_us < 0)
		return answer_us;

	/* A module that restarts instead of answering says 'E' too, only later. */
	if (answer_us > chip->answer_us[kind] + ACM041B_JITTER_US)
		panel->suspect = true;
	chip->answer_us[kind] = answer_us;

	return 0;
}

static int acm041b_send(struct tinyoled_panel *panel, const u8 *bytes, size_t len)
{
	memcpy(panel->bus->payload, bytes, len);

	return acm041b_transfer(panel, len,
				bytes[0] == ACM041B_SHOW ? ACM041B_KIND_SHOW : ACM041B_KIND_OTHER);
}

static int acm041b_send_opcode(struct tinyoled_panel *panel, u8 opcode)
{
	return acm041b_send(panel, &opcode, 1);
}

static int acm041b_ping(struct tinyoled_panel *panel)
{
	static const u8 show = ACM041B_SHOW;

	panel->bus->settle(panel->bus, ACM041B_SILENCE_US);
	if (READ_ONCE(panel->leaving))
		return -ECANCELED;

	return acm041b_ask(panel, &show, 1, ACM041B_PING_US);
}

/* Completes a message that was cut short. Returns whether the module spoke. */
static bool acm041b_fill(struct tinyoled_panel *panel, u8 filler)
{
	for (int i = 0; i < ACM041B_BITMAP && !READ_ONCE(panel->leaving); i++) {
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

static void acm041b_assume_restart(struct tinyoled_panel *panel)
{
	struct acm041b *chip = panel->priv;

	chip->brightness = -1;
	chip->inverted = false;
	if (chip->starts_in_at_mode)
		acm041b_leave_at_mode(panel);
}

static int acm041b_recover(struct tinyoled_panel *panel)
{
	int ret;

	panel->bus->settle(panel->bus, 0);
	acm041b_assume_restart(panel);
	ret = acm041b_ping(panel);

	/*
	 * Zeros suit any argument, but those that overtake a slow answer start a
	 * new bitmap. That one is filled with a command whose surplus does no harm.
	 */
	if (ret == -ETIMEDOUT) {
		bool spoke = acm041b_fill(panel, 0);

		ret = acm041b_ping(panel);
		if (ret == -ETIMEDOUT && spoke) {
			acm041b_fill(panel, ACM041B_SHOW);
			ret = acm041b_ping(panel);
		}
	}

	/* The last resort, since outside AT mode it would start a bitmap */
	if (ret == -ETIMEDOUT) {
		acm041b_leave_at_mode(panel);
		ret = acm041b_ping(panel);
	}

	return ret;
}

/* The firmware lights its glass by itself, so darkening it here would only blink. */
static int acm041b_init(struct tinyoled_panel *panel, bool darken)
{
	struct acm041b *chip = panel->priv;
	int ret;

	/* In a refresh, news of a restart must still count. */
	if (darken)
		panel->bus->settle(panel->bus, 0);
	if (panel->restarted)
		acm041b_assume_restart(panel);

	ret = acm041b_send_opcode(panel, chip->inverted ? ACM041B_INVERT : ACM041B_SHOW);
	chip->inverted = false;

	return ret;
}

static void acm041b_pages_to_rows(u8 *rows, const u8 *pages)
{
	for (unsigned int block = 0; block < ACM041B_BITMAP / 8; block++) {
		u64 columns = get_unaligned_le64(pages + 8 * block);
		u8 *row = rows + block / 16 * ACM041B_WIDTH + block % 16;

		/* The product gathers one bit of each byte, the first on top. */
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
			 const struct tinyoled_window *window)
{
	const struct acm041b *chip = panel->priv;
	u8 *bitmap = panel->bus->payload;
	u8 withheld;
	int ret;

	if (chip->in_pages)
		memcpy(bitmap, frame->cells, ACM041B_BITMAP);
	else
		acm041b_pages_to_rows(bitmap, frame->cells);

	/* A bitmap must start like neither an opcode nor an AT command. */
	withheld = bitmap[0] & BIT(7);
	if ((bitmap[0] & 0x5f) == 'A' && (bitmap[1] & 0xdf) == 'T')
		withheld |= BIT(6);
	bitmap[0] &= ~withheld;

	ret = acm041b_transfer(panel, ACM041B_BITMAP, ACM041B_KIND_BITMAP);
	for (unsigned int bit = 6; bit < 8 && !ret; bit++) {
		if (withheld & BIT(bit))
			ret = acm041b_light_bit(panel, bit);
	}

	return ret ?: acm041b_send_opcode(panel, ACM041B_SHOW);
}

static int acm041b_draw(struct tinyoled_panel *panel, const struct tinyoled_box *box)
{
	bool thin = box->left == box->right || box->top == box->bottom;
	const u8 pixel[] = { box->lit ? ACM041B_LIGHT_PIXEL : ACM041B_CLEAR_PIXEL,
			     box->left, box->top };
	const u8 other[] = { thin ? ACM041B_LINE : ACM041B_FILLED_BOX,
			     box->left, box->top, box->right, box->bottom, box->lit };

	return tinyoled_box_is_pixel(box) ? acm041b_send(panel, pixel, sizeof(pixel)) :
					    acm041b_send(panel, other, sizeof(other));
}

static unsigned int acm041b_message_us(const struct tinyoled_panel *panel, unsigned int len)
{
	return tinyoled_uart_wire_us(&panel->desc.uart, len) + ACM041B_ANSWER_US +
	       panel->desc.uart.pause_us;
}

static int acm041b_update(struct tinyoled_panel *panel, const struct tinyoled_frame *frame,
			  const u8 *before)
{
	const struct tinyoled_box_costs costs = {
		.pixel = acm041b_message_us(panel, 3),
		.box = acm041b_message_us(panel, 6),
		.limit = acm041b_message_us(panel, ACM041B_BITMAP),
	};
	/* The bus's buffer is free until the plan is made. */
	struct tinyoled_box_planner planner = { .todo = (u64 *)panel->bus->payload };
	const struct tinyoled_box_list *plan = &planner.plan;
	int ret = 0;

	if (!tinyoled_plan_boxes(&planner, frame, before, &costs))
		return acm041b_write(panel, frame, NULL);

	if (!plan->count)
		return 0;

	for (unsigned int i = 0; i < plan->count && !ret; i++)
		ret = acm041b_draw(panel, &plan->boxes[i]);

	return ret ?: acm041b_send_opcode(panel, ACM041B_SHOW);
}

/* The firmware may keep the level in flash, so it gets one only on request and on a change. */
static int acm041b_set_brightness(struct tinyoled_panel *panel)
{
	const u8 command[] = { ACM041B_BRIGHTNESS, panel->brightness };
	struct acm041b *chip = panel->priv;

	if (!panel->brightness_chosen || chip->brightness == panel->brightness)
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

/* The datasheet has few ranges. The rest are the glass's, or those of a relative's driver. */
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
		panel->brightness_chosen = true;
	}

	ret = acm041b_ask(panel, bytes, len, patience_us);

	/* Drawing shows only on request. A relative's driver expects no answer to "clear". */
	if ((!ret && opcode <= ACM041B_CLEAR_PIXEL) ||
	    (opcode == ACM041B_CLEAR && (!ret || ret == -ETIMEDOUT)))
		ret = acm041b_send_opcode(panel, ACM041B_SHOW);

	return ret;
}

static const struct tinyoled_controller acm041b_controller = {
	.configure = acm041b_configure,
	.recover = acm041b_recover,
	.init = acm041b_init,
	.write = acm041b_write,
	.update = acm041b_update,
	.set_brightness = acm041b_set_brightness,
	.set_lit = acm041b_set_lit,
	.commands = &(const struct tinyoled_command_table){
		.rows = acm041b_command_rows,
		.count = ARRAY_SIZE(acm041b_command_rows),
		.send = acm041b_command,
	},
};

VISIBLE_IF_KUNIT const struct tinyoled_panel_desc tinyoled_acm041b = {
	.controller = &acm041b_controller,
	.layout = TINYOLED_MONO_PAGES,
	.width = ACM041B_WIDTH,
	.height = ACM041B_HEIGHT,
	.width_mm = 55,
	.height_mm = 27,
	/* The condition of the datasheet's optical figures */
	.refresh_hz = 64,
	.uart = { .baud = 115200, .answer = 'E', .pause_us = 2000 },
	.max_brightness = 11,
	.logic_supply = "vdd",
	/* Also the silence that ends a message which a reboot has cut short */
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
};
module_tinyoled_driver(acm041b_driver);

MODULE_DESCRIPTION("DRM driver for the Amson ACM041B OLED module");
MODULE_LICENSE("GPL");
