#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl baud, and attach --baud auto.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# search RATE [SIMULATOR OPTION...]: side by side, since that for the slowest takes a while.
search() {
	sim_start --baud "$@"
	smartlcdctl attach "$TTY" --baud auto --background >/dev/null 2>>"$TMP/said" 9>&- &
	echo "$1 $TTY $SIM" >>"$TMP/panels"
}

all_were_found() {
	while read -r rate TTY SIM; do
		lcd_find
		expect_eq "$rate up" "$(cat "$SYS/baud") $(cat "$SYS/state")"
		ctl set 0x020000="$rate"
		expect_eq "$rate" "$(sim read 0x020000)"
	done <"$TMP/panels"
}

auto_finds_every_rate() {
	for rate in 1200 2400 4800 9600 19200 38400 57600 115200; do
		search "$rate"
	done
	search 9600 --pace on
	search 4800 --pace on --acks off
	wait
	all_were_found
}

auto_goes_on_until_the_panel_is_on() {
	search 9600 --pace on --power off --boot-time 0 --acks off
	search 4800 --pace on --power off --boot-time 0
	wait
	expect_eq 2 "$(grep -c 'still trying each' "$TMP/said")"
	while read -r _ _ SIM; do
		sim set power on
	done <"$TMP/panels"
	WAIT_S=120
	while read -r _ TTY _; do
		lcd_find
		wait_for reads state up
	done <"$TMP/panels"
	all_were_found
}

both_ends_move() {
	lcd_setup
	lcd_noisy
	put timeout_ms 500
	exits 1 "use 1200, 2400" baud 14400
	exits 1 "add --touch" baud 9600
	nothing_was_sent
	sets 'baud touch_mode' '9600 key' baud 9600 --touch key
	sets 'baud touch_mode' '57600 key' baud 57600
	sim set baud-change ignore
	exits 1 "did not follow, so the line is back at 57600" baud 19200
	sets page 2 page 2
}

lcd_require
run_cases auto_finds_every_rate auto_goes_on_until_the_panel_is_on both_ends_move
