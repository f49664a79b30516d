#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl with an M-Series panel.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# sends HEX ARGUMENT...
sends() {
	frame=$1
	shift
	ctl "$@"
	expect_eq "$frame" "$(sim log 1)"
}

all_eleven_commands() {
	lcd_setup --protocol mseries
	reads baud 19200
	sends 011602043123100140012cffffff0000ff48690aa60d draw text 320 300 Hi --font 2 --bg 0000ff
	sends 010f02043230000a001400090aa90d draw picture 10 20 9
	sends 01100204330100010002ff00000a570d draw pixel 1 2 --fg ff0000 --layer icon --rotate
	sends 01150204343000000000006400320200ff000a210d draw line 0 0 100 50 --width 2 --fg 00ff00
	sends 01150204351000050005012c00c801ffffff0a680d draw rect 5 5 300 200 --layer background
	sends 011002043600000000032001e00a5b0d draw erase 0 0 800 480
	sends 011002044100000000000a000a0a760d draw erase-icon 0 0 10 10
	sends 010d02043711000a00320aa20d pwm on 10 50
	sends 010a02043821010a750d sleep on
	sends 010a020439004b0a9f0d brightness 75
	sends 010802047e0a970d calibrate
	sets pwm 0 pwm off
	sets sleep 0 sleep off
	expect_eq 75 "$(ctl brightness)"
}

text_is_transparent_without_bg() {
	lcd_setup --protocol mseries
	ctl draw rect 0 0 40 40 --width 30 --fg 0000ff --layer background
	ctl draw text 0 0 -- '- '
	expect_eq "- :0000ff" "$(sim text 0 0):$(sim pixel 18 8)"
	ctl draw text 0 0 '  ' --bg '#00ff00'
	expect_eq 00ff00 "$(sim pixel 18 8)"
}

fields_work_like_variables() {
	lcd_setup --protocol mseries
	define 'temp text x=10 y=20 width=5' 'icon picture x=100 y=0'
	exits 1 "temp: the field has not been drawn" get temp
	ctl set temp=23.5 icon=7
	expect_eq "23.5 :7" "$(sim text 10 20):$(sim picture 100 0)"
	expect_eq "$(lines 23.5 7)" "$(ctl get temp icon)"
	ctl draw erase 0 0 799 479
	ctl redraw
	expect_eq "23.5 " "$(sim text 10 20)"
	exits 1 "6 bytes, and the limit is 5" set temp=123456
	ctl vars | ctl load -
}

bad_input_sends_nothing() {
	lcd_setup --protocol mseries
	exits 1 "use 0 to 100" brightness 101
	exits 1 "control character" draw text 0 0 "$(printf 'a\tb')"
	exits 1 "no such field" set 0x080000=1
	exits 1 "not supported by an M-Series panel" page 1
	exits 1 "not supported by an M-Series panel" upload "$0"
	echo 'temp 0x080000' | exits 1 ":1: temp: this kind of variable is not supported" load -
	nothing_was_sent
}

reports_become_events() {
	lcd_setup --protocol mseries
	watch_events --count 3 --json
	sim touch 6 21
	sim switch down 3
	sim switch up
	reap 0
	expect_eq "$(lines '{"type":"touch","down":true,"x":6,"y":21}' \
		'{"type":"switch","down":true,"switch":3}' \
		'{"type":"switch","down":false,"switch":3}')" "$(json_events)"
}

lcd_require
run_cases all_eleven_commands text_is_transparent_without_bg fields_work_like_variables \
	bad_input_sends_nothing reports_become_events
