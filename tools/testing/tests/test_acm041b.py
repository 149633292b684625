# SPDX-License-Identifier: GPL-2.0-only
"""The ACM041B on a UART that takes real time. KUnit tries more faults, in the model's time."""

import pytest

import pictures
from displays import ACM041B_UART
from harness.guest import SIM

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
