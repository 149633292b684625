# SPDX-License-Identifier: GPL-2.0-only
"""scripts/install-packages.sh, with stand-ins for the programs that it calls."""

import shutil
import subprocess

import pytest

from harness.host import ROOT

TOOLS = "awk cat echo env fold grep head mktemp rm sed sort tr uname xargs".split()


@pytest.fixture
def install(tmp_path):
    """Returns the status, the output, and the calls of sudo and apt-get."""
    calls = tmp_path / "calls"
    calls.touch()
    for tool in TOOLS:
        (tmp_path / tool).symlink_to(shutil.which(tool))

    def stand_in(name, body):
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)

    def install(target, removed=(), system="debian", user=0, sudo=True, apt_status=0):
        # "make test" has installed everything, so it is enough to hide some real packages.
        holes = "".join(f" -e 's/^ii , {name},/rc , {name},/'" for name in removed)
        stand_in("dpkg-query", f'{shutil.which("dpkg-query")} "$@" | sed -e ""{holes}')
        stand_in("id", f"echo {user}")
        stand_in("apt-cache", "true")
        stand_in("apt-get", f'echo "apt-get $*" >> {calls}; exit {apt_status}')
        if sudo:
            stand_in("sudo", f'printf "sudo " >> {calls}; exec "$@"')
        (tmp_path / "os-release").write_text(f"ID={system}\n")

        result = subprocess.run([ROOT / "scripts/install-packages.sh", target], text=True,
                                env={"PATH": tmp_path, "OS_RELEASE": tmp_path / "os-release"},
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return result.returncode, result.stdout, calls.read_text().splitlines()
    return install


def test_nothing_happens_when_nothing_is_missing(install):
    assert install("test", user=1000) == (0, "", [])


@pytest.mark.parametrize("target, user, prefix, packages", [
    ("test", 0, "apt-get", "cpio sparse"), ("demo", 1000, "sudo apt-get", "cpio")])
def test_only_what_is_missing_is_installed(install, target, user, prefix, packages):
    status, _, (update, installation) = install(target, ["cpio", "sparse"], user=user)
    assert status == 0
    assert update.startswith(prefix) and update.endswith("update")
    assert installation.startswith(prefix)
    assert installation.endswith(f"--no-install-recommends {packages}")


def test_dt_schema_comes_from_the_backports_where_apt_lacks_it(install):
    status, _, calls = install("test", ["dt-schema"])
    assert status == 0
    assert ["SourceList=" in call for call in calls] == [False, False, True, True]
    assert "-backports main" in calls[1] and calls[3].endswith("dt-schema")


def test_a_failure_of_apt_stops_it(install):
    assert install("demo", ["cpio"], apt_status=100)[0] == 100


def test_without_sudo_it_says_what_root_must_type(install):
    status, output, calls = install("demo", ["cpio"], user=1000, sudo=False)
    assert (status, calls) == (1, [])
    assert "apt-get install --no-install-recommends cpio" in output


def test_another_distribution_gets_the_list(install):
    status, output, calls = install("demo", system="fedora")
    assert (status, calls) == (1, [])
    assert "this is not Debian" in output and "qemu-system-arm" in output
