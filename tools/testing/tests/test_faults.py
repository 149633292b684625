# SPDX-License-Identifier: GPL-2.0-only
"""Transfers and allocations that fail at each possible point, and many clients at once."""

import itertools
import random
import re

import pytest

from displays import (ACM041B_UART, EACH_BUS, OED042_I2C, OED042_SPI, REX128128D_I2C,
                      REX128128D_SPI, SH1106_I2C, SSD1306_I2C, WEA160128B_SPI, WEO012864U_I2C,
                      WEO012864U_SPI, Display, quickly_on)
from harness import guest as guests
from harness.guest import NO_CONSOLE

pytestmark = pytest.mark.two_cpus

BLANK = "/sys/class/graphics/fb0/blank"
SWEPT = [OED042_I2C, OED042_SPI, REX128128D_I2C, REX128128D_SPI, WEO012864U_SPI, WEA160128B_SPI,
         ACM041B_UART, SH1106_I2C]

# Out of memory, the kernel frees an error pointer, keeps a lock, leaks the buffer of a framebuffer
# that it could not register, and frees a tty without its lock. No driver can prevent these.
KERNEL_FAULTS = (r"put_device.*\n.*drm_minor_alloc_release|held by .*\n.*drm_client_modeset_probe"
                 r"|Failed to setup emulation.*\n.*\nMemory manager not clean"
                 r"|release_tty.*\n.*tty_init_dev")


def await_status(display, status):
    display.guest.run(f"until grep -q {status} {display.sysfs}/status; do sleep 0.02; done")


def sweep(display, phase, partial):
    """Fails the first transfer of a phase, then the second, until none is left to fail."""
    guest = display.guest
    # After a suspend, the guest can read files only from /tmp.
    for seed in 0, 1:
        guest.run(f"cp {display.put(display.noise(seed))} /tmp/picture{seed}")
    display.write("partial", partial)

    for spared in itertools.count():
        draw = f"cat /tmp/picture{spared % 2} > /dev/fb0"
        before, action, after = {
            "probe": (display.binding("unbind"), display.binding("bind"), draw),
            "enable": (f"echo 4 > {BLANK}; {draw}", f"echo 0 > {BLANK}", ":"),
            "update": (":", f"{draw}; sleep 0.1", ":"),
            "blank": (f"{draw}; sleep 0.1", f"echo 4 > {BLANK}", f"echo 0 > {BLANK}"),
            "resume": (f"{draw}; sleep 0.1", None, ":"),
        }[phase]
        guest.run(f"{before}; cd {display.path}; echo {spared} > spared; echo 1 > failures")
        guest.run(action) if action else guest.suspend()
        if phase == "blank":
            await_status(display, "dark")
            display.expect(display.dark())
        struck = guest.run(f"cd {display.path}; cat failures; echo 0 > failures") == "0"

        guest.run(after)
        display.expect(display.levels(display.noise(spared % 2)))
        await_status(display, "lit")
        display.expect_outage()
        if not struck:
            assert spared, "the phase sent nothing"
            return


@quickly_on(OED042_SPI, among=SWEPT)
@pytest.mark.parametrize("phase", ["probe", "enable", "update", "blank", "resume"])
def test_each_transfer_fails_in_turn(display, phase):
    sweep(display, phase, partial=0)


@quickly_on(SSD1306_I2C, among=[REX128128D_SPI, WEO012864U_SPI, WEA160128B_SPI, SH1106_I2C])
@pytest.mark.parametrize("phase, partial", [
    ("update", 2), pytest.param("enable", 13, marks=pytest.mark.soak)])
def test_each_transfer_breaks_off_in_turn_without_a_reset_line(attach, overlay, phase, partial):
    display = attach(overlay, "no_reset", wiring="").load()
    sweep(display, phase, partial)
    # The chip still waits for the rest of the broken command, so the next bytes are wrong for it.
    assert all(line.startswith(("argument: ", "dc: an opcode", "state: an opcode"))
               for line in display.read("violations").splitlines())
    display.write("pardon", 1)


@EACH_BUS
def test_clients_get_no_error_from_a_long_outage_and_the_log_no_flood(display):
    frames = [display.noise(seed) for seed in range(3)]
    display.show(frames[0])
    display.write("failures", 100000)
    display.client("kms-client", *display.buffer(frames[1]), "set=0,0", "flip=20", "dirty")
    display.guest.run(f"cat {display.put(frames[2])} > /dev/fb0; sleep 1.5")
    assert display.guest.run(f"cat {display.sysfs}/status") == "lost"
    assert sum(line.endswith("retrying") for line in display.guest.take_complaints()) == 1

    display.write("failures", 0)
    display.expect(display.levels(frames[2]))
    display.expect_outage()


@quickly_on(REX128128D_I2C, among=[OED042_I2C, WEO012864U_I2C, SH1106_I2C])
def test_a_module_is_unplugged_and_plugged_in_again(display):
    assert display.unplug() == []
    display.guest.run(f"cat {display.put(display.noise(1))} > /dev/fb0; sleep 0.5; {display.plug}")
    display.expect(display.levels(display.noise(1)))
    display.expect_outage()
    # The driver finds the module only by a transfer, and cannot know since when it has had power.
    assert set(display.read("violations").splitlines()) <= {
        "delay: a transfer too soon after power-up", "state: a transfer before reset"}
    display.write("pardon", 1)


@quickly_on(REX128128D_SPI, among=SWEPT)
def test_power_is_lost_during_suspend(display):
    display.show(display.noise(1))
    # On SPI, further transfers can follow "display off".
    if display.overlay.bus == "spi":
        display.write("cut_in_suspend", 1)
    else:
        display.write("options", "lose_power_when_dark=1")
    display.guest.suspend()
    display.expect(display.levels(display.noise(1)))
    display.expect_outage()


def fail_allocations(display, numbers):
    """Fails the nth allocation of probe, for each n of `numbers`.

    Returns True when n is beyond the last allocation, and False after one of KERNEL_FAULTS.
    """
    guest = display.guest
    guest.run("cd /sys/kernel/debug; for kind in failslab fail_page_alloc; do "
              "echo 0 > $kind/verbose; echo N > $kind/ignore-gfp-wait; done")
    guest.run(display.binding("unbind"))
    bind, _, file = display.binding("bind").partition(" > ")
    for nth in numbers:
        # The files are opened beforehand, so that nothing but the probe allocates.
        _, left = guest.attempt(f"""
            exec 3> /proc/self/fail-nth 4< /proc/self/fail-nth 5> {file}
            echo {nth} >&3; {bind} >&5 || true; read -r left <&4; echo 0 >&3; echo $left
            {display.binding('unbind')} 2>/dev/null || true""")
        log = "\n".join(guest.take_complaints())
        if re.search("WARNING|BUG|Oops", log):
            assert re.search(KERNEL_FAULTS, log), f"allocation {nth}:\n{log}"
            return False
        if int(left.split()[-1]):
            return True


@pytest.mark.no_kcsan
@quickly_on(among=[OED042_I2C, WEA160128B_SPI, ACM041B_UART])
def test_each_allocation_of_probe_fails_in_turn(system, overlay, cpus):
    numbers, done = itertools.count(1), False
    while not done:
        with guests.boot(system, [overlay.line()], cpus=cpus) as guest:
            display = Display(guest, overlay, system).load()
            if done := fail_allocations(display, numbers):
                guest.run(display.binding("bind"))
                display.show(display.noise(1))
                assert display.unplug() == []
    assert next(numbers) > 200


@pytest.mark.soak
@pytest.mark.no_kcsan
def test_200_loads_leak_nothing(attach):
    display = attach(OED042_SPI, options=f"{NO_CONSOLE} kmemleak=on")
    draw = display.command("fb-client", f"load={display.put(display.noise(1))}")
    for _ in range(200):
        display.load().guest.run(draw)
        display.unload()
    # kmemleak reports only memory that is five seconds old, and unchanged between two scans.
    assert display.guest.run("cd /sys/kernel/debug; sleep 6; echo scan > kmemleak; "
                             "echo scan > kmemleak; cat kmemleak") == ""


@quickly_on(REX128128D_SPI, SSD1306_I2C, among=SWEPT)
def test_everything_at_once_ends_with_the_right_picture(display):
    dice = random.Random(6)
    files = [display.put(display.noise(seed)) for seed in range(4)]
    mapper, flipper = display.command("fb-client"), display.command("kms-client")
    buffer = display.buffer(display.noise(0))[0]
    backlight = f"/sys/class/backlight/tinyoled-{display.device}"
    actors = [
        lambda: f"dd if={dice.choice(files)} of=/dev/fb0 bs={dice.randrange(300, 5000)}",
        lambda: f"{mapper} load={dice.choice(files)} animate=3",
        lambda: f"{flipper} {buffer} load={dice.choice(files)} set=0,0 flip=3 "
                + dice.choice(["dirty", "off"]),
        lambda: "echo %s > %s" % dice.choice([
            (dice.choice(["none", "ordered"]), f"{display.sysfs}/dither"),
            (dice.randrange(2),
             f"{display.sysfs}/{dice.choice(['refresh', 'shift', 'idle'])}_seconds"),
            (dice.randrange(1, 11), f"{backlight}/brightness"), (dice.choice([0, 0, 4]), BLANK)]),
        lambda: f"echo {dice.randrange(3)} > {display.path}/failures; sleep 0.3",
    ]
    scripts = ["; ".join(f"{actor()}; sleep 0.0{dice.randrange(10)}" for _ in range(8))
               for actor in actors]
    display.guest.run(" ".join(f"(set +e; {script}) >/dev/null 2>&1 &" for script in scripts) + f"""
        wait; echo 0 > {display.path}/failures; cd {display.sysfs}; echo none > dither
        for file in *_seconds {BLANK}; do echo 0 > $file; done""")
    display.show(display.noise(9))
    await_status(display, "lit")
    display.expect_outage()
