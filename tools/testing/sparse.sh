#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs sparse as kbuild's CHECK, and remembers which files were clean.
#
# kbuild remakes an object whenever its source, a header or a flag changes. So a
# clean result holds for as long as its stamp is newer than the object.

for source; do :; done
object=${source%.c}.o
stamp=${source%.c}.sparse
version=$(sparse --version)

# sparse cannot parse the compiler's NEON header.
case $source in
*-neon.c) exit 0 ;;
esac

if [ -n "$(find "$stamp" -newer "$object" 2>/dev/null)" ] && [ "$(cat "$stamp")" = "$version" ]; then
	exit 0
fi

findings=$(sparse "$@" 2>&1)
status=$?
if [ -n "$findings" ]; then
	printf '%s\n' "$findings" >&2
elif [ $status = 0 ]; then
	echo "$version" >"$stamp"
fi
exit $status
