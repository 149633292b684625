# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay parameter changes what it says and nothing else."""

import re

import libfdt
import pytest

import catalogue
from displays import (ACM041B_UART, OED042_I2C, OED042_SPI, OVERLAYS, REX128128D_I2C,
                      REX128128D_SPI, SH1107_I2C, SSD1306_I2C, SSD1322_SPI, SSD1362_I2C,
                      WEA160128B_SPI, WEO012864U_I2C, WEO012864U_SPI)
from harness import devicetree
from harness.host import ROOT, HarnessError, run
from harness.overrides import parameter_names, properties

ON_I2C, ON_SPI, ON_UART = "/i2c/display@3c", "/spi/display@0", "/serial/display"
TOUCH, TOUCH_PINS = "/i2c/touchscreen@46", "/header-gpio/tinyoled-touch-pins"
KNOB_PINS = "/header-gpio/tinyoled-knob-pins"
PUMP = "solomon,charge-pump-microvolt"
STRINGS = "status", "solomon,pixel-format", "amson,bitmap-layout", "tinyoled,dither", \
    "tinyoled,com-pins", "tinyoled,console", "tinyoled,scroll", "tinyoled,glass", \
    "tinyoled,pixel-format", "label", "pins"

INTERRUPT = {f"{TOUCH} interrupts": "17 8", f"{TOUCH_PINS} brcm,pins": "17",
             f"{TOUCH_PINS} brcm,function": "0", f"{TOUCH_PINS} brcm,pull": "2"}
KNOB = {"/knob gpios": "5 1 6 1 13 1", "/knob linux,axis": "0",
        "/knob rotary-encoder,relative-axis": "", f"{KNOB_PINS} brcm,pins": "5 6 13",
        f"{KNOB_PINS} brcm,function": "0", f"{KNOB_PINS} brcm,pull": "2"}
I2C_NODE = {"reg": "60", "reset-gpios": "25 1"}
SPI_NODE = {"reg": "0", "dc-gpios": "24 0", "reset-gpios": "25 1", "spi-max-frequency": "3333333"}


def move(node, old, new, reg):
    return ({f"{old} {name}": None for name in node}
            | {f"{new} {name}": value for name, value in (node | {"reg": str(reg)}).items()})


def knob_pins(a, b, c):
    return {"/knob gpios": f"{a} 1 {b} 1 {c} 1", f"{KNOB_PINS} brcm,pins": f"{a} {b} {c}"}


def keys(**pins_and_codes):
    group = "/header-gpio/tinyoled-keys-pins"
    found = {"/tinyoled-keys autorepeat": "", f"{group} brcm,function": "0",
             f"{group} brcm,pull": "2",
             f"{group} brcm,pins": " ".join(str(pin) for pin, _ in pins_and_codes.values())}
    for name, (pin, code) in pins_and_codes.items():
        node = f"/tinyoled-keys/key-{name}"
        found |= {f"{node} label": name, f"{node} gpios": f"{pin} 1",
                  f"{node} linux,code": str(code)}
    return found


CASES = [
    (OED042_I2C, "address=0x3d", move(I2C_NODE, ON_I2C, "/i2c/display@3d", 61)),
    (OED042_I2C, "speed=400000", {"/i2c clock-frequency": "400000"}),
    *((OED042_I2C, f"i2c{n}", move(I2C_NODE, ON_I2C, f"/more-buses/two-wire-{n}/display@3c", 60)
       | {"/i2c status": "disabled", f"/more-buses/two-wire-{n} status": "okay"})
      for n in (0, 2, 3, 4, 5, 6)),
    # This board has no i2c-gpio, and its own bus has the name that such a bus would have.
    (OED042_I2C, "i2c_gpio", {}),
    (OED042_I2C, "reset_pin=4", {f"{ON_I2C} reset-gpios": "4 1"}),
    (SSD1306_I2C, "reset_pin=4", {f"{ON_I2C} reset-gpios": "4 1"}),
    (OED042_I2C, "no_reset", {f"{ON_I2C} reset-gpios": None}),
    (OED042_I2C, "no_reset=off", {}),
    (OED042_I2C, "pump=7.5", {f"{ON_I2C} {PUMP}": "7500000"}),
    (OED042_I2C, "pump=8.5", {f"{ON_I2C} {PUMP}": "8500000"}),
    (OED042_SPI, "pump=9", {f"{ON_SPI} {PUMP}": "9000000"}),
    (OED042_SPI, "pump=off", {f"{ON_SPI} {PUMP}": "0"}),
    (OED042_SPI, "speed=1000000", {f"{ON_SPI} spi-max-frequency": "1000000"}),
    (OED042_SPI, "dc_pin=22", {f"{ON_SPI} dc-gpios": "22 0"}),
    (OED042_SPI, "spi0-0", {}),
    (OED042_SPI, "spi0-1", move(SPI_NODE, ON_SPI, "/spi/display@1", 1)
     | {"/spi/spidev@0 status": None, "/spi/spidev@1 status": "disabled"}),
    *((OED042_SPI, f"spi1-{n}", move(SPI_NODE, ON_SPI, f"/more-buses/four-wire/display@{n}", n)
       | {"/spi status": "disabled", "/spi/spidev@0 status": None,
          "/more-buses/four-wire status": "okay",
          f"/more-buses/four-wire/spidev@{n} status": "disabled"}) for n in range(3)),
    (OED042_SPI, "rotate=270", {f"{ON_SPI} rotation": "270"}),
    (OED042_SPI, "hflip", {f"{ON_SPI} flip-horizontal": ""}),
    (OED042_I2C, "vflip", {f"{ON_I2C} flip-vertical": ""}),
    (ACM041B_UART, "dither=ordered", {f"{ON_UART} tinyoled,dither": "ordered"}),
    *((OED042_I2C, f"{timer}_seconds=5", {f"{ON_I2C} tinyoled,{timer}-sec": "5"})
      for timer in ("refresh", "shift", "idle")),
    (OED042_I2C, "bpp=1", {f"{ON_I2C} tinyoled,bpp": "1"}),
    (OED042_I2C, "console=off", {f"{ON_I2C} tinyoled,console": "off"}),
    (OED042_I2C, "desktop", {f"{ON_I2C} tinyoled,desktop": ""}),
    (WEO012864U_I2C, "format=mono", {f"{ON_I2C} solomon,pixel-format": "mono"}),
    (WEO012864U_SPI, "format=gray565", {f"{ON_SPI} solomon,pixel-format": "gray565"}),
    (ACM041B_UART, "layout=pages", {f"{ON_UART} amson,bitmap-layout": "pages"}),
    (ACM041B_UART, "max_brightness=255", {f"{ON_UART} max-brightness": "255"}),
    (ACM041B_UART, "at_mode", {f"{ON_UART} amson,starts-in-at-mode": ""}),
    (ACM041B_UART, "no_show", {f"{ON_UART} amson,shows-bitmap-at-once": ""}),
    (SSD1306_I2C, "scroll=none", {f"{ON_I2C} tinyoled,scroll": "none"}),
    (SSD1306_I2C, "scroll_reversed", {f"{ON_I2C} tinyoled,scroll-reversed": ""}),
    (SSD1306_I2C, "invert", {f"{ON_I2C} tinyoled,invert": ""}),
    (SSD1306_I2C, "iref", {f"{ON_I2C} solomon,internal-iref": ""}),
    (ACM041B_UART, "uart0", {}),
    *((ACM041B_UART, f"uart{n}", {"/serial status": "disabled",
                                  f"/more-buses/port-{n} status": "okay"}) for n in range(1, 6)),
    (SSD1306_I2C, "height=32", {f"{ON_I2C} solomon,height": "32"}),
    (SSD1306_I2C, "width=64", {f"{ON_I2C} solomon,width": "64"}),
    (SSD1306_I2C, "ssd1316", {f"{ON_I2C} tinyoled,ssd1316": ""}),
    (SH1107_I2C, "com_offset=96", {f"{ON_I2C} solomon,com-offset": "96"}),
    (SSD1322_SPI, "glass=nhd-2.7", {f"{ON_SPI} tinyoled,glass": "nhd-2.7"}),
    (SSD1362_I2C, "swap_pairs", {f"{ON_I2C} tinyoled,swap-pairs": ""}),
    (SSD1362_I2C, "no_vp_capacitor", {f"{ON_I2C} tinyoled,no-vp-capacitor": ""}),
    (WEA160128B_SPI, "format=mono", {f"{ON_SPI} tinyoled,pixel-format": "mono"}),
    (OED042_SPI, "no_miso", {"/header-gpio/spi0_pins brcm,pins": "10 11",
                             "/header-gpio/rp1_spi0_gpio9 pins": "gpio10\0gpio11"}),
    (SSD1306_I2C, "keys", keys(up=(17, 103), down=(22, 108), left=(27, 105), right=(23, 106),
                               press=(4, 28), a=(5, 30), b=(6, 48))),
    (SSD1306_I2C, "keys=off", {}),
    (SSD1306_I2C, "col_offset=2", {f"{ON_I2C} solomon,col-offset": "2"}),
    (SSD1306_I2C, "com_pins=sequential", {f"{ON_I2C} tinyoled,com-pins": "sequential"}),
    (SSD1306_I2C, "com_lrremap", {f"{ON_I2C} solomon,com-lrremap": ""}),

    (REX128128D_SPI, "no_touch", dict.fromkeys([*INTERRUPT, f"{TOUCH} reg"])
     | {"/i2c status": "disabled"}),
    (REX128128D_I2C, "no_int", dict.fromkeys(INTERRUPT)),
    (REX128128D_I2C, "int_pin=4", {f"{TOUCH} interrupts": "4 8", f"{TOUCH_PINS} brcm,pins": "4"}),
    (REX128128D_I2C, "invx", {f"{TOUCH} touchscreen-inverted-x": ""}),
    (REX128128D_I2C, "invy", {f"{TOUCH} touchscreen-inverted-y": ""}),
    (REX128128D_I2C, "swapxy", {f"{TOUCH} touchscreen-swapped-x-y": ""}),
    (REX128128D_I2C, "touch_wakeup", {f"{TOUCH} wakeup-source": ""}),
    (REX128128D_I2C, "desktop",
     {f"{ON_I2C} tinyoled,desktop": "", f"{TOUCH} tinyoled,desktop": ""}),
    (REX128128D_I2C, "no_knob", {"/knob status": "disabled"}),
    (REX128128D_I2C, "pin_a=4", knob_pins(4, 6, 13)),
    (REX128128D_I2C, "pin_b=4", knob_pins(5, 4, 13)),
    (REX128128D_I2C, "pin_c=4", knob_pins(5, 6, 4)),
    (REX128128D_I2C, "reverse", {"/knob gpios": "6 1 5 1 13 1"}),
    (REX128128D_I2C, "linux_axis=7", {"/knob linux,axis": "7"}),
    (REX128128D_I2C, "absolute", {"/knob rotary-encoder,relative-axis": None}),
    (REX128128D_I2C, "steps=9", {"/knob rotary-encoder,steps": "9"}),
    (REX128128D_I2C, "rollover", {"/knob rotary-encoder,rollover": ""}),
    (REX128128D_I2C, "knob_wakeup", {"/knob wakeup-source": ""}),
    (REX128128D_I2C, "stock_encoder", {"/knob gpios": "5 1 6 1",
                                       "/knob rotary-encoder,steps-per-period": "1"}),
    (REX128128D_SPI, "dc_pin=22", {f"{ON_SPI} dc-gpios": "22 0"}),
    (REX128128D_SPI, "dc_pin=6", {f"{ON_SPI} dc-gpios": "6 0", "/knob status": "disabled"}),
    (REX128128D_I2C, "reset_pin=17",
     {f"{ON_I2C} reset-gpios": "17 1", f"{TOUCH} status": "disabled"}),
    (REX128128D_I2C, "reset_pin=5,pin_a=4", {f"{ON_I2C} reset-gpios": "5 1"} | knob_pins(4, 6, 13)),
]


def wiring(tree, path=""):
    """Returns the properties at and below a node that describe wiring, without any phandle."""
    found = {}
    for name, value in properties(tree, path).items() if path else ():
        cells = [str(int.from_bytes(value[i:i + 4], "big")) for i in range(0, len(value), 4)]
        if name.endswith("gpios"):
            del cells[::3]
        if not re.search("^#|^pinctrl|compatible|phandle|controller|parent|,display", name):
            found[f"{path} {name}"] = value[:-1].decode() if name in STRINGS else " ".join(cells)

    child = tree.first_subnode(tree.path_offset(path or "/"), libfdt.QUIET_NOTFOUND)
    while child >= 0:
        if tree.get_name(child) not in ("aliases", "__symbols__"):
            found |= wiring(tree, f"{path}/{tree.get_name(child)}")
        child = tree.next_subnode(child, libfdt.QUIET_NOTFOUND)
    return found


@pytest.fixture
def apply(system, tmp_path):
    return lambda *words, base="": wiring(libfdt.Fdt(devicetree.compose(
        tmp_path, system.overlays, [",".join(words)], base=f"/dts-v1/; {base}").read_bytes()))


def test_the_defaults(apply, overlay):
    entry = catalogue.overlays()[overlay.name]
    speed = entry.parameters["speed"].default if overlay.bus == "spi" else None
    wanted = {"/i2c clock-frequency": "100000", "/i2c status": "disabled",
              "/serial status": "disabled",
              "/spi status": "disabled", "/spi/spidev@0 reg": "0", "/spi/spidev@1 reg": "1"}
    wanted |= {
        "i2c": {"/i2c status": "okay", f"{ON_I2C} reg": "60"}
        | ({f"{ON_I2C} reset-gpios": "25 1"} if "reset" in entry.groups else {}),
        "spi": {"/spi status": "okay", "/spi/spidev@0 status": "disabled", f"{ON_SPI} reg": "0",
                f"{ON_SPI} dc-gpios": "24 0", f"{ON_SPI} reset-gpios": "25 1",
                f"{ON_SPI} spi-max-frequency": str(speed)},
        "uart": {"/serial status": "okay"},
    }[overlay.bus]
    if overlay.module.round:
        wanted |= {"/i2c status": "okay", f"{TOUCH} reg": "70"} | INTERRUPT | KNOB
    assert apply(overlay.name) == wanted

    # The catalogue's default pins, address, clock and bus are those that the overlay has.
    defaults = [f"{name}={each.default_text}" for name, each in entry.parameters.items()
                if each.default and each.type in ("gpio", "address", "clock", "switch")]
    assert apply(overlay.name, *defaults) == wanted


@pytest.mark.parametrize("overlay, parameter, changes", CASES,
                         ids=[f"{case[0]},{case[1]}" for case in CASES])
def test_a_parameter(apply, overlay, parameter, changes):
    before, after = apply(overlay.name), apply(overlay.name, parameter)
    assert {key: after.get(key) for key in before | after
            if before.get(key) != after.get(key)} == changes


@pytest.mark.parametrize("parameters", ["reset_pin=4,no_reset=off", "no_reset=off,reset_pin=4"])
def test_no_reset_off_keeps_the_chosen_pin(apply, parameters):
    assert apply(OED042_I2C.name, parameters) == apply(OED042_I2C.name, "reset_pin=4")


@pytest.mark.parametrize("parameters, clock", [
    ("i2c0,speed=400000", "400000"), ("speed=400000,i2c0", "400000"), ("i2c0", "100000"),
    ("speed=400000", "100000"), ("i2c3,speed=400000", "100000")])
def test_the_clock_of_i2c0_reaches_the_controller_behind_the_mux(apply, parameters, clock):
    pi = "/ { soc { i2c@7e205000 { clock-frequency = <100000>; }; }; };"
    assert apply(OED042_I2C.name, parameters, base=pi)["/soc/i2c@7e205000 clock-frequency"] == clock


def test_a_display_on_a_bus_of_i2c_gpio(apply):
    tree = apply(SSD1306_I2C.name, "i2c_gpio", base="/ { i2c@3 { reg = <3>; }; };")
    assert tree["/i2c@3/display@3c reg"] == "60"


def test_it_survives_libfdt_as_it_was_compiled(system, tmp_path, overlay):
    """U-Boot applies the file with libfdt, which may copy a fragment's phandle to its target."""
    file = system.overlays / f"{overlay.name}.dtbo"
    compiled = libfdt.Fdt(file.read_bytes())
    assert [number for number in range(100)
            if "phandle" in properties(compiled, f"/fragment@{number}/__overlay__")] == []

    blob = devicetree.compose(tmp_path, system.overlays, [], base="/dts-v1/;")
    run("fdtoverlay", "-i", blob, "-o", blob, file)
    tree = libfdt.Fdt(blob.read_bytes())
    display = properties(tree, {"i2c": ON_I2C, "spi": ON_SPI, "uart": ON_UART}[overlay.bus])
    assert "phandle" in display
    if overlay.module.round:
        assert properties(tree, TOUCH)["ite,display"] == display["phandle"]


def offered(system, overlay):
    return parameter_names((system.overlays / f"{overlay.name}.dtbo").read_bytes())


def test_every_parameter_has_a_case(system):
    assert set.union(*(offered(system, overlay) for overlay in OVERLAYS)) \
        == {parameter.partition("=")[0] for _, parameter, _ in CASES}


def test_the_readme_lists_every_parameter(system, overlay):
    readme = (ROOT / "dts-overlays/README").read_text() + "\n\n"
    entry = re.search(rf"^Name:   {overlay.name}\nInfo:   .*?^Load:   dtoverlay={overlay.name},"
                      r".*?^Params:(.*?)\n\n\n", readme, re.MULTILINE | re.DOTALL)
    assert set(re.findall(r"^ {8}(\S+)", " " * 7 + entry[1], re.MULTILINE)) \
        == offered(system, overlay)


@pytest.mark.parametrize("parameter", ["pump=8", "colour=red", "address=here"])
def test_a_bad_parameter_is_refused(apply, parameter):
    with pytest.raises(HarnessError, match=parameter.partition("=")[0]):
        apply(OED042_I2C.name, parameter)


def test_the_manuals_overlay_for_armbian_fits_its_board(kernel_source, tmp_path):
    board, overlay = tmp_path / "board.dtb", tmp_path / "oled.dtbo"
    source, = re.findall("```dts\n(.*?)```", (ROOT / "Documentation/install.md").read_text(), re.S)
    (tmp_path / "oled.dts").write_text(source)
    run("dtc", "-@", "-o", overlay, tmp_path / "oled.dts")
    run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I", kernel_source / "include",
        kernel_source / "arch/arm64/boot/dts/allwinner/sun50i-h618-orangepi-zero3.dts",
        tmp_path / "board.dts")
    run("dtc", "-@", "-q", "-o", board, tmp_path / "board.dts")
    run("fdtoverlay", "-i", board, "-o", board, overlay)

    tree = libfdt.Fdt(board.read_bytes())
    bus, pins = (properties(tree, "/__symbols__")[label][:-1].decode()
                 for label in ("i2c3", "i2c3_ph_pins"))
    assert properties(tree, bus)["status"] == b"okay\0"
    assert properties(tree, bus)["pinctrl-0"] == properties(tree, pins)["phandle"]
    assert properties(tree, pins)["pins"] == b"PH4\0PH5\0"
    assert properties(tree, f"{bus}/display@3c")["compatible"] \
        == f"{SSD1306_I2C.module.entry.compatible}\0".encode()
