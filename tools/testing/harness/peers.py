# SPDX-License-Identifier: GPL-2.0-only
"""Sets up other people's drivers, which check our models and stand beside us in the benchmark."""

import json
import shlex
from collections.abc import Sequence

from PIL import Image

from .host import ROOT
from .parts import BY_MODEL, Part

# By the name of the model: the properties that ssd130x needs, and how to start luma.oled
SSD130X = {model: module.tests["ssd130x"]["node"] for model, module in BY_MODEL.items()
           if "ssd130x" in module.tests}
LUMA = {model: module.tests["luma"] for model, module in BY_MODEL.items() if "luma" in module.tests}

# Neither driver waits for the chip after power-up.
POWER_UP = "sleep 0.3"


def ssd130x_changes(model: str) -> str:
    return f"&tinyoled_display {{ {SSD130X[model]} }};"


def luma_changes(bus: str) -> str:
    spidev = '&spidev0 { status = "okay"; };' if bus == "spi" else ""
    return '&tinyoled_display { status = "disabled"; };' + spidev


def run_luma(part: Part, bus: str, frames: Sequence[Image.Image], *attributes: str) -> bytes:
    """Returns what the part's files held after each frame."""
    guest, module = part.guest, part.module
    client = guest.put((ROOT / "tools/testing/guest/luma_client.py").read_bytes())
    pixels = guest.put(b"".join(frame.convert("RGB").tobytes() for frame in frames))
    files = " ".join(f"{part.path}/{attribute}" for attribute in attributes)
    luma = LUMA[module.model or module.name]
    options = dict(zip(("width", "height"), module.size)) | luma.get("options", {})
    return guest.output(f"{POWER_UP}; /sbin/modprobe --quiet i2c-dev || true; python3 {client} "
                        f"{luma['device']} {shlex.quote(json.dumps(options))} {bus} "
                        f"{pixels} {files}")
