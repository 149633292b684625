# SPDX-License-Identifier: GPL-2.0-only
"""`make install` and `make uninstall` with DESTDIR. test_installation.py has a whole system."""

import re
import shutil

import pytest

from displays import OVERLAYS
from harness.host import ROOT, HarnessError, run

pytestmark = pytest.mark.xdist_group("install")


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    return shutil.copytree(ROOT, tmp_path_factory.mktemp("install") / "tinyoled",
                           ignore=shutil.ignore_patterns("build", ".git", "*.dtbo"))


@pytest.fixture
def root(tmp_path):
    (tmp_path / "a root/boot/firmware/overlays").mkdir(parents=True)
    (tmp_path / "a root/boot/firmware/overlays/README").write_text("the Pi's own")
    (tmp_path / "a root/boot/firmware/config.txt").write_text("[pi4]\narm_boost=1")
    return tmp_path / "a root"


def contents(root):
    return {str(path.relative_to(root)): path.is_file() and path.read_bytes()
            for path in root.rglob("*")}


def test_it_installs_upgrades_and_undoes_it_all(tree, root):
    before = contents(root)
    assert "dtoverlay=tinyoled-" in run("make", "install", f"DESTDIR={root}", cwd=tree)
    first, = root.glob("usr/src/*")

    with open(tree / "drivers/compat.h", "a") as source:
        source.write("/* a later version */\n")
    output = run("make", "install", f"DESTDIR={root}", "OVERLAY=tinyoled-sh1106-spi,hflip",
                 cwd=tree)
    assert "sudo reboot" in output

    second, = root.glob("usr/src/*")
    conf = (second / "dkms.conf").read_text()
    assert first != second and f'PACKAGE_VERSION="{second.name.partition("-")[2]}"' in conf
    assert len(re.findall("^BUILT_MODULE_NAME", conf, re.MULTILINE)) == len(
        {overlay.module.driver for overlay in OVERLAYS} | {"tinyoled", "ec35ah", "it7259"})
    assert {path.stem for path in root.glob("boot/firmware/overlays/*.dtbo")} \
        == {overlay.name for overlay in OVERLAYS}
    assert (root / "boot/firmware/config.txt").read_text() \
        == "[pi4]\narm_boost=1\n[all]\ndtoverlay=tinyoled-sh1106-spi,hflip\n"
    assert run(root / "usr/local/bin/tinyoledctl", "--version").startswith("tinyoledctl 0.")
    assert (root / "usr/lib/udev/rules.d/72-tinyoled.rules").exists()
    assert (root / "usr/local/share/bash-completion/completions/tinyoledctl").exists()
    assert "ExecStart=/usr/local/bin/tinyoledctl status" in (
        root / "usr/lib/systemd/system/tinyoled-status.service").read_text()

    for _ in range(2):
        run("make", "uninstall", f"DESTDIR={root}", cwd=tree)
        assert contents(root) == before


@pytest.mark.parametrize("arguments, cause", [
    ("OVERLAY=tinyoled-ssd1360-i2c", "there is no overlay"),
    ("OVERLAY=tinyoled-ssd1306-spi,dc_pin=25", "GPIO 25 is both"),
    ("OVERLAY=tinyoled-ssd1306-i2c rotate=180", "rotate must be part of OVERLAY"),
    ("OVERLAY=tinyoled-ssd1306-i2c, hflip", "hflip must be part of OVERLAY"),
    ("overlay=tinyoled-ssd1306-i2c", "write OVERLAY=, in capitals"),
    ("OVERLAY=auto", "OVERLAY=auto looks at this machine's bus"),
])
def test_a_bad_overlay_stops_it_before_anything_changes(tree, root, arguments, cause):
    before = contents(root)
    with pytest.raises(HarnessError, match=f"make install: {cause}"):
        run("make", "install", f"DESTDIR={root}", *arguments.split(), cwd=tree)
    assert contents(root) == before


def test_it_undoes_a_record_of_format_1(tree, root):
    """Users have such files, so this text must never change."""
    before = contents(root)
    for name, text in {
        "usr/local/bin/tinyoledctl": "",
        "boot/firmware/config.txt.tinyoled-1.bak": "[pi4]\narm_boost=1",
        "boot/firmware/config.txt": "[pi4]\narm_boost=1\n[all]\ndtoverlay=tinyoled-sh1106-spi\n",
        "var/lib/tinyoled/installed.json": r"""{
            "format": 1, "versions": ["0.1.0+0123abcd"], "files": ["usr/local/bin/tinyoledctl"],
            "directories": ["usr", "usr/local", "usr/local/bin", "var", "var/lib",
                            "var/lib/tinyoled"],
            "edits": [{"path": "boot/firmware/config.txt", "backup": "config.txt.tinyoled-1.bak",
                       "old": "", "new": "\n[all]\ndtoverlay=tinyoled-sh1106-spi\n"}]}""",
    }.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    run("make", "uninstall", f"DESTDIR={root}", cwd=tree)
    assert contents(root) == before


def test_the_command_that_it_offers_removes_one_line(tree, root):
    before = contents(root)
    run("make", "install", f"DESTDIR={root}", "OVERLAY=tinyoled-ssd1306-i2c", cwd=tree)
    output = run("make", "install", f"DESTDIR={root}", "OVERLAY=ssd1306-i2c,address=3d", cwd=tree)
    command, = re.findall("stays.*\n +sudo (.*)", output)
    run("sh", "-c", command, cwd=tree)
    assert (root / "boot/firmware/config.txt").read_text() \
        == "[pi4]\narm_boost=1\n[all]\ndtoverlay=tinyoled-ssd1306-i2c,address=0x3d\n"
    assert (root / "usr/local/bin/tinyoledctl").exists()

    run("make", "uninstall", f"DESTDIR={root}", cwd=tree)
    assert contents(root) == before


def test_the_overlays_follow_os_prefix(tree, root):
    (root / "boot/firmware/config.txt").write_text("os_prefix=current/\n")
    (root / "boot/firmware/current").mkdir()
    (root / "boot/firmware/overlays").rename(root / "boot/firmware/current/overlays")
    run("make", "install", f"DESTDIR={root}", cwd=tree)
    assert {path.parent for path in root.rglob("*.dtbo")} \
        == {root / "boot/firmware/current/overlays"}


def test_a_system_without_config_txt_gets_the_drivers_and_the_tool(tree, tmp_path):
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/os-release").touch()
    with pytest.raises(HarnessError, match="this system has none"):
        run("make", "install", f"DESTDIR={tmp_path}", "OVERLAY=tinyoled-sh1106-i2c", cwd=tree)
    assert "tinyoledctl attach" in run("make", "install", f"DESTDIR={tmp_path}", cwd=tree)
    assert list(tmp_path.glob("usr/src/*/dkms.conf")) and not (tmp_path / "boot").exists()
    assert (tmp_path / "usr/local/bin/tinyoledctl").exists()
