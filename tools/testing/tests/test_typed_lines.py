# SPDX-License-Identifier: GPL-2.0-only
"""The installer understands a line or refuses it, and the doctor judges it in the same way."""

import random
import re

import pytest

import catalogue
from installer import Refusal
from installer.displays import Displays
from installer.firmware import Firmware
from installer.record import Record
from typed_lines import (CM_4, I2C, IN_CONTEXT, MISREAD, PI_3, PI_4, PI_5, REFUSED, SPI, UNDERSTOOD,
                         USUAL_CONFIG, line)

pytestmark = pytest.mark.xdist_group("doctor")

NOT_LOADED = "the overlay is not loaded"


def displays(doctor, before, board=""):
    doctor.config.write_text(before)
    return Displays(Firmware.find(doctor.root, board), board)


def verdict_of_both(doctor, typed, before=USUAL_CONFIG, board=""):
    """Returns the installer's overlay or its refusal, once the doctor has agreed with it."""
    try:
        verdict = displays(doctor, before, board).checked(typed)
    except Refusal as refusal:
        verdict = refusal
    assert doctor.config.read_text() == before

    doctor.config.write_text(f"{before}dtoverlay={typed}\n")
    place, cause, cure = doctor.faults(board)[-1]
    assert place.endswith(f"line {len(before.splitlines()) + 1}"), (before, typed)
    if isinstance(verdict, Refusal):
        assert cause == verdict.cause, (board, before, typed)
    elif verdict.corrections or " " in typed:
        assert "may misread" in cause or "98 characters" in cause, (board, before, typed)
        assert cure.split("reboot:")[1].split() == verdict.lines(), typed
    elif len(f"dtoverlay={typed}") <= 98:
        assert cause == NOT_LOADED, (board, before, typed)
    return verdict


@pytest.mark.parametrize("typed, written", MISREAD + UNDERSTOOD)
def test_a_spelling_with_one_meaning_is_put_right(host_doctor, capsys, typed, written):
    overlay = verdict_of_both(host_doctor, typed)
    assert bool(overlay.corrections) == ((typed, written) in MISREAD)

    displays(host_doctor, USUAL_CONFIG).add(overlay, Record(host_doctor.root))
    assert host_doctor.config.read_text() == f"{USUAL_CONFIG}dtoverlay={written}\n"
    assert f"now has dtoverlay={written};" in capsys.readouterr().out
    assert [cause for _, cause, _ in host_doctor.faults()] == [NOT_LOADED]


@pytest.mark.parametrize("typed, message", REFUSED)
def test_anything_else_is_refused(host_doctor, typed, message):
    refusal = verdict_of_both(host_doctor, typed)
    assert isinstance(refusal, Refusal) and re.search(message, str(refusal)), refusal


@pytest.mark.parametrize("board, before, typed, message", IN_CONTEXT, ids=range(len(IN_CONTEXT)))
def test_the_board_and_the_other_lines_count(host_doctor, board, before, typed, message):
    verdict = verdict_of_both(host_doctor, typed, f"{USUAL_CONFIG}{before}\n", board)
    assert isinstance(verdict, Refusal) == bool(message), verdict
    assert not message or re.search(message, str(verdict)), verdict


@pytest.mark.parametrize("typed", ["ssd1306-i2c", "TINYOLED_SSD1306_I2C", f"{I2C}.dtbo"])
def test_a_name_with_one_meaning_is_put_right(host_doctor, typed):
    assert displays(host_doctor, f"dtoverlay={typed}\n").checked(typed).name == I2C
    (_, cause, cure), = host_doctor.faults()
    assert cause == f"there is no overlay '{typed}'" and f"Write dtoverlay={I2C}," in cure


@pytest.mark.parametrize("typed", [
    f"dtoverlay={I2C},hflip", f"dtoverlay = {I2C}, hflip", f"'{I2C},hflip'", f"{I2C} hflip",
    f"{I2C};hflip", f"{I2C},hflip # the left one\r"])
def test_a_pasted_line_is_understood(host_doctor, typed):
    assert displays(host_doctor, "").checked(typed).lines() == [f"dtoverlay={I2C},hflip"]


@pytest.mark.parametrize("written, number, cause", [
    (f"dtoverlay = {I2C},hflip", 1, "may misread spaces"),
    (f"DTOVERLAY={I2C},hflip", 1, "may misread spaces"),
    (f"dtoverlay={I2C}, hflip", 1, "may misread spaces"),
    (f"dtoverlay={I2C},hflip # left", 1, "may misread spaces"),
    (f"dtoverlay={I2C}\ndtparam = hflip", 2, "may misread spaces"),
    (f"dtoverlay={I2C}\n\n# more\ndtparam=audio=on,hflip=True", 1, "may misread 'hflip=True'"),
    (f"dtoverlay={I2C}\ndtparam=spi=on\ndtparam=rotate=2", 1, "'2' is no value for rotate"),
    (f"dtoverlay={I2C}\ndtparam=hflpi", 1, "no parameter 'hflpi'"),
    (f"dtoverlay={I2C}\ndtparam=" + "hflip," * 16, 2, "only 98 characters"),
    (f"dtoverlay={I2C},hflip\ndtoverlay=tinyoled-sh1106-i2c,address=60", 2, "also wants"),
])
def test_the_installer_mends_what_the_doctor_finds(host_doctor, written, number, cause):
    installer = displays(host_doctor, written + "\n")
    place, found, _ = host_doctor.faults()[-1]
    assert place.endswith(f"line {number}") and cause in found

    installer.add(installer.checked(f"{I2C},hflip"), Record(host_doctor.root))
    text = host_doctor.config.read_text()
    assert text.startswith(f"dtoverlay={I2C},hflip\n") and text.count("flip") == 1
    assert all((kept in text) == (kept in written) for kept in ("# left", "audio=on", "spi=on"))
    assert [cause for _, cause, _ in host_doctor.faults()] == [NOT_LOADED]


def test_the_parameters_of_the_pi_and_of_other_overlays_are_not_ours(host_doctor):
    host_doctor.config.write_text(
        f"dtoverlay={I2C}\ndtparam=i2c_arm=on,i2c1=on,spi=on,i2s=on,audio=on,uart0=on,sd=off\n"
        "dtparam=i2c_arm_baudrate=400000,random=on,suspend=on\ndtoverlay=\ndtparam=rotate=2\n")
    assert [cause for _, cause, _ in host_doctor.faults()] == [NOT_LOADED]


def test_each_value_that_the_advice_names_is_accepted(host_doctor):
    installer = displays(host_doctor, "")
    for overlay in catalogue.overlays().values():
        for parameter in overlay.parameters.values():
            advice = " ".join([parameter.advice, *parameter.hints.values()])
            words = re.findall(rf"{parameter.name}=[\w-]+(?:\.\d+)?", advice)
            assert words or parameter.type == "switch"
            for word in words:
                assert installer.checked(f"{overlay.name},{word}").corrections == []


def test_each_glass_is_accepted_with_any_column_offset_that_fits(host_doctor):
    for overlay in catalogue.overlays().values():
        offsets = ["col_offset=1"] if "col_offset" in overlay.parameters else []
        for glass in overlay.glasses:
            typed = ",".join([overlay.name, *glass.words, *offsets])
            assert not isinstance(verdict_of_both(host_doctor, typed, "", ""), Refusal), typed


def test_they_agree_on_random_lines(host_doctor):
    dice, refused = random.Random(1), 0
    values = ["", "=", *(f"={value}" for value in (
        "on off True none 0 1 2 4 9 17 22 24 25 025 32 37 60 3d 0x7a 0x19 gpio6 90 1.5 1.5k 1.5m "
        "400k 0.0001k 8000000 9999999999d 2h gray sequential -1 0x").split())]
    others = [before for _, before, _, _ in IN_CONTEXT if "tinyoled" not in before]
    for _ in range(600):
        overlay = dice.choice(list(catalogue.overlays().values()))
        words = []
        for parameter in dice.sample(list(overlay.parameters.values()), dice.randrange(4)):
            likely = {"switch": [""], "gpio": [f"={dice.randrange(28)}"]}.get(parameter.type, [])
            words.append(parameter.name + dice.choice(likely * 150 + values))
        before = "".join(f"{each}\n" for each in dice.sample(others, dice.randrange(3)))
        verdict = verdict_of_both(host_doctor, line(overlay.name, ",".join(words)), before,
                                  dice.choice(["", PI_3, PI_4, PI_5, CM_4]))
        refused += isinstance(verdict, Refusal)
    assert 150 < refused < 450


@pytest.mark.parametrize("before, typed, note", [
    ("", I2C, "speed=400000 is four times as fast"),
    ("", f"{I2C},speed=100000", "four times as fast"),
    ("dtparam=i2c_arm_baudrate=400000\n", f"{I2C},i2c3", "four times as fast"),
    ("", f"{I2C},speed=400000", None),
    ("", SPI, None),
    ("dtparam=i2c_arm=on,i2c_arm_baudrate=400000\n", I2C, None),
    ("dtoverlay=i2c3,baudrate=400000\n", f"{I2C},i2c3", None),
    ("dtoverlay=i2c-gpio\n", f"{I2C},i2c_gpio", None),
    ("", f"{I2C},speed=1000000", "above the module's limit of 400000"),
    ("", f"{I2C},address=0x78,speed=400000", "twice the address"),
])
def test_the_notes(host_doctor, capsys, before, typed, note):
    installer = displays(host_doctor, before)
    installer.add(installer.checked(typed), Record(host_doctor.root))
    notes = re.findall("^Note: (.*)", capsys.readouterr().out, re.MULTILINE)
    assert len(notes) == bool(note) and all(note in each for each in notes)
    assert ("above the module's limit" in host_doctor.output()) == ("speed=1000000" in typed)
