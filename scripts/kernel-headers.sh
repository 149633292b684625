#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Prints the package with the headers of a kernel. The Pi's has no version in its
# name, and so brings the headers of later kernels too.
#
# Usage: kernel-headers.sh RELEASE
case $1 in
*+rpt-rpi-*) echo "linux-headers-rpi-${1##*+rpt-rpi-}" ;;
*) echo "linux-headers-$1" ;;
esac
