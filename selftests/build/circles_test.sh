#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What .ci/circles lets through.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# judged STATUS FILE:CALLEE...: each FILE has one function, named after it, which calls CALLEE.
judged() {
	wanted=$1 dir=$(mktemp -d -p "$TMP")
	shift
	for pair; do
		file=$dir/${pair%:*}
		mkdir -p "${file%/*}"
		echo "void ${pair#*:}(void); void ${file##*/}(void) { ${pair#*:}(); }" >"$file.c"
		cc -c -o "$file.o" "$file.c"
	done
	expect_status "$wanted" .ci/circles "$dir" "$dir"
}

three_files_may_form_a_circle_and_four_may_not() {
	judged 0 a:b b:c c:a
	judged 1 x/a:b x/b:c x/c:d x/d:a
	expect_in x/d "$OUT"
}

folders_may_not() {
	judged 0 top:a x/a:b y/b:elsewhere
	judged 1 x/a:b y/b:c x/c:elsewhere
	judged 1 top:a x/a:top
}

no_objects_is_no_pass() {
	judged 1
}

run_cases three_files_may_form_a_circle_and_four_may_not folders_may_not no_objects_is_no_pass
