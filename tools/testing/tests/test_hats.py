# SPDX-License-Identifier: GPL-2.0-only
"""Boards for the Pi, from their name in OVERLAY= to the picture and the keys"""

import pytest

import catalogue
from displays import Display, Overlay, checked
from events import EV_KEY, Recorder
from harness.guest import SIM
from harness.parts import BY_MODEL
from installer import Refusal
from installer.displays import Displays
from installer.firmware import Firmware
from installer.record import Record

PI_4 = "Raspberry Pi 4 Model B Rev 1.4"
UP, LEFT, RIGHT, DOWN, ENTER = 103, 105, 106, 108, 28
BONNET = {17: UP, 22: DOWN, 27: LEFT, 23: RIGHT, 4: ENTER, 5: 30, 6: 48}
WAVESHARE = {6: UP, 19: DOWN, 5: LEFT, 26: RIGHT, 13: ENTER, 21: 2, 20: 3, 16: 4}

# As their makers wire them: the model, the bus, the other wires, the turn, and the keys
BOARDS = {
    "adafruit-pioled": ("ssd1306-32", "i2c", "", 0, {}),
    "adafruit-bonnet": ("ssd1306", "i2c", "", 0, BONNET),
    "adafruit-2in23-bonnet": ("ssd1305", "i2c", "reset=4", 0, {}),
    "waveshare-1in3-hat": ("sh1106", "spi", "dc=24 reset=25", 180, WAVESHARE),
    "waveshare-1in3-hat-i2c": ("sh1106", "i2c", "reset=25", 180, WAVESHARE),
    "waveshare-2in23-hat": ("ssd1305", "spi", "dc=24 reset=25", 0, {}),
    "waveshare-2in23-hat-i2c": ("ssd1305", "i2c", "reset=25", 0, {}),
    "waveshare-poe-hat": ("ssd1306-32", "i2c", "", 0, {}),
    "pironman": ("ssd1306", "i2c", "", 0, {}),
    "uctronics": ("ssd1306-32", "i2c", "", 0, {}),
    "pimoroni-1in12": ("sh1107", "spi", "address=1 dc=9", 0, {}),
}


@pytest.fixture
def install(host_doctor):
    """Returns what follows dtoverlay= in the last line of config.txt."""
    def install(typed, before=""):
        host_doctor.config.write_text(before)
        displays = Displays(Firmware.find(host_doctor.root, PI_4), PI_4)
        displays.add(displays.checked(typed), Record(host_doctor.root))
        return host_doctor.config.read_text().splitlines()[-1].removeprefix("dtoverlay=")
    return install


def test_each_hat_is_tried():
    assert [hat.name for hat in catalogue.hats()] == list(BOARDS)


@pytest.mark.parametrize("name", BOARDS)
def test_its_name_gives_a_picture_and_keys(install, host_doctor, boot, system, name):
    model, bus, wiring, degrees, keys = BOARDS[name]
    guest = boot([install(name)])
    assert [cause for _, cause, _ in host_doctor.faults() if "not loaded" not in cause] == []

    with checked(Display(guest, Overlay(BY_MODEL[model], bus), system, wiring=wiring)) as display:
        display.load().guest.run(f"cat {display.put(display.noise(1))} > /dev/fb0")
        display.expect(display.levels(display.noise(1)).rotate(degrees))

    assert ("tinyoled-keys" in guest.run("ls /sys/bus/platform/devices/")) == bool(keys)
    if keys:
        guest.run("/sbin/modprobe gpio_keys")
        recorder = Recorder(guest, "tinyoled-keys")
        for count, pin in enumerate(keys, 1):
            for pressed in 1 << pin, 0:
                guest.run(f"echo {pressed} > {SIM}/buttons")
                recorder.expect(2 * count - bool(pressed), lambda: len(changes(recorder)))
        assert changes(recorder) == [(code, down) for code in keys.values() for down in (1, 0)]
        guest.run("rmmod gpio_keys")


def changes(recorder):
    """Each press and release, without the repeats"""
    return [(code, value) for kind, code, value in recorder.events()
            if kind == EV_KEY and value < 2]


@pytest.mark.parametrize("typed, line", [
    ("PiOLED", "ssd1306-i2c,height=32"),
    ("Waveshare_1.3_HAT,rotate=0,keys=off", "sh1106-spi,rotate=0"),
    ("tinyoled-pironman5,address=0x3d,rotate=180", "ssd1306-i2c,address=0x3d,rotate=180"),
    ("pimoroni,spi0-0", "sh1107-spi,dc_pin=9,no_miso,no_reset,spi0-0"),
])
def test_other_spellings_and_the_users_own_parameters(install, typed, line):
    assert install(typed) == f"tinyoled-{line}"


@pytest.mark.parametrize("typed, before, cause", [
    ("adafruit", "", "Did you mean adafruit-pioled, adafruit-bonnet, adafruit-2in23-bonnet"),
    ("pironmann", "", "Did you mean pironman"),
    ("adafruit-bonnet", "dtoverlay=w1-gpio\n", "GPIO 4 is both for keys and for w1-gpio.*keys=off"),
    ("pioled,rotat=90", "", "Did you mean rotate"),
])
def test_a_mistake_is_named(install, host_doctor, typed, before, cause):
    with pytest.raises(Refusal, match=cause):
        install(typed, before)
    assert host_doctor.config.read_text() == before


def test_its_name_removes_its_line(install, host_doctor):
    install("waveshare-1in3-hat", "dtparam=audio=on\n")
    displays = Displays(Firmware.find(host_doctor.root, PI_4), PI_4)
    displays.remove("waveshare-1in3-hat", Record(host_doctor.root))
    assert host_doctor.config.read_text() == "dtparam=audio=on\n"


def test_the_doctor_translates_a_name_in_config_txt(host_doctor):
    host_doctor.config.write_text("dtoverlay=tinyoled-adafruit-pioled\n")
    (_, _, cure), = host_doctor.faults()
    assert "dtoverlay=tinyoled-ssd1306-i2c,height=32" in cure


def test_the_catalogue_knows_the_pins_of_the_keys():
    overlays = catalogue.overlays()
    assert overlays["tinyoled-ssd1306-i2c"].parameters["keys"].pins == tuple(BONNET)
    assert overlays["tinyoled-sh1106-spi"].parameters["keys"].pins == tuple(WAVESHARE)
