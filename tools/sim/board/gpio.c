// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header's GPIOs. Like a Pi's, each floats until it is first driven, and
 * keeps its level when its user lets go.
 */

#include <linux/cleanup.h>
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "board.h"
#include "compat.h"

static enum sim_level levels[SIM_GPIOS] = { [0 ... SIM_GPIOS - 1] = SIM_FLOATING };

enum sim_level sim_gpio_level(unsigned int gpio)
{
	lockdep_assert_held(&sim_lock);

	return levels[gpio];
}

static int drive(unsigned int gpio, enum sim_level level)
{
	guard(mutex)(&sim_lock);

	levels[gpio] = level;
	sim_parts_follow_gpios();

	return 0;
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int gpio)
{
	guard(mutex)(&sim_lock);

	return levels[gpio] == SIM_FLOATING ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int sim_gpio_direction_input(struct gpio_chip *chip, unsigned int gpio)
{
	return drive(gpio, SIM_FLOATING);
}

static int sim_gpio_direction_output(struct gpio_chip *chip, unsigned int gpio, int value)
{
	return drive(gpio, value ? SIM_HIGH : SIM_LOW);
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int gpio)
{
	guard(mutex)(&sim_lock);

	return levels[gpio] == SIM_HIGH;
}

static GPIO_SET_RESULT sim_gpio_set(struct gpio_chip *chip, unsigned int gpio, int value)
{
	/* Setting an input drives nothing. */
	if (sim_gpio_get_direction(chip, gpio) == GPIO_LINE_DIRECTION_OUT)
		sim_gpio_direction_output(chip, gpio, value);

	return GPIO_SET_DONE;
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	struct gpio_chip *chip = devm_kzalloc(&pdev->dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;

	chip->label = "tinyoled-sim";
	chip->parent = &pdev->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = SIM_GPIOS;
	chip->can_sleep = true;
	chip->get_direction = sim_gpio_get_direction;
	chip->direction_input = sim_gpio_direction_input;
	chip->direction_output = sim_gpio_direction_output;
	chip->get = sim_gpio_get;
	chip->set = sim_gpio_set;

	return devm_gpiochip_add_data(&pdev->dev, chip, NULL);
}

static const struct of_device_id sim_gpio_of_match[] = {
	{ .compatible = "tinyoled,sim-gpio" },
	{ }
};

struct platform_driver sim_gpio_driver = {
	.driver = { .name = "tinyoled-sim-gpio", .of_match_table = sim_gpio_of_match },
	.probe = sim_gpio_probe,
};
