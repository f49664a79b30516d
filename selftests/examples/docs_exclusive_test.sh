#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs the commands of the README and the first-steps page, as they stand there.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# Building and installing are left to selftests/host/docs_test.sh and "make test-package".
run_page() {
	awk '/^```/ { inside = ($0 == "```sh"); next } inside && !/^(make|sudo) /' "$1" >"$TMP/page"
	sh -ex "$TMP/page" >"$TMP/out" 9>&- || fail "$1: a command failed"
	OUT=$(cat "$TMP/out")
	! lcd_find || fail "$1 left the panel attached"
}

readme() {
	sim_start uart
	run_page README.md
	expect_eq "$(printf '/dev/smartlcd0\n23.5')" "$OUT"
	expect_eq 235 "$(sim read 0x080000)"
}

first_steps() {
	sim_start uart --framing crc
	run_page docs/first-steps.md
	expect_in "$(printf 'up\ncrc\n1\n1.06')" "$OUT"
	expect_in "crc framing, acks on" "$OUT"
	expect_eq 215 "$(sim read 0x080000)"
	expect_eq 44b54800 "$(sim peek vp 0x020000 4)"
	expect_eq '25\xb0C' "$(sim read 0x000080)"
	expect_eq '10 20 30' "$(sim read 0x06018a 3)"
	expect_eq '3 key' "$(sim get page touch_mode)"
	[ "$(sim read 0x08fdfe)" != 0 ] || fail "the sentinel holds no mark"
}

lcd_require uart
[ "$SMARTLCD_UART" = /dev/ttyS1 ] || skip_all "the pages use /dev/ttyS1"
[ -e docs/first-steps.md ] || skip_all "not run from the top of the source"
[ -e /sys/kernel/tracing/events/smartlcd ] || skip_all "no tracefs"
run_cases readme first_steps
