# SPDX-License-Identifier: GPL-2.0-only
"""The processors that the drivers are built for."""

from dataclasses import dataclass, replace

from .host import JOBS

MACHINE = ("-m", "512", "-nodefaults", "-display", "none")


@dataclass(frozen=True)
class Architecture:
    debian: str
    kernel: str
    triplet: str
    qemu: tuple[str, ...] = ()
    image: str = "Image"

    @property
    def make(self) -> tuple[str, ...]:
        return "make", JOBS, f"ARCH={self.kernel}", f"CROSS_COMPILE={self.triplet}-"


ARM64 = Architecture("arm64", "arm64", "aarch64-linux-gnu",
                     ("qemu-system-aarch64", "-machine", "virt", "-cpu", "cortex-a72", *MACHINE))
# The Pi 4's core has no pages of 16 KiB, but the Pi 5's does.
ARM64_16K = replace(ARM64, qemu=("qemu-system-aarch64", "-machine", "virt", "-cpu", "cortex-a76",
                                 *MACHINE))
ARMHF = Architecture("armhf", "arm", "arm-linux-gnueabihf",
                     ("qemu-system-arm", "-machine", "virt,highmem=off", "-cpu", "cortex-a15",
                      *MACHINE), "zImage")
AMD64 = Architecture("amd64", "x86", "x86_64-linux-gnu")
