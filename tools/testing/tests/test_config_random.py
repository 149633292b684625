# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random input for the installer's parsers of config.txt and of the overlay line."""

import random
import re
from contextlib import contextmanager

import pytest

import catalogue
from config_files import CHOICES, NAMES, PIECES, numbered_lines, write_config, write_noise
from installer import InstallError, config_txt
from installer.overlay import Overlay
from installer.record import Record

PI_4 = "Raspberry Pi 4 Model B Rev 1.4"


def loaded_by_a_pi_4(config):
    """The firmware's rules, for the lines that write_config() and the installer write."""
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
    while edit := config_txt.plan(config, wanted, PI_4):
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
        return [words for words in loaded if words[0] not in NAMES
                or ("address=0x3d" in words) != ("address=0x3d" in wanted.parameters)]

    for seed in range(1500):
        dice = random.Random(seed)
        config = write_config(dice, tmp_path)
        words = [dice.choice(NAMES), *dice.choice(CHOICES)]
        wanted = Overlay.checked(",".join(words))
        before, files = loaded_by_a_pi_4(config), contents(tmp_path)
        with installed(config, wanted):
            after = loaded_by_a_pi_4(config)
            assert [each for each in after if each not in others(after)] == [words], (seed, files)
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


def spelt(parameter):
    """Returns the parameter with a value that it allows."""
    if parameter.type == "switch":
        return parameter.name
    if parameter.name == "col_offset":
        return "col_offset=4"
    return f"{parameter.name}={parameter.spell((parameter.range or parameter.choices)[-1])}"


def test_an_overlay_line_is_refused_or_reaches_the_firmware_whole():
    dice, accepted = random.Random(1), 0
    for _ in range(2000):
        name = dice.choice(sorted(catalogue.overlays()))
        parameters = [each for each in catalogue.overlays()[name].parameters.values()
                      if not each.one_of and not each.excludes and each.name != "ssd1316"]
        text = ",".join([name, *map(spelt, dice.sample(parameters, dice.randrange(8)))])
        spoilt = dice.random() < 0.5
        if spoilt:
            place = dice.randrange(len(text) + 1)
            text = text[:place] + dice.choice(PIECES) + text[place + dice.randrange(2):]
        try:
            overlay = Overlay.checked(text)
        except InstallError:
            assert spoilt, text
            continue

        accepted += 1
        lines = overlay.lines()
        assert all(len(line) <= 98 and re.fullmatch(r"[\w=,.-]+", line, re.ASCII)
                   for line in lines), text
        assert [line.partition("=")[0] for line in lines] \
            == ["dtoverlay"] + ["dtparam"] * (len(lines) - 1)
        written = ",".join(line.partition("=")[2] for line in lines)
        again = Overlay.checked(written)
        assert (again.parameters, again.corrections) == (overlay.parameters, []), text
        assert written == text or spoilt
    assert 900 < accepted < 1500
