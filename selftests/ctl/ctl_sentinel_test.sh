#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl attach --sentinel.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

an_address_is_marked_and_shows_a_reboot() {
	sim_start
	lcd_attach --sentinel 0x080100
	reads sentinel 0x080100
	ctl set 0x080000=7
	sim set boot-time 0
	sim clear
	sim reboot
	sim_wait get boots = 1
	sim_wait read 0x080000 = 7
}

auto_passes_what_is_used_and_keeps_its_choice() {
	sim_start
	sim write 0x08fdfc 9
	echo 'mine 0x08fdfe' >"$TMP/map"
	for _ in first again; do
		lcd_attach --sentinel auto --load "$TMP/map"
		expect_eq 0x08fdfa "$(cat "$SYS/sentinel")"
		ctl detach
	done
	expect_eq "9 0" "$(sim read 0x08fdfc 2)"
}

both_wait_for_a_panel_that_is_off() {
	for sentinel in auto:0x08fdfe 0x080100:0x080100; do
		sim_start --power off
		lcd_attach --sentinel "${sentinel%:*}"
		sim set power on
		sim_wait read "${sentinel#*:}" '!=' 0
		reads sentinel "${sentinel#*:}"
	done
}

auto_does_without_if_nothing_is_blank() {
	sim_start
	# shellcheck disable=SC2046 # one value each
	sim write 0x08fd80 $(seq 64)
	lcd_attach --sentinel auto
	expect_in "no blank N16 was found" "$(cat "$TMP/attach.log")"
	reads sentinel none
}

lcd_require
run_cases an_address_is_marked_and_shows_a_reboot auto_passes_what_is_used_and_keeps_its_choice \
	both_wait_for_a_panel_that_is_off auto_does_without_if_nothing_is_blank
