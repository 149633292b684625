# SPDX-License-Identifier: GPL-2.0-only
"""Finds where a system keeps its overlays, and which file takes its user's lines."""

import itertools
import re
from dataclasses import dataclass
from pathlib import Path

from . import InstallError
from .config_lines import Line, read, read_lines

USUAL = "boot/firmware/config.txt"
OLDER = "boot/config.txt"

# Debian appends this file whenever it writes config.txt.
DEBIANS_FILE = "etc/default/raspi-firmware-custom"
DEBIANS_COMMAND = "sudo update-initramfs -u -k all"

GENERATED = re.compile("do not (edit|modify) this file|auto(matically |-)?generated", re.IGNORECASE)


def _is_stub(path: Path) -> bool:
    """Raspberry Pi OS leaves a signpost where config.txt used to be."""
    return "has moved to /boot/firmware" in read(path)


def _is_staging_directory(root: Path) -> bool:
    return not any((root / name).exists() for name in ("etc/os-release", "boot/armbianEnv.txt"))


@dataclass(frozen=True)
class Firmware:
    root: Path
    config: Path
    lines: list[Line]

    @staticmethod
    def find(root: Path, board: str) -> "Firmware | None":
        """Returns None for a system that does not boot by config.txt."""
        for config in root / USUAL, root / OLDER:
            if config.exists() and not _is_stub(config):
                return Firmware(root, config, read_lines(config, board))

        if _is_stub(root / OLDER) or re.search(r"^[^#\n]*\s/boot/firmware\s",
                                               read(root / "etc/fstab"), re.MULTILINE):
            raise InstallError(f"{root / USUAL} is missing, because the firmware's partition is "
                               f"not mounted. Mount it on {(root / USUAL).parent}; on the Pi "
                               "itself: sudo mount /boot/firmware")
        if root != Path("/") and _is_staging_directory(root):
            return Firmware(root, root / USUAL, [])
        return None

    def _setting(self, key: str, default: str) -> str:
        return [default, *(line.value for line in self.lines
                           if line.applies and line.key == key)][-1]

    def overlay_prefix(self) -> str:
        """Returns what stands before an overlay's name in its path below the root.

        The firmware uses os_prefix for overlays only if it finds their README there.
        """
        upstream = "upstream/" if self._setting("upstream_kernel", "0") == "1" else ""
        prefix = self._setting("overlay_prefix", "overlays/")
        own = self._setting("os_prefix", upstream).lstrip("/") + prefix
        if not prefix.startswith("/") and (self.config.parent / f"{own}README").exists():
            prefix = own
        if ".." in prefix.split("/"):
            raise InstallError(f"the overlays' prefix {prefix} leads out of {self.config.parent}. "
                               "Correct os_prefix and overlay_prefix in config.txt.")
        return f"{self.config.parent.relative_to(self.root)}/{prefix.lstrip('/')}"

    def files_to_edit(self) -> tuple[Path, Path | None]:
        """Returns the file to read, and the file in it that takes new lines if that is another."""
        heading = " ".join(line.raw for line in itertools.takewhile(
            lambda line: not line.text, self.lines))
        if not GENERATED.search(heading):
            return self.config, None
        if Path(DEBIANS_FILE).name in heading:
            return self.root / DEBIANS_FILE, None

        for line in self.lines:
            if found := re.fullmatch(r"include\s+(user(config|cfg)\.txt)", line.text):
                return self.config, self.config.with_name(found[1])
        raise InstallError(f"{self.config} says that it is generated, so a line in it would be "
                           "lost. Install without OVERLAY, and add the dtoverlay= line in the way "
                           "that the top of that file describes.")

    def notes(self) -> list[str]:
        if _is_stub(self.root / OLDER) and "dtoverlay" in read(self.root / OLDER):
            return [f"the firmware does not read {self.root / OLDER}, so its lines have no effect."]
        return []

    @property
    def next_step(self) -> str:
        if self.files_to_edit()[0] == self.config:
            return "sudo reboot"
        return f"{DEBIANS_COMMAND} && sudo reboot"
