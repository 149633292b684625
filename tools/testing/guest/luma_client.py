# SPDX-License-Identifier: GPL-2.0-only
"""Draws each file of 128x128 RGB pixels with luma.oled, and prints the glass after each.

Usage: luma_client.py GLASS FILE...
"""

import sys
from pathlib import Path

from luma.core.interface.serial import i2c
from luma.oled.device import ssd1327
from PIL import Image

device = ssd1327(i2c(port=1, address=0x3c))
for name in sys.argv[2:]:
    device.display(Image.frombytes("RGB", device.size, Path(name).read_bytes()))
    sys.stdout.buffer.write(Path(sys.argv[1]).read_bytes())
