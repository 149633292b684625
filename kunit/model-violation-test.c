// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models catch each way to break a datasheet, and nothing just inside it.
 */

#include "script.h"

#define OED		"oed042"
#define OED_READY	"us=300000 " OED042_INIT OED042_CLEAR
#define REX		"rex128128d"
#define REX_READY	"us=300000 " REX128128D_INIT REX128128D_CLEAR
#define WEO		"weo012864u"
#define WEO_READY	"us=300000 " WEO012864U_INIT WEO012864U_CLEAR
#define WEA		"wea160128b"
#define WEA_READY	"us=300000 " WEA160128B_INIT WEA160128B_CLEAR
#define S22_READY	"us=300000 " SSD1322_USUAL_INIT SSD1322_CLEAR
#define S25_READY	"us=20000 " SSD1325_INIT SSD1325_CLEAR
#define S62_READY	"us=50000 " SSD1362_INIT SSD1362_CLEAR
#define ACM		"acm041b"

#define SHIFT		"2c 00 01 01 02 1c 63 "
#define NO_COMMAND	"dc: data that belongs to no command"
#define WRONG_VP	"supply: bd does not fit the board's VP pin"
#define IN_AREA		"unconfirmed: a start line within a scroll area"

struct violation_case {
	const char *name;
	const char *model;
	const char *wiring;
	const char *script;
	const char *violations;
};

static const struct violation_case violation_cases[] = {
	{ "the SSD1315's power sequence", OED, "logic vbat reset",
	  "logic=1 us=20003 reset=1 " OED042_INIT OED042_CLEAR
	  "vbat=1 us=100000 af ae 8d 10 vbat=0 us=100000 logic=0", "" },
	{ "the SSD1327's power sequence", REX, "logic vcc reset",
	  "logic=1 us=1100 reset=1 vcc=1 us=298900 " REX128128D_INIT REX128128D_CLEAR
	  "af ae vcc=0 logic=0", "" },
	{ "the SSD1315 on an external VCC", OED, "no-vbat fixed-vcc", OED_READY "8d 10 af", "" },

	{ "opcode of another chip", OED, "", SETTLE "fd", "opcode: fd" },
	{ "opcode between the two scan directions", OED, "", SETTLE "c4", "opcode: c4" },
	{ "opcode that is a no-op elsewhere", REX, "", SETTLE "e3 84 85 86 b2 bb", "opcode: e3" },
	{ "opcode while locked", REX, "", SETTLE "fd 16 e3 fd 12", "" },

	{ "argument too low", OED, "", SETTLE "81 01 81 00", "argument: 81 00" },
	{ "argument too high", OED, "", SETTLE "a8 3f a8 40", "argument: a8 40" },
	{ "argument with a reserved bit", OED, "", SETTLE "db 30 db 40", "argument: db 40" },
	{ "argument without its fixed bit", OED, "", SETTLE "da 02 da 10", "argument: da 10" },
	{ "argument with an empty phase", OED, "", SETTLE "d9 f0 d9 0f",
	  "argument: d9 f0\nargument: d9 0f" },
	{ "argument for no pump", OED, "", SETTLE "8d 15", "argument: 8d 15" },
	{ "argument past the last page", OED, "", OED_READY "22 00 08", "argument: 22 00 08" },
	{ "arguments of a window backwards", REX, "", SETTLE "75 02 01", "argument: 75 02 01" },
	{ "argument with a bit that does not matter", REX, "", SETTLE "15 00 7f", "" },
	{ "argument for too high a VCOMH", REX, "", SETTLE "be 07 be 0f", "argument: be 0f" },
	{ "arguments of a gray table that does not rise", REX, "",
	  SETTLE "b8 0102030405060708090a0b0c0d0e3f b8 0102030405060708090a0b0c0d0d3f",
	  "argument: b8 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0d 3f" },

	{ "dc high for an argument", OED, "", SETTLE "81 d:7f",
	  "dc: data where an argument of 81 was due" },
	{ "dc not driven", REX, "", SETTLE "float:ae",
	  "dc: D/C has no steady level during a transfer" },

	{ "clock of the SSD1315's SPI", OED, "", SETTLE "hz=3333333 ae hz=3333334 ae",
	  "clock: SPI at 3333334 Hz, above 3333333 Hz" },
	{ "clock of the SSD1327's SPI", REX, "", SETTLE "hz=6250000 ae hz=6250001 ae",
	  "clock: SPI at 6250001 Hz, above 6250000 Hz" },
	{ "clock of I2C", OED, "", SETTLE "hz=400000 i2c:00ae hz=400001 i2c:00ae",
	  "clock: I2C at 400001 Hz, above 400000 Hz" },

	{ "delay after the SSD1315's power-up", OED, "", "us=19999 ae",
	  "delay: a transfer too soon after power-up" },
	{ "delay after the SSD1327's power-up", REX, "", "us=299999 ae",
	  "delay: a transfer too soon after power-up" },
	{ "delay in the SSD1315's reset", OED, "reset", "reset=1 " SETTLE "reset=0 ns=2999 reset=1",
	  "delay: reset pulse too short" },
	{ "delay in the SSD1327's reset", REX, "reset", "reset=1 " SETTLE "reset=0 us=99 reset=1",
	  "delay: reset pulse too short" },
	{ "delay before display on", OED, "vbat", OED_READY "vbat=1 us=99999 af",
	  "delay: display on too soon after VBAT" },
	{ "delay before power-down", OED, "logic vbat", "logic=1 vbat=1 vbat=0 us=99999 logic=0",
	  "delay: logic supply off too soon after VBAT" },

	{ "supply of the glass first", REX, "logic vcc", "vcc=1",
	  "supply: VCC on before the logic supply" },
	{ "supply of the glass before reset", REX, "vcc reset", SETTLE "vcc=1",
	  "supply: VCC on before reset" },
	{ "supply of the glass last", REX, "logic vcc", "logic=1 vcc=1 logic=0",
	  "supply: logic supply off before VCC" },
	{ "supply of the glass missing", REX, "vcc", REX_READY "af",
	  "supply: display on without VCC" },
	{ "supply of the glass cut while lit", REX, "vcc", REX_READY "vcc=1 af vcc=0",
	  "supply: VCC off before the display" },
	{ "supply of the logic missing", REX, "logic", SETTLE "ae",
	  "supply: a transfer without the logic supply" },
	{ "supply from a pump that is off", OED, "", OED_READY "8d 10 af",
	  "supply: display on without VCC" },
	{ "supply of the pump cut first", OED, "vbat", OED_READY "vbat=1 vbat=0",
	  "supply: VBAT off before the pump" },
	{ "supply of the pump too low", OED, "", OED_READY "8d 95 af",
	  "supply: the pump needs a VBAT of 3800 mV" },
	{ "supply of the pump just enough", OED, "mv=3800", OED_READY "8d 95 af", "" },
	{ "supply from both pump and VCC", OED, "fixed-vcc", OED_READY "af",
	  "supply: pump on against an external VCC" },
	{ "supply from a pump that stops while lit", OED, "", OED_READY "af 8d 10",
	  "supply: pump changed while the display is on" },
	{ "supply of reference current missing", OED, "", OED_READY "ad 00 af",
	  "supply: display on without the internal IREF" },

	{ "garbage after the maker's init alone", OED, "", SETTLE OED042_INIT "af",
	  "garbage: the glass shows unwritten RAM" },
	{ "garbage in one last byte", REX, "", SETTLE REX128128D_INIT "zeros=8191 af",
	  "garbage: the glass shows unwritten RAM" },
	{ "garbage out of sight", OED, "",
	  SETTLE OED042_INIT "20 00 21 1c 63 22 00 04 zeros=360 af", "" },
	{ "garbage scrolled into sight", OED, "",
	  SETTLE OED042_INIT "20 00 21 1c 63 22 00 04 zeros=360 af 41",
	  "garbage: the glass shows unwritten RAM" },
	{ "garbage after reset", REX, "reset",
	  SETTLE "reset=1 " REX_READY "reset=0 us=100 reset=1 " REX128128D_INIT "af",
	  "garbage: the glass shows unwritten RAM" },
	{ "garbage lit by its supply", REX, "vcc", SETTLE REX128128D_INIT "af vcc=1",
	  "supply: display on without VCC\ngarbage: the glass shows unwritten RAM" },

	{ "state: a window in page mode", OED, "", SETTLE "21 00 7f", "state: 21 in page mode" },
	{ "state: a page outside page mode", OED, "", OED_READY "b1",
	  "state: b1 outside page mode" },
	{ "state: data after a change of mode", OED, "", SETTLE "20 00 d:00",
	  "state: data while the RAM pointer is undefined" },
	{ "state: data past the end of a page", OED, "", SETTLE "zeros=129",
	  "state: data while the RAM pointer is undefined" },
	{ "state: a start line outside the scroll area", OED, "", SETTLE "a3 00 08 47 48",
	  "state: start line outside the scroll area" },
	{ "state: data without the core's supply", REX, "", SETTLE "ab 00 d:00",
	  "state: data while the core's regulator is off" },
	{ "state: a command during reset", REX, "reset", SETTLE "ae",
	  "state: a transfer during reset" },
	{ "state: reset too soon to count", OED, "reset", "us=19999 reset=1 " SETTLE "ae",
	  "state: a transfer before reset" },

	{ "framing of SPI", OED, "", SETTLE "mode=3 ae mode=1 ae", "framing: SPI mode 0x1" },
	{ "framing without a control byte", REX, "", SETTLE "i2c:ae",
	  "framing: I2C control byte ae" },
	{ "a reset pulse that a capacitor swallows", REX, "reset",
	  "option:reset_rc_us=5000 reset=1 " SETTLE "reset=0 us=400 reset=1",
	  "delay: reset pulse too short for the capacitor" },
	{ "a change of depth while lit", "weo012864u", "",
	  SETTLE WEO012864U_INIT WEO012864U_CLEAR "af a0 d:9210",
	  "state: a change of depth while the display is on" },
	{ "framing of a read", REX, "", SETTLE "i2c-read",
	  "framing: a read from a write-only chip" },

	{ "unmodelled scrolling", "ssd1306", "", SETTLE "2e 2f", "unmodelled: 2f" },
	{ "state: a scroll without a setup", OED, "", SETTLE "2f", "state: 2f before a setup" },
	{ "state: while scrolling", OED, "",
	  OED_READY "26 00 00 00 07 00 7f 2f d:00 27 00 00 00 07 00 7f",
	  "state: data while scrolling\nstate: a setup while scrolling" },
	{ "state: zoom", OED, "", OED_READY "af d6 01 da 02",
	  "state: zoom with sequential COM pads" },

	{ "state: half of a column after a change of mode", OED, "",
	  SETTLE "20 00 20 02 b0 00 d:00",
	  "state: data while the RAM pointer is undefined" },
	{ "unconfirmed: a scroll area", OED, "", OED_READY "af a3 08 10 48",
	  "unconfirmed: a start line within a scroll area" },
	{ "unconfirmed: a shift", OED, "", OED_READY "af 2d 00 01 01 02 1c 63",
	  "unconfirmed: a shift by one column" },
	{ "unconfirmed: the SSD1357's start line", WEO, "", WEO_READY "af a1 d:08",
	  "unconfirmed: a start line" },
	{ "no rest after a shift", OED, "",
	  OED_READY "option:unconfirmed=1 af " SHIFT "us=12000 d:00 " SHIFT,
	  "delay: data within two frames of a shift\ndelay: a shift within two frames of a shift" },
	{ "a shift without its fixed argument", OED, "", OED_READY "af 2c 00 01 00 02 1c 63",
	  "argument: 2c 00 01 00 02 1c 63" },

	{ "SSD1306: commands of the SSD1315", "ssd1306", "", SETTLE "81 00 8d 94 d6",
	  "argument: 8d 94\nopcode: d6" },
	{ "SSD1306: past the last column", "ssd1306", "", SETTLE "20 00 21 02 81",
	  "argument: 21 02 81" },
	{ "SSD1309: a pump", "ssd1309", "", SETTLE "8d", "opcode: 8d" },
	{ "SH1106: a window", "sh1106", "", SETTLE "21", "opcode: 21" },
	{ "SH1106: past the last column", "sh1106", "", SETTLE "03 18 d:0000 04 18 d:00",
	  "state: data while the RAM pointer is undefined" },
	{ "SH1106: the clock", "sh1106", "", SETTLE "hz=4000000 ae hz=4000001 ae",
	  "clock: SPI at 4000001 Hz, above 4000000 Hz" },

	{ "SSD1305: habits of the SSD1315", "ssd1305", "", SETTLE "8d ad 30 d8 1e 91 1e 3f 3f 3f",
	  "opcode: 8d\nargument: ad 30\nargument: d8 1e\nargument: 91 1e 3f 3f 3f" },
	{ "SSD1305: past the last column", "ssd1305", "", SETTLE "20 00 21 04 83 21 04 84",
	  "argument: 21 04 84" },
	{ "SSD1316: past the last row", "ssd1316-32", "", SETTLE "a8 26 a8 27 d3 27",
	  "argument: a8 27\nargument: d3 27" },
	{ "72x40: no reference", "ssd1306-72x40", "", SETTLE OED042_CLEAR "8d 14 af",
	  "supply: display on without the internal IREF" },

	{ "SH1107: habits of the SH1106", "sh1107", "", "18 40 da d9 0f ad 90",
	  "opcode: 18\nopcode: 40\nopcode: da\nargument: d9 0f\nargument: ad 90" },
	{ "SH1107: the converter", "sh1107", "", SH1107_CLEAR "af ad 8a",
	  "supply: converter switched while the display is on" },
	{ "SH1107: dark lines", "sh1107-128x64", "", SH1107_CLEAR "a8 3f af",
	  "state: some lines of the glass are not scanned" },
	{ "SH1107: a start line", "sh1107-128x64", "", SH1107_CLEAR "a8 3f d3 60 af dc 01",
	  "unconfirmed: a start line with fewer than 128 lines" },
	{ "SH1107: an unfinished modify", "sh1107", "", SH1107_CLEAR "e0 af",
	  "state: e0 without ee" },

	{ "SSD1322: the commands of an SSD1327", "ssd1322", "", SETTLE "a1 00 81 d:00",
	  "dc: an opcode where an argument of a1 was due\nopcode: 81\n" NO_COMMAND },
	{ "SSD1322: half a column", "ssd1322", "", SETTLE "5c d:00 a6",
	  "state: an opcode in the middle of a column" },
	{ "SSD1322: no new window", "ssd1322", "", S22_READY "5c d:00",
	  "state: data while the RAM pointer is undefined" },
	{ "SSD1322: grays that are not applied", "ssd1322", "",
	  SETTLE "b8 d:0102030405060708090a0b0c0d0e0f a6", "state: b8 without 00" },
	{ "SSD1322: dual COM", "ssd1322", "", S22_READY "a0 d:3411 af ca d:40",
	  "argument: a0 34 11\nargument: more than 64 rows with dual COM" },
	{ "SSD1322: unequal nibbles", "ssd1322-nhd", "", SETTLE "5c d:1112",
	  "argument: two levels for the two segments of a pixel" },
	{ "SSD1322: power-up", "ssd1322", "", "us=299999 ae",
	  "delay: a transfer too soon after power-up" },

	{ "SSD1325: the commands of an SSD1327", "ssd1325", "", "fd b9 81 80 75 00 50",
	  "opcode: fd\nopcode: b9\nargument: 81 80\nargument: 75 00 50" },
	{ "SSD1325: the supply", "ssd1325", "", S25_READY "ad 03 af",
	  "supply: display on before ad 02" },
	{ "SSD1325: the shortest row", "ssd1325", "", S25_READY "af b2 4c", "" },
	{ "SSD1325: too short a row", "ssd1325", "", S25_READY "af b2 4b",
	  "argument: a row period shorter than the phases and level 15" },

	{ "SSD1362: the commands of others", "ssd1362", "", SETTLE "5c 2e e3",
	  "opcode: 5c\nopcode: 2e\nopcode: e3" },
	{ "SSD1362: another board's init", "ssd1362-futaba", "", S62_READY "af",
	  "supply: ad does not fit the board's IREF pin\n" WRONG_VP },
	{ "SSD1362: the scroll area", "ssd1362", "", S62_READY "af a3 08 39 a3 08 10 a1 10",
	  "argument: a3 08 39\nstate: start line outside the scroll area\n" IN_AREA },

	{ "SSD1357: an argument with D/C low", WEO, "", SETTLE "a1 e3",
	  "dc: an opcode where an argument of a1 was due" },
	{ "SSD1357: one argument of two", WEO, "", SETTLE "a0 d:12 a6",
	  "dc: an opcode where an argument of a0 was due" },
	{ "SSD1357: pixels without 5c", WEO, "", SETTLE "d:00",
	  "dc: data that belongs to no command" },
	{ "SSD1357: an opcode of the SSD1351", WEO, "", SETTLE "b5", "opcode: b5" },
	{ "SSD1357: a colour", WEO, "", WEO_READY "a0 d:9210 5c d:040408",
	  "argument: pixel 04 04 08 is no gray" },
	{ "SSD1357: a gray in one byte", WEO, "", WEO_READY "5c d:80",
	  "argument: pixel 80 is no gray" },
	{ "SSD1357: part of a pixel", WEO, "", WEO_READY "a0 d:9210 5c d:0404 e3",
	  "state: an opcode in the middle of a pixel" },
	{ "SSD1357: a hidden row that is not dark", WEO, "", WEO_READY "af 75 d:4040 5c d:ff",
	  "garbage: the rows past the glass are scanned, but not dark" },
	{ "SSD1357: the scan of a colour module", WEO, "", WEO_READY "ca d:3f af",
	  "unmodelled: a scan other than the maker's" },
	{ "SSD1357: pixels while scrolling", WEO, "", WEO_READY "9f 5c d:00",
	  "state: data while scrolling" },
	{ "SSD1357: a channel's grays first", WEO, "",
	  SETTLE "bc d:0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f",
	  "state: bc before b8" },
	{ "SSD1357: the clock", WEO, "", SETTLE "hz=10000000 ae hz=10000001 ae",
	  "clock: SPI at 10000001 Hz, above 10000000 Hz" },
	{ "SSD1357: power-up", WEO, "", "us=299999 ae",
	  "delay: a transfer too soon after power-up" },

	{ "CH1120: habits of the SSD1306", WEA, "", SETTLE "8d", "opcode: 8d" },
	{ "CH1120: past the last column", WEA, "", SETTLE "21 00 50", "argument: 21 00 50" },
	{ "CH1120: a pointer after a window", WEA, "", SETTLE "b0 01 22 00 01 b0 01",
	  "state: b0 after a window" },
	{ "CH1120: a hasty stop", WEA, "", SETTLE "24 00 9f 00 9f 00 2f us=10000 2e",
	  "delay: 2e and 2f within a frame" },
	{ "CH1120: a read", WEA, "", SETTLE "e2",
	  "state: e2 makes the chip drive SI against the host" },
	{ "CH1120: too short a line", WEA, "", WEA_READY "af d9 05 d9 04",
	  "argument: a line of no more than 101 clocks" },
	{ "CH1120: rotation after drawing", WEA, "", WEA_READY "a3 00 af",
	  "garbage: the glass shows unwritten RAM" },
	{ "CH1120: the clock", WEA, "", SETTLE "hz=20000000 ae hz=20000001 ae",
	  "clock: SPI at 20000001 Hz, above 20000000 Hz" },
	{ "CH1120: the reset pulse", WEA, "reset", "reset=1 " SETTLE "reset=0 ns=9999 reset=1",
	  "delay: reset pulse too short" },
	{ "CH1120: power cut while lit", WEA, "logic", "logic=1 " WEA_READY "af logic=0",
	  "supply: logic supply off before the display" },

	{ "ACM041B: the least pause", ACM, "", "E uart:d1 E uart:d1 E", "" },
	{ "ACM041B: too short a pause", ACM, "", "E uart:d1 bare-E us=1999 uart:d1 E",
	  "delay: a byte within 2 ms of the answer" },
	{ "ACM041B: a byte before the answer", ACM, "", "E option:counts=1 uart:d1d1",
	  "delay: a byte before the answer" },
	{ "ACM041B: two commands run together", ACM, "", "E uart:d1d1 no-E",
	  "framing: d1 in a message of 2 bytes" },
	{ "ACM041B: a pause splits a bitmap", ACM, "", "E uart:0102 no-E",
	  "framing: a message of 2 bytes that is no command" },
	{ "ACM041B: a pause, when counting", ACM, "", "E option:counts=1 uart:9e no-E uart:0000 E",
	  "framing: a pause within a message" },
	{ "ACM041B: a bitmap like an opcode", ACM, "", "E bitmap:7f E bitmap:80 E",
	  "framing: a bitmap that starts like a command" },
	{ "ACM041B: a bitmap like an AT command", ACM, "", "E bitmap:6154 E",
	  "framing: a bitmap that starts like a command" },
	{ "ACM041B: a relative's flash command", ACM, "", "E uart:fe no-E", "opcode: fe" },
	{ "ACM041B: the backlight", ACM, "", "E uart:ed01 no-E", "opcode: ed" },
	{ "ACM041B: AT mode", ACM, "", "E uart:f600 E uart:f601 E",
	  "state: AT mode, from which the datasheet knows no way" },
	{ "ACM041B: below the glass", ACM, "", "E uart:9e7f3f E uart:9e7f40 no-E",
	  "argument: 9e 7f 40" },
	{ "ACM041B: too bright", ACM, "", "E uart:f20b E uart:f20c no-E", "argument: f2 0c" },
	{ "ACM041B: the rate", ACM, "", "E baud=9600 uart:d1 no-E",
	  "framing: a line that is not at 115200 8N1" },
	{ "ACM041B: a fault excuses all until the next bitmap", ACM, "",
	  "E option:mute=1 uart:d1 no-E uart:00 no-E bitmap:00 E uart:0000 no-E",
	  "framing: a message of 2 bytes that is no command" },
};

KUNIT_ARRAY_PARAM_DESC(violation, violation_cases, name);

static void violation_test(struct kunit *test)
{
	const struct violation_case *row = test->param_value;
	struct script *script = script_start(test, row->model, row->wiring);

	script_run(script, row->script);
	KUNIT_EXPECT_STREQ(test, script_violations(script), row->violations);
}

static struct kunit_case model_violation_tests[] = {
	KUNIT_CASE_PARAM_ATTR(violation_test, violation_gen_params, { .speed = KUNIT_SPEED_SLOW }),
	{ }
};

static struct kunit_suite model_violation_suite = {
	.name = "model-violation",
	.test_cases = model_violation_tests,
};

kunit_test_suite(model_violation_suite);
