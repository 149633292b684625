# SPDX-License-Identifier: GPL-2.0-only
"""tinyoledctl checkup leads from each miswired model to a line that shows the right picture."""

import re
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace

import pytest
from PIL import Image

from displays import (EACH_MODEL, OED042_SPI, SSD1306_I2C, SSD1306_SPI, Display, Overlay, checked,
                      having)
from events import EV_REL, KNOB, TOUCH, Recorder, plugged
from harness.parts import BY_MODEL, SSD1306_32
from owner import Owner, Turn, turned
from pictures import assert_same, of_image

MODELS = BY_MODEL | {"ssd1316": replace(SSD1306_32, model="ssd1316")}
MOST_ROUNDS = 5


@dataclass(frozen=True)
class Case:
    model: str
    wiring: str
    first: str
    """The overlay that the owner starts with, without "tinyoled-" """
    last: str
    """The one that the checkups must lead to"""
    held: Turn | None = None
    panel: Turn | None = None
    knob: str = ""

    def __str__(self):
        turns = [turn.name for turn in (self.held, self.panel) if turn is not None]
        return "+".join(filter(None, [self.model, *self.wiring.split(), self.first, *turns]))


QUICK = [
    Case("sh1106", "shift=1", "ssd1306-i2c,hflip", "sh1106-i2c,rotate=90,col_offset=1",
         held=Turn.ROTATE_270),
    Case("ssd1316", "other_order=1", "ssd1306-i2c",
         "ssd1306-i2c,height=32,com_pins=alternating,scroll=none"),
    Case("ssd1306-clone", "swapped=1 no_iref_resistor=1", "sh1106-i2c",
         "ssd1306-i2c,iref,com_lrremap"),
    Case("ssd1315", "unconfirmed=1 reversed=1", "ssd1315-i2c,scroll=all",
         "ssd1315-i2c,scroll=all,scroll_reversed"),
    Case("wea160128b", "reset=25 unconfirmed=2", "wea160128b-spi,scroll=all", "wea160128b-spi"),
    Case("rex128128d", "reset=25", "rex128128d-spi,rotate=90", "rex128128d-spi,invx,swapxy,reverse",
         panel=Turn.ROTATE_270, knob="a=6 b=5"),
    Case("ssd1306-64x48", "", "ssd1306-i2c", "ssd1306-i2c,width=64,height=48"),
    Case("acm041b", "pages=1", "acm041b-uart", "acm041b-uart,layout=pages"),
]

SLOW = [
    Case("ssd1306", "unconfirmed=2", "ssd1306-i2c,scroll=all", "ssd1306-i2c"),
    Case("ssd1306", "unconfirmed=1", "ssd1315-i2c,scroll=all", "ssd1315-i2c"),
    Case("ssd1306-32", "unconfirmed=2", "ssd1306-i2c,height=32,scroll=all",
         "ssd1306-i2c,height=32"),
    Case("oed042", "reset=25 unconfirmed=1", "oed042-i2c,scroll=all,scroll_reversed",
         "oed042-i2c,scroll=all"),
    Case("weo012864u", "reset=25 unconfirmed=2", "weo012864u-spi,scroll=all", "weo012864u-spi"),
    *(Case(model, "reset=25 unconfirmed=1", f"{model}-spi,scroll=all",
           f"{model}-spi,scroll=all,rotate=90", held=Turn.ROTATE_270)
      for model in ("weo012864u", "wea160128b")),
    Case("sh1107-128x64", "unconfirmed=2", "sh1107-i2c,height=64,scroll=all",
         "sh1107-i2c,height=64"),
    Case("sh1107-80x128", "unconfirmed=2", "sh1107-i2c,width=80,scroll=all",
         "sh1107-i2c,width=80"),
    Case("sh1107-128x64", "unconfirmed=1", "sh1107-i2c,height=64,scroll=all",
         "sh1107-i2c,height=64,scroll=all"),
    Case("sh1107-96x96", "unconfirmed=1", "sh1107-i2c,scroll=all",
         "sh1107-i2c,width=96,height=96,scroll=all"),
    Case("ssd1362", "unconfirmed=2", "ssd1362-i2c,scroll=all", "ssd1362-i2c"),
    Case("ssd1306-96x16", "", "ssd1306-i2c,height=32", "ssd1306-i2c,width=96,height=16,rotate=90",
         held=Turn.ROTATE_270),
    Case("ssd1306", "", "ssd1306-i2c,height=32", "ssd1306-i2c"),
    Case("ssd1306", "", "ssd1306-i2c,com_pins=sequential", "ssd1306-i2c"),
    Case("ssd1306", "", "ssd1306-i2c,col_offset=2", "ssd1306-i2c"),
    Case("ssd1306", "other_order=1 swapped=1", "ssd1306-i2c",
         "ssd1306-i2c,com_pins=sequential,com_lrremap"),
    Case("ssd1306-32", "swapped=1", "ssd1306-i2c,height=32", "ssd1306-i2c,height=32,com_lrremap"),
    Case("ssd1306-32", "", "ssd1306-i2c,height=32,com_pins=alternating", "ssd1306-i2c,height=32"),
    Case("ssd1306-32", "other_order=1 swapped=1", "ssd1306-i2c,height=32",
         "ssd1306-i2c,height=32,com_pins=alternating,com_lrremap"),
    Case("sh1106", "shift=2", "sh1106-i2c,col_offset=4", "sh1106-i2c,col_offset=0"),
    Case("sh1106", "", "sh1106-i2c,col_offset=0,rotate=270", "sh1106-i2c"),
    Case("sh1106", "other_order=1", "sh1106-i2c", "sh1106-i2c,com_pins=sequential"),
    Case("sh1106", "reset=22", "ssd1306-spi,reset_pin=22,speed=8000000", "sh1106-spi,reset_pin=22"),
    Case("waveshare-1in5", "", "waveshare-1in5-i2c,com_pins=sequential", "waveshare-1in5-i2c"),
    Case("oed042", "reset=25", "oed042-i2c,pump=off", "oed042-i2c"),
    Case("acm041b", "", "acm041b-uart,layout=pages", "acm041b-uart"),
    Case("acm041b", "at_mode=1 answers_text=1", "acm041b-uart", "acm041b-uart,at_mode"),
    Case("acm041b", "", "acm041b-uart,no_show", "acm041b-uart"),
    *(Case("oed042", "reset=25", "oed042-spi,rotate=90,hflip", f"oed042-spi{last}", held=held)
      for held, last in [(Turn.ROTATE_90, ",rotate=270"), (Turn.FLIP_TOP_BOTTOM, ",vflip"),
                         (Turn.TRANSVERSE, ",rotate=90,vflip")]),
    Case("rex128128d", "reset=25", "rex128128d-spi,swapxy,reverse", "rex128128d-spi,invy",
         panel=Turn.FLIP_TOP_BOTTOM),
    *(Case(wiring="", **case)
      for overlay in having("checkups") for case in overlay.module.tests["checkups"]),
    *(Case(str(overlay).removesuffix(f"-{overlay.bus}"), clone["wiring"],
           overlay.line().removeprefix("tinyoled-"),
           overlay.line(clone["cure"]).removeprefix("tinyoled-"))
      for overlay in having("clones") for clone in overlay.module.tests["clones"]),
]


def converse(display, config, answer):
    """Runs a checkup, where `answer` gives the word for a card. Returns status and output."""
    guest = display.guest
    tool = display.command("tinyoledctl", "checkup", "--config", guest.put(config.encode()))
    listen = """
        while IFS= read -r line; do
            echo "$line"
            case $line in *"[other]"|"exit "*) break; esac
        done < /tmp/said"""
    part = said = guest.run(f"""
        rm -f /tmp/typed /tmp/said; mkfifo /tmp/typed /tmp/said
        (set +e; {tool}; echo "exit $?"; read -r _) 0<> /tmp/typed 1<> /tmp/said 2>&1 &
        {listen}""")
    while part.endswith("[other]"):
        word = answer(re.search(r'^Card "(.*?)"', part, re.MULTILINE)[1])
        assert f"[{word}]" in part
        part = guest.run(f"echo {word} > /tmp/typed; {listen}")
        said += f"\n{part}"
    guest.run("echo > /tmp/typed")
    return int(said.split()[-1]), said


def suggested(said):
    """Returns what follows `dtoverlay=`, together with what `dtparam=` lines add."""
    return ",".join(re.findall(r"^    dt(?:overlay|param)=(.*)", said, re.MULTILINE))


@contextmanager
def started(machines, system, case, line):
    """Gives the case's module, as it is after a boot with this line."""
    bus = line.split(",")[0].rpartition("-")[2]
    with machines.borrow([line]) as guest, ExitStack() as stack:
        display = stack.enter_context(
            checked(Display(guest, Overlay(MODELS[case.model], bus), system, wiring=case.wiring)))
        if display.module.round:
            display.touch = stack.enter_context(plugged(guest, "touch", ""))
            display.knob = stack.enter_context(plugged(guest, "knob", case.knob))
            stack.callback(display.unload)
        yield display.load()


def excuse(display):
    """A wrong line makes the driver break the chip's rules."""
    display.unload()
    display.write("pardon", 1)


def assert_sound(display, case, owner):
    """Checks the display without the checkup's help."""
    size = turned(display.dark(), case.held).size
    image = display.levels(display.noise(1, size=size)).point(lambda level: 255 * (level % 2))
    for step in range(4):
        frame = Image.new("L", size)
        frame.paste(image, (0, -8 * step))
        display.guest.run(f"dd if={display.put(of_image(frame))} of=/dev/fb0 bs=128k")
        wanted = display.levels(of_image(frame))
        undo = {Turn.ROTATE_90: Turn.ROTATE_270, Turn.ROTATE_270: Turn.ROTATE_90}
        display.expect(turned(wanted, undo.get(case.held, case.held)))
    assert display.read("dim") == "0"

    if display.module.round:
        touch, knob = Recorder(display.guest, TOUCH), Recorder(display.guest, KNOB)
        spot = display.dark()
        spot.putpixel((96, 16), 1)
        owner.press(spot)
        x, y = touch.touches()[0]
        assert abs(x - 113) <= 1 and abs(y - 19) <= 1
        display.knob.do("turn=4")
        knob.expect([1, 1], lambda: knob.values(EV_REL, 0))


@pytest.mark.parametrize("case", [
    *QUICK, *(pytest.param(case, marks=pytest.mark.soak) for case in SLOW)], ids=str)
def test_the_named_cures_cure(machines, system, case):
    line, history = f"tinyoled-{case.first}", ""
    for _ in range(MOST_ROUNDS):
        with started(machines, system, case, line) as display:
            owner = Owner(display, case.held, case.panel)
            status, said = converse(display, f"dtoverlay={line}\n", owner.answer)
            history += said[said.find("== tinyoledctl"):]
            if status == 0:
                assert_sound(display, case, owner)
            if status or case.model not in line:
                excuse(display)
        if suggested(said) == line:
            break
        assert status == 1, said
        line = suggested(said)
    assert status == 0, history
    assert sorted(line.split(",")) == sorted(f"tinyoled-{case.last}".split(",")), history


@pytest.mark.soak
@pytest.mark.parametrize("overlay", EACH_MODEL, ids=str)
def test_a_sound_display_passes(display):
    line = display.overlay.line()
    status, said = converse(display, f"dtoverlay={line}\n", Owner(display).answer)
    assert (status, suggested(said)) == (0, line), said


def test_scroll_all_can_be_tried_before_it_is_in_the_line(attach):
    display = attach(SSD1306_I2C, wiring="unconfirmed=1").load()
    display.set("scroll", "all")
    display.set("invert", 1)
    status, said = converse(display, "", Owner(display).answer)
    assert (status, suggested(said)) == (0, "tinyoled-ssd1306-i2c,scroll=all"), said
    assert re.search(r"\narea +right\n", said) and '"shift"' not in said
    assert display.guest.run(f"cd {display.sysfs}; cat scroll invert").split() == ["all", "1"]


def test_a_lost_byte_lowers_the_clock(attach):
    display = attach(SSD1306_SPI).load()
    owner = Owner(display)

    def answer(card):
        word = owner.answer(card)
        if card == "border":
            display.write("options", "lose_bytes=5")
        return "other" if card == "scroll" else word

    status, said = converse(display, "", answer)
    assert (status, suggested(said)) == (1, "tinyoled-ssd1306-spi,speed=2500000"), said


def test_answers_from_a_pipe_and_what_the_checkup_leaves_behind(attach):
    kept = "dc_pin=24,speed=1000000,dither=ordered,idle_seconds=600,shift_seconds=900"
    display = attach(OED042_SPI, *kept.split(",")).load()
    picture = of_image(display.levels(display.noise(1)).point(lambda level: 255 * level))
    display.show(picture)
    config = display.guest.put(
        f"dtoverlay=tinyoled-oed042-spi,{kept}\r\ndtparam=audio=on\n"
        "dtoverlay=tinyoled-oed042-spi,spi0-1\n#dtoverlay=tinyoled-oed042-spi\n".encode())
    tool = display.command("tinyoledctl", "checkup", "--config", config)

    def checkup(script):
        status, said = display.guest.attempt(script)
        display.expect(display.levels(picture))
        assert display.guest.run(f"cd {display.sysfs}; cat dither scroll idle_seconds").split() == [
            "ordered", "rows", "600"]
        return status, said.decode()

    status, said = checkup(rf"printf '9 9\n\n0\n1\nRIGHT\r\n 1.\nbottom\n1\n1\n1' | {tool}")
    assert (status, suggested(said)) == (1, f"tinyoled-oed042-spi,{kept},rotate=180"), said
    assert said.count("Please type") == 3 and f"{config}, line 1" in said
    assert "    dtparam=" in said and re.search(r"\nturn +bottom\nborder +right\n", said)

    for script in (f"echo 1 | {tool}", f"yes nonsense | {tool}",
                   f"""rm -f /tmp/typed; mkfifo /tmp/typed; : > /tmp/log
                       {tool} 0<> /tmp/typed > /tmp/log &
                       until grep -q Your /tmp/log; do sleep 0.1; done
                       kill $!; wait $! || status=$?; cat /tmp/log; exit $status"""):
        status, said = checkup(script)
        assert status == 1 and "ended early" in said and "not answered" in said, said


def test_an_attached_display_is_told_its_other_name(boot, system):
    guest = boot([], '&i2c1 { status = "okay"; };')
    with checked(Display(guest, Overlay(BY_MODEL["sh1106"], "i2c"), system)) as display:
        guest.run(f"sleep 0.1; {display.command('tinyoledctl', 'attach', 'ssd1306', '--bus=1')}")
        _, said = converse(display, "", Owner(display).answer)
        for words in re.findall(r"^    sudo tinyoledctl (.*)", said, re.MULTILINE):
            guest.run(display.command("tinyoledctl", *words.split()))
        display.show(display.noise(1))

        display.write("failures", 100000)
        status, said = converse(display, "", None)
        assert status == 1 and "does not answer" in said
        display.write("failures", 0)
        excuse(display)
        assert_same(display.glass(), display.dark())
        guest.run(display.command("tinyoledctl", "detach"))
        display.expect_outage()
