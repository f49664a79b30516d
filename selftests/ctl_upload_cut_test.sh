#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl upload, when it is cut and run again.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=lib/lib.sh
. "$(dirname "$0")/lib/lib.sh"
# shellcheck source=lib/ctl.sh
. "$(dirname "$0")/lib/ctl.sh"

rejoin() {
	expect_eq "ymodem 0" "$(sim get state uploads)"
	expect_status 0 ctl upload "$TMP/file"
	expect_in "still waits for an upload" "$ERR"
	arrived file
	reads state up
}

# cut_at PERCENT: the panel rejects the next block for good. The header comes first.
cut_at() {
	upload_setup
	sim fault data nak nth=$(($1 + 2)) count=10
	exits 1 "stopped at offset $(($1 * 1024)) of 102400" upload "$TMP/file"
	sim_wait get cancels '>=' 1
	rejoin
}

a_signal_cancels() {
	upload_setup --pace on
	spawn -d "$DEV" upload "$TMP/file"
	sim_wait get ymodem_bytes '>' 0
	exits 1 "busy in raw mode" page
	kill "$PID"
	reap 1
	expect_in "of 102400: interrupted" "$ERR"
	sim_wait get cancels '>=' 1
	sim set pace off
	rejoin
}

a_dead_end_needs_a_power_cycle() {
	upload_setup --ymodem-timeout 2000
	sim fault data lose nth=4 count=3
	exits 1 "offset 2048 of 102400: the panel stopped answering" upload "$TMP/file" --timeout 1.5
	sim_wait get state = dead
	exits 1 "power-cycle" upload "$TMP/file" --timeout 0.5
	sim reboot
	wait_for reads state up
}

lcd_require
run_cases 'cut_at 1' 'cut_at 50' 'cut_at 99' a_signal_cancels a_dead_end_needs_a_power_cycle
