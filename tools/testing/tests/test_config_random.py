# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random input for the parsers of config.txt and of the overlay line."""

import random
from contextlib import contextmanager

import pytest

from installer import InstallError, config_txt
from installer.overlay import Overlay
from installer.record import Record

PI_4 = "Raspberry Pi 4 Model B Rev 1.4"
NAMES = "tinyoled-oed042-i2c", "tinyoled-ssd1306-i2c"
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
            lines += dice.choice([[], [], ["dtparam=desktop"]])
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


def loaded_by_a_pi_4(config):
    """The firmware's rules, for the lines that random_text() and the installer write."""
    loaded, model, nothing = [], "[pi4]", False
    for _, line in numbered_lines(config):
        line = line[:98].strip(" \t")
        key, _, value = line.partition("=")
        if line.lower() == "[all]":
            model, nothing = "[pi4]", False
        elif line == "[none]":
            nothing = True
        elif line.startswith("["):
            model = line
        elif model == "[pi4]" and not nothing:
            if key == "dtoverlay":
                loaded.append(value.split(","))
            elif key == "dtparam" and value != "audio=on":
                loaded[-1] += value.split(",")
    return loaded


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir() if path.is_file()}


@contextmanager
def installed(config, wanted):
    """Also checks that a second install changes nothing, and that uninstall restores each byte."""
    before, record = contents(config.parent), Record(config.parent)
    if edit := config_txt.plan(config, wanted, PI_4):
        record.edit(edit)
    yield
    assert config_txt.plan(config, wanted, PI_4) is None, before
    record.undo_edits()
    assert contents(config.parent) == before


@pytest.fixture
def no_fsync(monkeypatch):
    """Thousands of them would take minutes on a slow disk."""
    monkeypatch.setattr("os.fsync", lambda descriptor: None)


def test_the_firmware_loads_what_was_installed_and_all_else_as_before(tmp_path, no_fsync):
    def others(loaded):
        return [words for words in loaded if words[0] != wanted.name
                or ("address=0x3d" in words) != ("address=0x3d" in wanted.parameters)]

    for seed in range(1500):
        dice = random.Random(seed)
        config = write_config(dice, tmp_path)
        words = [dice.choice(NAMES), *dice.choice(CHOICES)]
        wanted = Overlay.checked(",".join(words))
        before, files = loaded_by_a_pi_4(config), contents(tmp_path)
        with installed(config, wanted):
            after = loaded_by_a_pi_4(config)
            assert words in after, (seed, files)
            assert others(after) == others(before), (seed, files)


def test_the_installer_refuses_noise_clearly_or_can_undo_its_edit(tmp_path, no_fsync):
    (tmp_path / "overlays").mkdir()
    refused = 0
    for seed in range(1500):
        config = write_noise(random.Random(seed), tmp_path)
        try:
            with installed(config, Overlay.checked(NAMES[0])):
                pass
        except InstallError as error:
            assert "is not plain text" in str(error), seed
            refused += 1
    assert 0 < refused < 300


def test_the_installer_reads_a_file_that_includes_itself_once(tmp_path):
    config = tmp_path / "config.txt"
    config.write_text("include config.txt\n" * 20)
    assert config_txt.plan(config, Overlay.checked(NAMES[0]), PI_4).new == f"dtoverlay={NAMES[0]}\n"
