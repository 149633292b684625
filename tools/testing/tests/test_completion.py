# SPDX-License-Identifier: GPL-2.0-only
"""The completion for bash and the man page know what tinyoledctl knows."""

import re

import pytest

from harness.host import ROOT, run
from harness.parts import MODULES

TOOL = ROOT / "tools/tinyoledctl"
MAIN = (TOOL / "main.c").read_text()
COMMANDS = dict(re.findall(r'\{ "(\w+)", run_\w+, "(\w*)"', MAIN))
OPTIONS = {letter: f"--{name}"
           for name, letter in re.findall(r'''\{ "([\w-]+)", \w+_argument, NULL, '(\w)' ''', MAIN)}


def complete(line, directory=ROOT):
    """bash gives "=" to a completion as a word of its own."""
    words = re.findall(r"[^ =]+|=|(?<= )$", f"tinyoledctl {line}")
    return sorted(run("bash", "-c", f"""
        . /usr/share/bash-completion/bash_completion; . {TOOL}/tinyoledctl.bash
        COMP_LINE=$0 COMP_POINT=${{#0}} COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _tinyoledctl tinyoledctl 2>/dev/null; printf '%s\\n' "${{COMPREPLY[@]}}"
        """, f"tinyoledctl {line}", *words, cwd=directory).split())


def test_every_command_and_option_is_offered_and_described():
    page = (TOOL / "tinyoledctl.1").read_text().replace("\\-", "-")
    assert set(complete("")) >= set(COMMANDS)
    for command, letters in COMMANDS.items():
        options = sorted(OPTIONS[letter] for letter in letters)
        assert complete(f"-d fb0 {command} --") == options
        assert re.search(rf"^\.TP\n.*(\b|\\fB){command}\b", page, re.MULTILINE), command
        assert all(option in page for option in options), command


@pytest.mark.parametrize("line, offers", [
    ("s", "screenshot send set show status"), ("console o", "off on"),
    ("set dither=none s", "scroll= scroll_reversed= shift_seconds="),
    ("set scroll=", "all none rows"),
    ("set console=s", "share"), ("text --align c", "center"), ("text --align=r", "right"),
    ("console on --font ", "4x6 8x8"), ("text --font 10", "10x20"), ("text --size ", "")])
def test_values(line, offers):
    assert complete(line) == offers.split()


def test_files_and_modules(tmp_path, paper, monkeypatch):
    monkeypatch.setenv("PATH", str(paper.program.parent), prepend=":")
    for name in "a.JPG", "a.gif", "a.txt":
        (tmp_path / name).touch()
    assert complete("show a", tmp_path) == ["a.JPG", "a.gif"]
    assert complete("attach ") == sorted(module.name for module in MODULES if "i2c" in module.buses)
