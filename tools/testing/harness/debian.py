# SPDX-License-Identifier: GPL-2.0-only
"""Unpacks Debian's arm64 packages from the host's apt sources, without installing them."""

import re
import tempfile
from functools import cache
from pathlib import Path

from .host import HarnessError, run


@cache
def host_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


class Archive:
    """A private apt state in which arm64 is native and nothing is installed."""

    def __init__(self) -> None:
        self._directory = tempfile.TemporaryDirectory(prefix="tinyoled-apt-")
        self._state = state = Path(self._directory.name)
        (state / "lists/partial").mkdir(parents=True)
        (state / "archives/partial").mkdir(parents=True)
        (state / "status").touch()
        (state / "apt.conf").write_text(f"""
            #clear APT::Architectures;
            #clear APT::Update::Pre-Invoke;
            #clear APT::Update::Post-Invoke;
            #clear APT::Update::Post-Invoke-Success;
            APT::Architecture "arm64";
            APT::Architectures {{ "arm64"; "{host_architecture()}"; }};
            APT::Install-Recommends "false";
            APT::Sandbox::User "root";
            Acquire::Languages "none";
            Acquire::GzipIndexes "false";
            Acquire::Retries "3";
            Debug::NoLocking "true";
            Dir::Cache "{state}";
            Dir::Cache::archives "archives";
            Dir::Cache::pkgcache "pkgcache.bin";
            Dir::Cache::srcpkgcache "srcpkgcache.bin";
            Dir::State::lists "{state}/lists";
            Dir::State::status "{state}/status";
            Dir::State::extended_states "{state}/extended_states";
        """)
        # Somebody else's broken source is no reason to stop, as long as Debian's answers.
        output = self._apt("apt-get", "update", check=False)
        if not self.names("^busybox-static$"):
            raise HarnessError(f"apt's sources offer no arm64 packages of Debian:\n{output}")

    def _apt(self, program: str, *arguments: str, check: bool = True) -> str:
        return run(program, "-c", self._state / "apt.conf", *arguments,
                   cwd=self._state / "archives", check=check)

    def names(self, pattern: str) -> list[str]:
        return [name for name in self._apt("apt-cache", "pkgnames", check=False).split()
                if re.search(pattern, name)]

    def dependencies(self, package: str) -> list[str]:
        return re.findall(r"Depends: (\S+)", self._apt("apt-cache", "depends", package))

    def unpack(self, packages: list[str], root: Path, with_dependencies: bool = False) -> None:
        """Unpacks into a tree with a merged /usr. No script of a package runs."""
        if with_dependencies:
            self._apt("apt-get", "install", "--download-only", "--yes", *packages)
        else:
            self._apt("apt-get", "download", *packages)

        for name in "bin", "lib", "sbin":
            (root / "usr" / name).mkdir(parents=True)
            (root / name).symlink_to(f"usr/{name}")
        for package in sorted(self._state.glob("archives/*.deb")):
            run("bash", "-o", "pipefail", "-c",
                'dpkg-deb --fsys-tarfile "$0" | tar -x --keep-directory-symlink -C "$1"',
                package, root)
            package.unlink()


@cache
def archive() -> Archive:
    return Archive()
