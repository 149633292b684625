# SPDX-License-Identifier: GPL-2.0-only
"""Counts what the drivers cost in the simulator, beside ssd130x and luma.oled."""

import shutil
import sys
import tempfile
from pathlib import Path

from harness.host import BUILD, ROOT, HarnessError, run, step
from harness.kernel import Kernel, armv6_kernel, kernel_source, stock_kernel
from harness.programs import build_program
from harness.system import System, assemble

from .cpu_tables import cpu_tables
from .wire_tables import wire_tables

OUTPUT = BUILD / "bench"


def _build_ssd130x(kernel: Kernel, directory: Path) -> list[Path]:
    with step("Building ssd130x, which Debian's kernel leaves out"):
        shutil.copytree(kernel_source() / "drivers/gpu/drm/solomon", directory)
        run(*kernel.architecture.make, "-C", kernel.kdir, f"M={directory}",
            "CONFIG_DEBUG_INFO_BTF_MODULES=",
            *(f"CONFIG_DRM_SSD130X{part}=m" for part in ("", "_I2C", "_SPI")))
    return list(directory.glob("*.ko"))


def _with_clients(system: System) -> System:
    for name in "fb-client", "kms-client":
        build_program(system, name, ROOT / f"tools/testing/guest/{name}.c")
    return system


def assemble_arm64(directory: Path) -> System:
    directory.mkdir()
    return _with_clients(assemble(
        stock_kernel(), directory, ["libdrm-dev", "python3-luma.oled"], ["i2c_dev"],
        ["TINYOLED_BENCH=m"], _build_ssd130x(stock_kernel(), directory / "ssd130x")))


def assemble_armv6(directory: Path) -> System:
    directory.mkdir()
    return _with_clients(assemble(armv6_kernel(), directory, ["libdrm-dev"], ["ssd130x_spi"],
                                  ["TINYOLED_BENCH=m"]))


def main() -> int:
    OUTPUT.mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory(prefix="tinyoled-bench-") as directory:
            arm64 = assemble_arm64(Path(directory) / "arm64")
            armv6 = assemble_armv6(Path(directory) / "armv6")
            with step("Counting instructions"):
                tables = cpu_tables(arm64, armv6)
            with step("Counting bytes"):
                tables = wire_tables(arm64, OUTPUT / "chart.png") + tables
    except HarnessError as error:
        print(f"make bench: {error}", file=sys.stderr)
        return 1

    (OUTPUT / "results.md").write_text("\n".join(tables))
    print("\n".join(tables), f"==> Written to {OUTPUT}/results.md, with chart.png", sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
