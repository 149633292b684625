# SPDX-License-Identifier: GPL-2.0-only
"""How other people's drivers are set up for each module: as witnesses, and as rivals."""

from collections.abc import Sequence

from PIL import Image

from .host import ROOT
from .parts import Part

_PAGES = "solomon,page-offset = <0>; solomon,com-invdir;"

# By the model's name. The SSD1315 takes the SSD1306's commands.
SSD130X = {
    "oed042": f"""compatible = "solomon,ssd1306"; {_PAGES}
                  solomon,width = <72>; solomon,height = <40>; solomon,col-offset = <28>;""",
    "ssd1306": f'compatible = "solomon,ssd1306"; {_PAGES}',
    "ssd1315": f'compatible = "solomon,ssd1306"; {_PAGES}',
    "ssd1306-32": f'compatible = "solomon,ssd1306"; {_PAGES} solomon,com-seq;',
    "ssd1309": f'compatible = "solomon,ssd1309"; {_PAGES}',
    "sh1106": f"""compatible = "sinowealth,sh1106"; {_PAGES}
                  solomon,width = <128>; solomon,col-offset = <2>;""",
    "rex128128d": 'compatible = "solomon,ssd1327";',
    "waveshare-1in5": 'compatible = "solomon,ssd1327";',
}

LUMA = {"ssd1306": "ssd1306", "ssd1315": "ssd1306", "ssd1306-32": "ssd1306", "ssd1309": "ssd1309",
        "sh1106": "sh1106", "rex128128d": "ssd1327", "waveshare-1in5": "ssd1327"}

# Neither waits for the chip after power-up.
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
    return guest.output(f"{POWER_UP}; /sbin/modprobe --quiet i2c-dev || true; python3 {client} "
                        f"{LUMA[module.model or module.name]} {module.size[1]} {bus} "
                        f"{pixels} {files}")
