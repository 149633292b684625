# SPDX-License-Identifier: GPL-2.0-only
"""Plain `make`, in a copy of the sources."""

import shutil

import pytest

from displays import OVERLAYS
from harness import modules
from harness.architecture import ARM64
from harness.host import HarnessError, run
from harness.parts import MODULES


@pytest.fixture
def tree(tmp_path):
    modules.link_sources(tmp_path / "links")
    return shutil.copytree(tmp_path / "links", tmp_path / "tinyoled")


def files(tree, pattern):
    return sorted(path.name for path in tree.rglob(pattern))


def test_it_builds_the_drivers_and_overlays_alone_and_cleans_up(stock_kernel, tree):
    sources = files(tree, "*")
    output = run(*ARM64.make, "-s", f"KDIR={stock_kernel.kdir}", "W=1", "PYTHON=false", cwd=tree)
    assert ": warning: " not in output
    assert files(tree, "*.ko") == sorted({f"{module.driver}.ko" for module in MODULES}
                                         | {"tinyoled.ko", "ec35ah.ko", "it7259.ko"})
    assert files(tree, "*.dtbo") == sorted(f"{overlay.name}.dtbo" for overlay in OVERLAYS)

    run("make", "clean", cwd=tree)
    assert files(tree, "*") == sources


@pytest.mark.parametrize("arguments, package", [
    (["KDIR=/lib/modules/6.18.9+rpt-rpi-2712/build"], "linux-headers-rpi-2712"),
    (["KDIR=/usr/src/linux-headers-6.12.1-arm64/"], "linux-headers-6.12.1-arm64"),
    (["KDIR=.", "CROSS_COMPILE=none-linux-gnu-"], "gcc-none-linux-gnu"),
    (["overlays", "DTC=no-such-dtc"], "device-tree-compiler"),
    (["tool", "PYTHON=no-such-python"], "python3"),
], ids=["pi", "debian", "compiler", "dtc", "python"])
def test_what_is_missing_is_named_by_its_package(tree, arguments, package):
    with pytest.raises(HarnessError, match=f"sudo apt install {package}\n"):
        run("make", *arguments, cwd=tree)


def test_the_default_is_the_running_kernel(tree):
    plan = run("make", "--dry-run", cwd=tree, check=False)
    assert f'-C "/lib/modules/{run("uname", "-r").strip()}/build"' in plan
