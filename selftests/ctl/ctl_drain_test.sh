#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# An orderly end: what was queued is delivered first, or is said to be lost.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# hold [SIMULATOR OPTION...]: a panel whose holder is PID.
hold() {
	sim_start "$@"
	spawn attach "$TTY"
	wait_for test -s "$TMP/out"
	lcd_find
	lcd_settle
}

# queue COUNT: every other N16, so that none merge. 2000 take two seconds.
queue() {
	# shellcheck disable=SC2046 # a list
	ctl set --async $(seq "$1" | awk '{ print 524288 + 4 * $1 "=" $1 }')
}

all_arrived() {
	expect_eq "$(seq -s ' 0 ' 2000)" "$(sim read 0x080004 3999)"
}

is_gone() {
	! lcd_find
}

detach_delivers_the_queue() {
	hold --pace on
	queue 2000
	expect_status 0 ctl detach
	expect_eq "" "$OUT$ERR"
	all_arrived
	reap 0
}

# stopped_by SIGNAL [SIMULATOR OPTION...]
stopped_by() {
	signal=$1
	shift
	hold --pace on "$@"
	queue 2000
	kill "-$signal" "$PID"
	reap 0
	expect_eq "" "$ERR"
	all_arrived
	is_gone
}

sigterm_delivers_the_queue() {
	stopped_by TERM
}

sigint_delivers_it_without_acks() {
	stopped_by INT --acks off
}

a_freeze_and_a_tone_end() {
	hold --pace on
	put panel/freeze 1
	smartlcdctl -d "$DEV" beep 200 --count endless >/dev/null 2>&1 9>&- &
	trap 'kill $! 2>/dev/null || true' EXIT
	sim_wait get buzzing = 1
	queue 2000
	ctl detach
	expect_eq "0 0" "$(sim get freeze buzzing)"
	all_arrived
}

a_silent_panel_loses_what_is_reported() {
	hold
	lcd_noisy
	sim set cable out
	queue 300
	expect_status 0 ctl detach
	expect_in "300 queued writes were not delivered" "$ERR"
	reap 0

	hold
	sim set cable out
	queue 1
	kill "$PID"
	reap 0
	expect_in "1 queued write was not delivered" "$ERR"
}

a_refused_write_is_reported() {
	hold --pace on
	sim fault frame nak code=3d nth=1999 count=100
	queue 2000
	expect_status 0 ctl detach
	expect_in "2 queued writes were not delivered" "$ERR"
}

lcd_require
run_cases detach_delivers_the_queue sigterm_delivers_the_queue sigint_delivers_it_without_acks \
	a_freeze_and_a_tone_end a_silent_panel_loses_what_is_reported a_refused_write_is_reported
