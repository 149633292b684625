# SPDX-License-Identifier: GPL-2.0-only
"""Two displays at once, which share a bus, and D/C and reset lines."""

import pytest

from displays import OED042_I2C, OED042_SPI, REX128128D_SPI, SSD1306_I2C, Display, checked


@pytest.mark.parametrize("overlays, parameter, address, device", [
    ((OED042_I2C, OED042_I2C), "address=0x3d", "0x3d", "1-003d"),
    ((SSD1306_I2C, SSD1306_I2C), "address=0x3d", "0x3d", "1-003d"),
    ((REX128128D_SPI, OED042_SPI), "spi0-1", "1", "spi0.1"),
], ids=["i2c", "i2c-without-reset", "spi"])
def test_each_shows_its_own_picture(boot, system, overlays, parameter, address, device):
    guest = boot([overlays[0].line(), overlays[1].line(parameter)])
    reset = "" if overlays[1].module.board else " reset=25"
    with (checked(Display(guest, overlays[0], system)) as first,
          checked(Display(guest, overlays[1], system, name="other",
                          wiring=f"address={address}{reset}")) as second):
        first.load()
        fbs = [guest.run(f"ls {first.sysfs}/../{name}/graphics") for name in (first.device, device)]
        loops = ""
        for seed, (display, fb) in enumerate(zip((first, second), fbs)):
            display.write("paced", 1)
            frames = " ".join(display.put(display.noise(seed + 2 * n)) for n in range(6, -1, -1))
            loops += f"for frame in {frames}; do cat $frame > /dev/{fb}; done & "
        guest.run(loops + "wait")
        second.expect(second.levels(second.noise(1)))

        # Neither a new start of one nor its leaving may cost the other its picture.
        guest.run(f"cd /sys/class/graphics/{fbs[0]}; echo 4 > blank; echo 0 > blank")
        first.expect(first.levels(first.noise(0)))
        guest.run(first.binding("unbind"))
        second.expect(second.levels(second.noise(1)))
        guest.run(f"cat {second.put(second.noise(5))} > /dev/{fbs[1]}")
        second.expect(second.levels(second.noise(5)))
