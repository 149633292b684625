# SPDX-License-Identifier: GPL-2.0-only
"""tinyoledctl detect, attach and detach"""

import shlex
from contextlib import contextmanager

import pytest

from displays import (OVERLAYS, SH1106_I2C, SSD1306_I2C, WAVESHARE_I2C, Display, Overlay, checked,
                      having, quickly_on)
from harness.guest import NO_CONSOLE
from harness.parts import BY_MODEL
from pictures import assert_same

BUS_ON = '&i2c1 { status = "okay"; };'
BUS = "/sys/bus/i2c/devices/i2c-1"

# detect reads before it writes, to spare a port expander. No datasheet defines that read.
BARE_READ = "framing: a read from a write-only chip"

# The model, its options, and what --overlay prints
BOARDS = [
    ("ssd1306", "", "tinyoled-ssd1306-i2c probable"),
    ("ssd1306-32", "", "tinyoled-ssd1306-i2c probable"),
    ("ssd1315", "", "tinyoled-ssd1306-i2c probable"),
    *((overlay.module.name, "", f"{overlay.name} {overlay.module.tests['detected']}")
      for overlay in having("detected")),
    ("sh1106", "address=0x3d", "tinyoled-sh1106-i2c,address=0x3d probable"),
    ("sh1106", "status=0x28", "tinyoled-sh1106-i2c probable"),
    ("sh1106", "first_status=6", "tinyoled-sh1106-i2c probable"),
    ("sh1106", "status=0", "tinyoled-sh1106-i2c guess"),
    ("ssd1315", "status=7", "tinyoled-sh1107-i2c guess"),
    ("sh1107", "status=0x0f", "tinyoled-sh1107-i2c probable"),
    ("ssd1306", "status=0x0e", ""),
    ("ssd1306", "status=0x80", ""),
    ("ssd1306", "no_status=1", ""),
    ("waveshare-1in5", "", ""),
]


@pytest.fixture
def ctl(system):
    """Runs tinyoledctl, and gives its status, its standard output and its standard error."""
    def ctl(guest, words):
        tool = guest.put((system.directory / "tinyoledctl").read_bytes())
        status, output = guest.attempt(shlex.join([tool, *words.split()]) + " 2> /tmp/stderr")
        return status, output.decode().strip(), guest.run("cat /tmp/stderr")
    return ctl


@contextmanager
def board(guest, system, model, wiring="", name="oled"):
    overlay = Overlay(BY_MODEL[model], "i2c")
    with checked(Display(guest, overlay, system, wiring=wiring, name=name)) as display:
        # The slowest chips need 300 ms after power-up.
        guest.run("sleep 0.3")
        yield display


def test_detect_on_the_header(boot, system, ctl):
    # Only a guest that boots with its board has the labels by which a Pi is known.
    guest = boot([], BUS_ON, NO_CONSOLE)
    status, lines, advice = ctl(guest, "detect --overlay")
    assert (status, lines) == (3, "") and "Nothing answers" in advice and "SDA to pin 3" in advice

    for model, wiring, line in BOARDS:
        with board(guest, system, model, wiring) as display:
            status, lines, advice = ctl(guest, "detect --overlay")
            assert (status, lines) == (0 if line else 3, line), (model, wiring, advice)
            assert "a chip answers" in advice
            assert (display.read("opcodes"), display.read("data_bytes")) == ("", "0")
            display.expected_violations = [] if "no_status" in wiring else [BARE_READ]

    with (board(guest, system, "ssd1306") as first,
          board(guest, system, "sh1106", "address=0x3d", "second") as second):
        first.expected_violations = second.expected_violations = [BARE_READ]
        assert ctl(guest, "detect --overlay")[:2] == (
            0, "tinyoled-ssd1306-i2c probable\ntinyoled-sh1106-i2c,address=0x3d probable")

        status, said, _ = ctl(guest, "detect")
        assert status == 0 and "status 0x48.\n  It is probably an SH1106" in said
        assert "OVERLAY=tinyoled-sh1106-i2c,address=0x3d\n" in said
        assert ctl(guest, said.rpartition("now:  sudo tinyoledctl")[2].splitlines()[0])[0] == 0
        second.show(second.noise(1))
        assert ctl(guest, "detect --overlay")[1].endswith("sh1106-i2c,address=0x3d guess")
        assert ctl(guest, "detach")[0] == 0

    guest.run(f"device=$(realpath {BUS}/..); echo ${{device##*/}} > $device/driver/unbind")
    for words in "detect --overlay", "attach ssd1306 --bus 1":
        status, lines, advice = ctl(guest, words)
        assert (status, lines) == (3, "") and "is off" in advice and "dtparam=i2c_arm=on" in advice


def test_detect_leaves_a_driven_display_alone(attach, ctl):
    display = attach(SH1106_I2C, "refresh_seconds=0").load()
    display.show(display.noise(1))
    transfers = display.read("transfers")
    status, said, _ = ctl(display.guest, "detect --bus 1")
    assert status == 0 and "drives this address as sh1106" in said
    assert display.read("transfers") == transfers

    for words, cause in [("attach ssd1306 --bus 1", "belongs to"), ("detach", "from an overlay")]:
        status, _, advice = ctl(display.guest, words)
        assert status == 1 and cause in advice
    display.show(display.noise(2))


def test_detect_writes_nothing_to_other_devices(boot, system, ctl):
    guest = boot([], BUS_ON)
    with board(guest, system, "ssd1306", "status=0xff") as expander:
        guest.run(f"echo camera 0x3c > {BUS}/new_device")
        status, said, _ = ctl(guest, "detect --bus 1")
        guest.run(f"echo 0x3c > {BUS}/delete_device")
        assert status == 3 and "'camera'" in said and expander.read("transfers") == "0"

        # After a control byte, the model reads as a port expander at rest does.
        guest.run("i2ctransfer -y 1 w1@0x3c 0")
        status, said, _ = ctl(guest, "detect --bus 1")
        assert status == 3 and "reads 0xff" in said and expander.read("transfers") == "2"


def test_detect_names_a_stuck_bus(boot, ctl):
    guest = boot([], BUS_ON)
    guest.run("echo 1 > /sys/kernel/debug/i2c/i2c-1/stuck")
    status, said, _ = ctl(guest, "detect --bus 1")
    guest.run("echo 0 > /sys/kernel/debug/i2c/i2c-1/stuck")
    assert status == 3 and "held low" in said


@pytest.mark.parametrize("host", ["tinyoled,usb-bridge;", "tinyoled,smbus-only;"],
                         ids=["cp2112", "smbus"])
def test_from_detect_to_a_picture_on_a_pc(boot, system, ctl, host):
    guest = boot([], f'&i2c1 {{ status = "okay"; {host} }};')
    with board(guest, system, "sh1106") as display:
        status, _, advice = ctl(guest, "detect")
        assert status == 2 and "--bus 1   tinyoled-sim" in advice
        assert display.read("transfers") == "0"

        status, lines, advice = ctl(guest, "detect --bus 1 --overlay")
        assert (status, lines) == (3, "") and "attach sh1106 --bus 1\n" in advice
        display.expected_violations = [BARE_READ]

        assert ctl(guest, "attach sh1106 --bus 1")[0] == 0
        display.show(display.noise(1))
        assert ctl(guest, "detach") == (0, "", "")
        assert_same(display.glass(), display.dark())


@quickly_on(WAVESHARE_I2C, among=[overlay for overlay in OVERLAYS if overlay.bus == "i2c"])
def test_each_module_can_be_attached(boot, system, ctl, overlay):
    guest, name = boot([], BUS_ON), overlay.module.name
    with board(guest, system, name, "address=0x3d") as display:
        status, said, _ = ctl(guest, f"attach {name.upper()} --bus /dev/i2c-1 --address 0x7A")
        assert status == 0 and f"1-003d is attached as {name}, on /dev/fb0" in said
        display.show(display.noise(1))
        assert overlay.module.entry.compatible in ctl(guest, "list")[1]
        assert "already attached" in ctl(guest, f"attach {name} --bus 1 --address 3d")[2]
        assert ctl(guest, "detach --address 0x3c")[0] == 3
        assert ctl(guest, "detach -d fb0")[0] == 0


def test_a_failed_attach_leaves_no_device(boot, system, ctl):
    guest = boot([], BUS_ON)
    for words, code, cause in [
            ("attach ssd1306 --bus 1", 3, "nothing answers at 0x3c"),
            ("attach ssd1306 --bus 7", 3, "no I2C bus 7"), ("attach ssd1306 --bus x", 2, "'x'"),
            ("attach --bus 1", 2, " ssd1306 "), ("attach acm041b --bus 1", 2, "with I2C"),
            ("attach ssd1306,height=32 --bus 1", 2, "no parameters"),
            ("attach ssd1306 --bus 1 --address 0x50", 2, "0x3c or 0x3d"),
            ("detach", 3, "no such display")]:
        status, _, advice = ctl(guest, words)
        assert (status, cause in advice) == (code, True), (words, advice)

    with checked(Display(guest, SSD1306_I2C, system)) as display:
        guest.run("sleep 0.1")
        display.write("spared", 1)
        display.write("failures", 100000)
        status, _, advice = ctl(guest, "attach ssd1306 --bus 1")
        assert status == 1 and "did not start" in advice and "no answer" in advice
        assert "1-003c" not in guest.run(f"ls {BUS}/")
        display.expect_outage()
