# SPDX-License-Identifier: GPL-2.0-only
"""tinyoledctl's commands that draw, from the command line to the glass. The host tests the rest."""

import io
from contextlib import contextmanager
from pathlib import Path

import pytest
from PIL import Image

from demo.sheet import draw_glass
from displays import (ACM041B_UART, EACH_MODEL, OED042_I2C, REX128128D_SPI, SSD1306_I2C,
                      WEA160128B_SPI, WEO012864U_SPI, quickly_on)
from harness.guest import NO_CONSOLE
from harness.host import BUILD, ROOT
from paper import Glass, encoded
from pictures import assert_same

FONTS = Path("/usr/share/fonts")
RULES = ROOT / "udev/72-tinyoled.rules"
EXAMPLE_FACTS = "raspberrypi 42 47 23 41 192.168.1.42"


def as_user(command):
    return f"su user -c 'exec {command}'"


def end(guest, pid):
    guest.run(f"kill {pid}; while [ -e /proc/{pid}/fd/1 ]; do sleep 0.05; done")


@contextmanager
def installed(display):
    """Gives the tool's path, while the guest has the host's fonts."""
    guest = display.guest
    fonts = [*FONTS.glob("X11/misc/?x?.pcf.gz"), *FONTS.glob("X11/misc/?x??.pcf.gz"),
             FONTS / "truetype/dejavu/DejaVuSans.ttf"]
    guest.run(f"mount -t tmpfs fonts {FONTS}; " + "; ".join(
        f"ln -s {guest.put(font.read_bytes())} {FONTS}/{font.name}" for font in fonts))
    try:
        yield display.command("tinyoledctl")
    finally:
        guest.run(f"umount {FONTS}")


def glass_of(display):
    return Glass(*display.module.size, display.module.levels, display.module.round)


def levels_of(display, image):
    return image.point(lambda gray: gray * display.module.levels // 256)


def screenshot(display):
    png = display.guest.output(display.command("tinyoledctl", "screenshot", "-"))
    return Image.open(io.BytesIO(png))


@quickly_on(SSD1306_I2C, REX128128D_SPI, WEO012864U_SPI, WEA160128B_SPI, ACM041B_UART,
            among=EACH_MODEL)
def test_the_glass_shows_what_was_drawn_and_so_does_a_screenshot(display, paper):
    page = paper("status", "--once", glass=glass_of(display), FACTS=EXAMPLE_FACTS).frame
    with installed(display) as tool:
        for image in Image.radial_gradient("L").crop((0, 0, 200, 150)), page:
            png = encoded(image, "png")
            assert display.guest.run(f"{tool} show {display.guest.put(png)}") == ""
            display.expect(levels_of(display, paper("show", "-", stdin=png,
                                                    glass=glass_of(display)).frame))
        # The README's picture is made of these.
        draw_glass(display.module, display.glass()).save(BUILD / f"status-{display.overlay}.png")

        assert display.guest.run(f"{tool} text Hello, world") == ""
        display.expect(levels_of(display, paper("text", "Hello, world",
                                                glass=glass_of(display)).frame))
        display.guest.run(f"{tool} clear")
        display.expect(display.dark())

    display.show(display.noise(1))
    display.set("dither", "ordered")
    assert display.glass() != display.levels(display.noise(1))
    step = 255 // (display.module.levels - 1)
    assert_same(screenshot(display), display.glass().point(lambda level: level * step))


@pytest.mark.parametrize("parameters", [["rotate=90"], ["rotate=270", "hflip"], ["vflip"]], ids=str)
def test_a_screenshot_is_upright(attach, parameters):
    display = attach(OED042_I2C, *parameters).load()
    noise = display.noise(1, size=(72, 40) if parameters == ["vflip"] else (40, 72))
    display.guest.run(f"cat {display.put(noise)} > /dev/fb0; sleep 0.3")
    assert_same(levels_of(display, screenshot(display)), display.levels(noise))


def test_on_off_and_another_program(attach):
    display = attach(OED042_I2C).load()
    guest, tool, noise = display.guest, display.command("tinyoledctl"), display.noise(1)
    display.show(noise)
    assert guest.run(f"{tool} off; cat {display.sysfs}/status") == "dark"
    assert "is dark" in guest.run(f"{tool} screenshot /tmp/shot.png")
    assert Image.open(io.BytesIO(guest.output("cat /tmp/shot.png"))).getbbox() is None
    assert guest.run(f"echo 4 > /sys/class/graphics/fb0/blank; {tool} on") == ""
    assert_same(display.glass(), display.levels(noise))
    for path, status in ("/tmp/shot.jpg", 2), ("/absent/shot.png", 1), ("/dev/full", 1):
        assert guest.attempt(f"{tool} screenshot {path}")[0] == status

    other = display.noise(2)
    output = guest.run(display.command("kms-client", *display.buffer(other), "set=0,0",
                                       f"run={tool} screenshot /tmp/shot.png; ! {tool} clear"))
    assert "another program has /dev/dri/card0" in output
    shot = Image.open(io.BytesIO(guest.output("cat /tmp/shot.png; rm /tmp/shot.png")))
    assert_same(levels_of(display, shot), display.levels(other))


def test_following_a_pipe_scrolls_at_the_price_of_a_line(attach, paper):
    display = attach(SSD1306_I2C).load()
    lines = [f"{n} {n ** 19}"[:25] + "\n" for n in range(20, 32)]
    with installed(display) as tool:
        pid = display.guest.run(f"mkfifo /tmp/pipe; {tool} text - <> /tmp/pipe & echo $!")
        for count, line in enumerate(lines, 1):
            before = int(display.read("data_bytes"))
            display.guest.run(f"printf '{line}' > /tmp/pipe")
            display.expect(levels_of(display, paper("text", "-",
                                                    stdin="".join(lines[:count]).encode()).frame))
            assert int(display.read("data_bytes")) - before <= 128
        end(display.guest, pid)
        display.guest.run("rm /tmp/pipe")


def test_after_a_boot_the_saved_settings_are_back_and_a_user_can_run_the_status_page(attach):
    display = attach(SSD1306_I2C, options=NO_CONSOLE).load()
    guest = display.guest
    with installed(display) as tool:
        guest.run(f"""
            mount -t tmpfs -o mode=755 etc /etc; echo video:x:44: > /etc/group
            echo user:x:1000:44::/:/bin/sh > /etc/passwd
            mkdir -p /run/udev/rules.d /tmp/bin; cp {tool} /tmp/bin/tinyoledctl
            sed s,/usr/local/bin,/tmp/bin, {guest.put(RULES.read_bytes())} \\
                > /run/udev/rules.d/{RULES.name}
            {tool} set --save brightness=9 dither=ordered idle_seconds=500
            {display.binding('unbind')}
            /lib/systemd/systemd-udevd --daemon
            {display.binding('bind')}; udevadm settle""")
        assert guest.run(f"cd {display.sysfs}; cat dither idle_seconds") == "ordered\n500"
        assert "81 09" in display.settings()
        assert "SYSTEMD_READY=0" in guest.run("udevadm info /sys/class/backlight/*")
        for words in "set dither=none scroll=none", "off", "on", "screenshot /tmp/shot.png":
            guest.run(as_user(f"{tool} {words}"))

        page = guest.run(f"""
            {as_user(f'{tool} status')} &
            until tr '\\1' X < {display.sysfs}/screenshot | grep -q X; do kill -0 $!; done
            echo $!""")
        assert "systemctl stop tinyoled-status" in guest.run(f"{tool} status --once")
        assert int(guest.run(f"grep VmHWM /proc/{page}/status").split()[1]) < 10_000
        end(guest, page)
        display.expect(display.dark())
        guest.run("udevadm control --exit")
