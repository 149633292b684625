# SPDX-License-Identifier: GPL-2.0-only
"""Adds or removes the line of one display, and tells the user what was done."""

import re
import shlex
from pathlib import Path

from . import InstallError, Refusal, config_txt
from .config_lines import entries_of, read_lines
from .firmware import Firmware
from .overlay import Overlay
from .record import Record
from .wiring import Wiring


class Displays:
    def __init__(self, firmware: Firmware, board: str) -> None:
        self.firmware = firmware
        self.board = board
        self.config, self.users_file = firmware.files_to_edit()

    def _wiring(self) -> Wiring:
        return Wiring(entries_of(read_lines(self.config, self.board)), self.board)

    def _plan(self, overlay: Overlay) -> config_txt.Edit | None:
        return config_txt.plan(self.config, overlay, self.board, self.users_file)

    def _for_this_root(self, advice: str) -> str:
        """Adds DESTDIR to each command that needs it, so that it can be pasted."""
        root = self.firmware.root
        place = "" if root == Path("/") else f" DESTDIR={shlex.quote(str(root))}"
        return re.sub(r"make uninstall OVERLAY=\S+", lambda found: found[0] + place, advice)

    def _removal_command(self, overlay: Overlay) -> str:
        return self._for_this_root(f"sudo make uninstall OVERLAY={overlay.short_text}")

    @staticmethod
    def _apply(edit: config_txt.Edit, record: Record, news: str) -> None:
        backup = record.edit(edit)
        print(f"{edit.path} {news}" + (f"; the old file is {backup.name}." if backup else "."))

    def checked(self, text: str) -> Overlay:
        """Returns the overlay that `text` means, if config.txt can take it."""
        overlay = Overlay.checked(text, self.board)
        try:
            self._plan(overlay)
        except Refusal as refusal:
            raise Refusal(refusal.cause, self._for_this_root(refusal.cure)) from refusal
        return overlay

    def add(self, overlay: Overlay, record: Record) -> None:
        for correction in overlay.corrections:
            print(f"Note: {correction}")
        if overlay.hat and overlay.hat.note:
            print(f"Note: {overlay.hat.note}")
        for entry in self._wiring().in_place_of(overlay):
            if entry.known is not overlay.entry:
                print(f"Note: {entry.line.text} had the same place, and is replaced.")

        written = " and ".join(overlay.lines())
        if not self._plan(overlay):
            print(f"{self.config} has {written} already.")
        while edit := self._plan(overlay):
            self._apply(edit, record, f"now has {written}" if edit.removed_at is None
                        else "has lost a second line for this display")

        wiring = self._wiring()
        for note in *self.firmware.notes(), *wiring.notes(overlay):
            print(f"Note: {note}")
        for entry, other in wiring.ours():
            if entry not in wiring.in_place_of(overlay):
                print(f"Note: the line {entry.line.text} stays, for another display. If it was a "
                      f"mistake:\n    {self._removal_command(other)}")
        print(f"Next: {self.firmware.next_step}")

    def remove(self, text: str, record: Record) -> None:
        """Only the overlay's name, bus and address must match."""
        overlay, wiring = Overlay.checked(text), self._wiring()
        found = [entry for entry, other in wiring.ours() if other.name == overlay.name
                 and (other.bus, other.value("address")) == (overlay.bus, overlay.value("address"))]
        if not found:
            commands = "".join(f"\n    {self._removal_command(other)}"
                               for _, other in wiring.ours())
            raise InstallError(f"{self.config} has no line for {overlay.short_text}."
                               + (f" These remove the lines it has:{commands}" if commands else ""))

        # The last goes first, so that the others keep their offsets.
        edits = [(entry, config_txt.removal(entry)) for entry in reversed(found)]
        for entry, edit in edits:
            self._apply(edit, record, f"no longer has {entry.line.text}")
        print(f"The drivers stay installed. Next: {self.firmware.next_step}")
