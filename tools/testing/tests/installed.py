# SPDX-License-Identifier: GPL-2.0-only
"""A guest that stands for a Pi with tinyoled and many of Debian's programs installed."""

import io
import time
from contextlib import contextmanager

from displays import REX128128D_SPI, Display
from harness import guest as guests
from harness.host import BUILD, ROOT
from harness.programs import build_tool
from harness.system import assemble

# The guest's own shell is BusyBox, which would prefer its own fbset to Debian's. So we add dash.
PACKAGES = """cage dash fbi fbset feh ffmpeg fonts-dejavu-core gstreamer1.0-plugins-bad
    gstreamer1.0-plugins-good gstreamer1.0-tools libdirectfb-bin libdirectfb-extra libdrm-dev
    libegl1 libgl1-mesa-dri libgles2 mpv python3-luma.core python3-pygame python3-pyqt5 seatd
    swayimg udev weston xinit xserver-xorg-core xserver-xorg-video-fbdev xwayland""".split()

RULES = ROOT / "udev/72-tinyoled.rules"
LIBRARIES = "/usr/lib/aarch64-linux-gnu"

# GStreamer would take minutes to look at all its plug-ins.
GSTREAMER_PLUGINS = "coreelements imagefreeze kms png videoconvertscale"

# No package's script has run in the root, so the libraries that have alternatives need a path.
ENVIRONMENT = (f"cd /tmp; export HOME=/tmp PATH=/tmp/bin:$PATH XDG_RUNTIME_DIR=/run/user "
               f"LD_LIBRARY_PATH={LIBRARIES}/blas:{LIBRARIES}/lapack:{LIBRARIES}/pulseaudio "
               "GST_PLUGIN_SYSTEM_PATH=/tmp/gstreamer\n")

# This does what the packages' scripts and services would do, and adds the user pi.
SET_UP = f"""
    cd /tmp; mkdir bin gstreamer; mkdir -m 777 .cache
    mount -t tmpfs var /var; mkdir -p /var/log /var/lib/xkb
    mkdir /dev/shm; mount -t tmpfs shm /dev/shm
    cp -a /etc /run/etc; mount --bind /run/etc /etc
    printf 'root::0:0::/tmp:/tmp/sh\\npi::1000:1000::/tmp:/tmp/sh\\n' > /etc/passwd
    printf 'root::0:\\npi::1000:\\nvideo::44:pi\\ninput::102:\\n' > /etc/group
    mkdir -m 700 /run/user; chown pi /run/user
    printf '#!/bin/sh\\nexec env "$@"' > bin/sudo; chmod +x bin/sudo
    for name in {GSTREAMER_PLUGINS}; do
        ln -s {LIBRARIES}/gstreamer-1.0/libgst$name.so gstreamer
    done
    seatd -g video >/dev/null 2>&1 &
    /lib/systemd/systemd-udevd --daemon
    udevadm trigger --action=add -s drm -s graphics -s spi; udevadm settle; ls /dev/tinyoled/fb"""

MONITOR = ["-global", "virtio-mmio.force-legacy=false", "-device", "virtio-gpu-device"]

PATIENCE_SECONDS = 300


def assemble_installed(kernel, directory):
    system = assemble(kernel, directory, PACKAGES, ["evdev", "virtio_gpu"])
    build_tool(system)
    return system


class Installed:
    def __init__(self, system, guest):
        self.guest = guest
        self.display = Display(guest, REX128128D_SPI, system).load()
        guest.run("mkdir -p /run/udev/rules.d; "
                  f"cp {guest.put(RULES.read_bytes())} /run/udev/rules.d/{RULES.name}")
        guest.run(SET_UP)
        self.run(f"cp {self.display.command('tinyoledctl')} bin/tinyoledctl")

    def run(self, command):
        return self.guest.run(ENVIRONMENT + command)

    def save(self, name, content):
        self.run(f"mkdir -p $(dirname {name}); cp {self.guest.put(content)} {name}")

    def save_photo(self, image):
        png = io.BytesIO()
        image.convert("RGB").save(png, "png")
        self.save("photo.png", png.getvalue())

    def _watch(self, is_done):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not is_done(glass := self.display.glass()) and time.monotonic() < deadline:
            time.sleep(1)
        return glass

    def wait_for(self, is_right):
        assert is_right(self._watch(is_right))

    def expect(self, title, command, is_right):
        """Runs a command until `is_right` accepts the glass, which it keeps in build/programs/."""
        assert not is_right(self.display.glass())
        self.run(f"rm -f status; (set +e; UNDER_TEST=1 {command}; echo $? > status) >log 2>&1 &")
        try:
            glass = self._watch(lambda glass: is_right(glass) or self._has_failed())
            (BUILD / "programs").mkdir(exist_ok=True)
            glass.point(lambda level: 17 * level).save(BUILD / f"programs/{title}.png")
            assert is_right(glass), self.run("cat log")

            # The picture must stay, and the program must survive its next frames.
            for _ in range(8):
                time.sleep(0.25)
                assert is_right(self.display.glass()), self.run("cat log")
            assert not self._has_failed(), self.run("cat log")
        finally:
            self._stop()
        assert self.guest.take_complaints() == []

    def _has_failed(self):
        return self.run("cat status 2>/dev/null || true") not in ("", "0")

    def _stop(self):
        """Some programs leave their parent and their session, but all keep their environment."""
        self.run("""
            signal=TERM
            while files=$(grep -ls UNDER_TEST= /proc/[0-9]*/environ); [ -n "$files" ]; do
                kill -$signal $(echo "$files" | cut -d / -f 3) || true
                sleep 1
                [ $((tries += 1)) -lt 20 ] || signal=KILL
            done""")


@contextmanager
def boot_installed(system, *parameters, monitor=False):
    """A monitor takes card0, fb0 and the console. Without one, the console is on the display."""
    with guests.boot(system, [REX128128D_SPI.line(*parameters)], options="",
                     qemu_options=MONITOR if monitor else []) as guest:
        if monitor:
            guest.run("/sbin/modprobe virtio_gpu; ls /dev/fb0")
        installed = Installed(system, guest)
        yield installed
        assert installed.display.unplug() == []
