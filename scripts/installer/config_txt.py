# SPDX-License-Identifier: GPL-2.0-only
"""Adds an overlay to config.txt and takes it out again, and changes no other byte.

Files are decoded as Latin-1, because that keeps every byte as it is.
"""

import itertools
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from . import InstallError
from .overlay import LONGEST_LINE, Overlay

BOM = "\xef\xbb\xbf"
DEEPEST_INCLUDE = 8

# The filters for a model of Pi, each with a pattern for the names of the boards that it selects
MODELS = {"pi1": "Model [AB]|Compute Module Rev", "pi2": "Pi 2", "pi3": "(Pi|Module) 3",
          "pi3+": "3 Model . Plus|Module 3 Plus", "pi4": "(Pi|Module) 4", "pi400": "Pi 400",
          "pi5": "(Pi|Module) 5", "pi500": "Pi 500", "cm4": "Module 4", "cm5": "Module 5",
          "pi0": "Zero", "pi0w": "Zero (2 )?W", "pi02": "Zero 2"}


@dataclass
class Edit:
    """One file's `old` text becomes `new`. Without an `old`, `new` goes to the end."""
    path: Path
    old: str
    new: str


@dataclass(frozen=True)
class Line:
    path: Path
    raw: str
    rest: str
    """All that follows it in its file"""
    applies: bool
    unfiltered: bool

    @property
    def text(self) -> str:
        return self.raw.strip()


def read(path: Path) -> str:
    return path.read_bytes().decode("latin-1") if path.exists() else ""


def _raw_lines(path: Path, config: Path,
               includers: tuple[Path, ...] = ()) -> Iterator[tuple[Path, str, str]]:
    """Yields each line with its file and the rest of that. A file cannot include itself."""
    if any(path.samefile(includer) for includer in includers):
        return

    text = read(path).removeprefix(BOM)
    if "\0" in text or "\r" in text and "\n" not in text:
        raise InstallError(f"{path} is not plain text; save it as UTF-8, with LF or CRLF")

    for line in re.finditer(r"[^\n]*\n|[^\n]+", text):
        yield path, line[0], text[line.end():]
        include = re.match(r"\s*include\s+(\S+)", line[0])
        if include and len(includers) < DEEPEST_INCLUDE:
            included = config.parent / include[1].lstrip("/")
            if os.path.isfile(included):
                yield from _raw_lines(included, config, (*includers, path))


def _lines(config: Path, board: str) -> list[Line]:
    """A filter for a model replaces the previous one. Any other filter lasts until [all]."""
    lines, model, other = [], "", False
    for path, raw, rest in _raw_lines(config, config):
        if found := re.match(r"\s*\[(.*?)\]", raw.lower()):
            if found[1] == "all":
                model, other = "", False
            elif found[1] in MODELS:
                model = found[1]
            else:
                other = True
        fits = not model or bool(re.search(MODELS[model], board)) and (
            model != "pi1" or not re.search(r"Pi \d", board))
        lines.append(Line(path, raw, rest, fits and not other, not model and not other))
    return lines


def _entries(lines: list[Line]) -> Iterator[tuple[Overlay, list[Line]]]:
    """Yields each overlay that applies, with its line and the dtparam= lines that continue it."""
    for index, line in enumerate(lines):
        if line.applies and (found := re.match(r"dtoverlay\s*=(.*)", line.text)):
            first = Overlay.parse(found[1])
            more = list(itertools.takewhile(
                lambda next_line: next_line.path == line.path and next_line.text[:8] == "dtparam="
                and first.takes(next_line.text[8:]), lines[index + 1:]))
            words = [found[1], *(each.text[8:] for each in more)]
            yield Overlay.parse(",".join(words)), [line, *more]


def _replacement(own: list[Line], overlay: Overlay) -> Edit:
    """Returns the edit that puts `overlay` in the place of the lines `own`.

    An edit applies to the last lines that match it. If the same lines come again, such as
    under another filter, it takes in the following lines until it cannot be mistaken.
    """
    raw = "".join(line.raw for line in own)
    old = raw.rstrip("\r\n")
    new = ("\r\n" if "\r\n" in read(own[0].path) else "\n").join(overlay.lines())
    rest = raw[len(old):] + own[-1].rest
    for end in re.finditer(r"(?=\r?\n)|\Z", rest):
        context = rest[:end.start()]
        if all(_swap_last(lines + rest, lines + context, "") == rest[len(context):]
               for lines in (old, new)):
            break
    return Edit(own[0].path, old + context, new + context)


def plan(config: Path, overlay: Overlay, board: str) -> Edit | None:
    """Returns the edit after which `overlay` applies, once, or None if it does already."""
    lines, text = _lines(config, board), read(config)
    same = [(other, own) for other, own in _entries(lines)
            if other.name == overlay.name and other.place == overlay.place]
    if any(set(other.parameters) == set(overlay.parameters)
           and all(len(line.raw.rstrip()) <= LONGEST_LINE for line in own) for other, own in same):
        return None

    if same:
        return _replacement(same[-1][1], overlay)

    newline = "\r\n" if 2 * text.count("\r\n") > text.count("\n") else "\n"
    added = ([] if not lines or lines[-1].unfiltered else ["[all]"]) + overlay.lines()
    gap = "" if not text.removeprefix(BOM) or text.endswith("\n") else newline
    return Edit(config, "", gap + newline.join(added) + newline)


def _swap_last(text: str, old: str, new: str) -> str | None:
    """Replaces the last `old` with `new`. Only whole lines match, so no comment is changed."""
    found = list(re.finditer(rf"(?:^|(?<=\A{BOM})){re.escape(old)}(?:(?<=\n)|(?=\r?$))", text,
                             re.MULTILINE))
    return text[:found[-1].start()] + new + text[found[-1].end():] if found else None


def done(edit: Edit) -> str:
    """Returns the file's text after the edit."""
    text = read(edit.path)
    if edit.old and (swapped := _swap_last(text, edit.old, edit.new)):
        return swapped
    return text + edit.new


def undone(edit: Edit) -> str | None:
    """Returns the file's text without the edit, or None if the user has changed those lines."""
    text = read(edit.path)
    if not edit.old and text.endswith(edit.new) and (
            edit.new[0] in "\r\n" or _swap_last(text, edit.new, "") == text[:-len(edit.new)]):
        return text[:-len(edit.new)]

    # The line break and the [all] stay, because lines that the user added later need them.
    return _swap_last(text, edit.new[edit.new.index("dtoverlay"):], edit.old)


def replace(path: Path, content: bytes) -> None:
    """A power cut leaves either the old file or the new one."""
    path = path.resolve()
    temporary = path.with_name(f"{path.name}.tinyoled-new")
    try:
        with open(temporary, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        # This may fail, since FAT has no modes and the old file may not exist.
        with suppress(OSError):
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
