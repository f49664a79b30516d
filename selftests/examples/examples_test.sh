#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The shell example runs unchanged on both families, with only its map differing.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

examples=tools/examples

run_dashboard() {
	lcd_setup --protocol "$1"
	ctl load "$examples/$1.map"
	sh "$examples/dashboard.sh" "${DEV##*/}" 1
}

dashboard_on_topway() {
	run_dashboard topway
	expect_eq "$(uname -n)" "$(sim read 0x000080)"
	expect_eq 1 "$(sim writes 0x020004)"
}

dashboard_on_mseries() {
	run_dashboard mseries
	expect_eq "$(uname -n)" "$(sim text 40 40)"
	sim text 40 300 | grep -qx '[0-9][0-9]* *'
}

lcd_require
[ -d $examples ] || skip_all "not run from the top of the source"
run_cases dashboard_on_topway dashboard_on_mseries
