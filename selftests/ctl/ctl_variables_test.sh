#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl load, vars, get, set, fill, append and bitmap.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

setup() {
	lcd_setup
	define 'temp 0x080000 decimals=1' 'count 0x080002 unsigned' 'gain 0x020000 float' \
		'total 0x030000' 'label 0x000080' 'trend 0x060000 size=4' 'logo 0x040000 size=3'
}

values_go_both_ways() {
	setup
	ctl set temp=-23.5 count=65535 gain=1.5 total=-9223372036854775808 'label=a=b c' \
		0x080004=0xffff 0xffff21=9
	expect_eq "-235 -1 -1" "$(sim read 0x080000 3)"
	expect_eq 3fc00000 "$(sim peek vp 0x020000 4)"
	expect_eq 8000000000000000 "$(sim peek vp 0x030000 8)"
	expect_eq "a=b c" "$(sim read 0x000080)"
	sim write 0x080000 71
	expect_eq "$(lines 7.1 65535 1.5 -9223372036854775808 'a=b c' -1 9 7.1)" \
		"$(ctl get temp count gain total label 0x080004 0xffff21 0x080000)"
	ctl set --async temp=1
	sim_wait read 0x080000 = 10
}

one_bad_value_sends_nothing() {
	setup
	exits 1 "temp: '3276.8' is out of range; use -3276.8 to 3276.7" set count=1 temp=3276.8
	exits 1 "count: '12abc' is not a valid number; use 0 to 65535" set temp=1 count=12abc
	exits 1 "label: the text is too long: 128 bytes, and the limit is 127" \
		set "label=$(printf %0128d 0)"
	exits 1 "tmep: no such variable" set tmep=1
	exits 1 "0x080001: the address must be a multiple" get 0x080001
	exits 1 "080000: an address in hexadecimal needs 0x" set 080000=5
	exits 1 "010000: an address in hexadecimal needs 0x" backup temp 1 010000
	exits 1 "trend: a graph is write-only" get trend
	exits 1 "trend: 5 points do not fit; use 1 to 4" set trend=1,2,3,4,5
	exits 1 "trend: '40000' is out of range" append trend 1,40000
	exits 1 "temp: this is an N16, not a graph" append temp 1
	exits 1 "3 variables do not fit; use 1 to 2" fill 0x08fffc 3 0
	nothing_was_sent
}

a_refusal_names_the_variable() {
	setup
	sim fault frame nak code=3d count=100
	exits 1 "temp: the panel refused" set temp=1
}

fills_of_every_type() {
	setup
	ctl fill temp 3 -0.5
	ctl fill 0x020004 2 70000
	ctl fill total 2 1
	ctl fill label 2 hi
	expect_eq "-5 -5 -5 0" "$(sim read 0x080000 4)"
	expect_eq "0 70000 70000 0" "$(sim read 0x020000 4)"
	expect_eq "1 1 0" "$(sim read 0x030000 3)"
	expect_eq "hi:" "$(sim read 0x000100):$(sim read 0x000180)"
}

graphs_are_replaced_and_appended_to() {
	setup
	ctl set trend=1,2,3,4
	ctl append trend -5 6
	expect_eq "3 4 -5 6" "$(sim read 0x060000 4)"
	ctl append 0x061000 --size 2 7,8,9
	expect_eq "8 9" "$(sim read 0x061000 2)"
	ctl set 0x062000="$(seq 1500)"
	expect_eq "$(seq 1500 | xargs)" "$(sim read 0x062000 1500)"
}

bitmaps_lose_their_row_padding() {
	setup
	printf 'P4\n12 2\n\377\037\200\057' >"$TMP/image"
	ctl bitmap logo "$TMP/image"
	expect_eq ff1802 "$(sim peek vp 0x040000 3)"
	printf 'P1 # plain\n8 3\n00000001 1000 0000\n11110000\n' | ctl bitmap logo -
	expect_eq 0180f0 "$(sim peek vp 0x040000 3)"
	printf 'P1 ' | ctl bitmap logo - --raw
	expect_eq 503120 "$(sim peek vp 0x040000 3)"
	random_file raw 4
	exits 1 "logo: 4 bytes do not fit; use 1 to 3" bitmap logo "$TMP/raw" --raw
}

loading_is_all_or_nothing() {
	setup
	before=$(ctl vars)
	expect_in "temp 0x080000 decimals=1" "$before"
	echo "$before" | ctl load -
	lines 'new 0x080010' 'temp 0x080000' >"$TMP/map"
	exits 1 "map:2: temp: already defined differently" load "$TMP/map"
	expect_eq "$before" "$(ctl vars)"
}

a_project_gives_files() {
	lcd_setup
	project=$(dirname "$0")/../data/project.xml
	ctl load "$project" 2>"$TMP/err" || ! grep -q expat "$TMP/err" || skip "built without expat"
	ctl load "$project"
	put vp/Oil_temp 5
	put vp/Level_020008 6
	expect_eq "5 6" "$(sim read 0x080002) $(sim read 0x020008)"
	expect_eq "$(sort "${project%.xml}.map" | grep -v '^#')" "$(ctl vars | sort)"
}

lcd_require
run_cases values_go_both_ways one_bad_value_sends_nothing a_refusal_names_the_variable \
	fills_of_every_type graphs_are_replaced_and_appended_to bitmaps_lose_their_row_padding \
	loading_is_all_or_nothing a_project_gives_files
