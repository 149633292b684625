# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Completion of tinyoledctl for bash. It needs the package bash-completion.

_tinyoledctl_offer() {
	mapfile -t COMPREPLY < <(compgen -W "$*" -- "$cur")
}

# Offers the names of the files that are given, without the prefix $1 and without a suffix.
_tinyoledctl_offer_names() {
	local prefix=$1 path names=()

	for path in "${@:2}"; do
		[[ -e $path ]] && names+=("${path##*/"$prefix"}")
	done
	names=("${names[@]%.?tf}")
	_tinyoledctl_offer "${names[@]%.pcf.gz}"
}

_tinyoledctl_value() {
	case $1 in
	-d | --display) _tinyoledctl_offer_names "" /sys/bus/{i2c,spi,serial}/drivers/tinyoled-*/*[0-9]* ;;
	--address) _tinyoledctl_offer 0x3c 0x3d ;;
	--align) _tinyoledctl_offer left center right ;;
	--bus) _tinyoledctl_offer_names i2c- /sys/bus/i2c/devices/i2c-* ;;
	--config | --file) _filedir ;;
	--font)
		if [[ $command == console ]]; then
			_tinyoledctl_offer 4x6 8x8
		elif [[ $cur == [./~]* ]]; then
			_filedir
		else
			_tinyoledctl_offer_names "" /usr/share/fonts/*/*/{*.?tf,[1-9]{,?}x{?,??}.pcf.gz}
		fi
		;;
	esac
}

# Without a module, "attach" changes nothing and lists their names.
_tinyoledctl_module() {
	_tinyoledctl_offer "$("$1" attach 2>&1 | sed -n 's/.* with I2C://p')"
}

_tinyoledctl_setting() {
	local name=${cur%%=*}

	if [[ $cur != *=* ]]; then
		_tinyoledctl_offer {brightness,console,dither,grays,invert,scroll,scroll_reversed}= \
			{idle,refresh,shift}_seconds=
		compopt -o nospace 2>/dev/null
		return
	fi

	cur=${cur#*=}
	case $name in
	console) _tinyoledctl_offer auto share off ;;
	dither) _tinyoledctl_offer none ordered ;;
	grays) _tinyoledctl_offer default ;;
	invert | scroll_reversed) _tinyoledctl_offer 0 1 ;;
	scroll) _tinyoledctl_offer rows none all ;;
	esac
}

_tinyoledctl() {
	local cur prev words cword command i
	local valued='^(-d|--(address|align|bus|config|display|file|font|interval|seconds|size|tty))$'
	local -A options=(
		[attach]='--address --bus'
		[checkup]='--config --display'
		[clear]='--display'
		[console]='--display --font --tty'
		[detach]='--address --bus --display'
		[detect]='--bus --overlay'
		[doctor]='--config'
		[list]='--json'
		[off]='--display'
		[on]='--display'
		[pattern]='--display --seconds'
		[report]='--config'
		[restore]='--display --file'
		[screenshot]='--display'
		[send]='--display'
		[set]='--display --file --save'
		[show]='--display --no-dither --once'
		[status]='--display --interval --once'
		[text]='--align --display --font --size'
	)

	_init_completion -n = || return

	for ((i = 1; i < cword; i++)); do
		if [[ ${words[i]} =~ $valued ]]; then
			((i++))
		elif [[ ${words[i]} != -* ]]; then
			command=${command:-${words[i]}}
		fi
	done

	if [[ $cur == --*=* ]]; then
		prev=${cur%%=*} cur=${cur#*=}
	fi

	if [[ $prev =~ $valued ]]; then
		_tinyoledctl_value "$prev"
	elif [[ -z $command && $cur == -* ]]; then
		_tinyoledctl_offer --display --help --version
	elif [[ -z $command ]]; then
		_tinyoledctl_offer "${!options[@]}"
	elif [[ $cur == -* ]]; then
		_tinyoledctl_offer "${options[$command]}"
	else
		case $command in
		attach) _tinyoledctl_module "${words[0]}" ;;
		console) _tinyoledctl_offer on off ;;
		screenshot) _filedir png ;;
		set) _tinyoledctl_setting ;;
		show) _filedir '@(bmp|gif|jp?(e)g|p[abgnp]m|png)' ;;
		esac
	fi
}

complete -F _tinyoledctl tinyoledctl
