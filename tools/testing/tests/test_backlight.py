# SPDX-License-Identifier: GPL-2.0-only
"""The backlight device."""

from displays import EACH_CONTROLLER


@EACH_CONTROLLER
def test_brightness_reaches_the_chip_and_outlasts_darkness(display):
    guest, picture, entry = display.guest, display.noise(1), display.module.entry
    backlight = f"/sys/class/backlight/tinyoled-{display.device}"
    display.show(picture)
    assert guest.run(f"cd {backlight}; echo $(cat brightness max_brightness)") \
        == f"{entry.brightness} {entry.max_brightness}"

    guest.run(f"echo 7 > {backlight}/brightness; echo 4 > {backlight}/bl_power")
    display.expect(display.dark())
    guest.run(f"echo 0 > {backlight}/bl_power")
    display.expect(display.levels(picture))
    assert entry.tests["brightness_7"] in display.settings()
