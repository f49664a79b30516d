#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Checks that the manual names only what exists, and every ioctl and event that does.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

make_targets_exist() {
	MAKEFLAGS='' make -pq help >"$TMP/rules" 2>/dev/null || true
	grep -ohE '(^|`|sudo )make [a-z][a-z-]*' README.md docs/*.md | sed 's/.*make //' >"$TMP/named"
	grep -qx demo "$TMP/named"
	while read -r target; do
		grep -q "^$target:" "$TMP/rules" || fail "there is no 'make $target'"
	done <"$TMP/named"
}

links_lead_somewhere() {
	grep -oE '\]\([^)#:]+' README.md docs/*.md | sed 's/:](/ /' >"$TMP/links"
	[ -s "$TMP/links" ]
	while read -r page link; do
		[ -e "$(dirname "$page")/$link" ] || fail "$page: $link does not exist"
	done <"$TMP/links"
}

interface_is_described() {
	sed -nE 's/^(#define SMARTLCD_IOC|\tSMARTLCD_EVENT)_([A-Z_]+)\s+(_IO|=).*/\2/p' \
		uapi/linux/smartlcd.h >"$TMP/names"
	grep -qx WRITE "$TMP/names"
	while read -r name; do
		grep -q "\`$name\`" docs/api.md docs/topway.md docs/mseries.md ||
			fail "$name is not described"
	done <"$TMP/names"
	expect_eq 47 "$(grep -c '^| 0x[0-9A-F][0-9A-F] | [A-Za-z][A-Za-z0-9_]* |' docs/topway.md)"
}

run_cases make_targets_exist links_lead_somewhere interface_is_described
