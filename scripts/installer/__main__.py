# SPDX-License-Identifier: GPL-2.0-only
"""Usage: python3 -m installer check|install|uninstall, with make's variables in the environment"""

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

import catalogue

from . import InstallError, detect, dkms, names, units
from .config_lines import read
from .displays import Displays
from .firmware import DEBIANS_COMMAND, DEBIANS_FILE, Firmware
from .kernels import Kernels, in_chroot
from .record import PLACE, Record

SOURCE = catalogue.ROOT
TOOL = "tools/tinyoledctl/tinyoledctl"

DESTDIR = os.environ.get("TINYOLED_DESTDIR", "")
ROOT = Path(os.path.abspath(os.path.expanduser(DESTDIR or "/")))
PREFIX = os.environ.get("TINYOLED_PREFIX", "/usr/local").strip("/")
OVERLAY = os.environ.get("TINYOLED_OVERLAY", "").strip()
STRAYS = os.environ.get("TINYOLED_STRAYS", "").split()

WITHOUT_CONFIG_TXT = """\
Without a config.txt, find a display on I2C and attach it, with your bus's number:

    sudo tinyoledctl detect --bus 1
    sudo tinyoledctl attach ssd1306 --bus 1

Documentation/install.md shows how to add one to the device tree, as SPI needs."""


def _board() -> str:
    """Returns the name of the board. That of a chroot's host does not count."""
    return read(ROOT / "proc/device-tree/model") if DESTDIR or not in_chroot() else ""


def _firmware() -> Firmware | None:
    return Firmware.find(ROOT, _board())


def _displays() -> Displays:
    firmware = _firmware()
    if not firmware:
        raise InstallError("OVERLAY is for the config.txt of a Raspberry Pi, and this system has "
                           "none. Leave it out; make install then says how to go on.")
    return Displays(firmware, _board())


def _check_command() -> None:
    if not DESTDIR and os.geteuid():
        raise InstallError("this needs root: put sudo before make")

    for word in STRAYS:
        if word != "OVERLAY" and word.lower() in ("overlay", "overlays", "dtoverlay"):
            raise InstallError(f"write OVERLAY=, in capitals, in the place of {word}=")
        if any(names.find_parameter(overlay, word) for overlay in catalogue.overlays().values()):
            raise InstallError(f"{word} must be part of OVERLAY=..., after a comma and without "
                               "a space")


def check() -> None:
    """Finds what would stop the installation, before anything has changed."""
    _check_command()
    Record(ROOT)
    if firmware := _firmware():
        firmware.overlay_prefix()
    if OVERLAY:
        displays = _displays()
        if not detect.is_wanted(OVERLAY):
            displays.checked(OVERLAY)
        elif DESTDIR:
            raise InstallError("OVERLAY=auto looks at this machine's bus, so it cannot go with "
                               "DESTDIR. Name an overlay from Documentation/displays.md.")
    if (ROOT / "var/lib/dpkg/info/tinyoled-dkms.list").exists():
        raise InstallError("the package is installed; first run sudo apt purge tinyoled-dkms")
    if not DESTDIR:
        Kernels.here().check()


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


def _other_files(firmware: Firmware | None) -> dict[str, bytes]:
    places = {f"{PREFIX}/bin/tinyoledctl": SOURCE / TOOL,
              f"{PREFIX}/share/man/man1/tinyoledctl.1": SOURCE / f"{TOOL}.1",
              f"{PREFIX}/share/bash-completion/completions/tinyoledctl": SOURCE / f"{TOOL}.bash",
              f"{PREFIX}/share/doc/tinyoled/README.overlays": SOURCE / "dts-overlays/README",
              "usr/lib/udev/rules.d/72-tinyoled.rules": SOURCE / "udev/72-tinyoled.rules"}
    if firmware:
        prefix = firmware.overlay_prefix()
        for name in catalogue.overlays():
            places[f"{prefix}{name}.dtbo"] = SOURCE / f"dts-overlays/{name}.dtbo"
    files = {place.lstrip("/"): path.read_bytes() for place, path in places.items()}
    return files | units.files(SOURCE, Path("/", PREFIX, "bin"))


def _say_how_to_go_on(firmware: Firmware | None) -> None:
    if firmware:
        print("Next, unless config.txt has it already, add your module's line, such as\n"
              "dtoverlay=tinyoled-ssd1306-i2c, and reboot. This finds a board on I2C, and adds "
              "its line:\n\n    sudo make install OVERLAY=auto\n")
    if not firmware or not firmware.config.exists():
        print(WITHOUT_CONFIG_TXT)


def install() -> None:
    check()
    kernels = [] if DESTDIR else Kernels.here().with_headers()
    line = detect.complete(OVERLAY, SOURCE / TOOL) if detect.is_wanted(OVERLAY) else OVERLAY
    overlay = _displays().checked(line) if line else None

    ROOT.mkdir(parents=True, exist_ok=True)
    firmware = _firmware()
    record, (version, sources), others = Record(ROOT), _dkms_sources(), _other_files(firmware)
    try:
        record.versions = sorted({version, *record.versions})
        for name, content in sources.items():
            record.put(name, content)
        if not DESTDIR:
            dkms.install(version, set(record.versions) - {version}, kernels)
        record.versions = [version]

        for name, content in others.items():
            record.put(name, content, executable=Path(name).parent.name == "bin")
        record.keep_only({*sources, *others})
        if not DESTDIR:
            units.reload()
        print("==> tinyoled is installed.")

        if overlay:
            _displays().add(overlay, record)
        else:
            _say_how_to_go_on(firmware)
    finally:
        record.save()
    print("If the display then stays dark: sudo tinyoledctl doctor")


def _remove_line() -> None:
    installed, record = (ROOT / PLACE).exists(), Record(ROOT)
    try:
        _displays().remove(OVERLAY, record)
    finally:
        if installed:
            record.save()


def uninstall() -> None:
    _check_command()
    if OVERLAY:
        return _remove_line()
    if not (ROOT / PLACE).exists():
        print("make install has put nothing here.")
        return

    # If the firmware's partition is not mounted, this stops before the record is lost.
    _firmware()
    record = Record(ROOT)
    on_debian = any(edit["path"] == DEBIANS_FILE for edit in record.edits)
    try:
        record.undo_edits()
        for version in [] if DESTDIR else record.versions:
            dkms.remove(version)
    finally:
        record.save()
    units.disable(ROOT, record.files, stop=not DESTDIR)
    record.files.append(PLACE)
    record.keep_only(set())
    if not DESTDIR:
        units.reload()
    print("==> tinyoled is removed. Its modules stay loaded until the next boot.")
    if on_debian:
        print(f"To take its line out of config.txt too: {DEBIANS_COMMAND}")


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
