# SPDX-License-Identifier: GPL-2.0-only
"""Shutdown, removal, and transfers that fail."""

import pytest

from displays import EACH_BUS, OED042_I2C, OED042_SPI, REX128128D_I2C, WEA160128B_SPI
from harness.parts import parse_glass
from pictures import assert_same

pytestmark = pytest.mark.two_cpus


def test_the_guest_has_two_cpus_and_lockdep(boot):
    guest = boot()
    assert guest.run("cat /sys/devices/system/cpu/online") == "0-1"
    # Field 39 is the CPU that the process last ran on.
    assert [guest.run(f"taskset -c {cpu} cut -d ' ' -f 39 /proc/self/stat")
            for cpu in (0, 1)] == ["0", "1"]
    # Lockdep switches itself off after its first report.
    assert guest.run("grep debug_locks: /proc/lockdep_stats").split()[1] == "1"


@EACH_BUS
def test_unbind_darkens_the_glass_and_bind_starts_afresh(display):
    display.show(display.noise(1))
    display.guest.run(display.binding("unbind"))
    assert_same(display.glass(), display.dark())
    display.guest.run(display.binding("bind"))
    display.show(display.noise(2))


@EACH_BUS
@pytest.mark.parametrize("command", ["poweroff", pytest.param("reboot", marks=pytest.mark.soak)])
def test_the_glass_goes_dark_with_the_system_under_a_busy_console(attach, overlay, command):
    display = attach(overlay, options="fbcon=font:VGA8x8").load()
    display.guest.run("while :; do dmesg; done > /dev/tty1 2>&1 & sleep 0.3")
    assert display.guest.take_complaints() == []
    console = display.guest.stop(command)
    assert "oled ends dark, with 0 violations" in console
    assert "WARNING" not in console and "BUG" not in console


@pytest.mark.parametrize("overlay, how", [(OED042_I2C, "driver"), (WEA160128B_SPI, "device")])
def test_clients_outlive_the_display_while_they_flip(attach, overlay, how):
    display = attach(overlay).load()
    host = f"echo {overlay.bus} > /sys/bus/platform/drivers/tinyoled-sim-{overlay.bus}"
    leave, come = ((display.binding("unbind"), display.binding("bind")) if how == "driver" else
                   (f"{host}/unbind", f"{host}/bind"))
    mapper = display.command("fb-client", "animate=100000")
    flipper = display.command("kms-client", *display.buffer(display.noise(1)), "set=0,0",
                              "run=touch /tmp/flipping", "flip=100000")
    assert "No such device" in display.guest.run(f"""
        {mapper} & mapper=$!
        {flipper} & flipper=$!
        until rm /tmp/flipping 2>/dev/null; do sleep 0.05; done
        {leave}; wait $flipper || true
        cp {display.path}/glass /tmp/glass
        {come}; kill $mapper; wait""")
    assert_same(parse_glass(display.guest.output("cat /tmp/glass")), display.dark())
    display.guest.run(f"cat {display.put(display.noise(2))} > "
                      f"/dev/$(ls {display.sysfs}/graphics)")
    display.expect(display.levels(display.noise(2)))


def test_unbind_ends_after_a_client_has_mapped_fbdev(attach):
    display = attach(OED042_SPI).load()
    display.client("fb-client", f"load={display.put(display.noise(1))}")
    display.guest.run(display.binding("unbind"))
    assert display.guest.run("ls /sys/class/graphics") == "fbcon"


def test_an_open_fbdev_keeps_the_core_loaded(attach):
    display = attach(OED042_SPI).load()
    status, output = display.guest.attempt("exec 3> /dev/fb0; rmmod tinyoled_ssd1315; "
                                           "echo gone; rmmod tinyoled")
    assert status and output.startswith(b"gone\n")


def test_unbind_under_a_client_of_fbdev(attach):
    display = attach(OED042_SPI).load()
    load = f"load={display.put(display.noise(1))}"
    seen, = display.client("fb-client", load, f"run={display.binding('unbind')}", load,
                           "run=sleep 0.2", display.look)
    assert_same(seen, display.dark())


def test_unbind_under_a_client_of_drm(attach):
    display = attach(OED042_SPI).load()
    buffer = display.buffer(display.noise(1))
    seen, = display.client("kms-client", *buffer, "set=0,0", f"run={display.binding('unbind')}",
                           buffer[1], display.look)
    assert_same(seen, display.dark())


@EACH_BUS
def test_a_frame_that_fails_is_sent_again(display):
    display.show(display.noise(1))
    display.write("failures", 3)
    display.show(display.noise(2))
    assert display.read("failures") == "0"
    # The SPI core logs each failed transfer too.
    complaint, = [line for line in display.guest.take_complaints() if line.endswith("retrying")]
    assert {"i2c": "no answer at I2C address 0x3c", "uart": "no answer on the UART",
            "spi": "SPI transfer failed"}[display.overlay.bus] in complaint
    assert display.counter("errors") >= 1 == display.counter("recoveries")


@pytest.mark.parametrize("overlay", [OED042_I2C, REX128128D_I2C], ids=str)
def test_a_silent_module_is_reported_once_and_lights_when_it_answers(attach, overlay):
    display = attach(overlay)
    display.write("failures", 1000)
    display.load()
    picture = display.noise(1)
    display.guest.run(f"cat {display.put(picture)} > /dev/fb0; "
                      f"until [ $(cat {display.path}/failures) -le 995 ]; do sleep 0.1; done")
    assert display.guest.take_complaints() == [
        f"{display.module.driver} 1-003c: no answer at I2C address 0x3c: "
        "check wiring, power and address (0x3c or 0x3d); retrying"]

    display.write("failures", 0)
    display.expect(display.levels(picture))
    assert "the display works again" in display.guest.run("dmesg")


def test_unloading_stops_the_retries(attach):
    display = attach(OED042_I2C)
    display.write("failures", 1000)
    display.load().unload()
    left = display.read("failures")
    display.guest.run("sleep 0.6")
    assert display.read("failures") == left
    assert len(display.guest.take_complaints()) == 1
