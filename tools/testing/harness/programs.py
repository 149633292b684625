# SPDX-License-Identifier: GPL-2.0-only
"""Builds C programs for a guest whose root has libdrm-dev."""

import hashlib
from pathlib import Path

from .debian import archive
from .host import BUILD, ROOT, cached, locked, run, step
from .system import System

FLAGS = ("-O2", "-Wall", "-Wextra", "-Wno-unused-parameter", "-Wno-missing-field-initializers",
         "-Werror")

# The libraries of tinyoledctl, each before those that it needs. They are linked statically, so
# that the tool runs in any guest.
TOOL_LIBRARIES = {
    "libexif-dev": ["exif"], "libfreetype-dev": ["freetype"], "libgif-dev": ["gif"],
    "libjpeg62-turbo-dev": ["jpeg"], "libnetpbm-dev": ["netpbm"], "libpng-dev": ["png16"],
    "libstb-dev": ["stb"], "libbrotli-dev": ["brotlidec", "brotlicommon"], "libbz2-dev": ["bz2"],
    "zlib1g-dev": ["z"],
}


def _compiler(system: System) -> list[str | Path]:
    usr = system.root / "usr"
    return [f"{system.kernel.architecture.triplet}-gcc", *FLAGS,
            "-I", usr / "include/libdrm", "-idirafter", usr / "include"]


def build_program(system: System, name: str, *sources: Path | str) -> Path:
    run(*_compiler(system), "-o", system.directory / name, *sources,
        system.root / f"usr/lib/{system.kernel.architecture.triplet}/libdrm.so.2", "-lm")
    return system.directory / name


def _tool_libraries(architecture: str) -> Path:
    def fill(root: Path) -> None:
        with step("Fetching the libraries of tinyoledctl"):
            archive(architecture).unpack(list(TOOL_LIBRARIES), root)

    return cached("tool-libraries", " ".join([architecture, *TOOL_LIBRARIES]), fill) / "usr"


def tool_objects(*compiler: str | Path) -> list[Path]:
    """Compiles tinyoledctl. An object is kept until its source or a header changes."""
    directory = ROOT / "tools/tinyoledctl"
    command = [*compiler, "-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64", '-DVERSION="test"', "-c"]
    common = repr(command).encode() + b"".join(
        path.read_bytes() for path in sorted([*directory.glob("*.h"), *directory.glob("*.inc")]))
    objects = []
    with locked(BUILD / "tool"):
        (BUILD / "tool").mkdir(exist_ok=True)
        for source in sorted(directory.glob("*.c")):
            key = hashlib.sha256(common + source.read_bytes()).hexdigest()[:16]
            objects.append(BUILD / f"tool/{source.stem}-{key}.o")
            if not objects[-1].exists():
                run(*command, source, "-o", BUILD / "tool/new.o")
                (BUILD / "tool/new.o").rename(objects[-1])
    return objects


def build_tool(system: System) -> Path:
    architecture = system.kernel.architecture
    usr = _tool_libraries(architecture.debian)
    headers = [f"-isystem{usr}/include/{name}" for name in ("", "freetype2", architecture.triplet)]
    return build_program(system, "tinyoledctl", "-s", "-no-pie",
                         *tool_objects(*_compiler(system), *headers),
                         *(usr / f"lib/{architecture.triplet}/lib{name}.a"
                           for names in TOOL_LIBRARIES.values() for name in names))


def build_paper_tool(directory: Path) -> Path:
    """Builds a tinyoledctl for the host, whose display is host/paper-display.c."""
    with locked(BUILD / "catalogue"):
        run("make", "-s", "-C", ROOT, "tools/tinyoledctl/catalogue.inc")
    packages = "freetype2 libdrm libexif libjpeg libpng stb zlib".split()
    compiler = ["gcc", *FLAGS, "-O0", "-fsanitize=undefined", "-fno-sanitize-recover",
                *run("pkg-config", "--cflags", *packages).split()]
    run(*compiler, "-D_GNU_SOURCE", "-o", directory / "tinyoledctl",
        "-Wl,--allow-multiple-definition,--wrap=read_facts",
        ROOT / "tools/testing/host/paper-display.c", *tool_objects(*compiler),
        *run("pkg-config", "--libs", *packages).split(), "-lgif", "-lnetpbm", "-lm")
    return directory / "tinyoledctl"
