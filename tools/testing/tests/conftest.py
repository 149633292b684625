# SPDX-License-Identifier: GPL-2.0-only
"""The fixtures, the choice of tests for `make check`, and the count at the end of a run."""

import os
from contextlib import ExitStack
from pathlib import Path

import pytest

from displays import OED042_SPI, OVERLAYS, REX128128D_SPI, Display, checked
from events import plugged
from harness import guest as guests
from harness import kernel
from harness.host import ROOT
from harness.programs import build_paper_tool, build_program, build_tool
from harness.system import assemble
from host_doctor import HostDoctor, build_host_doctor
from machines import Machines
from paper import Paper

PACKAGES = ["drm-info", "evtest", "fbset", "libdrm-dev", "libinput-tools", "python3-luma.oled",
            "udev", "weston"]

KERNEL = os.environ.get("TINYOLED_KERNEL")

# `make check` runs the first files whole, and the others on one overlay.
QUICK_FILES = {"test_lint.py", "test_kunit.py"}
QUICK_END_TO_END_FILES = {"test_backlight.py", "test_fbdev.py", "test_kms.py"}
QUICK_OVERLAY = "oed042-i2c"


def is_quick(item):
    overlay = item.callspec.params.get("overlay") if hasattr(item, "callspec") else None
    return (item.path.name in QUICK_FILES
            or item.path.name in QUICK_END_TO_END_FILES and str(overlay) == QUICK_OVERLAY)


# The marks must be there before pytest selects by them.
@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if is_quick(item):
            item.add_marker(pytest.mark.quick)
        if KERNEL == "kcsan" and item.get_closest_marker("no_kcsan"):
            item.add_marker(pytest.mark.skip(reason="the KCSAN kernel lacks what this test needs"))


@pytest.fixture(scope="session")
def prepare(pytestconfig):
    """Calls a slow set-up function, and lets the user see its progress."""
    def call(function, *arguments, **keywords):
        with pytestconfig.pluginmanager.getplugin("capturemanager").global_and_fixture_disabled():
            return function(*arguments, **keywords)
    return call


@pytest.fixture(scope="session")
def debug_kernel(prepare):
    if KERNEL == "kcsan":
        return prepare(kernel.kcsan_kernel)
    if KERNEL:
        return prepare(kernel.built_kernel, Path(KERNEL).resolve())
    return prepare(kernel.debug_kernel)


@pytest.fixture(scope="session")
def stock_kernel(prepare):
    return prepare(kernel.stock_kernel)


@pytest.fixture(scope="session")
def kernel_source(prepare):
    return prepare(kernel.kernel_source)


@pytest.fixture(scope="session")
def make_arguments(debug_kernel):
    """W=1e turns on the extra warnings, and makes each an error."""
    kunit = () if debug_kernel.kcsan else ("TINYOLED_KUNIT=m",)
    return *kunit, "TINYOLED_BENCH=m", "W=1e"


@pytest.fixture(scope="session")
def system(prepare, debug_kernel, make_arguments, tmp_path_factory):
    system = prepare(assemble, debug_kernel, tmp_path_factory.mktemp("system"),
                     packages=PACKAGES, make_arguments=make_arguments,
                     kernel_modules=["gpio_keys", "rotary_encoder", "ssd130x_i2c",
                                     "ssd130x_spi"])
    for source in ROOT.glob("tools/testing/guest/*.c"):
        build_program(system, source.stem, source)
    build_tool(system)
    return system


@pytest.fixture(scope="session")
def host_doctor_files(tmp_path_factory):
    return build_host_doctor(tmp_path_factory.mktemp("doctor"))


@pytest.fixture
def host_doctor(host_doctor_files, tmp_path):
    """Gives an empty Pi's files, and a doctor for them that runs on the host."""
    return HostDoctor(host_doctor_files, tmp_path)


@pytest.fixture(scope="session")
def paper(tmp_path_factory):
    """Gives a tinyoledctl that runs on the host."""
    return Paper(build_paper_tool(tmp_path_factory.mktemp("paper")))


@pytest.fixture(scope="session")
def machines(system):
    machines = Machines(system)
    yield machines
    machines.stop_all()


@pytest.fixture
def cpus(request):
    return 2 if request.node.get_closest_marker("two_cpus") else 1


@pytest.fixture
def boot(machines, cpus):
    """Gives a guest as guest.boot() does. A warning that the test leaves unread fails it."""
    with ExitStack() as stack:
        yield lambda *arguments, **keywords: stack.enter_context(
            machines.borrow(*arguments, cpus=cpus, **keywords))


@pytest.fixture
def attach(boot, system):
    """Gives a plugged-in module. A violation that the test does not expect fails it."""
    with ExitStack() as stack:
        def attach(overlay, *parameters, changes="", options=None, **keywords):
            guest = boot([overlay.line(*parameters)], changes, options)
            return stack.enter_context(checked(Display(guest, overlay, system, **keywords)))
        yield attach


@pytest.fixture
def round_module(boot, system):
    """Gives the REX128128D with all its parts, and their drivers loaded."""
    with ExitStack() as stack:
        def round_module(*parameters, overlay=REX128128D_SPI, changes="", touch="", knob=""):
            guest = boot([",".join([overlay.name, *parameters])], changes)
            display = stack.enter_context(checked(Display(guest, overlay, system)))
            display.touch = stack.enter_context(plugged(guest, "touch", touch))
            display.knob = stack.enter_context(plugged(guest, "knob", knob))
            stack.callback(display.unload)
            return display.load()
        yield round_module


@pytest.fixture(params=OVERLAYS, ids=str)
def overlay(request):
    return request.param


@pytest.fixture
def display(attach, overlay):
    """Gives the module of each overlay in turn, with default parameters and its driver loaded."""
    return attach(overlay).load()


@pytest.fixture
def counted_display(system):
    """Gives a module in a guest whose clock counts instructions, whatever the host's load."""
    with (guests.boot(system, [OED042_SPI.line()], qemu_options=guests.COUNT_INSTRUCTIONS) as guest,
          checked(Display(guest, OED042_SPI, system)) as display):
        yield display.load()
        assert guest.take_complaints() == []


def pytest_sessionfinish(session, exitstatus):
    session.config.went_wrong = exitstatus != pytest.ExitCode.OK


def pytest_unconfigure(config):
    if not hasattr(config, "went_wrong") or hasattr(config, "workerinput"):
        return
    stats = config.pluginmanager.getplugin("terminalreporter").stats
    failed = {report.nodeid for kind in ("failed", "error") for report in stats.get(kind, [])}
    passed = {report.nodeid for report in stats.get("passed", [])} - failed
    print(f"{len(passed)} passed, {len(failed) or int(config.went_wrong)} failed")
