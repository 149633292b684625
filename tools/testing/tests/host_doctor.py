# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoledctl doctor` on the host, for the checks that need only files."""

import re
import subprocess

from harness.host import BUILD, ROOT, locked, run
from harness.modules import link_sources


def build_host_doctor(directory):
    """Builds the overlays, and a tool that takes ./proc/device-tree for the device tree."""
    link_sources(directory)
    run("make", "-s", "-C", directory, "overlays")
    with locked(BUILD / "catalogue"):
        run("make", "-s", "-C", ROOT, "tool", f"TOOL={directory}/tinyoledctl",
            "CFLAGS=-fsanitize=undefined -fno-sanitize-recover",
            "CPPFLAGS=-DDEVICE_TREE='\"proc/device-tree\"'")
    return directory


class HostDoctor:
    def __init__(self, files, root):
        self.tool, self.root = files / "tinyoledctl", root
        self.config = root / "boot/firmware/config.txt"
        self.config.parent.mkdir(parents=True)
        self.config.with_name("overlays").symlink_to(files / "dts-overlays")
        (root / "proc/device-tree").mkdir(parents=True)

    def output(self, board=""):
        (self.root / "proc/device-tree/model").write_text(board)
        result = subprocess.run([self.tool, "doctor", "--config", self.config], cwd=self.root,
                                capture_output=True, encoding="latin-1", timeout=60)
        assert (result.returncode, result.stderr) == ("Fault: " in result.stdout, ""), \
            self.config.read_bytes()
        return result.stdout

    def faults(self, board=""):
        """Returns the place, the cause and the cure of each fault that names a line."""
        return re.findall(r"^Fault: (.*?, line \d+): (.*)\.\n((?:    .*\n)+)", self.output(board),
                          re.MULTILINE)
