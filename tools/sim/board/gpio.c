// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header's GPIOs. As on a Pi, each one floats until it is first driven, and
 * keeps its level when its driver releases it. An input is high only while it is
 * pulled up and no part connects it to ground.
 */

#include <linux/cleanup.h>
#include <linux/gpio/driver.h>
#include <linux/irq_work.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "board.h"
#include "compat.h"

static enum sim_level levels[SIM_GPIOS] = { [0 ... SIM_GPIOS - 1] = SIM_FLOATING };

static u32 pulled_up, grounded[SIM_GROUNDERS];

/* A bit for each line. Interrupts cannot take sim_lock, so these have a lock of their own. */
static struct {
	u32 high;
	u32 unmasked;
	u32 on_rise;
	u32 on_fall;
	u32 on_high;
	u32 on_low;
	u32 latched;
	struct gpio_chip *chip;
} lines;
static DEFINE_RAW_SPINLOCK(lines_lock);

static void raise_interrupts(struct irq_work *work)
{
	struct gpio_chip *chip;
	unsigned long pending;
	unsigned int gpio;

	scoped_guard(raw_spinlock_irqsave, &lines_lock) {
		pending = (lines.on_high & lines.high) | (lines.on_low & ~lines.high);
		pending = (pending | lines.latched) & lines.unmasked;
		chip = lines.chip;
	}

	for_each_set_bit(gpio, &pending, SIM_GPIOS)
		generic_handle_domain_irq_safe(chip->irq.domain, gpio);
}

static struct irq_work interrupt = IRQ_WORK_INIT_HARD(raise_interrupts);

static void update_lines(void)
{
	u32 high = pulled_up & ~grounded[SIM_BY_TOUCH] & ~grounded[SIM_BY_KNOB] &
		   ~grounded[SIM_BY_BUTTONS];

	lockdep_assert_held(&sim_lock);

	for (unsigned int gpio = 0; gpio < SIM_GPIOS; gpio++) {
		if (levels[gpio] != SIM_FLOATING)
			high = levels[gpio] == SIM_HIGH ? high | BIT(gpio) : high & ~BIT(gpio);
	}

	raw_spin_lock_irq(&lines_lock);
	if ((high ^ lines.high) & lines.unmasked)
		irq_work_queue(&interrupt);
	lines.latched |= high & ~lines.high & lines.on_rise;
	lines.latched |= ~high & lines.high & lines.on_fall;
	lines.high = high;
	raw_spin_unlock_irq(&lines_lock);
}

void sim_gpio_ground(enum sim_grounder part, u32 gpios)
{
	grounded[part] = gpios;
	update_lines();
}

void sim_gpio_pull_up(unsigned int gpio, bool on)
{
	guard(mutex)(&sim_lock);

	pulled_up = on ? pulled_up | BIT(gpio) : pulled_up & ~BIT(gpio);
	update_lines();
}

bool sim_gpio_is_pulled_up(unsigned int gpio)
{
	return pulled_up & BIT(gpio);
}

enum sim_level sim_gpio_level(unsigned int gpio)
{
	lockdep_assert_held(&sim_lock);

	return levels[gpio];
}

static int drive(unsigned int gpio, enum sim_level level)
{
	guard(mutex)(&sim_lock);

	levels[gpio] = level;
	update_lines();
	sim_parts_follow_gpios();
	sim_inputs_follow_gpios();

	return 0;
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int gpio)
{
	return READ_ONCE(levels[gpio]) == SIM_FLOATING ? GPIO_LINE_DIRECTION_IN :
							 GPIO_LINE_DIRECTION_OUT;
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
	return READ_ONCE(lines.high) >> gpio & 1;
}

static GPIO_SET_RESULT sim_gpio_set(struct gpio_chip *chip, unsigned int gpio, int value)
{
	/* Setting the value of an input has no effect. */
	if (sim_gpio_get_direction(chip, gpio) == GPIO_LINE_DIRECTION_OUT)
		sim_gpio_direction_output(chip, gpio, value);

	return GPIO_SET_DONE;
}

static void assign_line(u32 *bits, const struct irq_data *data, bool on)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&lines_lock, flags);
	*bits = on ? *bits | BIT(data->hwirq) : *bits & ~BIT(data->hwirq);
	raw_spin_unlock_irqrestore(&lines_lock, flags);
}

static void sim_irq_ack(struct irq_data *data)
{
	assign_line(&lines.latched, data, false);
}

static void sim_irq_mask(struct irq_data *data)
{
	assign_line(&lines.unmasked, data, false);
	gpiochip_disable_irq(irq_data_get_irq_chip_data(data), data->hwirq);
}

static void sim_irq_unmask(struct irq_data *data)
{
	gpiochip_enable_irq(irq_data_get_irq_chip_data(data), data->hwirq);
	assign_line(&lines.unmasked, data, true);
	irq_work_queue(&interrupt);
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	assign_line(&lines.on_rise, data, type & IRQ_TYPE_EDGE_RISING);
	assign_line(&lines.on_fall, data, type & IRQ_TYPE_EDGE_FALLING);
	assign_line(&lines.on_high, data, type & IRQ_TYPE_LEVEL_HIGH);
	assign_line(&lines.on_low, data, type & IRQ_TYPE_LEVEL_LOW);
	sim_irq_ack(data);
	irq_set_handler_locked(data,
			       type & IRQ_TYPE_EDGE_BOTH ? handle_edge_irq : handle_level_irq);

	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "tinyoled-sim",
	.irq_ack = sim_irq_ack,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static void finish_interrupts(void *unused)
{
	irq_work_sync(&interrupt);
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	struct gpio_chip *chip = devm_kzalloc(&pdev->dev, sizeof(*chip), GFP_KERNEL);
	int ret;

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

	gpio_irq_chip_set_chip(&chip->irq, &sim_irq_chip);
	chip->irq.handler = handle_bad_irq;

	lines.chip = chip;
	scoped_guard(mutex, &sim_lock) {
		for (unsigned int gpio = 0; gpio < SIM_GPIOS; gpio++)
			levels[gpio] = SIM_FLOATING;
		pulled_up = 0;
		update_lines();
	}

	ret = sim_pinctrl_register(&pdev->dev);
	if (ret)
		return ret;

	ret = devm_gpiochip_add_data(&pdev->dev, chip, NULL);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(&pdev->dev, finish_interrupts, NULL);
	if (ret)
		return ret;

	return sim_report_at_power_off(&pdev->dev);
}

static const struct of_device_id sim_gpio_of_match[] = {
	{ .compatible = "tinyoled,sim-gpio" },
	{ }
};

struct platform_driver sim_gpio_driver = {
	.driver = { .name = "tinyoled-sim-gpio", .of_match_table = sim_gpio_of_match },
	.probe = sim_gpio_probe,
};
