#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl attach --persist, and what detach and the others make of such a panel.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"
# shellcheck source=../lib/persist.sh
. "$(dirname "$0")/../lib/persist.sh"

# A pty's own name may soon be another test's, so the holder is given a link.
plug() {
	sim_start "$@"
	ln -sf "$TTY" "$TMP/port"
}

unplug() {
	rm "$TMP/port"
	sim quit
	wait_for reads tty ''
}

the_link_is_followed_afresh() {
	plug
	echo 'temp 0x080000 decimals=1' >"$TMP/map"
	hold "$TMP/port" --load "$TMP/map"
	smartlcdctl -d "$NAME" set temp=23.5
	ctl page 3
	smartlcdctl -d "$NAME" monitor --banner --timeout 90 >"$TMP/events" 2>&1 9>&- &
	wait_for test -s "$TMP/events"
	exec 8<"$TTY"
	old=$TTY

	unplug
	reads state down
	exits 1 'down' get temp
	expect_in 'no line' "$(ctl status)"
	expect_eq "${DEV##*/} - topway 115200 down $NAME" \
		"$(smartlcdctl list | grep "$NAME" | tr -s ' ')"

	plug
	[ "$TTY" != "$old" ]
	sim_wait read 0x080000 = 235
	sim_wait get page = 3
	reads tty "${TTY#/dev/}"
	ctl touch key
	sim key down 3 2
	wait_for grep -q 'key down page=3 key=2' "$TMP/events"
	smartlcdctl detach "$NAME"
	reap 0
	is_ended
}

a_stopped_or_killed_holder_is_replaced() {
	plug
	hold "$TMP/port" --sentinel auto
	first=$DEV sentinel=$(cat "$SYS/sentinel")
	put new_vp 'count 0x080002 async'
	for signal in TERM:0 KILL:137; do
		kill "-${signal%:*}" "$PID"
		reap "${signal#*:}"
		reads state down
		put vp/count "1${signal#*:}"
		hold "$TMP/port" --sentinel auto
		expect_eq "$first" "$DEV"
		sim_wait read 0x080002 = "1${signal#*:}"
		reads sentinel "$sentinel"
	done
}

detach_needs_no_holder() {
	plug
	hold "$TMP/port"
	put new_vp 'count 0x080002 async'
	kill -KILL "$PID"
	reap 137
	put vp/count 1
	expect_status 0 smartlcdctl -d "$NAME" detach
	expect_in '1 queued write was not delivered' "$ERR"
	is_ended
	lcd_attach
}

detach_ends_a_holder_that_waits() {
	plug
	hold "$TMP/port"
	unplug
	smartlcdctl detach "$NAME"
	is_ended
	reap 0
}

detach_puts_the_line_back() {
	plug
	stty -F "$TTY" 9600 icrnl
	before=$(stty -F "$TTY" -g)
	hold "$TMP/port"
	smartlcdctl detach "$TTY"
	is_ended
	expect_eq "$before" "$(stty -F "$TTY" -g)"
	reap 0
}

a_new_holder_waits_for_a_port_that_is_away() {
	plug
	hold "$TMP/port"
	unplug
	kill "$PID"
	reap 0
	(cd "$TMP" && smartlcdctl attach ./port --persist "$NAME" --background 9>&-)
	plug
	wait_for reads state up
}

a_holder_that_waits_gives_way() {
	plug
	hold "$TMP/port"
	unplug
	sim_start
	ln -s "$TTY" "$TMP/other"
	smartlcdctl attach "$TMP/other" --persist "$NAME" --background 9>&-
	reap 0
	expect_in "taken over on ${TTY#/dev/}" "$ERR"
}

the_rate_is_searched_for_again() {
	plug --baud 9600
	hold "$TMP/port" --baud auto
	unplug
	plug --baud 115200
	wait_for reads state up
	reads baud 115200
}

a_changed_map_replaces_the_old_one() {
	plug
	echo 'temp 0x080000' >"$TMP/map"
	hold "$TMP/port" --load "$TMP/map"
	kill "$PID"
	reap 0
	echo 'temp 0x080002' >"$TMP/map"
	hold "$TMP/port" --load "$TMP/map"
	put vp/temp 4
	expect_eq 4 "$(sim read 0x080002)"
}

mistakes_are_named() {
	for bad in '' 1st 'a b' ../x abcdefghijklmnopqrstuvwxyz123456; do
		exits 1 'is not a letter and then up to 30' attach x --persist "$bad" --dry-run
	done
	exits 1 "a device's number" attach x --persist smartlcd1 --dry-run
	exits 1 'No such file' attach "$TMP/port" --persist "$NAME"

	plug
	hold "$TMP/port"
	DEV=
	sim_start
	exits 1 "$NAME: the name is in use, by ${SYS##*/}" attach "$TTY" --persist "$NAME"
	kill "$PID"
	reap 0
	exits 1 'speaks topway, not mseries' attach "$TTY" --persist "$NAME" --protocol mseries
	nothing_was_sent
}

# It fails at the last step, printing the device's path.
a_failed_start_leaves_no_panel() {
	plug --protocol mseries
	trap 'smartlcdctl detach "$NAME" 2>/dev/null || true' EXIT
	! smartlcdctl attach "$TTY" --persist "$NAME" --protocol mseries >/dev/full ||
		fail 'the attach worked'
	exits 1 "$NAME" -d "$NAME" status
}

lcd_require
run_cases the_link_is_followed_afresh a_stopped_or_killed_holder_is_replaced \
	detach_needs_no_holder detach_ends_a_holder_that_waits detach_puts_the_line_back \
	a_new_holder_waits_for_a_port_that_is_away a_holder_that_waits_gives_way \
	the_rate_is_searched_for_again a_changed_map_replaces_the_old_one mistakes_are_named \
	a_failed_start_leaves_no_panel
