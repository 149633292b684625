# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoledctl set --save` and `restore`, on the host."""

import random

import pytest

NAMES = ("brightness console dither idle_seconds invert refresh_seconds scroll scroll_reversed "
         "shift_seconds").split()

# Every later release must go on reading this.
FORMAT_1 = "# mine\nformat=1\n1-003c brightness=40\nspi0.0 brightness=200\n1-003c dither=ordered\n"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "tinyoled.conf"


@pytest.fixture
def ctl(paper, tmp_path, file):
    """Returns the status, the message, and what was written to sysfs."""
    def ctl(words):
        (tmp_path / "max_brightness").write_text("127\n")
        for name in NAMES:
            (tmp_path / name).write_text("")
        result = paper(*words.split(), "--file", file, SETTINGS=tmp_path)
        return result.status, result.message, {
            name: value for name in NAMES if (value := (tmp_path / name).read_text())}
    return ctl


def test_what_is_saved_is_restored(ctl):
    wanted = {"brightness": "16", "console": "off", "scroll": "none", "idle_seconds": "9"}
    assert ctl("set --save brightness=3 console=off") == (0, "", {"brightness": "3",
                                                                  "console": "off"})
    assert ctl("set --save brightness=0x10 scroll=none idle_seconds=9")[0] == 0
    assert ctl("-d spi0.0 set --save dither=ordered")[0] == 0
    assert ctl("restore") == (0, "", wanted)
    assert ctl("restore -d spi0.0") == (0, "", {"dither": "ordered"})


def test_saving_keeps_other_lines_and_a_link(ctl, file):
    file.symlink_to("elsewhere")
    file.write_text(FORMAT_1.replace("=40", "=bad"))
    assert ctl("set --save brightness=1 brightness=2")[0] == 0
    assert file.is_symlink()
    assert file.read_text() == (FORMAT_1.replace("1-003c brightness=40\n", "")
                                + "1-003c brightness=2\n")


@pytest.mark.parametrize("text", [
    FORMAT_1, FORMAT_1.replace("\n", "\r\n"), FORMAT_1.replace("\n", "\r"), "\ufeff" + FORMAT_1,
    FORMAT_1.upper(), FORMAT_1.rstrip(), FORMAT_1.replace("=", " =\t"),
    FORMAT_1.replace("\n", " # why\n\n  ")], ids=range(8))
def test_the_file_may_be_edited_by_hand(ctl, file, text):
    file.write_bytes(text.encode())
    assert ctl("restore") == (0, "", {"brightness": "40", "dither": "ordered"})


@pytest.mark.parametrize("content, cause", [
    *((f"{FORMAT_1}{line}\n".encode(), f"line 6: {cause}") for line, cause in [
        ("1-003c brightness=128", "brightness is '128', not a number from 0 to 127"),
        ("1-003c ../power=1", "'../power' is no setting"), ("1-003c scroll=", "scroll is ''"),
        ("dither=none", "'dither=none' is not DISPLAY NAME=VALUE"),
        ("1-003c shift_seconds=5 min", "'1-003c shift_seconds=5 min' has more than one value"),
        ("fb0 dither=none", "'fb0' is not a name")]),
    (FORMAT_1.replace("format=1", "format=2").encode(), "the format is '2'"),
    (FORMAT_1.replace("format=1", "").encode(), "must begin with the line format=1"),
    (FORMAT_1.encode("utf-16"), "save it as UTF-8"), (b"#" * 65537, "larger than the limit"),
], ids=range(10))
def test_a_bad_file_is_named_and_left_alone(ctl, file, content, cause):
    file.write_bytes(content)
    for words in "restore", "set --save idle_seconds=5":
        status, message, written = ctl(words)
        assert status and cause in message and not written, message
    assert file.read_bytes() == content


def test_a_bad_value_saves_nothing(ctl, file):
    assert ctl("set --save dither=none scroll=up")[::2] == (2, {})
    assert not file.exists()


def test_damage_at_random_is_refused_whole(ctl, file):
    for seed in range(100):
        chance, content = random.Random(seed), bytearray(FORMAT_1.encode())
        content[chance.randrange(len(content))] = chance.choice(b"\0\n #=-9x\xff")
        file.write_bytes(content)
        status, message, written = ctl("restore")
        assert (str(file) in message and not written) if status else not message, seed
