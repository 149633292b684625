# SPDX-License-Identifier: GPL-2.0-only
"""The manual's recipes, as they stand, on Debian's kernel and with the shipped udev rules."""

import io
import re
import time

import pytest
from PIL import Image

from displays import REX128128D_SPI, Display
from harness import guest as guests
from harness.host import BUILD, ROOT
from harness.programs import build_tool
from harness.system import assemble

pytestmark = [pytest.mark.soak, pytest.mark.xdist_group("recipes")]

RECIPES = re.findall(r"^## ([^\n]+)\n(?:(?!##).)*?```(\w+)\n(.*?)```",
                     (ROOT / "Documentation/recipes.md").read_text(), re.MULTILINE | re.DOTALL)
RULES = ROOT / "udev/72-tinyoled.rules"
PACKAGES = ["fbi", "ffmpeg", "fonts-dejavu-core", "libdrm-dev", "mpv", "python3-luma.core",
            "python3-pygame", "udev"]


@pytest.fixture(scope="module")
def kitchen(prepare, stock_kernel, tmp_path_factory):
    system = prepare(assemble, stock_kernel, tmp_path_factory.mktemp("system"), PACKAGES)
    build_tool(system)
    return system


def start(system, guest):
    """Gives what an installed system has. The root has had no package's scripts."""
    display = Display(guest, REX128128D_SPI, system).load()
    photo = io.BytesIO()
    Image.radial_gradient("L").convert("RGB").save(photo, "png")
    guest.run(f"""
        mkdir -p /run/udev/rules.d /tmp/bin; cd /tmp
        cp {guest.put(RULES.read_bytes())} /run/udev/rules.d/{RULES.name}
        /lib/systemd/systemd-udevd --daemon --resolve-names=never
        udevadm trigger --action=add -s drm -s graphics; udevadm settle; ls /dev/tinyoled/fb
        cp {guest.put(photo.getvalue())} photo.png
        cp {display.command('tinyoledctl')} bin/tinyoledctl
        printf '#!/bin/sh\\nexec "$@"' > bin/sudo; chmod +x bin/sudo""")
    return display


@pytest.mark.parametrize("title, language, text", RECIPES, ids=[title for title, *_ in RECIPES])
def test_a_recipe(kitchen, title, language, text):
    with guests.boot(kitchen, [REX128128D_SPI.line()]) as guest:
        display = start(kitchen, guest)
        libraries = ":".join(f"/usr/lib/aarch64-linux-gnu/{name}"
                             for name in ("blas", "lapack", "pulseaudio"))
        prelude = f"cd /tmp; export HOME=/tmp PATH=/tmp/bin:$PATH LD_LIBRARY_PATH={libraries};"
        if "clip.mp4" in text:
            guest.run(f"{prelude} ffmpeg -f lavfi -i testsrc=d=1:s=160x120:r=5 clip.mp4")

        shell = "python3" if language == "python" else "sh -e"
        guest.run(f"{prelude} (set +e; {shell} {guest.put(text.encode())}; "
                  "echo $? > status) >log 2>&1 &")
        deadline = time.monotonic() + 180
        while not display.glass().getbbox() and time.monotonic() < deadline:
            assert guest.run("sleep 1; cat /tmp/status 2>/dev/null || echo 0") == "0", \
                guest.run("cat /tmp/log")

        assert guest.run("sleep 2; cat /tmp/status 2>/dev/null || echo 0") == "0"
        glass = display.glass()
        (BUILD / "recipes").mkdir(exist_ok=True)
        glass.point(lambda level: 17 * level).save(BUILD / f"recipes/{title}.png")
        assert glass.getbbox(), guest.run("cat /tmp/log")
        assert guest.take_complaints() + display.unplug() == []


@pytest.mark.parametrize("parameter, seat", [("desktop=off", ["seat-tinyoled"]), ("desktop", [])])
def test_a_desktop_gets_the_display_only_if_asked(kitchen, parameter, seat):
    with guests.boot(kitchen, [REX128128D_SPI.line(parameter)]) as guest:
        start(kitchen, guest)
        assert re.findall("ID_SEAT=(.*)", guest.run("udevadm info /dev/tinyoled/card")) == seat
