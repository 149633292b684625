// SPDX-License-Identifier: GPL-2.0-only
/*
 * UART: one message at a time, each answered with one byte.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/serdev.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/wait.h>

#include "bus.h"

/* A baud rate may be a few per cent off, so only an answer that is this early is too early. */
#define SLACK_US	4000

/* A module that never falls silent must not hold the bus for ever. */
#define MAX_SETTLE_ROUNDS 5

/**
 * struct uart_bus - a serial port
 * @bus: what the rest of the driver sees
 * @ops: the port's callbacks; they find this structure through it
 * @serdev: the port
 * @protocol: how the module talks
 * @on_unprompted: see tinyoled_uart_bus()
 * @answers: woken by each answer
 * @lock: guards @owed, @heard and the bus's @unprompted
 * @owed: the last message has had no answer yet
 * @heard: when the last answer came, prompted or not
 */
struct uart_bus {
	struct tinyoled_bus bus;
	struct serdev_device_ops ops;
	struct serdev_device *serdev;
	const struct tinyoled_uart_protocol *protocol;
	void (*on_unprompted)(struct device *dev);
	wait_queue_head_t answers;
	spinlock_t lock; /* see above */
	bool owed;
	ktime_t heard;
};

static size_t uart_bus_receive(struct serdev_device *serdev, const u8 *bytes, size_t len)
{
	struct uart_bus *uart = container_of(serdev->ops, struct uart_bus, ops);

	spin_lock(&uart->lock);

	/* Any other byte is noise. */
	for (size_t i = 0; i < len; i++) {
		if (bytes[i] != uart->protocol->answer)
			continue;

		uart->heard = ktime_get();
		if (!uart->owed) {
			WRITE_ONCE(uart->bus.unprompted, true);
			uart->on_unprompted(&serdev->dev);
		}
		WRITE_ONCE(uart->owed, false);
		wake_up(&uart->answers);
	}

	spin_unlock(&uart->lock);

	return len;
}

static ktime_t last_heard(struct uart_bus *uart)
{
	ktime_t heard;

	spin_lock(&uart->lock);
	heard = uart->heard;
	spin_unlock(&uart->lock);

	return heard;
}

static void sleep_until(ktime_t time)
{
	s64 us = ktime_us_delta(time, ktime_get());

	/* fsleep() would add a quarter, to each of up to 35 pauses a frame. */
	if (us >= 0)
		usleep_range(us + 1, us + 50);
}

/*
 * An answer before the last byte has left is no answer to this message. The
 * port has the last word on when that was, since it need not be a real wire.
 */
static bool came_too_early(struct uart_bus *uart, ktime_t heard, ktime_t sent)
{
	if (ktime_us_delta(sent, heard) < SLACK_US)
		return false;

	serdev_device_wait_until_sent(uart->serdev, HZ);

	return ktime_us_delta(sent, ktime_get()) < SLACK_US;
}

static int uart_bus_ask(struct tinyoled_bus *bus, size_t len, unsigned int patience_us)
{
	struct uart_bus *uart = container_of(bus, struct uart_bus, bus);
	unsigned int wire_us = tinyoled_uart_wire_us(uart->protocol, len);
	ktime_t sent, heard;
	bool answered;
	int queued;

	sleep_until(ktime_add_us(last_heard(uart), uart->protocol->pause_us));

	scoped_guard(spinlock, &uart->lock) {
		if (bus->unprompted)
			return -EPROTO;
		uart->owed = true;
	}

	/* In one piece, since a pause may end a message. */
	sent = ktime_add_us(ktime_get(), wire_us);
	queued = serdev_device_write_buf(uart->serdev, bus->payload, len);
	bus->bytes += max(queued, 0);
	if (queued == len)
		wait_event_hrtimeout(uart->answers, !READ_ONCE(uart->owed),
				     ktime_add_us(0, wire_us + patience_us));

	scoped_guard(spinlock, &uart->lock) {
		answered = !uart->owed;
		heard = uart->heard;
		uart->owed = false;
	}

	if (queued != len) {
		serdev_device_write_flush(uart->serdev);
		return queued < 0 ? queued : -EIO;
	}

	if (!answered)
		return -ETIMEDOUT;

	return came_too_early(uart, heard, sent) ? -EPROTO : max(ktime_us_delta(heard, sent), 0);
}

static void uart_bus_settle(struct tinyoled_bus *bus, unsigned int us)
{
	struct uart_bus *uart = container_of(bus, struct uart_bus, bus);
	ktime_t since = ktime_get();

	for (int i = 0; i < MAX_SETTLE_ROUNDS; i++) {
		sleep_until(ktime_add_us(since, us));
		if (!ktime_after(last_heard(uart), since))
			break;
		since = last_heard(uart);
	}

	spin_lock(&uart->lock);
	WRITE_ONCE(bus->unprompted, false);
	spin_unlock(&uart->lock);
}

static void uart_bus_explain(struct tinyoled_bus *bus, int error)
{
	struct device *dev = &container_of(bus, struct uart_bus, bus)->serdev->dev;

	if (error == -ETIMEDOUT)
		dev_err(dev,
			"no answer on the UART: check wiring and power, and that neither the console nor Bluetooth has the port; retrying\n");
	else if (error == -EPROTO)
		dev_err(dev, "the module answered unasked, so it may have restarted; retrying\n");
	else
		dev_err(dev, "UART transfer failed (%pe); retrying\n", ERR_PTR(error));
}

static int uart_bus_set_line(struct serdev_device *serdev, unsigned int baud)
{
	unsigned int actual = serdev_device_set_baudrate(serdev, baud);

	if (abs_diff(actual, baud) > baud / 50)
		return dev_err_probe(&serdev->dev, -EINVAL, "the UART runs at %u baud, not %u\n",
				     actual, baud);

	serdev_device_set_flow_control(serdev, false);

	return serdev_device_set_parity(serdev, SERDEV_PARITY_NONE);
}

struct tinyoled_bus *tinyoled_uart_bus(struct serdev_device *serdev,
				       const struct tinyoled_uart_protocol *protocol,
				       size_t longest_write,
				       void (*on_unprompted)(struct device *dev))
{
	struct device *dev = &serdev->dev;
	struct uart_bus *uart;
	int ret;

	uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
	if (!uart)
		return ERR_PTR(-ENOMEM);

	uart->bus.payload = devm_kmalloc(dev, longest_write, GFP_KERNEL);
	if (!uart->bus.payload)
		return ERR_PTR(-ENOMEM);

	uart->bus.capacity = longest_write;
	uart->bus.ask = uart_bus_ask;
	uart->bus.settle = uart_bus_settle;
	uart->bus.explain = uart_bus_explain;
	uart->ops.receive_buf = uart_bus_receive;
	uart->serdev = serdev;
	uart->protocol = protocol;
	uart->on_unprompted = on_unprompted;
	init_waitqueue_head(&uart->answers);
	spin_lock_init(&uart->lock);
	serdev_device_set_client_ops(serdev, &uart->ops);

	ret = devm_serdev_device_open(dev, serdev);
	if (ret)
		return dev_err_ptr_probe(dev, ret, "cannot open the UART\n");

	ret = uart_bus_set_line(serdev, protocol->baud);

	return ret ? ERR_PTR(ret) : &uart->bus;
}
