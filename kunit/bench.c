// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/device.h>
#include <linux/math64.h>
#include <linux/spi/spi.h>

#include "bench.h"
#include "pixels.h"

/* Short and odd, so that commands and rows are split over transfers */
#define SPI_CAPACITY 13

static int bench_send(struct tinyoled_bus *bus, u8 control, size_t len)
{
	struct bench *bench = container_of(bus, struct bench, bus);
	struct script *script = bench->script;
	struct sim_spi_format format = {
		.hz = bench->panel.desc.max_spi_hz,
		.dc = control == TINYOLED_DATA ? SIM_HIGH : SIM_LOW,
	};

	if (!--bench->fuse)
		return -EIO;

	bench->clocks += 11 + 9 * (len + 1);
	if (bench->mute)
		return 0;

	bus->payload[-1] = control;
	if (bus->joins)
		sim_chip_i2c_write(script->chip, bench->panel.desc.max_i2c_hz, bus->payload - 1,
				   len + 1, script->now_ns);
	else
		sim_chip_spi_write(script->chip, &format, bus->payload, len, script->now_ns);

	return 0;
}

static void bench_rest(struct tinyoled_bus *bus, unsigned int us)
{
	container_of(bus, struct bench, bus)->script->now_ns += (u64)us * NSEC_PER_USEC;
}

/* The bench counts the clocks of I2C, so it has acknowledges too. */
static int bench_ping(struct tinyoled_bus *bus)
{
	return 0;
}

static int bench_ask(struct acm041b_link *link, size_t len, unsigned int patience_us)
{
	struct script *script = container_of(link, struct bench, link)->script;
	u64 sent_ns, answer_ns;
	bool early = false;

	if (script_await_uart(script, 0))
		return -EPROTO;

	for (size_t i = 0; i < len; i++) {
		early |= script_await_uart(script, 0);
		script_send_uart(script, &link->bus.payload[i], 1);
	}
	if (early)
		return -EPROTO;

	sent_ns = script->now_ns;
	if (!script_await_uart(script, (u64)patience_us * NSEC_PER_USEC))
		return -ETIMEDOUT;

	answer_ns = script->now_ns - sent_ns;
	script->now_ns += ACM041B_PAUSE_US * NSEC_PER_USEC;

	return div_u64(answer_ns, NSEC_PER_USEC);
}

static void bench_settle(struct acm041b_link *link, unsigned int us)
{
	struct script *script = container_of(link, struct bench, link)->script;

	while (script_await_uart(script, us * NSEC_PER_USEC))
		;
}

/* serdev keeps its bus to itself, so that driver cannot be looked up. */
static const struct tinyoled_panel_desc *find_desc(struct kunit *test, const char *name,
						   const char *model)
{
	const struct device_driver *driver = driver_find(name, &spi_bus_type);
	const struct of_device_id *id;
	char start[8];

	if (!strcmp(name, "tinyoled-acm041b"))
		return &tinyoled_acm041b;

	KUNIT_ASSERT_NOT_NULL_MSG(test, driver, "%s is not loaded", name);

	/* That chip has no compatible of its own. */
	strscpy(start, str_has_prefix(model, "ssd1316") ? "ssd1306" : model);
	for (id = driver->of_match_table; id->data && !strstr(id->compatible, start); id++)
		;
	KUNIT_ASSERT_NOT_NULL(test, id->data);

	return id->data;
}

struct bench *bench_create(struct kunit *test, const char *model, const char *driver,
			   const struct property_entry *properties)
{
	const struct tinyoled_panel_desc *desc = find_desc(test, driver, model);
	struct bench *bench = test_allocate(test, sizeof(*bench));
	struct tinyoled_panel *panel = &bench->panel;

	bench->script = script_start(test, model, "");
	script_run(bench->script, SETTLE);

	panel->bus = &bench->bus;
	panel->dev = kunit_device_register(test, model);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, panel->dev);
	if (properties)
		KUNIT_ASSERT_EQ(test,
				device_create_managed_software_node(panel->dev, properties, NULL),
				0);
	KUNIT_ASSERT_EQ(test, tinyoled_panel_init(panel, panel->dev, desc), 0);
	tinyoled_panel_state_lost(panel, 0);

	KUNIT_ASSERT_EQ(test, tinyoled_ram_init(&bench->ram, panel), 0);
	bench->frame = bench->ram.view.frame;

	bench->bus.send = bench_send;
	bench->bus.ping = bench_ping;
	bench->bus.rest = bench_rest;
	bench->link.ask = bench_ask;
	bench->link.settle = bench_settle;
	bench->bus.capacity = desc == &tinyoled_acm041b ? ACM041B_BITMAP : SPI_CAPACITY;
	/* The byte before the payload is for the control byte of I2C. */
	bench->bus.payload = test_allocate(test, 1 + tinyoled_longest_write(&panel->desc)) + 1;
	bench->bus.byte_cost = 9;
	bench->bus.transfer_cost = 20;

	return bench;
}

int bench_light(struct bench *bench)
{
	const struct tinyoled_controller *controller = bench->panel.desc.controller;
	int row = 0, ret;

	ret = tinyoled_panel_set_up(&bench->panel, TINYOLED_INIT_UNKNOWN);
	if (ret)
		return ret;

	ret = controller->set_brightness(&bench->panel);
	if (ret)
		return ret;

	do {
		row = tinyoled_ram_fill(&bench->ram, row);
	} while (row > 0);
	bench->frame = bench->ram.view.frame;
	if (row)
		return row;

	ret = controller->set_lit(&bench->panel, true);
	if (ret)
		return ret;

	return tinyoled_bus_flush(&bench->bus);
}

void bench_scribble(struct bench *bench, struct rnd_state *random,
		    const struct tinyoled_window *window)
{
	unsigned int across = tinyoled_cell_width(bench->frame.layout);
	unsigned int down = tinyoled_cell_height(bench->frame.layout);

	for (unsigned int y = 0; y < window->rows * down; y++) {
		for (unsigned int x = 0; x < window->columns * across; x++)
			set_pixel(&bench->frame, window->column * across + x,
				  window->row * down + y, prandom_u32_state(random) & 255);
	}
}

void bench_expect_frame(struct bench *bench)
{
	const struct tinyoled_frame *frame = &bench->frame;
	const u8 *levels = script_glass(bench->script);
	int right = bench->ram.view.right * (int)tinyoled_cell_width(frame->layout);
	struct kunit *test = bench->script->test;
	u8 brightest = sim_chip_glass(bench->script->chip)->brightest;
	int down = bench->ram.view.down;

	for (unsigned int y = 0; y < frame->height; y++) {
		for (unsigned int x = 0; x < frame->width; x++) {
			unsigned int glass_x = x, glass_y = y;
			unsigned int from_x = x - right, from_y = y - down;
			u8 level = from_x < frame->width && from_y < frame->height ?
				   level_at(frame, from_x, from_y) : 0;

			if (level && tinyoled_is_mono(frame->layout))
				level = brightest;
			if (bench->ram.view.inverted)
				level ^= brightest;

			to_client(frame, &glass_x, &glass_y);
			if (levels[glass_y * bench->panel.desc.width + glass_x] != level)
				KUNIT_FAIL_AND_ABORT(test, "pixel %u,%u is not %u", glass_x,
						     glass_y, level);
		}
	}

	kunit_kfree(test, levels);
}
