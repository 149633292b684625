# SPDX-License-Identifier: GPL-2.0-only
"""The backlight device."""

from displays import EACH_CONTROLLER

# The command for level 7
LEVELS = {"tinyoled-ssd1315": "81 07", "tinyoled-ssd1327": "81 07", "tinyoled-ch1120": "81 07",
          "tinyoled-ssd1357": "c1 07 07 07", "tinyoled-acm041b": "f2 07"}

# The datasheet's level, and the greatest
DEFAULTS = {"oed042": "175 255", "rex128128d": "155 255", "weo012864u": "175 255",
            "wea160128b": "143 255", "acm041b": "11 11", "ssd1306": "207 255", "ssd1309": "111 255",
            "sh1106": "128 255", "waveshare-1in5": "128 255"}


@EACH_CONTROLLER
def test_brightness_reaches_the_chip_and_outlasts_darkness(display):
    guest, picture = display.guest, display.noise(1)
    backlight = f"/sys/class/backlight/tinyoled-{display.device}"
    display.show(picture)
    assert guest.run(f"cd {backlight}; echo $(cat brightness max_brightness)") \
        == DEFAULTS[display.module.name]

    guest.run(f"echo 7 > {backlight}/brightness; echo 4 > {backlight}/bl_power")
    display.expect(display.dark())
    guest.run(f"echo 0 > {backlight}/bl_power")
    display.expect(display.levels(picture))
    assert LEVELS[display.module.driver] in display.settings()
