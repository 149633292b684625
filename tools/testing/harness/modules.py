# SPDX-License-Identifier: GPL-2.0-only
"""Builds the project's modules and overlays, and lays modules out as /lib/modules."""

import lzma
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .host import BUILD, ROOT, locked, run
from .kernel import Kernel

SOURCE_SUFFIXES = {".c", ".h", ".awk", ".dtsi", ".sh", ".toml"}


def link_sources(directory: Path) -> None:
    """Mirrors the sources as links, since kbuild puts its output beside them."""
    sources = [ROOT / "Makefile", ROOT / "Kbuild", ROOT / "dkms.conf"]
    for top in ("catalogue", "drivers", "dts-overlays", "kunit", "scripts", "tools/bench",
                "tools/sim"):
        sources += [path for path in (ROOT / top).rglob("*")
                    if (path.suffix in SOURCE_SUFFIXES or path.name == "Kbuild")
                    and not path.name.endswith(".mod.c")]

    for link in list(directory.rglob("*")):
        # kbuild keeps a link of its own to the kernel's tree.
        if link.is_symlink() and link.readlink() not in sources and not link.is_dir():
            link.unlink()
    for source in sources:
        link = directory / source.relative_to(ROOT)
        link.parent.mkdir(parents=True, exist_ok=True)
        if not link.is_symlink():
            link.symlink_to(source)


@contextmanager
def build(kernel: Kernel, *make_arguments: str) -> Iterator[tuple[Path, str]]:
    """Runs the project's own `make`, with the simulator, in a mirror of the sources.

    Yields that directory and make's output. No other run touches the directory meanwhile.
    It also updates the tables of tinyoledctl, which the tests compile for the guest.
    """
    with locked(BUILD / "catalogue"):
        run("make", "-s", "-C", ROOT, "tools/tinyoledctl/catalogue.inc")

    directory = BUILD / kernel.name
    with locked(directory):
        link_sources(directory)
        yield directory, run(*kernel.architecture.make, "-s", "-C", directory, "modules",
                             "overlays", f"KDIR={kernel.kdir}", "CONFIG_DEBUG_INFO_BTF_MODULES=",
                             "TINYOLED_SIM=m", *make_arguments)


def built_modules(directory: Path) -> list[Path]:
    return [(directory / line).with_suffix(".ko")
            for line in (directory / "modules.order").read_text().splitlines()]


def _name(module: Path) -> str:
    return module.name.split(".")[0].replace("-", "_")


def stage(kernel: Kernel, ours: list[Path], wanted: Iterable[str], root: Path) -> list[Path]:
    """Fills `root`/lib/modules with our modules, the `wanted` ones, and all that they need.

    Returns the copies, each after those that it needs. A name without a file is built in.
    """
    available = {_name(path): path for pattern in ("*.ko", "*.ko.xz")
                 for path in kernel.modules.rglob(pattern)}
    available |= {_name(path): path for path in ours}
    directory = root / "lib/modules" / kernel.release
    directory.mkdir(parents=True)
    copies: dict[str, Path] = {}

    def add(name: str) -> None:
        if name in copies or name not in available:
            return
        source = available[name]
        for needed in run("modinfo", "-F", "depends", source).strip().split(","):
            add(needed.replace("-", "_"))
        # The host unpacks much faster than an emulated guest.
        content = source.read_bytes()
        copies[name] = directory / source.name.removesuffix(".xz")
        copies[name].write_bytes(lzma.decompress(content) if source.suffix == ".xz" else content)

    for name in *wanted, *map(_name, ours):
        add(name)
    for name in "modules.order", "modules.builtin", "modules.builtin.modinfo":
        shutil.copy(kernel.modules / name, directory)
    run("depmod", "-b", root, kernel.release)
    return list(copies.values())
