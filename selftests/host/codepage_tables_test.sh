#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The module's code page tables are what their script prints.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

tables_are_current() {
	iconv --version 2>&1 | grep -qi 'glibc\|GNU libc' || skip "the tables are glibc's"
	tools/codepage-tables | cmp - ldisc/parse/tables.h
}

run_cases tables_are_current
