#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl monitor.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

inject_events() {
	sim touch down 150 180
	sim key up 0 2
	sim edit 0x080000 235
	sim edit 0x080002 -7
	ctl page 3
	reap 0
}

events_as_words_and_as_json() {
	lcd_setup
	define 'temp 0x080000 decimals=1'
	watch_events --count 5
	inject_events
	expect_eq "$(lines 'touch down x=150 y=180' 'key up page=0 key=2' 'vp temp=23.5' \
		'vp 0x080002=-7' 'page 3')" "$OUT"
	ctl page 0
	watch_events --count 5 --json
	inject_events
	expect_eq "$(lines '{"type":"touch","down":true,"x":150,"y":180}' \
		'{"type":"key","down":false,"page":0,"key":2}' \
		'{"type":"vp","address":524288,"name":"temp","value":23.5}' \
		'{"type":"vp","address":524290,"name":"0x080002","value":-7}' \
		'{"type":"page","page":3}')" "$(json_events)"
}

later_definitions_are_used() {
	lcd_setup
	watch_events --count 3
	sim edit 0x080000 -1
	wait_for grep -q = "$TMP/out"
	define 'speed 0x080000 unsigned'
	sim edit 0x080000 -1
	wait_for grep -q speed "$TMP/out"
	put delete_vp speed
	define 'depth 0x080000 decimals=2'
	sim edit 0x080000 -1
	reap 0
	expect_eq "$(lines 'vp 0x080000=-1' 'vp speed=65535' 'vp depth=-0.01')" "$OUT"
}

odd_values_stay_json() {
	lcd_setup
	define 'note 0x000080' 'gain 0x020000 float'
	watch_events --count 2 --json
	sim edit 0x000080 '"\x5c\x1b[2J\x0a\xff'
	sim edit 0x020000 0x7fc00000
	reap 0
	expect_in '"value":"\"\\\u001b[2J\u000a\ufffd","hex":"225c1b5b324a0aff",' "$OUT"
	expect_in '"name":"gain","value":null,' "$OUT"
	expect_eq '"\\x1b[2J\x0a' "$(ctl get note | head -c 13)"
}

link_changes_are_events() {
	lcd_setup
	lcd_noisy
	put timeout_ms 100
	watch_events --json
	sim set cable out
	put heartbeat_ms 50
	wait_for grep -q '^{"type":"link","state":"down"' "$TMP/out"
	sim set cable in
	wait_for grep -q '^{"type":"link","state":"up"' "$TMP/out"
	ctl detach
	reap 1
	expect_in "the panel was detached" "$ERR"
}

a_slow_reader_is_told_what_it_lost() {
	lcd_setup
	watch_events --count 1 --json
	kill -STOP "$PID"
	sim ticker 1 1100
	wait_for reads stats/events_lost 76
	kill -CONT "$PID"
	reap 0
	expect_eq '{"type":"lost","count":76}' "$(json_events)"
}

a_timeout_fails_only_an_unmet_count() {
	lcd_setup
	expect_eq "" "$(ctl monitor --timeout 0.1 || echo failed)"
	exits 1 "after 0 of 2 events" monitor --timeout 0.1 --count 2
}

# filters 'OPTIONS' LINE...
filters() {
	filter_options=$1
	shift
	ctl page 0
	# shellcheck disable=SC2086 # several words
	watch_events --count $# $filter_options
	inject_events
	expect_eq "$(lines "$@")" "$OUT"
}

types_and_names_filter() {
	lcd_setup
	define 'temp 0x080000 decimals=1' 'tenths 0x080000'
	filters '--type page,key' 'key up page=0 key=2' 'page 3'
	filters '--name 0x080002' 'vp 0x080002=-7'
	filters '--name tenths --type page --type TOUCH' 'touch down x=150 y=180' 'vp tenths=235' \
		'page 3'
	exits 2 "type: 'tuch' is unknown; use touch, key" monitor --type tuch
	exits 1 "tmep: no such variable" monitor --name temp,tmep
}

it_ends_with_its_reader() {
	lcd_setup
	{ ctl monitor --banner 2>"$TMP/err" && echo ended >"$TMP/status"; } 9>&- |
		head -n 1 >"$TMP/out" 9>&- &
	wait_for grep -qs monitoring "$TMP/err"
	sim key up 0 2
	wait_for test -s "$TMP/status"
	expect_eq "key up page=0 key=2" "$(cat "$TMP/out")"
}

lcd_require
run_cases events_as_words_and_as_json later_definitions_are_used odd_values_stay_json \
	link_changes_are_events a_slow_reader_is_told_what_it_lost \
	a_timeout_fails_only_an_unmet_count types_and_names_filter it_ends_with_its_reader
