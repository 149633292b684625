# SPDX-License-Identifier: GPL-2.0-only
"""The units for systemd. They are installed, but never enabled."""

import subprocess
from collections.abc import Iterable
from pathlib import Path

DIRECTORY = "usr/lib/systemd/system"


def files(source: Path, programs: Path) -> dict[str, bytes]:
    return {f"{DIRECTORY}/{path.name}": path.read_bytes().replace(b"@BINDIR@", bytes(programs))
            for path in source.glob("systemd/*.service")}


def _systemctl(*arguments: str) -> None:
    if Path("/run/systemd/system").is_dir():
        subprocess.run(["systemctl", *arguments])


def reload() -> None:
    _systemctl("daemon-reload")


def disable(root: Path, installed: Iterable[str], stop: bool) -> None:
    """Removes the links of the units that the user has enabled, which would be left dangling."""
    for unit in (Path(name).name for name in installed if name.startswith(DIRECTORY)):
        if stop:
            _systemctl("stop", unit)
        for link in root.glob(f"etc/systemd/system/*.wants/{unit}"):
            link.unlink()
