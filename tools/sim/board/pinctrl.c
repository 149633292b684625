// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GPIOs' pull-ups, with the device tree binding of a Pi. Unlike on a Pi, no pin
 * has a pull-up at the start.
 */

#include <linux/of.h>
#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinconf.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/slab.h>

#include "board.h"

#define PULL_UP 2

static struct pinctrl_pin_desc pins[SIM_GPIOS];
static char names[SIM_GPIOS][8];
static unsigned long pulls[] = { 0, 1, PULL_UP };

static int get_groups_count(struct pinctrl_dev *pinctrl)
{
	return 0;
}

static const char *get_group_name(struct pinctrl_dev *pinctrl, unsigned int group)
{
	return NULL;
}

static int dt_node_to_map(struct pinctrl_dev *pinctrl, struct device_node *node,
			  struct pinctrl_map **maps, unsigned int *count)
{
	u32 numbers[SIM_GPIOS], pull = 0;
	int len = of_property_read_variable_u32_array(node, "brcm,pins", numbers, 1, SIM_GPIOS);

	of_property_read_u32(node, "brcm,pull", &pull);
	if (len < 0 || pull > PULL_UP)
		return -EINVAL;

	*maps = kcalloc(len, sizeof(**maps), GFP_KERNEL);
	if (!*maps)
		return -ENOMEM;

	for (int i = 0; i < len; i++) {
		(*maps)[i].type = PIN_MAP_TYPE_CONFIGS_PIN;
		(*maps)[i].data.configs = (struct pinctrl_map_configs){
			numbers[i] < SIM_GPIOS ? names[numbers[i]] : "none", &pulls[pull], 1,
		};
	}
	*count = len;

	return 0;
}

static void dt_free_map(struct pinctrl_dev *pinctrl, struct pinctrl_map *maps, unsigned int count)
{
	kfree(maps);
}

static int pin_config_set(struct pinctrl_dev *pinctrl, unsigned int pin, unsigned long *configs,
			  unsigned int count)
{
	sim_gpio_pull_up(pin, configs[0] == PULL_UP);

	return 0;
}

static const struct pinctrl_ops pinctrl_ops = {
	.get_groups_count = get_groups_count,
	.get_group_name = get_group_name,
	.dt_node_to_map = dt_node_to_map,
	.dt_free_map = dt_free_map,
};

static const struct pinconf_ops pinconf_ops = { .pin_config_set = pin_config_set };

static struct pinctrl_desc desc = {
	.name = "tinyoled-sim",
	.pins = pins,
	.npins = SIM_GPIOS,
	.pctlops = &pinctrl_ops,
	.confops = &pinconf_ops,
	.owner = THIS_MODULE,
};

int sim_pinctrl_register(struct device *dev)
{
	struct pinctrl_dev *pinctrl;
	int ret;

	for (unsigned int i = 0; i < SIM_GPIOS; i++) {
		snprintf(names[i], sizeof(names[i]), "gpio%u", i);
		pins[i] = (struct pinctrl_pin_desc)PINCTRL_PIN(i, names[i]);
	}

	ret = devm_pinctrl_register_and_init(dev, &desc, NULL, &pinctrl);
	if (ret)
		return ret;

	return pinctrl_enable(pinctrl);
}
