#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl upload, when the panel has given up waiting.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

a_dead_end_needs_a_power_cycle() {
	upload_setup --pace on
	spawn -d "$DEV" upload "$TMP/file" --timeout 2
	sim_wait get ymodem_bytes '>' 0
	sim set ymodem-timeout 1
	sim_wait get state = dead
	reap 1
	expect_in "of 102400: the panel stopped answering" "$ERR"
	exits 1 "power-cycle" upload "$TMP/file" --timeout 0.5
	sim reboot
	wait_for reads state up
}

lcd_require
run_cases a_dead_end_needs_a_power_cycle
