# SPDX-License-Identifier: GPL-2.0-only
"""The manual's programs and recipes, as they stand, on Debian's kernel and with our udev rules."""

import math
import random
import re
import struct

import pytest
from PIL import Image, ImageChops, ImageDraw

import pictures
from harness.host import ROOT
from installed import assemble_installed, boot_installed

pytestmark = [pytest.mark.programs, pytest.mark.xdist_group("programs")]

SIZE, LEVELS = (128, 128), 16

PAGE = (ROOT / "Documentation/programs.md").read_text()
BLOCKS = dict(re.findall(r"^```(\S+)\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))
COMMANDS = dict(re.findall(r"^\| ([^|]+) \|[^|]+\| `([^`]+)` \| Tested", PAGE, re.MULTILINE))
RECIPES = {title: (language, text) for title, language, text in re.findall(
    r"^## ([^\n]+)\n(?:(?!##).)*?```(sh|python)\n(.*?)```",
    (ROOT / "Documentation/recipes.md").read_text(), re.MULTILINE | re.DOTALL)}


def blocks(size):
    """Squares of random grays. Each is in the middle of its level, where rounding does no harm."""
    columns, rows = size[0] // 8, size[1] // 8
    grays = bytes(byte & 0xf0 | 8 for byte in random.Random(1).randbytes(columns * rows))
    return Image.frombytes("L", (columns, rows), grays).resize(size, Image.NEAREST)


PHOTO = blocks(SIZE)


def rgb565(image):
    return b"".join(struct.pack("<H", gray >> 3 << 11 | gray >> 2 << 5 | gray >> 3)
                    for gray in image.tobytes())


def showing(image, tolerance=0):
    wanted = pictures.of_image(image).levels(LEVELS)
    return lambda glass: ImageChops.difference(glass, wanted).getextrema()[1] <= tolerance


def hello():
    image = Image.new("RGB", SIZE)
    ImageDraw.Draw(image).text((20, 15), "Hello", fill="white")
    return image


def luma():
    image = Image.new("RGB", SIZE)
    ImageDraw.Draw(image).ellipse((0, 0, 127, 127), outline="white")
    ImageDraw.Draw(image).text((20, 15), "luma", fill="white")
    return image


def is_ring(glass):
    """Its radius goes from 46 to 50. The pixels on its two edges may be lit or dark."""
    from_middle = [abs(math.dist((x, y), (63.5, 63.5)) - 48)
                   for y in range(128) for x in range(128)]
    return all(level == (15 if distance < 2 else 0) or 1 < distance < 3
               for distance, level in zip(from_middle, glass.tobytes()))


def is_noise(glass):
    """Each row has many levels."""
    return all(len(glass.crop((0, y, 128, y + 1)).getcolors()) > 8 for y in range(128))


ON_THE_GLASS = {
    "The shell": is_noise,
    "Pillow": showing(hello()),
    "luma": showing(luma()),
    "pygame": is_ring,
    "ffmpeg": showing(PHOTO, tolerance=1),  # It turns dither on.
    "mpv": showing(PHOTO),
    "fbi": showing(PHOTO),
}


@pytest.fixture(scope="module")
def installed_system(prepare, stock_kernel, tmp_path_factory):
    return prepare(assemble_installed, stock_kernel, tmp_path_factory.mktemp("system"))


def furnish(pi):
    for name in "sdl", "qt":
        pi.save(f"{name}-app", (ROOT / f"tools/testing/guest/{name}_client.py").read_bytes())
    pi.save("photo.rgb565", rgb565(PHOTO))
    pi.save("oled.json", BLOCKS["json"].encode())
    pi.save("oled.conf", BLOCKS["xorg.conf"].encode())
    pi.save(".config/weston.ini", b"[shell]\nbackground-image=/tmp/photo.png\n"
                                  b"panel-position=none\nstartup-animation=none\n")
    return pi


@pytest.fixture(scope="module")
def headless_guest(installed_system):
    with boot_installed(installed_system) as pi:
        yield furnish(pi)


@pytest.fixture(scope="module")
def monitor_guest(installed_system):
    with boot_installed(installed_system, monitor=True) as pi:
        yield furnish(pi)


@pytest.fixture
def headless(headless_guest):
    """The console is on the display, with a prompt and a blinking cursor."""
    pi = headless_guest
    pi.save_photo(PHOTO)
    pi.run(r"tinyoledctl set dither=none; chvt 2; chvt 1; printf '\033clogin: ' > /dev/tty1")
    pi.wait_for(lambda glass: glass.getbbox() and glass.getbbox()[3] <= 16)
    return pi


@pytest.fixture
def beside_a_monitor(monitor_guest):
    """The display is the second card and the second framebuffer, and is black."""
    pi = monitor_guest
    pi.save_photo(PHOTO)
    pi.run("/bin/fbset -fb /dev/fb1 -g 128 128 128 128 32; "
           f"cat {pi.display.put(pictures.black(SIZE))} > /dev/fb1")
    pi.wait_for(lambda glass: not glass.getbbox())
    return pi


def expect(pi, title, text, is_right, language="sh"):
    """Only a command with sudo runs as root."""
    interpreter = "python3" if language == "python" else "dash -e"
    user = "root" if "sudo" in text else "pi"
    pi.expect(title, f"su -m {user} -c '{interpreter} {pi.guest.put(text.encode())}'", is_right)


def test_all_that_the_table_calls_tested_is_tested():
    names = re.findall(r"^\| ([^|]+) \|.*\| Tested", PAGE, re.MULTILINE)
    assert set(", ".join(names).split(", ")) == {*COMMANDS, *RECIPES} - {"The console"}


@pytest.mark.parametrize("title", COMMANDS)
def test_a_program(request, title):
    pi = request.getfixturevalue("headless" if title == "Qt on DRM" else "beside_a_monitor")
    command = COMMANDS[title]
    if "--tty" in command and "--tty" not in pi.run("weston --help"):
        command = re.sub(r"--tty=\d+", "", command)
    expect(pi, title, BLOCKS["sh"] + command, showing(PHOTO))


def test_gstreamer_centres_a_smaller_picture(beside_a_monitor):
    small, wanted = blocks((96, 64)), Image.new("L", SIZE)
    wanted.paste(small, (16, 32))
    beside_a_monitor.save_photo(small)
    expect(beside_a_monitor, "GStreamer, smaller", COMMANDS["GStreamer"], showing(wanted))


@pytest.mark.parametrize("title", [title for title in RECIPES if title != "The console"])
def test_a_recipe(headless, title):
    language, text = RECIPES[title]
    if "clip.mp4" in text:
        headless.run("[ -e clip.mp4 ] || ffmpeg -loop 1 -r 5 -t 1 -i photo.png "
                     "-c:v mpeg4 -q:v 1 -pix_fmt yuv420p clip.mp4")
    expect(headless, title, text, ON_THE_GLASS[title], language)


def test_the_recipe_for_the_console(beside_a_monitor):
    pi = beside_a_monitor
    # The line that uptime prints is longer than a row of the display.
    expect(pi, "The console", RECIPES["The console"][1],
           lambda glass: glass.getbbox() and glass.getbbox()[2] > 112)
    assert "load" in pi.run("cat /dev/vcs2; tinyoledctl console off; chvt 1")


def seat(pi):
    return re.findall("ID_SEAT=(.*)", pi.run("udevadm info /dev/tinyoled/card"))


def test_a_desktop_gets_the_display_only_if_asked(installed_system, monitor_guest):
    assert seat(monitor_guest) == ["seat-tinyoled"]
    with boot_installed(installed_system, "desktop") as pi:
        assert seat(pi) == []
