#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# sparse for kbuild's CHECK. It cannot parse the compiler's NEON header.
case $* in
*-neon.c) ;;
*) exec sparse "$@" ;;
esac
