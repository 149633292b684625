# SPDX-License-Identifier: GPL-2.0-only
"""What real boards add to their chips: capacitors, clones, long wires and other programs."""

import pytest

from displays import (OED042_SPI, REX128128D_SPI, SH1106_I2C, SSD1306_32_I2C, SSD1306_I2C,
                      SSD1306_SPI, SSD1315_I2C, SSD1316_I2C, WEA160128B_SPI, WEO012864U_SPI,
                      Display, checked, quickly_on)
from pictures import assert_same, scrolled

CONTROLLERS = [OED042_SPI, REX128128D_SPI, WEO012864U_SPI, WEA160128B_SPI, SH1106_I2C]
I2C_HOST = "/sys/kernel/debug/i2c/i2c-1"

# The opcodes of the init in the WEA160128B's datasheet
MAKERS_OPCODES = "ae 21 22 a2 81 ac 20 a0 c8 a3 a4 a6 a8 d3 d5 48 93 d8 49 d9 94 4b da db ad af"


def send(display, control, data):
    words = " ".join(hex(byte) for byte in [control, *data])
    display.guest.run(f"i2ctransfer -y 1 w{1 + len(data)}@0x3c {words}")


@quickly_on(OED042_SPI, among=CONTROLLERS)
def test_the_reset_outlasts_a_capacitor(attach, overlay):
    display = attach(overlay, "reset_pin=25", wiring="reset=25 reset_rc_us=10000").load()
    display.show(display.noise(1))


@quickly_on(SSD1306_SPI, among=[SSD1306_SPI, REX128128D_SPI, WEA160128B_SPI])
def test_a_byte_lost_on_spi_spoils_only_its_own_frame(display):
    display.set("refresh_seconds", 0)
    seen = display.client(
        "kms-client", *display.buffer(display.noise(1)), "set=0,0",
        f"run=echo lose_bytes=1 > {display.path}/options",
        f"load={display.put(display.noise(2))}", "dirty", display.look,
        f"load={display.put(display.noise(3))}", "dirty", display.look)
    assert seen[0] != display.levels(display.noise(2))
    assert_same(seen[1], display.levels(display.noise(3)))


def test_scroll_none_cures_a_clone_with_less_ram(attach):
    display = attach(SSD1316_I2C).load()
    frames = [scrolled(display.noise(1), 8 * step) for step in range(3)]
    display.show(frames[0])
    seen, = display.client("kms-client", *display.buffer(frames[0]), "set=0,0",
                           f"load={display.put(frames[1])}", "dirty", display.look)
    assert seen != display.levels(frames[1])

    display.set("scroll", "none")
    display.write("pardon", 1)
    for frame in frames:
        display.show(frame)
        assert "40" in display.settings()


def test_scroll_none_stays_within_a_clones_ram_from_the_start(attach):
    display = attach(SSD1316_I2C, "scroll=none", "refresh_seconds=1").load()
    assert display.guest.run(f"cat {display.sysfs}/scroll") == "none"
    display.show(display.noise(1))
    display.guest.run("sleep 1.2")
    display.show(scrolled(display.noise(1), 8))


@quickly_on(SSD1306_32_I2C, among=[SSD1306_32_I2C, REX128128D_SPI, SH1106_I2C])
def test_scroll_switches_both_ways(attach, overlay):
    display = attach(overlay, "scroll=none").load()
    at_rest = "a1 00" if overlay == REX128128D_SPI else "40"
    display.show(display.noise(1))
    for step, setting in enumerate(["rows", "none", "rows"], 1):
        display.set("scroll", setting)
        assert at_rest in display.settings()
        display.show(scrolled(display.noise(1), 8 * step))
        assert (at_rest in display.settings()) == (setting == "none")
    assert b"Invalid argument" in display.guest.attempt(f"echo most > {display.sysfs}/scroll")[1]


POWER_ON = {
    OED042_SPI: {"40", "a6", "ae", "8d 10", "20 02"},
    SH1106_I2C: {"40", "a6", "ae", "ad 8b"},
    REX128128D_SPI: {"a1 00", "a4", "ae"},
    WEO012864U_SPI: {"a1 00", "a6", "ae"},
    WEA160128B_SPI: {"a2 00", "a6", "ae"},
}


@quickly_on(OED042_SPI, SH1106_I2C, among=CONTROLLERS)
def test_the_chip_is_left_with_its_power_on_values(attach, overlay):
    display = attach(overlay)
    window = display.read("window")
    display.load().show(display.noise(1))
    picture = scrolled(display.noise(1), 8)
    display.show(picture)
    display.show(picture.with_box(display.noise(2), (8, 8, 12, 12)))
    if overlay == WEO012864U_SPI:
        display.guest.run("echo a7 > /sys/kernel/debug/dri/0/command")

    display.guest.run(display.binding("unbind"))
    assert display.read("window") == window
    assert POWER_ON[overlay] <= set(display.settings())


def test_a_program_that_assumes_power_on_values_comes_next(attach):
    display = attach(SSD1306_I2C).load()
    display.show(display.noise(1))
    display.show(scrolled(display.noise(1), 8))
    display.guest.run(display.binding("unbind"))

    wanted = display.dark()
    for page in range(8):
        send(display, 0x00, [0xb0 + page, 0x00, 0x10])
        send(display, 0x40, [0xff if column < 16 * page else 0 for column in range(128)])
        wanted.paste(1, (0, 8 * page, 16 * page, 8 * page + 8))
    send(display, 0x00, [0x8d, 0x14, 0xaf])
    assert_same(display.glass(), wanted)


def test_a_stuck_bus_is_left_to_others(attach):
    display = attach(SSD1306_I2C).load()
    # The pauses between the first four tries add up to 7 s, and each try takes 1 s.
    tries = display.guest.run(f"""
        echo 1 > {I2C_HOST}/stuck; before=$(cat {I2C_HOST}/timeouts)
        cat {display.put(display.noise(1))} > /dev/fb0; sleep 7.5
        echo $(($(cat {I2C_HOST}/timeouts) - before)); echo 0 > {I2C_HOST}/stuck""")
    assert 1 <= int(tries) <= 4
    display.guest.run(f"until grep -q lit {display.sysfs}/status; do sleep 0.1; done")
    display.expect(display.levels(display.noise(1)))
    complaint, = display.guest.take_complaints()
    assert "the I2C bus is stuck" in complaint


@pytest.mark.parametrize("parameter, dim", [("iref=off", "1"), ("iref", "0")])
def test_iref_cures_a_dim_ssd1315(attach, parameter, dim):
    display = attach(SSD1315_I2C, parameter, wiring="no_iref_resistor=1").load()
    display.show(display.noise(1))
    assert display.read("dim") == dim


def test_a_whole_refresh_of_the_ssd1357_keeps_its_depth(attach):
    display = attach(WEO012864U_SPI).load()
    goal = int(display.read("data_bytes")) + 128 * 64 * 3 + 128 * 64
    display.set("refresh_seconds", 1)
    display.guest.run(f"until [ $(cat {display.path}/data_bytes) -ge {goal} ]; do sleep 0.1; done")
    assert display.read("violations") == ""


@pytest.mark.parametrize("change", ["", "/delete-property/ spi-max-frequency;"],
                         ids=["overlay", "no-clock"])
def test_the_ch1120_gets_only_its_makers_init_at_10_mhz(attach, change):
    display = attach(WEA160128B_SPI, changes=f"&tinyoled_display {{ {change} }};",
                     wiring="reset=25 board_hz=10000000").load()
    display.show(display.noise(1))
    assert set(display.read("opcodes").split()) == set(MAKERS_OPCODES.split())


def test_vc4_is_loaded_first_where_there_is_one(boot):
    order = boot().run("""
        echo 'install vc4 /bin/true vc4' > /tmp/vc4.conf
        /sbin/modprobe -C /tmp/vc4.conf --show-depends tinyoled-ssd1315""")
    assert order.index("true vc4") < order.index("/tinyoled.ko")


@pytest.mark.parametrize("host", ["", "tinyoled,usb-bridge;", "tinyoled,smbus-only;"],
                         ids=["pi", "cp2112", "smbus"])
def test_new_device_binds_on_any_host(boot, system, host):
    guest = boot([], f'&i2c1 {{ status = "okay"; {host} }};')
    with checked(Display(guest, SSD1306_I2C, system)) as display:
        guest.run("echo ssd1306-board 0x3c > /sys/bus/i2c/devices/i2c-1/new_device")
        display.load().show(display.noise(1))
        guest.run("echo 0x3c > /sys/bus/i2c/devices/i2c-1/delete_device")
        assert_same(display.glass(), display.dark())
