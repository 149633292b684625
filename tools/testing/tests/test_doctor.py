# SPDX-License-Identifier: GPL-2.0-only
"""Each diagnosis of `tinyoledctl doctor`, by its cause."""

import shlex

import pytest

from displays import (ACM041B_UART, OED042_I2C, OED042_SPI, SSD1306_I2C, SSD1306_SPI, Display,
                      checked)
from harness import peers
from harness.guest import NO_CONSOLE


@pytest.fixture
def doctor(system):
    def doctor(guest, config, overlay=OED042_I2C, status=1):
        """Runs it on a firmware partition that has one overlay."""
        blob = guest.put((system.overlays / f"{overlay.name}.dtbo").read_bytes())
        got, output = guest.attempt(
            f"rm -rf /tmp/boot; mkdir -p /tmp/boot/overlays; cd /tmp/boot; "
            f"cp {blob} overlays/{overlay.name}.dtbo; printf {shlex.quote(config)} > config.txt; "
            f"{guest.put((system.directory / 'tinyoledctl').read_bytes())} doctor "
            "--config /tmp/boot/config.txt")
        assert got == status, output
        assert output.count(b"Fault: ") == status, output
        return output.decode()
    return doctor


@pytest.fixture
def examine(doctor):
    return lambda display, **keywords: doctor(display.guest, f"dtoverlay={display.overlay.name}\n",
                                              display.overlay, **keywords)


@pytest.mark.parametrize("config, diagnosis, cure", [
    ("#dtoverlay=tinyoled-oed042-i2c\ndtoverlay=vc4-kms-v3d\n", "has no tinyoled overlay", "Add"),
    ("dtoverlay=tinyoeld-oed042-i2c\r\n", "line 1: there is no overlay", "=tinyoled-oed042-i2c,"),
    ("dtoverlay=oed042-spi\n", "there is no overlay 'oed042-spi'", "=tinyoled-oed042-spi,"),
    ("dtoverlay=tinyoled-sh1106-spi\n", "tinyoled-sh1106-spi.dtbo is missing", "make install"),
    ("\ndtoverlay=tinyoled-oed042-i2c", "line 2: the overlay is not loaded", "Reboot"),
    ("[pi5]\ndtoverlay=tinyoled-oed042-i2c\n", "stands under [pi5]", "[all]"),
    ("dtoverlay=tinyoled-oed042-i2c,hflip,rotate=180,dither=ordered,idle_seconds=600,"
     "shift_seconds=900,refresh_seconds=30", "reads only 98 characters", "dtparam="),
], ids=["missing", "misspelt", "bare", "no-file", "no-reboot", "filtered", "long"])
def test_config_txt(boot, doctor, config, diagnosis, cure):
    output = doctor(boot(), config)
    assert diagnosis in output and cure in output


def test_a_misspelt_parameter(attach, doctor):
    guest = attach(OED042_I2C).load().guest
    assert "no parameter 'rotaet'" in doctor(guest, "dtoverlay=tinyoled-oed042-i2c,hflip,rotaet=90")
    # This word occurs in the overlay's file, but only as the name of a property.
    assert "no parameter 'reg'" in doctor(guest, "dtoverlay=tinyoled-oed042-i2c,reg=60")


def test_a_slow_clock_is_only_a_note(attach, examine):
    output = examine(attach(OED042_I2C).load(), status=0)
    assert "Note: the I2C clock is slow" in output
    assert "speed=400000 is four times as fast" in output


@pytest.mark.parametrize("overlay, parameters, has_line", [
    (SSD1306_I2C, (), False), (SSD1306_I2C, ("reset_pin=25",), True),
    (SSD1306_SPI, ("no_reset",), False), (SSD1306_SPI, (), True)], ids=str)
def test_a_missing_reset_line_is_a_note(attach, examine, overlay, parameters, has_line):
    wiring = "reset=25" if has_line else "reset=high"
    display = attach(overlay, *parameters, wiring=wiring).load()
    assert ("3.3 V gives none" in examine(display, status=0)) != has_line


def test_a_silent_touch_panel_is_a_note(round_module, examine):
    module = round_module(touch="nak=100000")
    assert "the touch panel 1-0046 does not answer" in examine(module, status=0)
    module.touch.do("nak=0")
    module.guest.run("timeout 30 sh -c 'until dmesg | grep -q answers.now; do sleep 0.1; done'")
    assert "touch panel" not in examine(module, status=0)
    module.guest.take_complaints()


def test_an_attached_display_needs_no_config_txt(boot, system):
    guest = boot([], '&i2c1 { status = "okay"; };')
    with checked(Display(guest, SSD1306_I2C, system)) as display:
        tool = display.command("tinyoledctl")
        status, output = guest.attempt(f"{tool} doctor")
        assert status == 1 and b"no display is attached" in output, output

        output = guest.run(f"sleep 0.1; {tool} attach ssd1306 --bus 1; {tool} doctor")
        guest.run(f"{tool} detach")
        assert "Found no fault" in output and "speed" not in output


def test_all_is_well_until_there_are_bus_errors(attach, examine):
    display = attach(OED042_I2C, "speed=400000").load()
    assert examine(display, status=0).startswith("Found no fault")
    display.write("failures", 2)
    display.show(display.noise(1))
    display.expect_outage()
    assert "has had 2 bus errors" in examine(display)


@pytest.mark.parametrize("overlay, label, cure", [(OED042_I2C, "i2c_arm", "dtparam=i2c_arm=on"),
                                                  (OED042_SPI, "spi0", "dtparam=spi=on")], ids=str)
def test_the_bus_is_off(attach, examine, overlay, label, cure):
    assert cure in examine(attach(overlay, changes=f'&{label} {{ status = "disabled"; }};').load())


def test_the_module_is_not_built_or_not_loaded(attach, examine):
    display = attach(OED042_I2C)
    assert "sudo modprobe tinyoled-ssd1315" in examine(display)
    display.guest.run("mount -t tmpfs empty /usr/lib/modules")
    output = examine(display)
    display.guest.run("umount /usr/lib/modules")
    assert "is not built for Linux 6.12" in output and "dkms autoinstall" in output


@pytest.mark.parametrize("address, cure", [("0x3d", "address=0x3d"), ("0x20", "Check power")])
def test_nothing_at_the_address(attach, examine, address, cure):
    display = attach(SSD1306_I2C, wiring=f"address={address}").load()
    output = examine(display)
    display.expect_outage()
    assert "nothing answers at I2C address 0x3c" in output and cure in output


def test_it_loads_i2c_dev_or_does_without(attach, examine):
    """This kernel has i2c-dev built in, so the test hides its node and stands in for modprobe."""
    display = attach(SSD1306_I2C, wiring="address=0x3d").load()
    guest = display.guest
    guest.run("mv /dev/i2c-1 /dev/hidden")
    without = examine(display)
    guest.run(r"""printf '#!/bin/sh\n[ $2 = i2c-dev ] && mv /dev/hidden /dev/i2c-1' > /tmp/modprobe
                  chmod +x /tmp/modprobe; mount -t tmpfs sbin /sbin/; cp /tmp/modprobe /sbin""")
    loaded = examine(display)
    guest.run("umount /sbin/")
    display.expect_outage()
    assert "To try 0x3d too: sudo tinyoledctl detect --bus 1" in without
    assert "address=0x3d" in loaded


def test_another_driver_is_bound(attach, examine):
    display = attach(OED042_SPI)
    display.guest.run(f"echo spidev > {display.sysfs}/driver_override; "
                      "echo spi0.0 > /sys/bus/spi/drivers/spidev/bind")
    output = examine(display)
    display.guest.run(f"echo spi0.0 > /sys/bus/spi/drivers/spidev/unbind; "
                      f"echo > {display.sysfs}/driver_override")
    assert "another driver, spidev, is bound" in output


def test_another_overlay_has_the_address(attach, examine):
    rival = f"rival@3c {{ reg = <0x3c>; {peers.SSD130X['ssd1306']} }};"
    display = attach(OED042_I2C, options=NO_CONSOLE, changes=f"""
        &i2c_arm {{ /delete-node/ display@3c; {rival}
            ours@3c {{ reg = <0x3c>; compatible = "osptek,oed042-7240w006"; }}; }};""")
    display.guest.take_complaints()
    assert "rival@3c (solomon,ssd1306) has the place" in examine(display)


def test_a_pin_is_in_use(attach, examine):
    display = attach(OED042_SPI, changes="""/ { fan { compatible = "regulator-fixed";
        regulator-name = "fan"; gpio = <&gpio 24 0>; }; };""").load()
    display.guest.take_complaints()
    output = examine(display)
    assert "GPIO 24, the dc line, is in use by 'fan'" in output and "dc_pin=N" in output


def test_a_bad_value(attach, examine):
    display = attach(OED042_SPI, "rotate=45").load()
    assert "rotation is not 0, 90, 180 or 270" in examine(display)
    display.guest.take_complaints()


def test_the_serial_console_is_on_the_uart(attach, examine):
    display = attach(ACM041B_UART, options=f"{NO_CONSOLE} console=ttySIM0,115200").load()
    assert "the serial console is on the display's UART (console=ttySIM0" in examine(display)


def test_it_is_blanked(attach, examine):
    display = attach(OED042_SPI).load()
    display.guest.run("echo 4 > /sys/class/graphics/fb0/blank")
    assert "is blanked" in examine(display)
