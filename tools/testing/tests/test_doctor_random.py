# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random input for the doctor's parser of config.txt, which runs on the host here."""

import random
import re

import pytest

from config_files import NAMES, numbered_lines, write_config, write_noise
from harness.overrides import parameter_names

pytestmark = pytest.mark.xdist_group("doctor")

# Words in an overlay that the doctor knows as other spellings of parameters
OTHER_SPELLINGS = {"rotation", "com-pins", "col-offset", "com-lrremap", "reset",
                   "scroll-reversed"}


def test_the_doctor_finds_each_line_of_ours_and_its_filter(host_doctor):
    for seed in range(300):
        config = write_config(random.Random(seed), host_doctor.config.parent)
        expected, under, taken = [], "", {}
        for place, line in numbered_lines(config):
            address = "0x3d" if "0x3d" in line else "0x3c"
            if line.startswith("["):
                under = "" if line.lower() == "[all]" else f", and stands under {line}"
            elif line.strip().removeprefix("dtoverlay=").split(",")[0] in NAMES:
                if not under and address in taken:
                    cause = f"{taken[address]} also wants address {address} on i2c1"
                elif len(line) > 98:
                    cause = "the firmware reads only 98 characters"
                else:
                    cause = f"the overlay is not loaded{under}"
                expected.append((place, cause))
                if not under:
                    taken.setdefault(address, f"{line.strip()} in {place}")
        assert [fault[:2] for fault in host_doctor.faults()] == expected, seed


def test_the_doctor_takes_no_other_word_of_an_overlay_for_a_parameter(host_doctor):
    for name in NAMES:
        blob = (host_doctor.config.parent / f"overlays/{name}.dtbo").read_bytes()
        words = sorted({word.decode()[start:] for word in re.findall(rb"[a-z][\w-]+", blob)
                        for start in range(len(word))})
        host_doctor.config.write_text(
            "[none]\n" + "".join(f"dtoverlay={name},{word}=1\n" for word in words))
        refused = re.findall(r"has no parameter '(.*?)'", str(host_doctor.faults()))
        accepted = {word.strip("-_") for word in set(words) - set(refused)}
        assert accepted - OTHER_SPELLINGS == parameter_names(blob)


def test_the_doctor_survives_noise_and_names_only_lines_that_exist(host_doctor):
    for seed in range(300):
        lines = write_noise(random.Random(seed), host_doctor.config.parent).read_bytes()
        for place, _, _ in host_doctor.faults():
            assert re.search(b"dtoverlay|dtparam", lines.split(b"\n")[int(place.split()[-1]) - 1])


def test_the_doctor_reads_a_file_that_includes_itself_once(host_doctor):
    config = host_doctor.config
    config.write_text("include config.txt\n" * 2 + "dtoverlay=tinyoled-none\n")
    assert [fault[:2] for fault in host_doctor.faults()] \
        == [(f"{config}, line 3", "there is no overlay 'tinyoled-none'")]
