# SPDX-License-Identifier: GPL-2.0-only
"""Unpacks Debian's packages from the host's apt sources, without installing them."""

import re
import tempfile
from functools import cache
from pathlib import Path

from .host import HarnessError, run


@cache
def host_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


def mirror() -> str:
    uris = run("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI) $(RELEASE)")
    found = re.search(r"^(\S+) (bookworm|trixie|stable|oldstable)$", uris, re.MULTILINE)
    if not found:
        raise HarnessError("apt's sources name no mirror of Debian 12 or 13")
    return found[1]


class Archive:
    """A private apt state in which `native` is native and nothing is installed.

    With a `suite`, it has that alone, from the mirror that the host uses.
    """

    def __init__(self, native: str, suite: str) -> None:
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
            APT::Architecture "{native}";
            APT::Architectures {{ "{native}"; "{host_architecture()}"; }};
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
        if suite:
            (state / "sources.list").write_text(f"deb {mirror()} {suite} main\n")
            with open(state / "apt.conf", "a") as conf:
                conf.write(f'Dir::Etc {{ SourceList "{state}/sources.list"; SourceParts "-"; }};')
        # Somebody else's broken source is no reason to stop, as long as Debian's answers.
        output = self._apt("apt-get", "update", check=False)
        if not self.names("^linux-source-"):
            raise HarnessError(f"apt's sources offer no {native} packages of Debian:\n{output}")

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
def archive(native: str = "arm64", suite: str = "") -> Archive:
    return Archive(native, suite)
