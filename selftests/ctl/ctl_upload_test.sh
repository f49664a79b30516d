#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl upload, when it succeeds.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# The long file takes the block number past 255; the others end in each kind of block.
make_batch() {
	random_file long 270000
	random_file short 1152
	random_file empty 0
}

a_batch_arrives_and_the_link_returns() {
	upload_setup --framing crc --ymodem-eots 3
	make_batch
	expect_status 0 ctl upload "$TMP/long" "$TMP/short" "$TMP/empty"
	expect_eq "" "$ERR"
	reads state up
	for file in long short empty; do
		arrived "$file"
	done
	sets page 4 page 4
}

damaged_blocks_are_sent_again() {
	upload_setup
	sim fault data corrupt nth=5 count=2 offset=500
	sim fault ack lose code=96 nth=30
	ctl upload "$TMP/file" --timeout 2
	arrived file
	expect_eq 3 "$(sim get faults)"
}

# Both copies of the block are acknowledged, and the second ACK is not the next block's.
a_late_ack_does_not_skew_the_rest() {
	upload_setup --pace on --ymodem-poll 600
	ctl baud 9600 --touch key
	random_file file 3072
	# The first block's ACK comes while its copy is on the wire, and the last block is refused.
	sim fault ack late code=96 nth=5 ms=2500
	sim fault data nak nth=5
	ctl upload "$TMP/file" --timeout 2
	arrived file
}

# TMP/file and another file files arrive, and the panel restarts.
quirky() {
	random_file other 10
	ctl upload "$TMP/file" "$TMP/other"
	arrived file
	arrived other
	expect_eq "2 running" "$(sim get uploads state)"
	sim_wait get boots '>=' 1
	reads state up
}

a_panel_that_waits_is_reset() {
	upload_setup --framing crc --quirk reset-after-upload --quirk eot-answer=c
	quirky
}

# It was left in an upload before it was attached.
a_panel_of_unknown_framing_is_reset() {
	sim_start --ymodem-poll 300 --quirk reset-after-upload --quirk eot-answer=none
	printf '\252\226\125\252\132\245\314\063\303\074' >"$TTY"
	sim_wait get state = ymodem
	lcd_attach
	reads framing auto
	random_file file 2000
	quirky
}

# The file is all ACKs, and the panel refuses its first block.
an_echo_is_no_answer() {
	upload_setup --quirk echo
	head -c 3000 /dev/zero | tr '\0' '\6' >"$TMP/file"
	sim fault data nak nth=2
	quirky
}

a_terminal_gets_progress() {
	upload_setup
	shows_progress "upload $TMP/file"
}

# The driver's probes would confuse rb, so it starts once the line is raw.
lrzsz_receives_a_batch() {
	{ command -v rb && command -v socat; } >/dev/null || skip "no rb or socat"
	make_batch
	mkdir "$TMP/received"
	TTY=$TMP/host
	timeout 300 socat "PTY,link=$TTY,rawer" "PTY,link=$TMP/far,rawer" 9>&- &
	relay=$!
	trap 'kill $relay' EXIT
	wait_for test -e "$TMP/far"
	exec 3<>"$TMP/far"
	TTY=$(readlink "$TTY")
	lcd_attach
	spawn -d "$DEV" upload "$TMP/long" "$TMP/short" "$TMP/empty"
	wait_for reads state raw
	dd if="$TMP/far" iflag=nonblock of=/dev/null 2>/dev/null || true
	(cd "$TMP/received" && timeout 300 rb -q <&3 >&3)
	# No panel will come back, so do not wait for one.
	wait_for eval '! reads state raw'
	kill "$PID"
	reap 0
	for file in long short empty; do
		cmp "$TMP/$file" "$TMP/received/$file"
	done
}

lcd_require
run_cases a_batch_arrives_and_the_link_returns damaged_blocks_are_sent_again \
	a_late_ack_does_not_skew_the_rest a_terminal_gets_progress lrzsz_receives_a_batch \
	a_panel_that_waits_is_reset a_panel_of_unknown_framing_is_reset an_echo_is_no_answer
