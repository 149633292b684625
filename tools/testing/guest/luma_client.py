# SPDX-License-Identifier: GPL-2.0-only
"""Draws each frame of a file of RGB pixels with luma.oled, and prints some files after each.

Usage: luma_client.py DEVICE OPTIONS i2c|spi PIXELS FILE...

OPTIONS are the keywords for the device, in JSON.
"""

import fcntl
import json
import os
import struct
import sys
from pathlib import Path

from luma.core import framebuffer
from luma.core.interface.serial import i2c, spi
from luma.oled import device as devices
from PIL import Image


class DataCommandLine:
    """As much of RPi.GPIO as luma needs, on the kernel's character device"""

    LOW, HIGH, OUT = range(3)
    GET_LINE, SET_VALUES, FLAG_OUTPUT = 0xc250b407, 0xc010b40f, 8

    def setup(self, pin, direction):
        chip, = Path("/sys/devices/platform/header-gpio").glob("gpiochip*")
        request = bytearray(struct.pack("I284xQ264xI28x", pin, self.FLAG_OUTPUT, 1))
        fcntl.ioctl(os.open(f"/dev/{chip.name}", os.O_RDWR), self.GET_LINE, request)
        self.line, = struct.unpack("i", request[-4:])

    def output(self, pin, level):
        fcntl.ioctl(self.line, self.SET_VALUES, struct.pack("QQ", level, 1))


name, options, bus, pixels, *files = sys.argv[1:]
keywords = json.loads(options)
if "framebuffer" in keywords:
    keywords["framebuffer"] = getattr(framebuffer, keywords["framebuffer"])()
device = getattr(devices, name)(
    i2c(port=1, address=0x3c) if bus == "i2c" else
    spi(gpio=DataCommandLine(), gpio_RST=None, bus_speed_hz=4000000), **keywords)
device.cleanup = lambda: None
with open(pixels, "rb") as frames:
    while frame := frames.read(3 * device.width * device.height):
        image = Image.frombytes("RGB", device.size, frame)
        device.display(image.convert(device.mode, dither=Image.Dither.NONE))
        for file in files:
            sys.stdout.buffer.write(Path(file).read_bytes())
