#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The released verbs, options, files and library, as far as they need no panel.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"
# shellcheck source=transcript.sh
. "$(dirname "$0")/transcript.sh"

# An option that had come to need a value would take --help for it.
verbs_and_options_remain() {
	grep -hv '^#' "$RELEASES"/*/verbs.txt >"$TMP/verbs"
	while read -r verb options; do
		expect_in "usage: smartlcdctl $verb" "$(smartlcdctl "$verb" --help)"
		for option in $options; do
			case $option in
			*=) option=${option}1 ;;
			esac
			expect_in "usage: smartlcdctl $verb" "$(smartlcdctl "$verb" "--$option" --help)"
		done
	done <"$TMP/verbs"
}

files_open_whole() {
	play 1.0.0/files
	play 1.1.0/files
}

library_functions_remain() {
	version=$(smartlcdctl --version)
	# shellcheck disable=SC2034 # the transcript uses it
	SHARED=$(dirname "$(command -v smartlcdctl)")/../lib/libsmartlcd.so.${version#* }
	play 1.1.0/library
}

run_cases verbs_and_options_remain files_open_whole library_functions_remain
