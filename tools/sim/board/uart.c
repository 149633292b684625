// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header's UART: a serdev controller if its node has a child, /dev/ttySIM0
 * if not. No model has a UART, so a jumper leads TX back to RX.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "board.h"

struct sim_uart {
	struct tty_driver *driver;
	struct tty_port port;
};

static int sim_uart_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void sim_uart_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static ssize_t sim_uart_write(struct tty_struct *tty, const u8 *bytes, size_t len)
{
	/* What the receiver has no room for is lost, as on a wire. */
	tty_insert_flip_string(tty->port, bytes, len);
	tty_flip_buffer_push(tty->port);

	return len;
}

static unsigned int sim_uart_write_room(struct tty_struct *tty)
{
	return PAGE_SIZE;
}

static const struct tty_operations sim_uart_ops = {
	.open = sim_uart_open,
	.close = sim_uart_close,
	.write = sim_uart_write,
	.write_room = sim_uart_write_room,
};

static const struct tty_port_operations sim_uart_port_ops;

static void release(struct sim_uart *uart)
{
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
	/* An echo would circle for ever. */
	uart->driver->init_termios.c_lflag &= ~ECHO;
	tty_set_operations(uart->driver, &sim_uart_ops);
	tty_port_init(&uart->port);
	uart->port.ops = &sim_uart_port_ops;
	platform_set_drvdata(pdev, uart);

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
