#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What libsmartlcd promises about its files: exports, licence, and no state or output of its own.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

SOURCE=tools/libsmartlcd
BUILD=$(dirname "$(command -v smartlcdctl)")/..
SHARED=$BUILD/lib/libsmartlcd.so.$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

declared() {
	grep -E '^[a-z].*\(' "$SOURCE/libsmartlcd.h" | grep -oE 'slcd_[a-z_]+\(' | tr -d '(' | sort
}

exports_are_the_header_s_and_versioned() {
	expect_in slcd_open "$(declared)"
	nm -D --defined-only "$SHARED" | awk '$2 != "A" { print $3 }' |
		sed 's/@@LIBSMARTLCD_[0-9.]*$/ versioned/' | sort >"$TMP/exports"
	expect_eq "$(declared | sed 's/$/ versioned/' | sort)" "$(cat "$TMP/exports")"
	expect_in "[libsmartlcd.so.1]" "$(readelf -d "$SHARED")"
}

the_manual_has_every_name() {
	sed 's/\\f[BIR]//g' "$SOURCE/libsmartlcd.3" >"$TMP/manual"
	for name in $(declared) $(grep -oE 'SLCD_[A-Z_]+' "$SOURCE/libsmartlcd.h"); do
		grep -qw "$name" "$TMP/manual" || fail "the manual lacks $name"
	done
}

the_page_s_example_builds() {
	# shellcheck disable=SC2016 # Markdown
	sed -n '/^```c$/,/^```$/{/^```/!p;}' docs/applications.md >"$TMP/app.c"
	grep -q slcd_open "$TMP/app.c"
	cc -Wall -Wextra -Werror -fsyntax-only -I"$SOURCE" "$TMP/app.c"
}

the_header_stands_alone() {
	cc -std=c99 -pedantic -Wall -Wextra -Werror -fsyntax-only "$SOURCE/libsmartlcd.h"
}

every_source_is_under_mit() {
	# shellcheck disable=SC2016 # for make to expand
	MAKEFLAGS='' make -s --eval 'depends: ; $(CC) -MM -Iuapi $(library_sources)' depends |
		tr ' ' '\n' | grep '\.[ch]$' | grep -v '^uapi/' | sort -u >"$TMP/sources"
	grep -q number.c "$TMP/sources"
	while read -r file; do
		head -n 1 "$file" | grep -qw MIT || fail "$file is not under the MIT licence"
	done <"$TMP/sources"
}

it_neither_prints_nor_exits_nor_keeps_state() {
	nm -f sysv "$BUILD/lib/libsmartlcd.a" | tr -d ' ' >"$TMP/symbols"
	grep -q '^ioctl|' "$TMP/symbols"
	expect_eq "" "$(grep -E '^(std(out|err)|printf|puts|perror|v?(warn|err)x?|_?exit|abort)\|' \
		"$TMP/symbols")"
	# The sanitizers' own are marked with dots or underscores.
	expect_eq "" "$(grep -E '^[a-z].*\|\.t?(bss|data(\.rel(\.local)?)?)$' "$TMP/symbols")"
}

run_cases exports_are_the_header_s_and_versioned the_manual_has_every_name \
	the_page_s_example_builds the_header_stands_alone every_source_is_under_mit \
	it_neither_prints_nor_exits_nor_keeps_state
