// SPDX-License-Identifier: GPL-2.0-only
/*
 * The UART of an ACM041B. It sends one message at a time, and keeps track of
 * the module's answers.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/serdev.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/wait.h>

#include "acm041b.h"

/* The baud rate may be a few per cent off, so an answer may seem to come this much too early. */
#define SLACK_US	4000

/* Once the device is being stopped, an effect gets this long to end. Any other message does. */
#define GRACE_MS	1000
/* A long wait looks this often whether it should stop. */
#define LOOK_MS		100

/* A module that never falls silent must not hold the bus for ever. */
#define MAX_SETTLE_ROUNDS 5

/**
 * struct acm041b_uart - a serial port with an ACM041B on it
 * @link: what the rest of the driver sees
 * @ops: the port's callbacks, which find this structure through it
 * @serdev: the port
 * @on_lost: is called after an answer that nothing asked for
 * @answers: woken by each answer
 * @lock: guards @awaiting, @heard and the bus's member "lost"
 * @awaiting: the last message has had no answer yet
 * @deadline: when that answer is overdue
 * @heard: when the last answer came, asked for or not
 */
struct acm041b_uart {
	struct acm041b_link link;
	struct serdev_device_ops ops;
	struct serdev_device *serdev;
	void (*on_lost)(struct device *dev);
	wait_queue_head_t answers;
	spinlock_t lock; /* see above */
	bool awaiting;
	ktime_t deadline;
	ktime_t heard;
};

static size_t acm041b_uart_receive(struct serdev_device *serdev, const u8 *bytes, size_t len)
{
	struct acm041b_uart *uart = container_of(serdev->ops, struct acm041b_uart, ops);

	spin_lock(&uart->lock);

	for (size_t i = 0; i < len; i++) {
		/* Any other byte is noise. */
		if (bytes[i] != ACM041B_ANSWER)
			continue;

		uart->heard = ktime_get();
		if (!uart->awaiting) {
			WRITE_ONCE(uart->link.bus.lost, -EPROTO);
			uart->on_lost(&serdev->dev);
		}
		WRITE_ONCE(uart->awaiting, false);
		wake_up(&uart->answers);
	}

	spin_unlock(&uart->lock);

	return len;
}

static ktime_t last_heard(struct acm041b_uart *uart)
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

	/* fsleep() would make each pause a quarter longer, and a frame has up to 35 of them. */
	if (us >= 0)
		usleep_range(us + 1, us + 50);
}

/*
 * An answer that comes before the last byte has left cannot belong to this
 * message. @sent is only calculated, and a virtual port may be faster than its
 * baud rate, so the port is asked before an answer is rejected.
 */
static bool came_too_early(struct acm041b_uart *uart, ktime_t heard, ktime_t sent)
{
	if (ktime_us_delta(sent, heard) < SLACK_US)
		return false;

	serdev_device_wait_until_sent(uart->serdev, HZ);

	return ktime_us_delta(sent, ktime_get()) < SLACK_US;
}

/*
 * Waits for the answer to the last message. Returns 0 or -ETIMEDOUT. If the device
 * is being stopped, it returns -ECANCELED after @grace_ms, and the answer stays due.
 */
static int await_answer(struct acm041b_uart *uart, unsigned int grace_ms)
{
	ktime_t give_up = KTIME_MAX;

	for (;;) {
		ktime_t now = ktime_get();

		scoped_guard(spinlock, &uart->lock) {
			if (!uart->awaiting)
				return 0;

			if (!ktime_before(now, uart->deadline)) {
				WRITE_ONCE(uart->awaiting, false);
				return -ETIMEDOUT;
			}
		}

		if (give_up == KTIME_MAX && READ_ONCE(uart->link.bus.stop_waiting))
			give_up = ktime_add_ms(now, grace_ms);
		if (!ktime_before(now, give_up))
			return -ECANCELED;

		wait_event_hrtimeout(uart->answers, !READ_ONCE(uart->awaiting),
				     min(ktime_sub(uart->deadline, now), ms_to_ktime(LOOK_MS)));
	}
}

static int acm041b_uart_ask(struct acm041b_link *link, size_t len, unsigned int patience_us)
{
	struct acm041b_uart *uart = container_of(link, struct acm041b_uart, link);
	unsigned int wire_us = acm041b_wire_us(len);
	struct tinyoled_bus *bus = &link->bus;
	ktime_t sent, heard;
	int queued, ret;

	/* The module may still be busy with an effect, and would drop the message. */
	if (await_answer(uart, 0) == -ECANCELED)
		return -ECANCELED;

	sleep_until(ktime_add_us(last_heard(uart), ACM041B_PAUSE_US));

	scoped_guard(spinlock, &uart->lock) {
		if (bus->lost)
			return bus->lost;
		uart->awaiting = true;
	}

	/* The message is queued in one piece, because the module may take a pause for its end. */
	sent = ktime_add_us(ktime_get(), wire_us);
	queued = serdev_device_write_buf(uart->serdev, bus->payload, len);
	bus->bytes += max(queued, 0);
	if (queued != len) {
		serdev_device_write_flush(uart->serdev);
		scoped_guard(spinlock, &uart->lock)
			uart->awaiting = false;
		return queued < 0 ? queued : -EIO;
	}

	uart->deadline = ktime_add_us(ktime_get(), wire_us + patience_us);
	ret = await_answer(uart, GRACE_MS);
	if (ret)
		return ret;

	heard = last_heard(uart);
	if (came_too_early(uart, heard, sent))
		return -EPROTO;

	return max(ktime_us_delta(heard, sent), 0);
}

static void acm041b_uart_settle(struct acm041b_link *link, unsigned int us)
{
	struct acm041b_uart *uart = container_of(link, struct acm041b_uart, link);
	ktime_t since = ktime_get();

	for (int i = 0; i < MAX_SETTLE_ROUNDS; i++) {
		sleep_until(ktime_add_us(since, us));
		if (!ktime_after(last_heard(uart), since))
			break;
		since = last_heard(uart);
	}

	spin_lock(&uart->lock);
	WRITE_ONCE(link->bus.lost, 0);
	spin_unlock(&uart->lock);
}

static void acm041b_uart_explain(struct tinyoled_bus *bus, int error)
{
	struct device *dev = &container_of(bus, struct acm041b_uart, link.bus)->serdev->dev;

	if (error == -ETIMEDOUT)
		dev_err(dev,
			"no answer on the UART: check wiring and power, and that neither the console nor Bluetooth has the port; retrying\n");
	else if (error == -EPROTO)
		dev_err(dev, "the module answered unasked, so it may have restarted; retrying\n");
	else
		dev_err(dev, "UART transfer failed (%pe); retrying\n", ERR_PTR(error));
}

static int acm041b_uart_set_line(struct serdev_device *serdev, unsigned int baud)
{
	unsigned int actual = serdev_device_set_baudrate(serdev, baud);

	if (abs_diff(actual, baud) > baud / 50)
		return dev_err_probe(&serdev->dev, -EINVAL, "the UART runs at %u baud, not %u\n",
				     actual, baud);

	serdev_device_set_flow_control(serdev, false);

	return serdev_device_set_parity(serdev, SERDEV_PARITY_NONE);
}

struct tinyoled_bus *acm041b_link_open(struct serdev_device *serdev,
				       void (*on_lost)(struct device *dev))
{
	struct device *dev = &serdev->dev;
	struct acm041b_uart *uart;
	int ret;

	uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
	if (!uart)
		return ERR_PTR(-ENOMEM);

	uart->link.bus.payload = devm_kmalloc(dev, ACM041B_BITMAP, GFP_KERNEL);
	if (!uart->link.bus.payload)
		return ERR_PTR(-ENOMEM);

	uart->link.bus.capacity = ACM041B_BITMAP;
	uart->link.ask = acm041b_uart_ask;
	uart->link.settle = acm041b_uart_settle;
	uart->link.bus.explain = acm041b_uart_explain;
	uart->ops.receive_buf = acm041b_uart_receive;
	uart->serdev = serdev;
	uart->on_lost = on_lost;
	init_waitqueue_head(&uart->answers);
	spin_lock_init(&uart->lock);
	serdev_device_set_client_ops(serdev, &uart->ops);

	ret = devm_serdev_device_open(dev, serdev);
	if (ret)
		return dev_err_ptr_probe(dev, ret, "cannot open the UART\n");

	ret = acm041b_uart_set_line(serdev, ACM041B_BAUD);
	if (ret)
		return ERR_PTR(ret);

	return &uart->link.bus;
}
