#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A guest is started again when QEMU crashes, unless something had already failed in it.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

WAIT_S=300
shared=.build/out/restart

# crash_after LINE: a test prints this, and then QEMU crashes. A second attempt would pass.
crash_after() {
	rm -rf "$shared"
	mkdir -p "$shared"
	cat >"$shared/once_test.sh" <<-END
	echo 1..1
	[ ! -e /out/restart/tried ] || exec echo ok 1 second attempt
	echo '$1'
	touch /out/restart/tried
	sleep $WAIT_S
	END
	TMPDIR=$TMP tools/vm/run -n -m none selftests/run /out/restart/once_test.sh >"$TMP/log" 2>&1 &
	wait_for test -e "$shared/tried"
	kill -SEGV "$(cat "$TMP"/smartlcd-vm.*/pid)"
	status=0
	wait $! || status=$?
	cat "$TMP/log"
	expect_in 'QEMU itself crashed' "$(cat "$TMP/log")"
}

crash_alone_is_forgiven() {
	crash_after 'ok 1 first attempt'
	expect_eq 0 "$status"
	expect_eq '1 passed, 0 failed, 0 skipped' "$(tail -n 1 "$TMP/log")"
}

failure_before_the_crash_is_not() {
	crash_after 'not ok 1 first attempt'
	expect_eq 1 "$status"
	expect_in 'not ok 1 first attempt' "$(cat "$TMP/log")"
}

a_guest_that_never_boots_is_given_up() {
	expect_status 1 env SMARTLCD_BOOT_LIMIT=0 tools/vm/run -n -m none true
	expect_eq 3 "$(echo "$ERR" | grep -c 'did not boot in time')"
}

run_cases crash_alone_is_forgiven failure_before_the_crash_is_not \
	a_guest_that_never_boots_is_given_up
