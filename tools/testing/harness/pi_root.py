# SPDX-License-Identifier: GPL-2.0-only
"""A whole arm64 Debian, laid out as Raspberry Pi OS, whose programs run under qemu-user."""

import os
import re
import shutil
from pathlib import Path

from . import modules
from .architecture import ARM64
from .host import HarnessError, cached, run, step
from .kernel import stock_headers, stock_kernel
from .system import System, pack_initramfs

PACKAGES = "busybox-static,ca-certificates,gcc,kmod,libc6-dev,make,python3,udev"

# No initramfs is needed, and depmod is slow on thousands of modules.
DPKG_OPTIONS = """force-unsafe-io
path-exclude=/lib/modules/*/kernel/*
path-exclude=/usr/lib/modules/*/kernel/*
path-include=*/kernel/drivers/gpu/drm/drm*
path-include=*/kernel/drivers/input/evdev*"""

# The kernel forgets the interpreter when the last such mount goes.
WITH_INTERPRETER = """
    formats=/proc/sys/fs/binfmt_misc
    if ! [ -e $formats/qemu-aarch64 ] && [ "$(uname -m)" != aarch64 ]; then
        mount -t binfmt_misc formats $formats
        [ -e $formats/qemu-aarch64 ] || cat /usr/lib/binfmt.d/qemu-aarch64.conf > $formats/register
    fi
    exec "$@" """


def _emulated(*command: str | Path) -> str:
    if os.geteuid():
        raise HarnessError("make test-install needs root, for chroot")
    return run("unshare", "--mount", "sh", "-ec", WITH_INTERPRETER, "sh", *command)


class PiRoot:
    def __init__(self, path: Path) -> None:
        self.path = path

    def run(self, script: str) -> str:
        return _emulated("sh", "-ec", 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"; '
                         'exec env -u TMPDIR DEBIAN_FRONTEND=noninteractive '
                         'chroot "$0" sh -ec "$1"', self.path, script)

    def apt_install(self, *packages: str) -> str:
        return self.run(f"apt-get install --yes --no-install-recommends {' '.join(packages)}")

    def overlay_lines(self) -> list[str]:
        return re.findall(r"^dtoverlay=(tinyoled.*)",
                          (self.path / "boot/firmware/config.txt").read_text(), re.MULTILINE)

    def system(self, directory: Path) -> System:
        """Its newest kernel, with the simulator put beside the modules that it has."""
        kernel = stock_kernel()
        tree = self.path / "usr/lib/modules"
        with modules.build(kernel) as (objects, _):
            for module in objects.glob("tools/sim/*.ko"):
                shutil.copy(module, tree / kernel.release)
        run("depmod", "-b", self.path, kernel.release)
        directory.mkdir()
        return System(kernel, self.path, pack_initramfs(kernel, self.path, directory), tree,
                      self.path / "boot/firmware/overlays", directory)


def first_release() -> str:
    """Another flavour stands for the kernel before an upgrade, as Debian may keep no older one."""
    return stock_headers("rt-arm64", ARM64)[-1].removeprefix("linux-headers-")


def _bootstrap(directory: Path) -> None:
    root = directory / "root"
    codename, = re.findall(r"VERSION_CODENAME=(\w+)", Path("/etc/os-release").read_text())
    sources = run("apt-get", "indextargets", "--no-release-info", "--format",
                  "deb $(REPO_URI) $(RELEASE) main", "Component: main", "Identifier: Packages")
    with step("Installing an arm64 Debian, once (about 5 minutes)"):
        _emulated("mmdebstrap", "--mode=root", "--variant=apt", "--architectures=arm64",
                  "--skip=check/qemu", f"--include={PACKAGES}",
                  *(f"--dpkgopt={option}" for option in DPKG_OPTIONS.splitlines()), codename, root,
                  *{line for line in sources.splitlines() if f" {codename}" in line})
        for name in "share", "boot/firmware/overlays":
            (root / name).mkdir(parents=True)
        (root / "boot/firmware/config.txt").write_text("dtparam=audio=on\n\n[cm4]\notg_mode=1\n")
        PiRoot(root).run("apt-get update; dpkg-divert --local --add /usr/sbin/update-initramfs; "
                         "ln -s /bin/true /usr/sbin/update-initramfs")
        PiRoot(root).apt_install(f"linux-image-{first_release()}")


def fresh_root(path: Path) -> PiRoot:
    """With one kernel, and neither its headers nor DKMS"""
    run("cp", "-a", cached("pi-root", PACKAGES + stock_kernel().release, _bootstrap) / "root", path)
    return PiRoot(path)
