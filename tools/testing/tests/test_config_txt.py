# SPDX-License-Identifier: GPL-2.0-only
"""The installer adds a line to config.txt as people save it, and takes it out again."""

import pytest

from installer import InstallError, config_txt
from installer.overlay import Overlay
from installer.record import Record

WANTED = "tinyoled-ssd1306-i2c,height=32"
LINE = b"dtoverlay=tinyoled-ssd1306-i2c,height=32"
BOM = b"\xef\xbb\xbf"
PI_4 = "Raspberry Pi 4 Model B Rev 1.4"


@pytest.fixture
def config(tmp_path):
    return tmp_path / "config.txt"


def add(config, wanted=WANTED):
    record = Record(config.parent)
    while edit := config_txt.plan(config, Overlay.checked(wanted), PI_4):
        record.edit(edit)
    record.save()
    return config.read_bytes()


def take_out(config):
    Record(config.parent).undo_edits()
    return config.read_bytes()


@pytest.mark.parametrize("before, added", [
    (b"", LINE + b"\n"),
    (b"a=1\n", LINE + b"\n"),
    (b"a=1\r\nb=2\r\n", LINE + b"\r\n"),
    (b"a=1\r\nb=2", b"\r\n" + LINE + b"\r\n"),
    (BOM, LINE + b"\n"),
    (BOM + b"[pi4]\n", b"[all]\n" + LINE + b"\n"),
    (b"# caf\xe9 \xff\x85", b"\n" + LINE + b"\n"),
    (b"[pi5]\na=1\n[ALL]\n", LINE + b"\n"),
    (b"[all]\n[cm4]\notg_mode=1", b"\n[all]\n" + LINE + b"\n"),
    (b"#" + LINE + b"\n", LINE + b"\n"),
    (b"[pi5]\n" + LINE + b"\n[all]\n", LINE + b"\n"),
    (b"[none]\n[pi4]\n" + LINE + b"\n", b"[all]\n" + LINE + b"\n"),
    (LINE + b",address=0x3d\n", LINE + b"\n"),
    (b"include absent.txt\n", LINE + b"\n"),
    (b"include config.txt\n", LINE + b"\n"),
    (LINE, b""),
    (BOM + LINE + b"\r\n", b""),
    (b"[pi4]\n  " + LINE + b"  \n", b""),
    (b"dtoverlay=tinyoled-ssd1306-i2c\ndtparam=height=32\ndtparam=audio=on\n", b""),
], ids=range(19))
def test_the_line_is_added_once_and_all_else_stays(config, before, added):
    config.write_bytes(before)
    assert add(config) == add(config) == before + added
    assert [path.read_bytes() for path in config.parent.glob("*.bak")] == [before] * bool(added)
    assert take_out(config) == before
    assert not list(config.parent.glob("config.txt.*"))


def test_an_included_file_counts(config):
    config.write_bytes(b"include more.txt\n")
    more = config.with_name("more.txt")
    more.write_bytes(LINE + b"\n[pi3]\n")
    assert add(config) == b"include more.txt\n"
    assert add(config, "tinyoled-oed042-spi").endswith(b"\n[all]\ndtoverlay=tinyoled-oed042-spi\n")
    add(config, "tinyoled-ssd1306-i2c")
    assert more.read_bytes() == b"dtoverlay=tinyoled-ssd1306-i2c\n[pi3]\n"
    assert take_out(config) == b"include more.txt\n" and more.read_bytes().startswith(LINE)


def test_new_parameters_replace_the_old_in_their_place(config):
    before = BOM + b"dtoverlay=tinyoled-ssd1306-i2c,hflip\r\ndtparam=vflip\r\ndtparam=spi=on\r\n"
    config.write_bytes(before)
    assert add(config) == BOM + LINE + b"\r\ndtparam=spi=on\r\n"
    assert take_out(config) == before


def test_a_long_line_goes_on_with_dtparam(config):
    wanted = ("tinyoled-rex128128d-i2c,rotate=270,dither=ordered,speed=400000,idle_seconds=600,"
              "shift_seconds=60,reverse")
    lines = add(config, wanted).decode().splitlines()
    assert lines[1] == "dtparam=shift_seconds=60,reverse" and len(lines[0]) <= 98
    assert add(config, wanted).decode().splitlines() == lines


def test_what_the_user_writes_later_is_kept(config, capsys):
    config.write_bytes(b"[pi3]\na=1")
    config.write_bytes(add(config) + b"b=2\n")
    assert take_out(config) == b"[pi3]\na=1\n[all]\nb=2\n"

    changed = add(config).replace(b"=32", b"=32,hflip")
    config.write_bytes(changed)
    assert take_out(config) == changed
    assert "left alone" in capsys.readouterr().out


@pytest.mark.parametrize("content, wanted, cause", [
    ("a=1\n".encode("utf-16"), WANTED, "not plain text"),
    (b"a=1\rb=2\r", WANTED, "not plain text"),
    (b"", "sdd1306-i2c", "Did you mean tinyoled-ssd1306-i2c"),
    (b"", "tinyoled-oed042-spi,rotat=90", "no parameter 'rotat'. Did you mean rotate"),
    (b"", "tinyoled-oed042-spi,rotate=90\nkernel=x", "no value"),
], ids=["utf-16", "cr", "name", "parameter", "value"])
def test_bad_input_is_named_and_changes_nothing(config, content, wanted, cause):
    config.write_bytes(content)
    with pytest.raises(InstallError, match=cause):
        add(config, wanted)
    assert [path.read_bytes() for path in config.parent.iterdir()] == [content]


@pytest.mark.parametrize("filtered", [LINE, LINE + b",hflip"], ids=["like-new", "like-old"])
def test_a_like_line_for_another_model_is_left_alone(config, filtered):
    rest = b"\n[pi5]\n" + filtered + b"\n"
    config.write_bytes(LINE + b",hflip" + rest)
    assert add(config) == LINE + rest
    assert take_out(config) == LINE + b",hflip" + rest


def test_a_line_that_the_firmware_cuts_short_is_split(config):
    wanted = f"{WANTED},refresh_seconds=3600,shift_seconds=3600,idle_seconds=3600,hflip"
    config.write_text(f"dtoverlay={wanted}\n")
    assert add(config, wanted).endswith(b"=3600\ndtparam=hflip\n")
