# SPDX-License-Identifier: GPL-2.0-only
"""What an input device tells its readers."""

import re
import struct
import time
from contextlib import contextmanager
from itertools import pairwise

from harness.parts import InputPart

EV_SYN, EV_KEY, EV_REL, EV_ABS, EV_MSC = range(5)
MSC_GESTURE = 2
BTN_TOUCH, ABS_MT_POSITION_X, ABS_MT_POSITION_Y = 0x14a, 0x35, 0x36

TOUCH, KNOB = "ITE IT7259 touchscreen", "Alps EC35AH knob"
UP = "up"


@contextmanager
def plugged(guest, name, options):
    part = InputPart(guest, name, options)
    part.expected_violations = []
    try:
        yield part
    finally:
        violations = part.unplug()
    assert violations == part.expected_violations


def devices(guest):
    """The event node of each input device, by name"""
    return dict(re.findall(r'Name="(.*?)".*?(event\d+)', guest.run("cat /proc/bus/input/devices"),
                           re.DOTALL))


def ranges(guest, name):
    """Those of the absolute axes"""
    report = guest.run(f"timeout 0.5 evtest /dev/input/{devices(guest)[name]} || true")
    return {axis: (int(low), int(high)) for axis, low, high
            in re.findall(r"\((ABS_\w+)\)\s+Value\s+\S+\s+Min\s+(\d+)\s+Max\s+(\d+)", report)}


class Recorder:
    """Reads a device until its driver goes."""

    def __init__(self, guest, name):
        self._guest = guest
        self._file, machine = guest.run("mktemp; uname -m").split()
        # An event starts with two longs of time.
        self._format = "16xHHi" if machine == "aarch64" else "8xHHi"
        guest.run(f"exec 3< /dev/input/{devices(guest)[name]}; "
                  f"cat <&3 > {self._file} 2>/dev/null &")

    def events(self):
        """Type, code and value of each so far"""
        return list(struct.iter_unpack(self._format, self._guest.output(f"cat {self._file}")))

    def values(self, kind, code):
        return [value for *what, value in self.events() if what == [kind, code]]

    def touches(self):
        """The finger's place, or UP, after each frame of events"""
        state, frames = {ABS_MT_POSITION_X: 0, ABS_MT_POSITION_Y: 0}, []
        for (last, _, _), (kind, code, value) in pairwise([(EV_SYN, 0, 0), *self.events()]):
            # A gesture comes in a frame of its own.
            if EV_MSC in (kind, last):
                continue
            if kind != EV_SYN:
                state[code] = value
            elif state.get(BTN_TOUCH):
                frames.append((state[ABS_MT_POSITION_X], state[ABS_MT_POSITION_Y]))
            # At suspend, the input core releases the button just before the driver does the slot.
            elif frames[-1:] != [UP]:
                frames.append(UP)
        return frames

    def expect(self, wanted, reading=None):
        """Waits for the touches, or another reading, to be just so."""
        deadline = time.monotonic() + 5
        while (seen := (reading or self.touches)()) != wanted and time.monotonic() < deadline:
            time.sleep(0.02)
        assert seen == wanted
