# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random input for the doctor's parser of config.txt, which runs on the host here."""

import random
import re
import subprocess

import pytest

from config_files import NAMES, numbered_lines, write_config, write_noise
from harness.host import BUILD, ROOT, locked, run
from harness.modules import link_sources
from harness.overrides import parameter_names

pytestmark = pytest.mark.xdist_group("doctor")


@pytest.fixture(scope="module")
def boot_partition(tmp_path_factory):
    """Gives a directory with two overlays, and with a tinyoledctl for the host."""
    directory, sources = tmp_path_factory.mktemp("boot"), tmp_path_factory.mktemp("sources")
    link_sources(sources)
    run("make", "-s", "-C", sources, *(f"dts-overlays/{name}.dtbo" for name in NAMES))
    (directory / "overlays").symlink_to(sources / "dts-overlays")
    with locked(BUILD / "catalogue"):
        run("make", "-s", "-C", ROOT, "tool", f"TOOL={directory}/tinyoledctl",
            "CFLAGS=-fsanitize=undefined -fno-sanitize-recover")
    return directory


def doctor(config):
    """Returns the faults that name a line, as pairs of place and text."""
    result = subprocess.run([config.with_name("tinyoledctl"), "doctor", "--config", config],
                            capture_output=True, encoding="latin-1", timeout=60)
    assert (result.returncode, result.stderr) == ("Fault: " in result.stdout, ""), \
        config.read_bytes()
    return re.findall(r"^Fault: (.*?, line \d+): (.*)\.$", result.stdout, re.MULTILINE)


def test_the_doctor_finds_each_line_of_ours_and_its_filter(boot_partition):
    # The host may itself be a Pi with one of these displays.
    config = boot_partition / "config.txt"
    config.write_text("".join(f"dtoverlay={name}\n" for name in NAMES))
    absent = [NAMES[int(place[-1]) - 1] for place, _ in doctor(config)]
    assert absent

    for seed in range(300):
        write_config(random.Random(seed), boot_partition)
        expected, under = [], ""
        for place, line in numbered_lines(config):
            if line.startswith("["):
                under = "" if line.lower() == "[all]" else f", and stands under {line}"
            elif len(line) > 98:
                expected.append((place, "the firmware reads only 98 characters"))
            elif line.strip().removeprefix("dtoverlay=").split(",")[0] in absent:
                expected.append((place, f"the overlay is not loaded{under}"))
        assert doctor(config) == expected, seed


def test_the_doctor_takes_no_other_word_of_an_overlay_for_a_parameter(boot_partition):
    config = boot_partition / "config.txt"
    for name in NAMES:
        blob = (boot_partition / f"overlays/{name}.dtbo").read_bytes()
        words = sorted({word.decode()[start:] for word in re.findall(rb"[a-z][\w-]+", blob)
                        for start in range(len(word))})
        config.write_text("".join(f"dtoverlay={name},{word}=1\n" for word in words))
        refused = re.findall(r"has no parameter '(.*?)'", str(doctor(config)))
        assert set(words) - set(refused) == parameter_names(blob)


def test_the_doctor_survives_noise_and_names_only_lines_that_exist(boot_partition):
    for seed in range(300):
        config = write_noise(random.Random(seed), boot_partition)
        lines = config.read_bytes().split(b"\n")
        for place, _ in doctor(config):
            assert b"dtoverlay=" in lines[int(place.split()[-1]) - 1], seed


def test_the_doctor_reads_a_file_that_includes_itself_once(boot_partition):
    config = boot_partition / "config.txt"
    config.write_text("include config.txt\n" * 2 + "dtoverlay=tinyoled-none\n")
    assert doctor(config) == [(f"{config}, line 3", "there is no overlay 'tinyoled-none'")]
