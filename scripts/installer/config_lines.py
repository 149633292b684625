# SPDX-License-Identifier: GPL-2.0-only
"""Reads config.txt as the firmware does. doctor-lines.c does the same for the doctor.

Files are decoded as Latin-1, because that keeps every byte as it is.
"""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import catalogue

from . import InstallError, names
from .overlay import LONGEST_LINE, Overlay, split, split_parameters

BOM = "\xef\xbb\xbf"
DEEPEST_INCLUDE = 8


@dataclass(frozen=True)
class Line:
    path: Path
    number: int
    start: int
    """Where it begins in its file"""
    raw: str
    unfiltered: bool
    applies: bool
    may_apply: bool
    """It also holds under a filter that cannot be judged from here, such as [gpio4=1]."""

    @property
    def where(self) -> str:
        return f"{self.path}, line {self.number}"

    @property
    def text(self) -> str:
        """What it says, without a comment"""
        return self.raw.partition("#")[0].strip(" \t\r\n")

    @property
    def key(self) -> str:
        return self.text.partition("=")[0].rstrip(" \t").lower()

    @property
    def value(self) -> str:
        return self.text.partition("=")[2].lstrip(" \t")

    @property
    def tidy(self) -> bool:
        """Tells whether it has the only form that the firmware is documented to read."""
        raw = self.raw.rstrip(" \t\r\n")
        return len(raw) <= LONGEST_LINE and bool(
            re.fullmatch(r"[ \t]*(dtoverlay=([^ \t#;:,]*:)?|dtparam=)[^ \t#;:]*", raw))


@dataclass(eq=False)
class Entry:
    """An overlay with all its parameters, or one setting of the Pi itself"""
    key: str
    """Such as dtoverlay=i2c-gpio, dtparam=i2c_vc=on or enable_uart=1"""
    lines: list[Line]
    """Its own line, and the dtparam= lines that continue it"""
    words: list[str] = field(default_factory=list)

    @property
    def line(self) -> Line:
        return self.lines[0]

    @property
    def known(self) -> catalogue.Overlay | None:
        """It is None unless the entry is one of our overlays."""
        kind, _, name = self.key.partition("=")
        return catalogue.overlays().get(name) if kind == "dtoverlay" else None

    @property
    def ours(self) -> Overlay | None:
        return Overlay.salvaged(self.known, self.words) if self.known else None

    def setting(self, name: str) -> str | None:
        """Returns the last value of a parameter of another project's overlay."""
        found = [word.partition("=")[2] for word in self.words if word.partition("=")[0] == name]
        return found[-1] if found else None


def read(path: Path) -> str:
    return path.read_bytes().decode("latin-1") if path.exists() else ""


def _raw_lines(path: Path, config: Path,
               includers: tuple[Path, ...] = ()) -> Iterator[tuple[Path, int, int, str]]:
    """Yields each line with its file, number and offset. A file cannot include itself."""
    if any(path.samefile(includer) for includer in includers):
        return

    text = read(path)
    if "\0" in text or "\r" in text and "\n" not in text:
        raise InstallError(f"{path} is not plain text; save it as UTF-8, with LF or CRLF")

    first = len(BOM) if text.startswith(BOM) else 0
    for number, line in enumerate(re.compile(r"[^\n]*\n|[^\n]+").finditer(text, first), 1):
        yield path, number, line.start(), line[0]
        include = re.match(r"[ \t]*include[ \t]+([^ \t\r\n]+)", line[0])
        if include and len(includers) < DEEPEST_INCLUDE:
            included = config.parent / include[1].lstrip("/")
            if os.path.isfile(included):
                yield from _raw_lines(included, config, (*includers, path))


def read_lines(config: Path, board: str) -> list[Line]:
    """A filter for a model replaces the previous one. Any other filter lasts until [all]."""
    filters = catalogue.pi().filters
    lines, model, others = [], "", set[str]()
    for path, number, start, raw in _raw_lines(config, config):
        if found := re.match(r"[ \t]*\[(.*?)\]", raw.lower()):
            if found[1] == "all":
                model, others = "", set()
            elif found[1] in filters:
                model = found[1]
            else:
                others.add(found[1])
        fits = not model or bool(re.search(filters[model], board))
        lines.append(Line(path, number, start, raw, unfiltered=not model and not others,
                          applies=fits and not others,
                          may_apply=(fits or not catalogue.is_pi(board)) and "none" not in others))
    return lines


def entries_of(lines: list[Line]) -> list[Entry]:
    """A dtparam= line goes to the last overlay first, however far above that stands."""
    entries: list[Entry] = []
    overlay = None
    for line in lines:
        if not line.may_apply:
            continue

        if line.key == "dtoverlay":
            name, *words = split(line.value)
            overlay = Entry(f"dtoverlay={name}", [line], words)
            entries.append(overlay)
        elif line.key == "dtparam":
            words = split_parameters(line.value)
            entries += [Entry(f"dtparam={word}", [line]) for word in words]
            if overlay and (known := overlay.known):
                words = [word for word in words if names.is_meant_for(known, word)]
            if overlay and words:
                overlay.lines.append(line)
                overlay.words += words
        elif line.text:
            entries.append(Entry(line.text, [line]))
    return entries
