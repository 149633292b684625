# SPDX-License-Identifier: GPL-2.0-only
"""What the drivers make of overlay parameters and of bad device trees."""

import pytest

from displays import (ACM041B_UART, OED042_I2C, OED042_SPI, REX128128D_I2C, REX128128D_SPI,
                      SH1106_I2C, SSD1306_I2C, SSD1322_SPI, WEA160128B_SPI, WEO012864U_I2C,
                      WEO012864U_SPI)
from pictures import assert_same


def claimed_gpios(guest):
    lines = guest.run("grep -E '[|](dc|reset) ' /sys/kernel/debug/gpio || true").splitlines()
    return [line.split("|")[1].split()[0] for line in lines]


def test_i2c_with_other_address_clock_and_pump_and_no_reset(attach):
    display = attach(OED042_I2C, "address=0x3d", "speed=400000", "pump=9", "no_reset",
                     wiring="address=0x3d vbat_mv=4000").load()
    display.show(display.noise(1))
    assert "8d 95" in display.settings()
    assert claimed_gpios(display.guest) == []


def test_spi_with_other_chip_select_and_pins(attach):
    display = attach(REX128128D_SPI, "spi0-1", "dc_pin=22", "reset_pin=27",
                     wiring="address=1 dc=22 reset=27").load()
    display.show(display.noise(1))
    assert claimed_gpios(display.guest) == ["dc", "reset"]
    assert display.guest.run("ls /dev/spidev*") == "/dev/spidev0.0"


@pytest.mark.parametrize("overlay, name, levels, bytes_a_pixel", [
    (WEO012864U_I2C, "mono", 2, 1), (WEO012864U_SPI, "gray565", 16, 2)], ids=["mono", "gray565"])
def test_the_other_formats_of_the_ssd1357(attach, overlay, name, levels, bytes_a_pixel):
    display = attach(overlay, f"format={name}").load()
    picture = display.noise(1)
    before = int(display.read("data_bytes"))
    seen, = display.client("kms-client", *display.buffer(picture), "set=0,0", display.look,
                           f"run=cat {display.path}/data_bytes > /tmp/count")
    assert_same(seen, picture.levels(levels).point(lambda level: level * 15 // (levels - 1)))
    assert round((int(display.guest.run("cat /tmp/count")) - before) / 8192) == bytes_a_pixel


@pytest.mark.parametrize("parameter", ["scroll=rows", "scroll=all"])
def test_the_ch1120_in_one_bit(attach, parameter):
    display = attach(WEA160128B_SPI, "format=mono", parameter).load()
    picture = display.noise(1)
    changed = picture.with_box(display.noise(2), (0, 9, 10, 100))
    count = f"run=cat {display.path}/data_bytes >> /tmp/counts"
    seen = display.client("kms-client", *display.buffer(display.noise(3)), "set=0,0",
                          count,
                          f"load={display.put(picture)}", "dirty", display.look, count,
                          f"load={display.put(changed)}", "dirty", display.look, count)
    for glass, frame in zip(seen, [picture, changed], strict=True):
        assert_same(glass, frame.levels(2).point(lambda level: 15 * level))
    first, second, third = map(int, display.guest.run("cat /tmp/counts; rm /tmp/counts").split())
    assert (second - first, third - second) == (10240 // 4, 10 * 16)


def test_spi_without_a_clock_stays_within_the_limit(attach):
    display = attach(OED042_SPI, changes="&tinyoled_display { /delete-property/ "
                     "spi-max-frequency; };").load()
    display.show(display.noise(1))


@pytest.mark.parametrize("overlay, hertz, complaint, violation", [
    (OED042_SPI, 8000000,
     "spi0.0: spi-max-frequency of 8000000 Hz is above the module's limit of 3333333 Hz",
     "clock: SPI at 8000000 Hz, above 3333333 Hz"),
    (REX128128D_SPI, 6250001,
     "spi0.0: spi-max-frequency of 6250001 Hz is above the module's limit of 6250000 Hz",
     "clock: SPI at 6250001 Hz, above 6250000 Hz"),
    (REX128128D_I2C, 1000000,
     "1-003c: I2C clock-frequency of 1000000 Hz is above the module's limit of 400000 Hz",
     "clock: I2C at 1000000 Hz, above 400000 Hz"),
], ids=["oed042-spi", "rex128128d-spi", "rex128128d-i2c"])
def test_a_clock_above_the_limit_is_obeyed_with_a_warning(attach, overlay, hertz, complaint,
                                                          violation):
    display = attach(overlay, f"speed={hertz}").load()
    display.expected_violations = [violation]
    display.show(display.noise(1))
    assert display.guest.take_complaints() == [f"{display.module.driver} {complaint}"]


@pytest.mark.parametrize("overlay, change, cause", [
    (REX128128D_SPI, "/delete-property/ dc-gpios;",
     "no D/C line: SPI needs dc-gpios in the device tree"),
    (OED042_SPI, "reset-gpios = <&gpio 24 1>;", "cannot claim the reset line (reset-gpios)"),
    (OED042_I2C, "solomon,charge-pump-microvolt = <8000000>;",
     "solomon,charge-pump-microvolt is 8000000, not 0, 7500000, 8500000 or 9000000"),
    (OED042_I2C, "solomon,charge-pump-microvolt = <9000000>; vcc-supply = <&gpio>;",
     "the charge pump must be off when there is a vcc-supply"),
    (WEO012864U_SPI, 'solomon,pixel-format = "colour";',
     'solomon,pixel-format is "colour", not gray, mono or gray565'),
    (ACM041B_UART, 'amson,bitmap-layout = "columns";',
     'amson,bitmap-layout is "columns", not rows or pages'),
    (ACM041B_UART, "max-brightness = <256>;", "max-brightness is 256, not 1 to 255"),
    (OED042_I2C, "rotation = <45>;", "rotation is not 0, 90, 180 or 270"),
    (OED042_I2C, 'tinyoled,dither = "on";', 'tinyoled,dither is "on", not none or ordered'),
    (OED042_I2C, "tinyoled,idle-sec = <604801>;", "tinyoled,idle-sec is 604801, not 0 to 604800"),
    (OED042_I2C, "tinyoled,bpp = <24>;", "tinyoled,bpp is 24, not 1, 8, 16 or 32"),
    (OED042_I2C, 'tinyoled,console = "on";', 'tinyoled,console is "on", not auto, share or off'),
    (SSD1306_I2C, "solomon,height = <50>;", "solomon,height is 50, not a multiple of 8"),
    (SSD1306_I2C, "solomon,width = <256>;", "solomon,width is 256, not 16 to 128"),
    (SSD1322_SPI, 'tinyoled,glass = "2.7";', 'tinyoled,glass is "2.7", not 3.12, nhd-2.7 or zjy'),
    (SSD1306_I2C, 'compatible = "tinyoled,ssd1325-board";', "this module has no I2C"),
    (SH1106_I2C, "solomon,col-offset = <5>;", "solomon,col-offset is 5, not 0 to 4"),
], ids=["no-dc", "pin-taken", "no-such-pump", "pump-and-vcc", "format", "layout", "brightness",
        "rotation", "dither", "seconds", "bpp", "console", "height", "width", "glass", "no-i2c",
        "offset"])
def test_a_bad_node_is_refused_in_one_line(attach, overlay, change, cause):
    guest = attach(overlay, changes=f"&tinyoled_display {{ {change} }};").load().guest
    # The driver core adds a line of its own to most failed probes.
    complaint, = [line for line in guest.take_complaints() if "probe with driver" not in line]
    assert complaint.endswith(cause)
    assert guest.run("ls /sys/class/graphics") == "fbcon"
