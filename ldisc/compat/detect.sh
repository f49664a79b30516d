#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Kbuild's two questions to the kernel's headers.
#
# detect.sh features DIRECTORY COMPILER...
#	Print -DHAVE_X for each of the tests in tests.h that compiles.
# detect.sh errors DIRECTORY SOURCE COMPILER...
#	Print nothing if SOURCE compiles; otherwise "yes", and warn that it is left out.
#
# DIRECTORY is where the module is built. Its detect.log says why a test failed.

set -eu
question=$1 out=$2
shift 2
tests=${0%/*}/tests.h

# A digest of all that the answers depend on. A header may be missing.
inputs() {
	# shellcheck disable=SC2046,SC2086 # lists
	{
		echo "$@"
		"$@" -M -MG $(printf ' -DTEST_%s' $names) -x c "$tests" | tr -d '\134' | xargs cat
	} 2>/dev/null | cksum
}

features() {
	names=$(sed -n 's/^#ifdef TEST_//p' "$tests")
	key=$(inputs "$@")
	if [ "$key" != "$(sed -n '$p' "$out/detect.cache" 2>/dev/null)" ]; then
		for name in $names; do
			echo "== $name" >&2
			! "$@" -w -fsyntax-only "-DTEST_$name" -x c "$tests" || echo "-DHAVE_$name"
		done >"$out/detect.cache" 2>"$out/detect.log"
		echo "$key" >>"$out/detect.cache"
	fi
	sed '$d' "$out/detect.cache"
}

errors() {
	source=$1
	shift
	[ -e "$source" ] || return 0
	trap 'rm -f "$out"/.trial.*' EXIT
	errors=$("$@" -c -o "$out/.trial.o" "$source" 2>&1) && return
	printf '%s\n' "$errors" | sed -n '1,20s/^/smartlcd: | /p' >&2
	echo "smartlcd: warning: ldisc/${source##*/ldisc/} does not compile for this kernel," \
		"and is left out" >&2
	echo yes
}

mkdir -p "$out"
case $question in
features) features "$@" ;;
errors)   errors "$@" ;;
*)        exit 2 ;;
esac
