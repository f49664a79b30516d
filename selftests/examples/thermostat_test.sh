#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The thermostat behaves the same in C and in Python.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

examples=tools/examples
# Python is slow to start under emulation.
WAIT_S=90

sense() {
	echo "$1" >"$TMP/next"
	mv "$TMP/next" "$TMP/sensor"
}

# regulates COMMAND...
regulates() {
	lcd_setup --protocol topway
	ctl load "$examples/thermostat.map"
	sense 19250
	"$@" "$TMP/sensor" "${DEV##*/}" 2>"$TMP/err" 9>&- &
	sim_wait read 0x000080 = Heating
	expect_eq "193 205" "$(sim read 0x080000 2)"
	sim edit 0x080002 -15
	sim_wait read 0x000080 = Idle
	sense -2000
	sim_wait read 0x000080 = Heating
	expect_eq "-20 -15" "$(sim read 0x080000 2)"
	expect_eq "" "$(cat "$TMP/err")"

	lcd_noisy
	ctl detach
	! wait $! || fail "it succeeded without a panel"
	expect_in "thermostat: " "$(tail -n 1 "$TMP/err")"
}

in_c() {
	command -v thermostat >/dev/null || skip "the example is not built"
	regulates thermostat
}

in_python() {
	command -v python3 >/dev/null || skip "no python3"
	regulates python3 -I -S "$examples/thermostat.py"
}

lcd_require
[ -d "$examples" ] || skip_all "not run from the top of the source"
run_cases in_c in_python
