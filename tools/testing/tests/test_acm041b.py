# SPDX-License-Identifier: GPL-2.0-only
"""The ACM041B on a UART that takes real time. KUnit tries more faults, in the model's time."""

import pytest

import pictures
from displays import ACM041B_UART
from harness.guest import NO_CONSOLE, SIM

FRAMINGS = pytest.mark.parametrize("framing", ["counts=0", "counts=1"])
WHITE = pictures.Picture(pictures.XRGB8888, (128, 64), b"\xff" * 4 * 128 * 64)


def expect_settled(display):
    """An outage may be logged; the module must end up in step."""
    assert all(line.endswith("retrying") for line in display.guest.take_complaints())
    display.show(display.noise(9))
    assert display.settings() == ["f1", "f6 00"]


@FRAMINGS
def test_a_bitmap_may_start_with_any_byte(attach, framing):
    display = attach(ACM041B_UART, wiring=framing).load()
    for seed, start in enumerate([b"\xd0\x00", b"\xf6\x01", b"at", b"AT"]):
        picture = display.noise(seed)
        for x in range(16):
            lit = start[x // 8] << x % 8 & 0x80
            picture = picture.with_box(WHITE if lit else pictures.black(WHITE.size),
                                       (x, 0, x + 1, 1))
        display.show(picture)


def test_the_layout_in_pages(attach):
    display = attach(ACM041B_UART, "layout=pages", wiring="pages=1 counts=1").load()
    display.show(display.noise(1).with_box(WHITE, (0, 0, 2, 8)))


def test_a_growing_bar_takes_one_rectangle(attach):
    display = attach(ACM041B_UART).load()
    picture = display.noise(1).with_box(pictures.black(WHITE.size), (0, 40, 128, 64))
    display.show(picture)
    costs = []
    for end in 20, 40, 60:
        before = int(display.read("bytes"))
        display.show(picture.with_box(WHITE, (4, 50, end, 58)))
        costs.append(int(display.read("bytes")) - before)
    # A busy host can make an answer look late, which costs a bitmap.
    assert min(costs) == len(b"\x92ltrbm\xd1")


@FRAMINGS
@pytest.mark.parametrize("fault", ["mute=1", "late_ms=700", "cut=500", "at_mode=1"])
def test_a_fault_in_a_frame_heals(attach, framing, fault):
    display = attach(ACM041B_UART, wiring=framing).load()
    display.show(display.noise(1))
    display.write("options", fault)
    display.show(display.noise(2))
    expect_settled(display)


@pytest.mark.parametrize("fault", ["stray=1", "restart_ms=50"])
def test_a_fault_between_frames_heals_without_a_client(attach, fault):
    display = attach(ACM041B_UART).load()
    picture = display.noise(1)
    display.show(picture)
    display.write("options", fault)
    display.guest.run("until dmesg | grep -q 'works again'; do sleep 0.1; done")
    display.expect(display.levels(picture))
    expect_settled(display)


def test_clients_go_on_without_a_module_and_a_late_one_gets_their_picture(attach):
    display = attach(ACM041B_UART)
    display.unplug()
    display.load()
    frames = [display.noise(seed) for seed in range(3)]
    display.client("kms-client", *display.buffer(frames[0]), "set=0,0",
                   *display.buffer(frames[1]), "flip", "dirty", "off")
    display.guest.run(f"cat {display.put(frames[2])} > /dev/fb0; "
                      f"echo oled acm041b uart counts=1 > {SIM}/plug")
    display.expect(display.levels(frames[2]))
    expect_settled(display)


def test_a_module_that_answers_text_needs_at_mode(attach):
    display = attach(ACM041B_UART, "at_mode", wiring="at_mode=1 answers_text=1").load()
    display.show(display.noise(1))
    expect_settled(display)


def test_the_brightness_is_sent_only_when_it_changes(attach):
    display = attach(ACM041B_UART).load()
    brightness = f"/sys/class/backlight/tinyoled-{display.device}/brightness"
    display.guest.run(f"echo 11 > {brightness}")
    assert display.settings() == ["f1", "f6 00"]
    display.guest.run(f"echo 4 > {brightness}; echo 4 > {brightness}; echo 11 > {brightness}")
    assert display.settings()[2] == "f2 0b"


@pytest.mark.parametrize("parameter, shows", [("no_show=off", 1), ("no_show", 0)])
def test_no_show_leaves_out_the_command_after_a_bitmap(attach, parameter, shows):
    display = attach(ACM041B_UART, parameter, wiring="shows_at_once=1").load()
    costs = []
    for seed in range(3):
        before = int(display.read("bytes"))
        picture = display.noise(seed).with_box(pictures.black(WHITE.size), (0, 0, 16, 1))
        display.show(picture)
        display.set("refresh_seconds", 0)
        costs.append(int(display.read("bytes")) - before)
    # A busy host can make an answer look late, which costs another bitmap.
    assert min(costs) == 1024 + shows
    display.show(WHITE)


def start_long_effect(display):
    """The model takes 25.6 s for it, and the driver would wait twice as long."""
    display.guest.run(f"""
        before=$(cat {display.path}/bytes)
        echo a0 c8 > /sys/kernel/debug/dri/0/command 2>/dev/null &
        until [ $(cat {display.path}/bytes) -gt $before ]; do sleep 0.05; done""")


@pytest.mark.parametrize("action", ["blank", "suspend", "unbind"])
def test_nobody_waits_for_a_long_effect(attach, action):
    display = attach(ACM041B_UART).load()
    start_long_effect(display)
    if action == "suspend":
        display.guest.suspend()
    else:
        display.guest.run(display.binding("unbind") if action == "unbind" else
                          "echo 4 > /sys/class/graphics/fb0/blank")
    assert "playing" in display.settings()
    # The freezer interrupts the shell's write, and the shell then tries it again.
    assert [line for line in display.guest.take_complaints()
            if not line.endswith("retrying") and "command refused: the display" not in line] == []


def test_power_off_does_not_wait_for_a_long_effect(attach):
    display = attach(ACM041B_UART, options=NO_CONSOLE).load()
    start_long_effect(display)
    assert "oled ends lit, with 0 violations" in display.guest.stop("poweroff")


def test_a_short_effect_may_end_before_the_glass_goes_dark(attach):
    display = attach(ACM041B_UART).load()
    display.show(WHITE)
    display.guest.run(f"""
        echo a0 04 > /sys/kernel/debug/dri/0/command &
        sleep 0.2; {display.binding('unbind')}; wait""")
    assert "f0" in display.settings()
