# SPDX-License-Identifier: GPL-2.0-only
"""The touch panel, as evdev shows it."""

import pytest

from displays import REX128128D_I2C, REX128128D_SPI
from events import EV_MSC, KNOB, MSC_GESTURE, TOUCH, UP, Recorder, devices, ranges

BOTH_WAYS = pytest.mark.parametrize("way", ["no_int=off", "no_int"], ids=["interrupt", "polled"])
STROKE = "finger=100,37 wait_ms=40 finger=101,140 wait_ms=40 lift=1"
STROKE_SEEN = [(100, 37), (101, 140), UP]


def interrupts(guest):
    return int(guest.run("grep it7259 /proc/interrupts").split()[1])


@pytest.mark.parametrize("overlay, parameters, names", [
    (REX128128D_I2C, [], {TOUCH, KNOB}), (REX128128D_SPI, [], {TOUCH, KNOB}),
    (REX128128D_I2C, ["no_touch"], {KNOB}), (REX128128D_SPI, ["no_knob"], {TOUCH}),
], ids=["i2c", "spi", "no_touch", "no_knob"])
def test_one_line_gives_the_parts(round_module, overlay, parameters, names):
    display = round_module(*parameters, overlay=overlay, touch="reset=25")
    assert set(devices(display.guest)) == names
    display.show(display.noise(1))


@BOTH_WAYS
def test_a_stroke_and_a_finger_at_rest(round_module, way):
    module = round_module(way, touch="finger=1,2 lift=1 busy=5")
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=100,37 wait_ms=500")
    assert recorder.touches() == [(100, 37)]
    module.touch.do("finger=101,140 wait_ms=40 lift=1")
    recorder.expect(STROKE_SEEN)


def test_udev_and_libinput_see_a_touchscreen(round_module):
    module = round_module()
    event = devices(module.guest)[TOUCH]
    properties = module.guest.run(f"udevadm test /sys/class/input/{event} 2>/dev/null")
    assert "ID_INPUT_TOUCHSCREEN=1" in properties.splitlines()

    report = module.guest.run(f"""
        libinput debug-events --device /dev/input/{event} > /tmp/libinput 2>&1 &
        trap "kill $!; wait" EXIT
        await() {{ timeout 30 sh -c "until grep -q $1 /tmp/libinput; do sleep 0.2; done"; }}
        await DEVICE_ADDED
        echo finger=75,30 wait_ms=50 lift=1 > {module.touch.path}/options
        await TOUCH_UP
        cat /tmp/libinput""")
    assert "cap:t" in report and "50.00/20.00" in report


@pytest.mark.parametrize("options, greatest", [("max=150", 150), ("max=0", 149)])
def test_the_range_comes_from_the_chip_and_bounds_the_reports(round_module, options, greatest):
    module = round_module(touch=options)
    found = ranges(module.guest, TOUCH)
    assert found["ABS_MT_POSITION_X"] == found["ABS_Y"] == (0, greatest)
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=4095,300 lift=1")
    recorder.expect([(greatest, greatest), UP])


def test_the_standard_properties(round_module):
    module = round_module("invx", "swapxy",
                          changes="&tinyoled_touch { touchscreen-size-x = <128>; };")
    found = ranges(module.guest, TOUCH)
    assert (found["ABS_X"], found["ABS_Y"]) == ((0, 149), (0, 127))
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=7,20 finger=140,21 lift=1")
    recorder.expect([(20, 120), (21, 0), UP])


@pytest.mark.parametrize("firmware", ["tap_before=1", "tap_after=1"])
def test_gestures_and_other_reports_leave_a_contact_alone(round_module, firmware):
    module = round_module(touch=firmware)
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=5,6 gesture=0x20 gesture=0x23 wait_ms=20 gesture=0x21 report=4101 "
                    "report=10 wait_ms=20 finger=7,8 wait_ms=20 lift=1 wait_ms=200")
    recorder.expect([(5, 6), (7, 8), UP])
    recorder.expect([1, 2, 1], lambda: recorder.values(EV_MSC, MSC_GESTURE))


def test_gestures_alone_give_taps(round_module):
    module = round_module(touch="points=0")
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=5,6 lift=1 gesture=0x23")
    recorder.expect([(5, 6), UP] * 2)
    module.touch.do("finger=70,80 lift=1 gesture=0x20 gesture=0x23 wait_ms=200")
    recorder.expect([(5, 6), UP] * 2 + [(70, 80), UP] * 2)
    recorder.expect([2, 1, 2], lambda: recorder.values(EV_MSC, MSC_GESTURE))


@pytest.mark.parametrize("way", ["no_int=off", pytest.param("no_int", marks=pytest.mark.soak)],
                         ids=["interrupt", "polled"])
@pytest.mark.parametrize("fault, cure", [
    ("nak=100000 lift=1", "nak=0"), ("hung=1", "hung=0 lift=1"), ("dead=1 lift=1", "dead=0"),
    ("restart=1", ""), ("stuck=1 lift=1", "stuck=0"),
], ids=["nak", "busy", "dead", "reset", "stuck"])
def test_a_fault_lifts_the_finger_and_causes_no_storm(round_module, way, fault, cure):
    module = round_module(way)
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=9,9")
    recorder.expect([(9, 9)])

    module.touch.do(f"{fault} wait_ms=500")
    recorder.expect([(9, 9), UP])
    if way != "no_int":
        assert interrupts(module.guest) < 40

    module.touch.do(f"{cure} wait_ms=50 {STROKE}".strip())
    recorder.expect([(9, 9), UP, *STROKE_SEEN])
    module.unload()
    assert len(module.guest.take_complaints()) <= 2


def test_a_stuck_line_is_polled_and_logged_only_twice(round_module):
    module = round_module(touch="stuck=1")
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do(STROKE)
    recorder.expect(STROKE_SEEN)

    # The driver tries the line again each second, so the log is complete only once it is gone.
    module.guest.run("sleep 2.5")
    module.unload()
    assert module.guest.take_complaints() == [
        "it7259 1-0046: the interrupt line stays active; polling"] * 2


@pytest.mark.parametrize("options, cause", [
    ("plug=0", "no answer at I2C address 0x46"), ("dead=1", "no answer at I2C address 0x46"),
    ("impostor=1", "not an IT7259")])
def test_without_the_chip_there_is_still_a_display(round_module, options, cause):
    module = round_module(touch=options)
    assert cause in module.guest.take_complaints()[0]
    assert set(devices(module.guest)) == {KNOB}
    module.show(module.noise(1))


@BOTH_WAYS
def test_a_panel_that_answers_late_appears_then(round_module, way):
    module = round_module(way, touch="nak=100000")
    assert "no answer at I2C address 0x46" in module.guest.take_complaints()[0]
    module.touch.do("nak=0")
    module.guest.run("timeout 30 sh -c 'until dmesg | grep -q answers.now; do sleep 0.1; done'")
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do(STROKE)
    recorder.expect(STROKE_SEEN)


@pytest.mark.soak
def test_polling_leaves_a_stuck_bus_to_others(round_module):
    module = round_module("no_int")
    recorder = Recorder(module.guest, TOUCH)
    tries = module.guest.run("""
        cd /sys/kernel/debug/i2c/i2c-1; before=$(cat timeouts)
        echo 1 > stuck; sleep 7.5; echo $(($(cat timeouts) - before)); echo 0 > stuck""")
    assert 1 <= int(tries) <= 4
    module.touch.do("finger=9,9")
    recorder.expect([(9, 9)])
    assert all(line.endswith("retrying") for line in module.guest.take_complaints())


def test_suspend_lifts_the_finger_and_idles(round_module):
    module = round_module()
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("finger=9,9")
    recorder.expect([(9, 9)])
    module.guest.suspend()
    assert module.touch.read("idle") == "Y"
    module.touch.do(STROKE)
    recorder.expect([(9, 9), UP, *STROKE_SEEN])


def test_a_touch_wakes_the_system(round_module):
    module = round_module("touch_wakeup")
    recorder = Recorder(module.guest, TOUCH)
    module.touch.do("& wait_ms=2000 finger=9,9")
    module.guest.suspend(until_woken=True)
    irq = module.guest.run("cat /sys/power/pm_wakeup_irq")
    assert "it7259" in module.guest.run(f"grep '^ *{irq}:' /proc/interrupts")
    recorder.expect([(9, 9)])


@BOTH_WAYS
def test_a_touch_gets_through_while_frames_stream(round_module, way):
    module = round_module(way, overlay=REX128128D_I2C)
    recorder = Recorder(module.guest, TOUCH)
    module.write("paced", 1)
    steps = " ".join(f"wait_ms={90 + 7 * n} finger={n},{n}" for n in range(1, 12))
    module.guest.run(f"echo 0 > {module.touch.path}/latency_ns")
    module.touch.do(f"& {steps}")
    module.client("kms-client", *module.buffer(module.noise(1)), "set=0,0",
                  *module.buffer(module.noise(2)), "flip", f"run=echo 0 > {module.path}/paced")
    recorder.expect([(n, n) for n in range(1, 12)])
    # The lower bound shows that a message was in the way.
    assert 40e6 < int(module.touch.read("latency_ns")) < 50e6
