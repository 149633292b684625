# SPDX-License-Identifier: GPL-2.0-only
"""The linters. Each must be silent."""

import hashlib
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from harness import devicetree, modules
from harness.host import BUILD, ROOT, locked, run

BINDINGS = ROOT / "Documentation/devicetree/bindings"

UNAVOIDABLE = [
    ("drivers/compat.h", "LINUX_VERSION_CODE"),  # the file's purpose
    ("drivers/compat.h", "MACRO_ARG_REUSE"),  # it takes the type of a function
    ("drivers/display/core/command.h", "MACRO_ARG_REUSE"),  # initialisers of tables
    ("drivers/display/panels/", "COMPLEX_MACRO"),
    ("tools/sim/models/ssd1315.c", "MACRO_ARG_REUSE"),
    ("tools/tinyoledctl/", "CAMELCASE"),
    ("tools/tinyoledctl/", "PREFER_DEFINED_ATTRIBUTE_MACRO"),  # it has no kernel headers
    ("tools/bench/solver/", "PREFER_KERNEL_TYPES"),
    ("tools/bench/solver/", "PREFER_DEFINED_ATTRIBUTE_MACRO"),
    ("examples/", "CAMELCASE"),  # libdrm's names
    ("tools/testing/guest/", "CAMELCASE"),
    ("examples/", "PREFER_KERNEL_TYPES"),
]


def sources(*patterns):
    found = sorted(str(path.relative_to(ROOT))
                   for top in (".ci", "Documentation", "debian", "drivers", "dts-overlays",
                               "examples", "kunit", "scripts", "tools")
                   for pattern in patterns for path in (ROOT / top).rglob(pattern)
                   if not path.name.endswith(".mod.c"))
    assert found
    return found


def assert_silent(*command):
    output = run(*command, cwd=ROOT)
    assert not output, output


def checkpatch(script, file):
    """Returns the findings. The script is slow, so they are kept until it or the file changes."""
    command = [str(script), "--strict", "--no-tree", "--quiet", "--terse", "--show-types",
               "--file", file]
    key = hashlib.sha256(repr((command, script.stat().st_mtime_ns)).encode()
                         + (ROOT / file).read_bytes())
    kept = BUILD / "checkpatch" / key.hexdigest()
    with locked(kept):
        lines = kept.read_text().splitlines() if kept.exists() else []
        if not lines or not lines[-1].startswith("total: "):
            lines = run(*command, cwd=ROOT, check=False).splitlines()
            kept.write_text("\n".join(lines))
    assert lines and lines[-1].startswith("total: "), f"it did not get through {file}: {lines}"
    return lines[:-1]


def test_checkpatch(kernel_source):
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = pool.map(partial(checkpatch, kernel_source / "scripts/checkpatch.pl"),
                           sources("*.[ch]", "*.dts", "*.dtsi"))
    findings = [line for lines in results for line in lines if not any(
        line.startswith(path) and f":{kind}:" in line for path, kind in UNAVOIDABLE)]
    assert not findings, "\n".join(findings)


def test_kernel_doc(kernel_source):
    assert_silent(kernel_source / "scripts/kernel-doc", "-none", *sources("*.[ch]"))


def test_extra_warnings_and_sparse(debug_kernel, make_arguments):
    with modules.build(debug_kernel, *make_arguments, "C=2",
                       f"CHECK={ROOT}/tools/testing/sparse.sh") as (_, output):
        assert not output, output


def test_the_manuals_links_lead_somewhere():
    for page in ROOT / "README.md", *ROOT.glob("Documentation/**/*.md"):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page} links to {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-")
                                  for heading in headings], f"{page} links to {path}#{anchor}"


def test_shellcheck():
    assert_silent("shellcheck", *sources("*.sh", "*.bash", "init", "run", "*.postinst", "*.prerm"))


def test_flake8():
    assert_silent(sys.executable, "-m", "flake8", *sources("*.py"))


def test_mypy():
    assert_silent(sys.executable, "-m", "mypy", "--no-error-summary")


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    path = tmp_path_factory.mktemp("schema") / "schema.json"
    assert_silent("dt-mk-schema", "-j", "-o", path, BINDINGS)
    return path


def validate(schema, blob):
    """Returns the complaints about our parts; QEMU's own nodes are not ours."""
    output = run("dt-validate", "-m", "-s", schema, blob)
    return [line for line in output.splitlines()
            if re.search("display|touchscreen|knob:", line.replace(str(blob), ""))]


@pytest.mark.xdist_group("schema")
def test_bindings_and_their_examples(schema, tmp_path):
    assert_silent("dt-doc-validate", "-u", BINDINGS, *sources("*.yaml"))
    for binding in sources("*.yaml"):
        source, blob = tmp_path / "example.dts", tmp_path / "example.dtb"
        source.write_text(run("dt-extract-example", ROOT / binding))
        run("dtc", "-q", "-o", blob, source)
        assert validate(schema, blob) == []


@pytest.mark.xdist_group("schema")
def test_overlays_match_their_bindings(system, schema, tmp_path, overlay):
    assert validate(schema, devicetree.compose(tmp_path, system.overlays, [overlay.name])) == []

    bad = devicetree.compose(tmp_path, system.overlays, [overlay.name],
                             "&tinyoled_display { no-such-property; };")
    assert "no-such-property" in "".join(validate(schema, bad))
