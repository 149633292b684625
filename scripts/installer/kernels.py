# SPDX-License-Identifier: GPL-2.0-only
"""Chooses the kernels to build for, and refuses a system whose next boot would lack the drivers."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from . import InstallError

OLDEST = [6, 12]


def in_chroot() -> bool:
    return (not Path("/lib/modules", os.uname().release).exists()
            or bool(shutil.which("ischroot")) and not subprocess.run(["ischroot", "-t"]).returncode)


def _version(release: str) -> list[int]:
    return list(map(int, re.findall(r"\d+", release)))


def _is_64_bit_pi(release: str) -> bool:
    return bool(re.search("-v8|-2712", release))


@dataclass(frozen=True)
class Kernels:
    modules: Path
    running: str | None
    """It is None in a chroot, where the running kernel is the host's."""
    is_32_bit: bool
    """The programs of this system are 32-bit ones, whatever its kernel is."""

    @staticmethod
    def here() -> "Kernels":
        return Kernels(Path("/lib/modules"), None if in_chroot() else os.uname().release,
                       sys.maxsize < 2 ** 32)

    def _new_enough(self) -> list[str]:
        return sorted((path.name for path in self.modules.glob("*")
                       if _version(path.name)[:2] >= OLDEST
                       and not (self.is_32_bit and _is_64_bit_pi(path.name))), key=_version)

    def _bootable(self, releases: list[str]) -> list[str]:
        """Keeps the running kernel, and the newer ones of its flavour that a reboot would start."""
        running = self.running
        return [release for release in releases if not running
                or release.split("-")[-1] == running.split("-")[-1]
                and _version(release) >= _version(running)]

    def check(self) -> None:
        """Finds what no package of headers can cure."""
        if self.is_32_bit and _is_64_bit_pi(self.running or ""):
            raise InstallError("this 32-bit system runs a 64-bit kernel, and cannot build modules "
                               "for it. Install the 64-bit Raspberry Pi OS, or on a Pi 4 with "
                               "Bookworm add arm_64bit=0 to config.txt and reboot.")
        if not self._bootable(self._new_enough()):
            found = f"runs {self.running}" if self.running else "has none installed"
            raise InstallError(f"tinyoled needs Linux 6.12 or later, and this system {found}. Run "
                               "sudo apt update && sudo apt full-upgrade, reboot, and try again.")

    def with_headers(self) -> list[str]:
        """Returns the kernels to build for."""
        self.check()
        found = [release for release in self._new_enough()
                 if (self.modules / release / "build/Makefile").exists()]
        if not self._bootable(found):
            release = self._bootable(self._new_enough())[-1]
            raise InstallError(f"Linux {release} has no headers in {self.modules / release}/build. "
                               "Install them from where the kernel came, such as apt or "
                               "armbian-config. A kernel from rpi-update has none; go back to "
                               "the one from apt.")
        return found
