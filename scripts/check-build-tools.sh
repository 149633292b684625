#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Names the package to install when "make" lacks something.
#
# Usage: check-build-tools.sh modules KDIR CROSS_COMPILE
#        check-build-tools.sh overlays DTC
#        check-build-tools.sh tool PKG_CONFIG CC PACKAGE...
#        check-build-tools.sh python PYTHON
set -eu

missing() {
	printf '%s\nOn Debian or Raspberry Pi OS: sudo apt install %s\n' "$1" "$2" >&2
	exit 1
}

headers_package() {
	case $1 in
	/lib/modules/*/build) release=$(basename "$(dirname "$1")") ;;
	*/linux-headers-*) release=${1##*/linux-headers-} ;;
	*) release=$(uname -r) ;;
	esac

	"$(dirname "$0")/kernel-headers.sh" "$release"
}

case $1 in
modules)
	[ -f "$2/Makefile" ] ||
		missing "There are no kernel headers in $2 (KDIR)." "$(headers_package "${2%/}")"
	prefix=${3##*/}
	[ -z "$3" ] || command -v "${3}gcc" >/dev/null ||
		missing "The compiler ${3}gcc is not installed." "gcc-${prefix%-}"
	;;
tool)
	pkg_config=$2 compiler=$3
	shift 3
	# shellcheck disable=SC2086 # CC may have several words
	if ! "$pkg_config" --exists "$@" 2>/dev/null ||
		! $compiler -E -include gif_lib.h -include netpbm/pam.h - </dev/null >/dev/null 2>&1; then
		missing "tinyoledctl needs a compiler, and the headers of its libraries." \
			"gcc libdrm-dev libexif-dev libfreetype-dev libgif-dev libjpeg-dev \
libnetpbm-dev libpng-dev libstb-dev pkgconf zlib1g-dev"
	fi
	;;
python)
	"$2" -c 'import tomllib' 2>/dev/null ||
		missing "This needs Python 3.11 or later as $2 (PYTHON)." python3
	;;
overlays)
	command -v "$2" >/dev/null ||
		missing "The device-tree compiler $2 is not installed." device-tree-compiler
	;;
esac
