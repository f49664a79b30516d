# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for smartlcdctl. Verbs and options come from its own help.

# OPTION [DEVICE]
_smartlcdctl_option_values() {
	case $1 in
	-d | --device) smartlcdctl list | awk '{ print $1 } NF > 5 { print $6 }' ;;
	--persist) smartlcdctl list | awk 'NF > 5 { print $6 }' ;;
	--protocol) echo topway mseries ;;
	--baud) echo auto 1200 2400 4800 9600 19200 38400 57600 115200 ;;
	--parity) echo none even odd ;;
	--sentinel) echo auto none ;;
	--framing) echo auto basic length crc ;;
	--acks) echo auto on off ;;
	--pacing) echo auto pipelined single ;;
	--codepage) echo cp{437,737,852,860,863,865,866,874,932} cp125{0..8} gb2312 gbk euc-kr big5 ;;
	--touch) echo off down release key ;;
	--layer) echo display icon background erase-icon ;;
	--type) echo touch key switch vp page link reboot lost ;;
	--name) _smartlcdctl_arguments get 1 "$2" 2>/dev/null || true ;;
	*) return 1 ;;
	esac
}

# VERB POSITION DEVICE
_smartlcdctl_arguments() {
	case $1:$2 in
	:* | help:1) smartlcdctl --help | sed -n 's/^  \([a-z][a-z-]*\).*/\1/p' | uniq ;;
	get:* | delete:* | fill:1 | append:1 | bitmap:1 | backup:1 | restore:1 | preload:1)
		smartlcdctl ${3:+-d "$3"} vars | cut -d' ' -f1 ;;
	set:*) smartlcdctl ${3:+-d "$3"} vars | sed 's/ .*//; s/$/=/' ;;
	attach:1 | check:1) compgen -G '/dev/tty[A-Za-z]*' ;;
	detach:1) _smartlcdctl_option_values --device ;;
	baud:1) _smartlcdctl_option_values --baud | cut -d' ' -f2- ;;
	touch:1) _smartlcdctl_option_values --touch ;;
	codepage:1) _smartlcdctl_option_values --codepage ;;
	draw:1) echo text picture pixel line rect erase erase-icon ;;
	color:1) echo fg bg ;;
	color:2) echo str num ;;
	flash:1) echo read write ;;
	usrbin:1) echo read ;;
	clock:1) echo set ;;
	clock:2) echo now ;;
	beep:1) echo stop ;;
	sleep:1 | pwm:1) echo on off ;;
	esac
}

_smartlcdctl() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local i verb='' device='' position=0 words

	for ((i = 1; i < COMP_CWORD; i++)); do
		case ${COMP_WORDS[i]} in
		-d | --device) device=${COMP_WORDS[++i]} ;;
		-*) ;;
		*) verb=${verb:-${COMP_WORDS[i]}} position=$((position + 1)) ;;
		esac
	done
	if words=$(_smartlcdctl_option_values "$previous" "$device"); then
		:
	elif [[ $current == -* ]]; then
		words="--device --help --version"
		[[ -z $verb ]] ||
			words=$({ smartlcdctl "$verb" --help; echo --device --help; } 2>/dev/null |
				grep -o -e '--[a-z][a-z0-9-]*' | sort -u)
	elif [[ $previous != --load && $previous != --report && $previous != --replay ]]; then
		words=$(_smartlcdctl_arguments "$verb" "$position" "$device" 2>/dev/null)
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
	[[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace
}

complete -o default -F _smartlcdctl smartlcdctl
