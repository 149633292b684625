# SPDX-License-Identifier: GPL-2.0-only
"""Changes a system, and keeps a record from which that can be undone."""

import json
from contextlib import suppress
from pathlib import Path

from . import InstallError, config_txt

FORMAT = 1
PLACE = "var/lib/tinyoled/installed.json"


class Record:
    """Its paths are relative to the root, so a staged tree can move."""

    def __init__(self, root: Path) -> None:
        self.root = root
        try:
            saved = json.loads((root / PLACE).read_text())
            if saved["format"] != FORMAT:
                raise InstallError(f"{root / PLACE} is from a later tinyoled; use that one")
        except FileNotFoundError:
            saved = {}
        except (ValueError, KeyError, TypeError) as error:
            raise InstallError(f"{root / PLACE} is damaged. Delete it, run make install again, "
                               "and edit config.txt by hand.") from error

        self.versions: list[str] = saved.get("versions", [])
        self.files: list[str] = saved.get("files", [])
        self.directories: list[str] = saved.get("directories", [])
        self.edits: list[dict[str, str]] = saved.get("edits", [])

    def _make_directory(self, name: Path) -> None:
        if not (self.root / name).is_dir():
            self._make_directory(name.parent)
            (self.root / name).mkdir()
            self.directories.append(str(name))

    def save(self) -> None:
        self._make_directory(Path(PLACE).parent)
        saved = {"format": FORMAT, "versions": self.versions, "files": self.files,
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

        config_txt.replace(edit.path, config_txt.done(edit).encode("latin-1"))
        self.edits.append({"path": str(edit.path.relative_to(self.root)), "old": edit.old,
                           "new": edit.new, "backup": backup.name if backup else ""})
        return backup

    def undo_edits(self) -> None:
        """Also removes each backup whose content the file then has again."""
        while self.edits:
            saved = self.edits[-1]
            path = self.root / saved["path"]
            text = config_txt.undone(config_txt.Edit(path, saved["old"], saved["new"]))
            if text is None:
                print(f"Note: {path} no longer has the line as it was added, so it is left alone.")
            elif not text and not saved["backup"]:
                path.unlink()
            else:
                config_txt.replace(path, text.encode("latin-1"))
                if saved["backup"] and config_txt.read(path.with_name(saved["backup"])) == text:
                    path.with_name(saved["backup"]).unlink(missing_ok=True)
            self.edits.pop()
