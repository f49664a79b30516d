#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The verbs of smartlcdctl that configure a TOPWAY panel.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

settings_arrive() {
	lcd_setup --framing length
	sets page 999 page 999
	sets brightness 40 brightness 40
	sets 'screensaver_timeout screensaver_brightness' '300 25' screensaver 300 25
	exits 1 "use 0 to the backlight's" screensaver 300 41
	sets touch_mode release touch release
	sets touch_beep 5 touch-beep 50
	sets 'codepage country' '11 3' codepage CP1251 --country 3
	sets calibrations 1 calibrate
	ctl color fg num 3 7 ff0000
	ctl color bg str 3 127 transparent
	expect_eq "f800 transparent" "$(sim color fg num 3 7) $(sim color bg str 3 127)"
}

queries_ask_the_panel() {
	lcd_setup --firmware 2.5
	sim page 12
	sim write 0xffff21 17
	expect_eq "12 17 2.5" "$(ctl page) $(ctl brightness) $(ctl version)"
	expect_eq "Topway HMT Ready" "$(ctl handshake)"
}

ranges_are_enforced() {
	lcd_setup
	exits 1 "page: '1000' is out of range; use 0 to 999" page 1000
	exits 1 "use 0 to 63" brightness 64
	exits 1 "use 0 to 119" color fg num 0 120 ffffff
	exits 1 "only a background" color fg num 0 1 transparent
	exits 1 "not supported by a TOPWAY panel" draw pixel 1 1
	exits 1 "not supported by a TOPWAY panel" sleep on
	nothing_was_sent
}

the_buzzer_plays_patterns() {
	lcd_setup
	sets buzzer 1,1,0,20,0 beep
	sets buzzer 2,3,1,10,0 beep 300,100 --hz 1000 --count 2
	sets buzzer 3,2,2,5,50 beep 200 --hz 500,5000 --count 3
	sets buzzing 1 beep 25500
	sets buzzing 0 beep stop
}

an_endless_buzzer_ends_with_its_program() {
	lcd_setup
	for ending in TERM:0 KILL:137; do
		spawn -d "$DEV" beep --count endless
		sim_wait get buzzer = 255,1,1,20,0
		kill -"${ending%:*}" "$PID"
		reap "${ending#*:}"
		sim_wait get buzzing = 0
	done
}

the_clock_is_set_and_read() {
	lcd_setup
	ctl clock set 2096-02-29T23:58:00
	expect_in 2096-02-29T23:58: "$(sim get clock)"
	expect_in 2096-02-29T23:58: "$(ctl clock)"
	export TZ=XXX-9
	if [ "$(date +%Y)" -lt 2000 ]; then
		exits 1 "this system's clock says $(date +%Y)" clock set now
		return
	fi
	before=$(date +%FT%H)
	ctl clock set now
	expect_in "$(sim get clock | cut -d: -f1)" "$before $(date +%FT%H)"
}

values_survive_a_reset() {
	lcd_setup
	lcd_noisy
	put timeout_ms 500
	ctl set 0x080000=5
	sim write 0x080000 6
	ctl redraw
	expect_eq 5 "$(sim read 0x080000)"
	ctl reset
	sim_wait get boots = 1
	sim_wait read 0x080000 = 5
	sets project 2 project 2
}

old_firmware_is_named() {
	lcd_setup --command-set v5
	lcd_noisy
	put timeout_ms 500
	for verb in reset 'checksum a.bin' 'backup 0x080000 1 0' 'preload 0x080000 1 0' "upload $0"; do
		# shellcheck disable=SC2086 # a verb and its arguments
		exits 1 "firmware may lack" $verb
	done
	sets page 1 page 1
}

lcd_require
run_cases settings_arrive queries_ask_the_panel ranges_are_enforced the_buzzer_plays_patterns \
	an_endless_buzzer_ends_with_its_program the_clock_is_set_and_read values_survive_a_reset \
	old_firmware_is_named
