# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that a guest can boot."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from .debian import archive, host_architecture
from .host import CROSS_COMPILE, JOBS, ROOT, HarnessError, cached, run, step

SERIES = "6.12"
DEBUG_CONFIG = ROOT / "tools/testing/debug-kernel.config"

MAKE_ARM64 = ("make", JOBS, "ARCH=arm64", f"CROSS_COMPILE={CROSS_COMPILE}")


@dataclass(frozen=True)
class Kernel:
    name: str
    image: Path
    kdir: Path
    release: str
    modules: Path
    """A tree that holds its modules at any depth."""


def built_kernel(directory: Path) -> Kernel:
    """The kernel in the output directory of a finished arm64 build."""
    image = directory / "arch/arm64/boot/Image"
    if not image.exists():
        raise HarnessError(f"{directory} holds no arm64 kernel: {image} is missing")
    release = (directory / "include/config/kernel.release").read_text().strip()
    return Kernel(directory.name, image, directory, release, directory)


def _fetch_stock_kernel(root: Path) -> None:
    with step(f"Fetching Debian's arm64 kernel {SERIES} and its headers"):
        names = archive().names(rf"^linux-headers-{re.escape(SERIES)}\.\d+\+deb\d+(\+\d+)?-arm64$")
        if not names:
            raise HarnessError(f"apt's sources have no Linux {SERIES} for arm64; "
                               "on Debian 12 it comes from the security suite")
        headers = max(names, key=lambda name: [int(n) for n in re.findall(r"\d+", name)])
        needs = archive().dependencies(headers)
        common = next(name for name in needs if name.endswith("-common"))
        kbuild = next(name for name in needs if name.startswith("linux-kbuild-"))
        image = next(name for name in needs if name.startswith("linux-image-"))
        archive().unpack([headers, common, image, f"{kbuild}:{host_architecture()}"], root)

    makefile = root / "usr/src" / headers / "Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))


def stock_kernel() -> Kernel:
    root = cached("stock-kernel", SERIES, _fetch_stock_kernel)
    kdir = next(root.glob("usr/src/linux-headers-*-arm64"))
    release = kdir.name.removeprefix("linux-headers-")
    return Kernel(root.name, root / f"boot/vmlinuz-{release}", kdir, release,
                  root / "usr/lib/modules" / release)


def _fetch_source(directory: Path) -> None:
    with step(f"Fetching the source of Debian's Linux {SERIES}"):
        package = directory / "package"
        archive().unpack([f"linux-source-{SERIES}"], package)
        run("tar", "-x", "--strip-components=1", "-C", directory,
            "-f", package / f"usr/src/linux-source-{SERIES}.tar.xz")
        shutil.rmtree(package)


def kernel_source() -> Path:
    return cached("kernel-source", SERIES, _fetch_source)


def _debug_options() -> list[str]:
    return re.findall(r"^CONFIG_.*", DEBUG_CONFIG.read_text(), re.MULTILINE)


def _build_debug_kernel(directory: Path) -> None:
    make = (*MAKE_ARM64, "-s", "-C", str(kernel_source()), f"O={directory}")
    with step("Building the debug kernel, once (about 10 minutes on two cores)"):
        run(*make, f"KCONFIG_ALLCONFIG={DEBUG_CONFIG}", "allnoconfig")
        lost = set(_debug_options()) - set((directory / ".config").read_text().splitlines())
        if lost:
            raise HarnessError(f"Kconfig dropped {', '.join(sorted(lost))}")
        run(*make, "Image", "modules")


def debug_kernel() -> Kernel:
    return built_kernel(cached("debug-kernel", SERIES + "".join(_debug_options()),
                               _build_debug_kernel))
