# SPDX-License-Identifier: GPL-2.0-only
"""Changes a system, and keeps a record from which that can be undone."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import InstallError, config_txt
from .config_lines import read

# Format 2 adds edits that remove an overlay. A record without any is still saved as format 1.
FORMATS = 1, 2
PLACE = "var/lib/tinyoled/installed.json"


class Record:
    """Its paths are relative to the root, so a staged tree can move."""

    def __init__(self, root: Path) -> None:
        self.root = root
        try:
            saved = json.loads((root / PLACE).read_text())
            if saved["format"] not in FORMATS:
                raise InstallError(f"{root / PLACE} is from a later tinyoled; use that one")
        except FileNotFoundError:
            saved = {}
        except (ValueError, KeyError, TypeError) as error:
            raise InstallError(f"{root / PLACE} is damaged. Delete it, run make install again, "
                               "and edit config.txt by hand.") from error

        self.versions: list[str] = saved.get("versions", [])
        self.files: list[str] = saved.get("files", [])
        self.directories: list[str] = saved.get("directories", [])
        self.edits: list[dict[str, Any]] = saved.get("edits", [])

    def _make_directory(self, name: Path) -> None:
        if not (self.root / name).is_dir():
            self._make_directory(name.parent)
            (self.root / name).mkdir()
            self.directories.append(str(name))

    def save(self) -> None:
        self._make_directory(Path(PLACE).parent)
        number = 2 if any("removed_at" in edit for edit in self.edits) else 1
        saved = {"format": number, "versions": self.versions, "files": self.files,
                 "directories": self.directories, "edits": self.edits}
        config_txt.replace(self.root / PLACE, json.dumps(saved, indent=1).encode())

    def put(self, name: str, content: bytes, executable: bool = False) -> None:
        self._make_directory(Path(name).parent)
        if name not in self.files:
            self.files.append(name)
        config_txt.replace(self.root / name, content)
        if executable:
            (self.root / name).chmod(0o755)

    def keep_only(self, names: set[str]) -> None:
        """Removes the other files, and the directories that this leaves empty."""
        for name in set(self.files) - names:
            (self.root / name).unlink(missing_ok=True)
        self.files = [name for name in self.files if name in names]

        for name in sorted(self.directories, reverse=True):
            with suppress(OSError):
                (self.root / name).rmdir()
                self.directories.remove(name)

    def edit(self, edit: config_txt.Edit) -> Path | None:
        """Makes the edit. Returns the path of the backup, or None if the file is new."""
        backup, number = None, 0
        while edit.path.exists() and (not backup or backup.exists()):
            number += 1
            backup = edit.path.with_name(f"{edit.path.name}.tinyoled-{number}.bak")
        if backup:
            config_txt.replace(backup, edit.path.read_bytes())

        self._make_directory(edit.path.parent.relative_to(self.root))
        config_txt.replace(edit.path, config_txt.done(edit, read(edit.path)).encode("latin-1"))
        self.edits.append({"path": str(edit.path.relative_to(self.root)), "old": edit.old,
                           "new": edit.new, "backup": backup.name if backup else ""})
        if edit.removed_at is not None:
            self.edits[-1]["removed_at"] = edit.removed_at
        return backup

    def undo_edits(self) -> None:
        """Also removes each backup whose content the file then has again."""
        while self.edits:
            saved = self.edits[-1]
            path = self.root / saved["path"]
            backup = read(path.with_name(saved["backup"])) if saved["backup"] else ""
            edit = config_txt.Edit(path, saved["old"], saved["new"], saved.get("removed_at"))
            text = config_txt.undone(edit, backup)
            if text is None:
                print(f"Note: {path} has changed where it was edited, so that is left alone.")
            elif not text and not saved["backup"]:
                path.unlink()
            else:
                config_txt.replace(path, text.encode("latin-1"))
                if saved["backup"] and backup == text:
                    path.with_name(saved["backup"]).unlink(missing_ok=True)
            self.edits.pop()
