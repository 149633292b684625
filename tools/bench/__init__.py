# SPDX-License-Identifier: GPL-2.0-only
"""`make bench`: counts what the drivers cost in the simulator, beside ssd130x and luma.oled."""
