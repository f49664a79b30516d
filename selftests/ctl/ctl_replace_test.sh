#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl load --replace, and delete.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

setup() {
	lcd_setup
	define 'temp 0x080000' 'count 0x080002' 0x080004
	before=$(ctl vars)
}

an_edited_map_needs_no_detach() {
	setup
	lines 'count 0x080002' 'temp 0x080000 decimals=1' 'label 0x000080' >"$TMP/map"
	exits 1 "map:2: temp: already defined differently" load "$TMP/map"
	ctl load --replace "$TMP/map"
	expect_eq "$(sort "$TMP/map")" "$(ctl vars | sort)"
	put vp/temp 2.5
	expect_eq 25 "$(sim read 0x080000)"
}

a_bad_or_empty_map_replaces_nothing() {
	setup
	put sentinel 0x08fff0
	lines 'temp 0x080000 decimals=1' 'mark 0x08fff0' | exits 1 "-:2: mark: " load --replace -
	exits 1 "nothing was replaced" load --replace /dev/null
	expect_eq "$before" "$(ctl vars)"
}

variables_are_deleted_by_name() {
	setup
	exits 1 "tmep: no such variable" delete count tmep
	exits 2 "either names or --all" delete
	exits 2 "either names or --all" delete --all temp
	expect_eq "$before" "$(ctl vars)"
	ctl delete count 0x080004
	expect_eq 'temp 0x080000' "$(ctl vars)"
	ctl delete --all
	expect_eq '' "$(ctl vars)"
}

lcd_require
run_cases an_edited_map_needs_no_detach a_bad_or_empty_map_replaces_nothing \
	variables_are_deleted_by_name
