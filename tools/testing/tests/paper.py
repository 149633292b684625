# SPDX-License-Identifier: GPL-2.0-only
"""tinyoledctl on the host, where host/paper-display.c stands in for the display."""

import io
import subprocess
from dataclasses import dataclass

from PIL import Image, ImageChops


@dataclass(frozen=True)
class Glass:
    width: int
    height: int
    levels: int = 2
    round: bool = False

    @property
    def size(self):
        return self.width, self.height

    def __str__(self):
        return f"{self.width}x{self.height}{'-round' * self.round}"

    def hides(self, frame):
        """Returns whether a lit pixel lies outside the circle of round glass."""
        return self.round and any(
            (2 * (i % self.width) + 1 - self.width) ** 2
            + (2 * (i // self.width) + 1 - self.height) ** 2 > self.width ** 2
            for i, gray in enumerate(frame.tobytes()) if gray)


MONO, GRAY, ROUND = Glass(128, 64), Glass(160, 128, 16), Glass(128, 128, 16, True)

# The last three are turned by 90 degrees.
EACH_GLASS = [Glass(72, 40), Glass(128, 32), MONO, Glass(128, 64, 16), ROUND, GRAY,
              Glass(64, 48), Glass(256, 64, 16), Glass(40, 72), Glass(32, 128), Glass(64, 128)]


@dataclass(frozen=True)
class Result:
    status: int
    message: str
    frames: list
    holds: list

    @property
    def frame(self):
        """The last frame of a run that went well"""
        assert (self.status, self.message) == (0, "")
        return self.frames[-1]


class Paper:
    def __init__(self, program):
        self.program = program

    def __call__(self, *words, glass=MONO, stdin=b"", **variables):
        variables["GLASS"] = f"{glass.width} {glass.height} {glass.levels} {glass.round:d}"
        done = subprocess.run([self.program, *words], input=stdin, capture_output=True, timeout=300,
                              env={name: str(value) for name, value in variables.items()})
        output, frames, holds = io.BytesIO(done.stdout), [], []
        while kind := output.read(1):
            if kind == b"H":
                holds.append(int(output.read(8)))
            else:
                frames.append(Image.frombytes("L", glass.size,
                                              output.read(glass.width * glass.height)))
        message = done.stderr.decode(errors="replace")
        assert done.returncode >= 0 and "runtime error" not in message, message
        return Result(done.returncode, message, frames, holds)


def encoded(image, format, **keywords):
    file = io.BytesIO()
    image.save(file, format, **keywords)
    return file.getvalue()


def difference(first, second):
    """Returns the greatest difference between two pixels."""
    return ImageChops.difference(first, second).getextrema()[1]
