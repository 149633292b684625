# SPDX-License-Identifier: GPL-2.0-only
"""Random config.txt files, for the tests of the installer and of the doctor."""

NAMES = "tinyoled-sh1106-i2c", "tinyoled-ssd1306-i2c"
LONG = ["refresh_seconds=3600", "shift_seconds=3600", "idle_seconds=3600", "dither=ordered"]
CHOICES = [[], ["hflip"], ["rotate=90", "vflip"], ["address=0x3d"], LONG]
OTHER_LINES = ["", "# caf\xe9 \x85", "arm_64bit=1", "dtoverlay=vc4-kms-v3d", "dtparam=audio=on",
               "[all]", "[all]", "[ALL]", "[pi4]", "[pi5]", "[cm4]", "[none]", "include absent.txt",
               f"#dtoverlay={NAMES[0]}"]
PIECES = [*NAMES, "dtoverlay=", "dtparam=", "include ", "config.txt", "overlays", "[all]", "[pi5]",
          "hflip", "rotate=90", "\xef\xbb\xbf", "x" * 300, *"\n\n\n\n\r\t ,,:=[]#/.\\\x85\xa0\xff"]


def random_text(dice, *extra_lines):
    lines = []
    for _ in range(dice.randrange(9)):
        if dice.random() < 0.6:
            lines.append(dice.choice([*OTHER_LINES, *extra_lines]))
        else:
            lines.append(dice.choice(["", "", " ", "\t"])
                         + ",".join([f"dtoverlay={dice.choice(NAMES)}", *dice.choice(CHOICES)]))
            lines += dice.choice([[], [], ["dtparam=desktop"], ["# more", "dtparam=desktop"]])
    newline = dice.choice(["\n", "\r\n"])
    return dice.choice(["", "\xef\xbb\xbf"]) + newline.join(lines) + dice.choice(["", newline])


def write_config(dice, directory):
    """Writes a config.txt as people might, and a file that it may include."""
    (directory / "config.txt").write_bytes(random_text(dice, "include more.txt").encode("latin-1"))
    (directory / "more.txt").write_bytes(random_text(dice).encode("latin-1"))
    return directory / "config.txt"


def write_noise(dice, directory):
    text = "".join(dice.choices(PIECES, k=dice.randrange(40)))
    (directory / "config.txt").write_bytes(text.encode("latin-1"))
    return directory / "config.txt"


def numbered_lines(path):
    """Yields the place and the text of each line, with included files in their places."""
    text = path.read_bytes().decode("latin-1") if path.exists() else ""
    for number, line in enumerate(text.removeprefix("\xef\xbb\xbf").split("\n"), 1):
        yield f"{path}, line {number}", line.rstrip("\r")
        if line.startswith("include "):
            yield from numbered_lines(path.with_name(line.split()[1]))
