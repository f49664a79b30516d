#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# attach --pacing, and what status says of the panel and the line.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# shown NAME: its value in the status.
shown() {
	ctl status | sed -n "s/^$1: *//p"
}

pacing_reaches_the_driver() {
	for pacing in auto pipelined single; do
		sim_start
		lcd_attach --pacing "$pacing"
		reads pacing "$pacing"
		expect_eq "$pacing" "$(shown pacing)"
	done
	lcd_settle
	ctl set 0x080000=1 0x080002=2 0x080004=3
	expect_eq 3 "$(sim log | tr ' ' '\n' | grep -c ^aa3d)"

	sim_start --protocol mseries
	lcd_attach --protocol mseries --pacing single
	reads pacing single
	DEV=''
	exits 2 "use auto, pipelined or single" attach "$TTY" --pacing fast
}

status_names_what_was_learnt() {
	lcd_setup
	expect_eq "auto none" "$(shown pacing) $(shown quirks)"

	lcd_setup --quirk echo --quirk no-successive-read=refuse --quirk no-successive-write=refuse
	lcd_noisy
	ctl set 0x080000=1 0x080002=2 0x080004=3
	ctl get 0x080000 0x080002 0x080004
	expect_eq "no-successive-read no-successive-write echo" "$(shown quirks)"
	reads quirks "$(shown quirks)"

	lcd_setup --protocol mseries --quirk no-nak
	expect_eq no-nak "$(shown quirks)"
}

an_event_without_its_header_is_counted() {
	lcd_setup
	before=$(shown stray_bytes)
	sim send 7300010002cc33c33c
	wait_for reads stats/stray_bytes $((before + 9))
	expect_eq $((before + 9)) "$(shown stray_bytes)"
}

lcd_require
run_cases pacing_reaches_the_driver status_names_what_was_learnt \
	an_event_without_its_header_is_counted
