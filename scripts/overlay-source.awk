# SPDX-License-Identifier: GPL-2.0-only
#
# Prints the source of an overlay, or the names of all overlays if none is given.
#
# Usage: awk -f overlay-source.awk [-v overlay=NAME] catalogue/modules/*.toml
#
# This is no TOML parser. It reads the keys "compatible", "groups", "hertz" and
# "default_hertz" and the headings [buses.BUS], and each must stand on one line. The Python
# package in scripts/catalogue refuses an entry that spells them in another way.

function include(list,    names, count, i) {
	count = split(list, names, "\"")
	for (i = 2; i < count; i += 2)
		printf "/include/ \"%s.dtsi\"\n", names[i]
}

FNR == 1 {
	module = FILENAME
	sub(/^.*\//, "", module)
	sub(/\.toml$/, "", module)
	table = "top"
}

/^\[/ {
	table = $1
}

/^\[buses\.[a-z0-9]+\]$/ {
	bus = substr($1, 8, length($1) - 8)
	name = "tinyoled-" module "-" bus
	if (overlay == "")
		print name
	if (name == overlay) {
		chosen_module = module
		chosen_bus = bus
	}
}

$2 == "=" {
	values[module, table, $1] = substr($0, index($0, "=") + 2)
}

END {
	if (overlay == "")
		exit
	if (chosen_module == "") {
		print "The catalogue has no overlay " overlay "." > "/dev/stderr"
		exit 1
	}

	table = "[buses." chosen_bus "]"
	print "/dts-v1/;\n/plugin/;\n"
	include("\"" chosen_bus "\", \"picture\"")
	include(values[chosen_module, table, "groups"])
	include(values[chosen_module, "top", "groups"])

	print "\n&tinyoled_display {"
	print "\tcompatible = " values[chosen_module, "top", "compatible"] ";"
	clock = (chosen_module, table, "default_hertz") in values ? "default_hertz" : "hertz"
	if (chosen_bus == "spi")
		print "\tspi-max-frequency = <" values[chosen_module, table, clock] ">;"
	print "};"
}
