// SPDX-License-Identifier: GPL-2.0-only

#include <linux/printk.h>
#include <linux/sprintf.h>
#include <linux/string.h>

#include "violations.h"

static const char *const kind_names[] = {
	[SIM_OPCODE] = "opcode",
	[SIM_ARGUMENT] = "argument",
	[SIM_DC] = "dc",
	[SIM_CLOCK] = "clock",
	[SIM_DELAY] = "delay",
	[SIM_SUPPLY] = "supply",
	[SIM_GARBAGE] = "garbage",
	[SIM_STATE] = "state",
	[SIM_FRAMING] = "framing",
	[SIM_UNCONFIRMED] = "unconfirmed",
	[SIM_UNMODELLED] = "unmodelled",
};

void sim_violate(struct sim_violations *violations, enum sim_violation_kind kind,
		 const char *format, ...)
{
	struct sim_violation violation = { .kind = kind };
	struct va_format message = { .fmt = format };
	va_list args;

	va_start(args, format);
	message.va = &args;
	snprintf(violation.text, sizeof(violation.text), "%s: %pV", kind_names[kind], &message);
	va_end(args);

	for (unsigned int i = 0; i < violations->count; i++) {
		if (!strcmp(violations->list[i].text, violation.text))
			return;
	}

	if (violations->count < SIM_MAX_VIOLATIONS)
		violations->list[violations->count++] = violation;
}
