# SPDX-License-Identifier: GPL-2.0-only
"""What people type after OVERLAY= or dtoverlay=, and what it must come to."""

I2C, SPI = "tinyoled-ssd1306-i2c", "tinyoled-ssd1306-spi"
ROUND, UART = "tinyoled-rex128128d-spi", "tinyoled-acm041b-uart"

PI_3 = "Raspberry Pi 3 Model B Plus Rev 1.3"
PI_4 = "Raspberry Pi 4 Model B Rev 1.4"
PI_5 = "Raspberry Pi 5 Model B Rev 1.0"
CM_4 = "Raspberry Pi Compute Module 4 Rev 1.0"

USUAL_CONFIG = "dtparam=audio=on\ndtoverlay=vc4-kms-v3d\n[all]\n"

# The overlay, what is written, and then each way to type it that the firmware would not read so
RESPELT = [
    (I2C, "address=0x3c", "address=3c", "address=3C", "address=3Ch", "address=0x78", "address=78",
     "address=120", "addr=0x3c", "Address=0x3c", "address = 0x3c", "address='0x3c'"),
    (I2C, "address=0x3d", "address=3d", "address=0x7A"),
    (I2C, "speed=400000", "speed=400k", "speed=400 kHz", "speed=0.4M", "speed=400_000",
     "speed=400000Hz", "baudrate=400000"),
    (SPI, "speed=8000000", "speed=8M", "speed=8MHz", "speed=8000k"),
    (I2C, "rotate=90", "rotate=090", "rotate=90deg", "rotation=90"),
    (I2C, "rotate=270", "rotate=-90"),
    (I2C, "hflip", "hflip=True", "hflip=ON", "hflip=enabled", "HFLIP", "h-flip"),
    (I2C, "", "hflip=False", "hflip=disabled", "i2c3=off"),
    (SPI, "", "spi0-1=0"),
    (I2C, "dither=ordered", "dither", "dither=on", "dither=1", "dither=Ordered"),
    (I2C, "dither=none", "dither=off", "dither=False"),
    (I2C, "idle_seconds=600", "idle_seconds=10min", "idle_seconds=600s", "idle-seconds=600"),
    (I2C, "refresh_seconds=0", "refresh_seconds=never"),
    (I2C, "reset_pin=25", "reset_pin=GPIO25", "reset_pin=gpio 25", "reset_pin=BCM25",
     "reset_pin=025", "rst=25"),
    (SPI, "no_reset", "reset_pin=none", "gpio_RST=None", "reset_pin=-1", "reset_pin=off"),
    (SPI, "spi0-1", "spi0.1", "SPI0_1", "ce1"),
    ("tinyoled-oed042-i2c", "pump=9", "pump=9V", "pump=9.0"),
    (ROUND, "reset_pin=17,int_pin=4", "int_pin=4,reset_pin=17"),
]

# The firmware reads these rightly as they are. Each comes with what the installer writes.
UNDERSTOOD = [
    (f"{I2C},address=60", f"{I2C},address=0x3c"),
    (f"{I2C},address=0X3D", f"{I2C},address=0x3d"),
    (f"{I2C},hflip=yes,vflip=0", f"{I2C},hflip"),
    (f"{I2C}:hflip,,hflip,", f"{I2C},hflip"),
    (f"{I2C},i2c1", I2C),
    (f"{I2C},speed=1000000", f"{I2C},speed=1000000"),
    (f"{SPI},dc_pin=25,reset_pin=24", f"{SPI},dc_pin=25,reset_pin=24"),
    (f"{SPI},dc_pin=25,no_reset", f"{SPI},dc_pin=25,no_reset"),
    (f"{ROUND},dc_pin=17,no_int", f"{ROUND},dc_pin=17,no_int"),
    (f"{ROUND},no_touch,dc_pin=2", f"{ROUND},no_touch,dc_pin=2"),
]

# Each comes with a pattern for the message.
REFUSED = [
    (f"{I2C},rotate=2", "quarter turns.*rotate=180"),
    (f"{I2C},rotate=1", "rotate=270"),
    (f"{I2C},rotate=45", "'45' is no value for rotate.*rotate=180 or rotate=270"),
    (f"{I2C},rotate", "rotate needs a value"),
    (f"{I2C},col_offset=5", "from 0 to 4"),
    (f"{I2C},address=0x27", "address=0x3c or address=0x3d"),
    (f"{I2C},speed=400", "speed=400000"),
    (f"{I2C},speed=400.000", "no value for speed"),
    (f"{I2C},speed=400,000", "no value for speed"),
    (f"{I2C},speed=400M", "no value for speed"),
    (f"{I2C},speed=4294967296400000", "no value for speed"),
    (f"{I2C},idle_seconds=1.000", "no value for idle_seconds"),
    (f"{I2C},idle_seconds=-1", "from 0 to 604800"),
    (f"{I2C},idle_seconds=8d", "from 0 to 604800"),
    (f"{I2C},hflip=2", "hflip alone"),
    (f"{I2C},hflip=", "hflip alone"),
    (f"{I2C},dither=floyd", "dither=none or dither=ordered"),
    (f"{I2C},com_pins", "com_pins needs a value"),
    (f"{I2C},reset_pin=pin22", "not its place on the header"),
    (f"{I2C},reset_pin=54", "no value for reset_pin"),
    (f"{I2C},hieght=32", "no parameter 'hieght'. Did you mean height"),
    (f"{I2C},width=64", "knows no glass with width=64. .*; width=64,height=48;"),
    (f"{I2C},height=48", "knows no glass with height=48. .* one of: height=32;"),
    (f"{I2C},height=64,ssd1316", "knows no glass with height=64,ssd1316"),
    (f"{I2C},col_offset=5", "past the chip's last column. Write a number from 0 to 4"),
    (f"{I2C},width=64,height=48,col_offset=69", "from 0 to 68"),
    (f"{I2C},keys,reset_pin=4", "GPIO 4 is both for keys and for reset_pin|both for reset_pin and"),
    (f"{SPI},no_miso,spi1-0", "exclude each other"),
    (f"{I2C},dc_pin=24", "no parameter 'dc_pin'"),
    (f"{I2C},inverted", "no parameter 'inverted'. Did you mean invert"),
    (f"{I2C},upsidedown", "no parameter 'upsidedown'. It has .*vflip"),
    (f"{I2C},rotate=90,rotate=180", "rotate is given twice"),
    (f"{I2C},i2c3,i2c4", "i2c3 and i2c4 exclude each other"),
    (f"{SPI},reset_pin=4,no_reset", "reset_pin and no_reset exclude each other"),
    (f"{ROUND},int_pin=4,no_touch", "no_touch and int_pin exclude each other"),
    (f"{I2C},i2c_gpio,speed=400000", "exclude each other"),
    (f"{SPI},dc_pin=25", "GPIO 25 is both for dc_pin and for reset_pin.*reset_pin=N"),
    (f"{SPI},reset_pin=24", "dc_pin=N"),
    (f"{SPI},dc_pin=10", "GPIO 10 is both for spi0 and for dc_pin"),
    (f"{SPI},dc_pin=7", "GPIO 7 is both for spi0"),
    (f"{I2C},reset_pin=2", "GPIO 2 is both for i2c1 and for reset_pin"),
    (f"{ROUND},reset_pin=17", "int_pin=N"),
    (f"{ROUND},pin_a=6", "pin_b=N"),
    (f"{ROUND},dc_pin=3", "both for i2c1 and for dc_pin"),
    (f"{SPI},spi1-0", "needs the line dtoverlay=spi1-1cs"),
    (f"{SPI},spi1-2", "needs the line dtoverlay=spi1-3cs"),
    (f"{I2C},i2c_gpio", "needs the line dtoverlay=i2c-gpio"),
    ("tinyoled-ssd1306", f"{I2C}, {SPI}"),
    ("ssd1357-i2c", "for your module and bus: tinyoled-weo012864u-i2c"),
    ("tinyoled-SSD1327-i2c", "tinyoled-rex128128d-i2c, tinyoled-waveshare-1in5-i2c"),
    ("tinyoled-sdd1306-i2c", f"Did you mean {I2C}"),
]

# The board, the lines in config.txt, what is typed, and a pattern for the refusal if there is one
IN_CONTEXT = [
    ("", "dtoverlay=ssd1306,inverted", I2C, "ssd1306,inverted in .*line 4 also wants address 0x3c"),
    ("", "dtoverlay=ssd1306,inverted", f"{I2C},address=0x3d", None),
    ("", "dtoverlay=ssd1306\ndtparam=address=61", f"{I2C},address=0x3d", "also wants"),
    ("", "dtoverlay=ssd1306,address=0x3d", I2C, None),
    ("", "#dtoverlay=ssd1306\n[none]\ndtoverlay=ssd1306\n[all]", I2C, None),
    ("", "[pi4]\ndtoverlay = ssd1306\n[all]", I2C, "also wants"),
    (PI_5, "[pi4]\ndtoverlay=ssd1306\n[all]", I2C, None),
    ("", "dtoverlay=sh1106-spi", SPI, "sh1106-spi in .* also wants spi0-0"),
    ("", "dtoverlay=sh1106-spi", f"{SPI},spi0-1", "GPIO 24 is both for dc_pin and for sh1106-spi"),
    ("", "dtoverlay=sh1106-spi,dc_pin=5,reset_pin=6", f"{SPI},spi0-1", None),
    ("", "dtoverlay=fbtft,spi0-0,ssd1306", SPI, "also wants spi0-0"),
    ("", "dtoverlay=fbtft,ssd1306,spi0-1", f"{SPI},spi0-1", "also wants spi0-1"),
    ("", "dtoverlay=fbtft,ssd1306,spi0-1", SPI, None),
    ("", f"dtoverlay={SPI}", f"{SPI},spi0-1", "GPIO 24 is both.*uninstall OVERLAY="),
    ("", f"dtoverlay={SPI}", f"{SPI},spi0-1,dc_pin=22,reset_pin=27", None),
    ("", "dtoverlay=spi1-1cs", f"{SPI},spi1-0", None),
    ("", "dtoverlay=spi1-1cs", f"{SPI},spi1-1", "Change that line to dtoverlay=spi1-2cs"),
    ("", "dtoverlay=spi1-3cs", f"{ROUND},spi1-0", "GPIO 17 is both for spi1 and for int_pin"),
    ("", "dtoverlay=spi1-1cs", f"{I2C},reset_pin=18", "for reset_pin and for spi1"),
    ("", "dtoverlay=spi1-1cs,cs0_pin=25", f"{SPI},spi1-0", "GPIO 25 is both"),
    ("", "dtoverlay=spi0-1cs,no_miso", f"{SPI},dc_pin=9,reset_pin=7", None),
    ("", "dtoverlay=spi0-1cs", f"{SPI},spi0-1", "does not set up spi0-1"),
    ("", "dtoverlay=w1-gpio", f"{I2C},reset_pin=4", "for reset_pin and for w1-gpio"),
    ("", "dtoverlay=i2c-gpio,bus=3", f"{I2C},i2c_gpio", None),
    ("", "dtoverlay=i2c-gpio,bus=3", f"{I2C},i2c3", "made by i2c-gpio.*parameter i2c_gpio"),
    ("", "dtoverlay=i2c-gpio", f"{I2C},i2c_gpio,reset_pin=23", "for i2c_gpio and for reset_pin"),
    ("", "dtoverlay=i2c-gpio,i2c_gpio_sda=2,i2c_gpio_scl=3", I2C, "parameter i2c_gpio chooses"),
    ("", f"dtoverlay=i2c-gpio,bus=3\ndtoverlay={I2C},i2c_gpio\n"
     "dtoverlay=i2c-gpio,bus=4,i2c_gpio_sda=5,i2c_gpio_scl=6", f"{I2C},i2c_gpio", None),
    (PI_3, "", f"{I2C},i2c3", "this Pi has no i2c3"),
    (PI_5, "", f"{I2C},i2c4", "this Pi has no i2c4"),
    (PI_4, "", f"{I2C},i2c3,reset_pin=4", "GPIO 4 is both for i2c3"),
    (PI_5, "", f"{I2C},i2c3,reset_pin=4", None),
    (PI_5, "dtoverlay=i2c3-pi5,pins_22_23", f"{I2C},i2c3,reset_pin=23", "GPIO 23 is both"),
    (PI_4, "", f"{I2C},i2c0", "needs the line dtoverlay=i2c0"),
    (PI_4, "dtparam=i2c_vc=on", f"{I2C},i2c0", None),
    (PI_4, "", UART, "needs the line dtoverlay=disable-bt"),
    (PI_4, "enable_uart=1\ndtoverlay=disable-bt", UART, None),
    (PI_3, "enable_uart=1", f"{UART},uart1", None),
    (PI_5, "", UART, None),
    (PI_5, "", f"{UART},uart2", "needs the line dtoverlay=uart2-pi5"),
    (PI_4, "", f"{SPI},reset_pin=37", "the header of this Pi has no GPIO 37"),
    (CM_4, "", f"{SPI},reset_pin=37", None),
]


def line(overlay, parameters):
    return f"{overlay},{parameters}" if parameters else overlay


MISREAD = [(line(overlay, typed), line(overlay, written))
           for overlay, written, *ways in RESPELT for typed in ways]
