# SPDX-License-Identifier: GPL-2.0-only
"""`make test-install`: from a clone of the last commit to a picture, by both ways."""

import re

import pytest

from displays import REX128128D_I2C, Display
from events import plugged
from harness import guest as guests
from harness.host import ROOT, run
from harness.kernel import stock_kernel
from harness.pi_root import first_release, fresh_root

pytestmark = pytest.mark.installation

LINE = "tinyoled-rex128128d-i2c,speed=400000"
START_UDEV = "/lib/systemd/systemd-udevd --daemon; udevadm trigger --action=add; udevadm settle"
MODULES = set(re.findall(r'BUILT_MODULE_NAME.*"(.*)"', (ROOT / "dkms.conf").read_text()))


@pytest.fixture
def pi(prepare, tmp_path):
    pi = prepare(fresh_root, tmp_path / "root")
    run("git", "clone", "--quiet", ROOT.as_uri(), pi.path / "home/tinyoled")
    return pi


def modules_for(pi, release):
    return {path.name.split(".")[0]
            for path in pi.path.glob(f"usr/lib/modules/{release}/updates/dkms/*.ko*")}


def traces(pi):
    return [path for top in ("boot", "etc", "usr", "var/lib/dkms", "var/lib/tinyoled")
            for path in (pi.path / top).rglob("*tinyoled*") if "tinyoled-sim" not in path.name]


def upgrade_and_boot(pi, directory):
    assert modules_for(pi, first_release()) == MODULES
    release = stock_kernel().release
    pi.apt_install(f"linux-image-{release}", f"linux-headers-{release}")
    assert modules_for(pi, release) == MODULES

    system = pi.system(directory)
    with (guests.boot(system, pi.overlay_lines()) as guest, plugged(guest, "touch", ""),
          plugged(guest, "knob", "")):
        display = Display(guest, REX128128D_I2C, system)
        guest.run(f"{START_UDEV}; until [ -e /dev/tinyoled/touch ]; do sleep 0.5; done; "
                  "udevadm settle")
        assert guest.run("cd /dev/tinyoled; stat -L -c %n:%G:%a *").split() == [
            "card:video:660", "card-1-003c:video:660", "fb:video:660", "fb-1-003c:video:660",
            "knob:input:660", "touch:input:660", "touch-1-0046:input:660"]
        assert "ID_SEAT=seat-tinyoled" in guest.run("udevadm info /dev/tinyoled/card")

        picture = display.noise(1)
        as_user = "/usr/bin/setpriv --reuid=nobody --regid=video --clear-groups"
        guest.run(f"PATH=$PATH:/usr/local/bin; "
                  f"{as_user} tinyoledctl set brightness=9 idle_seconds=99; "
                  f"{as_user} sh -c 'cat > /dev/tinyoled/fb' < {display.put(picture)}")
        display.expect(display.levels(picture))
        assert "81 09" in display.settings()
        assert "Found no fault" in guest.run("PATH=$PATH:/usr/local/bin tinyoledctl doctor")
        assert display.unplug() == []


def test_make_install(pi, tmp_path):
    config = (pi.path / "boot/firmware/config.txt").read_text()
    assert "sudo reboot" in pi.run(f"cd /home/tinyoled; make install OVERLAY={LINE}")
    upgrade_and_boot(pi, tmp_path / "system")

    pi.run("cd /home/tinyoled; make uninstall")
    assert traces(pi) == [] and (pi.path / "boot/firmware/config.txt").read_text() == config


def test_make_deb(pi, tmp_path):
    pi.run("cd /home/tinyoled; make deb")
    changes, = pi.path.glob("home/tinyoled/build/deb/*.changes")
    assert run("lintian", "--allow-root", changes) == ""

    pi.apt_install(f"linux-headers-{first_release()}",
                   "/home/tinyoled/build/deb/tinyoled-dkms_*.deb",
                   "/home/tinyoled/build/deb/tinyoledctl_*.deb")
    with open(pi.path / "boot/firmware/config.txt", "a") as config:
        config.write(f"[all]\ndtoverlay={LINE}\n")
    upgrade_and_boot(pi, tmp_path / "system")

    pi.run("apt-get purge --yes tinyoled-dkms tinyoledctl")
    assert traces(pi) == []
