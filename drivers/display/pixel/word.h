/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Little-endian words at any address. An ARMv6 reads and writes them in one
 * instruction, but GCC makes seven of get_unaligned() for it.
 */
#ifndef TINYOLED_WORD_H
#define TINYOLED_WORD_H

#include <linux/limits.h>
#include <linux/unaligned.h>

#define TINYOLED_WORD		sizeof(unsigned long)
#define TINYOLED_EACH(byte)	(ULONG_MAX / 0xff * (byte))

#if defined(CONFIG_ARM) && defined(CONFIG_HAVE_EFFICIENT_UNALIGNED_ACCESS)
static __always_inline u32 tinyoled_load32(const u8 *bytes)
{
	__le32 word;

	asm("ldr %0, %1" : "=r" (word) : "m<>" (*(const __le32 *)bytes));

	return le32_to_cpu(word);
}

static __always_inline void tinyoled_store32(u8 *bytes, u32 word)
{
	asm("str %1, %0" : "=m<>" (*(__le32 *)bytes) : "r" (cpu_to_le32(word)));
}
#else
static __always_inline u32 tinyoled_load32(const u8 *bytes)
{
	return get_unaligned_le32(bytes);
}

static __always_inline void tinyoled_store32(u8 *bytes, u32 word)
{
	put_unaligned_le32(word, bytes);
}
#endif

static __always_inline unsigned long tinyoled_load(const u8 *bytes)
{
	return IS_ENABLED(CONFIG_64BIT) ? get_unaligned_le64(bytes) : tinyoled_load32(bytes);
}

static __always_inline void tinyoled_store(u8 *bytes, unsigned long word)
{
	if (IS_ENABLED(CONFIG_64BIT))
		put_unaligned_le64(word, bytes);
	else
		tinyoled_store32(bytes, word);
}

/* Keeps a constant in a register. The compiler would spend several instructions on each use. */
static __always_inline unsigned long tinyoled_hidden(unsigned long constant)
{
	OPTIMIZER_HIDE_VAR(constant);

	return constant;
}

#endif
