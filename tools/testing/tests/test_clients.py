# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own clients, and a careless one."""

import json
import re

import pytest
from PIL import Image

from displays import OED042_I2C, REX128128D_SPI, quickly_on
from harness.parts import parse_glass
from pictures import assert_same

ONE_OF_EACH_DEPTH = quickly_on(OED042_I2C, REX128128D_SPI)


def ids(guest):
    """Of the connector, the CRTC and the plane"""
    # It remarks on any card on I2C that libdrm does not know that bus.
    card, = json.loads(guest.run("drm_info -j /dev/dri/card0 2>/dev/null")).values()
    return [card[kind][0]["id"] for kind in ("connectors", "crtcs", "planes")]


def while_running(display, command, wanted):
    """Checks the glass while a program runs that ends with its input. Returns its output."""
    guest = display.guest
    guest.run("rm -f /tmp/input /tmp/status; mkfifo /tmp/input; "
              f"(set +e; {command} < /tmp/input; echo $? > /tmp/status) > /tmp/output 2>&1 &")
    holder = guest.run("sleep 600 > /tmp/input 2>&1 & echo $!")
    glass = display.await_glass(wanted, seconds=30)
    output = guest.run(f"kill {holder}; until [ -s /tmp/status ]; do sleep 0.1; done; "
                       "cat /tmp/output")
    assert glass == wanted, output
    return output


@quickly_on(REX128128D_SPI)
@pytest.mark.parametrize("mode", ["legacy", "atomic", "flips"])
def test_modetest(display, mode):
    connector, crtc, plane = ids(display.guest)
    size = "%dx%d" % display.module.size
    options = {"legacy": "", "atomic": f"-a -P {plane}@{crtc}:{size}", "flips": "-v"}[mode]
    # Its plain pattern is all bytes 0x77.
    display.show(display.noise(1))
    output = while_running(
        display, f"modetest -M tinyoled -F plain,plain -s {connector}@{crtc}:{size} {options}",
        Image.new("L", display.module.size, 0x77 * display.module.levels // 256))
    assert re.findall("failed.*|timed out", output) == []


def test_drm_info_proptest_and_fbset(attach):
    display = attach(OED042_I2C).load()
    guest, picture = display.guest, display.noise(1)
    display.show(picture)
    assert "Driver: tinyoled" in guest.run("drm_info /dev/dri/card0")

    connector = ids(guest)[0]
    dpms = re.search(r"(\d+) DPMS:", guest.run("proptest -M tinyoled"))[1]
    blinks = int(display.read("blinks"))
    guest.run(f"proptest -M tinyoled {connector} connector {dpms} 3")
    assert int(display.read("blinks")) > blinks

    assert "geometry 72 40 72 40 32" in guest.run("/bin/fbset -i")
    assert guest.attempt("/bin/fbset -g 640 480 640 480 32")[0]
    guest.run("/bin/fbset -g 72 40 72 40 32")
    display.expect(display.levels(picture))


@quickly_on(REX128128D_SPI, among=[OED042_I2C])
def test_weston_with_pixman(display):
    guest = display.guest
    config = guest.put(b"[core]\nidle-time=0\n[shell]\nbackground-color=0xff909090\n"
                       b"panel-position=none\nstartup-animation=none\n")
    weston = guest.run(f"XDG_RUNTIME_DIR=/tmp LIBSEAT_BACKEND=noop weston --config={config} "
                       "--backend=drm-backend.so --use-pixman --continue-without-input "
                       "$(weston --help 2>&1 | grep -q -e --tty && echo --tty=2) "
                       ">/tmp/weston.log 2>&1 & echo $!")
    wanted = Image.new("L", display.module.size, 0x90 * display.module.levels // 256)
    glass = display.await_glass(wanted, seconds=90)
    log = guest.run(f"kill {weston} || true; while grep -qs . /proc/{weston}/cmdline; "
                    "do sleep 0.1; done; cat /tmp/weston.log")
    assert glass == wanted, log


@ONE_OF_EACH_DEPTH
def test_mistakes_get_their_errors_and_disturb_nothing(display):
    picture = display.noise(1)
    report = display.guest.run(display.command("careless-client", display.put(picture),
                                               f"cp {display.path}/glass /tmp/glass"))
    assert dict(line.split(": ") for line in report.splitlines()) == {
        "empty": "EINVAL", "short pitch of bits": "EINVAL", "too small for the mode": "ENOSPC",
        "larger than its memory": "EINVAL", "short pitch": "EINVAL",
        "far offset": "EINVAL", "format": "EINVAL", "panned out": "ENOSPC", "mode": "EINVAL",
        "clock": "EINVAL", "rows repeated": "EINVAL", "scaling": "ERANGE",
        "plane larger than its buffer": "ENOSPC",
        "clip outside": "ok", "clip across": "ok", "clip backwards": "EINVAL"}
    assert_same(parse_glass(display.guest.output("cat /tmp/glass")), display.levels(picture))
