# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoledctl status` and its unit, on the host."""

import configparser
import os
import shutil
import socket
import subprocess

import pytest
from PIL import Image, ImageChops

from demo import sheet
from harness import parts
from harness.host import BUILD, ROOT, run
from paper import EACH_GLASS, MONO, Glass

FACTS = ["raspberrypi", "42", "47", "23", "41", "192.168.178.123"]
LONGEST = f"{'n' * 64} 999 100 99 100 2001:db8:85a3:1234:5678:8a2e:1370:7334"
NOT_KNOWN = -2 ** 31


def pages(paper, facts, count=1, glass=MONO, interval=1):
    result = paper("status", f"--interval={interval}", glass=glass, FACTS=facts, HOLDS=count - 1)
    assert result.holds == [1000 * interval] * count
    assert result.frame.getbbox() is None, "it must clear the glass when it ends"
    return result.frames[:-1]


@pytest.mark.parametrize("glass", EACH_GLASS, ids=str)
def test_each_fact_is_on_the_page(paper, glass):
    others = ["pi", "43", "48", "24", "42", "192.168.178.124"]
    variants = [FACTS, FACTS[:5], ["pi", *[str(NOT_KNOWN)] * 4],
                *([*FACTS[:i], other, *FACTS[i + 1:]] for i, other in enumerate(others))]
    assert len({pages(paper, " ".join(facts), glass=glass)[0].tobytes()
                for facts in variants}) == len(variants)


@pytest.mark.parametrize("glass", EACH_GLASS, ids=str)
def test_the_page_wanders_and_stays_whole(paper, glass):
    frames = pages(paper, " ".join(FACTS), 48, glass, interval=60)
    assert len({frame.getbbox() for frame in frames}) == 20
    assert len({frame.crop(frame.getbbox()).tobytes() for frame in frames}) == 1

    always_lit = frames[0]
    for frame in frames:
        always_lit = ImageChops.darker(always_lit, frame)
    assert always_lit.getbbox() is None
    assert not any(map(glass.hides, frames + pages(paper, LONGEST, 48, glass, interval=60)))


@pytest.mark.parametrize("glass", EACH_GLASS, ids=str)
def test_addresses_without_room_take_turns(paper, glass):
    def seen(last):
        addresses = " ".join(f"10.0.0.{n}" for n in [*range(7), last])
        return {page.tobytes() for page in pages(paper, f"pi 1 2 3 4 {addresses}", 16, glass)}
    assert seen(8) != seen(9)


@pytest.mark.parametrize("glass", [Glass(96, 16), Glass(64, 32)], ids=str)
def test_on_very_low_glass_the_figures_take_turns_with_the_rest(paper, glass):
    usual = pages(paper, " ".join(FACTS), 2, glass)
    for index, other in enumerate(["pi", "43", "48", "24", "42", "192.168.178.124"]):
        seen = pages(paper, " ".join([*FACTS[:index], other, *FACTS[index + 1:]]), 2, glass)
        is_figure = 1 <= index <= 4
        assert [a != b for a, b in zip(usual, seen)] == [not is_figure, is_figure]


def test_the_readme_shows_todays_page(paper):
    """After a change to the page, copy build/status.png to Documentation/."""
    tiles = []
    for module in parts.SSD1306, parts.REX128128D, parts.SSD1306_32:
        glass = Glass(*module.size, module.levels, module.round)
        page = paper("status", "--once", glass=glass, FACTS=" ".join(FACTS)).frame
        tiles.append(sheet.draw_glass(module, page.point(lambda gray: gray * glass.levels >> 8)))

    step, height = sheet.TILE_WIDTH + sheet.MARGIN, tiles[1].height + 2 * sheet.MARGIN
    picture = Image.new("RGB", (3 * step + sheet.MARGIN, height), sheet.BACKGROUND)
    for index, tile in enumerate(tiles):
        picture.paste(tile, (sheet.MARGIN + index * step, (height - tile.height) // 2), tile)
    picture.save(BUILD / "status.png")
    assert Image.open(ROOT / "Documentation/status.png").tobytes() == picture.tobytes()


def test_once_leaves_the_page(paper):
    result = paper("status", "--once", FACTS=" ".join(FACTS))
    assert result.frame.getbbox() and (len(result.frames), result.holds) == (1, [])


def test_the_facts_are_those_of_the_computer(paper):
    name, load, _, memory, disk, *addresses = paper("status", "--once").message.split()
    with open("/proc/meminfo") as file:
        kib = {line.split(":")[0]: int(line.split()[1]) for line in file}
    assert name == socket.gethostname()
    assert int(load) / 100 == pytest.approx(os.getloadavg()[0], abs=2)
    assert int(memory) == pytest.approx(100 - 100 * kib["MemAvailable"] / kib["MemTotal"], abs=5)
    assert int(disk) == pytest.approx(int(run("df", "--output=pcent", "/").split()[1][:-1]), abs=1)
    assert set(addresses) <= set(run("hostname", "-I").split())


def test_its_memory_is_small_and_does_not_grow(paper):
    def kibibytes(turns):
        """The program stops at its full pipe, and is measured there."""
        with subprocess.Popen([paper.program, "status"], stdout=subprocess.PIPE, env={
                "GLASS": "128 64 2 0", "HOLDS": "999999", "FACTS": LONGEST}) as process:
            process.stdout.read(turns * 128 * 64)
            with open(f"/proc/{process.pid}/status") as file:
                used, = (int(line.split()[1]) for line in file if line.startswith("RssAnon"))
            process.kill()
        return used
    assert kibibytes(5000) < kibibytes(50) + 100 < 4000


def test_the_unit_is_unprivileged(paper, tmp_path):
    unit = tmp_path / "tinyoled-status.service"
    unit.write_text((ROOT / "systemd" / unit.name).read_text().replace(
        "@BINDIR@", str(paper.program.parent)))
    parser = configparser.ConfigParser()
    parser.read(unit)
    assert (parser["Service"]["DynamicUser"], parser["Service"]["SupplementaryGroups"]) == (
        "yes", "video")
    if shutil.which("systemd-analyze"):
        assert unit.name not in run("systemd-analyze", "verify", "--man=no", unit)
