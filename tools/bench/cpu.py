# SPDX-License-Identifier: GPL-2.0-only
"""Measures instructions and frame rates in a guest whose clock counts instructions."""

import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from statistics import median

from harness import peers
from harness.guest import COUNT_INSTRUCTIONS, Guest, boot
from harness.parts import OED042, Module, Part
from harness.system import System

from .scenes import ALL_SCENES, FRAMES, frames

PIXELS = 128 * 128


@dataclass(frozen=True)
class Functions:
    """The instructions that the bench module has counted"""
    conversions: dict[tuple[str, str, int, int], tuple[float, float]]
    """For each pixel, in the portable and the fastest code, by picture, layout, turn and dither"""
    sources: dict[str, float]
    """For each pixel, in DRM's helpers and for the other formats and depths"""
    plans: dict[tuple[str, int, int], int]
    """For a whole frame, by layout, width and sparseness"""


def functions(guest: Guest) -> Functions:
    log = guest.run("/sbin/modprobe tinyoled-bench; dmesg")
    return Functions(
        {(picture, layout, int(turn), int(dither)): (int(portable) / PIXELS, int(fastest) / PIXELS)
         for picture, layout, turn, dither, portable, fastest in re.findall(
             r"bench: (\w+) (\w+) turn (\d) dither (\d) portable (\d+) fastest (\d+)", log)},
        {name: int(took) / PIXELS
         for name, took in re.findall(r"bench: source (\S+) took (\d+)", log)},
        {(layout, int(width), int(sparseness)): int(took)
         for layout, width, sparseness, took in re.findall(
             r"bench: plan (\w+) width (\d+) sparseness (\d+) took (\d+)", log)})


@contextmanager
def counted(system: System, module: Module, bus: str, driver: str = "tinyoled",
            parameters: str = "") -> Iterator[Part]:
    changes = peers.ssd130x_changes(module.model or module.name) if driver == "ssd130x" else ""
    with boot(system, [f"{module.overlay(bus)},refresh_seconds=0{parameters}"], changes,
              qemu_options=COUNT_INSTRUCTIONS) as guest:
        part = Part(guest, module, bus)
        guest.run(peers.POWER_UP)
        guest.autoload()
        yield part


def _client(system: System, part: Part, name: str, *steps: str) -> list[int]:
    program = part.guest.put((system.directory / name).read_bytes())
    return list(map(int, part.guest.run(shlex.join([program, *steps])).split()))


def commits(system: System, module: Module, driver: str, parameters: str = "") -> dict[str, float]:
    """Instructions of a whole DIRTYFB. They include the SPI core, but not the chip model."""
    with counted(system, module, "spi", driver, parameters) as part:
        part.unplug()
        steps = ["buffer=XR24,%d,%d" % module.size, "set=0,0"]
        for image in frames(module.size, ALL_SCENES):
            pixels = part.guest.put(image.convert("RGB").tobytes("raw", "BGRX"))
            steps += [f"load={pixels}", "dirty", "time"]
        times = _client(system, part, "kms-client", *steps)
    return {name: median(times[index * FRAMES + 1:][:FRAMES - 1])
            for index, name in enumerate(ALL_SCENES)}


def rates(system: System, driver: str) -> tuple[float, float]:
    """Frames a second that reach the OED042 from a mapping drawn at 60 Hz, and from page flips"""
    with counted(system, OED042, "spi", driver) as part:
        part.write("paced", 1)
        part.guest.run("echo 0 > /sys/class/graphics/fb0/blank")
        count = f"run=cat {part.path}/data_bytes"
        before, after = _client(system, part, "fb-client", count, "animate=120", count)
        took, = _client(system, part, "kms-client", "buffer=XR24,72,40", "set=0,0", "flip=300",
                        "time")
    return (after - before) / 360 / 2, 300e9 / took


def recovery(system: System, module: Module, bus: str, khz: int = 0) -> tuple[float, int]:
    """The longest time from the end of an outage to the picture, and the driver's memory"""
    with counted(system, module, bus, parameters=f",speed={khz}000" if khz else "") as part:
        part.write("paced", 1)
        report = part.guest.run(f"""
            for outage in 1.0 1.1 1.2 2.3; do
                echo 100000 > {part.path}/failures
                head -c 2048 /dev/urandom > /dev/fb0; sleep $outage
                echo 0 > {part.path}/failures
                cut -d ' ' -f 1 /proc/uptime
                until grep -q lit /sys/class/graphics/fb0/device/status; do sleep 0.01; done
                cut -d ' ' -f 1 /proc/uptime
            done
            cat /sys/kernel/debug/dri/0/memory""")
    *times, memory = map(float, report.split())
    return max(end - start for start, end in zip(times[::2], times[1::2])), int(memory)
