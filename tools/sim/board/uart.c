// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header's UART. It is a serdev controller if its node has a child, and
 * /dev/ttySIM0 if not. Bytes take as long as on a real line. If no part is plugged
 * in, /dev/ttySIM0 behaves as if a jumper connected TX to RX.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/kfifo.h>
#include <linux/kthread.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/timekeeping.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "board.h"

#define FIFO_BYTES	4096
#define BITS_PER_FRAME	10

/* Within a long message, the wire's thread wakes only this often. */
#define BATCH_NS	(10 * NSEC_PER_MSEC)

/**
 * struct wire_byte - a byte on its way
 * @end_ns: when its stop bit ends
 * @format: the line's settings at the time
 * @write_len: in the first byte of a write, the length of that write
 * @value: the byte
 */
struct wire_byte {
	u64 end_ns;
	struct sim_uart_format format;
	u16 write_len;
	u8 value;
};

/**
 * struct sim_uart - the port
 * @driver: its tty driver
 * @port: its tty port
 * @wire: the thread that carries bytes both ways
 * @lock: guards @fifo and @idle_ns
 * @fifo: what has been written and has not arrived
 * @idle_ns: when the last byte in @fifo will have arrived
 * @loopback: it is open as a tty and not by serdev, so TX is connected to RX
 * @losing: the present write is meant to fail, so its bytes are dropped
 */
struct sim_uart {
	struct tty_driver *driver;
	struct tty_port port;
	struct task_struct *wire;
	spinlock_t lock; /* see above */
	DECLARE_KFIFO(fifo, struct wire_byte, FIFO_BYTES);
	u64 idle_ns;
	bool loopback;
	bool losing;
};

static DECLARE_WAIT_QUEUE_HEAD(wire_wait);
static bool wire_woken, is_open;

/* Guarded by sim_lock */
static struct sim_uart *the_uart;

void sim_uart_wake(void)
{
	WRITE_ONCE(wire_woken, true);
	wake_up(&wire_wait);
}

bool sim_uart_is_open(void)
{
	return READ_ONCE(is_open);
}

/* As on a real line, a byte is lost if the receiver has no room for it. */
static void receive(struct sim_uart *uart, u8 byte)
{
	if (!sim_uart_is_open())
		return;

	tty_insert_flip_char(&uart->port, byte, TTY_NORMAL);
	tty_flip_buffer_push(&uart->port);
}

static bool take_arrived(struct sim_uart *uart, u64 now_ns, struct wire_byte *byte)
{
	bool arrived;

	spin_lock_irq(&uart->lock);
	arrived = kfifo_peek(&uart->fifo, byte) && byte->end_ns <= now_ns &&
		  kfifo_get(&uart->fifo, byte);
	spin_unlock_irq(&uart->lock);

	return arrived;
}

static void deliver(struct sim_uart *uart, struct sim_part *part, const struct wire_byte *byte)
{
	size_t len = byte->write_len;

	/* A UART cannot tell its host of a failure: the bytes are just gone. */
	if (len)
		uart->losing = sim_part_fails(part, &len);

	if (uart->losing)
		sim_chip_set_option(part->chip, "disturbed", "1", byte->end_ns);
	else
		sim_chip_uart_write(part->chip, &byte->format, byte->value, byte->end_ns);
}

/*
 * Passes on the bytes that have arrived by @now_ns, in both directions. Returns
 * when to call it next. The caller must hold sim_lock.
 */
u64 sim_uart_advance(u64 now_ns)
{
	struct sim_part *part = sim_part_at(SIM_UART, 0);
	struct sim_uart *uart = the_uart;
	u64 due_ns = U64_MAX;
	struct wire_byte byte;
	int answer;

	if (!uart)
		return due_ns;

	while (take_arrived(uart, now_ns, &byte)) {
		if (part)
			deliver(uart, part, &byte);
		else if (uart->loopback)
			receive(uart, byte.value);
	}

	if (part) {
		while ((answer = sim_chip_uart_read(part->chip, now_ns)) >= 0)
			receive(uart, answer);
		due_ns = sim_chip_uart_due(part->chip);
	}

	spin_lock_irq(&uart->lock);
	if (!kfifo_is_empty(&uart->fifo))
		due_ns = min3(max(due_ns, now_ns + BATCH_NS / 2), uart->idle_ns, now_ns + BATCH_NS);
	spin_unlock_irq(&uart->lock);

	return due_ns;
}

static int run_wire(void *unused)
{
	while (!kthread_should_stop()) {
		ktime_t wait = KTIME_MAX;
		u64 due_ns;

		WRITE_ONCE(wire_woken, false);
		scoped_guard(mutex, &sim_lock)
			due_ns = sim_uart_advance(ktime_get_ns());

		if (due_ns != U64_MAX)
			wait = max_t(s64, due_ns - ktime_get_ns(), 1);
		wait_event_interruptible_hrtimeout(wire_wait, READ_ONCE(wire_woken) ||
						   kthread_should_stop(), wait);
	}

	return 0;
}

static struct sim_uart *uart_of(struct tty_struct *tty)
{
	return container_of(tty->port, struct sim_uart, port);
}

static int sim_uart_open(struct tty_struct *tty, struct file *file)
{
	/* serdev opens its port without a file. */
	uart_of(tty)->loopback = file;
	WRITE_ONCE(is_open, true);

	return tty_port_open(tty->port, tty, file);
}

static void sim_uart_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
	WRITE_ONCE(is_open, tty_port_active(tty->port));
}

static ssize_t sim_uart_write(struct tty_struct *tty, const u8 *bytes, size_t len)
{
	struct sim_uart *uart = uart_of(tty);
	struct wire_byte byte = { .format = {
		.baud = tty_get_baud_rate(tty) ?: 1,
		.plain = (tty->termios.c_cflag & (CSIZE | CSTOPB | PARENB | CRTSCTS)) == CS8,
	} };
	u64 byte_ns = div_u64(BITS_PER_FRAME * (u64)NSEC_PER_SEC, byte.format.baud);

	scoped_guard(spinlock_irqsave, &uart->lock) {
		len = min_t(size_t, len, kfifo_avail(&uart->fifo));
		uart->idle_ns = max(uart->idle_ns, ktime_get_ns());
		for (size_t i = 0; i < len; i++) {
			uart->idle_ns += byte_ns;
			byte.end_ns = uart->idle_ns;
			byte.write_len = i ? 0 : len;
			byte.value = bytes[i];
			kfifo_put(&uart->fifo, byte);
		}
	}
	sim_uart_wake();

	return len;
}

static unsigned int sim_uart_write_room(struct tty_struct *tty)
{
	return kfifo_avail(&uart_of(tty)->fifo);
}

static void sim_uart_wait_until_sent(struct tty_struct *tty, int timeout)
{
	s64 left_ns = READ_ONCE(uart_of(tty)->idle_ns) - ktime_get_ns();

	if (left_ns > 0)
		fsleep(div_u64(left_ns, NSEC_PER_USEC) + 1);
}

/* Without this hook, the tty layer would refuse every change of the line's settings. */
static void sim_uart_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
}

static const struct tty_operations sim_uart_ops = {
	.set_termios = sim_uart_set_termios,
	.open = sim_uart_open,
	.close = sim_uart_close,
	.write = sim_uart_write,
	.write_room = sim_uart_write_room,
	.wait_until_sent = sim_uart_wait_until_sent,
};

static const struct tty_port_operations sim_uart_port_ops;

static void release(struct sim_uart *uart)
{
	scoped_guard(mutex, &sim_lock)
		the_uart = NULL;
	if (!IS_ERR_OR_NULL(uart->wire))
		kthread_stop(uart->wire);
	tty_driver_kref_put(uart->driver);
	tty_port_destroy(&uart->port);
}

static int sim_uart_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_uart *uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
	struct device *node;
	int ret;

	if (!uart)
		return -ENOMEM;

	uart->driver = tty_alloc_driver(1, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(uart->driver))
		return PTR_ERR(uart->driver);

	uart->driver->name = "ttySIM";
	uart->driver->type = TTY_DRIVER_TYPE_SERIAL;
	uart->driver->init_termios = tty_std_termios;
	uart->driver->init_termios.c_cflag |= CLOCAL;
	/* With TX connected to RX, an echoed byte would be echoed again for ever. */
	uart->driver->init_termios.c_lflag &= ~ECHO;
	tty_set_operations(uart->driver, &sim_uart_ops);
	tty_port_init(&uart->port);
	uart->port.ops = &sim_uart_port_ops;
	platform_set_drvdata(pdev, uart);

	spin_lock_init(&uart->lock);
	INIT_KFIFO(uart->fifo);
	scoped_guard(mutex, &sim_lock)
		the_uart = uart;
	uart->wire = kthread_run(run_wire, NULL, "tinyoled-sim-uart");
	if (IS_ERR(uart->wire)) {
		ret = PTR_ERR(uart->wire);
		goto release;
	}

	ret = tty_register_driver(uart->driver);
	if (ret)
		goto release;

	node = tty_port_register_device_attr_serdev(&uart->port, uart->driver, 0, dev, dev,
						    NULL, NULL);
	ret = PTR_ERR_OR_ZERO(node);
	if (!ret)
		return 0;

	tty_unregister_driver(uart->driver);
release:
	release(uart);

	return ret;
}

static void sim_uart_remove(struct platform_device *pdev)
{
	struct sim_uart *uart = platform_get_drvdata(pdev);

	tty_port_unregister_device(&uart->port, uart->driver, 0);
	tty_unregister_driver(uart->driver);
	release(uart);
}

static const struct of_device_id sim_uart_of_match[] = {
	{ .compatible = "tinyoled,sim-uart" },
	{ }
};

struct platform_driver sim_uart_driver = {
	.driver = {
		.name = "tinyoled-sim-uart",
		.of_match_table = sim_uart_of_match,
		/* An open tty pins the module, but would not survive an unbind. */
		.suppress_bind_attrs = true,
	},
	.probe = sim_uart_probe,
	.remove = sim_uart_remove,
};
