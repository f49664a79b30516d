#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl attach, detach, list and status.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

hold() {
	spawn attach "$TTY" "$@"
	wait_for test -s "$TMP/out"
	lcd_find
}

is_gone() {
	! lcd_find
}

sigterm_restores_the_line() {
	sim_start
	stty -F "$TTY" 9600 icrnl
	before=$(stty -F "$TTY" -g)
	hold
	reads state up
	expect_eq "$DEV" "$(cat "$TMP/out")"
	kill "$PID"
	reap 0
	is_gone
	expect_eq "$before" "$(stty -F "$TTY" -g)"
}

detach_ends_the_holder() {
	sim_start
	before=$(stty -F "$TTY" -g)
	hold --framing basic
	expect_status 1 smartlcdctl attach "$TTY"
	expect_in "already attached" "$ERR"
	ctl detach
	expect_eq "$before" "$(stty -F "$TTY" -g)"
	lcd_attach
	reap 0
	reads state up
}

detach_ends_a_search_for_the_rate() {
	sim_start --power off
	spawn attach "$TTY" --baud auto
	wait_for lcd_find
	wait_for eval '! reads baud 115200'
	ctl detach
	reap 0
}

hangup_is_a_failure() {
	sim_start
	hold
	# While the pty is open, no other test's panel can come to have its name.
	exec 8<"$TTY"
	sim hangup >/dev/null
	reap 1
	expect_in "hung up" "$ERR"
	is_gone
}

detach_clears_up_after_a_killed_holder() {
	sim_start
	hold
	kill -9 "$PID"
	reap 137
	smartlcdctl detach "$TTY"
	is_gone
}

# The substitution would never end if the holder kept our pipe.
background_returns_with_the_map_loaded() {
	sim_start --framing crc
	echo 'temp 0x080000 decimals=1' >"$TMP/map"
	said=$(smartlcdctl attach "$TTY" --background --framing crc --load "$TMP/map" 2>&1 9>&-)
	lcd_find
	expect_eq "$DEV" "$said"
	put vp/temp 23.5
	expect_eq "235 0 0" "$(sim read 0x080000) $(sim get malformed stray)"
}

a_failed_attach_leaves_nothing() {
	sim_start
	exits 1 "/dev/null: not a tty" attach /dev/null --background
	lines 'a 0x080000' 'b 0x080001' >"$TMP/map"
	exits 1 "map:2: b: the address must be" attach "$TTY" --background --load "$TMP/map"
	nothing_was_sent
	echo 'title text x=1 y=1' >"$TMP/map"
	exits 1 "map:1: title" attach "$TTY" --background --load "$TMP/map"
	nothing_was_sent
	is_gone
}

a_kernel_without_the_class_is_named() {
	[ ! -d /sys/class/rtc ] || skip "the kernel has RTCs"
	sim_start
	exits 1 "this kernel lacks" attach "$TTY" --background --rtc
}

a_user_is_told_to_be_root() {
	setpriv --reuid=65534 true 2>/dev/null || skip "no setpriv"
	sim_start
	chmod 666 "$TTY"
	before=$(stty -F "$TTY" -g)
	expect_status 1 setpriv --reuid=65534 smartlcdctl attach "$TTY" --background
	expect_in "attaching needs root" "$ERR"
	expect_eq "$before" "$(stty -F "$TTY" -g)"
}

a_silent_panel_is_a_warning() {
	sim_start --power off
	lcd_attach
	expect_in "no panel answers" "$(cat "$TMP/attach.log")"
	expect_in "Not one byte has arrived" "$(ctl status)"
	exits 1 "the link is down" page 1
	sim set power on
	wait_for reads state up
}

readiness_is_announced() {
	command -v socat >/dev/null || skip "no socat"
	sim_start
	timeout "$WAIT_S" socat -u "UNIX-RECVFROM:$TMP/notify" "CREATE:$TMP/heard" 9>&- &
	wait_for test -S "$TMP/notify"
	export NOTIFY_SOCKET="$TMP/notify"
	hold
	wait_for grep -qsx READY=1 "$TMP/heard"
}

every_way_to_name_a_panel() {
	lcd_setup --firmware first
	first=$DEV
	lcd_setup --firmware second
	ln -s "$DEV" "$TMP/link"
	for device in "$DEV" "$TMP/link" "${DEV#/dev/}" "${DEV#/dev/smartlcd}" "$TTY"; do
		expect_eq second "$(smartlcdctl -d "$device" version)"
	done
	expect_eq first "$(smartlcdctl version --device="$first")"
	expect_in "${DEV#/dev/} $TTY topway 115200 up" "$(smartlcdctl list | tr -s ' ')"
	expect_in "firmware: second" "$(ctl status | tr -s ' ')"
	DEV=
	exits 2 "choose one with -d" version
	exits 1 "not a panel" -d /dev/null version
	exits 1 "no such panel" -d 99999 version
}

plain_ldattach_works() {
	command -v ldattach >/dev/null || skip "no ldattach"
	sim_start
	ldattach --debug -s 115200 29 "$TTY" >/dev/null 2>&1 9>&- &
	trap 'kill $!' EXIT
	wait_for lcd_find
	ctl set 0x080000=7
	expect_eq 7 "$(sim read 0x080000)"
	ctl detach
	is_gone
}

lcd_require
run_cases sigterm_restores_the_line detach_ends_the_holder hangup_is_a_failure \
	detach_clears_up_after_a_killed_holder background_returns_with_the_map_loaded \
	a_failed_attach_leaves_nothing a_silent_panel_is_a_warning readiness_is_announced \
	a_user_is_told_to_be_root every_way_to_name_a_panel plain_ldattach_works \
	detach_ends_a_search_for_the_rate a_kernel_without_the_class_is_named
