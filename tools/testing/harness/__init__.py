# SPDX-License-Identifier: GPL-2.0-only
"""Boots the drivers on the virtual board, for the tests and for the demo."""
