# SPDX-License-Identifier: GPL-2.0-only
"""Adds an overlay to config.txt and takes it out again, and changes no other byte."""

import os
import re
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import catalogue

from . import InstallError, Refusal, names
from .config_lines import BOM, Entry, Line, entries_of, read, read_lines
from .overlay import Overlay, split_parameters
from .wiring import Wiring


@dataclass
class Edit:
    """One file's `old` text becomes `new`. Without an `old`, `new` goes to the end."""
    path: Path
    old: str
    new: str
    removed_at: int | None = None
    """The offset of `old`, if the edit removes an overlay and so leaves no line to find it by"""


def _newline(text: str) -> str:
    return "\r\n" if 2 * text.count("\r\n") > text.count("\n") else "\n"


def _remains(line: Line, overlay: catalogue.Overlay | None) -> list[str]:
    """Returns what stays of a line without the overlay: the Pi's own words, and a comment."""
    words = [word for word in split_parameters(line.value) if line.key == "dtparam"
             and not (overlay and names.is_meant_for(overlay, word))]
    comment = "".join(line.raw.rstrip("\r\n").partition("#")[1:])
    return list(filter(None, ["dtparam=" + ",".join(words) if words else "", comment]))


def _rewritten(entry: Entry, new: list[str]) -> tuple[str, str]:
    """Returns the text from an entry's first line to its last, and what takes its place."""
    first, last = entry.line, entry.lines[-1]
    if any(line.path != first.path for line in entry.lines):
        raise InstallError(f"the overlay in {first.where} has parameters in another file. "
                           "Move them to its own line, and try again.")

    text, result, end = read(first.path), "", first.start
    for line in sorted(set(entry.lines), key=lambda line: line.start):
        ending = line.raw[len(line.raw.rstrip("\r\n")):]
        kept = new + _remains(line, entry.known)
        result += text[end:line.start] + (_newline(text).join(kept) + ending if kept else "")
        new, end = [], line.start + len(line.raw)
    return text[first.start:last.start + len(last.raw)], result


def removal(entry: Entry) -> Edit:
    return Edit(entry.line.path, *_rewritten(entry, []), removed_at=entry.line.start)


def _replacement(entry: Entry, overlay: Overlay) -> Edit:
    """Returns the edit that puts `overlay` in the place of `entry`.

    An edit applies to the last lines that match it. If the same lines come again, such as
    under another filter, it takes in the following lines until it cannot be mistaken.
    """
    old, new = (text.rstrip("\r\n") for text in _rewritten(entry, overlay.lines()))
    rest = read(entry.line.path)[entry.line.start + len(old):]
    for end in re.finditer(r"(?=\r?\n)|\Z", rest):
        context = rest[:end.start()]
        if all(_swap_last(lines + rest, lines + context, "") == rest[len(context):]
               for lines in (old, new)):
            break
    return Edit(entry.line.path, old + context, new + context)


def _says(entry: Entry, overlay: Overlay) -> bool:
    """Tells whether the firmware reads exactly `overlay` from the entry."""
    if entry.known is not overlay.entry or not all(line.tidy for line in entry.lines):
        return False
    try:
        written = Overlay.understood(overlay.entry, entry.words, "")
    except Refusal:
        return False
    return not written.corrections and set(written.parameters) == set(overlay.parameters)


def plan(config: Path, overlay: Overlay, board: str, users_file: Path | None = None) -> Edit | None:
    """Returns the next edit on the way to `overlay` applying once, or None if it does already.

    If config.txt is generated, `users_file` is the file that it includes for its user's lines.
    """
    lines = read_lines(config, board)
    wiring = Wiring(entries_of(lines), board)
    wiring.check(overlay)

    own = wiring.in_place_of(overlay)
    edits = [removal(entry) for entry in own]
    if len(own) > 1 or own and users_file and own[0].line.path == config:
        return edits[0]
    if own:
        return None if _says(own[0], overlay) else _replacement(own[0], overlay)

    path = users_file or config
    text = read(path)
    if users_file:
        last = max(index for index, line in enumerate(lines)
                   if line.path == path or line.text.split() == ["include", path.name])
        lines = lines[:last + 1]
    added = ([] if not lines or lines[-1].unfiltered else ["[all]"]) + overlay.lines()
    gap = "" if not text.removeprefix(BOM) or text.endswith("\n") else _newline(text)
    return Edit(path, "", gap + _newline(text).join(added) + _newline(text))


def _swap_last(text: str, old: str, new: str) -> str | None:
    """Replaces the last `old` with `new`. Only whole lines match, so no comment is changed."""
    found = list(re.finditer(rf"(?:^|(?<=\A{BOM})){re.escape(old)}(?:(?<=\n)|(?=\r?$))", text,
                             re.MULTILINE))
    return text[:found[-1].start()] + new + text[found[-1].end():] if found else None


def done(edit: Edit, text: str) -> str:
    """Returns what the edit makes of its file's text."""
    if edit.removed_at is not None:
        return text[:edit.removed_at] + edit.new + text[edit.removed_at + len(edit.old):]
    if edit.old and (swapped := _swap_last(text, edit.old, edit.new)):
        return swapped
    return text + edit.new


def undone(edit: Edit, backup: str) -> str | None:
    """Returns the file's text without the edit, or None if the user has changed those lines."""
    text = read(edit.path)
    if edit.removed_at is not None:
        return backup if text == done(edit, backup) else None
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
