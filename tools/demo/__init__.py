# SPDX-License-Identifier: GPL-2.0-only
"""`make demo`: shows pictures on the simulated modules, and draws what their glass shows."""
