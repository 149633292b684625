// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's own UART code, on a port that delivers seeded random noise and answers.
 *
 * The port delivers a reply before its write returns, so a slow host changes no result.
 */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/pm_runtime.h>

/* The driver does not export this code, so the test has its own copy. */
#include "display/panels/acm041b-link.c"
#include "random.h"

/**
 * struct port - a serial port, and the link on it
 * @random: the dice
 * @serdev: the device on the port
 * @link: the code under test
 * @answers: how many answers the next write gets
 * @room: how many bytes a write takes at most
 * @written: how many bytes it has taken
 * @flushes: how often the link has thrown queued bytes away
 * @alarms: how often the link has reported an answer that nothing asked for
 * @replied: when the last reply had been delivered
 * @idle: when the last byte will have left
 */
struct port {
	struct rnd_state random;
	struct serdev_device *serdev;
	struct acm041b_link *link;
	unsigned int answers;
	size_t room;
	size_t written;
	unsigned int flushes;
	unsigned int alarms;
	ktime_t replied;
	ktime_t idle;
};

/* Delivers other bytes with @answers times 'E' among them, in pieces of any size. */
static void deliver(struct port *port, unsigned int answers)
{
	size_t len = 0, piece;
	u8 bytes[64];

	for (unsigned int i = 0; i <= answers; i++) {
		for (unsigned int noise = random_between(&port->random, 0, 12); noise; noise--)
			bytes[len++] = 'E' + random_between(&port->random, 1, 255);
		if (i < answers)
			bytes[len++] = 'E';
	}

	for (size_t done = 0; done < len; done += piece) {
		piece = random_between(&port->random, 1, len - done);
		piece = port->serdev->ops->receive_buf(port->serdev, bytes + done, piece);
	}
}

static ssize_t port_write(struct serdev_controller *controller, const u8 *bytes, size_t len)
{
	struct port *port = serdev_controller_get_drvdata(controller);

	len = min(len, port->room);
	port->written += len;
	port->idle = ktime_add_us(ktime_get(), len * 87);
	deliver(port, port->answers);
	port->replied = ktime_get();

	return len;
}

static void port_flush(struct serdev_controller *controller)
{
	struct port *port = serdev_controller_get_drvdata(controller);

	port->flushes++;
}

static void port_wait_until_sent(struct serdev_controller *controller, long timeout)
{
	struct port *port = serdev_controller_get_drvdata(controller);

	while (ktime_before(ktime_get(), port->idle))
		fsleep(1000);
}

static int port_open(struct serdev_controller *controller)
{
	return 0;
}

static int port_set_parity(struct serdev_controller *controller, enum serdev_parity parity)
{
	return 0;
}

static unsigned int port_set_baudrate(struct serdev_controller *controller, unsigned int baud)
{
	return baud;
}

static const struct serdev_controller_ops port_ops = {
	.write_buf = port_write,
	.write_flush = port_flush,
	.wait_until_sent = port_wait_until_sent,
	.open = port_open,
	.set_parity = port_set_parity,
	.set_baudrate = port_set_baudrate,
};

static void count_alarm(struct device *dev)
{
	struct port *port = serdev_controller_get_drvdata(to_serdev_device(dev)->ctrl);

	port->alarms++;
}

static void put_controller(void *data)
{
	struct serdev_controller *controller = data;

	pm_runtime_disable(&controller->dev);
	serdev_controller_put(controller);
}

KUNIT_DEFINE_ACTION_WRAPPER(put_serdev, serdev_device_put, struct serdev_device *);

static int port_init(struct kunit *test)
{
	struct device *host = kunit_device_register(test, "port");
	struct serdev_controller *controller;
	struct tinyoled_bus *bus;
	struct port *port;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, host);
	controller = serdev_controller_alloc(host, host, sizeof(*port));
	KUNIT_ASSERT_NOT_NULL(test, controller);
	controller->ops = &port_ops;
	pm_runtime_enable(&controller->dev);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_controller, controller), 0);

	port = serdev_controller_get_drvdata(controller);
	port->serdev = serdev_device_alloc(controller);
	KUNIT_ASSERT_NOT_NULL(test, port->serdev);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_serdev, port->serdev), 0);

	bus = acm041b_link_open(port->serdev, count_alarm);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bus);
	port->link = container_of(bus, struct acm041b_link, bus);
	prandom_seed_state(&port->random, 69);
	test->priv = port;

	return 0;
}

/* Sends a short message, which gets no answer, one or two. Returns how many were too many. */
static unsigned int exchange(struct kunit *test, struct port *port, bool lost)
{
	size_t len = random_between(&port->random, 1, 20), before = port->written;
	unsigned int flushes = port->flushes;
	int ret;

	port->answers = random_between(&port->random, 1, 6) / 3;
	port->room = random_between(&port->random, 0, 7) ? len : len - 1;
	ret = port->link->ask(port->link, len, 100);

	KUNIT_ASSERT_EQ(test, port->written - before, lost ? 0 : port->room);
	KUNIT_ASSERT_EQ(test, port->flushes - flushes, !lost && port->room < len);
	if (lost)
		KUNIT_ASSERT_EQ(test, ret, -EPROTO);
	else if (port->room < len)
		KUNIT_ASSERT_EQ(test, ret, -EIO);
	else if (!port->answers)
		KUNIT_ASSERT_EQ(test, ret, -ETIMEDOUT);
	else
		KUNIT_ASSERT_GE(test, ret, 0);

	return !lost && port->answers == 2;
}

/* Noise changes nothing. One answer too many stops all messages until the link has settled. */
static void noise_and_strays_test(struct kunit *test)
{
	struct port *port = test->priv;
	unsigned int alarms = 0;
	bool lost = false;

	for (unsigned int step = 0; step < 1000; step++) {
		unsigned int choice = random_between(&port->random, 0, 9), strays = 0;

		if (choice < 5) {
			strays = exchange(test, port, lost);
		} else if (choice < 7) {
			strays = random_between(&port->random, 0, 5) / 4;
			deliver(port, strays);
		} else {
			port->link->settle(port->link, 0);
			lost = false;
		}

		alarms += strays;
		lost |= strays;
		KUNIT_ASSERT_EQ(test, port->alarms, alarms);
		KUNIT_ASSERT_EQ(test, port->link->bus.lost, lost ? -EPROTO : 0);
		KUNIT_ASSERT_EQ(test, port->link->bus.bytes, port->written);
	}
}

static void early_answer_test(struct kunit *test)
{
	struct port *port = test->priv;
	ktime_t started;
	int ret;

	port->answers = 1;
	port->room = ACM041B_BITMAP;

	/* A bitmap takes 89 ms. If the host has stalled, the answer was not early after all. */
	do {
		started = ktime_get();
		ret = port->link->ask(port->link, ACM041B_BITMAP, 100);
	} while (ktime_ms_delta(port->replied, started) > 50);

	KUNIT_EXPECT_EQ(test, ret, -EPROTO);
}

static struct kunit_case acm041b_link_tests[] = {
	KUNIT_CASE_SLOW(noise_and_strays_test),
	KUNIT_CASE(early_answer_test),
	{ }
};

static struct kunit_suite acm041b_link_suite = {
	.name = "acm041b-link",
	.init = port_init,
	.test_cases = acm041b_link_tests,
};

kunit_test_suite(acm041b_link_suite);
