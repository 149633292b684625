#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Installs the Debian packages that a target of make needs.
#
# Usage: install-packages.sh TARGET
set -eu

# What tinyoledctl is built with, and the fonts that it draws with
LIBRARIES='fonts-dejavu-core libdrm-dev libexif-dev libfreetype-dev libgif-dev libjpeg-dev
libnetpbm-dev libpng-dev libstb-dev pkgconf xfonts-base zlib1g-dev'
DEMO='cpio device-tree-compiler fonts-dejavu-core kmod make python3 python3-libfdt python3-pil
qemu-system-arm xz-utils'
TEST="bash-completion bc bison dt-schema flake8 flex gcc libc6-dev libelf-dev libssl-dev mypy perl
python3-pytest python3-pytest-xdist python3-typeshed shellcheck sparse yamllint python3-yaml git
libglpk-dev $LIBRARIES"
ARMHF='gcc-arm-linux-gnueabihf libc6-dev-armhf-cross'
TOOL="device-tree-compiler gcc libc6-dev make python3 $LIBRARIES"
DEB='build-essential debhelper dh-dkms'

fail() {
	printf '%s\n' "$@" >&2
	exit 1
}

# Prints the header packages for the running kernel, or in a chroot for each installed kernel.
headers() {
	releases=$(uname -r)
	if [ ! -d "${MODULES:=/lib/modules}/$releases" ] || ischroot -t 2>/dev/null; then
		releases=$(ls "$MODULES")
	fi
	for release in $releases; do
		case $(dpkg --print-architecture):$release in
		# The 32-bit OS ships these kernels too, but cannot build modules for them.
		armhf:*-rpi-v8* | armhf:*-rpi-2712) continue ;;
		*+rpt-rpi-*) "$(dirname "$0")/kernel-headers.sh" "$release" ;;
		esac
		# The headers of an older kernel may be gone from the archive.
		[ -e "$MODULES/$release/build" ] || {
			apt-get -qq update >&2 || true
			apt-cache pkgnames "linux-headers-$release" | grep -Fx "linux-headers-$release" || true
		}
	done
}

if [ "$(uname -m)" = aarch64 ]; then
	compiler=gcc library=libc6-dev amd64=gcc-x86-64-linux-gnu
else
	compiler=gcc-aarch64-linux-gnu library=libc6-dev-arm64-cross amd64=gcc
fi

# Debian's prebuilt modpost and objtool link against libelf.
case ${1-} in
demo) packages="$DEMO $compiler $library libelf1" ;;
check | test | soak | test-programs) packages="$DEMO $compiler $library $TEST" ;;
bench) packages="$DEMO $compiler $library $TEST $ARMHF" ;;
matrix) packages="$DEMO $compiler $library $TEST $ARMHF $amd64" ;;
test-install) packages="$DEMO $compiler $library $TEST lintian mmdebstrap qemu-user-static" ;;
deb) packages="$TOOL $DEB" ;;
install) packages="$TOOL dkms $(headers)" ;;
*)
	echo "Usage: $0 demo|check|test|soak|test-programs|bench|matrix|test-install|deb|install" >&2
	exit 2
	;;
esac

# Prints the names of the installed packages, and the names that they provide.
installed() {
	dpkg-query -W -f '${db:Status-Abbrev}, ${Package}, ${Provides},\n' | grep '^.i' |
		tr ',' '\n' | awk '{ print $1 }'
}

# shellcheck disable=SC2086 # a list of words
packages=$(printf '%s\n' $packages | sort -u)

if [ "$1" = install ] || [ "$1" = deb ]; then
	command -v apt-get >/dev/null || exit 0
elif ! grep -Eqs '^ID="?(debian|raspbian)"?$' "${OS_RELEASE:-/etc/os-release}"; then
	fail "'make $1' takes its programs and its arm64 kernel from Debian, and this is not Debian." \
		"Run it in a Debian 12 or 13 container or chroot. It installs these packages there:" \
		"$(echo "$packages" | xargs | fold -s -w 76 | sed 's/^/    /')"
fi

missing=$(echo "$packages" | grep -Fxv "$(installed | grep -Fx "$packages")" | xargs)
[ -n "$missing" ] || exit 0

sudo=
if [ "$(id -u)" != 0 ]; then
	command -v sudo >/dev/null ||
		fail "Packages are missing, and so is sudo. As root, run:" \
			"    apt-get install --no-install-recommends $missing"
	sudo=sudo
fi

apt_get() {
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Dpkg::Use-Pty=0 \
		-o DPkg::Lock::Timeout=300 ${sources:+-o "Dir::Etc::SourceList=$sources"} "$@"
}

# Adds the backports of the mirror in use, for this run only.
borrow_backports() {
	sources=$(mktemp)
	trap 'rm -f "$sources"' EXIT
	cat /etc/apt/sources.list >"$sources" 2>/dev/null || true
	# shellcheck disable=SC2016 # apt's own variables
	apt-get indextargets --format 'deb $(REPO_URI) $(CODENAME)-backports main' \
		'Label: Debian' 'Codename: trixie' | head -n 1 >>"$sources"
	apt_get update || true
}

echo "==> Installing $missing"
sources=
# Somebody else's broken source is no reason to stop, as long as Debian's answers.
apt_get update || true

# Debian 13 has dt-schema only in its backports.
if echo "$missing" | grep -q dt-schema && [ -z "$(apt-cache search '^dt-schema$')" ]; then
	borrow_backports
fi

# shellcheck disable=SC2086 # a list of words
apt_get install --yes --no-install-recommends $missing >/dev/null
