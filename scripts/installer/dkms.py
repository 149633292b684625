# SPDX-License-Identifier: GPL-2.0-only
"""Has DKMS build the modules for each kernel that can take them."""

import os
import re
import subprocess
from pathlib import Path

from . import InstallError

OLDEST_KERNEL = [6, 12]


def kernels() -> list[str]:
    """Returns the installed kernels that are new enough and have headers."""
    found = sorted(path.parent.name for path in Path("/lib/modules").glob("*/build")
                   if (path / "Makefile").exists()
                   and list(map(int, re.findall(r"\d+", path.parent.name)[:2])) >= OLDEST_KERNEL)
    if not found:
        raise InstallError("tinyoled needs Linux 6.12 or later and its headers, and this system "
                           f"runs {os.uname().release}. Run sudo apt update && sudo apt "
                           "full-upgrade, reboot, and try again.")
    return found


def _dkms(action: str, version: str, *more: str) -> None:
    if subprocess.run(["dkms", action, "-m", "tinyoled", "-v", version, *more]).returncode:
        raise InstallError(f"dkms {action} failed; see above, and "
                           f"/var/lib/dkms/tinyoled/{version}/build/make.log")


def _is_registered(version: str) -> bool:
    return Path("/var/lib/dkms/tinyoled", version).exists()


def remove(version: str) -> None:
    if _is_registered(version):
        _dkms("remove", version, "--all")


def install(version: str, earlier_versions: set[str]) -> None:
    """The earlier versions are removed only after this one has been built."""
    if not _is_registered(version):
        _dkms("add", version)
    for kernel in kernels():
        if not list(Path("/var/lib/dkms/tinyoled", version, kernel).glob("*/module")):
            _dkms("build", version, "-k", kernel)

    for earlier in earlier_versions:
        remove(earlier)
    for kernel in kernels():
        _dkms("install", version, "-k", kernel, "--force")
