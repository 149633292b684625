# SPDX-License-Identifier: GPL-2.0-only
"""Has DKMS build the modules for each kernel that can take them."""

import os
import subprocess
import sys
from pathlib import Path

from . import InstallError


def _dkms(action: str, version: str, *more: str) -> None:
    # DKMS and kbuild go by uname, which in a 32-bit chroot names the host's architecture.
    in_32_bit_chroot = sys.maxsize < 2 ** 32 and os.uname().machine.endswith("64")
    command = ["linux32", "dkms"] if in_32_bit_chroot else ["dkms"]
    if subprocess.run([*command, action, "-m", "tinyoled", "-v", version, *more]).returncode:
        raise InstallError(f"dkms {action} failed; see above, and "
                           f"/var/lib/dkms/tinyoled/{version}/build/make.log")


def _is_registered(version: str) -> bool:
    return Path("/var/lib/dkms/tinyoled", version).exists()


def remove(version: str) -> None:
    if _is_registered(version):
        _dkms("remove", version, "--all")


def install(version: str, earlier_versions: set[str], kernels: list[str]) -> None:
    """The earlier versions are removed only after this one has been built."""
    if not _is_registered(version):
        _dkms("add", version)
    for kernel in kernels:
        if not list(Path("/var/lib/dkms/tinyoled", version, kernel).glob("*/module")):
            _dkms("build", version, "-k", kernel)

    for earlier in earlier_versions:
        remove(earlier)
    for kernel in kernels:
        _dkms("install", version, "-k", kernel, "--force")
