// SPDX-License-Identifier: GPL-2.0-only
/*
 * Alps EC35AH: a ring encoder with three phases and 30 detents a turn.
 */

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "ec35ah-decode.h"

#define EC35AH_DETENTS 30

/**
 * struct ec35ah - one knob
 * @input: its input device
 * @contacts: A, B and C; active means closed
 * @irqs: the interrupt of each contact
 * @axis: the code of the events
 * @steps: the range of an absolute axis
 * @relative: the axis is relative
 * @rollover: an absolute axis wraps
 * @lock: lets one handler at a time read the contacts, and protects the members below
 * @decoder: where the knob is
 * @position: the value of an absolute axis
 */
struct ec35ah {
	struct input_dev *input;
	struct gpio_descs *contacts;
	int irqs[EC35AH_CONTACTS];
	u32 axis;
	u32 steps;
	bool relative;
	bool rollover;

	struct mutex lock; /* see above */
	struct ec35ah_decoder decoder;
	int position;
};

static int ec35ah_sample(struct ec35ah *knob)
{
	struct gpio_descs *contacts = knob->contacts;
	unsigned long closed = 0;

	if (gpiod_get_array_value_cansleep(EC35AH_CONTACTS, contacts->desc, contacts->info,
					   &closed))
		return 0;

	return ec35ah_decode(&knob->decoder, closed);
}

/* Reads the present position. It reports no click, since it cannot tell how the knob got there. */
static void ec35ah_resync(struct ec35ah *knob)
{
	guard(mutex)(&knob->lock);

	knob->decoder = (struct ec35ah_decoder){};
	ec35ah_sample(knob);
}

static irqreturn_t ec35ah_interrupt(int irq, void *data)
{
	struct ec35ah *knob = data;
	int step, steps = knob->steps;

	guard(mutex)(&knob->lock);

	step = ec35ah_sample(knob);
	if (!step)
		return IRQ_HANDLED;

	if (knob->relative) {
		input_report_rel(knob->input, knob->axis, step);
	} else {
		if (knob->rollover)
			knob->position = (knob->position + step + steps) % steps;
		else
			knob->position = clamp(knob->position + step, 0, steps);
		input_report_abs(knob->input, knob->axis, knob->position);
	}
	input_sync(knob->input);

	return IRQ_HANDLED;
}

static int ec35ah_set_axis(struct ec35ah *knob, struct device *dev)
{
	u32 last_axis;

	knob->relative = device_property_read_bool(dev, "rotary-encoder,relative-axis");
	knob->rollover = device_property_read_bool(dev, "rotary-encoder,rollover");
	knob->steps = EC35AH_DETENTS;
	device_property_read_u32(dev, "rotary-encoder,steps", &knob->steps);
	device_property_read_u32(dev, "linux,axis", &knob->axis);

	last_axis = knob->relative ? REL_MAX : ABS_MISC;
	if (knob->axis > last_axis)
		return dev_err_probe(dev, -EINVAL, "linux,axis is %u, not 0 to %u\n", knob->axis,
				     last_axis);

	if (knob->relative) {
		input_set_capability(knob->input, EV_REL, knob->axis);
		return 0;
	}

	if (!knob->steps || knob->steps > U16_MAX)
		return dev_err_probe(dev, -EINVAL, "rotary-encoder,steps is %u, not 1 to %u\n",
				     knob->steps, U16_MAX);

	/* As in the kernel's rotary-encoder, an axis without rollover goes up to @steps. */
	input_set_abs_params(knob->input, knob->axis, 0, knob->steps - knob->rollover, 0, 0);

	return 0;
}

static int ec35ah_request_irq(struct ec35ah *knob, struct device *dev, unsigned int contact)
{
	int irq = gpiod_to_irq(knob->contacts->desc[contact]);

	if (irq < 0)
		return irq;

	knob->irqs[contact] = irq;

	return devm_request_threaded_irq(dev, irq, NULL, ec35ah_interrupt,
					 IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING | IRQF_ONESHOT,
					 "ec35ah", knob);
}

static void ec35ah_disable_wakeup(void *dev)
{
	device_init_wakeup(dev, false);
}

static int ec35ah_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ec35ah *knob;
	int ret;

	knob = devm_kzalloc(dev, sizeof(*knob), GFP_KERNEL);
	if (!knob)
		return -ENOMEM;

	platform_set_drvdata(pdev, knob);
	ret = devm_mutex_init(dev, &knob->lock);
	if (ret)
		return ret;

	knob->contacts = devm_gpiod_get_array(dev, NULL, GPIOD_IN);
	if (IS_ERR(knob->contacts))
		return dev_err_probe(dev, PTR_ERR(knob->contacts),
				     "cannot claim the contacts (gpios)\n");
	if (knob->contacts->ndescs != EC35AH_CONTACTS)
		return dev_err_probe(dev, -EINVAL, "gpios has %u lines, not A, B and C\n",
				     knob->contacts->ndescs);

	knob->input = devm_input_allocate_device(dev);
	if (!knob->input)
		return -ENOMEM;

	knob->input->name = "Alps EC35AH knob";
	knob->input->id.bustype = BUS_HOST;

	ret = ec35ah_set_axis(knob, dev);
	if (ret)
		return ret;

	ret = input_register_device(knob->input);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < EC35AH_CONTACTS; i++) {
		ret = ec35ah_request_irq(knob, dev, i);
		if (ret)
			return dev_err_probe(dev, ret, "no interrupt on contact %c\n", 'A' + i);
	}
	ec35ah_resync(knob);

	ret = device_init_wakeup(dev, device_property_read_bool(dev, "wakeup-source"));
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, ec35ah_disable_wakeup, dev);
}

static int ec35ah_suspend(struct device *dev)
{
	struct ec35ah *knob = dev_get_drvdata(dev);

	for (unsigned int i = 0; i < EC35AH_CONTACTS; i++) {
		if (device_may_wakeup(dev))
			enable_irq_wake(knob->irqs[i]);
		else
			disable_irq(knob->irqs[i]);
	}

	return 0;
}

static int ec35ah_resume(struct device *dev)
{
	struct ec35ah *knob = dev_get_drvdata(dev);

	/* If the knob can wake the system, its interrupts stayed on and no click was missed. */
	if (!device_may_wakeup(dev))
		ec35ah_resync(knob);

	for (unsigned int i = 0; i < EC35AH_CONTACTS; i++) {
		if (device_may_wakeup(dev))
			disable_irq_wake(knob->irqs[i]);
		else
			enable_irq(knob->irqs[i]);
	}

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ec35ah_pm_ops, ec35ah_suspend, ec35ah_resume);

static const struct of_device_id ec35ah_of_match[] = {
	{ .compatible = "alps,ec35ah" },
	{ }
};
MODULE_DEVICE_TABLE(of, ec35ah_of_match);

static struct platform_driver ec35ah_driver = {
	.driver = {
		.name = "ec35ah",
		.of_match_table = ec35ah_of_match,
		.pm = pm_sleep_ptr(&ec35ah_pm_ops),
	},
	.probe = ec35ah_probe,
};
module_platform_driver(ec35ah_driver);

MODULE_DESCRIPTION("Alps EC35AH ring encoder driver");
MODULE_LICENSE("GPL");
