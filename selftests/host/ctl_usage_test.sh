#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The command line of smartlcdctl, as far as it needs no panel.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

SOURCE=$(dirname "$0")/../../tools/smartlcdctl

every_verb_has_help_and_a_manual_entry() {
	verbs=$(smartlcdctl --help | sed -n 's/^  \([a-z][a-z-]*\).*/\1/p' | uniq)
	expect_in "$(lines attach detach)" "$verbs"
	sed 's/\\-/-/g; s/\\f[BIR]//g' "$SOURCE/smartlcdctl.8" >"$TMP/manual"
	for verb in $verbs; do
		help=$(smartlcdctl "$verb" --help)
		expect_in "usage: smartlcdctl $verb" "$help"
		for word in "$verb" $(echo "$help" | grep -o -e '--[a-z][a-z0-9-]*' | sort -u); do
			grep -qw -e "$word" "$TMP/manual" || fail "the manual lacks $word"
		done
	done
	expect_eq "$(smartlcdctl get -h)" "$(smartlcdctl help get)"
}

the_version_is_the_package_s() {
	expect_eq "smartlcdctl $(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$SOURCE/../../dkms.conf")" \
		"$(smartlcdctl --version)"
}

wrong_usage_exits_2() {
	exits 2 "no verb"
	exits 2 "unknown verb 'atach'" atach
	exits 2 "missing argument" attach
	exits 2 "missing argument" draw line 1 2 3
	exits 2 "unknown option '--json'" get --json a
	exits 2 "--count needs a value" monitor --count
	exits 2 "--device needs a value" page -d
	exits 2 "--yes takes no value" format --yes=no
	exits 2 "use topway or mseries" attach /dev/null --protocol dwin
	exits 2 "for TOPWAY panels" attach /dev/null --protocol mseries --rtc
	exits 2 "for TOPWAY panels" attach /dev/null --protocol mseries --sentinel auto
	exits 2 "use none, even or odd" attach /dev/null --parity mark
	exits 2 "both need RTS" attach /dev/null --rs485 --crtscts
	exits 2 "'temp' is not VP=VALUE" set temp 5
	exits 2 "--bg does not apply to draw rect" draw rect 0 0 1 1 --bg 000000
}

a_password_argument_is_refused_unrepeated() {
	exits 2 "too many arguments" unlock Sesame
	expect_eq "$ERR" "${ERR#*Sesame}"
}

bad_values_exit_1_with_the_range() {
	exits 1 "page: '-1' is out of range; use 0 to 999" page -1
	exits 1 "page: '1.5' is not a whole number" page 1.5
	exits 1 "sentinel: '0x080001' is not an N16" attach /dev/null --sentinel 0x080001
	exits 1 "sentinel: '0x020000' is not an N16" attach /dev/null --sentinel 0x020000
	exits 1 "use 0 to 9" project 10
	exits 1 "not a multiple of 100" beep 150
	exits 1 "use 500 to 5000" beep --hz 1000,400
	exits 1 "use 1 to 254" beep --count 255
	exits 1 "use 0 to 630" touch-beep 640
	exits 1 "use RRGGBB" color fg num 0 0 fff
	exits 1 "that month has 28 days" clock set 2023-02-29T00:00:00
	exits 1 "2099-12-31T23:59:59" clock set 2100-01-01T00:00:00
	exits 1 "use 1 to 1" flash read 0x3ffff 2
	exits 1 "use 1 to 32" checksum "$(printf %033d 0)"
	exits 1 "use 0 to 4095" draw pixel 4096 0
	exits 1 "corners are reversed" draw rect 5 5 4 9
	exits 1 "236 bytes; use 1 to 235" draw text 0 0 "$(printf %0236d 0)"
	exits 1 "duty: '101'" pwm on 1 101
	exits 1 "not a time" monitor --timeout nan
	exits 1 "not a regular file" upload "$TMP"
	exits 1 "the same name" upload "$0" "$0"
}

a_failed_write_of_the_result_is_an_error() {
	echo 0x080000 | expect_status 1 sh -c 'smartlcdctl load --print - >/dev/full'
}

completes() {
	wanted_words=$1
	shift
	# shellcheck disable=SC2016 # for bash to expand
	expect_eq "$wanted_words" "$(bash -c '. "$0"; COMP_WORDS=(smartlcdctl "$@") COMP_CWORD=$#
		_smartlcdctl; echo "${COMPREPLY[*]}"' "$SOURCE/smartlcdctl.bash" "$@")"
}

bash_completes() {
	completes "touch touch-beep" -d 0 tou
	completes "--background --baud" attach /dev/null --ba
	completes "--rs485 --rtc" attach /dev/null --r
	completes "topway mseries" attach --protocol ''
	completes "link lost" monitor --type l
	completes "erase erase-icon" draw er
}

run_cases every_verb_has_help_and_a_manual_entry the_version_is_the_package_s \
	wrong_usage_exits_2 a_password_argument_is_refused_unrepeated \
	bad_values_exit_1_with_the_range a_failed_write_of_the_result_is_an_error bash_completes
