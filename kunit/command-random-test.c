// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parser of users' commands, on seeded random text.
 */

#include <kunit/test.h>
#include <linux/ctype.h>
#include <linux/string.h>

#include "display/core/command.h"
#include "random.h"

#define ROUNDS 2000

/* The most that spell() writes for one byte */
#define LONGEST_BYTE	(sizeof("  0x00") - 1)
#define MOST_BYTES	(TINYOLED_MAX_COMMAND + 2)

/**
 * struct trial - a command, and what the parser makes of it
 * @random: the dice
 * @sent: the bytes of the command
 * @text: those bytes as a user might write them
 * @len: the length of @text
 * @refusal: the parser's reason
 * @got: the parser's bytes. They come last, so that KASAN sees a write beyond them.
 */
struct trial {
	struct rnd_state random;
	u8 sent[MOST_BYTES];
	char text[MOST_BYTES * LONGEST_BYTE + 2];
	size_t len;
	struct tinyoled_refusal refusal;
	u8 got[TINYOLED_MAX_COMMAND];
};

static int trial_init(struct kunit *test)
{
	struct trial *trial = kunit_kzalloc(test, sizeof(*trial), GFP_KERNEL);

	if (!trial)
		return -ENOMEM;

	prandom_seed_state(&trial->random, 16);
	test->priv = trial;

	return 0;
}

static char one_of(struct trial *trial, const char *characters)
{
	return characters[random_between(&trial->random, 0, strlen(characters) - 1)];
}

static void add(struct trial *trial, char character)
{
	trial->text[trial->len++] = character;
}

static void add_in_any_case(struct trial *trial, char character)
{
	add(trial, random_between(&trial->random, 0, 1) ? toupper(character) : character);
}

/* Invents @count bytes, and writes each in one of the allowed ways. */
static void spell(struct trial *trial, unsigned int count)
{
	prandom_bytes_state(&trial->random, trial->sent, count);
	trial->len = 0;

	for (unsigned int i = 0; i < count; i++) {
		for (unsigned int spaces = random_between(&trial->random, 0, 2); spaces; spaces--)
			add(trial, one_of(trial, " \t\r\n"));

		if (random_between(&trial->random, 0, 1)) {
			add(trial, '0');
			add_in_any_case(trial, 'x');
		}
		add_in_any_case(trial, "0123456789abcdef"[trial->sent[i] / 16]);
		add_in_any_case(trial, "0123456789abcdef"[trial->sent[i] % 16]);
	}

	if (random_between(&trial->random, 0, 1))
		add(trial, '\n');
}

/* The parser gets a copy of the exact size, so that KASAN sees a read beyond the text. */
static int parse(struct kunit *test, struct trial *trial)
{
	char *copy = kmemdup_nul(trial->text, trial->len, GFP_KERNEL);
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, copy);
	trial->refusal.why[0] = '\0';
	ret = tinyoled_command_parse(copy, trial->len, trial->got, &trial->refusal);
	kfree(copy);

	/* There is a reason exactly if there is an error. */
	KUNIT_ASSERT_EQ(test, ret == -EINVAL, trial->refusal.why[0] != '\0');

	return ret;
}

static void any_spelling_test(struct kunit *test)
{
	struct trial *trial = test->priv;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		int count = random_between(&trial->random, 0, MOST_BYTES);

		spell(trial, count);
		if (!count || count > TINYOLED_MAX_COMMAND) {
			KUNIT_ASSERT_EQ(test, parse(test, trial), -EINVAL);
			continue;
		}

		KUNIT_ASSERT_EQ(test, parse(test, trial), count);
		KUNIT_ASSERT_MEMEQ(test, trial->got, trial->sent, count);
	}
}

/* A wrong character anywhere, even a NUL, must not let a part of the command through. */
static void wrong_character_test(struct kunit *test)
{
	struct trial *trial = test->priv;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		u8 wrong = round;

		if (isxdigit(wrong) || isspace(wrong) || wrong == 'x' || wrong == 'X')
			continue;

		spell(trial, random_between(&trial->random, 1, 6));
		trial->text[random_between(&trial->random, 0, trial->len - 1)] = wrong;
		KUNIT_ASSERT_EQ_MSG(test, parse(test, trial), -EINVAL, "%*pE", (int)trial->len,
				    trial->text);
	}
}

/* Whatever is accepted has exactly the digits of the text, so none was dropped or invented. */
static void noise_test(struct kunit *test)
{
	struct trial *trial = test->priv;
	unsigned int accepted = 0;

	for (unsigned int round = 0; round < 10 * ROUNDS; round++) {
		char digits[16] = "", spelt[16];
		unsigned int count = 0;
		int ret;

		trial->len = 0;
		for (unsigned int left = random_between(&trial->random, 0, 9); left; left--)
			add(trial, one_of(trial, "\n 0001af9x"));
		trial->text[trial->len] = '\0';

		ret = parse(test, trial);
		if (ret == -EINVAL)
			continue;

		for (const char *next = trial->text; *next; next++) {
			if (str_has_prefix(next, "0x"))
				next++;
			else if (!isspace(*next))
				digits[count++] = *next;
		}
		snprintf(spelt, sizeof(spelt), "%*phN", ret, trial->got);
		KUNIT_ASSERT_STREQ(test, &spelt[0], &digits[0]);
		accepted++;
	}

	KUNIT_EXPECT_GT(test, accepted, ROUNDS / 2);
}

static struct kunit_case command_random_tests[] = {
	KUNIT_CASE(any_spelling_test),
	KUNIT_CASE(wrong_character_test),
	KUNIT_CASE(noise_test),
	{ }
};

static struct kunit_suite command_random_suite = {
	.name = "command-random",
	.init = trial_init,
	.test_cases = command_random_tests,
};

kunit_test_suite(command_random_suite);
