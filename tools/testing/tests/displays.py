# SPDX-License-Identifier: GPL-2.0-only
"""A module, its overlay and its driver, in a guest that tests take turns with."""

import shlex
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import pictures
from harness.guest import NO_CONSOLE, boot
from harness.parts import MODULES, Module, Part, parse_glass


@dataclass(frozen=True)
class Overlay:
    module: Module
    bus: str

    @property
    def name(self):
        return f"tinyoled-{self}"

    def __str__(self):
        return f"{self.module.name}-{self.bus}"


OVERLAYS = [Overlay(module, bus) for module in MODULES for bus in module.buses]
(OED042_I2C, OED042_SPI, REX128128D_I2C, REX128128D_SPI, WEO012864U_I2C, WEO012864U_SPI,
 WEA160128B_SPI, ACM041B_UART) = OVERLAYS


class Machines:
    """Keeps the guests of the plain overlays running, since most tests use those."""

    def __init__(self, system):
        self._system = system
        self._idle = {}

    @contextmanager
    def borrow(self, overlays=(), changes="", options=None):
        key = tuple(overlays), changes, options
        if key in self._idle:
            guest, stack = self._idle.pop(key)
        else:
            stack = ExitStack()
            guest = stack.enter_context(
                boot(self._system, overlays, changes, NO_CONSOLE if options is None else options))

        with stack:
            yield guest
            assert guest.take_complaints() == []
            if key in [((overlay.name,), "", None) for overlay in OVERLAYS]:
                self._idle[key] = guest, stack.pop_all()

    def stop_all(self):
        for _, stack in self._idle.values():
            stack.close()


class Display(Part):
    def __init__(self, guest, overlay, system, **keywords):
        super().__init__(guest, overlay.module, overlay.bus, **keywords)
        self.overlay = overlay
        self.expected_violations = []
        self._programs = system.directory

    def load(self):
        self.guest.autoload()
        return self

    def unload(self):
        """Unloads every display driver."""
        self.guest.run("""
            while loaded=$(grep -E '^(tinyoled|ssd130x)[a-z0-9_]* [0-9]+ 0 ' /proc/modules |
                           grep -v _sim_)
            do
                rmmod ${loaded%% *}
            done
            if grep -E '^(tinyoled|ssd130x) ' /proc/modules; then false; fi""")

    @property
    def device(self):
        return {"i2c": "1-003c", "spi": "spi0.0", "uart": "serial0-0"}[self.overlay.bus]

    def binding(self, action):
        """The command that binds or unbinds the driver"""
        bus = self.overlay.bus.replace("uart", "serial")
        return f"echo {self.device} > /sys/bus/{bus}/drivers/{self.module.driver}/{action}"

    def settings(self):
        return self.read("settings").splitlines()

    def noise(self, seed, format=pictures.XRGB8888, size=None):
        return pictures.noise(seed, format, size or self.module.size)

    def levels(self, picture):
        return picture.levels(self.module.levels)

    def dark(self):
        return self.levels(pictures.black(self.module.size))

    def put(self, picture):
        return self.guest.put(picture.pixels)

    def show(self, picture):
        """Writes a picture to /dev/fb0, and checks that it appears."""
        self.guest.run(f"cat {self.put(picture)} > /dev/fb0")
        self.expect(self.levels(picture))

    def expect(self, levels):
        pictures.assert_same(self.await_glass(levels), levels)

    @property
    def look(self):
        """A client's step that takes the glass as it is at that very moment"""
        return f"run=cat {self.path}/glass"

    def client(self, name, *steps):
        """Runs a program from guest/, and returns what its `look` steps saw."""
        program = self.guest.put((self._programs / name).read_bytes())
        return glasses(self.guest.output(shlex.join([program, *steps])))

    def buffer(self, picture):
        """The steps of kms-client that put a picture into a new buffer"""
        width, height = picture.size
        return f"buffer={picture.format},{width},{height}", f"load={self.put(picture)}"


def glasses(output):
    """Splits PGMs that were printed in a row. No level is as high as a 'P'."""
    return [parse_glass(b"P" + pgm) for pgm in output.split(b"P")[1:]]


@contextmanager
def checked(display):
    try:
        yield display
        display.unload()
    finally:
        violations = display.unplug()
    assert violations == display.expected_violations, "\n".join(violations)
