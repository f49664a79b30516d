#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What smartlcdctl attach makes of a port that is shared, or cannot do what is asked.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# rival NAME: a process of that name holds TTY open. Sets RIVAL.
rival() {
	# shellcheck disable=SC2016 # for that shell to expand
	sh -c 'printf %s "$0" >/proc/self/comm; exec 3<"$1"; : >"$2"; while sleep 1 3<&-; do :; done' \
		"$1" "$TTY" "$TMP/$1" 9>&- &
	RIVAL=$! rivals="${rivals-} $!"
	trap 'kill $rivals' EXIT
	wait_for test -e "$TMP/$1"
}

dev_may_be_left_out() {
	sim_start
	smartlcdctl attach "${TTY#/dev/}" --background 9>&-
	lcd_find
	reads state up
	exits 1 "ttyNone: No such file" attach ttyNone
}

other_users_are_named_but_not_refused() {
	sim_start
	rival agetty
	getty=$RIVAL
	rival minicom
	lcd_attach
	said=$(cat "$TMP/attach.log")
	expect_in "agetty (pid $getty) has it open; run 'systemctl mask --now serial-getty@" "$said"
	expect_in "minicom (pid $RIVAL) has it open; stop it" "$said"
	expect_eq 2 "$(grep -c 'has it open' "$TMP/attach.log")"
	reads state up
}

flow_control_that_cannot_work_is_a_warning() {
	sim_start
	lcd_attach --crtscts
	expect_in "no hardware flow control" "$(cat "$TMP/attach.log")"
	reads state up
}

parity_and_rs485_that_cannot_work_are_refused() {
	sim_start
	before=$(stty -F "$TTY" -g)
	exits 1 "cannot do even parity" attach "$TTY" --background --parity even
	exits 1 "no RS-485 mode" attach "$TTY" --background --rs485
	expect_eq "$before" "$(stty -F "$TTY" -g)"
	nothing_was_sent
}

stty_changes_nothing() {
	lcd_setup
	lcd_noisy
	before=$(stty -F "$TTY" -g)
	for setting in 9600 crtscts -inpck sane; do
		expect_status 1 stty -F "$TTY" "$setting"
		expect_in busy "$ERR"
	done
	sets page 2 page 2

	put timeout_ms 200
	sim set cable out
	exits 1 "" page 3
	wait_for reads state down
	expect_status 1 stty -F "$TTY" 9600
	expect_eq "$before" "$(stty -F "$TTY" -g)"
	sim set cable in
	wait_for reads state up
}

# Nobody else could set the rate, once the program that attached the line has gone.
stty_may_find_the_rate_of_an_orphaned_line() {
	sim_start --baud 57600
	spawn attach "$TTY"
	wait_for test -s "$TMP/out"
	lcd_find
	kill -9 "$PID"
	reap 137
	wait_for stty -F "$TTY" 57600
	wait_for reads state up
	expect_status 1 stty -F "$TTY" 9600
}

lcd_require
run_cases stty_changes_nothing stty_may_find_the_rate_of_an_orphaned_line \
	dev_may_be_left_out other_users_are_named_but_not_refused \
	flow_control_that_cannot_work_is_a_warning parity_and_rs485_that_cannot_work_are_refused
