# SPDX-License-Identifier: GPL-2.0-only
"""`make install` and `make uninstall`."""


class InstallError(Exception):
    """A failure whose message is all that a user needs."""
