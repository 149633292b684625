# SPDX-License-Identifier: GPL-2.0-only
"""Directories, the cache, running programs and showing progress on the host."""

import fcntl
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = ROOT / "build"
CACHE = Path(os.environ.get("TINYOLED_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tinyoled"
             ).resolve()

JOBS = f"-j{len(os.sched_getaffinity(0))}"

HEARTBEAT_SECONDS = 30


class HarnessError(Exception):
    """A failure that its message explains, so the user needs no traceback."""


def _environment() -> dict[str, str]:
    # The variables of the make that started us would override those of each make that we start.
    dropped = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "KDIR", "ARCH", "CROSS_COMPILE"}
    kept = {name: value for name, value in os.environ.items() if name not in dropped}
    return kept | {"LC_ALL": "C", "PATH": f"{os.environ['PATH']}:/usr/sbin:/sbin"}


def run(*command: str | Path, cwd: Path | None = None, check: bool = True) -> str:
    """Returns all that a program printed."""
    words = [str(word) for word in command]
    try:
        result = subprocess.run(words, cwd=cwd, env=_environment(), stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                text=True, errors="replace")
    except FileNotFoundError as error:
        raise HarnessError(f"{words[0]} is not installed") from error
    if check and result.returncode:
        tail = "\n".join(result.stdout.splitlines()[-60:])
        raise HarnessError(f"{shlex.join(words)} failed:\n{tail}")
    return result.stdout


@contextmanager
def step(title: str) -> Iterator[None]:
    """Prints the title of a slow step, and a sign of life while the step runs."""
    started = time.monotonic()
    finished = threading.Event()

    def heartbeat() -> None:
        while not finished.wait(HEARTBEAT_SECONDS):
            print(f"    still at it after {time.monotonic() - started:.0f} s", file=sys.stderr)

    # From pytest's workers, only stderr reaches the terminal.
    print(f"==> {title}", file=sys.stderr)
    threading.Thread(target=heartbeat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _fresh_directory(path: Path) -> Path:
    if path.exists():
        shutil.rmtree(path)
    path.mkdir(parents=True)
    return path


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other runs of the harness away from a directory."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, recipe: str, fill: Callable[[Path], None]) -> Path:
    """Returns a directory that `fill` has filled, in this run or an earlier one.

    A new `recipe` gets a new directory, and an interrupted `fill` starts over.
    """
    # The guest's programs and the cross compiler must come from the same Debian.
    debian = Path("/etc/debian_version")
    release = debian.read_text().split(".")[0] if debian.exists() else ""
    path = CACHE / f"{name}-{hashlib.sha256((release + recipe).encode()).hexdigest()[:8]}"
    with locked(path):
        if not (path / ".complete").exists():
            fill(_fresh_directory(path))
            (path / ".complete").touch()
    return path
