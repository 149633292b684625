// SPDX-License-Identifier: GPL-2.0-only
/*
 * Solomon SSD1362: 256x64 pixels of RAM in 16 grays, two to a byte. It is part
 * of tinyoled-ssd1327.ko.
 */

#include "ssd1327.h"

#define SSD1362_FADE		0x23
#define SSD1362_SCROLL_AREA	0xa3
#define SSD1362_IREF		0xad
#define SSD1362_GPIOS		0xb5
#define SSD1362_VP_CAPACITOR	0xbd

#define SSD1362_REMAP_SEG_SPLIT	BIT(6)
#define SSD1362_REMAP_SEG_SWAP	BIT(7)
#define SSD1362_IREF_EXTERNAL	0x8e
#define SSD1362_IREF_INTERNAL	0x9e

/**
 * struct ssd1362_glass - one maker's glass, with the arguments of that maker's init
 * @contrast: the first brightness
 * @phases: for %SSD1327_PHASES
 * @clock: for %SSD1327_CLOCK
 * @precharge_voltage: for %SSD1327_PRECHARGE_VOLTAGE
 * @vcomh: for %SSD1327_VCOMH
 * @swaps_pairs: the two pixels of a byte are wired the other way round
 * @internal_iref: it has no resistor on IREF
 * @lacks_capacitor: it has none on VP
 */
struct ssd1362_glass {
	u8 contrast;
	u8 phases;
	u8 clock;
	u8 precharge_voltage;
	u8 vcomh;
	bool swaps_pairs;
	bool internal_iref;
	bool lacks_capacitor;
};

static const char *const ssd1362_glass_names[] = {
	"winstar", "raystar", "futaba", "truly-2.8", "truly-3.12",
};

static const struct ssd1362_glass ssd1362_glasses[] = {
	{ 0x9f, 0x22, 0xa0, 0x1f, 0x07 },
	{ 0x2f, 0x22, 0xa0, 0x04, 0x07 },
	{ 0x87, 0x11, 0xf0, 0x04, 0x05, .internal_iref = true, .lacks_capacitor = true },
	{ 0xdf, 0x22, 0xa0, 0x10, 0x07, .swaps_pairs = true },
	{ 0xc9, 0x22, 0xa0, 0x04, 0x05, .swaps_pairs = true },
};

static int ssd1362_configure(struct tinyoled_panel *panel)
{
	int index = tinyoled_property_choice(panel, "tinyoled,glass", ssd1362_glass_names,
					     ARRAY_SIZE(ssd1362_glass_names));
	struct device *dev = panel->dev;
	struct ssd1362_glass *glass;

	if (index < 0)
		return index;

	glass = devm_kmemdup(dev, &ssd1362_glasses[index], sizeof(*glass), GFP_KERNEL);
	if (!glass)
		return -ENOMEM;

	glass->swaps_pairs ^= device_property_read_bool(dev, "tinyoled,swap-pairs");
	glass->internal_iref |= device_property_read_bool(dev, "solomon,internal-iref");
	glass->lacks_capacitor |= device_property_read_bool(dev, "tinyoled,no-vp-capacitor");
	panel->desc.brightness = glass->contrast;
	panel->priv = glass;

	return 0;
}

static int ssd1362_set_scroll_area(struct tinyoled_panel *panel, unsigned int top,
				   unsigned int rows)
{
	const u8 commands[] = { SSD1362_SCROLL_AREA, top, rows };

	return tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
}

static int ssd1362_init(struct tinyoled_panel *panel, enum tinyoled_init mode)
{
	static const u8 unlock[] = { SSD1327_LOCK, SSD1327_UNLOCKED };
	const struct ssd1362_glass *glass = panel->priv;
	const u8 commands[] = {
		SSD1362_FADE, 0,
		SSD1327_REMAP, SSD1327_REMAP_COLUMNS | SSD1362_REMAP_SEG_SPLIT |
			       SSD1362_REMAP_SEG_SWAP |
			       (glass->swaps_pairs ? 0 : SSD1327_REMAP_NIBBLES),
		SSD1327_OFFSET, 0,
		SSD1327_MULTIPLEX, panel->desc.height - 1,
		SSD1327_CORE_REGULATOR, 1,
		SSD1362_IREF, glass->internal_iref ? SSD1362_IREF_INTERNAL : SSD1362_IREF_EXTERNAL,
		SSD1327_PHASES, glass->phases,
		SSD1327_CLOCK, glass->clock,
		SSD1362_GPIOS, 0x0a,		/* both low, as after a reset */
		SSD1327_SECOND_PRECHARGE, 0x04,
		SSD1327_PRECHARGE_VOLTAGE, glass->precharge_voltage,
		SSD1362_VP_CAPACITOR, !glass->lacks_capacitor,
		SSD1327_VCOMH, glass->vcomh,
	};
	int ret;

	/* The chip has no no-op. These end any command, and then at least one is left to unlock. */
	ret = tinyoled_bus_write_rows(panel->bus, TINYOLED_COMMAND, unlock, sizeof(unlock),
				      DIV_ROUND_UP(TINYOLED_GRAYS, 2) + 1, 0);
	if (ret)
		return ret;

	if (mode != TINYOLED_INIT_REFRESH) {
		ret = ssd1327_set_lit(panel, false);
		if (ret)
			return ret;
	}

	ret = tinyoled_bus_commands(panel->bus, commands, sizeof(commands));
	if (ret)
		return ret;

	/* With this setting, the core sends the area that it has chosen. */
	if (panel->scroll == TINYOLED_SCROLL_ALL)
		return 0;

	return ssd1362_set_scroll_area(panel, 0, panel->desc.height);
}

static int ssd1362_release(struct tinyoled_panel *panel)
{
	int ret;

	ret = ssd1327_release(panel);
	if (ret)
		return ret;

	return ssd1362_set_scroll_area(panel, 0, panel->desc.height);
}

static const struct tinyoled_controller ssd1362_controller = {
	SSD1327_FAMILY,
	.configure = ssd1362_configure,
	.init = ssd1362_init,
	.set_scroll_area = ssd1362_set_scroll_area,
	.set_grays = ssd1327_set_grays,
	.gray_limits = { .first = { 1, 241 }, .step = { 1, 241 }, .last = { 141, 255 } },
	.release = ssd1362_release,
};

const struct tinyoled_panel_desc ssd1362_board = {
	.controller = &ssd1362_controller,
	.layout = TINYOLED_GRAY4,
	.width = 256,
	.height = 64,
	.ram_rows = 64,
	.unconfirmed.ram_rows = 64,
	.width_mm = 77,
	.height_mm = 19,
	.refresh_hz = 108,
	.max_spi_hz = 10000000,
	.max_i2c_hz = 400000,
	.max_brightness = 0xff,
	.logic_supply = "vdd",
	.drive_supply = "vcc",
	.timing = { .logic_on_ms = 50, .drive_off_ms = 100 },
};
