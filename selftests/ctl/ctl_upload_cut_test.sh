#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl upload, when it is cut and run again.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# cut_at PERCENT: the panel rejects the next block for good. The header comes first.
cut_at() {
	upload_setup
	sim fault data nak nth=$(($1 + 2)) count=10
	exits 1 "stopped at offset $(($1 * 1024)) of 102400" upload "$TMP/file"
	expect_eq 0 "$(sim get uploads)"
}

cut_at_the_end_of_the_batch() {
	upload_setup
	sim fault data nak nth=102 count=10
	exits 1 "the end of the batch" upload "$TMP/file"
}

cut_by_a_signal() {
	upload_setup --pace on
	spawn -d "$DEV" upload "$TMP/file"
	sim_wait get ymodem_bytes '>' 0
	exits 1 "busy in raw mode" page
	kill "$PID"
	reap 1
	expect_in "of 102400: interrupted" "$ERR"
	expect_eq 0 "$(sim get uploads)"
	sim set pace off
}

# One case for all, so that the driver's waits for the panels to restart overlap.
a_cut_upload_is_cancelled_and_rejoined() {
	for cut in 'cut_at 1' 'cut_at 50' 'cut_at 99' cut_at_the_end_of_the_batch cut_by_a_signal; do
		$cut
		sim_wait get cancels '>=' 1
		echo "$SIM $TTY" >>"$TMP/panels"
	done
	while read -r SIM TTY; do
		lcd_find
		expect_eq ymodem "$(sim get state)"
		sim clear
		expect_status 0 ctl upload "$TMP/file"
		expect_in "still waits for an upload" "$ERR"
		expect_eq 1 "$(sim get uploads)"
		arrived file
		reads state up
	done <"$TMP/panels"
}

a_lost_end_of_the_batch_is_sent_again() {
	upload_setup
	random_file file 100
	sim fault data lose nth=3
	ctl upload "$TMP/file" --timeout 2
	sim_wait get boots = 1
	expect_eq 1 "$(sim get faults)"
}

no_time_to_answer_starts_nothing() {
	upload_setup
	exits 1 "timeout: " upload "$TMP/file" --timeout 0
	nothing_was_sent
}

lcd_require
run_cases a_cut_upload_is_cancelled_and_rejoined a_lost_end_of_the_batch_is_sent_again \
	no_time_to_answer_starts_nothing
