# SPDX-License-Identifier: GPL-2.0-only
"""Everything that a guest boots from: kernel, modules, overlays, initramfs and root."""

import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import modules
from .debian import archive
from .host import ROOT, cached, run, step
from .kernel import Kernel

BASE_PACKAGES = ("busybox-static", "kmod", "libdrm-tests")

# The guest needs these modules to mount its root file system.
BOOT_MODULES = ("virtio_mmio", "virtio_console", "9pnet_virtio", "9p")


@dataclass(frozen=True)
class System:
    kernel: Kernel
    root: Path
    initramfs: Path
    module_tree: Path
    overlays: Path
    directory: Path


def _debian_root(architecture: str, packages: Sequence[str]) -> Path:
    def fill(root: Path) -> None:
        with step("Fetching the guest's programs"):
            archive(architecture).unpack(list(packages), root, with_dependencies=True)
            for mount_point in "dev", "proc", "run", "share", "sys", "tmp", "usr/lib/modules":
                (root / mount_point).mkdir(exist_ok=True)
            (root / "bin/sh").unlink(missing_ok=True)
            (root / "bin/sh").symlink_to("busybox")
            # The root is read-only, and an emulated Python compiles slowly.
            libraries = list(root.glob("usr/lib/python3*"))
            if libraries:
                run(sys.executable, "-m", "compileall", "-qq", "-j0", *libraries, check=False)

    return cached("guest-root", " ".join([architecture, *packages]), fill)


def pack_initramfs(kernel: Kernel, root: Path, directory: Path) -> Path:
    tree = directory / "initramfs"
    tree.mkdir()
    shutil.copy(root / "bin/busybox", tree)
    shutil.copy(ROOT / "tools/testing/guest/init", tree)
    order = modules.stage(kernel, [], BOOT_MODULES, tree)
    (tree / "load-order").write_text("".join(f"/{path.relative_to(tree)}\n" for path in order))
    run("sh", "-c", "find . | cpio --quiet -o -H newc -R 0:0 > ../initramfs.cpio", cwd=tree)
    return directory / "initramfs.cpio"


def assemble(kernel: Kernel, directory: Path, packages: Sequence[str] = (),
             kernel_modules: Sequence[str] = (), make_arguments: Sequence[str] = (),
             other_modules: Sequence[Path] = ()) -> System:
    """Builds a system in `directory`, which must be empty and used by nobody else."""
    root = _debian_root(kernel.architecture.debian, [*BASE_PACKAGES, *packages])
    with (step("Building the drivers, the overlays and the simulator"),
          modules.build(kernel, *make_arguments) as (objects, _)):
        modules.stage(kernel, [*modules.built_modules(objects), *other_modules], kernel_modules,
                      directory)
        overlays = shutil.copytree(objects / "dts-overlays", directory / "overlays")
    return System(kernel, root, pack_initramfs(kernel, root, directory),
                  directory / "lib/modules", overlays, directory)
