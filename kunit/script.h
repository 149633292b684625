/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Drives a chip model from a line of text, so that a test case fits in one row of a
 * table.
 */
#ifndef TINYOLED_KUNIT_SCRIPT_H
#define TINYOLED_KUNIT_SCRIPT_H

#include <kunit/test.h>

#include "models/chip.h"

/* The makers' listings without their last command, "display on"; the pump is at 7.5 V. */
#define OED042_INIT \
	"ae d5 f0 a8 27 d3 00 40 8d 14 20 02 a1 c8 da 12 ad 30 81 af d9 1f db 20 a4 a6 0c 11 "
#define REX128128D_INIT \
	"ae 15 00 3f 75 00 7f 81 9b a0 51 a1 00 a2 00 a4 a8 7f ab 01 b1 f1 b3 00 bc 07 be 07 " \
	"b6 0f d5 60 "

#define WEO012864U_INIT \
	"fd d:12 ae a0 d:1210 a1 d:00 a2 d:00 a6 b1 d:ff b3 d:20 b6 d:0f b9 bb d:1f be d:07 " \
	"c1 d:afafaf ca d:7f "
#define WEA160128B_AFTER_DEPTH \
	"20 00 a0 c8 a3 01 a4 a6 a8 7f d3 10 d5 1f 48 02 93 02 d8 01 49 06 d9 0f 94 1f 4b 04 " \
	"da 00 db 40 ad 02 "
#define WEA160128B_INIT "ae 21 00 3f 22 00 9f a2 00 81 8f ac 00 " WEA160128B_AFTER_DEPTH

#define SSD1322_INIT(remap, phases, vcomh) \
	"fd d:12 ae b3 d:91 ca d:3f a2 d:00 a1 d:00 a0 d:" remap "11 b5 d:00 ab d:01 b4 d:a0fd " \
	"c1 d:9f c7 d:0f b9 b1 d:" phases " d1 d:a220 bb d:1f b6 d:08 be d:" vcomh " a6 a9 "
#define SSD1322_USUAL_INIT SSD1322_INIT("14", "e2", "07")
#define SSD1325_INIT \
	"ae b3 f1 a8 3f a2 4c a1 00 ad 02 a0 52 86 b8 0111223243546576 81 40 b2 51 b1 55 b4 02 " \
	"b0 28 bc 10 be 1c bf 0f a4 "
#define SSD1362_INIT \
	"fd 12 ae 23 00 81 9f a0 c3 a1 00 a2 00 a4 a8 3f ab 01 ad 8e b1 22 b3 a0 b6 04 b9 bc 1f " \
	"bd 01 be 07 "
#define SH1107_INIT "ae 20 dc 00 a0 c0 a8 7f d3 00 d5 50 d9 22 db 35 81 4f a4 a6 "

/* These clear all of RAM, and leave the pointer at its origin. */
#define OED042_CLEAR		"20 00 21 00 7f 22 00 07 zeros=1024 "
#define REX128128D_CLEAR	"15 00 3f 75 00 7f zeros=8192 "
#define WEO012864U_CLEAR	"15 d:007f 75 d:007f 5c zeros=16384 "
#define SSD1322_CLEAR		"15 d:1c5b 75 d:007f 5c zeros=16384 "
#define SSD1325_CLEAR		"15 00 3f 75 00 4f zeros=5120 "
#define SSD1362_CLEAR		"15 00 7f 75 00 3f zeros=8192 "
#define SH1107_CLEAR \
	"00 10 b0 zeros=128 b1 zeros=128 b2 zeros=128 b3 zeros=128 b4 zeros=128 b5 zeros=128 " \
	"b6 zeros=128 b7 zeros=128 b8 zeros=128 b9 zeros=128 ba zeros=128 bb zeros=128 " \
	"bc zeros=128 bd zeros=128 be zeros=128 bf zeros=128 b0 "
#define WEA160128B_CLEAR	"21 00 3f 22 00 9f zeros=10240 "

/* Long enough after power-up for any module */
#define SETTLE			"us=300000 "

struct script {
	struct kunit *test;
	struct sim_chip *chip;
	struct sim_spi_format spi;
	struct sim_uart_format uart;
	u32 i2c_hz;
	u64 now_ns;
};

/*
 * Creates a module at time 0, with its usual wiring. The words of @wiring change
 * that: "logic", "vcc", "vbat" and "reset" let the script switch that pin,
 * "no-vbat" ties VBAT low, "fixed-vcc" ties VCC high, and "mv=N" sets the voltage
 * of VBAT.
 */
struct script *script_start(struct kunit *test, const char *model, const char *wiring);

/*
 * The words of @text:
 *
 *   ae                  a command byte on SPI
 *   d:ff  zeros=N       a data byte; N data bytes of 0
 *   float:ff            a byte while D/C is not driven
 *   i2c:00ae  i2c-read  an I2C message
 *   uart:d1             bytes on the UART
 *   bitmap:01           the same, filled up with zeros to 1024
 *   E                   a wait for the answer, and 2 ms more; the test fails without one
 *   bare-E              the same without the 2 ms
 *   no-E                a second of silence; the test fails on an answer
 *   option:counts=1     a variant or a fault of the model
 *   baud=N              the rate of the UART
 *   hz=N  mode=N        the clock of both buses; the SPI mode
 *   us=N  ns=N          a wait
 *   vcc=1               the level of a pin
 */
void script_run(struct script *script, const char *text);

/* Frees the module before the test ends. */
void script_end(struct script *script);

void script_send_spi(struct script *script, enum sim_level dc, const u8 *bytes, size_t len);
void script_send_uart(struct script *script, const u8 *bytes, size_t len);

/* Lets time pass until the module sends a byte, for at most @ns. Returns whether it sent one. */
bool script_await_uart(struct script *script, u64 ns);

void *test_allocate(struct kunit *test, size_t size);

/* One violation a line, without a final newline */
const char *script_violations(struct script *script);
const char *script_settings(struct script *script);
const u8 *script_glass(struct script *script);

#endif
