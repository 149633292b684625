# SPDX-License-Identifier: GPL-2.0-only
"""The knob, as evdev shows it. A click is two of the model's half clicks."""

import pytest

from displays import REX128128D_SPI
from events import EV_ABS, EV_REL, KNOB, Recorder, devices, ranges

REL_X, REL_DIAL, ABS_WHEEL = 0, 7, 8


def expect(recorder, wanted, kind=EV_REL, code=REL_X):
    recorder.expect(wanted, lambda: recorder.values(kind, code))


@pytest.mark.parametrize("gaps, position", [(0, 0), (0, 2), (1, 4)])
def test_a_click_is_a_step_at_three_turns_a_second(round_module, gaps, position):
    module = round_module("no_touch", knob=f"gaps={gaps} position={position}")
    recorder = Recorder(module.guest, KNOB)
    module.knob.do("turn=20 chatter_us=5000 turn=40 turn=1 turn=-1 turn=-1 turn=1 turn=-60 turn=2")
    expect(recorder, [1] * 30 + [-1] * 30 + [1])


def test_dropouts_keep_the_sum(round_module):
    module = round_module("no_touch", knob="chatter_us=2000 dropout_us=5000")
    recorder = Recorder(module.guest, KNOB)
    module.knob.do("turn=60")
    recorder.expect(30, lambda: sum(recorder.values(EV_REL, REL_X)))


def test_counting_starts_at_the_first_detent(round_module):
    module = round_module("no_touch", knob="position=3")
    recorder = Recorder(module.guest, KNOB)
    module.knob.do("turn=-5")
    expect(recorder, [-1, -1])


def test_other_pins_direction_and_axis(round_module):
    module = round_module("no_touch", "reverse", "pin_a=16", "pin_b=20", "pin_c=21", "linux_axis=7",
                          knob="a=16 b=20 c=21")
    recorder = Recorder(module.guest, KNOB)
    module.knob.do("turn=8")
    expect(recorder, [-1] * 4, code=REL_DIAL)


@pytest.mark.parametrize("rollover, greatest, values", [
    ("off", 3, [1, 2, 3, 2]), ("on", 2, [2, 0, 1, 2, 0, 1, 0])])
def test_an_absolute_axis(round_module, rollover, greatest, values):
    module = round_module("no_touch", "absolute", "steps=3", "linux_axis=8", f"rollover={rollover}")
    assert ranges(module.guest, KNOB) == {"ABS_WHEEL": (0, greatest)}
    recorder = Recorder(module.guest, KNOB)
    module.knob.do("turn=-2 turn=10 turn=-2")
    expect(recorder, values, EV_ABS, ABS_WHEEL)


@pytest.mark.parametrize("reverse, gaps, steps", [
    ("off", 0, [1] * 10 + [-1] * 9), ("on", 0, [-1] * 10 + [1] * 10), ("off", 1, [])])
def test_the_stock_driver_gives_a_step_for_three_clicks(round_module, reverse, gaps, steps):
    module = round_module("no_touch", "stock_encoder", f"reverse={reverse}", knob=f"gaps={gaps}")
    recorder = Recorder(module.guest, "knob")
    module.knob.do("turn=60 turn=-60 wait_ms=50")
    expect(recorder, steps)


def test_a_click_wakes_the_system(round_module):
    module = round_module("no_touch", "knob_wakeup")
    recorder = Recorder(module.guest, KNOB)
    module.knob.do("& wait_ms=2000 turn=2")
    module.guest.suspend(until_woken=True)
    irq = module.guest.run("cat /sys/power/pm_wakeup_irq")
    assert "ec35ah" in module.guest.run(f"grep '^ *{irq}:' /proc/interrupts")
    expect(recorder, [1])


def test_the_model_wants_pull_ups(round_module):
    module = round_module("no_touch", changes="&tinyoled_knob_pins { brcm,pins = <5 6>; };")
    module.knob.do("turn=1")
    module.knob.expected_violations = ["supply: contact C has no pull-up"]


@pytest.mark.parametrize("parameters, change, cause", [
    (["linux_axis=16"], "", "linux,axis is 16, not 0 to 15"),
    (["absolute", "steps=0"], "", "rotary-encoder,steps is 0, not 1 to 65535"),
    ([], "&tinyoled_knob { gpios = <&gpio 5 1>; };", "gpios has 1 lines, not A, B and C"),
], ids=["axis", "steps", "lines"])
def test_a_bad_node_is_refused(round_module, parameters, change, cause):
    guest = round_module("no_touch", *parameters, changes=change).guest
    assert guest.take_complaints()[0].endswith(cause)
    assert devices(guest) == {}


def test_a_display_on_their_default_pins_keeps_them(attach):
    display = attach(REX128128D_SPI, "no_touch=off", "no_knob=off", "dc_pin=17", "reset_pin=13",
                     wiring="dc=17 reset=13").load()
    display.show(display.noise(1))
    assert devices(display.guest) == {}
