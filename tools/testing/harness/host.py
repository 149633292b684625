# SPDX-License-Identifier: GPL-2.0-only
"""Places, programs and progress on the host."""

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
    """A failure whose message is all that a user needs."""


def _environment() -> dict[str, str]:
    # What was meant for the outer make would override the variables of the inner ones.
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
    """Tells the user what is going on, and now and then that it still is."""
    started = time.monotonic()
    finished = threading.Event()

    def heartbeat() -> None:
        while not finished.wait(HEARTBEAT_SECONDS):
            print(f"    still at it after {time.monotonic() - started:.0f} s", file=sys.stderr)

    # Of pytest's workers, only this stream reaches the terminal.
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
