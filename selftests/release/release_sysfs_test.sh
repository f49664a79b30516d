#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The released sysfs files and module parameters: their names, modes and formats.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"
# shellcheck source=transcript.sh
. "$(dirname "$0")/transcript.sh"

topway_files() {
	play 1.0.0/sysfs-topway
}

mseries_files() {
	play 1.0.0/sysfs-mseries
}

files_of_1_1_0() {
	play 1.1.0/sysfs
}

lcd_require
run_cases topway_files mseries_files files_of_1_1_0
