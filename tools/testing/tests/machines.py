# SPDX-License-Identifier: GPL-2.0-only
"""Guests that several tests use in turn, because a boot is slow."""

from collections import defaultdict
from contextlib import ExitStack, contextmanager

from harness.guest import boot


class Machines:
    """Keeps guests running, and changes their board from one test to the next."""

    def __init__(self, system):
        self._system = system
        self._idle = defaultdict(list)

    @contextmanager
    def borrow(self, overlays=(), changes="", options=None, cpus=1):
        """With `options` for the kernel, this boots a new guest that has its board at once."""
        if self._system.kernel.kcsan:
            cpus = 2
        idle = self._idle[cpus]
        stack, board = ExitStack(), (tuple(overlays), changes)
        if options is not None:
            guest = stack.enter_context(boot(self._system, overlays, changes, options, cpus=cpus))
            fitted = board
        elif idle:
            guest, fitted, stack = idle.pop()
        else:
            guest, fitted = stack.enter_context(boot(self._system, None, cpus=cpus)), None

        with stack:
            if fitted != board:
                guest.fit_board(self._system, overlays, changes)
            yield guest
            assert guest.stopped or guest.take_complaints() == []
            assert not guest.races, "\n".join(guest.races)
            if options is None and not guest.spent:
                idle.append((guest, board, stack.pop_all()))

    def stop_all(self):
        for idle in self._idle.values():
            for _, _, stack in idle:
                stack.close()
