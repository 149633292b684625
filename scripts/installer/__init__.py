# SPDX-License-Identifier: GPL-2.0-only
"""`make install` and `make uninstall`."""


class InstallError(Exception):
    """A failure whose message is all that a user needs."""


class Refusal(InstallError):
    """A fault of an overlay's line. `tinyoledctl doctor` gives the same cause for it."""

    def __init__(self, cause: str, cure: str) -> None:
        super().__init__(f"{cause}. {cure}")
        self.cause = cause
        self.cure = cure
