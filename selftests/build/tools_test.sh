#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The header under strict compilers, what rebuilds the tools, other distributions, and the total.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

unset MAKEFLAGS WERROR

header_is_pedantic() {
	cat >"$TMP/use.c" <<-'END'
	#include <linux/smartlcd.h>
	int x_of(const struct smartlcd_event *event) { return event->touch.x; }
	END
	for compiler in 'gcc -std=c99' 'gcc -std=c11' 'clang -std=c99' 'clang++ -x c++ -std=c++11'; do
		$compiler -Wall -Wextra -pedantic -Werror -Iuapi -fsyntax-only "$TMP/use.c"
	done
}

# compiles COUNT [MAKE ARGUMENT...]: building one example compiles this many files.
compiles() {
	count=$1
	shift
	make OUT="$TMP/out" "$@" "$TMP/out/bin/poll-events" >"$TMP/log"
	expect_eq "$count" "$(grep -c '^  CC ' "$TMP/log")"
}

new_compiler_or_flags_rebuild() {
	compiles 1
	compiles 0
	for setting in CC=clang CFLAGS=-Os "CPPFLAGS=-DWORDS='a b'" LDFLAGS=-s; do
		compiles 1 "$setting"
		compiles 0 "$setting"
		compiles 1
	done
}

warnings_are_fatal_only_on_request() {
	echo '#warning from the next compiler' >"$TMP/warn.h"
	set -- FLAVOR=x86 CPPFLAGS="-include $TMP/warn.h"
	compiles 1 "$@"
	expect_status 2 make OUT="$TMP/out" "$@" WERROR=1 "$TMP/out/bin/poll-events"
	expect_in 'from the next compiler' "$ERR"
}

other_distributions_are_told_what_to_do() {
	unshare -rm true || skip "no mount namespace"
	printf '%s\n' ID=ubuntu ID_LIKE=debian VERSION_CODENAME=noble >"$TMP/os-release"
	for target in demo test; do
		# shellcheck disable=SC2016 # for that shell to expand
		expect_status 2 env SMARTLCD_CACHE="$TMP/cache" unshare -rm \
			sh -c 'mount --bind "$1" /etc/os-release && make "$2"' sh "$TMP/os-release" "$target"
		expect_in 'docker run' "$ERR"
		[ ! -e "$TMP/cache" ]
	done
}

a_failure_beside_another_step_counts() {
	good='echo 2 passed, 0 failed, 0 skipped'
	# The first can end only while the second runs.
	expect_status 1 timeout 60 tools/vm/tally "until [ -e $TMP/begun ]; do sleep 0.1; done; $good" \
		"&touch $TMP/begun; $good; exit 1" "$good"
	expect_eq '6 passed, 1 failed, 0 skipped' "$(echo "$OUT" | tail -n 1)"
}

run_cases header_is_pedantic new_compiler_or_flags_rebuild warnings_are_fatal_only_on_request \
	other_distributions_are_told_what_to_do a_failure_beside_another_step_counts
