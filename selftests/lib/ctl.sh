# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For the tests of smartlcdctl itself. Source lib.sh first.

# exits STATUS MESSAGE ARGUMENT...: smartlcdctl fails so, and prints no result.
exits() {
	exit_status=$1 message=$2
	shift 2
	[ -z "${DEV-}" ] || set -- -d "$DEV" "$@"
	expect_status "$exit_status" smartlcdctl "$@"
	expect_in "$message" "$ERR"
	expect_eq "" "$OUT"
}

# lines LINE...: joins them, to compare with a command's output.
lines() {
	printf '%s\n' "$@"
}

# define DEFINITION...
define() {
	lines "$@" | ctl load -
}

# sets 'STATE...' VALUE ARGUMENT...: the verb leaves the simulator in this state.
sets() {
	state_names=$1 state_value=$2
	shift 2
	ctl "$@"
	expect_eq "$state_value" "$(sim get "$state_names")"
}

# spawn ARGUMENT...: start smartlcdctl, with its output in TMP/out and TMP/err. Sets PID.
spawn() {
	: >"$TMP/out"
	: >"$TMP/err"
	smartlcdctl "$@" >"$TMP/out" 2>"$TMP/err" 9>&- &
	PID=$!
}

# reap STATUS: wait for what was spawned. Sets OUT and ERR.
# shellcheck disable=SC2034 # for the caller
reap() {
	reaped=0
	wait "$PID" || reaped=$?
	OUT=$(cat "$TMP/out") ERR=$(cat "$TMP/err")
	[ "$reaped" = "$1" ] || fail "status $reaped, not $1: $OUT $ERR"
}

# watch_events OPTION...: spawn a monitor and wait until it listens.
watch_events() {
	spawn -d "$DEV" monitor --banner --timeout "$WAIT_S" "$@"
	wait_for grep -q monitoring "$TMP/err"
}

# The JSON that was printed, less what differs from run to run.
json_events() {
	sed 's/,"seq":[0-9]*,"time":[0-9]*\.[0-9]*}$/}/' "$TMP/out"
}

# shows_progress 'ARGUMENTS': on a terminal, smartlcdctl's bar reaches its end.
shows_progress() {
	command -v script >/dev/null || skip "no script"
	shown=$(script -qec "smartlcdctl -d $DEV $1" /dev/null </dev/null)
	expect_in "[####################] 100%" "$shown"
	expect_in "kB/s   0:00 left" "$shown"
}

# random_file NAME BYTES
random_file() {
	head -c "$2" /dev/urandom >"$TMP/$1"
}

nothing_was_sent() {
	expect_eq 0 "$(sim get rx_bytes)"
}

# A static smartlcdctl on a small system has no converters.
need_iconv() {
	printf '\377\376#\0' | smartlcdctl load --print - >/dev/null 2>&1 || skip "no iconv modules"
}

# upload_setup [SIMULATOR OPTION...]: a panel, and TMP/file of 100 blocks to send to it.
upload_setup() {
	lcd_setup --ymodem-poll 300 "$@"
	lcd_noisy
	put timeout_ms 500
	random_file file 102400
}

# arrived NAME: the simulator's drive holds TMP/NAME.
arrived() {
	sim file-save "$1" "$TMP/arrived"
	cmp "$TMP/$1" "$TMP/arrived"
}
