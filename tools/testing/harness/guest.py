# SPDX-License-Identifier: GPL-2.0-only
"""A running QEMU guest, and a shell in it."""

import hashlib
import re
import shlex
import socket
import subprocess
import tempfile
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from . import devicetree, races
from .host import HarnessError
from .system import System

TIMEOUT_SECONDS = 240

# The last two only save time, at boot and in each rmmod.
KERNEL_OPTIONS = "console=ttyAMA0 loglevel=5 panic=-1 pty.legacy_count=0 rcupdate.rcu_expedited=1"

# This keeps the console off the display, by mapping it to a framebuffer that does not exist.
NO_CONSOLE = "fbcon=map:9"

# Each instruction then takes one nanosecond of the guest's time.
COUNT_INSTRUCTIONS = ("-icount", "shift=0,sleep=off")

KERN_WARNING = 4

SIM = "/sys/kernel/debug/tinyoled-sim"

# Harmless warnings: every external module causes the first two, and a busy host the third.
NOTICES = re.compile("loading out-of-tree module taints kernel"
                     "|module verification failed: signature|^hrtimer: interrupt took"
                     # The end of a line about suspend, if another message has split it
                     r"|^done\.$")

# What modprobe has answered to Guest.autoload(), in any guest of a system
_MODULES_FOR_ALIASES: dict[System, dict[str, list[str]]] = {}


class Guest:
    def __init__(self, shell: socket.socket, directory: Path, machine_tree: str,
                 system: System) -> None:
        self._shell = shell
        self._machine_tree = machine_tree
        self._modules_for = _MODULES_FOR_ALIASES.setdefault(system, {})
        self._console = directory / "console.log"
        self._share = directory / "share"
        self._end = uuid.uuid4().hex
        self.spent = False
        """No other test can use the guest: it has lost its root file system, or has stopped."""
        self.stopped = False
        self.races: list[str] = []
        """KCSAN's reports about our code, as far as the log has been read."""

    def attempt(self, command: str) -> tuple[int, bytes]:
        """Runs a shell command, and returns its status and all that it printed."""
        ending = re.compile(rb"%s (\d+)\n\Z" % self._end.encode())
        output = b""
        try:
            self._shell.sendall(f"(set -e; eval {shlex.quote(command)}) </dev/null 2>&1; "
                                f"echo {self._end} $?\n".encode())
            while not (match := ending.search(output)):
                chunk = self._shell.recv(1 << 16)
                if not chunk:
                    raise ConnectionResetError("it has stopped")
                output += chunk
        except OSError as error:
            # A late answer would be taken for that of the next command.
            self._shell.close()
            raise HarnessError(f"no answer from the guest to '{command}': {error}\n"
                               f"{self._console.read_text(errors='replace')[-8000:]}") from error
        return int(match[1]), output[:match.start()]

    def output(self, command: str) -> bytes:
        status, output = self.attempt(command)
        if status:
            raise HarnessError(f"'{command}' failed in the guest with status {status}:\n"
                               f"{output.decode(errors='replace')}")
        return output

    def run(self, command: str) -> str:
        return self.output(command).decode(errors="replace").strip()

    def put(self, content: bytes) -> str:
        """Returns the guest's path of an executable, read-only file with this content."""
        # The guest caches what it has read, so a name must always stand for the same content.
        path = self._share / hashlib.sha256(content).hexdigest()[:32]
        if not path.exists():
            path.write_bytes(content)
            path.chmod(0o755)
        return f"/share/{path.name}"

    def fit_board(self, system: System, overlays: Sequence[str], changes: str) -> None:
        """Replaces the board of a guest that booted without one."""
        blob = devicetree.compose_live(self._share.parent, system.overlays, overlays, changes,
                                       self._machine_tree)
        self.run(f"dd if={self.put(blob)} of={SIM}/tree bs=64k")

    def suspend(self, until_woken: bool = False) -> None:
        """Suspends the guest. Unless `until_woken`, it resumes as soon as its devices are asleep.

        The 9p mounts do not survive this, so afterwards only the shell and /tmp work.
        """
        self.spent = True
        self.run("echo 0 > /sys/module/suspend/parameters/pm_test_delay; "
                 f"echo {'none' if until_woken else 'devices'} > /sys/power/pm_test; "
                 "echo freeze > /sys/power/state")

    def stop(self, command: str) -> str:
        """Runs `poweroff` or `reboot`, and returns all that the console has shown."""
        self.spent = self.stopped = True
        self._shell.sendall(f"{command} -f\n".encode())
        while self._shell.recv(1 << 16):
            pass
        console = re.sub(r"(?m)^\[ *\d+\.\d+\] ", "", self._console.read_text(errors="replace"))
        return "\n".join(self._without_races(console.splitlines()))

    def autoload(self) -> None:
        """Loads the modules that the devices on the buses ask for, as udev would.

        modprobe is slow under emulation, so it runs only once for each set of devices.
        After that, the shell's own insmod loads the modules that modprobe has named.
        """
        listing = self.run("""
            cd /sys/bus
            cat /proc/modules i2c/devices/*/uevent spi/devices/*/uevent serial/devices/*/uevent \\
                platform/devices/knob/uevent 2>/dev/null || true""")
        aliases = shlex.join(re.findall(r"^MODALIAS=(.*)", listing, re.MULTILINE))
        loaded = re.findall(r"^(\w+) \d+ ", listing, re.MULTILINE)

        if aliases not in self._modules_for:
            modprobe = f"/sbin/modprobe --quiet --all {aliases}"
            plan = self.run(f"{modprobe} || true; {modprobe} --show-depends || true")
            self._modules_for[aliases] = re.findall(r"^insmod (\S+)", plan, re.MULTILINE)
            return

        self.run("".join(f"insmod {path} || true; "
                         for path in dict.fromkeys(self._modules_for[aliases])
                         if Path(path).stem.replace("-", "_") not in loaded))

    def take_complaints(self) -> list[str]:
        """Empties the kernel's log, and returns its warnings and worse."""
        entries = re.findall(r"^<(\d+)>\[.*?\] (.*)", self.run("dmesg -r -c"), re.MULTILINE)
        return self._without_races([text for priority, text in entries
                                    if int(priority) % 8 <= KERN_WARNING
                                    and not NOTICES.search(text)])

    def _without_races(self, log: list[str]) -> list[str]:
        """Moves our races to `self.races`, where a test that expects warnings cannot lose them."""
        others, ours = races.separate(log)
        self.races += [report for report in ours if report not in self.races]
        return others


def _export(tag: str, path: Path) -> list[str]:
    return ["-fsdev", f"local,id={tag},path={str(path).replace(',', ',,')},"
            "security_model=none,readonly=on",
            "-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]


@contextmanager
def boot(system: System, overlays: Sequence[str] | None = (), changes: str = "",
         options: str = NO_CONSOLE, qemu_options: Sequence[str] = (),
         cpus: int = 1) -> Iterator[Guest]:
    """Boots up to the virtual board. No part is plugged in, and no driver loaded.

    See devicetree.compose() for `overlays` and `changes`. `options` go to the kernel.
    With None for `overlays` there is no board yet: see Guest.fit_board().

    Several `cpus` run in parallel, each in a thread of the host. That costs time,
    and QEMU refuses it together with COUNT_INSTRUCTIONS.
    """
    if cpus > 1:
        qemu_options = ("-smp", str(cpus), "-accel", "tcg,thread=multi", *qemu_options)
    if system.kernel.kcsan:
        options += f" {races.KERNEL_OPTIONS}"
    ours, theirs = socket.socketpair()
    ours.settimeout(TIMEOUT_SECONDS)
    with ours, theirs, tempfile.TemporaryDirectory(prefix="tinyoled-guest-") as temporary:
        directory = Path(temporary)
        (directory / "share").mkdir()
        machine = (*system.kernel.architecture.qemu, *qemu_options)
        base = devicetree.machine(machine)
        tree = (devicetree.bare(directory, base) if overlays is None else
                devicetree.compose(directory, system.overlays, overlays, changes, base))
        with open(directory / "console.log", "w") as console:
            # Through setpriv, so that a test run that is killed leaves no guest behind.
            qemu = subprocess.Popen(
                ["setpriv", "--pdeathsig=KILL", *machine, "-no-reboot", "-serial", "stdio",
                 "-kernel", system.kernel.image, "-initrd", system.initramfs, "-dtb", tree,
                 "-append", f"{KERNEL_OPTIONS} {options}",
                 *_export("root", system.root), *_export("modules", system.module_tree),
                 *_export("share", directory / "share"),
                 "-chardev", f"socket,id=shell,fd={theirs.fileno()}",
                 "-device", "virtio-serial-device", "-device", "virtserialport,chardev=shell"],
                stdin=subprocess.DEVNULL, stdout=console, stderr=console,
                pass_fds=[theirs.fileno()])
        theirs.close()
        try:
            guest = Guest(ours, directory, base, system)
            guest.run("/sbin/modprobe tinyoled-sim-board")
            if system.kernel.kcsan:
                guest.run(races.START)
            yield guest
        finally:
            qemu.kill()
            qemu.wait()
