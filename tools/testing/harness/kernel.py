# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that a guest can boot."""

import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .architecture import ARM64, ARMHF, Architecture
from .debian import archive, host_architecture
from .host import ROOT, HarnessError, cached, run, step

SERIES = "6.12"
DEBUG_CONFIG = ROOT / "tools/testing/debug-kernel.config"
KCSAN_CONFIG = ROOT / "tools/testing/kcsan-kernel.config"
ARMV6_CONFIG = ROOT / "tools/testing/armv6-kernel.config"

NEWEST_SERIES, NEWEST_SUITE = "7.3", "trixie-backports"


@dataclass(frozen=True)
class Kernel:
    name: str
    image: Path
    kdir: Path
    release: str
    modules: Path
    """The directory below which the kernel's modules are, at any depth."""
    architecture: Architecture = ARM64
    kcsan: bool = False


def built_kernel(directory: Path, architecture: Architecture = ARM64) -> Kernel:
    """The kernel in the output directory of a finished build."""
    image = directory / f"arch/{architecture.kernel}/boot/{architecture.image}"
    if not image.exists():
        raise HarnessError(f"{directory} holds no {architecture.kernel} kernel: {image} is missing")
    release = (directory / "include/config/kernel.release").read_text().strip()
    kcsan = "CONFIG_KCSAN=y" in (directory / ".config").read_text().splitlines()
    return Kernel(directory.name, image, directory, release, directory, architecture, kcsan)


def stock_headers(flavour: str, architecture: Architecture) -> list[str]:
    """Returns the names of Debian's header packages, oldest first."""
    names = archive(architecture.debian).names(
        rf"^linux-headers-{re.escape(SERIES)}\.\d+\+deb\d+(\+\d+)?-{flavour}$")
    if not names:
        raise HarnessError(f"apt's sources have no Linux {SERIES} for {flavour}; "
                           "on Debian 12 it comes from the security suite")
    return sorted(names, key=lambda name: [int(n) for n in re.findall(r"\d+", name)])


def _rebuild_modpost(kdir: Path, architecture: Architecture) -> None:
    """Debian's modpost expects device tables of the host's size, and refuses a 32-bit module."""
    with tempfile.TemporaryDirectory() as objects:
        run(*architecture.make, "-C", kernel_source(), f"O={objects}", "allnoconfig", "prepare")
        shutil.copy(f"{objects}/scripts/mod/modpost", kdir / "scripts/mod")


def stock_kernel(flavour: str = "arm64", architecture: Architecture = ARM64) -> Kernel:
    def fetch(root: Path) -> None:
        with step(f"Fetching Debian's {flavour} kernel {SERIES} and its headers"):
            packages = archive(architecture.debian)
            headers = stock_headers(flavour, architecture)[-1]
            needs = packages.dependencies(headers)
            common = next(name for name in needs if name.endswith("-common"))
            kbuild = next(name for name in needs if name.startswith("linux-kbuild-"))
            image = next(name for name in needs if name.startswith("linux-image-"))
            packages.unpack([headers, common, image, f"{kbuild}:{host_architecture()}"], root)

        makefile = root / "usr/src" / headers / "Makefile"
        makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))
        if architecture == ARMHF:
            _rebuild_modpost(makefile.parent, architecture)

    root = cached(f"stock-kernel-{flavour}", SERIES, fetch)
    kdir = next(root.glob(f"usr/src/linux-headers-*-{flavour}"))
    release = kdir.name.removeprefix("linux-headers-")
    return Kernel(root.name, root / f"boot/vmlinuz-{release}", kdir, release,
                  root / "usr/lib/modules" / release, architecture)


def kernel_source(series: str = SERIES, suite: str = "") -> Path:
    def fetch(directory: Path) -> None:
        with step(f"Fetching the source of Debian's Linux {series}"):
            package = directory / "package"
            archive("arm64", suite).unpack([f"linux-source-{series}"], package)
            run("tar", "-x", "--strip-components=1", "-C", directory,
                "-f", package / f"usr/src/linux-source-{series}.tar.xz")
            shutil.rmtree(package)

    return cached("kernel-source", series, fetch)


def _options(config: str) -> list[str]:
    return re.findall(r"^(?:CONFIG_.*|# CONFIG_\w+ is not set)", config, re.MULTILINE)


def _configure(make: tuple[str, ...], directory: Path, config: str, additions: str) -> None:
    """Switches off all that `config` does not name, and then applies `additions`.

    CONFIG_EXPERT must come in the second step. In the first, it would let
    allnoconfig switch off much that every program needs, such as futexes.
    """
    result = directory / ".config"
    (directory / "wanted.config").write_text(config)
    run(*make, f"KCONFIG_ALLCONFIG={directory}/wanted.config", "allnoconfig")
    if additions:
        result.write_text(result.read_text() + additions)
        run(*make, "olddefconfig")
    lost = set(_options(config + additions)) - set(result.read_text().splitlines())
    if lost:
        raise HarnessError(f"Kconfig dropped {', '.join(sorted(lost))}")


def _own_kernel(name: str, series: str, suite: str, config: str, additions: str = "",
                architecture: Architecture = ARM64) -> Kernel:
    def build(directory: Path) -> None:
        make = (*architecture.make, "-s", "-C", str(kernel_source(series, suite)), f"O={directory}")
        with step(f"Building Linux {series} for the tests, once (up to 10 minutes on two cores)"):
            _configure(make, directory, config, additions)
            run(*make, architecture.image, "modules")

    key = series + "".join(_options(config + additions))
    return built_kernel(cached(name, key, build), architecture)


def _without_checkers() -> str:
    return DEBUG_CONFIG.read_text().partition("# Checkers")[0]


def debug_kernel() -> Kernel:
    return _own_kernel("debug-kernel", SERIES, "", DEBUG_CONFIG.read_text())


def kcsan_kernel() -> Kernel:
    """The debug kernel with KCSAN and lockdep as its only checkers. KCSAN excludes KASAN."""
    config = re.sub(r"^CONFIG_(KUNIT|KASAN|UBSAN|DEBUG_KMEMLEAK|FAULT_|FAIL).*", "",
                    DEBUG_CONFIG.read_text(), flags=re.MULTILINE)
    return _own_kernel("kcsan-kernel", SERIES, "", config, KCSAN_CONFIG.read_text())


def newest_kernel() -> Kernel:
    """Built here, without checkers: Debian's build needs a newer compiler than Debian 12 has."""
    return _own_kernel("newest-kernel", NEWEST_SERIES, NEWEST_SUITE,
                       _without_checkers() + "CONFIG_DEBUG_FS=y\n")


def armv6_kernel() -> Kernel:
    """The code that a Pi Zero runs, on one processor. Debian has no such kernel."""
    config = re.sub(r"(?m)^CONFIG_(SMP|NR_CPUS|PREEMPT)=.*", "", _without_checkers())
    return _own_kernel("armv6-kernel", SERIES, "", config + ARMV6_CONFIG.read_text(),
                       architecture=ARMHF)
