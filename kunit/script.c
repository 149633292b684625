// SPDX-License-Identifier: GPL-2.0-only

#include <linux/hex.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "script.h"

static const char *const pin_names[] = {
	[SIM_PIN_LOGIC] = "logic",
	[SIM_PIN_VCC] = "vcc",
	[SIM_PIN_VBAT] = "vbat",
	[SIM_PIN_RESET] = "reset",
};

KUNIT_DEFINE_ACTION_WRAPPER(destroy_chip, sim_chip_destroy, struct sim_chip *);

void *test_allocate(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

static char *copy(struct kunit *test, const char *text)
{
	return memcpy(test_allocate(test, strlen(text) + 1), text, strlen(text));
}

static char *next_word(char **text)
{
	char *word;

	do {
		word = strsep(text, " ");
	} while (word && !*word);

	return word;
}

static bool is_number(const char *word, const char *key, unsigned int *number)
{
	size_t len = str_has_prefix(word, key);

	return len && word[len] == '=' && !kstrtouint(word + len + 1, 0, number);
}

struct script *script_start(struct kunit *test, const char *model_name, const char *wiring_words)
{
	const struct sim_model *model = sim_find_model(model_name);
	struct script *script = test_allocate(test, sizeof(*script));
	char *word, *rest = copy(test, wiring_words);
	struct sim_wiring wiring;

	KUNIT_ASSERT_NOT_NULL(test, model);
	wiring = sim_usual_wiring(model);
	while ((word = next_word(&rest))) {
		int pin = match_string(pin_names, ARRAY_SIZE(pin_names), word);

		if (pin >= 0)
			wiring.pins[pin] = SIM_SWITCHED;
		else if (!strcmp(word, "no-vbat"))
			wiring.pins[SIM_PIN_VBAT] = SIM_TIED_LOW;
		else if (!strcmp(word, "fixed-vcc"))
			wiring.pins[SIM_PIN_VCC] = SIM_TIED_HIGH;
		else
			KUNIT_ASSERT_TRUE(test, is_number(word, "mv", &wiring.vbat_mv));
	}

	script->test = test;
	script->spi.hz = 100000;
	script->i2c_hz = 100000;
	script->uart = (struct sim_uart_format){ .baud = 115200, .plain = true };
	script->chip = sim_chip_create(model, &wiring, 0);
	KUNIT_ASSERT_NOT_NULL(test, script->chip);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, destroy_chip, script->chip), 0);

	return script;
}

void script_end(struct script *script)
{
	kunit_release_action(script->test, destroy_chip, script->chip);
}

void script_send_spi(struct script *script, enum sim_level dc, const u8 *bytes, size_t len)
{
	script->spi.dc = dc;
	sim_chip_spi_write(script->chip, &script->spi, bytes, len, script->now_ns);
}

void script_send_uart(struct script *script, const u8 *bytes, size_t len)
{
	u64 byte_ns = div_u64(10ULL * NSEC_PER_SEC, script->uart.baud);

	for (size_t i = 0; i < len; i++) {
		script->now_ns += byte_ns;
		sim_chip_uart_write(script->chip, &script->uart, bytes[i], script->now_ns);
	}
}

bool script_await_uart(struct script *script, u64 ns)
{
	u64 end_ns = script->now_ns + ns;

	while (sim_chip_uart_read(script->chip, script->now_ns) < 0) {
		if (script->now_ns == end_ns)
			return false;
		script->now_ns = min(sim_chip_uart_due(script->chip), end_ns);
	}

	return true;
}

static void run_option(struct script *script, char *value)
{
	const char *key = strsep(&value, "=");

	KUNIT_ASSERT_EQ(script->test,
			sim_chip_set_option(script->chip, key, value, script->now_ns), 0);
}

static void run_bytes(struct script *script, const char *word)
{
	const char *digits = strchr(word, ':') ? strchr(word, ':') + 1 : word;
	size_t len = strlen(digits) / 2;
	u8 *bytes = test_allocate(script->test, 1024);

	KUNIT_ASSERT_TRUE_MSG(script->test, len && len <= 1024 && !digits[2 * len] &&
			      !hex2bin(bytes, digits, len), "bad word '%s'", word);

	if (str_has_prefix(word, "i2c:"))
		sim_chip_i2c_write(script->chip, script->i2c_hz, bytes, len, script->now_ns);
	else if (str_has_prefix(word, "uart:"))
		script_send_uart(script, bytes, len);
	else if (str_has_prefix(word, "bitmap:"))
		script_send_uart(script, bytes, 1024);
	else if (str_has_prefix(word, "d:"))
		script_send_spi(script, SIM_HIGH, bytes, len);
	else if (str_has_prefix(word, "float:"))
		script_send_spi(script, SIM_FLOATING, bytes, len);
	else
		script_send_spi(script, SIM_LOW, bytes, len);

	kunit_kfree(script->test, bytes);
}

static void run_word(struct script *script, char *word)
{
	unsigned int number;

	for (enum sim_pin pin = 0; pin < SIM_PINS; pin++) {
		if (is_number(word, pin_names[pin], &number)) {
			sim_chip_set_pin(script->chip, pin, number, script->now_ns);
			return;
		}
	}

	if (is_number(word, "us", &number)) {
		script->now_ns += (u64)number * NSEC_PER_USEC;
	} else if (is_number(word, "ns", &number)) {
		script->now_ns += number;
	} else if (is_number(word, "hz", &number)) {
		script->spi.hz = number;
		script->i2c_hz = number;
	} else if (is_number(word, "mode", &number)) {
		script->spi.mode = number;
	} else if (is_number(word, "zeros", &number)) {
		script_send_spi(script, SIM_HIGH, test_allocate(script->test, number), number);
	} else if (is_number(word, "baud", &number)) {
		script->uart.baud = number;
	} else if (!strcmp(word, "E") || !strcmp(word, "bare-E")) {
		KUNIT_EXPECT_TRUE(script->test, script_await_uart(script, 60ULL * NSEC_PER_SEC));
		script->now_ns += word[0] == 'E' ? 2 * NSEC_PER_MSEC : 0;
	} else if (!strcmp(word, "no-E")) {
		KUNIT_EXPECT_FALSE(script->test, script_await_uart(script, NSEC_PER_SEC));
	} else if (str_has_prefix(word, "option:")) {
		run_option(script, strchr(word, ':') + 1);
	} else if (!strcmp(word, "i2c-read")) {
		u8 byte;

		sim_chip_i2c_read(script->chip, &byte, 1, script->now_ns);
	} else {
		run_bytes(script, word);
	}
}

void script_run(struct script *script, const char *text)
{
	char *word, *rest = copy(script->test, text);

	while ((word = next_word(&rest)))
		run_word(script, word);
}

const char *script_violations(struct script *script)
{
	const struct sim_violation *violations;
	unsigned int count = sim_chip_violations(script->chip, &violations);
	char *text = test_allocate(script->test, PAGE_SIZE);
	size_t len = 0;

	for (unsigned int i = 0; i < count; i++)
		len += scnprintf(text + len, PAGE_SIZE - len, "%s\n", violations[i].text);

	return strim(text);
}

const char *script_settings(struct script *script)
{
	char *text = test_allocate(script->test, PAGE_SIZE);

	sim_chip_print_settings(script->chip, text, PAGE_SIZE);

	return text;
}

const u8 *script_glass(struct script *script)
{
	const struct sim_glass *glass = sim_chip_glass(script->chip);
	u8 *levels = test_allocate(script->test, glass->width * glass->height);

	sim_chip_advance(script->chip, script->now_ns);
	sim_chip_render(script->chip, levels);

	return levels;
}
