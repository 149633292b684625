# SPDX-License-Identifier: GPL-2.0-only
"""`make matrix`: other kernels and processors. TINYOLED_KDIRS adds arm64 trees of your own."""

import os
from pathlib import Path

import pytest

import pictures
from bench import cpu
from displays import (ACM041B_UART, OED042_I2C, REX128128D_SPI, WEA160128B_SPI, WEO012864U_I2C,
                      Display, checked)
from events import EV_REL, KNOB, TOUCH, UP, Recorder, plugged
from harness import guest as guests
from harness import kernel, modules
from harness.architecture import AMD64, ARM64, ARM64_16K, ARMHF
from harness.host import ROOT, HarnessError, run
from harness.programs import build_program
from harness.system import assemble
from suites import SUITES, run_suites

pytestmark = pytest.mark.matrix

KERNELS = {
    "arm64": kernel.stock_kernel,
    "arm64-16k": lambda: kernel.stock_kernel("arm64-16k", ARM64_16K),
    "armhf": lambda: kernel.stock_kernel("armmp", ARMHF),
    "amd64": lambda: kernel.stock_kernel("amd64", AMD64),
    "armv6": kernel.armv6_kernel,
    "newest": kernel.newest_kernel,
}
MAKE_ARGUMENTS = "W=1", "TINYOLED_BENCH=m"


def build_afresh(each, directory, *arguments):
    modules.link_sources(directory)
    return run(*each.architecture.make, "-s", "-C", directory, f"KDIR={each.kdir}", "W=1",
               "CONFIG_DEBUG_INFO_BTF_MODULES=", *arguments)


@pytest.mark.parametrize("name", [*KERNELS, *os.environ.get("TINYOLED_KDIRS", "").split()])
def test_it_builds_without_a_warning(prepare, tmp_path, name):
    own = Path(name).resolve()
    each = prepare(KERNELS[name]) if name in KERNELS else kernel.Kernel("", own, own, "", own)
    # A tree that has only had "make modules_prepare" has no list of the kernel's symbols.
    output = build_afresh(each, tmp_path, *([] if name in KERNELS else ["KBUILD_MODPOST_WARN=1"]))
    assert ": warning: " not in output, output
    assert len(list(tmp_path.rglob("*.ko"))) == 9


def test_an_older_kernel_gets_a_clear_error(tmp_path):
    (tmp_path / "linux").mkdir()
    (tmp_path / "linux/version.h").write_text(
        "#define LINUX_VERSION_CODE 0x060b09\n#define KERNEL_VERSION(a, b, c) (a << 16 | b << 8)\n")
    with pytest.raises(HarnessError, match="tinyoled needs Linux 6.12 or later"):
        run(f"{ARM64.triplet}-gcc", "-E", "-I", tmp_path, ROOT / "drivers/compat.h")


@pytest.fixture(scope="module", params=[
    pytest.param(name, marks=pytest.mark.xdist_group(name))
    for name in ("arm64-16k", "armhf", "newest")])
def other_system(request, prepare, tmp_path_factory):
    system = prepare(assemble, prepare(KERNELS[request.param]), tmp_path_factory.mktemp("system"),
                     ["libdrm-dev"], ["evdev"], MAKE_ARGUMENTS)
    for name in "fb-client", "kms-client":
        build_program(system, name, ROOT / f"tools/testing/guest/{name}.c")
    return system


@pytest.mark.parametrize("overlay, degrees", [
    (OED042_I2C, 0), (REX128128D_SPI, 180), (WEO012864U_I2C, 0), (WEA160128B_SPI, 0),
    (ACM041B_UART, 90)], ids=str)
def test_smoke(other_system, overlay, degrees):
    with (guests.boot(other_system, [overlay.line(f"rotate={degrees}")]) as guest,
          checked(Display(guest, overlay, other_system)) as display):
        display.load()
        size = display.dark().rotate(degrees, expand=True).size
        frames = [display.noise(seed, format, size) for seed, format in enumerate(pictures.FORMATS)]
        wanted = [display.levels(frame).rotate(degrees, expand=True) for frame in frames]

        steps = [step for frame in frames
                 for step in (*display.buffer(frame), "set=0,0", "flip", display.look)]
        assert display.client("kms-client", *steps) == wanted
        display.client("fb-client", f"load={display.put(frames[0])}")
        display.expect(wanted[0])
        display.unload()
        assert guest.take_complaints() == []


def test_smoke_of_the_inputs(other_system):
    with (guests.boot(other_system, ["tinyoled-rex128128d-spi"]) as guest,
          plugged(guest, "touch", "") as touch, plugged(guest, "knob", "") as knob):
        guest.run("/sbin/modprobe --all it7259 ec35ah; /sbin/modprobe --quiet evdev || true")
        touches, clicks = Recorder(guest, TOUCH), Recorder(guest, KNOB)
        touch.do("finger=7,9 lift=1")
        knob.do("turn=4")
        touches.expect([(7, 9), UP])
        clicks.expect([1, 1], lambda: clicks.values(EV_REL, 0))
        assert guest.take_complaints() == []


def test_the_suites_in_the_code_of_a_pi_zero(prepare, tmp_path):
    """32-bit code has conversions of its own, and its bitmaps have shorter words."""
    system = prepare(assemble, prepare(kernel.armv6_kernel), tmp_path, [], [],
                     [*MAKE_ARGUMENTS, "TINYOLED_KUNIT=m"])
    with guests.boot(system, options="kunit.enable=1") as guest:
        reports = run_suites(guest)
    assert [suite for suite in SUITES if f"\nok 1 {suite}" not in reports[suite]] == []
    assert not reports["complaints"]


def test_neon_is_chosen_at_run_time(other_system):
    """This compares counts of instructions, so a busy host does not change the result."""
    choices = {(): True}
    if other_system.kernel.architecture == ARMHF:
        choices["-cpu", "cortex-a15,neon=off"] = False

    for processor, has_neon in choices.items():
        with guests.boot(other_system,
                         qemu_options=(*guests.COUNT_INSTRUCTIONS, *processor)) as guest:
            portable, fastest = cpu.functions(guest).conversions["colour", "pairs", 0, 0]
        print(processor, portable, fastest)
        assert (fastest < portable / 2) == has_neon
