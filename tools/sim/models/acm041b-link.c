// SPDX-License-Identifier: GPL-2.0-only
/*
 * The UART of the Amson ACM041B: where a message ends, when its answer comes,
 * and what can go wrong in between.
 */

#include <linux/array_size.h>
#include <linux/export.h>
#include <linux/kstrtox.h>
#include <linux/minmax.h>
#include <linux/sprintf.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "acm041b.h"

#define BAUD		115200
#define BYTE_NS		(10ULL * NSEC_PER_SEC / BAUD)
#define GAP_NS		NSEC_PER_MSEC
#define PAUSE_NS	(2 * NSEC_PER_MSEC)

#define ESCAPE		"atf6=(0)"

static void disturb(struct sim_chip *chip)
{
	struct acm *acm = chip->state;

	acm->disturbed = true;
	acm->disturbed_ns = chip->now_ns;
}

static void answer(struct sim_chip *chip, u64 ended_ns, int busy_ms)
{
	struct acm *acm = chip->state;
	struct acm_faults *faults = &acm->faults;

	if (busy_ms < 0)
		return;

	if (faults->mute || faults->late_ms)
		disturb(chip);

	acm->booting = false;
	acm->ready_ns = ended_ns + BYTE_NS + (u64)acm->variant.slow_us * NSEC_PER_USEC +
			(u64)(busy_ms + faults->late_ms) * NSEC_PER_MSEC;
	acm->answer_due = !faults->mute;
	faults->mute -= !!faults->mute;
	faults->late_ms = 0;
}

/* The return value is the same as that of acm_take_command(). */
static int take_message(struct sim_chip *chip, const u8 *bytes, unsigned int len)
{
	bool is_escape = len == strlen(ESCAPE) && !strncasecmp(bytes, ESCAPE, len);
	struct acm *acm = chip->state;

	if (acm->at_mode) {
		disturb(chip);
		acm->at_mode = !is_escape;
		if (!is_escape)
			acm_take_text(chip, bytes, len);
		return is_escape || acm->variant.answers_text ? 0 : -1;
	}

	if (len == ACM_BITMAP) {
		if (!acm->broken && acm->first_ns > acm->disturbed_ns)
			acm->disturbed = false;

		if (bytes[0] >= 0x80 || !strncasecmp(bytes, "at", 2))
			acm_report(chip, SIM_FRAMING, "a bitmap that starts like a command");

		acm_take_bitmap(chip, bytes);
		return 0;
	}

	if (bytes[0] >= 0x80 && len < ACM_BITMAP)
		return acm_take_command(chip, bytes, len);

	acm_report(chip, SIM_FRAMING, "a message of %u bytes that is no command", len);

	return -1;
}

static void end_message(struct sim_chip *chip, u64 ended_ns)
{
	struct acm *acm = chip->state;

	answer(chip, ended_ns, take_message(chip, acm->message, acm->len));
	acm->len = 0;
}

/* The length of the present message according to its first byte, or 0 if only silence ends it */
static unsigned int implied_length(const struct acm *acm)
{
	int length = acm->message[0] < 0x80 ? ACM_BITMAP : acm_command_length(acm->message[0]);

	if (!acm->variant.counts || acm->at_mode)
		return 0;

	return length == ACM_UNLISTED ? 1 : length;
}

static u64 silence_ends_it_ns(const struct acm *acm)
{
	return acm->len && !implied_length(acm) ? acm->last_ns + GAP_NS : U64_MAX;
}

static void advance(struct sim_chip *chip)
{
	struct acm *acm = chip->state;

	if (chip->now_ns >= silence_ends_it_ns(acm))
		end_message(chip, silence_ends_it_ns(acm));
}

void sim_chip_uart_write(struct sim_chip *chip, const struct sim_uart_format *format, u8 byte,
			 u64 now_ns)
{
	struct acm *acm = chip->state;
	bool after_gap = now_ns >= acm->last_ns + GAP_NS;

	sim_chip_advance(chip, now_ns);
	acm->last_ns = now_ns;
	if (!sim_listens(chip))
		return;

	if (format->baud != BAUD || !format->plain)
		return sim_report(chip, SIM_FRAMING, "a line that is not at 115200 8N1");

	if (acm->booting && now_ns < acm->ready_ns)
		return disturb(chip);

	/* A busy module drops the byte. */
	if (now_ns < acm->ready_ns || (acm->answer_due && !acm->booting)) {
		acm_report(chip, SIM_DELAY, "a byte before the answer");
		return;
	}

	if (acm->answered_ns && now_ns - BYTE_NS < acm->answered_ns + PAUSE_NS)
		acm_report(chip, SIM_DELAY, "a byte within 2 ms of the answer");

	if (acm->faults.cut && acm->len == acm->faults.cut && !after_gap) {
		acm->faults.cut = 0;
		acm->cutting = true;
		disturb(chip);
	}
	acm->cutting &= !after_gap;
	if (acm->cutting)
		return;

	if (!acm->len) {
		acm->first_ns = now_ns;
		acm->broken = false;
	} else if (after_gap) {
		acm->broken = true;
		acm_report(chip, SIM_FRAMING, "a pause within a message");
	}

	if (acm->len < ACM_BITMAP)
		acm->message[acm->len] = byte;
	acm->len++;
	chip->data_bytes++;

	if (acm->len == implied_length(acm))
		end_message(chip, now_ns);
}
EXPORT_SYMBOL_GPL(sim_chip_uart_write);

int sim_chip_uart_read(struct sim_chip *chip, u64 now_ns)
{
	struct acm *acm = chip->state;

	sim_chip_advance(chip, now_ns);
	if (!chip->high[SIM_PIN_LOGIC])
		return -1;

	if (acm->stray) {
		acm->stray = false;
		return 'E';
	}

	if (!acm->answer_due || now_ns < acm->ready_ns)
		return -1;

	/* The host cannot know when the greeting comes, so it need not pause after it. */
	acm->answered_ns = acm->booting ? 0 : now_ns;
	acm->answer_due = false;
	acm->booting = false;

	return 'E';
}
EXPORT_SYMBOL_GPL(sim_chip_uart_read);

u64 sim_chip_uart_due(const struct sim_chip *chip)
{
	const struct acm *acm = chip->state;

	if (!chip->high[SIM_PIN_LOGIC])
		return U64_MAX;

	return acm->answer_due ? acm->ready_ns : silence_ends_it_ns(acm);
}
EXPORT_SYMBOL_GPL(sim_chip_uart_due);

static void boot(struct sim_chip *chip, unsigned int ms)
{
	struct acm *acm = chip->state;

	acm->len = 0;
	acm->ready_ns = chip->now_ns + (u64)ms * NSEC_PER_MSEC;
	acm->answer_due = !acm->variant.never_greets;
	acm->booting = true;
	acm_power_up(chip);
}

static void reset(struct sim_chip *chip)
{
	boot(chip, 0);
}

#define OPTION(name, member) { name, offsetof(struct acm, member) }

static const struct {
	const char *name;
	size_t offset;
} options[] = {
	OPTION("counts", variant.counts),
	OPTION("pages", variant.pages),
	OPTION("shows_at_once", variant.shows_at_once),
	OPTION("at_mode", variant.starts_in_at_mode),
	OPTION("answers_text", variant.answers_text),
	OPTION("never_greets", variant.never_greets),
	OPTION("clears_silently", variant.clears_silently),
	OPTION("wide_brightness", variant.wide_brightness),
	OPTION("slow_us", variant.slow_us),
	OPTION("light_ms", variant.light_ms),
	OPTION("pixel_us", variant.pixel_us),
	OPTION("mute", faults.mute),
	OPTION("late_ms", faults.late_ms),
	OPTION("cut", faults.cut),
};

static int set_option(struct sim_chip *chip, const char *key, const char *value)
{
	struct acm *acm = chip->state;
	unsigned int number;

	if (kstrtouint(value, 0, &number))
		return -EINVAL;

	for (unsigned int i = 0; i < ARRAY_SIZE(options); i++) {
		if (strcmp(key, options[i].name))
			continue;

		*(unsigned int *)(chip->state + options[i].offset) = number;
		if (!strcmp(key, "at_mode"))
			acm->at_mode = number;
		if (acm->booting && acm->variant.never_greets)
			acm->answer_due = false;
		return 0;
	}

	if (!strcmp(key, "restart_ms"))
		boot(chip, number);
	else if (!strcmp(key, "stray"))
		acm->stray = true;
	else if (strcmp(key, "disturbed"))
		return -EINVAL;

	disturb(chip);

	return 0;
}

static size_t print_settings(const struct sim_chip *chip, char *text, size_t size)
{
	const struct acm *acm = chip->state;
	size_t len = scnprintf(text, size, "%s\nf6 %02x\n%s%s", chip->display_on ? "f1" : "f0",
			       acm->at_mode, acm->inverted ? "f3\n" : "",
			       acm->disturbed ? "disturbed\n" : "");

	/* Only an effect keeps the module busy for this long. */
	if (acm->ready_ns > chip->now_ns + NSEC_PER_SEC)
		len += scnprintf(text + len, size - len, "playing\n");

	if (acm->brightness >= 0)
		len += scnprintf(text + len, size - len, "f2 %02x\nf2 came %u times\n",
				 acm->brightness, acm->brightness_writes);

	return len;
}

static u8 pixel(const struct sim_chip *chip, unsigned int x, unsigned int y)
{
	const struct acm *acm = chip->state;

	return chip->ram[y * ACM_WIDTH + x] ^ acm->inverted;
}

const struct sim_model sim_acm041b = {
	.name = "acm041b",
	.glass = { .width = ACM_WIDTH, .height = ACM_HEIGHT, .brightest = 1 },
	.limits = { .baud = BAUD },
	.segments = ACM_WIDTH,
	.rows = ACM_HEIGHT,
	.state_size = sizeof(struct acm),
	.usual_drive = SIM_PIN_LOGIC,
	.reset = reset,
	.set_option = set_option,
	.advance = advance,
	.print_settings = print_settings,
	.pixel = pixel,
};
