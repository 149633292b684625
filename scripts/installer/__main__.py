# SPDX-License-Identifier: GPL-2.0-only
"""Usage: python3 -m installer check|install|uninstall, with make's variables in the environment"""

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

import catalogue

from . import InstallError, config_txt, dkms
from .overlay import Overlay
from .record import PLACE, Record

SOURCE = catalogue.ROOT
TOOL = "tools/tinyoledctl/tinyoledctl"

DESTDIR = os.environ.get("TINYOLED_DESTDIR", "")
ROOT = Path(os.path.abspath(os.path.expanduser(DESTDIR or "/")))
PREFIX = os.environ.get("TINYOLED_PREFIX", "/usr/local").strip("/")
OVERLAY = os.environ.get("TINYOLED_OVERLAY", "")


def _firmware() -> str:
    for directory in "boot/firmware", "boot":
        if (ROOT / directory / "config.txt").exists():
            return directory
    if not DESTDIR:
        raise InstallError("there is no /boot/firmware/config.txt. Is this a Raspberry Pi, and is "
                           "its firmware partition mounted? DESTDIR=... installs elsewhere.")
    return "boot/firmware"


def _config_edit() -> config_txt.Edit | None:
    board = config_txt.read(ROOT / "proc/device-tree/model")
    return config_txt.plan(ROOT / _firmware() / "config.txt", Overlay.checked(OVERLAY), board)


def _need_root() -> None:
    if not DESTDIR and os.geteuid():
        raise InstallError("this needs root: put sudo before make")


def check() -> None:
    """Finds what would stop the installation, before anything has changed."""
    _need_root()
    _firmware()
    Record(ROOT)
    if OVERLAY:
        _config_edit()
    if (ROOT / "var/lib/dpkg/info/tinyoled-dkms.list").exists():
        raise InstallError("the package is installed; first run sudo apt purge tinyoled-dkms")


def _dkms_sources() -> tuple[str, dict[str, bytes]]:
    """Each state of the sources gets its own version, so it can be built beside the last."""
    files = {str(path.relative_to(SOURCE)): path.read_bytes()
             for path in [SOURCE / "Kbuild", *sorted(SOURCE.glob("drivers/**/*"))]
             if re.fullmatch(r"Kbuild|[\w-]+\.[ch]", path.name)}
    conf = (SOURCE / "dkms.conf").read_text()
    digest = hashlib.sha256(repr((files, conf)).encode()).hexdigest()[:8]
    release, = re.findall(r'^PACKAGE_VERSION="(.*)"', conf, re.MULTILINE)
    version = f"{release}+{digest}"
    files["dkms.conf"] = conf.replace(f'"{release}"', f'"{version}"').encode()
    return version, {f"usr/src/tinyoled-{version}/{name}": data for name, data in files.items()}


def _other_files() -> dict[str, bytes]:
    places = {f"{PREFIX}/bin/tinyoledctl": SOURCE / TOOL,
              f"{PREFIX}/share/man/man1/tinyoledctl.1": SOURCE / f"{TOOL}.1",
              f"{PREFIX}/share/doc/tinyoled/README.overlays": SOURCE / "dts-overlays/README",
              "usr/lib/udev/rules.d/72-tinyoled.rules": SOURCE / "udev/72-tinyoled.rules"}
    for name in catalogue.overlays():
        places[f"{_firmware()}/overlays/{name}.dtbo"] = SOURCE / f"dts-overlays/{name}.dtbo"
    return {place.lstrip("/"): path.read_bytes() for place, path in places.items()}


def _add_overlay(record: Record) -> None:
    config = ROOT / _firmware() / "config.txt"
    if not OVERLAY:
        print(f"Next, add your module's line to {config}, such as\n\n"
              "    dtoverlay=tinyoled-ssd1306-i2c\n\nand reboot.")
    elif edit := _config_edit():
        backup = record.edit(edit)
        print(f"{edit.path} now has {Overlay.checked(OVERLAY).lines()[0]}"
              + (f"; the old file is {backup.name}." if backup else "."))
        print("Next: sudo reboot")
    else:
        print(f"{config} has that line already.\nNext: sudo reboot")


def install() -> None:
    check()
    if not DESTDIR:
        dkms.kernels()
    ROOT.mkdir(parents=True, exist_ok=True)
    record, (version, sources), others = Record(ROOT), _dkms_sources(), _other_files()
    try:
        record.versions = sorted({version, *record.versions})
        for name, content in sources.items():
            record.put(name, content)
        if not DESTDIR:
            dkms.install(version, set(record.versions) - {version})
        record.versions = [version]

        for name, content in others.items():
            record.put(name, content, executable=name.endswith("bin/tinyoledctl"))
        record.keep_only({*sources, *others})
        print("==> tinyoled is installed.")
        _add_overlay(record)
    finally:
        record.save()
    print("If the display then stays dark: sudo tinyoledctl doctor")


def uninstall() -> None:
    _need_root()
    if not (ROOT / PLACE).exists():
        print("make install has put nothing here.")
        return

    record = Record(ROOT)
    try:
        record.undo_edits()
        for version in [] if DESTDIR else record.versions:
            dkms.remove(version)
    finally:
        record.save()
    record.files.append(PLACE)
    record.keep_only(set())
    print("==> tinyoled is removed. Its modules stay loaded until the next boot.")


def main(action: str) -> int:
    os.umask(0o022)
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    try:
        {"check": check, "install": install, "uninstall": uninstall}[action]()
    except (InstallError, catalogue.CatalogueError, OSError, subprocess.SubprocessError) as error:
        print(f"make {action.replace('check', 'install')}: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
