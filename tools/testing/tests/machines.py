# SPDX-License-Identifier: GPL-2.0-only
"""The guests that tests take turns with."""

from contextlib import ExitStack, contextmanager

from harness.guest import boot


class Machines:
    """Keeps a guest running, and changes its board from one test to the next."""

    def __init__(self, system):
        self._system = system
        self._idle = []

    @contextmanager
    def borrow(self, overlays=(), changes="", options=None):
        """A guest with `options` for its kernel is a new one, with the board in its first tree."""
        stack, board = ExitStack(), (tuple(overlays), changes)
        if options is not None:
            guest = stack.enter_context(boot(self._system, overlays, changes, options))
            fitted = board
        elif self._idle:
            guest, fitted, stack = self._idle.pop()
        else:
            guest, fitted = stack.enter_context(boot(self._system, None)), None

        with stack:
            if fitted != board:
                guest.fit_board(self._system, overlays, changes)
            yield guest
            assert guest.stopped or guest.take_complaints() == []
            if options is None and not guest.spent:
                self._idle.append((guest, board, stack.pop_all()))

    def stop_all(self):
        for _, _, stack in self._idle:
            stack.close()
